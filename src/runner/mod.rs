//! Boots an image under an emulator and joins it to standard input and output.
//!
//! The guest talks to the runner in records of 80 bytes, and ends in a disabled wait whose
//! address is its exit status. However a run ends, its process and its folder are gone.

mod cards;
mod channel;
mod console;
mod device_files;
mod hercules;
mod hercules_log;
mod log;
mod process;
mod qemu;
mod session;
mod streams;

use std::io;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::arch::Arch;
use crate::media::{Device, DeviceNumber};

/// A family of emulators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emulator {
    /// Hercules 3.13 or SDL Hyperion 4.
    Hercules,
    /// QEMU, for z/Architecture only.
    Qemu,
}

/// Where the machine finds its program.
#[derive(Clone, Copy, Debug)]
pub enum Boot<'a> {
    /// Storage from address 0, with the IPL PSW first. QEMU also takes an ELF file.
    Image(&'a [u8]),
    /// One of the attached devices.
    Device(DeviceNumber),
}

/// What the guest's standard streams are joined to.
#[derive(Clone, Copy, Debug)]
pub enum Io<'a> {
    /// Those of this process.
    Inherited,
    /// This input, with the output collected in the [`Outcome`].
    Captured(&'a [u8]),
}

/// A machine to run a program on.
#[derive(Clone, Debug)]
pub struct Machine<'a> {
    /// Its architecture.
    pub arch: Arch,
    /// What emulates it.
    pub emulator: Emulator,
    /// The emulator's binary, where that is not [`Emulator::default_program`].
    pub program: Option<PathBuf>,
    /// The least number of bytes of storage.
    pub storage: u64,
    /// Its devices, besides those of the run channel.
    pub devices: Vec<Device>,
    /// How long the run may take.
    pub timeout: Option<Duration>,
    /// Ends the run when it is set, as by a signal handler.
    pub stop: Option<&'a AtomicBool>,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The guest loaded a disabled-wait PSW with this address: its exit status.
    Wait(u64),
    /// The time ran out.
    TimedOut,
    /// [`Machine::stop`] was set.
    Stopped,
    /// Nothing reads the output any more.
    OutputClosed,
}

/// What came of a run.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// Why it ended.
    pub ending: Ending,
    /// The standard output, if captured.
    pub stdout: Vec<u8>,
    /// The standard error, if captured.
    pub stderr: Vec<u8>,
    /// The payloads of the report records, joined.
    pub report: Vec<u8>,
    /// The processor time that the emulator used, its start-up included.
    pub cpu_time: Duration,
}

/// Why a run failed.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The emulator cannot be started.
    #[error("cannot start `{}`: {source}\n{}", program.display(), emulator.advice())]
    Missing {
        /// Its family.
        emulator: Emulator,
        /// The binary that was tried.
        program: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The emulator cannot be the machine asked for.
    #[error("{0}")]
    Unsupported(String),
    /// A device's file cannot be used.
    #[error("cannot attach `{}` as device {number}: {source}", file.display())]
    Attach {
        /// The device.
        number: DeviceNumber,
        /// Its file.
        file: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The machine did not load the program.
    #[error("the initial program load failed:\n{0}")]
    Ipl(String),
    /// Each program check leads straight to another.
    #[error("the program is caught in a loop of program checks:\n{0}")]
    ProgramCheckLoop(String),
    /// The guest sent something that is not a record.
    #[error("the program sent a bad record on the run channel: kind {0}, length {1}")]
    BadRecord(u8, u8),
    /// A 3215 has no way to say that its input has ended.
    #[error("the program waits for a line from its console, but standard input has ended")]
    ConsoleInputEnded,
    /// The emulator ended by itself.
    #[error("the emulator ended before the program did{}", last_words(.0))]
    Died(String),
    /// The run has no place for its files.
    #[error("cannot make a temporary folder: {0}\nTMPDIR names the place for it")]
    Folder(#[source] io::Error),
    /// The system refused a file or a pipe.
    #[error("input or output failed during the run: {0}")]
    Io(#[from] io::Error),
}

fn last_words(log: &str) -> String {
    match log.trim() {
        "" => ", and gave no reason".to_owned(),
        _ => format!("; its last words were:\n{log}"),
    }
}

impl Emulator {
    /// The environment variable that names the binary.
    fn variable(self) -> &'static str {
        match self {
            Emulator::Hercules => "XFORTH_HERCULES",
            Emulator::Qemu => "XFORTH_QEMU",
        }
    }

    /// The binary that the environment names, or else the usual one.
    pub fn default_program(self) -> PathBuf {
        let usual = match self {
            Emulator::Hercules => "hercules",
            Emulator::Qemu => "qemu-system-s390x",
        };
        let named = std::env::var_os(self.variable()).filter(|name| !name.is_empty());
        named.map_or(usual.into(), PathBuf::from)
    }

    fn advice(self) -> String {
        let package = match self {
            Emulator::Hercules => "hercules",
            Emulator::Qemu => "qemu-system-misc",
        };
        format!(
            "install it with `sudo apt-get install {package}`, or name its binary with --emulator or {}",
            self.variable()
        )
    }
}

impl Machine<'_> {
    /// A machine with 16 MB of storage, no devices and no time limit.
    pub fn new(arch: Arch, emulator: Emulator) -> Self {
        Machine {
            arch,
            emulator,
            program: None,
            storage: 16 << 20,
            devices: Vec::new(),
            timeout: None,
            stop: None,
        }
    }

    /// Fails if the emulator cannot be this machine.
    pub fn check(&self) -> Result<(), Error> {
        match self.emulator {
            Emulator::Hercules => hercules::check(self),
            Emulator::Qemu => qemu::check(self),
        }
    }

    /// Boots the machine and serves it until the run ends.
    pub fn run(&self, boot: Boot, io: Io) -> Result<Outcome, Error> {
        self.check()?;
        let folder =
            (tempfile::Builder::new().prefix("xforth-").tempdir()).map_err(Error::Folder)?;
        let connection = match self.emulator {
            Emulator::Hercules => hercules::start(self, boot, folder.path())?,
            Emulator::Qemu => qemu::start(self, boot, folder.path())?,
        };
        session::serve(self, connection, io)
    }
}
