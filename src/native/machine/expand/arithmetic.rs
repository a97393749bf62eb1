//! The instructions for each operation, whichever registers and operands it has ended up with.

use super::Expander;
use crate::native::machine::forms::{self, fits};
use crate::native::machine::ir::{Address, Op, Operand, Test};
use crate::native::machine::mnemonic::Mnemonic::{self, *};
use crate::native::machine::mnemonic::{Arg, Line, Place, When};
use crate::native::machine::registers::Reg;
use crate::native::ssa::ops::{Binary, Cond};
use crate::program::Value;

pub const R0: Reg = Reg::SCRATCH;
pub const R1: Reg = Reg::ADDRESS;
/// The most whole cells, in bytes, that a halfword immediate holds.
const LONGEST_STEP: i64 = 0x7FF8;

impl Expander<'_> {
    /// Expands any operation but a call.
    pub fn operation(&mut self, op: &Op) {
        match *op {
            // R0 as a source stands for a cell whose value does not matter.
            Op::Move {
                from: Operand::Reg(R0),
                ..
            } => {}
            Op::Move { to, from } => self.copy(to, from),
            Op::Load { bytes, to, from } => self.load(bytes, to, from),
            Op::Store { bytes, to, from } => self.store(bytes, to, from),
            Op::LoadAddress { to: Reg::SP, of } => self.step_pointer(Reg::SP, of.offset),
            Op::LoadAddress { to, of } => self.rx(LA, to, of),
            Op::Binary { op, to, a, b } => self.binary(op, to, a, b),
            Op::AddSigned { to, a, b } => self.two_address(Binary::Add, to, a, b),
            Op::Negate { to, a } => self.rr(self.sized(LCR, LCGR), to, a),
            Op::Abs { to, a } => self.rr(self.sized(LPR, LPGR), to, a),
            Op::Select { test, to, yes, no } => self.select(test, to, yes, no),
            Op::Bump { test, to, a, by } => self.bump(test, to, a, by),
            Op::Wide {
                op,
                results,
                ref args,
            } => self.wide(op, results, args),
            Op::Block { bytes, to, from } => {
                let mnemonic = if from.is_some() { MVC } else { XC };
                self.op(
                    mnemonic,
                    [Arg::Sized(to, bytes), Arg::Based(from.unwrap_or(to))],
                );
            }
            Op::Call { .. } | Op::LastCall { .. } => unreachable!("calls need the frame"),
        }
    }

    /// Moves a stack pointer. R1 stays as it is, for it may hold a token or the return address.
    pub fn step_pointer(&mut self, pointer: Reg, bytes: i64) {
        match bytes {
            0 => {}
            _ if forms::is_short(bytes) => self.rx(LA, pointer, Address::at(pointer, bytes)),
            // A literal would be reached through R1.
            _ if !self.forms.based && !self.forms.z196 && !fits::<i16>(bytes) => {
                let part = bytes.clamp(-LONGEST_STEP, LONGEST_STEP);
                self.ri(AHI, pointer, part);
                self.step_pointer(pointer, bytes - part);
            }
            _ => self.binary(Binary::Add, pointer, pointer, Operand::of_number(bytes)),
        }
    }

    fn binary(&mut self, op: Binary, to: Reg, a: Reg, b: Operand) {
        let z196 = self.forms.z196;
        match (op, b.number(), b) {
            _ if op.shifts() => self.shift(op, to, a, b),
            (Binary::Add, Some(by), _) if z196 && forms::is_short(by) => {
                self.rx(LA, to, Address::at(a, by))
            }
            (Binary::Add, Some(by), _) if z196 && to != a && fits::<i16>(by) => {
                self.op(AGHIK, [Arg::Reg(to), Arg::Reg(a), Arg::Number(by)]);
            }
            (Binary::Add, Some(-1), _) if !self.forms.halfword => {
                self.copy(to, Operand::Reg(a));
                self.rr(BCTR, to, R0);
            }
            (Binary::And, Some(mask @ (0xFF | 0xFFFF | 0xFFFF_FFFF)), _) if z196 => {
                let bytes = mask.count_ones() / 8;
                self.rr([LLGCR, LLGHR, LLGFR][bytes.ilog2() as usize], to, a);
            }
            (Binary::Mul, ..) if !self.forms.halfword => {
                self.copy(R0, b);
                self.copy(R1, Operand::Reg(a));
                self.rr(MR, R0, R0);
                self.copy(to, Operand::Reg(R1));
            }
            _ => self.two_address(op, to, a, b),
        }
    }

    /// An operation that sets the condition code as its instruction does.
    fn two_address(&mut self, op: Binary, to: Reg, a: Reg, b: Operand) {
        let immediate = b
            .number()
            .and_then(|number| self.immediate_form(op, number));
        let b = match b {
            Operand::Const(constant) if immediate.is_none() && !self.is_pooled(constant) => {
                Operand::Reg(self.in_register(b, R0))
            }
            b => b,
        };
        let [by_registers, by_storage, three_address] = self.forms_of(op);
        match b {
            Operand::Reg(b) if b == to && op.commutes() => return self.rr(by_registers, to, a),
            Operand::Reg(b) if to != a && three_address != by_registers => {
                return self.op(three_address, [to, a, b].map(Arg::Reg));
            }
            _ => {}
        }
        let target = if to != a && b.uses(to) { R0 } else { to };
        self.copy(target, Operand::Reg(a));
        match (b, immediate) {
            (_, Some((mnemonic, number))) => self.ri(mnemonic, target, number),
            (Operand::Reg(b), _) => self.rr(by_registers, target, b),
            (Operand::Mem(address), _) => self.rx(by_storage, target, address),
            (Operand::Const(constant), _) => {
                self.op(by_storage, [Arg::Reg(target), Arg::Literal(constant)])
            }
        }
        self.copy(to, Operand::Reg(target));
    }

    /// The instructions of `op`: on two registers, on storage, and on three registers if there is one.
    fn forms_of(&self, op: Binary) -> [Mnemonic; 3] {
        let (narrow, wide) = match op {
            Binary::Add => ([AR, A, AR], [AGR, AG, AGRK]),
            Binary::Sub => ([SR, S, SR], [SGR, SG, SGRK]),
            Binary::Mul => ([MSR, MS, MSR], [MSGR, MSG, MSGR]),
            Binary::And => ([NR, N, NR], [NGR, NG, NGRK]),
            Binary::Or => ([OR, O, OR], [OGR, OG, OGRK]),
            Binary::Xor => ([XR, X, XR], [XGR, XG, XGRK]),
            Binary::Shl | Binary::Shr | Binary::Sar => unreachable!("shifts take an address"),
        };
        if self.forms.z196 { wide } else { narrow }
    }

    fn immediate_form(&self, op: Binary, number: i64) -> Option<(Mnemonic, i64)> {
        let short = self.forms.halfword && fits::<i16>(number);
        let long = self.forms.z196 && fits::<i32>(number);
        let low = self.forms.z196 && fits::<u32>(number);
        Some(match op {
            Binary::Add if short => (self.sized(AHI, AGHI), number),
            Binary::Mul if short => (self.sized(MHI, MGHI), number),
            Binary::Add if long => (AGFI, number),
            Binary::Mul if long => (MSGFI, number),
            Binary::And if self.forms.z196 && number >> 32 == -1 => (NILF, number & 0xFFFF_FFFF),
            Binary::Or if low => (OILF, number),
            Binary::Xor if low => (XILF, number),
            _ => return None,
        })
    }

    pub fn shift(&mut self, op: Binary, to: Reg, a: Reg, count: Operand) {
        let mnemonic = match op {
            Binary::Shl => self.sized(SLL, SLLG),
            Binary::Shr => self.sized(SRL, SRLG),
            _ => self.sized(SRA, SRAG),
        };
        let count = match count {
            Operand::Const(Value::Number(count)) => Arg::Number(count & 63),
            Operand::Reg(count) if count != to || to == a || self.forms.z196 => {
                Arg::Based(Address::at(count, 0))
            }
            _ => {
                self.copy(R1, count);
                Arg::Based(Address::at(R1, 0))
            }
        };
        if self.forms.z196 {
            return self.op(mnemonic, [Arg::Reg(to), Arg::Reg(a), count]);
        }
        self.copy(to, Operand::Reg(a));
        self.op(mnemonic, [Arg::Reg(to), count]);
    }

    /// Goes to `place` if `test` holds.
    pub fn branch(&mut self, test: Test, place: Place) {
        let when = match test {
            Test::Cells(cond, a, b) if self.forms.z196 => match b.number() {
                Some(byte) if self.forms.compares_immediate(cond, byte) => {
                    // Only a test for equality can come with a byte that does not suit its sign.
                    let unsigned = cond.unsigned || !fits::<i8>(byte);
                    let (cond, b) = (Cond { unsigned, ..cond }, Arg::Number(byte));
                    When::Compare { cond, a, b }
                }
                _ => {
                    let b = Arg::Reg(self.in_register(b, R0));
                    When::Compare { cond, a, b }
                }
            },
            _ => self.compare(test),
        };
        self.lines.push(Line::Branch(when, place));
    }

    /// Sets the condition code by `test`, and returns when it holds.
    fn compare(&mut self, test: Test) -> When {
        let (cond, a, b) = match test {
            Test::Cells(cond, a, b) => (cond, a, b),
            Test::Byte(cond, address, byte) => {
                let address = self.unindexed(address);
                self.op(CLI, [Arg::Based(address), Arg::Number(byte.into())]);
                return When::Mask(cond.mask);
            }
        };
        let (by_registers, by_storage) = match cond.unsigned {
            true => (self.sized(CLR, CLGR), self.sized(CL, CLG)),
            false => (self.sized(CR, CGR), self.sized(C, CG)),
        };
        match (b, b.number().filter(|_| !cond.unsigned)) {
            (_, Some(0)) => self.rr(self.sized(LTR, LTGR), a, a),
            (_, Some(n)) if self.forms.halfword && fits::<i16>(n) => {
                self.ri(self.sized(CHI, CGHI), a, n)
            }
            (Operand::Mem(address), _) => self.rx(by_storage, a, address),
            (Operand::Const(constant), _) if self.is_pooled(constant) => {
                self.op(by_storage, [Arg::Reg(a), Arg::Literal(constant)]);
            }
            _ => {
                let b = self.in_register(b, R0);
                self.rr(by_registers, a, b);
            }
        }
        When::Mask(cond.mask)
    }

    /// Sets `to` from `first`, and unless `test` held beforehand, runs `then`.
    pub fn unless(&mut self, test: Test, to: Reg, first: Operand, then: impl FnOnce(&mut Self)) {
        let after = self.new_place();
        if first != Operand::Reg(to) && (to == R0 || test.uses(to)) {
            let when = self.compare(test);
            self.copy(to, first);
            self.lines.push(Line::Branch(when, after));
        } else {
            self.copy(to, first);
            self.branch(test, after);
        }
        then(self);
        self.lines.push(Line::Place(after));
    }

    fn select(&mut self, test: Test, to: Reg, yes: Operand, no: Operand) {
        let (test, first, second) = if no.uses(to) {
            (test.negated(), no, yes)
        } else {
            (test, yes, no)
        };
        self.unless(test, to, first, |this| this.copy(to, second));
    }

    fn bump(&mut self, test: Test, to: Reg, a: Reg, by: Operand) {
        if to != a && by.uses(to) {
            self.unless(test, R0, by, |this| this.copy(R0, Operand::of_number(0)));
            return self.two_address(Binary::Add, to, a, Operand::Reg(R0));
        }
        self.unless(test.negated(), to, Operand::Reg(a), |this| {
            this.binary(Binary::Add, to, to, by)
        });
    }
}
