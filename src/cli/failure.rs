//! Exit statuses, and how a failure is shown.

use std::io::{self, IsTerminal, Write};

use xforth::source::{Diagnostic, Report};
use xforth::{media, runner};

/// An exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub u8);

impl Status {
    pub const SUCCESS: Status = Status(0);
    /// An error in the source, or an uncaught exception.
    pub const ERROR: Status = Status(1);
    /// A fault in the command line, or a missing tool or file.
    pub const USAGE: Status = Status(2);
    /// The time ran out, as `timeout` says it.
    pub const TIMED_OUT: Status = Status(124);
    /// What a shell shows for a program that SIGPIPE ended.
    pub const OUTPUT_CLOSED: Status = Status(128 + libc::SIGPIPE as u8);
}

/// Why a command stops: what to show on standard error, and the exit status.
#[derive(Debug)]
pub struct Failure {
    report: Report,
    status: Status,
}

impl Failure {
    /// A failure with no place in the source. Lines after the first become notes.
    pub fn new(status: Status, message: impl ToString) -> Self {
        let report = report_of(Diagnostic::error(), &message.to_string());
        Failure { report, status }
    }

    /// A fault in the command line, or a missing tool or file.
    pub fn usage(message: impl ToString) -> Self {
        Failure::new(Status::USAGE, message)
    }

    /// A failure that needs no words.
    pub fn silent(status: Status) -> Self {
        let report = Report::default();
        Failure { report, status }
    }

    /// Gives it the labels and notes in `place`. A silent failure takes the message there too.
    pub fn at(self, mut place: Report) -> Self {
        for (placed, own) in place.diagnostics.iter_mut().zip(self.report.diagnostics) {
            placed.message = own.message;
        }
        Failure {
            report: place,
            status: self.status,
        }
    }

    /// Whether it is the Forth's fault, so that a prompt can go on after it.
    pub fn is_error(&self) -> bool {
        self.status == Status::ERROR
    }

    /// Shows the failure and gives its status.
    pub fn explain(self) -> Status {
        show(&self.report);
        self.status
    }
}

impl From<Report> for Failure {
    fn from(report: Report) -> Self {
        let status = Status::ERROR;
        Failure { report, status }
    }
}

impl From<runner::Error> for Failure {
    fn from(error: runner::Error) -> Self {
        use runner::Error::*;
        match error {
            Missing { .. } | Unsupported(_) | Attach { .. } | Died(_) | Folder(_) | Io(_) => {
                Failure::usage(error)
            }
            Ipl(_) | ProgramCheckLoop(_) | BadRecord(..) | ConsoleInputEnded => {
                Failure::new(Status::ERROR, error)
            }
        }
    }
}

impl From<media::Error> for Failure {
    fn from(error: media::Error) -> Self {
        use media::Error::*;
        match error {
            NoPsw | TooLarge(_) => Failure::new(Status::ERROR, error),
            ElfArchitecture(_) | NotForHercules | Name(_) | Device(..) => Failure::usage(error),
        }
    }
}

/// `diagnostic` with the first line of `message`, and the others as its notes.
fn report_of(diagnostic: Diagnostic, message: &str) -> Report {
    let mut lines = message.lines().map(without_error_number);
    let diagnostic = diagnostic.with_message(lines.next().unwrap_or_default());
    Report {
        diagnostics: vec![diagnostic.with_notes_iter(lines.map(str::to_owned))],
        ..Report::default()
    }
}

/// Leaves out what the standard library adds to the system's text for an error.
fn without_error_number(line: &str) -> &str {
    line.rsplit_once(" (os error ")
        .map_or(line, |(text, _)| text)
}

/// Shows a warning that has no place in the source. Lines after the first become notes.
pub fn warn(message: &str) {
    show(&report_of(Diagnostic::warning(), message));
}

/// The failure for an error in writing to standard output.
pub fn cannot_print(error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::silent(Status::OUTPUT_CLOSED),
        _ => Failure::usage(format!("cannot write to standard output: {error}")),
    }
}

/// Writes diagnostics to standard error, in colour where that is welcome.
pub fn show(report: &Report) {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let capable = io::stderr().is_terminal() && std::env::var("TERM").as_deref() != Ok("dumb");
    let colour = !is_set("NO_COLOR") && (capable || is_set("CLICOLOR_FORCE"));
    // With standard error gone there is nowhere left to complain.
    let _ = io::stderr().write_all(report.render(colour).as_bytes());
}
