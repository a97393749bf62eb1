//! The instructions for double-cell products and for divisions. They work in R0 and R1.

use super::Expander;
use super::arithmetic::{R0, R1};
use crate::native::machine::ir::{Operand, Test};
use crate::native::machine::mnemonic::Mnemonic::{self, *};
use crate::native::machine::mnemonic::{Arg, Line, When};
use crate::native::machine::registers::Reg;
use crate::native::ssa::ops::{Binary, Cond, Wide};

impl Expander<'_> {
    /// The program-check handler finds a divisor in its register.
    pub fn wide(&mut self, op: Wide, results: [Option<Reg>; 2], args: &[Reg]) {
        let (a, b) = (args[0], args[args.len() - 1]);
        match op {
            Wide::MulSigned if self.forms.z196 => self.multiply_signed_64(a, b),
            Wide::MulSigned => {
                self.copy(R1, Operand::Reg(a));
                self.rr(MR, R0, b);
            }
            Wide::MulUnsigned => self.multiply_unsigned(a, b),
            Wide::Div if self.forms.z196 => {
                self.copy(R1, Operand::Reg(a));
                self.rr(DSGR, R0, b);
            }
            Wide::Div => {
                self.copy(R0, Operand::Reg(a));
                self.ri(SRDA, R0, 32);
                self.rr(DR, R0, b);
            }
            Wide::Scale => {
                self.multiply_unsigned(a, args[1]);
                self.rr(self.sized(DLR, DLGR), R0, b);
            }
            Wide::DivSigned | Wide::DivUnsigned => {
                self.copy(R0, Operand::Reg(args[1]));
                self.copy(R1, Operand::Reg(a));
                let unsigned = self.sized(DLR, DLGR);
                self.rr(if op == Wide::DivSigned { DR } else { unsigned }, R0, b);
            }
        }
        let halves = if op.divides() { [R0, R1] } else { [R1, R0] };
        for (result, half) in results.into_iter().zip(halves) {
            if let Some(to) = result {
                self.copy(to, Operand::Reg(half));
            }
        }
    }

    fn multiply_unsigned(&mut self, a: Reg, b: Reg) {
        if self.forms.z196 {
            return self.multiply_unsigned_64(a, b);
        }
        self.copy(R1, Operand::Reg(a));
        if self.forms.based {
            self.rr(MR, R0, b);
            self.mend_product(AR, a, b);
        } else {
            self.rr(MLR, R0, b);
        }
    }

    /// Factors of 32 bits take MSGR, as emulators take many times longer over MLGR.
    fn multiply_unsigned_64(&mut self, a: Reg, b: Reg) {
        let [short, done] = [(); 2].map(|()| self.new_place());
        if a != b {
            self.op(OGRK, [R0, a, b].map(Arg::Reg));
        }
        let both = if a == b { a } else { R0 };
        self.shift(Binary::Shr, R0, both, Operand::of_number(32));
        self.copy(R1, Operand::Reg(a));
        self.branch(Test::Cells(Cond::EQ, R0, Operand::of_number(0)), short);
        self.rr(MLGR, R0, b);
        self.lines
            .extend([Line::Branch(When::ALWAYS, done), Line::Place(short)]);
        self.rr(MSGR, R1, b);
        self.lines.push(Line::Place(done));
    }

    /// Likewise. The z196 has no signed product of 128 bits.
    fn multiply_signed_64(&mut self, a: Reg, b: Reg) {
        let [short, long] = [(); 2].map(|()| self.new_place());
        self.rr(LGFR, R1, b);
        self.branch(Test::Cells(Cond::NE, R1, Operand::Reg(b)), long);
        self.rr(LGFR, R1, a);
        self.branch(Test::Cells(Cond::EQ, R1, Operand::Reg(a)), short);
        self.lines.push(Line::Place(long));
        self.copy(R1, Operand::Reg(a));
        self.rr(MLGR, R0, b);
        self.mend_product(SGR, a, b);
        let done = self.new_place();
        self.lines
            .extend([Line::Branch(When::ALWAYS, done), Line::Place(short)]);
        self.rr(MSGR, R1, b);
        self.shift(Binary::Sar, R0, R1, Operand::of_number(63));
        self.lines.push(Line::Place(done));
    }

    /// The high cells of the signed and the unsigned product differ by each factor for a sign bit in
    /// the other. Adds or subtracts that by `mend`.
    fn mend_product(&mut self, mend: Mnemonic, a: Reg, b: Reg) {
        for (factor, other) in [(a, b), (b, a)] {
            let natural = Test::Cells(Cond::LT.negated(), factor, Operand::of_number(0));
            self.unless(natural, R0, Operand::Reg(R0), |this| {
                this.rr(mend, R0, other)
            });
        }
    }
}
