//! Program status words and channel command words.

use super::cursor::Cursor;
use super::diagnostics::{Result, fail};
use super::expression::{Expr, as_number, unsigned};
use super::first_pass::Assembler;
use super::layout::Location;
use super::options::{UnknownName, choose};
use super::quirks::Quirk;
use super::second_pass::Task;
use super::symbols::Attributes;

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
pub enum Format {
    Psw(PswFormat),
    Ccw(CcwFormat),
}

/// Where an operand goes: its first bit, its width, and those of its bits that are not reserved.
type Field = (u8, u8, u64);

/// An addressing mode: its number of bits, its short code, and the bits that it sets.
type Mode = (i128, i128, &'static [u8]);

const ALL: u64 = u64::MAX;
const UNUSED: Field = (0, 64, 0);
const KEY: Field = (8, 4, ALL);
const MWP: Field = (13, 3, ALL);

struct Shape {
    bytes: usize,
    fields: &'static [Field],
    /// The bits that are always on.
    fixed: &'static [u8],
    /// The first is the default.
    modes: &'static [Mode],
}

impl Format {
    pub fn named(name: &str) -> Option<Self> {
        match name.get(..3)? {
            "PSW" => PswFormat::setting(name).ok()?.map(Format::Psw),
            "CCW" => CcwFormat::setting(name).ok()?.map(Format::Ccw),
            _ => None,
        }
    }

    /// The directive that makes it.
    pub fn name(self) -> String {
        let psws = PSW_NAMES.map(|(name, format)| ("PSW", name, Format::Psw(format)));
        let ccws = CCW_NAMES.map(|(name, format)| ("CCW", name, Format::Ccw(format)));
        let found = psws.iter().chain(&ccws).find(|entry| entry.2 == self);
        found.map_or_else(String::new, |(kind, name, _)| format!("{kind}{name}"))
    }

    #[rustfmt::skip]
    fn shape(self) -> Shape {
        use {CcwFormat::*, Format::*, PswFormat::*};
        let bimodal: &[Mode] = &[(24, 0, &[]), (31, 1, &[32])];
        let (bytes, fields, fixed, modes): (_, &[Field], &[u8], &[Mode]) = match self {
            Ccw(Zero) => (8, &[(0, 8, ALL), (8, 24, ALL), (32, 8, 0xFE), (48, 16, ALL)], &[], &[]),
            Ccw(One) => (8, &[(0, 8, ALL), (33, 31, ALL), (8, 8, 0xFE), (16, 16, ALL)], &[], &[]),
            Psw(Short) => (4, &[(7, 1, ALL), UNUSED, (6, 1, ALL), (2, 2, ALL), (16, 16, ALL)], &[], &[]),
            Psw(S360) => (8, &[(0, 8, ALL), KEY, (12, 4, ALL), (34, 6, ALL), (40, 24, ALL)], &[], &[]),
            Psw(Model67) => (8, &[(5, 3, ALL), KEY, (12, 4, ALL), (16, 8, ALL), (32, 32, ALL)], &[],
                &[(24, 0, &[]), (32, 1, &[4])]),
            Psw(Bc) => (8, &[(0, 8, ALL), KEY, MWP, (34, 6, ALL), (40, 24, ALL)], &[], &[]),
            Psw(Ec) => (8, &[(0, 8, 0x47), KEY, MWP, (16, 8, 0xBF), (40, 24, ALL)], &[12], &[]),
            Psw(S380 | Xa) => (8, &[(0, 8, 0x47), KEY, MWP, (16, 8, 0xBF), (33, 31, ALL)], &[12], bimodal),
            Psw(E370 | E390) => (8, &[(0, 8, 0x47), KEY, MWP, (16, 8, ALL), (33, 31, ALL)], &[12], bimodal),
            Psw(Z) => (16, &[(0, 8, ALL), KEY, MWP, (16, 8, ALL), (64, 64, ALL)], &[],
                &[(24, 0, &[]), (31, 1, &[32]), (64, 3, &[31, 32])]),
            Psw(ZShort) => (8, &[(0, 8, ALL), KEY, MWP, (16, 8, ALL), (33, 31, ALL)], &[12],
                &[(64, 3, &[31, 32]), (24, 0, &[]), (31, 1, &[32])]),
        };
        Shape { bytes, fields, fixed, modes }
    }

    fn operand_names(self) -> &'static [&'static str] {
        match self {
            Format::Ccw(_) => &["the command", ADDRESS, FLAGS, "the count"],
            Format::Psw(_) => &[
                "the system mask",
                "the key",
                "the MWP field",
                "the program field",
                ADDRESS,
                "the addressing mode",
            ],
        }
    }
}

const ADDRESS: &str = "the address";
const FLAGS: &str = "the flags";

/// A PSW or CCW whose operands are yet to be evaluated.
pub struct ControlWord {
    format: Format,
    operands: Vec<Expr>,
    position: usize,
}

impl Assembler<'_> {
    pub fn control_word(&mut self, format: Format, label: &str, cursor: &mut Cursor) -> Result<()> {
        let Shape { bytes, fields, .. } = format.shape();
        let letter = if let Format::Ccw(_) = format {
            b'W'
        } else {
            b'3'
        };
        let boundary = if bytes < 8 { 1 } else { 8 };
        let here = self.begin(label, boundary, Attributes::new(letter, bytes as u32))?;
        let position = self.layout.emit(&[0; 16][..bytes], 1)?;
        let names = format.operand_names();
        let mut operands = vec![self.expression(cursor)?];
        while operands.len() < names.len() && cursor.eat(b',') {
            operands.push(self.expression_or_literal(cursor, here)?);
        }
        cursor.expect_end()?;
        if operands.len() < fields.len() {
            fail!("`{}` needs {} next", format.name(), names[operands.len()]);
        }
        let word = ControlWord {
            format,
            operands,
            position,
        };
        self.defer(Some(here), Task::ControlWord(Box::new(word)));
        Ok(())
    }

    pub fn complete_control_word(
        &mut self,
        word: &ControlWord,
        here: Option<Location>,
    ) -> Result<()> {
        let shape = word.format.shape();
        let mut bits = 0u128;
        let mut mode = shape.modes.first();
        let operands = word.operands.iter().zip(word.format.operand_names());
        for (index, (&expr, &what)) in operands.enumerate() {
            let value = self.evaluate(expr, here)?;
            let mut number = match what {
                ADDRESS => self.address(value)?,
                _ => as_number(value, what)?,
            };
            if let Some(&(first, width, used)) = shape.fields.get(index) {
                if what == FLAGS && !(0..=0xFF).contains(&number) {
                    self.diagnostics.quirks.warn(Quirk::Overflow);
                    number &= 0xFF;
                }
                bits |= u128::from(unsigned(number, width, what)? & used) << (128 - first - width);
            } else if mode.is_some() {
                mode = (shape.modes.iter()).find(|mode| number == mode.0 || number == mode.1);
                if mode.is_none() {
                    fail!("`{}` has no addressing mode {number}", word.format.name());
                }
            }
        }
        for bit in shape.fixed.iter().chain(mode.map_or(&[][..], |m| m.2)) {
            bits |= 1 << (127 - bit);
        }
        (self.layout).merge(word.position, &bits.to_be_bytes()[..shape.bytes]);
        Ok(())
    }
}
