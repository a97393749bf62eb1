//! Branches, in the form that the machine and the routine's length allow.

use super::Writer;
use crate::native::machine::mnemonic::Mnemonic::*;
use crate::native::machine::mnemonic::{Arg, Place, When};
use crate::native::machine::registers::Reg;
use crate::native::ssa::ops::{Cond, Mask};

/// The letters that extended mnemonics have for a mask.
fn suffix(mask: Mask) -> &'static str {
    match mask {
        Mask::OVERFLOW => "O",
        Mask::HIGH => "H",
        Mask::LOW => "L",
        Mask::NOT_EQUAL => "NE",
        Mask::EQUAL => "E",
        Mask::NOT_LOW => "NL",
        Mask::NOT_HIGH => "NH",
        Mask::NO_OVERFLOW => "NO",
        Mask::ALWAYS => "",
        _ => unreachable!("no test has {mask:?}"),
    }
}

impl Writer<'_> {
    pub(super) fn branch(&mut self, when: When, target: &str) {
        match when {
            When::Mask(Mask(mask)) if self.far => {
                self.instruction(BRCL, format_args!("{mask},{target}"))
            }
            When::Mask(mask) if self.forms.based => self.extended(B, suffix(mask), target),
            When::Mask(mask) => self.extended(J, suffix(mask), target),
            // These two have no long form, and so go by way of a BRCL.
            When::Compare { cond, a, b } if self.far => {
                self.compare_and_branch(cond.negated(), a, b, "*+12");
                self.branch(When::ALWAYS, target);
            }
            When::Count(counter) if self.far => {
                self.branch_on_count(counter, "*+8");
                self.instruction(J, "*+10");
                self.branch(When::ALWAYS, target);
            }
            When::Compare { cond, a, b } => self.compare_and_branch(cond, a, b, target),
            When::Count(counter) => self.branch_on_count(counter, target),
        }
    }

    fn compare_and_branch(&mut self, cond: Cond, a: Reg, b: Arg, target: &str) {
        let ([signed, unsigned], b) = match b {
            Arg::Number(number) => ([CGIJ, CLGIJ], number),
            Arg::Reg(reg) => ([CGRJ, CLGRJ], reg.number() as i64),
            _ => unreachable!("compare-and-branch takes a register or a byte"),
        };
        let (mnemonic, a) = (if cond.unsigned { unsigned } else { signed }, a.number());
        // ASMA's extended mnemonics refuse an immediate with its top bit set.
        if (0..128).contains(&b) {
            self.extended(
                mnemonic,
                suffix(cond.mask),
                format_args!("{a},{b},{target}"),
            );
        } else {
            self.instruction(mnemonic, format_args!("{a},{b},{},{target}", cond.mask.0));
        }
    }

    fn branch_on_count(&mut self, counter: Reg, target: &str) {
        let relative = if self.forms.z196 { BRCTG } else { BRCT };
        let mnemonic = if self.forms.based { BCT } else { relative };
        self.instruction(mnemonic, format_args!("{},{target}", counter.number()));
    }

    /// A table of branches, which needs no operand from storage.
    pub(super) fn table(&mut self, index: Reg, places: &[Place]) {
        // An entry has four bytes, or eight if it is a BRCL and its padding.
        let (index, shift) = (index.number(), if self.far { 3 } else { 2 });
        if self.forms.z196 {
            self.instruction(SLLG, format_args!("0,{index},{shift}"));
        } else {
            // R0 cannot be an index.
            let scaled = if self.forms.based { 1 } else { 0 };
            self.instruction(LR, format_args!("{scaled},{index}"));
            self.instruction(SLL, format_args!("{scaled},{shift}"));
        }
        if self.forms.based {
            self.instruction(B, "*+4(1)");
        } else {
            let add = if self.forms.z196 { AGR } else { AR };
            let distance = LARL.length() + add.length() + BR.length();
            self.instruction(LARL, format_args!("1,*+{distance}"));
            self.instruction(add, "1,0");
            self.instruction(BR, "1");
        }
        for &place in places {
            let target = self.target(place);
            self.branch(When::ALWAYS, &target);
            if self.far {
                self.instruction(BCR, "0,0");
            }
        }
    }
}
