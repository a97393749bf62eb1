//! Cuts a text into statements, and a statement into fields.

use std::borrow::Cow;

use super::cursor::Cursor;
use super::terms::Attribute;
use crate::assembler::diagnostics::{Error, Result};
use crate::assembler::names::{is_name_part, is_name_start};
use crate::source::{FileId, Span};

/// The blanks before the text of a continuation line.
const CONTINUATION_INDENT: usize = 15;
const CARD: usize = 80;
const CARD_TEXT: usize = 71;

/// One statement or comment, its continuation lines joined.
pub struct Line<'t> {
    pub text: Cow<'t, str>,
    pub span: Span,
    /// Whether it is marked as continued, but no continuation line follows.
    broken: bool,
}

impl Line<'_> {
    pub fn check(&self) -> Result<()> {
        if self.broken {
            let error =
                Error::new("the statement is marked as continued, but no continuation follows");
            return Err(error.note("a continuation line starts in column 16"));
        }
        Ok(())
    }
}

/// The fields of a statement.
#[derive(Clone, Copy)]
pub struct Fields<'t> {
    pub label: &'t str,
    pub operation: &'t str,
    /// The operands and whatever follows them.
    pub operands: &'t str,
}

impl<'t> Fields<'t> {
    /// Splits a line, unless it is blank or a comment.
    pub fn of(text: &'t str) -> Option<Self> {
        if is_comment(text) {
            return None;
        }
        let mut cursor = Cursor::new(text);
        let mut field = || {
            let field = cursor.take_while(|byte| byte != b' ');
            cursor.skip_blanks();
            field
        };
        let (label, operation) = (field(), field());
        (!label.is_empty() || !operation.is_empty()).then_some(Fields {
            label,
            operation,
            operands: cursor.rest(),
        })
    }

    pub fn is(self, operation: &str) -> bool {
        self.operation.eq_ignore_ascii_case(operation)
    }

    /// Whether the remark looks like more operands, cut off by a blank beside a comma.
    pub fn has_blank_beside_comma(self) -> bool {
        let operands = without_remark(self.operands);
        let remark = self.operands[operands.len()..].trim();
        remark.starts_with(',')
            || (operands.len() > 1 && operands.ends_with(',') && !remark.is_empty())
    }
}

fn is_comment(text: &str) -> bool {
    text.starts_with('*') || text.starts_with(".*")
}

/// Follows quotes and parentheses through an operand field.
#[derive(Default)]
pub struct Nesting {
    pub quoted: bool,
    pub depth: i32,
}

impl Nesting {
    /// Moves through `text` to the first byte outside quotes at which `stop` holds, given the depth.
    pub fn find(&mut self, text: &str, stop: impl Fn(u8, i32) -> bool) -> Option<usize> {
        let text = text.as_bytes();
        for (index, &byte) in text.iter().enumerate() {
            match byte {
                b'\'' => self.quoted = !self.quoted && !is_attribute_quote(text, index),
                _ if self.quoted => {}
                _ if stop(byte, self.depth) => return Some(index),
                b'(' => self.depth += 1,
                b')' => self.depth -= 1,
                _ => {}
            }
        }
        None
    }
}

/// Tells the quote of `L'NAME` from one that opens a string.
fn is_attribute_quote(text: &[u8], index: usize) -> bool {
    let (before, after) = (&text[..index], &text[index + 1..]);
    let Some((letter, earlier)) = before.split_last() else {
        return false;
    };
    let in_name = |&byte: &u8| is_name_part(byte) || byte == b'&';
    Attribute::of(letter.to_ascii_uppercase()).is_some()
        && !earlier.last().is_some_and(in_name)
        && (after.first()).is_some_and(|&byte| is_name_start(byte) || b"&*".contains(&byte))
        && after.iter().find(|byte| !in_name(byte)) != Some(&b'\'')
}

/// The operands without the remark that follows them.
pub fn without_remark(operands: &str) -> &str {
    let end = Nesting::default().find(operands, |byte, _| byte == b' ');
    &operands[..end.unwrap_or(operands.len())]
}

/// Reads the statements of a text in order.
pub struct Lines<'t> {
    file: FileId,
    text: &'t str,
    position: usize,
    cards: bool,
}

impl<'t> Lines<'t> {
    pub fn new(file: FileId, text: &'t str, cards: bool) -> Self {
        Lines {
            file,
            text,
            position: 0,
            cards: cards || is_numbered(text),
        }
    }

    /// The next line without its continuation mark, whether it had one, and where it ends.
    fn physical(&mut self) -> Option<(&'t str, bool, usize)> {
        let rest = self.text.get(self.position..).filter(|r| !r.is_empty())?;
        let mut line = &rest[..rest.find('\n').unwrap_or(rest.len())];
        let start = self.position;
        self.position += line.len() + 1;
        line = line.strip_suffix('\r').unwrap_or(line);
        if self.cards && line.chars().count() == CARD {
            let (column, mark) = line.char_indices().nth(CARD_TEXT)?;
            line = &line[..column];
            if mark != ' ' {
                return Some((line, true, start + column));
            }
            line = line.trim_end();
        }
        let trimmed = line.trim_end();
        let continued = trimmed
            .strip_suffix('\\')
            .filter(|_| trimmed.len() == line.len() || self.next_indent() == CONTINUATION_INDENT);
        let end = start + trimmed.len();
        Some((continued.unwrap_or(line), continued.is_some(), end))
    }

    /// The blanks at the start of the next line.
    fn next_indent(&self) -> usize {
        let next = self.text.get(self.position..).unwrap_or_default();
        let blanks = next.chars().take_while(|&c| c.is_whitespace() && c != '\n');
        blanks.fold(0, |column, blank| {
            if blank == '\t' {
                column / 8 * 8 + 8
            } else {
                column + 1
            }
        })
    }

    /// Appends continuation lines to `first`, dropping any remark that follows a comma.
    fn join(&mut self, first: &str, mut span: Span) -> Line<'t> {
        let mut joined = first.to_owned();
        let mut scanned = first.len() - Fields::of(first).map_or(0, |f| f.operands.len());
        let (mut nesting, mut in_remark) = (Nesting::default(), false);
        let mut broken = true;
        while broken
            && self.next_indent() >= CONTINUATION_INDENT
            && let Some((line, continued, end)) = self.physical()
        {
            while !in_remark && let Some(blank) = nesting.find(&joined[scanned..], |b, _| b == b' ')
            {
                scanned += blank;
                if joined[..scanned].ends_with(',') {
                    joined.truncate(scanned);
                } else {
                    in_remark = nesting.depth <= 0;
                    scanned += 1;
                }
            }
            scanned = joined.len();
            let line = plain_blanks(line, nesting.quoted);
            let mut indent = line.bytes().take_while(|&byte| byte == b' ').count();
            if nesting.quoted || !joined.ends_with([',', ' ']) {
                indent = indent.min(CONTINUATION_INDENT);
            }
            joined.push_str(&line[indent..]);
            span.end = end as u32;
            broken = continued;
        }
        Line {
            text: Cow::Owned(joined),
            span,
            broken,
        }
    }
}

impl<'t> Iterator for Lines<'t> {
    type Item = Line<'t>;

    fn next(&mut self) -> Option<Line<'t>> {
        let start = self.position;
        let (line, continued, end) = self.physical()?;
        let span = Span::new(self.file, start..end);
        let text = plain_blanks(line, false);
        if continued && !is_comment(&text) {
            return Some(self.join(&text, span));
        }
        Some(Line {
            text,
            span,
            broken: false,
        })
    }
}

/// Whether every line is a card with a sequence number.
fn is_numbered(text: &str) -> bool {
    let is_card = |line: &str| {
        line.chars().count() == CARD && line.bytes().rev().take(3).all(|b| b.is_ascii_digit())
    };
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.clone().nth(1).is_some() && lines.all(is_card)
}

/// Turns tabs, form feeds and no-break spaces outside strings into blanks.
fn plain_blanks(line: &str, starts_quoted: bool) -> Cow<'_, str> {
    let is_odd = |byte: u8| !(b' '..=b'~').contains(&byte);
    if !line.bytes().fold(false, |odd, byte| odd | is_odd(byte)) {
        return Cow::Borrowed(line);
    }
    let line = line.trim_start_matches('\x0c');
    let mut plain = String::with_capacity(line.len());
    let (mut quoted, mut indenting) = (starts_quoted, true);
    for (index, character) in line.char_indices() {
        indenting &= character.is_whitespace() && plain.len() < CONTINUATION_INDENT;
        match character {
            '\'' => {
                quoted = !quoted && !is_attribute_quote(line.as_bytes(), index);
                plain.push(character);
            }
            _ if quoted && !indenting => plain.push(character),
            '\t' => plain.push_str(&"        "[plain.len() % 8..]),
            _ if character.is_whitespace() => plain.push(' '),
            _ => plain.push(character),
        }
    }
    Cow::Owned(plain)
}
