//! Instruction selection for operands: addresses, immediates, and constants kept in registers.

use cranelift_entity::EntityRef;

use super::Selector;
use crate::native::machine::forms;
use crate::native::machine::ir::{Address, Op, Operand, Test};
use crate::native::machine::registers::Reg;
use crate::native::ssa::ir::{Bb, Opcode, Val};
use crate::native::ssa::ops::{Binary, Cond};
use crate::program::Value;

/// More constants than this could not stay in registers through a loop anyway.
const MOST_HOISTED: usize = 16;

impl Selector<'_> {
    /// `value` in a register.
    pub fn register(&mut self, value: Val) -> Reg {
        match self.function.nodes[value].op {
            Opcode::Const(constant) => self.constant_register(constant),
            Opcode::Undefined => self.constant_register(Value::Number(0)),
            Opcode::Slot(_) => self.address_in_register(self.slot(value).unwrap_or_default()),
            _ => self.home(value),
        }
    }

    /// `value` as a constant or in a register.
    pub fn simple(&mut self, value: Val) -> Operand {
        let forms = self.forms;
        match self.function.as_const(value) {
            // LARL reads no storage.
            Some(address @ (Value::Address(..) | Value::Xt(_))) if !forms.based => {
                Operand::Const(address)
            }
            Some(constant) => self.constant(constant, |number| forms.loads_immediate(number)),
            None => Operand::Reg(self.register(value)),
        }
    }

    /// What to move to get `value`, unless it does not matter.
    pub fn source(&mut self, value: Val) -> Option<Operand> {
        match self.function.nodes[value].op {
            Opcode::Undefined => None,
            Opcode::Const(constant) => Some(Operand::Const(constant)),
            _ => Some(Operand::Reg(self.register(value))),
        }
    }

    /// A constant that is no immediate stays in a register for the length of a loop.
    fn constant(&mut self, constant: Value, is_immediate: impl Fn(i64) -> bool) -> Operand {
        let immediate = matches!(constant, Value::Number(number) if is_immediate(number));
        if immediate || self.keeper(constant).is_none() {
            Operand::Const(constant)
        } else {
            Operand::Reg(self.constant_register(constant))
        }
    }

    /// The preheader of the loop being selected, if that can keep `constant` in a register.
    fn keeper(&self, constant: Value) -> Option<Bb> {
        let preheader = self.shape.preheader(self.shape.innermost(self.block)?)?;
        let kept = self.hoisted.get(&preheader).map_or(&[][..], Vec::as_slice);
        (kept.len() < MOST_HOISTED || kept.iter().any(|(other, _)| *other == constant))
            .then_some(preheader)
    }

    fn constant_register(&mut self, constant: Value) -> Reg {
        let Some(preheader) = self.keeper(constant) else {
            let to = self.code.fresh(Some(constant));
            self.emit_move(to, Operand::Const(constant));
            return to;
        };
        let hoisted = self.hoisted.entry(preheader).or_default();
        let known = hoisted
            .iter()
            .find(|(other, _)| *other == constant)
            .map(|&(_, reg)| reg);
        known.unwrap_or_else(|| {
            let reg = self.code.fresh(Some(constant));
            hoisted.push((constant, reg));
            reg
        })
    }

    /// The address that `value` is loaded from, if the node being selected can read it there.
    pub fn foldable_load(&self, value: Val, bytes: u32) -> Option<Val> {
        let node = &self.function.nodes[value];
        let foldable = node.op == Opcode::Load(bytes)
            && node.block == self.block
            && self.uses[value.index()] == 1
            && self.barriers[value.index()] == self.barrier;
        foldable.then(|| node.args[0])
    }

    fn fold_load(&mut self, value: Val, bytes: u32) -> Option<Address> {
        let address = self.foldable_load(value, bytes)?;
        self.folded[value.index()] = true;
        Some(self.address(address))
    }

    /// `b` as the second operand of `op` on `a`.
    pub fn operand(&mut self, op: Binary, a: Val, b: Val) -> Operand {
        let forms = self.forms;
        let constant = match self.function.as_const(b) {
            Some(Value::Number(mask)) if op == Binary::And => {
                Value::Number(self.best_mask(a, mask))
            }
            Some(constant) => constant,
            None if op.shifts() => return Operand::Reg(self.register(b)),
            None => {
                let address = self.fold_load(b, self.function.cell.bytes());
                return address.map_or_else(|| Operand::Reg(self.register(b)), Operand::Mem);
            }
        };
        self.constant(constant, |number| forms.is_immediate(op, number))
    }

    /// Bits that are zero in `value` anyway may be set in a mask, to suit AND IMMEDIATE.
    fn best_mask(&self, value: Val, mask: i64) -> i64 {
        let widened = mask | !(self.function.possible_ones(value) | 0xFFFF_FFFF).cast_signed();
        let suits = |&mask: &i64| self.forms.is_immediate(Binary::And, mask);
        [mask, widened].into_iter().find(suits).unwrap_or(mask)
    }

    pub fn test(&mut self, cond: Cond, a: Val, b: Val) -> Test {
        let forms = self.forms;
        let number = self.function.as_number(b);
        if let Some(byte) = number
            .and_then(|number| u8::try_from(number).ok())
            .filter(|_| !forms.z196)
            && let Some(address) = self.fold_load(a, 1)
        {
            return Test::Byte(cond, address, byte);
        }
        let b = match self.function.as_const(b) {
            Some(constant) => self.constant(constant, |n| forms.compares_immediate(cond, n)),
            // Compare-and-branch is worth more than a folded load.
            None if forms.z196 => Operand::Reg(self.register(b)),
            None => self.operand(Binary::Sub, a, b),
        };
        Test::Cells(cond, self.register(a), b)
    }

    /// `value` as what a store of `bytes` to `address` stores.
    pub fn stored(&mut self, bytes: u32, address: Address, value: Val) -> Operand {
        let Some(constant) = self.function.as_const(value) else {
            return Operand::Reg(self.register(value));
        };
        let forms = self.forms;
        self.constant(constant, |number| {
            address.is_plain() && forms.stores_immediate(bytes, number)
        })
    }

    fn slot(&self, value: Val) -> Option<Address> {
        let Opcode::Slot(slot) = self.function.nodes[value].op else {
            return None;
        };
        Some(Address::slot(slot, self.function.cell))
    }

    /// The operand that addresses `value`. A constant term is always taken apart from the rest.
    pub fn address(&mut self, value: Val) -> Address {
        let (variable, constant) = self.function.split_offset(value);
        let forms = self.forms;
        let (anchor, offset) = match (constant, self.context.offset_from_up(constant)) {
            (Value::Number(number), _) if forms.is_displacement(number) => (None, number),
            (_, Some(offset)) if forms.is_displacement(offset) => (Some(Reg::UP), offset),
            (Value::Address(region, at), _) if forms::is_short(at) => {
                (Some(self.constant_register(Value::Address(region, 0))), at)
            }
            _ => (Some(self.constant_register(constant)), 0),
        };
        let Some(variable) = variable else {
            return Address {
                base: anchor,
                index: None,
                offset,
            };
        };
        if let Some(slot) = self.slot(variable).filter(|_| constant == Value::Number(0)) {
            return slot;
        }
        if let Some(anchor) = anchor {
            return Address::indexed(anchor, self.register(variable), offset);
        }
        match self.terms(variable) {
            Some((a, b)) => Address::indexed(self.register(a), self.register(b), offset),
            None => Address::at(self.register(variable), offset),
        }
    }

    /// The base and index that `value` is the sum of, unless the sum is computed anyway.
    fn terms(&self, value: Val) -> Option<(Val, Val)> {
        let (a, b) = self.function.as_binary(value, Binary::Add)?;
        let made_in = self.shape.innermost(self.function.nodes[value].block);
        let is_computed =
            self.registers[value.index()].is_some() || made_in != self.shape.innermost(self.block);
        (!is_computed && self.function.as_const(b).is_none()).then_some((a, b))
    }

    /// An address without an index and with a short displacement, as MVC needs.
    pub fn plain_address(&mut self, value: Val) -> Address {
        let address = self.address(value);
        if address.is_plain() {
            return address;
        }
        Address::at(self.address_in_register(address), 0)
    }

    fn address_in_register(&mut self, of: Address) -> Reg {
        let to = self.code.fresh(None);
        self.emit(Op::LoadAddress { to, of });
        to
    }
}
