//! Boot media, the devices that hold them, and a Hercules configuration to match.
//!
//! Every medium is made from an image: storage from address 0, with the IPL PSW first.

mod device;
mod elf;
mod hercules;
mod ipl;

pub use device::{Device, DeviceError, DeviceKind, DeviceNumber};
pub use hercules::{HERCULES_SCRIPT, HerculesSetup, hercules_setup};
pub(crate) use hercules::{check_devices, processor_statements};

use std::path::{Path, PathBuf};

use crate::arch::{Arch, PswFormat};

/// A form in which a machine can load a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// The image as it is.
    Image,
    /// A list-directed IPL: a list that names the image, and the image beside it.
    ListDirected,
    /// A deck of 80-byte cards that loads itself.
    Deck,
    /// A tape in AWS format.
    Tape,
    /// An ELF executable, for z/Architecture.
    Elf,
}

/// A file to be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MediaFile {
    /// Where it goes.
    pub path: PathBuf,
    /// What it holds.
    pub contents: Vec<u8>,
}

/// Why a medium cannot be made.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The image is too short to boot.
    #[error("the image cannot be booted: it does not start with an 8-byte IPL PSW")]
    NoPsw,
    /// The image is beyond the reach of an IPL's channel program.
    #[error("an image of {0} bytes cannot be loaded from cards or tape, which reach only 16 MB")]
    TooLarge(usize),
    /// ELF is asked for on an older architecture.
    #[error("ELF files are for s390x, not {0}")]
    ElfArchitecture(Arch),
    /// A configuration is asked for with a medium that Hercules cannot boot.
    #[error("Hercules boots only the formats ldipl, deck and aws")]
    NotForHercules,
    /// A file's name would be misread in a configuration.
    #[error(
        "Hercules cannot be given the name `{0}`; choose one without quotes, `#`, `$` or control characters"
    )]
    Name(String),
    /// A configuration cannot have this device, for the reason given.
    #[error("device {0} {1}")]
    Device(DeviceNumber, &'static str),
}

impl Medium {
    /// The usual extension of its file's name.
    pub fn extension(self) -> &'static str {
        match self {
            Medium::Image => "bin",
            Medium::ListDirected => "ins",
            Medium::Deck => "deck",
            Medium::Tape => "aws",
            Medium::Elf => "elf",
        }
    }

    /// Whether a machine of `arch` can load it.
    pub fn suits(self, arch: Arch) -> bool {
        self != Medium::Elf || arch.psw == PswFormat::Z
    }

    /// The files that hold `image` on this medium, the first of them at `path`.
    pub fn files(self, image: &[u8], arch: Arch, path: &Path) -> Result<Vec<MediaFile>, Error> {
        if self != Medium::Image && image.len() < 8 {
            return Err(Error::NoPsw);
        }
        let contents = match self {
            Medium::Image => image.to_vec(),
            Medium::Deck => ipl::deck(image)?,
            Medium::Tape => ipl::tape(image)?,
            Medium::Elf if self.suits(arch) => elf::executable(image),
            Medium::Elf => return Err(Error::ElfArchitecture(arch)),
            Medium::ListDirected => return Ok(list_directed(image, path)),
        };
        Ok(vec![MediaFile::new(path, contents)])
    }
}

impl MediaFile {
    fn new(path: impl Into<PathBuf>, contents: impl Into<Vec<u8>>) -> Self {
        MediaFile {
            path: path.into(),
            contents: contents.into(),
        }
    }
}

/// The name of `path`'s file with `extension`, and with nothing that would need quoting.
pub fn plain_name(path: &Path, extension: &str) -> String {
    let plain = |c: char| {
        if c.is_alphanumeric() || "-.".contains(c) {
            c
        } else {
            '_'
        }
    };
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    format!(
        "{}.{extension}",
        stem.chars().map(plain).collect::<String>()
    )
}

/// The list at `list`, and the image beside it.
pub(crate) fn list_directed(image: &[u8], list: &Path) -> Vec<MediaFile> {
    // A list has no way to quote a name.
    let name = plain_name(list, Medium::Image.extension());
    vec![
        MediaFile::new(list, format!("{name} 0x0\n")),
        MediaFile::new(list.with_file_name(name), image),
    ]
}
