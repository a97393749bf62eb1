//! Fetching and storing through tagged addresses.

use super::Host;
use super::cell::{Cell, Meaning, Tag};
use super::context::DEPTH;
use super::fault::{Fault, Outcome};
use super::segment::Segment;
use crate::program::Exception;
use crate::program::Prim;
use crate::program::checked::rules::Failure;

/// The cell arrays that have addresses in [`Segment::Stacks`].
#[derive(Clone, Copy)]
enum Area {
    Data,
    Returns,
    Locals,
}

const AREA_SIZE: u32 = Segment::SIZE / 4;

impl Host<'_> {
    pub(super) fn cell_size(&self) -> usize {
        self.width.bytes() as usize
    }

    fn invalid_address(&mut self, address: Cell) -> Fault {
        let address = self.width.unsigned(address.value);
        self.fail(
            Exception::InvalidAddress,
            format!("invalid memory address ${address:X}"),
        )
    }

    /// Makes `length` bytes ready and notes that the address reaches them; `None` if they are not
    /// in memory proper.
    fn claim(&mut self, address: Cell, length: usize) -> Option<u32> {
        let start = u32::try_from(address.value).ok()?;
        if !self.memory.reserve(start, length) {
            return None;
        }
        if let Meaning::Address(region) = address.tag.meaning() {
            self.regions.reach(region, start..start + length as u32);
        }
        Some(start)
    }

    /// Like [`Host::claim`], for bytes that are about to change.
    fn claim_for_store(&mut self, address: Cell, length: usize) -> Option<u32> {
        let start = self.claim(address, length)?;
        self.tests.note_store(start, length, self.cell_size());
        if is_unplaced(address)
            && let Some(region) = self.regions.holding(start)
        {
            self.regions.all[region]
                .tainted_by
                .get_or_insert(address.tag);
        }
        Some(start)
    }

    pub(super) fn fetch(&mut self, address: Cell, size: usize) -> Outcome<Cell> {
        let Some(start) = self.claim(address, size) else {
            return self.fetch_from_stacks(address, size);
        };
        let value = self.memory.value(start, size);
        let mut tag = (self.memory.tag(start, size)).unwrap_or_else(|part| self.opaque(&[part]));
        // A table that was filled by hashed address gives back what was put in. What any other
        // table gives for such an index depends on the address.
        if is_unplaced(address) {
            let region = self.regions.holding(start);
            if region.is_none_or(|region| self.regions.all[region].tainted_by.is_none()) {
                tag = self.opaque(&[address.tag]);
            }
        }
        Ok(Cell { value, tag })
    }

    pub(super) fn store(&mut self, address: Cell, size: usize, mut cell: Cell) -> Outcome {
        if size < self.cell_size() && !cell.tag.is_piece() {
            cell.tag = self.opaque(&[cell.tag]);
        }
        match self.claim_for_store(address, size) {
            Some(start) => self.memory.store(start, size, cell),
            None => self.store_to_stacks(address, size, cell)?,
        }
        Ok(())
    }

    pub(super) fn fetch_to_stack(&mut self, size: usize) -> Outcome {
        let address = self.pop()?;
        let cell = self.fetch(address, size)?;
        self.push(cell)
    }

    pub(super) fn store_from_stack(&mut self, size: usize) -> Outcome {
        let [cell, address] = self.take()?;
        self.store(address, size, cell)
    }

    pub(super) fn fill(&mut self) -> Outcome {
        let byte = self.pop()?;
        let (length, address) = (self.pop_unsigned()?, self.pop()?);
        if length == 0 {
            return Ok(());
        }
        match self.claim_for_store(address, length) {
            Some(start) if byte.tag.is_number() => {
                self.memory.fill(start, length, byte.value as u8)
            }
            _ => {
                self.check_stack_bytes(address, length)?;
                for offset in 0..length as i64 {
                    self.store(address.offset(offset), 1, byte)?;
                }
            }
        }
        Ok(())
    }

    /// `MOVE`, or `CMOVE`, which repeats its bytes where the two overlap.
    pub(super) fn copy(&mut self, propagates: bool) -> Outcome {
        let length = self.pop_unsigned()?;
        let [from, to] = self.take()?;
        if length == 0 {
            return Ok(());
        }
        let overlaps = (to.value.wrapping_sub(from.value) as usize) < length;
        match (self.claim(from, length), self.claim_for_store(to, length)) {
            (Some(from), Some(to)) if !(propagates && overlaps) => {
                self.memory.copy(from, to, length)
            }
            _ => {
                self.check_stack_bytes(from, length)?;
                self.check_stack_bytes(to, length)?;
                let whole_cells = length % self.cell_size() == 0 && !overlaps;
                let size = if whole_cells { self.cell_size() } else { 1 };
                for done in (0..length).step_by(size) {
                    let backwards = overlaps && !propagates;
                    let offset = if backwards { length - 1 - done } else { done } as i64;
                    let cell = self.fetch(from.offset(offset), size)?;
                    self.store(to.offset(offset), size, cell)?;
                }
            }
        }
        Ok(())
    }

    /// Refuses a block that is neither in memory nor of a size that a stack could hold.
    fn check_stack_bytes(&mut self, address: Cell, length: usize) -> Outcome {
        let on_stacks = u32::try_from(address.value).is_ok_and(|at| Segment::Stacks.holds(at));
        match self.claim(address, length) {
            None if !on_stacks || length > AREA_SIZE as usize => Err(self.invalid_address(address)),
            _ => Ok(()),
        }
    }

    pub(super) fn string(&mut self, address: Cell, length: usize) -> Outcome<Vec<u8>> {
        if length == 0 {
            return Ok(Vec::new());
        }
        self.check_address(address, Failure::Fetch)?;
        if let Some(start) = self.claim(address, length) {
            return Ok(self.memory.bytes(start, length).to_vec());
        }
        self.check_stack_bytes(address, length)?;
        (0..length as i64)
            .map(|offset| Ok(self.fetch(address.offset(offset), 1)?.value as u8))
            .collect()
    }

    /// Pops `c-addr u`.
    pub(super) fn pop_string(&mut self) -> Outcome<Vec<u8>> {
        let (length, address) = (self.pop_unsigned()?, self.pop()?);
        self.string(address, length)
    }

    fn area_address(&self, area: Area, index: usize) -> Cell {
        let start = Segment::Stacks.start() + area as u32 * AREA_SIZE;
        Cell::address(self.known.stacks, start + (index * self.cell_size()) as u32)
    }

    /// What `RP@` would give if the return stack were empty.
    pub(super) fn return_origin(&self) -> Cell {
        self.area_address(Area::Returns, DEPTH)
    }

    pub(super) fn local_address(&self, index: usize) -> Cell {
        self.area_address(Area::Locals, index)
    }

    pub(super) fn stack_pointer(&mut self, prim: Prim) -> Outcome {
        let (area, top) = match prim {
            Prim::SpFetch | Prim::SpStore => (Area::Data, self.context.data.top),
            _ => (Area::Returns, self.context.returns.top),
        };
        if matches!(prim, Prim::SpFetch | Prim::RpFetch) {
            return self.push(self.area_address(area, top));
        }
        let address = self.pop()?;
        let offset = address.value.wrapping_sub(self.area_address(area, 0).value) as usize;
        let top = offset / self.cell_size();
        if top > DEPTH {
            return Err(self.invalid_address(address));
        }
        match area {
            Area::Data => self.context.data.top = top,
            _ => {
                self.context.returns.top = top;
                self.follow_returns();
            }
        }
        Ok(())
    }

    /// The stack cell that holds the `size` bytes at `address`, and how far they are from its low end.
    fn stack_cell(&mut self, address: Cell, size: usize) -> Outcome<(Area, usize, u32)> {
        let offset = address.value.wrapping_sub(Segment::Stacks.start().into()) as usize;
        let (area, cells) = match offset / AREA_SIZE as usize {
            0 => (Area::Data, DEPTH),
            1 => (Area::Returns, DEPTH),
            2 => (Area::Locals, self.context.locals.len()),
            _ => return Err(self.invalid_address(address)),
        };
        let (index, place) = (
            offset % AREA_SIZE as usize / self.cell_size(),
            offset % self.cell_size(),
        );
        match self.cell_size().checked_sub(place + size) {
            Some(bytes_after) if index < cells => Ok((area, index, 8 * bytes_after as u32)),
            _ => Err(self.invalid_address(address)),
        }
    }

    fn area_cell(&self, area: Area, index: usize) -> Cell {
        match area {
            Area::Data => self.context.data.at(index),
            Area::Returns => self.context.returns.at(index),
            Area::Locals => self.context.locals[index],
        }
    }

    fn fetch_from_stacks(&mut self, address: Cell, size: usize) -> Outcome<Cell> {
        let (area, index, shift) = self.stack_cell(address, size)?;
        let cell = self.area_cell(area, index);
        if size == self.cell_size() {
            return Ok(cell);
        }
        Ok(Cell {
            value: cell.value >> shift & ((1 << (8 * size)) - 1),
            tag: self.opaque(&[cell.tag]),
        })
    }

    fn store_to_stacks(&mut self, address: Cell, size: usize, mut cell: Cell) -> Outcome {
        let (area, index, shift) = self.stack_cell(address, size)?;
        if size < self.cell_size() {
            let old = self.area_cell(area, index);
            let mask = ((1 << (8 * size)) - 1) << shift;
            cell.value = self
                .width
                .wrap(old.value & !mask | cell.value << shift & mask);
            cell.tag = self.opaque(&[old.tag, cell.tag]);
        }
        match area {
            Area::Data => self.context.data.set(index, cell),
            Area::Returns => self.context.returns.set(index, cell),
            Area::Locals => self.context.locals[index] = cell,
        }
        Ok(())
    }
}

/// Whether an address would lead somewhere else on the target.
fn is_unplaced(address: Cell) -> bool {
    address.tag != Tag::NUMBER && !matches!(address.tag.meaning(), Meaning::Address(_))
}
