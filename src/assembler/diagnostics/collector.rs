//! Collects errors and warnings, with the chain of macro calls behind each statement.

use codespan_reporting::diagnostic::Severity;
use rustc_hash::FxHashSet;

use super::error::{Error, Result};
use super::quirks::{Quirk, Quirks};
use crate::assembler::limits::MAX_DIAGNOSTICS;
use crate::assembler::names::is_name_part;
use crate::source::{Diagnostic, SourceMap, Span};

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
    warnings: usize,
    notes: usize,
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
            warnings: 0,
            notes: 0,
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
        // Each kind has its own count, so that a chatty macro library hides no warning.
        let (count, kind) = match severity {
            Severity::Error => (&mut self.errors, "errors"),
            Severity::Warning => (&mut self.warnings, "warnings"),
            _ => (&mut self.notes, "notes"),
        };
        if self.stopped || *count == MAX_DIAGNOSTICS {
            return;
        }
        *count += 1;
        if *count == MAX_DIAGNOSTICS {
            error = error.note(format!("no more than {MAX_DIAGNOSTICS} {kind} are shown"));
        }
        self.stopped = error.0.fatal || self.errors == MAX_DIAGNOSTICS;
        self.found.push((severity, error, self.origin));
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Adds `note` to the latest error.
    pub fn explain_last_error(&mut self, note: &str) {
        let mut found = self.found.iter_mut();
        if let Some((_, Error(error), _)) = found.rfind(|found| found.0 == Severity::Error) {
            error.notes.insert(0, note.to_owned());
        }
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
    let is_name = |byte: Option<&u8>| byte.is_some_and(|&byte| is_name_part(byte));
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
