//! Emulated devices, each backed by a file of the host.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use clap::ValueEnum;

/// The address by which a program names a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DeviceNumber(pub u16);

/// What a device is, and how its file is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DeviceKind {
    /// A 3505 card reader; each line of the file is a card.
    Reader,
    /// A 3505 card reader; each 80 bytes of the file are a card, untranslated.
    BinaryReader,
    /// A 3525 card punch; each card becomes a line.
    Punch,
    /// A 3525 card punch; each card becomes 80 bytes, untranslated.
    BinaryPunch,
    /// A 1403 printer.
    Printer,
    /// A 3420 tape drive; the file is in AWS format.
    Tape,
    /// A 3370 FBA disk; the file holds its 512-byte sectors.
    Disk,
    /// A 3215 console.
    Console,
}

/// A device to attach, written `NUMBER=KIND:FILE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Device {
    /// Its address.
    pub number: DeviceNumber,
    /// What it is.
    pub kind: DeviceKind,
    /// Its data. Only a console can do without, and then writes to standard output.
    pub file: Option<PathBuf>,
}

/// Why a device's description cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum DeviceError {
    /// It has no `=`.
    #[error("write a device as NUMBER=KIND:FILE, such as 00C=reader:cards.txt")]
    Form,
    /// The number is not one.
    #[error("`{0}` is not a device number: up to four hexadecimal digits")]
    Number(String),
    /// The kind is unknown.
    #[error("unknown kind of device `{0}`; choose one of {kinds}", kinds = known_kinds())]
    Kind(String),
    /// The file is left out.
    #[error("a {0} needs a file: write {0}:FILE")]
    NoFile(DeviceKind),
}

fn known_kinds() -> String {
    let kinds = DeviceKind::value_variants().iter();
    kinds
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}

impl Device {
    pub(crate) fn is_console(&self) -> bool {
        self.kind == DeviceKind::Console
    }
}

impl DeviceKind {
    /// Whether a program can change the file.
    pub fn writes(self) -> bool {
        !matches!(self, DeviceKind::Reader | DeviceKind::BinaryReader)
    }

    /// The line of a Hercules configuration that attaches the file `name`, which must be plain.
    pub(crate) fn statement(self, number: DeviceNumber, name: &str) -> String {
        match self {
            DeviceKind::Reader => format!("{number} 3505 {name} ascii eof"),
            DeviceKind::BinaryReader => format!("{number} 3505 {name} ebcdic eof"),
            DeviceKind::Punch => format!("{number} 3525 {name} ascii"),
            DeviceKind::BinaryPunch => format!("{number} 3525 {name} ebcdic"),
            DeviceKind::Printer => format!("{number} 1403 {name}"),
            DeviceKind::Tape => format!("{number} 3420 {name}"),
            DeviceKind::Disk => format!("{number} 3370 {name}"),
            DeviceKind::Console => format!("{number} 3215-C /"),
        }
    }
}

impl fmt::Display for DeviceKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

impl fmt::Display for DeviceNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X}", self.0)
    }
}

impl FromStr for Device {
    type Err = DeviceError;

    fn from_str(text: &str) -> Result<Self, DeviceError> {
        let (number, rest) = text.split_once('=').ok_or(DeviceError::Form)?;
        let (kind, file) = rest.split_once(':').unwrap_or((rest, ""));
        let number = u16::from_str_radix(number, 16)
            .map(DeviceNumber)
            .map_err(|_| DeviceError::Number(number.to_owned()))?;
        let kind =
            DeviceKind::from_str(kind, true).map_err(|_| DeviceError::Kind(kind.to_owned()))?;
        if file.is_empty() && kind != DeviceKind::Console {
            return Err(DeviceError::NoFile(kind));
        }
        let file = (!file.is_empty()).then(|| file.into());
        Ok(Device { number, kind, file })
    }
}
