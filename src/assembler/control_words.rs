//! The formats of program status words and channel command words.

use super::choice::{UnknownName, choose};

/// The layout of a program status word, named as `XMODE PSW` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PswFormat {
    /// The four bytes of the System/360 Model 20.
    Short,
    /// System/360.
    S360,
    /// The extended mode of the System/360 Model 67.
    Model67,
    /// System/370 basic control.
    Bc,
    /// System/370 extended control.
    Ec,
    /// The S/380 of Hercules.
    S380,
    /// 370-XA.
    Xa,
    /// ESA/370.
    E370,
    /// ESA/390.
    E390,
    /// z/Architecture.
    Z,
    /// The eight-byte form of z/Architecture's.
    ZShort,
}

/// The layout of a channel command word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CcwFormat {
    /// With a 24-bit address.
    Zero,
    /// With a 31-bit address.
    One,
}

const PSW_NAMES: [(&str, PswFormat); 11] = [
    ("S", PswFormat::Short),
    ("360", PswFormat::S360),
    ("67", PswFormat::Model67),
    ("BC", PswFormat::Bc),
    ("EC", PswFormat::Ec),
    ("380", PswFormat::S380),
    ("XA", PswFormat::Xa),
    ("E370", PswFormat::E370),
    ("E390", PswFormat::E390),
    ("Z", PswFormat::Z),
    ("ZS", PswFormat::ZShort),
];
const CCW_NAMES: [(&str, CcwFormat); 2] = [("0", CcwFormat::Zero), ("1", CcwFormat::One)];

type Setting<T> = std::result::Result<Option<T>, UnknownName>;

/// Reads `none`, or one of `names` with or without `prefix`.
fn setting<T: Copy>(name: &str, prefix: &str, names: &[(&str, T)]) -> Setting<T> {
    let name = name.to_ascii_uppercase();
    let name = name.strip_prefix(prefix).unwrap_or(&name);
    (name != "NONE")
        .then(|| choose("format", name, names))
        .transpose()
}

impl PswFormat {
    /// Reads the operand of `XMODE PSW`, which may be `none`.
    pub fn setting(name: &str) -> Setting<Self> {
        setting(name, "PSW", &PSW_NAMES)
    }
}

impl CcwFormat {
    /// Reads the operand of `XMODE CCW`, which may be `none`.
    pub fn setting(name: &str) -> Setting<Self> {
        setting(name, "CCW", &CCW_NAMES)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordFormat {
    Psw(PswFormat),
    Ccw(CcwFormat),
}

/// Where an operand goes: its first bit, its width, and those of its bits that are not reserved.
type Field = (u8, u8, u64);

/// An addressing mode.
#[derive(Clone, Copy)]
pub struct Mode {
    /// How it can be written: as its number of bits, or as a short code.
    pub spellings: [i128; 2],
    /// The bits that it sets.
    pub bits: &'static [u8],
}

const fn mode(spellings: [i128; 2], bits: &'static [u8]) -> Mode {
    Mode { spellings, bits }
}

const MODE_24: Mode = mode([24, 0], &[]);
const MODE_31: Mode = mode([31, 1], &[32]);
const MODE_32: Mode = mode([32, 1], &[4]);
const MODE_64: Mode = mode([64, 3], &[31, 32]);

const ALL: u64 = u64::MAX;
const UNUSED: Field = (0, 64, 0);
const KEY: Field = (8, 4, ALL);
const MWP: Field = (13, 3, ALL);

pub struct Shape {
    pub bytes: usize,
    pub fields: &'static [Field],
    /// The bits that are always on.
    pub fixed: &'static [u8],
    /// The first is the default.
    pub modes: &'static [Mode],
}

impl WordFormat {
    pub fn named(name: &str) -> Option<Self> {
        match name.get(..3)? {
            "PSW" => PswFormat::setting(name).ok()?.map(WordFormat::Psw),
            "CCW" => CcwFormat::setting(name).ok()?.map(WordFormat::Ccw),
            _ => None,
        }
    }

    /// The directive that makes it.
    pub fn name(self) -> String {
        let psws = PSW_NAMES.map(|(name, format)| ("PSW", name, WordFormat::Psw(format)));
        let ccws = CCW_NAMES.map(|(name, format)| ("CCW", name, WordFormat::Ccw(format)));
        let found = psws.iter().chain(&ccws).find(|entry| entry.2 == self);
        found.map_or_else(String::new, |(kind, name, _)| format!("{kind}{name}"))
    }

    #[rustfmt::skip]
    pub fn shape(self) -> Shape {
        use {CcwFormat::*, WordFormat::*, PswFormat::*};
        let bimodal: &[Mode] = &[MODE_24, MODE_31];
        let (bytes, fields, fixed, modes): (_, &[Field], &[u8], &[Mode]) = match self {
            Ccw(Zero) => (8, &[(0, 8, ALL), (8, 24, ALL), (32, 8, 0xFE), (48, 16, ALL)], &[], &[]),
            Ccw(One) => (8, &[(0, 8, ALL), (33, 31, ALL), (8, 8, 0xFE), (16, 16, ALL)], &[], &[]),
            Psw(Short) => (4, &[(7, 1, ALL), UNUSED, (6, 1, ALL), (2, 2, ALL), (16, 16, ALL)], &[], &[]),
            Psw(S360) => (8, &[(0, 8, ALL), KEY, (12, 4, ALL), (34, 6, ALL), (40, 24, ALL)], &[], &[]),
            Psw(Model67) => (8, &[(5, 3, ALL), KEY, (12, 4, ALL), (16, 8, ALL), (32, 32, ALL)], &[],
                &[MODE_24, MODE_32]),
            Psw(Bc) => (8, &[(0, 8, ALL), KEY, MWP, (34, 6, ALL), (40, 24, ALL)], &[], &[]),
            Psw(Ec) => (8, &[(0, 8, 0x47), KEY, MWP, (16, 8, 0xBF), (40, 24, ALL)], &[12], &[]),
            Psw(S380 | Xa) => (8, &[(0, 8, 0x47), KEY, MWP, (16, 8, 0xBF), (33, 31, ALL)], &[12], bimodal),
            Psw(E370 | E390) => (8, &[(0, 8, 0x47), KEY, MWP, (16, 8, ALL), (33, 31, ALL)], &[12], bimodal),
            Psw(Z) => (16, &[(0, 8, ALL), KEY, MWP, (16, 8, ALL), (64, 64, ALL)], &[],
                &[MODE_24, MODE_31, MODE_64]),
            Psw(ZShort) => (8, &[(0, 8, ALL), KEY, MWP, (16, 8, ALL), (33, 31, ALL)], &[12],
                &[MODE_64, MODE_24, MODE_31]),
        };
        Shape { bytes, fields, fixed, modes }
    }

    pub fn operands(self) -> &'static [Part] {
        use Part::*;
        match self {
            WordFormat::Ccw(_) => &[Command, Address, Flags, Count],
            WordFormat::Psw(_) => &[SystemMask, Key, Mwp, Program, Address, Mode],
        }
    }

    /// What `T'` gives for its label.
    pub fn letter(self) -> u8 {
        match self {
            WordFormat::Ccw(_) => b'W',
            WordFormat::Psw(_) => b'3',
        }
    }
}

/// An operand of a PSW or CCW.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Address,
    Command,
    Count,
    Flags,
    Key,
    Mode,
    Mwp,
    Program,
    SystemMask,
}

impl Part {
    pub fn name(self) -> &'static str {
        match self {
            Part::Address => "the address",
            Part::Command => "the command",
            Part::Count => "the count",
            Part::Flags => "the flags",
            Part::Key => "the key",
            Part::Mode => "the addressing mode",
            Part::Mwp => "the MWP field",
            Part::Program => "the program field",
            Part::SystemMask => "the system mask",
        }
    }
}
