//! `xforth asm`.

mod args;
mod format;
mod system;
mod target;

pub use args::AsmArgs;

use std::path::Path;

use xforth::assembler;
use xforth::source::{self, Diagnostic, DiskLoader, Loader, Report, SourceMap};

use super::failure::show;
use super::output::Outputs;
use super::{Failure, Status};
use format::Format;

pub const EXAMPLES: &str = "\
Examples:
  xforth asm hello.asm                       writes the image hello.bin
  xforth asm hello.asm --arch s370 -o hello.img -l hello.lst
  xforth asm hello.asm --format deck         writes a card deck that boots
  MACLIB=macros xforth asm -D DEBUG=1 -g ipl/hello.txt hello.asm

Environment:
  MACLIB                                     the folders of NAME.mac files
  ASMPATH                                    the folders of FILE and of what COPY reads";

pub fn run(args: AsmArgs) -> Result<Status, Failure> {
    let wanted = args.wanted();
    let path = args.source_path();
    let mut options = args.options(&path)?;
    options.listing = (wanted.iter()).any(|(format, _)| *format == Format::Listing);

    let cannot_read =
        |why: &dyn ToString| format!("cannot read `{}`: {}", path.display(), why.to_string());
    let bytes = (DiskLoader.read(&path)).map_err(|error| Failure::usage(cannot_read(&error)))?;
    let text =
        (source::decode(&bytes)).map_err(|e| Failure::new(Status::ERROR, cannot_read(&e)))?;
    let mut sources = SourceMap::default();
    let main = sources.add(path.display().to_string(), text);
    let outcome = assembler::assemble(&mut sources, main, &options, &DiskLoader);
    let report = |diagnostics| Report {
        sources: sources.clone(),
        diagnostics,
    };
    let mut assembly = outcome.map_err(|mut errors| {
        errors.extend(wrong_command(&path));
        report(errors)
    })?;
    show(&report(std::mem::take(&mut assembly.warnings)));

    let mut outputs = Outputs::default();
    for (format, path) in wanted {
        format.add(&mut outputs, &path, &assembly, args.arch)?;
    }
    assembly.files.push(path);
    outputs.write(&assembly.files)?;
    Ok(Status::SUCCESS)
}

/// Advice for a source that is named like Forth.
fn wrong_command(source: &Path) -> Option<Diagnostic> {
    let extension = source.extension()?.to_ascii_lowercase();
    let is_forth = ["fs", "fth", "4th", "forth"]
        .iter()
        .any(|usual| extension == *usual);
    let advice = "`xforth asm` takes assembler source; for Forth, use `xforth build`";
    is_forth.then(|| Diagnostic::help().with_message(advice))
}
