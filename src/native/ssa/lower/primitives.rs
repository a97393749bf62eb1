//! What each primitive means in SSA form.

use super::Lowering;
use crate::arch::{CellWidth, Feature};
use crate::native::ssa::access::Access;
use crate::native::ssa::ir::{Opcode, Val};
use crate::native::ssa::ops::{Binary, Cond, Wide};
use crate::program::Prim;
use crate::program::effects::Outcome;

/// The most bytes that one storage-to-storage instruction takes.
const LONGEST_BLOCK: i64 = 256;
/// So many levels of operands are evaluated to find the length of a block.
const LENGTH_DEPTH: u32 = 4;

impl Lowering<'_> {
    pub fn primitive(&mut self, prim: Prim, outcome: Outcome) {
        if let (Some(order), Some(effect)) = (prim.shuffle(), prim.effect()) {
            let cells = self.pop(effect.inputs as usize);
            return order.iter().for_each(|&input| self.push(&[cells[input]]));
        }
        let cell = self.function.cell;
        let arch = self.context.arch;
        match prim {
            Prim::Pick | Prim::Roll if outcome != Outcome::Varies => self.pick_or_roll(prim),

            Prim::ToR | Prim::TwoToR => {
                let cells = self.pop(prim.return_effect().outputs as usize);
                self.state.returns.extend(cells);
            }
            Prim::RFrom | Prim::RDrop | Prim::TwoRFrom | Prim::Unloop => self.read_returns(prim),
            Prim::RFetch | Prim::TwoRFetch => self.read_returns(prim),
            Prim::I | Prim::ILimit | Prim::J | Prim::K => self.read_returns(prim),

            Prim::Add => self.two_operands(Binary::Add),
            Prim::Subtract => self.two_operands(Binary::Sub),
            Prim::Multiply => self.two_operands(Binary::Mul),
            Prim::And => self.two_operands(Binary::And),
            Prim::Or => self.two_operands(Binary::Or),
            Prim::Xor => self.two_operands(Binary::Xor),
            Prim::LShift => self.two_operands(Binary::Shl),
            Prim::RShift => self.two_operands(Binary::Shr),
            Prim::ArShift => self.two_operands(Binary::Sar),
            Prim::OnePlus => self.with_number(Binary::Add, 1),
            Prim::OneMinus => self.with_number(Binary::Add, -1),
            Prim::TwoStar => self.with_number(Binary::Shl, 1),
            Prim::TwoSlash => self.with_number(Binary::Sar, 1),
            Prim::Cells => self.with_number(Binary::Mul, cell.bytes().into()),
            Prim::CellPlus => self.with_number(Binary::Add, cell.bytes().into()),
            Prim::Invert => self.with_number(Binary::Xor, -1),
            Prim::Negate => self.with_number(Binary::Mul, -1),
            Prim::Abs => self.apply(Opcode::Abs, 1),
            Prim::Min => self.extreme(Cond::LT),
            Prim::Max => self.extreme(Cond::GT),

            Prim::Divide => self.wide(Wide::Div, 2, &[1]),
            Prim::Mod => self.wide(Wide::Div, 2, &[0]),
            Prim::DivideMod => self.wide(Wide::Div, 2, &[0, 1]),
            Prim::MStar => self.wide(Wide::MulSigned, 2, &[0, 1]),
            Prim::UmStar => self.wide(Wide::MulUnsigned, 2, &[0, 1]),
            Prim::SmSlashRem if cell == CellWidth::Bits32 => self.wide(Wide::DivSigned, 3, &[0, 1]),
            Prim::UmSlashMod if arch.has(Feature::LongRelative) => {
                self.wide(Wide::DivUnsigned, 3, &[0, 1]);
            }
            Prim::DPlus => self.double(Binary::Add),
            Prim::DMinus => self.double(Binary::Sub),

            Prim::Equal => self.compare(Cond::EQ),
            Prim::NotEqual => self.compare(Cond::NE),
            Prim::Less => self.compare(Cond::LT),
            Prim::Greater => self.compare(Cond::GT),
            Prim::ULess => self.compare(Cond::ULT),
            Prim::UGreater => self.compare(Cond::UGT),
            Prim::ZeroEqual => self.compare_with_zero(Cond::EQ),
            Prim::ZeroNotEqual => self.compare_with_zero(Cond::NE),
            Prim::ZeroLess => self.compare_with_zero(Cond::LT),
            Prim::ZeroGreater => self.compare_with_zero(Cond::GT),

            Prim::Fetch => self.apply(Opcode::Load(cell.bytes()), 1),
            Prim::CFetch => self.apply(Opcode::Load(1), 1),
            Prim::WFetch => self.apply(Opcode::Load(2), 1),
            Prim::LFetch => self.apply(Opcode::Load(4), 1),
            Prim::Store => self.store(cell.bytes()),
            Prim::CStore => self.store(1),
            Prim::WStore => self.store(2),
            Prim::LStore => self.store(4),
            Prim::PlusStore => self.plus_store(),
            Prim::TwoFetch => self.two_fetch(),
            Prim::TwoStore => self.two_store(),
            Prim::Fill if self.short_fill() => {}
            Prim::Move | Prim::CMove if self.short_copy(prim) => {}

            Prim::AFetch => self.apply(Opcode::ReadA, 0),
            Prim::AStore => {
                let value = self.pop(1);
                self.emit(Opcode::WriteA, &value);
            }
            _ => {
                let word = self.context.program.target_word(prim.name());
                self.call_word(word.expect("every primitive has a target word"), outcome);
            }
        }
    }

    fn pick_or_roll(&mut self, prim: Prim) {
        let depth = self.pop(1)[0];
        let depth = self
            .function
            .as_number(depth)
            .expect("a fixed effect comes of a literal");
        let cells = self.pop(depth as usize + 1);
        self.push(&cells[usize::from(prim == Prim::Roll)..]);
        self.push(&cells[..1]);
    }

    /// Pushes the deepest of the return-stack cells that `prim` looks at.
    fn read_returns(&mut self, prim: Prim) {
        let (returns, copied) = (prim.return_effect(), prim.effect().map_or(0, |e| e.outputs));
        let start = self.state.returns.len() - returns.inputs as usize;
        for index in start..start + copied as usize {
            self.push(&[self.state.returns[index]]);
        }
        self.state
            .returns
            .truncate(start + returns.outputs as usize);
    }

    fn apply(&mut self, op: Opcode, operands: usize) {
        let args = self.pop(operands);
        self.compute(op, &args);
    }

    fn two_operands(&mut self, op: Binary) {
        self.apply(Opcode::Binary(op), 2);
    }

    fn push_number(&mut self, number: i64) {
        let constant = self.function.number(number);
        self.push(&[constant]);
    }

    fn with_number(&mut self, op: Binary, number: i64) {
        self.push_number(number);
        self.two_operands(op);
    }

    fn extreme(&mut self, cond: Cond) {
        let cells = self.pop(2);
        self.compute(
            Opcode::Select(cond),
            &[cells[0], cells[1], cells[0], cells[1]],
        );
    }

    fn compare(&mut self, cond: Cond) {
        self.push_number(-1);
        self.push_number(0);
        self.apply(Opcode::Select(cond), 4);
    }

    fn compare_with_zero(&mut self, cond: Cond) {
        self.push_number(0);
        self.compare(cond);
    }

    /// Pushes the `results` of `op`, each by its index.
    fn wide(&mut self, op: Wide, operands: usize, results: &[u8]) {
        let args = self.pop(operands);
        let node = self.emit(Opcode::Wide(op), &args);
        results
            .iter()
            .for_each(|&index| self.compute(Opcode::Result(index), &[node]));
    }

    /// Adds or subtracts double cells.
    fn double(&mut self, op: Binary) {
        let cells = self.pop(4);
        let low = self.binary(op, cells[0], cells[2]);
        let high = self.binary(op, cells[1], cells[3]);
        let smaller = if op == Binary::Add { low } else { cells[0] };
        let [carry, none] =
            [if op == Binary::Add { 1 } else { -1 }, 0].map(|n| self.function.number(n));
        let carry = self.emit(Opcode::Select(Cond::ULT), &[smaller, cells[2], carry, none]);
        let high = self.binary(Binary::Add, high, carry);
        self.push(&[low, high]);
    }

    fn store(&mut self, bytes: u32) {
        let cells = self.pop(2);
        self.emit(Opcode::Store(bytes), &[cells[1], cells[0]]);
    }

    fn plus_store(&mut self) {
        let (cells, bytes) = (self.pop(2), self.function.cell.bytes());
        let old = self.emit(Opcode::Load(bytes), &[cells[1]]);
        let new = self.binary(Binary::Add, old, cells[0]);
        self.emit(Opcode::Store(bytes), &[cells[1], new]);
    }

    fn two_fetch(&mut self) {
        let load = Opcode::Load(self.function.cell.bytes());
        let [first, second] = self.pop_cell_pair().map(|at| self.emit(load, &[at]));
        self.push(&[second, first]);
    }

    fn two_store(&mut self) {
        for address in self.pop_cell_pair() {
            self.push(&[address]);
            self.store(self.function.cell.bytes());
        }
    }

    /// Takes an address, and gives it and that of the next cell.
    fn pop_cell_pair(&mut self) -> [Val; 2] {
        let first = self.pop(1)[0];
        let size = self.function.number(self.function.cell.bytes().into());
        [first, self.binary(Binary::Add, first, size)]
    }

    /// The number that `value` will fold to, if a look at `depth` levels of operands shows it.
    fn evaluate(&self, value: Val, depth: u32) -> Option<i64> {
        let node = &self.function.nodes[value];
        let Opcode::Binary(op) = node.op else {
            return self.function.as_number(value);
        };
        let operand = |index: usize| self.evaluate(node.args[index], depth.checked_sub(1)?);
        Some(op.apply(self.function.cell, operand(0)?, operand(1)?))
    }

    /// The length of a block operation, if one instruction can do it.
    fn short_length(&self, length: Val) -> Option<u32> {
        let length = self.evaluate(length, LENGTH_DEPTH)?;
        (1..=LONGEST_BLOCK)
            .contains(&length)
            .then_some(length as u32)
    }

    /// Lowers `FILL` without a call, if its length allows. Returns whether it did.
    fn short_fill(&mut self) -> bool {
        let &[start, length, byte] = self.peek(3) else {
            return false;
        };
        let Some(length) = self.short_length(length) else {
            return false;
        };
        self.pop(3);
        if self.function.as_number(byte) == Some(0) {
            self.emit(Opcode::Clear(length), &[start]);
            return true;
        }
        self.emit(Opcode::Store(1), &[start, byte]);
        if length > 1 {
            let one = self.function.number(1);
            let second = self.binary(Binary::Add, start, one);
            self.emit(Opcode::Copy(length - 1), &[second, start]);
        }
        true
    }

    /// The same for `CMOVE`, and for a `MOVE` that cannot overlap.
    fn short_copy(&mut self, prim: Prim) -> bool {
        let &[from, to, length] = self.peek(3) else {
            return false;
        };
        let Some(length) = self.short_length(length) else {
            return false;
        };
        let region =
            |address| Access::new(&self.function, address, length).region(self.context.program);
        let apart = matches!((region(from), region(to)), (Some(a), Some(b)) if a != b);
        if prim == Prim::Move && !apart {
            return false;
        }
        self.pop(3);
        self.emit(Opcode::Copy(length), &[to, from]);
        true
    }
}
