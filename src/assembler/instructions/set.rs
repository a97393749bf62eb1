//! The targets, under ASMA's names.

use std::fmt;
use std::str::FromStr;

use crate::assembler::choice::{UnknownName, choose};
use crate::assembler::control_words::{CcwFormat, PswFormat};

/// The instructions that a program may use. The first seven are in order of descent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    /// System/360.
    S360,
    /// System/370.
    S370,
    /// 370-XA.
    Xa,
    /// ESA/370.
    E370,
    /// ESA/390.
    E390,
    /// ESA/390 on a z/Architecture machine.
    S390,
    /// z/Architecture.
    S390x,
    /// The S/380 of Hercules.
    S380,
    /// Every instruction, with System/370's PSW.
    All24,
    /// Every instruction, with ESA/390's PSW.
    All31,
    /// The same, for a 64-bit program.
    All64,
}

use InstructionSet::*;

pub(super) const NAMES: [(&str, InstructionSet); 12] = [
    ("s360", S360),
    ("s370", S370),
    ("370xa", Xa),
    ("e370", E370),
    ("e390", E390),
    ("s390", S390),
    ("s390x", S390x),
    ("s380", S380),
    ("24", All24),
    ("31", All31),
    ("64", All64),
    ("s370xa", Xa),
];

impl InstructionSet {
    /// What plain `PSW` means at first.
    pub(crate) fn psw(self) -> PswFormat {
        match self {
            S360 => PswFormat::S360,
            S370 | All24 => PswFormat::Ec,
            S380 => PswFormat::S380,
            Xa => PswFormat::Xa,
            E370 => PswFormat::E370,
            E390 | S390 | All31 | All64 => PswFormat::E390,
            S390x => PswFormat::Z,
        }
    }

    /// What plain `CCW` means at first.
    pub(crate) fn ccw(self) -> CcwFormat {
        match (Xa..=S390x).contains(&self) {
            true => CcwFormat::One,
            false => CcwFormat::Zero,
        }
    }
}

impl FromStr for InstructionSet {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        choose("instruction set", name, &NAMES)
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES[*self as usize].0)
    }
}
