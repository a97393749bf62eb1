//! Runs quick forms.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use cranelift_entity::PrimaryMap;

use super::Quick;
use crate::arch::CellWidth;
use crate::host::Host;
use crate::host::cell::{Cell, Tag, Xt};
use crate::host::context::{DEPTH, Slots, loop_ends};
use crate::host::dictionary::Word;
use crate::host::instruction::Instr;
use crate::host::memory::{Bank, MIXED};
use crate::host::primitives::{compute, is_comparison};
use crate::host::segment::locate;
use crate::program::Prim;

/// A cell as a stack holds it.
type Slot = (i64, u32);

/// What the loop works on, with cells of `BYTES` bytes.
struct Machine<'m, const BYTES: usize> {
    ip: usize,
    top: usize,
    return_top: usize,
    frame: usize,
    /// The place of the innermost return address that has locals or a `CATCH` tied to it.
    tied: usize,
    code: &'m [Quick],
    data: &'m mut Slots,
    returns: &'m mut Slots,
    locals: &'m mut [Cell],
    banks: &'m mut [Bank; 16],
    reaches: &'m [Range<u32>],
    words: &'m PrimaryMap<Xt, Word>,
    interrupt: &'m AtomicBool,
}

impl Host<'_> {
    /// Runs up to the next instruction that needs the engine.
    pub(in crate::host) fn run_quickly(&mut self) {
        match self.width {
            _ if matches!(self.code.quick[self.context.ip], Quick::Plain) => {}
            CellWidth::Bits32 => self.run_machine::<4>(),
            CellWidth::Bits64 => self.run_machine::<8>(),
        }
    }

    #[inline(never)]
    fn run_machine<const BYTES: usize>(&mut self) {
        let context = &mut self.context;
        let locals = context.local_frames.last();
        let catch = context.catches.last().map_or(DEPTH, |frame| frame.owner);
        let first_local = locals.map_or(0, |frame| frame.base);
        let mut machine = Machine::<BYTES> {
            ip: context.ip,
            top: context.data.top,
            return_top: context.returns.top,
            frame: context.frame,
            tied: locals.map_or(DEPTH, |frame| frame.owner).min(catch),
            code: &self.code.quick,
            data: &mut context.data.slots,
            returns: &mut context.returns.slots,
            locals: &mut context.locals[first_local..],
            banks: &mut self.memory.banks,
            reaches: self.regions.reaches.values().as_slice(),
            words: &self.dictionary.words,
            interrupt: self.interrupt,
        };
        while let Some(next) = machine.step() {
            machine.ip = next;
        }
        (context.ip, context.frame) = (machine.ip, machine.frame);
        (context.data.top, context.returns.top) = (machine.top, machine.return_top);
    }
}

#[inline(always)]
fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

impl<const BYTES: usize> Machine<'_, BYTES> {
    const WIDTH: CellWidth = if BYTES == 4 {
        CellWidth::Bits32
    } else {
        CellWidth::Bits64
    };

    /// Runs one quick form, and gives the next instruction.
    #[inline(always)]
    fn step(&mut self) -> Option<usize> {
        let next = self.ip + 1;
        let after = |length: u8| next - 1 + usize::from(length);
        match *self.code.get(self.ip)? {
            Quick::Plain => return None,
            Quick::Literal(tag, value) => self.apply(|[]| Some([(value, tag)]))?,
            Quick::Call(target) => return self.call(target as usize),
            Quick::Exit => return self.exit(),
            Quick::Execute => {
                let [(value, _)] = self.peek()?;
                let Instr::Call(target) =
                    self.words[Cell::number(value).to_xt(self.words.len())?].action
                else {
                    return None;
                };
                self.call(target)?;
                self.top += 1;
                return Some(target);
            }
            Quick::Jump(target) => return self.uninterrupted().map(|()| target as usize),
            Quick::JumpIfZero(target) => return self.branch(next, target, |[flag]| flag.0 != 0),
            Quick::JumpUnless(test, target) => {
                return self.branch(next + 1, target, |[a, b]| test.holds(a.0, b.0));
            }
            Quick::JumpUnlessWith(length, test, target, b) => {
                return self.branch(after(length), target, |[a]| test.holds(a.0, b));
            }
            Quick::KeepAndJumpUnlessWith(length, test, target, b) => {
                let [a] = self.peek()?;
                return self.branch(after(length), target, |[]| test.holds(a.0, b));
            }
            Quick::QueryDo(target) => match self.peek()? {
                [limit, index] if limit.0 == index.0 => {
                    return self.branch(next, target, |[_, _]| false);
                }
                _ => self.start_loop()?,
            },
            Quick::Do => self.start_loop()?,
            Quick::Loop(start) => return self.advance_loop(1, next, start),
            Quick::LoopBy(start, step) => return self.advance_loop(step, next + 1, start),
            Quick::PlusLoop(start) => {
                let [(step, tag)] = self.peek()?;
                require(tag == 0)?;
                return self
                    .advance_loop(step, next, start)
                    .inspect(|_| self.top += 1);
            }
            Quick::Local(index) => {
                let local = *self.locals.get(index as usize)?;
                self.apply(|[]| Some([(local.value, local.tag.0)]))?;
            }
            Quick::SetLocal(index) => {
                let [(value, tag)] = self.peek()?;
                *self.locals.get_mut(index as usize)? = Cell {
                    value,
                    tag: Tag(tag),
                };
                self.top += 1;
            }

            Quick::Dup => self.apply(|[a]| Some([a, a]))?,
            Quick::Drop => self.apply(|[_]| Some([]))?,
            Quick::Swap => self.apply(|[a, b]| Some([b, a]))?,
            Quick::Over => self.apply(|[a, b]| Some([a, b, a]))?,
            Quick::Rot => self.apply(|[a, b, c]| Some([b, c, a]))?,
            Quick::MinusRot => self.apply(|[a, b, c]| Some([c, a, b]))?,
            Quick::Nip => self.apply(|[_, b]| Some([b]))?,
            Quick::Tuck => self.apply(|[a, b]| Some([b, a, b]))?,
            Quick::TwoDup => self.apply(|[a, b]| Some([a, b, a, b]))?,
            Quick::TwoDrop => self.apply(|[_, _]| Some([]))?,
            Quick::TwoSwap => self.apply(|[a, b, c, d]| Some([c, d, a, b]))?,
            Quick::TwoOver => self.apply(|[a, b, c, d]| Some([a, b, c, d, a, b]))?,
            Quick::QueryDup => match self.peek()? {
                [(0, _)] => {}
                _ => self.apply(|[a]| Some([a, a]))?,
            },
            Quick::Pick => {
                let [(index, _)] = self.peek()?;
                self.data[self.top] = *self.data[self.top + 1..].get(index as usize)?;
            }
            Quick::ToR => {
                let [cell] = self.peek()?;
                require(Tag(cell.1).link_or_beyond() > DEPTH)?;
                *self.returns.get_mut(self.return_top.wrapping_sub(1))? = cell;
                (self.top, self.return_top) = (self.top + 1, self.return_top - 1);
            }
            Quick::RFrom => {
                require(self.return_top < self.frame)?;
                let cell = *self.returns.get(self.return_top)?;
                self.apply(|[]| Some([cell]))?;
                self.return_top += 1;
            }
            Quick::ReturnCell(index) => {
                let cell = *self.returns.get(self.return_top + index as usize)?;
                self.apply(|[]| Some([cell]))?;
            }

            Quick::Add => self.apply(|[a, b]| Some([Self::add(a, b)?]))?,
            Quick::Increment(step) => self.apply(|[a]| Some([Self::add(a, (step, 0))?]))?,
            Quick::AddLiteral(tag, value) => {
                return self
                    .apply(|[a]| Some([Self::add(a, (value, tag))?]))
                    .map(|()| next + 1);
            }
            Quick::Subtract => self.apply(|[a, b]| Some([Self::subtract(a, b)?]))?,
            Quick::Multiply => self.apply(|[a, b]| Self::binary(Prim::Multiply, a, b))?,
            Quick::Scale(factor) => {
                self.apply(|[a]| Self::binary(Prim::Multiply, a, (factor, 0)))?
            }
            Quick::And => self.apply(|[a, b]| Self::binary(Prim::And, a, b))?,
            Quick::Binary(prim) => self.apply(|[a, b]| Self::binary(prim, a, b))?,
            Quick::BinaryWith(length, prim, b) => {
                return self
                    .apply(|[a]| Self::binary(prim, a, (b, 0)))
                    .map(|()| after(length));
            }
            Quick::Compare(test) => {
                self.apply(|[a, b]| Some([(-i64::from(test.holds(a.0, b.0)), 0)]))?
            }

            Quick::Fetch => {
                let [address] = self.peek()?;
                self.data[self.top] = self.fetch(address)?;
            }
            Quick::FetchFrom(tag, value) => {
                let cell = self.fetch((value, tag))?;
                return self.apply(|[]| Some([cell])).map(|()| next + 1);
            }
            Quick::TwoFetch => {
                let [address] = self.peek()?;
                let cells = [
                    self.fetch(Self::add(address, (BYTES as i64, 0))?)?,
                    self.fetch(address)?,
                ];
                self.apply(|[_]| Some(cells))?;
            }
            Quick::CFetch => {
                let [address] = self.peek()?;
                self.data[self.top] = (i64::from(*self.plain_byte(address)?), 0);
            }
            Quick::Store => {
                let [cell, address] = self.peek()?;
                self.store(cell, address)?;
                self.top += 2;
            }
            Quick::StoreTo(tag, value) => {
                let [cell] = self.peek()?;
                self.store(cell, (value, tag))?;
                self.top += 1;
                return Some(next + 1);
            }
            // If the second store stops the loop, the engine makes the first again.
            Quick::TwoStore => {
                let [second, first, address] = self.peek()?;
                self.store(first, address)?;
                self.store(second, Self::add(address, (BYTES as i64, 0))?)?;
                self.top += 3;
            }
            Quick::PlusStore => {
                let [increment, address] = self.peek()?;
                let sum = Self::add(self.fetch(address)?, increment)?;
                self.store(sum, address)?;
                self.top += 2;
            }
            Quick::CStore => {
                let [(value, tag), address] = self.peek()?;
                require(tag == 0)?;
                *self.plain_byte(address)? = value as u8;
                self.top += 2;
            }
        }
        Some(next)
    }

    /// The top `N` cells, the deepest first.
    #[inline(always)]
    fn peek<const N: usize>(&self) -> Option<[Slot; N]> {
        require(self.top <= DEPTH - N)?;
        let mut cells = [(0, 0); N];
        for (index, cell) in cells.iter_mut().enumerate() {
            let (value, tag) = self.data[self.top + N - 1 - index];
            *cell = (value, tag);
        }
        Some(cells)
    }

    /// Replaces the top cells by what `effect` makes of them.
    #[inline(always)]
    fn apply<const IN: usize, const OUT: usize>(
        &mut self,
        effect: impl FnOnce([Slot; IN]) -> Option<[Slot; OUT]>,
    ) -> Option<()> {
        let outputs = effect(self.peek()?)?;
        let top = (self.top + IN).checked_sub(OUT)?;
        for (index, &(value, tag)) in outputs.iter().enumerate() {
            self.data[top + OUT - 1 - index] = (value, tag);
        }
        self.top = top;
        Some(())
    }

    #[inline(always)]
    fn uninterrupted(&self) -> Option<()> {
        require(!self.interrupt.load(Ordering::Relaxed))
    }

    /// Takes `N` cells, and goes on at `next` if `holds` of them, else at `target`.
    #[inline(always)]
    fn branch<const N: usize>(
        &mut self,
        next: usize,
        target: u32,
        holds: impl FnOnce([Slot; N]) -> bool,
    ) -> Option<usize> {
        if holds(self.peek()?) {
            self.top += N;
            return Some(next);
        }
        self.uninterrupted()?;
        self.top += N;
        Some(target as usize)
    }

    #[inline(always)]
    fn call(&mut self, target: usize) -> Option<usize> {
        self.uninterrupted()?;
        let (address, top) = (
            Cell::returning(self.ip + 1, self.frame),
            self.return_top.wrapping_sub(1),
        );
        *self.returns.get_mut(top)? = (address.value, address.tag.0);
        (self.return_top, self.frame) = (top, top);
        Some(target)
    }

    #[inline(always)]
    fn exit(&mut self) -> Option<usize> {
        require(self.return_top == self.frame && self.frame < self.tied)?;
        let (value, tag) = *self.returns.get(self.frame)?;
        let (ip, previous) = (Cell::number(value).return_ip(), Tag(tag).link_or_beyond());
        require(ip < self.code.len() && self.frame < previous && previous <= DEPTH)?;
        (self.return_top, self.frame) = (self.frame + 1, previous);
        Some(ip)
    }

    #[inline(always)]
    fn start_loop(&mut self) -> Option<()> {
        let [limit, index] = self.peek()?;
        let top = self.return_top.checked_sub(2)?;
        (self.returns[top], self.returns[top + 1]) = (index, limit);
        (self.top, self.return_top) = (self.top + 2, top);
        Some(())
    }

    #[inline(always)]
    fn advance_loop(&mut self, step: i64, next: usize, start: u32) -> Option<usize> {
        let top = self.return_top;
        require(top <= DEPTH - 2 && top + 2 <= self.frame)?;
        let index = self.returns[top];
        if loop_ends(Self::WIDTH, index.0, self.returns[top + 1].0, step) {
            self.return_top += 2;
            return Some(next);
        }
        self.uninterrupted()?;
        self.returns[top].0 = Self::add(index, (step, 0))?.0;
        Some(start as usize)
    }

    #[inline(always)]
    fn add(a: Slot, b: Slot) -> Option<Slot> {
        require((a.1 == 0 || b.1 == 0) && !Tag(a.1 | b.1).is_piece())?;
        Some((Self::WIDTH.wrap(a.0.wrapping_add(b.0)), a.1 | b.1))
    }

    /// The distance between two addresses of one region is a number.
    #[inline(always)]
    fn subtract(a: Slot, b: Slot) -> Option<Slot> {
        match b.1 {
            0 => Self::add(a, (b.0.wrapping_neg(), 0)),
            tag if tag == a.1 && Tag(tag).is_address() => {
                Some((Self::WIDTH.wrap(a.0.wrapping_sub(b.0)), 0))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn binary(prim: Prim, a: Slot, b: Slot) -> Option<[Slot; 1]> {
        require(a.1 | b.1 == 0 || is_comparison(prim))?;
        Some([(compute(Self::WIDTH, prim, a.0, b.0)?, 0)])
    }

    /// The bank and offset of `size` aligned bytes that the address's region is known to reach.
    #[inline(always)]
    fn place(&mut self, (address, tag): Slot, size: usize) -> Option<(&mut Bank, usize)> {
        let reach = self.reaches.get(Tag(tag).region_or_beyond())?;
        require(address >= reach.start.into() && address <= i64::from(reach.end) - size as i64)?;
        let (bank, offset) = locate(address as u32);
        require(offset % size == 0)?;
        Some((&mut self.banks[bank], offset))
    }

    #[inline(always)]
    fn fetch(&mut self, address: Slot) -> Option<Slot> {
        let (bank, offset) = self.place(address, BYTES)?;
        let tag = *bank.tags.get(offset / BYTES).filter(|&&tag| tag != MIXED)?;
        let bytes = bank.bytes.get(offset..offset + BYTES)?;
        let value = match BYTES {
            4 => i32::from_be_bytes(bytes.try_into().ok()?).into(),
            _ => i64::from_be_bytes(bytes.try_into().ok()?),
        };
        Some((value, tag))
    }

    #[inline(always)]
    fn store(&mut self, (value, tag): Slot, address: Slot) -> Option<()> {
        require(!Tag(tag).is_piece())?;
        let (bank, offset) = self.place(address, BYTES)?;
        let bytes = bank.bytes.get_mut(offset..offset + BYTES)?;
        *bank.tags.get_mut(offset / BYTES)? = tag;
        bytes.copy_from_slice(&value.to_be_bytes()[8 - BYTES..]);
        Some(())
    }

    /// A byte of a cell that is a number.
    #[inline(always)]
    fn plain_byte(&mut self, address: Slot) -> Option<&mut u8> {
        let (bank, offset) = self.place(address, 1)?;
        require(*bank.tags.get(offset / BYTES)? == 0)?;
        bank.bytes.get_mut(offset)
    }
}
