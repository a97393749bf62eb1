//! Diagnostics together with the texts that they point into.

use std::fmt;

use codespan_reporting::diagnostic::Severity;
use codespan_reporting::term::{self, termcolor::Buffer};

use super::excerpts::Excerpts;
use super::{FileId, SourceMap};

/// One error or warning.
pub type Diagnostic = codespan_reporting::diagnostic::Diagnostic<FileId>;

/// Errors and warnings that can be shown without anything else at hand.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The texts that the diagnostics point into.
    pub sources: SourceMap,
    /// The diagnostics, in the order found.
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// Whether anything in it is worse than a warning.
    pub fn has_errors(&self) -> bool {
        self.diagnostics
            .iter()
            .any(|d| d.severity >= Severity::Error)
    }

    /// The text for a terminal, with source excerpts.
    pub fn render(&self, colour: bool) -> String {
        let mut buffer = if colour {
            Buffer::ansi()
        } else {
            Buffer::no_color()
        };
        let config = term::Config::default();
        let excerpts = Excerpts::new(&self.sources, &self.diagnostics);
        for diagnostic in &self.diagnostics {
            let shown = term::emit_to_write_style(&mut buffer, &config, &excerpts, diagnostic);
            debug_assert!(
                shown.is_ok(),
                "a label lies outside its text: {diagnostic:?}"
            );
        }
        String::from_utf8_lossy(buffer.as_slice()).into_owned()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Report {}
