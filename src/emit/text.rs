//! Writes assembly text in ASMA's columns.

use std::fmt::{Display, Write};

use crate::source::{FileId, SourceMap, Span};

const OPERATION_COLUMN: usize = 9;
const OPERAND_COLUMN: usize = 15;
const REMARK_COLUMN: usize = 44;
/// A comment is cut after this many characters.
const COMMENT_LIMIT: usize = 110;

/// Assembly text under construction.
#[derive(Clone, Debug, Default)]
pub struct Text {
    text: String,
    /// The Forth line that was last shown.
    shown: Option<(FileId, usize)>,
}

impl Text {
    /// Adds a statement without a label.
    pub fn op(&mut self, operation: &str, operands: impl Display) {
        self.statement("", operation, operands, "");
    }

    /// Adds an `EQU`.
    pub fn equate(&mut self, label: &str, value: impl Display) {
        self.statement(label, "EQU", value, "");
    }

    /// Adds a statement. One with a remark must have operands.
    pub fn statement(
        &mut self,
        label: &str,
        operation: &str,
        operands: impl Display,
        remark: &str,
    ) {
        let start = self.text.len();
        self.text.push_str(label);
        self.advance(start + OPERATION_COLUMN);
        self.text.push_str(operation);
        self.advance(start + OPERAND_COLUMN);
        let _ = write!(self.text, "{operands}");
        if !remark.is_empty() {
            self.advance(start + REMARK_COLUMN);
            self.push_prose(remark);
        }
        self.end_line();
    }

    /// Adds a comment line.
    pub fn comment(&mut self, text: &str) {
        self.text.push_str("* ");
        self.push_prose(text);
        self.end_line();
    }

    /// Shows the Forth line of `span` as a comment, unless it was the last one shown.
    pub fn source_line(&mut self, sources: &SourceMap, span: Span) {
        let line = (span.file, sources.line_number(span));
        if self.shown.replace(line) != Some(line) {
            self.text.push_str("*   ");
            self.push_prose(sources.line_text(span).trim_start());
            self.end_line();
        }
    }

    /// Adds whole lines as they are.
    pub fn append(&mut self, lines: &str) {
        self.text.push_str(lines);
    }

    /// The bytes written so far.
    pub fn offset(&self) -> usize {
        self.text.len()
    }

    /// The finished text.
    pub fn finish(self) -> String {
        self.text
    }

    fn advance(&mut self, to: usize) {
        let blanks = to.saturating_sub(self.text.len()).max(1);
        self.text.extend(std::iter::repeat_n(' ', blanks));
    }

    /// ASMA reads only ASCII, and takes a final backslash for a continuation.
    fn push_prose(&mut self, prose: &str) {
        let printable = |c: char| match c {
            ' '..='~' => c,
            '\t' => ' ',
            _ => '?',
        };
        (self.text).extend(prose.chars().take(COMMENT_LIMIT).map(printable));
        if self.text.trim_end_matches(' ').ends_with('\\') {
            self.text.push('.');
        }
    }

    fn end_line(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
    }
}
