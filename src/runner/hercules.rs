//! Starts Hercules 3.13 or SDL Hyperion 4, with one configuration for both, and reads its log.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use super::log::{Dialect, Event, Log, LoopDetector};
use super::process::{self, Process};
use super::session::Connection;
use super::{Boot, Error, Machine, channel};
use crate::arch::IoStyle;
use crate::media::{self, Device, DeviceKind};

const CONFIGURATION: &str = "hercules.cnf";
const SCRIPT: &str = "hercules.rc";
const IMAGE: &str = "program.bin";
const IMAGE_LIST: &str = "program.ins";
const REQUESTS: &str = "requests";
const ANSWERS: &str = "answers";
/// The size that a disk's file is given if it is missing or empty.
const NEW_DISK_BYTES: u64 = 4 << 20;

/// Only operation exceptions are logged, to find loops. Hercules 3 would otherwise
/// run its threads at a low priority.
const QUIET_AND_QUICK: &str = "\
LOGOPT NOTIMESTAMP
OSTAILOR QUIET
CPUPRIO 0
DEVPRIO 0
";

pub fn start(machine: &Machine, boot: Boot, folder: &Path) -> Result<Connection, Error> {
    check_devices(machine)?;
    let requests = process::fifo(&folder.join(REQUESTS))?;
    let answers = process::fifo(&folder.join(ANSWERS))?;
    let mut statements = vec![
        DeviceKind::BinaryReader.statement(channel::READER, ANSWERS),
        DeviceKind::BinaryPunch.statement(channel::PUNCH, REQUESTS),
    ];
    for device in &machine.devices {
        statements.push(attach(device, folder)?);
    }
    let processor = media::processor_statements(machine.arch, machine.storage);
    let configuration = format!("{processor}{QUIET_AND_QUICK}{}\n", statements.join("\n"));
    fs::write(folder.join(CONFIGURATION), configuration)?;

    let source = match boot {
        Boot::Device(number) => number.to_string(),
        Boot::Image(image) => {
            fs::write(folder.join(IMAGE), image)?;
            fs::write(folder.join(IMAGE_LIST), format!("{IMAGE} 0x0\n"))?;
            IMAGE_LIST.to_owned()
        }
    };
    fs::write(folder.join(SCRIPT), format!("pgmtrace +1\nipl {source}\n"))?;

    let mut command = process::command(machine)?;
    command.args(["-d", "-f", CONFIGURATION]);
    command.env("HERCULES_RC", SCRIPT);
    let (process, pipes) = Process::spawn(machine, command, folder, None)?;
    Ok(Connection {
        process,
        requests,
        answers,
        messages: pipes.stdout,
        _commands: Some(pipes.stdin),
        log: Log::new(Messages {
            address_mask: match machine.arch.io {
                IoStyle::Sio => 0x00FF_FFFF,
                IoStyle::Ssch => 0x7FFF_FFFF,
            },
            waiting: false,
            checks: LoopDetector::default(),
        }),
    })
}

fn check_devices(machine: &Machine) -> Result<(), Error> {
    for (index, device) in machine.devices.iter().enumerate() {
        let number = device.number;
        let earlier = &machine.devices[..index];
        let is_console = |device: &Device| device.kind == DeviceKind::Console;
        let fault = if [channel::READER, channel::PUNCH].contains(&number) {
            "carries standard input and output; choose another number"
        } else if earlier.iter().any(|other| other.number == number) {
            "is given twice"
        } else if is_console(device) && earlier.iter().any(is_console) {
            "is a second console; a run can have one"
        } else {
            continue;
        };
        return Err(Error::Unsupported(format!("device {number} {fault}")));
    }
    Ok(())
}

/// Links the device's file into `folder`, so that no user's path enters the configuration.
fn attach(device: &Device, folder: &Path) -> Result<String, Error> {
    let Device { number, kind, file } = device;
    // Hercules tells a tape's format by its name.
    let extension = if *kind == DeviceKind::Tape {
        "aws"
    } else {
        "dat"
    };
    let name = format!("device-{number}.{extension}");
    if let Some(file) = file {
        prepare(*kind, file)
            .and_then(|()| file.canonicalize().or(std::path::absolute(file)))
            .and_then(|target| std::os::unix::fs::symlink(target, folder.join(&name)))
            .map_err(|source| Error::Attach {
                number: *number,
                file: file.clone(),
                source,
            })?;
    }
    Ok(kind.statement(*number, &name))
}

/// Makes sure that Hercules will be able to open the file, as it would fail without a word.
fn prepare(kind: DeviceKind, file: &Path) -> io::Result<()> {
    let existing = fs::metadata(file).ok();
    match (kind, existing) {
        (_, Some(found)) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        (_, Some(found)) if !found.is_file() => Ok(()),
        (DeviceKind::Reader | DeviceKind::BinaryReader, _) => File::open(file).map(drop),
        (DeviceKind::Tape | DeviceKind::Disk, Some(found)) if found.len() > 0 => {
            File::open(file).map(drop)
        }
        (DeviceKind::Disk, _) => File::create(file)?.set_len(NEW_DISK_BYTES),
        _ => File::create(file).map(drop),
    }
}

/// Hercules 3 numbers its messages like `HHCCP011I`, Hyperion like `HHC00809I`.
struct Messages {
    /// The bits of an 8-byte PSW that hold the address.
    address_mask: u64,
    /// Hercules 3 gives the PSW of a wait on a line of its own.
    waiting: bool,
    checks: LoopDetector,
}

const FAILED_IPL: [&str; 8] = [
    "HHCCP027E",
    "HHCCP029E",
    "HHCCP030E",
    "HHCSC0",
    "HHC00810E",
    "HHC00828E",
    "HHC00839E",
    "HHC0060",
];
const INTERRUPTION_LOOP: [&str; 2] = ["HHCCP016I", "HHC00803I"];

impl Dialect for Messages {
    fn line(&mut self, line: &[u8]) -> Result<Vec<Event>, Error> {
        let line = String::from_utf8_lossy(line);
        let is_one_of = |codes: &[&str]| codes.iter().any(|code| line.starts_with(code));
        if is_one_of(&FAILED_IPL) {
            return Err(Error::Ipl(line.into()));
        }
        if is_one_of(&INTERRUPTION_LOOP) {
            return Err(Error::ProgramCheckLoop(line.into()));
        }
        self.waiting |= line.contains("HHCCP011I") || line.starts_with("HHC00809I");
        let psw = line.split_once("PSW=").or(line.split_once("wait state "));
        match psw.and_then(|(_, psw)| self.address(psw)) {
            Some(address) if self.waiting => return Ok(vec![Event::Wait(address)]),
            Some(address) => self.checks.fault_at(address)?,
            None => {}
        }
        Ok(Vec::new())
    }
}

impl Messages {
    /// The address in the PSW with which `text` starts.
    fn address(&self, text: &str) -> Option<u64> {
        let is_hex = |word: &&str| word.bytes().all(|byte| byte.is_ascii_hexdigit());
        let digits: String = text.split_whitespace().take_while(is_hex).collect();
        let psw = u128::from_str_radix(&digits, 16).ok()? as u64;
        Some(if digits.len() > 16 {
            psw
        } else {
            psw & self.address_mask
        })
    }
}
