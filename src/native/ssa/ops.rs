//! The arithmetic of the SSA form, and what it gives on constants.

use std::cmp::Ordering;

use crate::arch::CellWidth;

/// An operation on two cells that gives one and cannot fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Sar,
}

/// An operation that gives two cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wide {
    /// `a b -- low high`
    MulSigned,
    /// `a b -- low high`
    MulUnsigned,
    /// `a b -- remainder quotient`
    Div,
    /// `low high b -- remainder quotient`
    DivSigned,
    /// `low high b -- remainder quotient`
    DivUnsigned,
    /// `a b c -- remainder quotient`: an unsigned product, divided.
    Scale,
}

/// A set of condition codes, as a branch instruction holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mask(pub u8);

/// A comparison of two cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cond {
    /// The results for which it holds.
    pub mask: Mask,
    /// Whether the cells are unsigned.
    pub unsigned: bool,
}

impl Binary {
    /// Whether its operands may be swapped and regrouped.
    pub fn commutes(self) -> bool {
        matches!(
            self,
            Binary::Add | Binary::Mul | Binary::And | Binary::Or | Binary::Xor
        )
    }

    /// Whether it is a shift.
    pub fn shifts(self) -> bool {
        matches!(self, Binary::Shl | Binary::Shr | Binary::Sar)
    }

    /// Its result.
    pub fn apply(self, cell: CellWidth, a: i64, b: i64) -> i64 {
        cell.wrap(match self {
            Binary::Add => a.wrapping_add(b),
            Binary::Sub => a.wrapping_sub(b),
            Binary::Mul => a.wrapping_mul(b),
            Binary::And => a & b,
            Binary::Or => a | b,
            Binary::Xor => a ^ b,
            Binary::Shl => a << (b & 63),
            Binary::Shr => (cell.unsigned(a) >> (b & 63)) as i64,
            Binary::Sar => a >> (b & 63),
        })
    }
}

impl Wide {
    /// Whether it is a division, which can fail.
    pub fn divides(self) -> bool {
        !matches!(self, Wide::MulSigned | Wide::MulUnsigned)
    }

    /// Its results, unless it fails.
    pub fn apply(self, cell: CellWidth, args: &[i64]) -> Option<[i64; 2]> {
        let unsigned = |index: usize| u128::from(cell.unsigned(args[index]));
        let signed = |index: usize| i128::from(args[index]);
        let halves = |product: u128| [product, product >> cell.bits()].map(|h| cell.wrap(h as i64));
        let divide = |dividend: i128, divisor: i128| {
            let quotient = i64::try_from(dividend.checked_div(divisor)?).ok()?;
            (cell.wrap(quotient) == quotient).then(|| [(dividend % divisor) as i64, quotient])
        };
        match self {
            Wide::MulSigned => Some(halves((signed(0) * signed(1)) as u128)),
            Wide::MulUnsigned => Some(halves(unsigned(0) * unsigned(1))),
            Wide::Scale => {
                let [low, high] = Wide::MulUnsigned.apply(cell, args)?;
                Wide::DivUnsigned.apply(cell, &[low, high, args[2]])
            }
            Wide::Div => divide(signed(0), signed(1)),
            Wide::DivSigned => divide(signed(1) << cell.bits() | unsigned(0) as i128, signed(2)),
            Wide::DivUnsigned => (unsigned(1) < unsigned(2)).then(|| {
                let dividend = unsigned(1) << cell.bits() | unsigned(0);
                [dividend % unsigned(2), dividend / unsigned(2)].map(|r| cell.wrap(r as i64))
            }),
        }
    }
}

impl Mask {
    pub const OVERFLOW: Mask = Mask(1);
    pub const HIGH: Mask = Mask(2);
    pub const LOW: Mask = Mask(4);
    pub const NOT_EQUAL: Mask = Mask(6);
    pub const EQUAL: Mask = Mask(8);
    pub const NOT_LOW: Mask = Mask(10);
    pub const NOT_HIGH: Mask = Mask(12);
    pub const NO_OVERFLOW: Mask = Mask(14);
    pub const ALWAYS: Mask = Mask(15);

    /// The other results of a comparison, which never overflows.
    pub fn negated(self) -> Mask {
        Mask(self.0 ^ Mask::NO_OVERFLOW.0)
    }

    /// Whether the two have a condition code in common.
    pub fn meets(self, other: Mask) -> bool {
        self.0 & other.0 != 0
    }
}

impl Cond {
    pub const EQ: Cond = Cond::signed(Mask::EQUAL);
    pub const NE: Cond = Cond::signed(Mask::NOT_EQUAL);
    pub const LT: Cond = Cond::signed(Mask::LOW);
    pub const GT: Cond = Cond::signed(Mask::HIGH);
    pub const ULT: Cond = Cond::unsigned(Mask::LOW);
    pub const UGT: Cond = Cond::unsigned(Mask::HIGH);

    const fn signed(mask: Mask) -> Cond {
        Cond {
            mask,
            unsigned: false,
        }
    }

    const fn unsigned(mask: Mask) -> Cond {
        Cond {
            mask,
            unsigned: true,
        }
    }

    /// The comparison that holds when this one does not.
    pub fn negated(self) -> Cond {
        Cond {
            mask: self.mask.negated(),
            ..self
        }
    }

    /// The same comparison with its operands swapped.
    pub fn swapped(self) -> Cond {
        let mask = match self.mask {
            Mask::LOW => Mask::HIGH,
            Mask::HIGH => Mask::LOW,
            Mask::NOT_LOW => Mask::NOT_HIGH,
            Mask::NOT_HIGH => Mask::NOT_LOW,
            symmetric => symmetric,
        };
        Cond { mask, ..self }
    }

    /// Whether it only tells equal from unequal.
    pub fn is_equality(self) -> bool {
        self == Cond::EQ || self == Cond::NE
    }

    /// Whether it holds for two sign-extended cells.
    pub fn holds(self, a: i64, b: i64) -> bool {
        let order = if self.unsigned {
            (a as u64).cmp(&(b as u64))
        } else {
            a.cmp(&b)
        };
        self.mask.meets(match order {
            Ordering::Less => Mask::LOW,
            Ordering::Equal => Mask::EQUAL,
            Ordering::Greater => Mask::HIGH,
        })
    }

    /// What `other` gives for two cells for which this one holds, if that follows.
    pub fn implies(self, other: Cond) -> Option<bool> {
        let comparable =
            self.unsigned == other.unsigned || self.is_equality() || other.is_equality();
        let may_hold = self.mask.meets(other.mask);
        let may_fail = self.mask.meets(other.mask.negated());
        (comparable && may_hold != may_fail).then_some(may_hold)
    }
}
