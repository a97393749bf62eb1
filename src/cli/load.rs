//! From files on the command line to a loaded host, and on to an image.

use std::io::ErrorKind;
use std::path::PathBuf;

use xforth::build::{self, Built};
use xforth::host::{Host, Stop, Terminal};
use xforth::options::Options;
use xforth::source::{Diagnostic, DiskLoader, Report};

use super::failure::{self, cannot_print, show};
use super::terminal::Streams;
use super::{Failure, Status, interrupt};

/// Why the host has not come to the end of its work.
pub enum Halt {
    /// The program said `BYE`.
    Bye(Status),
    Failed(Failure),
}

impl<E: Into<Failure>> From<E> for Halt {
    fn from(error: E) -> Self {
        Halt::Failed(error.into())
    }
}

/// A program as text and as storage.
pub struct Product {
    pub text: String,
    pub built: Built,
    /// Every file that went into it.
    pub inputs: Vec<PathBuf>,
}

/// Does `work` with a new host.
pub fn with_host<T>(
    options: &Options,
    mut streams: Streams,
    work: impl FnOnce(&mut Host) -> Result<T, Halt>,
) -> Result<T, Halt> {
    let outcome = {
        let mut host = Host::new(options, &DiskLoader, &mut streams)?;
        host.watch(&interrupt::FLAG);
        work(&mut host)
    };
    match (streams.flush(), outcome) {
        (Err(error), Ok(_) | Err(Halt::Bye(_))) => Err(cannot_print(error).into()),
        (_, outcome) => outcome,
    }
}

/// Interprets `files` in order, if all of them are there.
pub fn include(host: &mut Host, files: &[PathBuf]) -> Result<(), Halt> {
    for file in files {
        let fault = match std::fs::metadata(file) {
            Ok(found) if found.is_dir() => ErrorKind::IsADirectory.into(),
            Ok(_) => continue,
            Err(error) => error,
        };
        return Err(Failure::usage(format!("cannot read `{}`: {fault}", file.display())).into());
    }
    for file in files {
        let outcome = step(host, |host| host.include(file));
        if outcome.is_err()
            && file
                .extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("asm"))
        {
            failure::warn(&format!(
                "`{}` is read as Forth; `xforth asm` takes assembly language",
                file.display()
            ));
        }
        outcome?;
    }
    Ok(())
}

/// Has the host do something, shows its warnings, and explains why it stopped if it did.
pub fn step<T>(
    host: &mut Host,
    action: impl FnOnce(&mut Host) -> Result<T, Stop>,
) -> Result<T, Halt> {
    let outcome = action(host);
    let warnings = host.take_warnings();
    if !warnings.is_empty() {
        show(&report(host, warnings));
    }
    Err(match outcome {
        Err(Stop::Interrupted(place)) => {
            Halt::Failed(interrupt::failure().at(report(host, vec![place])))
        }
        // Input and output give up when the flag rises, which may look like something else.
        _ if interrupt::is_raised() => interrupt::failure().into(),
        Ok(result) => return Ok(result),
        Err(Stop::Failed(errors)) => report(host, errors).into(),
        Err(Stop::Bye(status)) => Halt::Bye(Status(status as u8)),
        Err(Stop::Output(error)) => cannot_print(error).into(),
    })
}

/// Compiles and assembles what the host's entry word reaches.
pub fn compile(host: &mut Host, options: &Options, listing: bool) -> Result<Product, Halt> {
    let program = step(host, |host| host.export())?;
    let compiled = build::compile(program, host.sources(), options)?;
    show(&compiled.warnings);
    warn(host, &compiled.warnings.diagnostics);
    let built = compiled.assemble_with(listing, &DiskLoader)?;
    show(&built.warnings);
    if interrupt::is_raised() {
        return Err(interrupt::failure().into());
    }
    Ok(Product {
        text: compiled.text,
        inputs: [host.files(), &built.files].concat(),
        built,
    })
}

/// Shows the warnings about all the user's words, but for those that have been `shown`.
pub fn warn(host: &Host, shown: &[Diagnostic]) {
    let mut warnings = host.lint();
    warnings.retain(|warning| !shown.contains(warning));
    if !warnings.is_empty() {
        show(&report(host, warnings));
    }
}

fn report(host: &Host, diagnostics: Vec<Diagnostic>) -> Report {
    let sources = host.sources().clone();
    Report {
        sources,
        diagnostics,
    }
}
