//! A macro assembler for the language of ASMA. It knows no Forth, and reads files only through a
//! [`Loader`].
//!
//! ```text
//! lines ─▶ first_pass ─▶ directives, instructions, constants ─▶ second_pass ─▶ assembly
//!            ▲    │      (sizes, and every bit already known)   (the other bits)
//!            macros
//! ```

mod assembly;
mod constants;
mod control_words;
mod cursor;
mod diagnostics;
mod directives;
mod expression;
mod files;
mod first_pass;
mod formats;
mod instructions;
mod layout;
mod limits;
mod lines;
mod listing;
mod macros;
mod operations;
mod options;
mod quirks;
mod second_pass;
mod symbols;
mod using;

pub use assembly::{Assembly, Record, Region, Section, Symbol};
pub use control_words::{CcwFormat, PswFormat};
pub use formats::{OutOfReach, Script};
pub use instructions::InstructionSet;
pub use limits::MAX_NESTING;
pub use options::{Options, UnknownName};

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
    let mut assembler = first_pass::Assembler::new(sources, options, loader);
    assembler.first_pass(main);
    assembler.second_pass();
    assembler.finish()
}

/// Whether `name`, in upper case, is a directive or an instruction of any target.
pub fn is_operation(name: &str) -> bool {
    instructions::Instruction::named(name).is_some() || directives::Directive::named(name).is_some()
}
