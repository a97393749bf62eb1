//! Gives definitions and strings their regions. `HERE` and `ALLOT` themselves are Forth.

use super::Host;
use super::cell::{Cell, Meaning};
use super::dictionary::{Step, Thread};
use super::fault::Outcome;
use super::segment::Segment;
use crate::program::Exception;
use crate::program::Prim;
use crate::program::RegionKind;
use crate::source::Span;

/// The distance between scratch areas, so that overrunning one only makes it larger.
const SCRATCH_SPACING: u32 = 1 << 16;

/// The most strings and pieces of data that a program may have.
const MAX_REGIONS: usize = 4_000_000;

/// Where new data goes.
pub struct Placement {
    /// The kind of created data: `ROM` and `RAM` set it.
    pub created: RegionKind,
    /// Whether `SHARED` stands before the next variable or value.
    pub shared: bool,
    /// Where the next string goes.
    pub next_string: u32,
    next_scratch: u32,
}

impl Placement {
    pub fn new() -> Self {
        Placement {
            created: RegionKind::Common,
            shared: false,
            next_string: Segment::Strings.start(),
            next_scratch: Segment::Scratch.start(),
        }
    }
}

impl Host<'_> {
    pub(super) fn here(&self) -> u32 {
        let here = self.memory.cell(self.known.data_pointer).value;
        here.clamp(Segment::Data.start().into(), Segment::Data.end().into()) as u32
    }

    fn open_region(&mut self, name: &str, span: Span, kind: RegionKind, start: u32) -> Cell {
        let here = Cell::address(self.regions.begin(name, span, kind, start), start);
        self.memory.set_cell(self.known.data_pointer, here);
        here
    }

    /// Parts what is laid down from now on from the data of the last definition.
    pub(super) fn end_region(&mut self) {
        let (span, kind, mut here) = (self.token_span(), self.placement.created, self.here());
        let open = self.regions.open();
        let open = &mut self.regions.all[open];
        let is_empty = open.extent.start == here;
        if is_empty && open.name.is_empty() {
            (open.span, open.kind) = (span, Some(kind));
            return;
        }
        if self.regions.all.len() >= MAX_REGIONS {
            return;
        }
        // Created words without data still have addresses of their own.
        if is_empty {
            here += self.width.bytes();
        }
        self.open_region("", span, kind, here);
    }

    /// Gives back data space from `here` on.
    pub(super) fn release_data(&mut self, here: u32) {
        let end = self.here().min(self.memory.reserved_end(here));
        if here < end {
            self.memory.fill(here, (end - here) as usize, 0);
        }
        self.open_region("", self.token_span(), self.placement.created, here);
    }

    /// Starts the aligned region of a definition with `cells`, and gives its address.
    pub(super) fn begin_region(
        &mut self,
        name: &str,
        span: Span,
        kind: RegionKind,
        cells: &[Cell],
    ) -> Outcome<Cell> {
        self.end_region();
        let size = self.width.bytes();
        let (start, length) = (
            self.here().next_multiple_of(size),
            cells.len() as u32 * size,
        );
        if !Segment::Data.holds(start + length) || !self.memory.reserve(start, length as usize) {
            return Err(Exception::DictionaryOverflow.into());
        }
        let field = self.open_region(name, span, kind, start);
        for (&cell, address) in cells.iter().zip((start..).step_by(size as usize)) {
            self.memory.set_cell(address, cell);
        }
        let here = field.offset(length.into());
        self.memory.set_cell(self.known.data_pointer, here);
        Ok(field)
    }

    /// The kind of the variable or value that is being defined.
    pub(super) fn variable_kind(&mut self) -> RegionKind {
        match std::mem::take(&mut self.placement.shared) {
            true => RegionKind::Common,
            false => RegionKind::Private,
        }
    }

    /// Keeps a string for good, and gives its address and length.
    pub(super) fn keep_string(&mut self, text: &[u8]) -> Outcome<[Cell; 2]> {
        let start = self.placement.next_string;
        let is_full = !Segment::Strings.holds(start) || self.regions.all.len() >= MAX_REGIONS;
        if is_full || !self.memory.reserve(start, text.len() + 1) {
            return Err(Exception::DictionaryOverflow.into());
        }
        self.memory.write(start, text);
        let end = start + text.len() as u32;
        self.placement.next_string = (end + 1).next_multiple_of(self.width.bytes());
        let kind = Some(RegionKind::Rom);
        let region = self
            .regions
            .add("string", self.token_span(), kind, start..end);
        Ok([
            Cell::address(region, start),
            Cell::number(text.len() as i64),
        ])
    }

    /// Keeps a literal. A user's is placed like created data, as programs do change them.
    pub(super) fn keep_literal(&mut self, text: &[u8]) -> Outcome<[Cell; 2]> {
        let string = self.keep_string(text)?;
        if self.visibility().is_none() {
            self.place_string(string[0], self.placement.created);
        }
        Ok(string)
    }

    /// Moves to ROM the literals that `thread` hands straight to a word that only reads them.
    pub(super) fn protect_strings(&mut self, thread: &Thread) {
        for (steps, &span) in thread.steps.windows(3).zip(&thread.spans) {
            if let &[Step::Literal(address), Step::Literal(_), reader] = steps
                && self.only_reads(reader)
                && self.is_literal_at(address, span)
            {
                self.place_string(address, RegionKind::Rom);
            }
        }
    }

    fn only_reads(&self, step: Step) -> bool {
        let Step::Call(word) = step else {
            return step == Prim::Compare.into();
        };
        let word = &self.dictionary.words[word];
        word.library && matches!(&*word.name, "type" | "(abort\")" | "str=" | "begin-test")
    }

    /// Whether `address` is that of a string which the word at `span` has made.
    fn is_literal_at(&self, address: Cell, span: Span) -> bool {
        matches!(address.tag.meaning(), Meaning::Address(region)
            if Segment::Strings.holds(address.value as u32) && self.regions.all[region].span == span)
    }

    fn place_string(&mut self, address: Cell, kind: RegionKind) {
        if let Meaning::Address(region) = address.tag.meaning() {
            self.regions.all[region].kind = Some(kind);
        }
    }

    /// Sets aside `size` bytes whose contents do not go to the target.
    pub(super) fn scratch_area(&mut self, name: &str, span: Span, size: usize) -> Outcome<Cell> {
        let start = self.placement.next_scratch;
        if !Segment::Scratch.holds(start) || size > SCRATCH_SPACING as usize {
            return Err(Exception::DictionaryOverflow.into());
        }
        self.placement.next_scratch += SCRATCH_SPACING;
        let kind = Some(RegionKind::Transient);
        let region = self
            .regions
            .add(name, span, kind, start..start + size as u32);
        Ok(Cell::address(region, start))
    }
}
