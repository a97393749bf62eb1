//! The stack of input sources, and the lines that they give.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::Host;
use super::cell::Cell;
use super::fault::Outcome;
use super::segment::Segment;
use crate::program::Exception;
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

impl Host<'_> {
    fn open_source(&mut self, file: Option<OpenFile>, buffer: Cell, length: usize) -> Outcome {
        if self.input.sources.len() >= MAX_NESTING {
            let message =
                format!("`INCLUDE` and `EVALUATE` are nested more than {MAX_NESTING} deep");
            return Err(self.fail(Exception::ReturnOverflow, message));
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
            return Err(Exception::StringOverflow.into());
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

    /// Who sees new words; `None` unless a library file is being read.
    pub(super) fn visibility(&self) -> Option<Visibility> {
        self.input.sources.last()?.visibility
    }

    pub(super) fn set_visibility(&mut self, visibility: Visibility) {
        if let Some(source) = self.input.sources.last_mut() {
            source.visibility = source.visibility.and(Some(visibility));
        }
    }
}
