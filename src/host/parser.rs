//! Parses the input buffer.

use super::Host;
use super::cell::Cell;
use super::fault::Outcome;
use super::input::system;
use crate::program::Exception;
use crate::source::Span;
use std::ops::Range;

/// A parsed name.
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// The length of the blank at the start of `text`: a control character or any kind of space.
fn blank_length(text: &[u8]) -> Option<usize> {
    match text {
        [..=b' ', ..] => Some(1),
        [0xC2, 0xA0, ..] => Some(2),
        // Typographic and ideographic spaces, and the byte-order mark of a file joined to another.
        [0xE2, 0x80, 0x80..=0x8B | 0xAF, ..] | [0xE3, 0x80, 0x80, ..] | [0xEF, 0xBB, 0xBF, ..] => {
            Some(3)
        }
        _ => None,
    }
}

impl Host<'_> {
    pub(super) fn position(&self) -> usize {
        (self.memory.value(system::TO_IN, self.cell_size()) as usize).min(self.line().len())
    }

    pub(super) fn set_position(&mut self, position: usize) {
        self.memory
            .set_cell(system::TO_IN, Cell::number(position as i64));
    }

    pub(super) fn skip_line(&mut self) {
        self.set_position(self.line().len());
    }

    /// Parses up to `delimiter`, and tells whether it was there.
    pub(super) fn parse(&mut self, delimiter: u8) -> (Range<usize>, bool) {
        let (line, start) = (self.line(), self.position());
        let found = (start..line.len()).find_map(|end| match delimiter {
            b' ' => blank_length(&line[end..]).map(|length| (end, length)),
            _ => (line[end] == delimiter).then_some((end, 1)),
        });
        let (end, skipped) = found.unwrap_or((line.len(), 0));
        self.set_position(end + skipped);
        (start..end, found.is_some())
    }

    /// Parses the next word of the line; the range is empty if there is none.
    pub(super) fn parse_word(&mut self) -> Range<usize> {
        let mut start = self.position();
        while let Some(length) = blank_length(&self.line()[start..]) {
            start += length;
        }
        self.set_position(start);
        self.parse(b' ').0
    }

    /// Parses the next word of the line, if there is one.
    pub(super) fn next_name(&mut self) -> Option<Name> {
        let range = self.parse_word();
        (!range.is_empty()).then(|| Name {
            text: String::from_utf8_lossy(&self.line()[range.clone()]).into_owned(),
            span: self.span_of(range),
        })
    }

    /// Parses the next word, on this or a later line.
    pub(super) fn next_name_in_file(&mut self) -> Outcome<Option<Name>> {
        self.next_name_after(Self::refill)
    }

    /// Parses the next word, on this line or one that `more` reads.
    pub(super) fn next_name_after(
        &mut self,
        more: fn(&mut Self) -> Outcome<bool>,
    ) -> Outcome<Option<Name>> {
        loop {
            match self.next_name() {
                None if more(self)? => {}
                name => return Ok(name),
            }
        }
    }

    /// Parses a name that must be there.
    pub(super) fn expect_name(&mut self) -> Outcome<Name> {
        self.next_name().ok_or_else(|| {
            let message = format!(
                "`{}` needs a name after it",
                self.sources.slice(self.token_span())
            );
            self.fail(Exception::MissingName, message)
        })
    }

    /// The address and length of part of the input buffer.
    pub(super) fn input_string(&self, range: Range<usize>) -> [Cell; 2] {
        let buffer = self.input.sources.last().map(|source| source.buffer);
        let address = buffer.unwrap_or_default().offset(range.start as i64);
        [address, Cell::number(range.len() as i64)]
    }

    /// The text of the comment that comes next, which is left for the interpreter to skip.
    pub(super) fn peek_stack_comment(&mut self) -> Option<Span> {
        self.current_file()?;
        let position = self.position();
        let opens = self.next_name().is_some_and(|name| name.text == "(");
        let (comment, closed) = self.parse(b')');
        self.set_position(position);
        (opens && closed).then(|| self.span_of(comment))
    }
}
