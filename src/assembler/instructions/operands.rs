//! The forms of operands, and where their values go in an instruction.

use std::ops::Range;

use crate::assembler::diagnostics::Result;
use crate::assembler::ranges::{signed, unsigned};

/// Some bits of an instruction, counted from the left.
#[derive(Clone, Copy, Debug)]
pub struct Bits {
    pub first: u8,
    pub width: u8,
}

impl Bits {
    /// An instruction, at the left of 48 bits, that has `value` here and zeros elsewhere.
    pub fn hold(self, value: u64) -> u64 {
        value << (48 - self.first - self.width)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Displacement {
    /// 12 bits.
    Short,
    /// 20 bits, with a sign.
    Long,
}

impl Displacement {
    pub const fn reach(self) -> Range<i128> {
        match self {
            Displacement::Short => 0..1 << 12,
            Displacement::Long => -(1 << 19)..1 << 19,
        }
    }

    /// The bits that it takes together with its base register.
    pub fn width(self) -> u8 {
        match self {
            Displacement::Short => 16,
            Displacement::Long => 24,
        }
    }

    /// Those bits, as instructions and `S` constants hold them.
    pub fn encode(self, base: u64, distance: i128) -> Result<u64> {
        let what = "a displacement";
        Ok(match self {
            Displacement::Short => base << 12 | unsigned(distance, 12, what)?,
            Displacement::Long => {
                let bits = signed(distance, 20, what)?;
                base << 20 | (bits & 0xFFF) << 8 | bits >> 12
            }
        })
    }
}

/// How an operand, or the inner part of a storage operand, is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Register,
    Index,
    Vector,
    Unsigned,
    /// Unsigned, but ASMA accepts just the values of a signed field.
    UnsignedAsSigned,
    Signed,
    Relative,
    /// One less than it is written.
    Length,
    /// A base register and a displacement.
    Storage(Displacement),
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub kind: Kind,
    pub bits: Bits,
}

/// A second field that an operand's value decides.
#[derive(Clone, Copy, Debug)]
pub struct Echo {
    pub first: u8,
    /// If given, the field holds this less the value.
    pub from: Option<u8>,
}

#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub field: Field,
    /// The index or length within a storage operand's parentheses.
    pub inner: Option<Field>,
    pub echo: Option<Echo>,
    pub optional: bool,
}
