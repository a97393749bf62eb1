//! Which operands the instructions of an architecture can hold.

use crate::arch::{Arch, Feature};
use crate::native::ssa::ops::{Binary, Cond};

/// The instruction forms of one architecture.
#[derive(Clone, Copy, Debug)]
pub struct Forms {
    /// 64-bit registers, long displacements, 32-bit immediates, three-address forms and
    /// compare-and-branch.
    pub z196: bool,
    /// Halfword immediates and MULTIPLY SINGLE.
    pub halfword: bool,
    /// Whether branches and constants need a base register.
    pub based: bool,
}

/// Whether `offset` is a displacement that every instruction takes.
pub fn is_short(offset: i64) -> bool {
    (0..4096).contains(&offset)
}

/// Whether `number` is in the range of `T`.
pub fn fits<T: TryFrom<i64>>(number: i64) -> bool {
    T::try_from(number).is_ok()
}

impl Forms {
    pub fn of(arch: Arch) -> Self {
        Forms {
            z196: arch.has(Feature::Z196),
            halfword: arch.has(Feature::Relative),
            based: !arch.has(Feature::LongRelative),
        }
    }

    /// Whether a load or store of a cell takes `offset` as its displacement.
    pub fn is_displacement(self, offset: i64) -> bool {
        is_short(offset) || self.z196 && (-1 << 19..1 << 19).contains(&offset)
    }

    pub fn loads_immediate(self, number: i64) -> bool {
        is_short(number)
            || self.halfword && fits::<i16>(number)
            || self.z196 && (fits::<i32>(number) || fits::<u32>(number))
    }

    pub fn is_immediate(self, op: Binary, number: i64) -> bool {
        match op {
            Binary::Shl | Binary::Shr | Binary::Sar => true,
            Binary::Add | Binary::Mul if self.z196 => fits::<i32>(number),
            Binary::Add | Binary::Mul if self.halfword => fits::<i16>(number),
            Binary::Add => number == -1,
            Binary::And => {
                self.z196 && (matches!(number, 0xFF | 0xFFFF | 0xFFFF_FFFF) || number >> 32 == -1)
            }
            Binary::Or | Binary::Xor => self.z196 && fits::<u32>(number),
            Binary::Sub | Binary::Mul => false,
        }
    }

    /// Whether the quickest comparison holds `number`.
    pub fn compares_immediate(self, cond: Cond, number: i64) -> bool {
        if self.z196 {
            (cond.unsigned || cond.is_equality()) && fits::<u8>(number)
                || !cond.unsigned && fits::<i8>(number)
        } else {
            !cond.unsigned && (number == 0 || self.halfword && fits::<i16>(number))
        }
    }

    pub fn stores_immediate(self, bytes: u32, number: i64) -> bool {
        bytes == 1 || self.z196 && fits::<i16>(number)
    }
}
