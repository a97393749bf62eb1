//! Instruction selection for operands: addresses, immediates, and constants kept in registers.

use cranelift_entity::EntityRef;

use super::forms::{self, Forms};
use super::ir::{Address, Op, Operand, Test};
use super::registers::Reg;
use super::select::Selector;
use crate::native::ssa::alias::can_trap;
use crate::native::ssa::ir::{Bb, Opcode, Val};
use crate::native::ssa::ops::{Binary, Cond};
use crate::program::Value;

/// More constants than this could not stay in registers through a loop anyway.
const MOST_HOISTED: usize = 16;

impl Selector<'_> {
    fn forms(&self) -> Forms {
        Forms::of(self.context.arch)
    }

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
        match self.function.as_const(value) {
            Some(constant) => self.constant(constant, self.loads_at_once(constant)),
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

    /// Whether one instruction that reads no storage gives `constant`.
    fn loads_at_once(&self, constant: Value) -> bool {
        match constant {
            Value::Number(number) => self.forms().loads_immediate(number),
            _ => !self.forms().based,
        }
    }

    /// A constant that is no immediate stays in a register for the length of a loop.
    fn constant(&mut self, constant: Value, immediate: bool) -> Operand {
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
            self.emit(Op::Move {
                to,
                from: Operand::Const(constant),
            });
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
    fn foldable_load(&self, value: Val, bytes: u32) -> Option<Val> {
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
        let cell = self.function.cell;
        match self.function.as_const(b) {
            Some(Value::Number(mut number)) => {
                if op == Binary::And && !self.forms().is_immediate(op, number) && self.forms().z196
                {
                    // Bits that are zero anyway may be set in the mask, to suit AND IMMEDIATE.
                    let widened =
                        number | !(self.function.possible_ones(a, 6) | 0xFFFF_FFFF) as i64;
                    number = if self.forms().is_immediate(op, widened) {
                        widened
                    } else {
                        number
                    };
                }
                self.constant(Value::Number(number), self.forms().is_immediate(op, number))
            }
            Some(constant) => self.constant(constant, false),
            None if op.shifts() => Operand::Reg(self.register(b)),
            None => self
                .fold_load(b, cell.bytes())
                .map_or_else(|| Operand::Reg(self.register(b)), Operand::Mem),
        }
    }

    pub fn select_binary(&mut self, op: Binary, to: Reg, a: Val, b: Val) {
        let function = self.function;
        if op == Binary::Sub && function.as_number(a) == Some(0) {
            let a = self.register(b);
            return self.emit(Op::Negate { to, a });
        }
        if op == Binary::Add {
            let in_ram = function
                .as_const(b)
                .and_then(|constant| self.context.offset_from_up(constant));
            if let Some(offset) = in_ram.filter(|&at| self.forms().z196 && forms::is_short(at)) {
                let of = Address {
                    base: Some(Reg::UP),
                    index: Some(self.register(a)),
                    offset,
                };
                return self.emit(Op::LoadAddress { to, of });
            }
            if self.bump(to, a, b) || self.bump(to, b, a) {
                return;
            }
        }
        let foldable = |value| self.foldable_load(value, function.cell.bytes()).is_some();
        let swap = op.commutes() && foldable(a) && !foldable(b) && function.as_const(b).is_none();
        let (a, b) = if swap { (b, a) } else { (a, b) };
        let (a, b) = (self.register(a), self.operand(op, a, b));
        self.emit(Op::Binary { op, to, a, b });
    }

    /// Selects the sum of `a` and a value that is zero unless a test holds, if `term` is such.
    fn bump(&mut self, to: Reg, a: Val, term: Val) -> bool {
        let node = &self.function.nodes[term];
        let (Opcode::Select(cond), &[x, y, yes, no]) = (node.op, node.args.as_slice()) else {
            return false;
        };
        let (cond, by) = match [yes, no].map(|arm| self.function.as_number(arm) == Some(0)) {
            [_, true] => (cond, yes),
            [true, _] => (cond.negated(), no),
            _ => return false,
        };
        if self.uses[term.index()] != 1 || node.block != self.block {
            return false;
        }
        let (test, augend) = (self.test(cond, x, y), self.register(a));
        // A load that can fail must happen whether or not the test holds.
        let by = if can_trap(self.function, self.context.program, by) {
            Operand::Reg(self.register(by))
        } else {
            self.operand(Binary::Add, a, by)
        };
        self.emit(Op::Bump {
            test,
            to,
            a: augend,
            by,
        });
        true
    }

    pub fn test(&mut self, cond: Cond, a: Val, b: Val) -> Test {
        let forms = self.forms();
        let number = self.function.as_number(b);
        if let Some(byte) = number
            .and_then(|number| u8::try_from(number).ok())
            .filter(|_| !forms.z196)
            && let Some(address) = self.fold_load(a, 1)
        {
            return Test::Byte(cond, address, byte);
        }
        let b = match self.function.as_const(b) {
            Some(constant) => self.constant(
                constant,
                number.is_some_and(|n| forms.compares_immediate(cond, n)),
            ),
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
        let fits = matches!(constant, Value::Number(number) if self.forms().stores_immediate(bytes, number));
        self.constant(
            constant,
            fits && address.index.is_none() && forms::is_short(address.offset),
        )
    }

    fn slot(&self, value: Val) -> Option<Address> {
        let Opcode::Slot(slot) = self.function.nodes[value].op else {
            return None;
        };
        Some(Address::at(
            Reg::RP,
            (slot * self.function.cell.bytes()).into(),
        ))
    }

    /// The operand that addresses `value`. A constant term is always taken apart from the rest.
    pub fn address(&mut self, value: Val) -> Address {
        let (variable, constant) = self.function.split_offset(value);
        let forms = self.forms();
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
        let same_loop = self.shape.innermost(self.function.nodes[variable].block)
            == self.shape.innermost(self.block);
        let terms = self.function.as_binary(variable, Binary::Add);
        match (
            anchor,
            terms.filter(|&(_, b)| same_loop && self.function.as_const(b).is_none()),
        ) {
            // A sum that is computed anyway serves better than its two terms.
            (None, Some((a, b))) if self.registers[variable.index()].is_none() => Address {
                base: Some(self.register(a)),
                index: Some(self.register(b)),
                offset,
            },
            (None, _) => Address::at(self.register(variable), offset),
            (anchor, _) => Address {
                base: anchor,
                index: Some(self.register(variable)),
                offset,
            },
        }
    }

    /// An address without an index and with a short displacement, as MVC needs.
    pub fn simple_address(&mut self, value: Val) -> Address {
        let address = self.address(value);
        if address.index.is_none() && forms::is_short(address.offset) {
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
