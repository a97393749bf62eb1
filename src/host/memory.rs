//! Big-endian bytes, with a tag for each aligned cell and, where need be, for each byte.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cell::{Cell, Tag};
use super::segment::{Segment, locate};
use crate::arch::CellWidth;

/// Stands for a cell whose bytes have their tags in [`Memory::mixed`].
pub const MIXED: u32 = u32::MAX;

/// The part of a segment that has been used.
#[derive(Default)]
pub struct Bank {
    pub bytes: Vec<u8>,
    pub tags: Vec<u32>,
}

/// The host's memory. Every access must follow a [`Memory::reserve`] of its bytes.
pub struct Memory {
    width: CellWidth,
    pub banks: [Bank; 16],
    mixed: FxHashMap<u32, [Tag; 8]>,
}

/// A copy of `old` with zeros after it, which take no memory until they are touched.
fn grown<T: Copy + Default>(old: &[T], length: usize) -> Vec<T> {
    let mut new = vec![T::default(); length];
    new[..old.len()].copy_from_slice(old);
    new
}

impl Memory {
    pub fn new(width: CellWidth) -> Self {
        Memory {
            width,
            banks: Default::default(),
            mixed: FxHashMap::default(),
        }
    }

    fn cell_size(&self) -> usize {
        self.width.bytes() as usize
    }

    /// Makes `length` bytes at `address` ready for use; false if they are not all memory.
    pub fn reserve(&mut self, address: u32, length: usize) -> bool {
        let (bank, offset) = locate(address);
        let end = offset.saturating_add(length);
        let is_memory = (Segment::Data as usize..=Segment::System as usize).contains(&bank);
        if !is_memory || end > Segment::SIZE as usize {
            return false;
        }
        let size = self.cell_size();
        let bank = &mut self.banks[bank];
        if end > bank.bytes.len() {
            let length = end.next_power_of_two().max(1 << 12);
            bank.bytes = grown(&bank.bytes, length);
            bank.tags = grown(&bank.tags, length / size);
        }
        true
    }

    /// The address after the last reserved byte of the segment of `address`.
    pub fn reserved_end(&self, address: u32) -> u32 {
        let (bank, offset) = locate(address);
        address - offset as u32 + self.banks[bank].bytes.len() as u32
    }

    pub fn bytes(&self, address: u32, length: usize) -> &[u8] {
        let (bank, offset) = locate(address);
        let bytes = self.banks[bank].bytes.get(offset..offset + length);
        bytes.unwrap_or_default()
    }

    fn bytes_mut(&mut self, address: u32, length: usize) -> &mut [u8] {
        let (bank, offset) = locate(address);
        &mut self.banks[bank].bytes[offset..offset + length]
    }

    /// The bank, and the indices there of the cells that hold any of the bytes.
    fn cells(&self, address: u32, length: usize) -> (usize, Range<usize>) {
        let (bank, offset) = locate(address);
        let shift = self.cell_size().trailing_zeros();
        let end = (offset + length + self.cell_size() - 1) >> shift;
        (bank, offset >> shift..end)
    }

    /// Whether every cell that holds one of the bytes is a number.
    pub fn is_plain(&self, address: u32, length: usize) -> bool {
        let (bank, cells) = self.cells(address, length);
        self.banks[bank].tags[cells].iter().all(|&tag| tag == 0)
    }

    fn place_in_cell(&self, address: u32) -> usize {
        address as usize & (self.cell_size() - 1)
    }

    fn cell_tag(&self, address: u32) -> u32 {
        let (bank, cells) = self.cells(address, 1);
        self.banks[bank].tags[cells.start]
    }

    fn set_cell_tag(&mut self, address: u32, tag: u32) {
        let (bank, cells) = self.cells(address, 1);
        self.banks[bank].tags[cells.start] = tag;
    }

    /// The tags of the bytes of the aligned cell that holds `address`.
    fn pieces(&self, address: u32) -> [Tag; 8] {
        match self.cell_tag(address) {
            MIXED => self.mixed[&(address - self.place_in_cell(address) as u32)],
            tag => std::array::from_fn(|place| Tag(tag).piece(place)),
        }
    }

    pub fn byte_tag(&self, address: u32) -> Tag {
        self.pieces(address)[self.place_in_cell(address)]
    }

    fn set_byte_tag(&mut self, address: u32, tag: Tag) {
        if tag.is_number() && self.cell_tag(address) == 0 {
            return;
        }
        let place = self.place_in_cell(address);
        let mut pieces = self.pieces(address);
        pieces[place] = tag;
        let cell = address - place as u32;
        match Tag::join(&pieces[..self.cell_size()]) {
            Some(whole) => {
                self.mixed.remove(&cell);
                self.set_cell_tag(cell, whole.0);
            }
            None => {
                self.mixed.insert(cell, pieces);
                self.set_cell_tag(cell, MIXED);
            }
        }
    }

    /// The unsigned number in `size` bytes, or the signed one in a cell.
    pub fn value(&self, address: u32, size: usize) -> i64 {
        let bytes = self.bytes(address, size).iter();
        let value = bytes.fold(0, |value, &byte| value << 8 | i64::from(byte));
        self.width.wrap(value)
    }

    /// The tag of `size` bytes; if they are only parts of tagged cells, one part's as the error.
    pub fn tag(&self, address: u32, size: usize) -> Result<Tag, Tag> {
        if size == 1 {
            return Ok(self.byte_tag(address));
        }
        let is_cell = size == self.cell_size();
        if is_cell && self.place_in_cell(address) == 0 && self.cell_tag(address) != MIXED {
            return Ok(Tag(self.cell_tag(address)));
        }
        let mut pieces = [Tag::NUMBER; 8];
        for (piece, address) in pieces[..size].iter_mut().zip(address..) {
            *piece = self.byte_tag(address);
        }
        match pieces.iter().find(|piece| !piece.is_number()) {
            None => Ok(Tag::NUMBER),
            Some(&part) => Tag::join(&pieces[..self.cell_size()]).ok_or(part),
        }
    }

    /// The aligned cell at `address`, for the host's own variables.
    pub fn cell(&self, address: u32) -> Cell {
        Cell {
            value: self.value(address, self.cell_size()),
            tag: self.tag(address, self.cell_size()).unwrap_or_default(),
        }
    }

    pub fn set_cell(&mut self, address: u32, cell: Cell) {
        self.store(address, self.cell_size(), cell);
    }

    /// Stores the low `size` bytes of `cell`. Less than a cell gives each byte the cell's own tag.
    pub fn store(&mut self, address: u32, size: usize, cell: Cell) {
        let bytes = cell.value.to_be_bytes();
        self.bytes_mut(address, size)
            .copy_from_slice(&bytes[8 - size..]);
        let is_cell = size == self.cell_size();
        if is_cell && self.place_in_cell(address) == 0 && !cell.tag.is_piece() {
            return self.set_cell_tag(address, cell.tag.0);
        }
        for (place, address) in (address..).take(size).enumerate() {
            let tag = match cell.tag {
                tag if tag.is_piece() && place + 1 < size => Tag::NUMBER,
                tag if tag.is_piece() || !is_cell => tag,
                tag => tag.piece(place),
            };
            self.set_byte_tag(address, tag);
        }
    }

    fn clear_tags(&mut self, address: u32, length: usize) {
        if self.is_plain(address, length) {
            return;
        }
        let (size, end) = (self.cell_size() as u32, address + length as u32);
        let first = address.next_multiple_of(size).min(end);
        let last = (end - end % size).max(first);
        for address in (address..first).chain(last..end) {
            self.set_byte_tag(address, Tag::NUMBER);
        }
        if first < last {
            let (bank, cells) = self.cells(first, (last - first) as usize);
            self.banks[bank].tags[cells].fill(0);
        }
    }

    pub fn fill(&mut self, address: u32, length: usize, byte: u8) {
        self.bytes_mut(address, length).fill(byte);
        self.clear_tags(address, length);
    }

    pub fn write(&mut self, address: u32, text: &[u8]) {
        self.bytes_mut(address, text.len()).copy_from_slice(text);
        self.clear_tags(address, text.len());
    }

    /// Copies bytes with their tags, as if through a buffer.
    pub fn copy(&mut self, from: u32, to: u32, length: usize) {
        let size = self.cell_size();
        let mut tagged = Vec::new();
        if !self.is_plain(from, length) {
            let mut offset = 0;
            while offset < length {
                let address = from + offset as u32;
                let whole = self.place_in_cell(address) == 0
                    && offset + size <= length
                    && self.cell_tag(address) != MIXED;
                let size = if whole { size } else { 1 };
                let tag = self.tag(address, size).unwrap_or_default();
                if !tag.is_number() {
                    let value = self.value(address, size);
                    tagged.push((to + offset as u32, size, Cell { value, tag }));
                }
                offset += size;
            }
        }
        let bytes = smallvec::SmallVec::<[u8; 256]>::from_slice(self.bytes(from, length));
        self.write(to, &bytes);
        for (address, size, cell) in tagged {
            self.store(address, size, cell);
        }
    }
}
