//! The architectures, each read from its description in `targets/`.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::embedded;

/// A handle on one architecture's description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arch(&'static Description);

/// The contents of one `targets/*.toml`.
#[derive(Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Description {
    /// The name that `--arch` takes.
    pub name: String,
    /// Other names that `--arch` takes.
    pub aliases: Vec<String>,
    /// The name that people know it by.
    pub title: String,
    /// When the first such machine was announced; it orders the list.
    pub year: u16,
    /// ASMA's name for the instruction set.
    pub assembler: String,
    /// The width of a cell and of a register.
    pub cell: CellWidth,
    /// How many bits of an address count.
    pub address_bits: u8,
    /// The layout of the program status word.
    pub psw: PswFormat,
    /// How a channel program is started.
    pub io: IoStyle,
    /// The bytes that one storage key protects.
    pub key_page: u32,
    /// What it has beyond System/360.
    pub features: Vec<Feature>,
    /// The model used when none is asked for.
    pub threading: Threading,
    /// The `ARCHMODE` under which Hercules runs it.
    pub hercules_mode: String,
}

/// The width of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "u8")]
pub enum CellWidth {
    /// Four bytes.
    Bits32,
    /// Eight bytes.
    Bits64,
}

/// The layout of the program status word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PswFormat {
    /// System/360 and System/370 basic control.
    Bc,
    /// System/370 extended control.
    Ec,
    /// 370-XA and ESA/390.
    Xa,
    /// The 16-byte PSW of z/Architecture.
    Z,
}

/// How a channel program is started.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum IoStyle {
    /// START I/O, with format-0 CCWs.
    Sio,
    /// START SUBCHANNEL.
    Ssch,
}

/// A group of abilities that later machines added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Feature {
    /// Operands at any byte address.
    Unaligned,
    /// ICM, STCM, MVCL, CLCL, CS, STCK and the timers.
    System370,
    /// Relative branches within 64 KB, halfword immediates and MULTIPLY SINGLE.
    Relative,
    /// BRASL, BRCL, LARL, logical multiply and divide, and add with carry.
    LongRelative,
    /// 64-bit registers and every general instruction of the z196.
    Z196,
}

/// How one word passes control to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Threading {
    /// Lists of addresses of code fields.
    Indirect,
    /// Lists of addresses of machine code.
    Direct,
    /// Machine code; the optimising path.
    Subroutine,
    /// Lists of one-byte tokens; the smallest.
    Token,
}

static DESCRIPTIONS: LazyLock<Vec<Description>> = LazyLock::new(|| {
    let mut all: Vec<Description> = embedded::TARGETS
        .files()
        .filter(|(name, _)| name.ends_with(".toml"))
        .map(|(name, text)| {
            toml::from_str(text).unwrap_or_else(|error| panic!("targets/{name}: {error}"))
        })
        .collect();
    all.sort_by_key(|description| description.year);
    all
});

impl Arch {
    /// Every architecture, oldest first.
    pub fn all() -> impl Iterator<Item = Arch> {
        DESCRIPTIONS.iter().map(Arch)
    }

    /// Whether code for this architecture may use `feature`.
    pub fn has(self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }
}

impl Default for Arch {
    /// The newest architecture.
    fn default() -> Self {
        Arch::all().last().expect("targets/ holds descriptions")
    }
}

impl Deref for Arch {
    type Target = Description;

    fn deref(&self) -> &Description {
        self.0
    }
}

/// A name that no architecture has.
#[derive(Debug, thiserror::Error)]
#[error("unknown architecture `{0}`; choose one of {names}", names = known_names())]
pub struct UnknownArch(String);

fn known_names() -> String {
    let names: Vec<&str> = DESCRIPTIONS.iter().map(|d| d.name.as_str()).collect();
    names.join(", ")
}

impl FromStr for Arch {
    type Err = UnknownArch;

    fn from_str(name: &str) -> Result<Self, UnknownArch> {
        let matches = |known: &String| known.eq_ignore_ascii_case(name);
        Arch::all()
            .find(|arch| matches(&arch.name) || arch.aliases.iter().any(matches))
            .ok_or_else(|| UnknownArch(name.to_owned()))
    }
}

impl fmt::Display for Arch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

impl CellWidth {
    /// The bytes in a cell.
    pub const fn bytes(self) -> u32 {
        match self {
            CellWidth::Bits32 => 4,
            CellWidth::Bits64 => 8,
        }
    }

    /// The bits in a cell.
    pub const fn bits(self) -> u32 {
        self.bytes() * 8
    }

    /// Cuts `value` to a cell and extends its sign: the form in which numbers are held.
    pub const fn wrap(self, value: i64) -> i64 {
        match self {
            CellWidth::Bits32 => value as i32 as i64,
            CellWidth::Bits64 => value,
        }
    }

    /// Reads a cell as an unsigned number.
    pub const fn unsigned(self, value: i64) -> u64 {
        match self {
            CellWidth::Bits32 => value as u32 as u64,
            CellWidth::Bits64 => value as u64,
        }
    }
}

impl TryFrom<u8> for CellWidth {
    type Error = &'static str;

    fn try_from(bytes: u8) -> Result<Self, Self::Error> {
        match bytes {
            4 => Ok(CellWidth::Bits32),
            8 => Ok(CellWidth::Bits64),
            _ => Err("a cell is 4 or 8 bytes"),
        }
    }
}

impl Threading {
    /// Every model.
    pub const ALL: [Threading; 4] = [
        Threading::Indirect,
        Threading::Direct,
        Threading::Subroutine,
        Threading::Token,
    ];
}

impl fmt::Display for Threading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Threading::Indirect => "indirect",
            Threading::Direct => "direct",
            Threading::Subroutine => "subroutine",
            Threading::Token => "token",
        })
    }
}
