//! The stack of input sources, and parsing from the top one.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::Host;
use super::cell::Cell;
use super::fault::{Outcome, code};
use super::memory::Segment;
use crate::source::{FileId, Span};

/// How deep `INCLUDE` and `EVALUATE` may nest.
const MAX_NESTING: usize = 1000;

/// Where the interpreter's own data lies.
pub mod system {
    use super::Segment;

    pub const TO_IN: u32 = Segment::System.start();
    pub const STATE: u32 = TO_IN + 8;
    pub const WORD_BUFFER: u32 = STATE + 8;
    pub const LINES: u32 = WORD_BUFFER + 264;
}

/// Where a file came from, which is where the files that it includes are looked for first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    /// The user's file at this path.
    Disk(PathBuf),
    Base,
    Targets,
}

/// Who sees the words that a library file defines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    /// Only the library.
    Private,
    /// The library and users.
    Public,
    /// Only users: the word's name means something else to the library.
    Dialect,
}

/// A file that is being read.
pub struct OpenFile {
    pub id: FileId,
    pub home: Home,
    text: Arc<str>,
    /// The offset of the line in the input buffer.
    pub line_start: usize,
    /// The offset of the line after it.
    pub next_line: usize,
}

/// One input source.
pub struct Source {
    /// `None` for a string given to `EVALUATE`.
    pub file: Option<OpenFile>,
    pub buffer: Cell,
    pub length: usize,
    /// `None` for a user's source.
    pub visibility: Option<Visibility>,
    /// The place in a file of the word that is being interpreted.
    pub token: Span,
    /// The `>IN` of the source beneath.
    outer_position: Cell,
    /// The `BASE` to go back to; library files are read in decimal.
    outer_base: Option<Cell>,
    /// The first address that no line of this or an outer source takes.
    free: u32,
}

/// The sources, outermost first.
#[derive(Default)]
pub struct Input {
    pub sources: Vec<Source>,
    /// How many lines have been typed at the prompt.
    pub typed_lines: usize,
}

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
    fn open_source(&mut self, file: Option<OpenFile>, buffer: Cell, length: usize) -> Outcome {
        if self.input.sources.len() >= MAX_NESTING {
            let message =
                format!("`INCLUDE` and `EVALUATE` are nested more than {MAX_NESTING} deep");
            return Err(self.fail(code::RETURN_OVERFLOW, message));
        }
        let outer = self.input.sources.last();
        let visibility = match file.as_ref().map(|file| &file.home) {
            None => outer.and_then(|outer| outer.visibility),
            Some(Home::Disk(_)) => None,
            Some(Home::Base) => Some(Visibility::Public),
            Some(Home::Targets) => Some(Visibility::Private),
        };
        let is_library_file = file.is_some() && visibility.is_some();
        let source = Source {
            token: (file.as_ref()).map_or(self.token_span(), |file| Span::new(file.id, 0..0)),
            file,
            buffer,
            length,
            visibility,
            outer_position: self.memory.cell(system::TO_IN),
            outer_base: is_library_file.then(|| self.memory.cell(self.known.base)),
            free: outer.map_or(system::LINES, |outer| outer.free),
        };
        if is_library_file {
            self.memory.set_cell(self.known.base, Cell::number(10));
        }
        self.input.sources.push(source);
        self.set_position(0);
        Ok(())
    }

    pub(super) fn open_file(&mut self, id: FileId, home: Home) -> Outcome {
        let file = OpenFile {
            id,
            home,
            text: self.sources.text(id).clone(),
            line_start: 0,
            next_line: 0,
        };
        let free = self
            .input
            .sources
            .last()
            .map_or(system::LINES, |outer| outer.free);
        self.open_source(Some(file), Cell::address(self.known.system, free), 0)
    }

    pub(super) fn open_string(&mut self, address: Cell, length: usize) -> Outcome {
        self.string(address, length)?;
        self.open_source(None, address, length)
    }

    pub(super) fn close_source(&mut self) {
        if let Some(source) = self.input.sources.pop() {
            self.memory.set_cell(system::TO_IN, source.outer_position);
            if let Some(base) = source.outer_base {
                self.memory.set_cell(self.known.base, base);
            }
        }
    }

    /// The file that is being read, unless a string is.
    pub(super) fn current_file(&mut self) -> Option<&mut OpenFile> {
        self.input.sources.last_mut()?.file.as_mut()
    }

    /// Whether the source is what was typed at the prompt.
    pub(super) fn is_typed(&self) -> bool {
        self.interactive && self.input.sources.len() == 1
    }

    /// Reads the next line, at the prompt from the terminal; false if there is none.
    pub(super) fn refill(&mut self) -> Outcome<bool> {
        if self.next_line()? {
            return Ok(true);
        }
        let Some(id) = self.is_typed().then(|| self.typed_line()).flatten() else {
            return Ok(false);
        };
        let text = self.sources.text(id).clone();
        if let Some(file) = self.current_file() {
            (file.id, file.text, file.next_line) = (id, text, 0);
        }
        self.next_line()
    }

    /// Reads the next line of the text in hand; false if there is none.
    pub(super) fn next_line(&mut self) -> Outcome<bool> {
        let Some(source) = self.input.sources.last_mut() else {
            return Ok(false);
        };
        let Some(file) = source.file.as_mut().filter(|f| f.next_line < f.text.len()) else {
            return Ok(false);
        };
        let rest = &file.text.as_bytes()[file.next_line..];
        let line = rest.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let address = source.buffer.value as u32;
        if !self.memory.reserve(address, line.len() + 1) {
            return Err(code::STRING_OVERFLOW.into());
        }
        self.memory.write(address, line);
        (source.length, source.free) = (line.len(), address + line.len() as u32);
        file.line_start = file.next_line;
        file.next_line += line.len() + 1;
        self.set_position(0);
        Ok(true)
    }

    /// The input buffer.
    pub(super) fn line(&self) -> &[u8] {
        let source = self.input.sources.last();
        source.map_or(&[], |source| {
            self.memory.bytes(source.buffer.value as u32, source.length)
        })
    }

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
                self.text_at(self.token_span())
            );
            self.fail(code::MISSING_NAME, message)
        })
    }

    /// The address and length of part of the input buffer.
    pub(super) fn input_string(&self, range: Range<usize>) -> [Cell; 2] {
        let buffer = self.input.sources.last().map(|source| source.buffer);
        let address = buffer.unwrap_or_default().offset(range.start as i64);
        [address, Cell::number(range.len() as i64)]
    }

    /// The place of part of the input buffer; for a string, that of the word that evaluates it.
    pub(super) fn span_of(&self, range: Range<usize>) -> Span {
        match self
            .input
            .sources
            .last()
            .and_then(|source| source.file.as_ref())
        {
            Some(file) => {
                // A program can set `>IN` to the middle of a character.
                let boundary = |mut offset| {
                    while !file.text.is_char_boundary(offset) {
                        offset -= 1;
                    }
                    offset
                };
                let start = file.line_start;
                Span::new(
                    file.id,
                    boundary(start + range.start)..boundary(start + range.end),
                )
            }
            None => self.token_span(),
        }
    }

    /// The place of the word that is being interpreted.
    pub(super) fn token_span(&self) -> Span {
        self.input
            .sources
            .last()
            .map_or(self.resting_place, |source| source.token)
    }

    pub(super) fn text_at(&self, span: Span) -> &str {
        &self.sources.text(span.file)[span.range()]
    }

    /// Who sees new words; `None` unless a library file is being read.
    pub(super) fn visibility(&self) -> Option<Visibility> {
        self.input.sources.last()?.visibility
    }

    pub(super) fn set_visibility(&mut self, visibility: Visibility) {
        if let Some(source) = self.input.sources.last_mut() {
            source.visibility = source.visibility.and(Some(visibility));
        }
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
