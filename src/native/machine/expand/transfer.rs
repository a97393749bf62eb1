//! The instructions for moving cells: constants, loads, stores and addresses of any size.
//!
//! None of these changes the condition code, but for the narrow loads of the 32-bit machines.

use super::Expander;
use crate::native::machine::forms::{self, fits};
use crate::native::machine::ir::{Address, Direction, Op, Operand};
use crate::native::machine::mnemonic::Mnemonic::{self, *};
use crate::native::machine::mnemonic::{Arg, Line};
use crate::native::machine::registers::Reg;
use crate::program::Value;

impl Expander<'_> {
    pub fn copy(&mut self, to: Reg, from: Operand) {
        match from {
            Operand::Reg(from) if from == to => {}
            Operand::Reg(from) if self.has_just_copied(from, to) => {}
            Operand::Reg(from) => self.rr(self.sized(LR, LGR), to, from),
            Operand::Const(constant) => self.constant(to, constant),
            Operand::Mem(address) => self.rx(self.sized(L, LG), to, address),
        }
    }

    /// Whether the last instructions are moves that leave `to` a copy of `from` still.
    fn has_just_copied(&self, to: Reg, from: Reg) -> bool {
        for line in self.lines.iter().rev().take(8) {
            match line {
                Line::Op(LR | LGR, args) if **args == [Arg::Reg(to), Arg::Reg(from)] => {
                    return true;
                }
                Line::Op(LR | LGR, args)
                    if args[0] != Arg::Reg(to) && args[0] != Arg::Reg(from) => {}
                Line::Source(_) | Line::Stop(..) => {}
                _ => break,
            }
        }
        false
    }

    /// `operand` in a register: its own, or `spare`.
    pub fn in_register(&mut self, operand: Operand, spare: Reg) -> Reg {
        if let Operand::Reg(reg) = operand {
            return reg;
        }
        self.copy(spare, operand);
        spare
    }

    /// An instruction on a register and storage.
    pub fn rx(&mut self, mnemonic: Mnemonic, reg: Reg, address: Address) {
        let address = self.reachable(address);
        let mnemonic = match mnemonic {
            _ if forms::is_short(address.offset) => mnemonic,
            LA => LAY,
            ST => STY,
            STH => STHY,
            STC => STCY,
            _ => mnemonic,
        };
        self.op(mnemonic, [Arg::Reg(reg), Arg::Indexed(address)]);
    }

    /// The same address with a displacement that fits, by way of R1 if need be.
    fn reachable(&mut self, address: Address) -> Address {
        if self.forms.is_displacement(address.offset) {
            return address;
        }
        self.constant(Reg::ADDRESS, Value::Number(address.offset));
        if let Some(index) = address.index {
            self.rx(LA, Reg::ADDRESS, Address::indexed(Reg::ADDRESS, index, 0));
        }
        Address {
            base: address.base,
            index: Some(Reg::ADDRESS),
            offset: 0,
        }
    }

    /// The same address without an index and with a short displacement.
    pub fn unindexed(&mut self, address: Address) -> Address {
        if address.is_plain() {
            return address;
        }
        self.rx(LA, Reg::ADDRESS, address);
        Address::at(Reg::ADDRESS, 0)
    }

    fn constant(&mut self, to: Reg, constant: Value) {
        let Value::Number(number) = constant else {
            return self.address_constant(to, constant);
        };
        if self.forms.halfword && fits::<i16>(number) {
            self.ri(self.sized(LHI, LGHI), to, number);
        } else if forms::is_short(number) {
            self.ri(LA, to, number);
        } else if !self.forms.z196 {
            self.literal(to, constant);
        } else if fits::<i32>(number) {
            self.ri(LGFI, to, number);
        } else if fits::<u32>(number) {
            self.ri(LLILF, to, number);
        } else {
            self.ri(LLIHF, to, (number as u64 >> 32).cast_signed());
            if number as u32 != 0 {
                self.ri(IILF, to, (number as u32).into());
            }
        }
    }

    fn address_constant(&mut self, to: Reg, constant: Value) {
        let (within, absolute) = match constant {
            Value::Address(region, offset) => (
                self.context.program.holds(region, offset, 0),
                self.context.layout.is_absolute(region),
            ),
            _ => (true, true),
        };
        match self.context.offset_from_up(constant) {
            Some(from_up) if !absolute || within && forms::is_short(from_up) => {
                self.rx(LA, to, Address::at(Reg::UP, from_up));
            }
            _ if self.forms.based || !within => self.literal(to, constant),
            _ => self.relative_address(to, constant),
        }
    }

    /// LARL reaches only even addresses.
    fn relative_address(&mut self, to: Reg, constant: Value) {
        match constant {
            Value::Address(region, offset) if offset % 2 == 1 => {
                self.relative_address(Reg::ADDRESS, Value::Address(region, offset - 1));
                self.rx(LA, to, Address::at(Reg::ADDRESS, 1));
            }
            _ => self.op(LARL, [Arg::Reg(to), Arg::Symbol(constant)]),
        }
    }

    fn literal(&mut self, to: Reg, constant: Value) {
        if self.forms.based || self.forms.z196 {
            return self.op(self.sized(L, LGRL), [Arg::Reg(to), Arg::Literal(constant)]);
        }
        self.op(LARL, [Arg::Reg(Reg::ADDRESS), Arg::Literal(constant)]);
        self.rx(L, to, Address::at(Reg::ADDRESS, 0));
    }

    /// Whether an instruction can take `constant` straight from the literal pool.
    pub fn is_pooled(&self, constant: Value) -> bool {
        self.forms.based
            && !matches!(constant, Value::Address(region, _) if !self.context.layout.is_absolute(region))
    }

    pub fn load(&mut self, bytes: u32, to: Reg, from: Address) {
        match bytes {
            1 | 2 | 4 if self.forms.z196 => {
                self.rx([LLGC, LLGH, LLGF][bytes.ilog2() as usize], to, from)
            }
            1 => {
                let target = if from.uses(to) { Reg::SCRATCH } else { to };
                self.rr(SR, target, target);
                self.rx(IC, target, from);
                self.copy(to, Operand::Reg(target));
            }
            _ => {
                self.rx(LH, to, from);
                self.ri(SLL, to, 16);
                self.ri(SRL, to, 16);
            }
        }
    }

    pub fn store(&mut self, bytes: u32, to: Address, from: Operand) {
        let size = bytes.ilog2() as usize;
        if let Some(number) = from.number()
            && to.is_plain()
            && self.forms.stores_immediate(bytes, number)
        {
            let number = if bytes == 1 { number & 0xFF } else { number };
            return self.op(
                [MVI, MVHHI, MVHI, MVGHI][size],
                [Arg::Based(to), Arg::Number(number)],
            );
        }
        let from = self.in_register(from, Reg::SCRATCH);
        self.rx([STC, STH, ST, STG][size], from, to);
    }

    pub fn store_cell(&mut self, to: Address, from: Reg) {
        self.store(self.context.program.cell.bytes(), to, Operand::Reg(from));
    }

    /// Makes one LM or STM of two moves of neighbouring cells and registers, if they are such.
    pub fn pair(&mut self, first: &Op, second: &Op) -> bool {
        let Some(pair) = first.pair(second, self.context.program.cell.bytes()) else {
            return false;
        };
        let [low, high] = pair.registers;
        let paired =
            high.number() == low.number() + 1 && self.forms.is_displacement(pair.at.offset);
        if paired {
            self.multiple(pair.direction, pair.registers, pair.at);
        }
        paired
    }

    /// Loads or stores a run of registers.
    pub fn multiple(&mut self, direction: Direction, [first, last]: [Reg; 2], at: Address) {
        let mnemonic = match direction {
            Direction::Load => self.sized(LM, LMG),
            Direction::Store => self.sized(STM, STMG),
        };
        self.op(mnemonic, [Arg::Reg(first), Arg::Reg(last), Arg::Based(at)]);
    }
}
