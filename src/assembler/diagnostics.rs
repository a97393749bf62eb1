//! Errors and warnings, and the chain of macro calls behind each statement.

use codespan_reporting::diagnostic::Severity;
use rustc_hash::FxHashSet;

use super::limits::MAX_DIAGNOSTICS;
use super::quirks::{Quirk, Quirks};
use crate::source::{Diagnostic, SourceMap, Span};

pub type Result<T> = std::result::Result<T, Error>;

/// What is wrong with a statement. Whoever catches it knows where the statement is.
#[derive(Debug)]
pub struct Error(Box<Detail>);

#[derive(Debug)]
struct Detail {
    message: String,
    culprit: String,
    notes: Vec<String>,
    fatal: bool,
}

/// Returns an [`Error`] with a formatted message.
macro_rules! fail {
    ($($argument:tt)*) => {
        return Err($crate::assembler::diagnostics::Error::new(format!($($argument)*)))
    };
}
pub(super) use fail;

impl Error {
    #[cold]
    pub fn new(message: impl ToString) -> Self {
        Error(Box::new(Detail {
            message: shorten(message.to_string()),
            culprit: String::new(),
            notes: Vec::new(),
            fatal: false,
        }))
    }

    /// An error after which nothing more is assembled.
    pub fn fatal(message: impl ToString) -> Self {
        let mut error = Error::new(message);
        error.0.fatal = true;
        error
    }

    /// Names the part of the statement to point at.
    pub fn at(mut self, culprit: &str) -> Self {
        self.0.culprit = culprit.to_owned();
        self
    }

    pub fn note(mut self, note: impl ToString) -> Self {
        self.0.notes.push(shorten(note.to_string()));
        self
    }

    /// Says what ASMA would silently do with the statement.
    pub fn unlike(self, quirk: Quirk) -> Self {
        self.note(format!("{}; --mimic does the same", quirk.describe().1))
    }
}

/// Messages quote the source, which may be of any length.
fn shorten(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(300) {
        text.replace_range(end.., "...");
    }
    text
}

/// Where a statement stands, and the macro call that generated it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    pub span: Span,
    call: CallId,
}

/// One more than a place in the list of calls; 0 is open code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct CallId(u32);

impl Origin {
    pub fn is_generated(self) -> bool {
        self.call != CallId::default()
    }
}

/// Everything there is to say about the source so far.
pub struct Diagnostics {
    /// The statement in hand.
    pub origin: Origin,
    pub quirks: Quirks,
    calls: Vec<Origin>,
    found: Vec<(Severity, Error, Origin)>,
    warned: FxHashSet<(Quirk, Span)>,
    errors: usize,
    stopped: bool,
}

impl Diagnostics {
    pub fn new(mimic: bool) -> Self {
        Diagnostics {
            origin: Origin::default(),
            quirks: Quirks::new(mimic),
            calls: Vec::new(),
            found: Vec::new(),
            warned: FxHashSet::default(),
            errors: 0,
            stopped: false,
        }
    }

    /// Makes the statement in hand the caller of those that follow.
    pub fn enter_call(&mut self) {
        self.calls.push(self.origin);
        self.origin.call = CallId(self.calls.len() as u32);
    }

    /// Records how the statement in hand went.
    pub fn conclude(&mut self, outcome: Result<()>) {
        while let Some(quirk) = self.quirks.take() {
            if outcome.is_ok() && self.warned.insert((quirk, self.origin.span)) {
                let (ours, theirs) = quirk.describe();
                self.add(Severity::Warning, Error::new(ours).note(theirs));
            }
        }
        if let Err(error) = outcome {
            self.add(Severity::Error, error);
        }
    }

    pub fn add(&mut self, severity: Severity, mut error: Error) {
        if self.stopped {
            return;
        }
        if severity == Severity::Error {
            self.errors += 1;
            if self.errors == MAX_DIAGNOSTICS {
                error = error.note(format!("assembly stops after {MAX_DIAGNOSTICS} errors"));
            }
            self.stopped = error.0.fatal || self.errors == MAX_DIAGNOSTICS;
        } else if self.found.len() - self.errors >= MAX_DIAGNOSTICS {
            return;
        }
        self.found.push((severity, error, self.origin));
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped
    }

    pub fn render(&self, sources: &SourceMap) -> Vec<Diagnostic> {
        let render = |(severity, Error(error), origin): &(Severity, Error, Origin)| {
            let mut chain = vec![narrow(origin.span, &error.culprit, sources)];
            let mut call = origin.call;
            while let Some(index) = call.0.checked_sub(1) {
                let caller = self.calls[index as usize];
                chain.push(caller.span);
                call = caller.call;
            }
            chain.dedup();
            let label = |(index, span): (usize, &Span)| match index {
                0 if chain.len() == 1 => span.primary(""),
                0 => span.secondary("at this statement"),
                _ if index + 1 == chain.len() => span.primary("in this macro call"),
                _ => span.secondary("which makes this call"),
            };
            Diagnostic::new(*severity)
                .with_message(&error.message)
                .with_labels(chain.iter().enumerate().rev().map(label).collect())
                .with_notes(error.notes.clone())
        };
        self.found.iter().map(render).collect()
    }
}

/// The part of `span` that spells `culprit`, or else all of it.
fn narrow(span: Span, culprit: &str, sources: &SourceMap) -> Span {
    let text = sources.text(span.file)[span.range()].to_ascii_uppercase();
    let culprit = culprit.to_ascii_uppercase();
    let is_name = |byte: Option<&u8>| byte.is_some_and(|&byte| super::cursor::is_name_part(byte));
    let stands_alone = |&(start, _): &(usize, &str)| {
        let (before, after) = text.as_bytes().split_at(start);
        !is_name(before.last()) && !is_name(after.get(culprit.len()))
    };
    match text.match_indices(&culprit).find(stands_alone) {
        Some((start, _)) if !culprit.is_empty() => {
            let start = span.start as usize + start;
            Span::new(span.file, start..start + culprit.len())
        }
        _ => span,
    }
}
