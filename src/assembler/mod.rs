//! A macro assembler for the language of ASMA. It knows no Forth, and reads files only through a
//! [`Loader`].
//!
//! ```
//! use xforth::assembler::{Options, assemble};
//! use xforth::source::{MemoryLoader, SourceMap};
//!
//! let mut sources = SourceMap::default();
//! let main = sources.add("move.asm", "MOVE LR 1,2");
//! let assembly = assemble(&mut sources, main, &Options::default(), &MemoryLoader::default());
//! assert_eq!(assembly.expect("the source is sound").image(), [0x18, 0x12]);
//! ```

// Each group of modules uses only itself and those above it.

mod choice;
mod limits;
mod names;

mod diagnostics;
mod ranges;
mod text;

// The language, which needs no assembly to be under way.
mod constants;
mod control_words;
mod directives;
mod instructions;
mod macros;
mod options;

mod state;

mod output;
mod passes;

pub use choice::UnknownName;
pub use control_words::{CcwFormat, PswFormat};
pub use instructions::InstructionSet;
pub use limits::MAX_NESTING;
pub use names::is_name;
pub use options::Options;
pub use output::{Assembly, OutOfReach, Region, Script, Section, Symbol};

use crate::source::{Diagnostic, FileId, Loader, SourceMap};

/// Assembles the text `main`. Files that it copies or takes macros from are added to `sources`.
///
/// A diagnostic's primary label lies in open code, and its secondary labels follow the macro calls
/// from there inward. After a failure the list holds the warnings too.
pub fn assemble(
    sources: &mut SourceMap,
    main: FileId,
    options: &Options,
    loader: &dyn Loader,
) -> Result<Assembly, Vec<Diagnostic>> {
    let mut assembler = state::Assembler::new(sources, options, loader);
    assembler.first_pass(main);
    assembler.second_pass();
    assembler.finish()
}

/// Whether `name`, in upper case, is a directive or an instruction of any target.
pub(crate) fn is_operation(name: &str) -> bool {
    instructions::Instruction::named(name).is_some() || directives::Directive::named(name).is_some()
}
