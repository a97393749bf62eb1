//! Starts Hercules 3.13 or SDL Hyperion 4, with one configuration for both.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::Stdio;

use super::console::Console;
use super::hercules_log::Messages;
use super::log::Log;
use super::process::{self, Process};
use super::session::Connection;
use super::{Boot, Error, Machine, channel};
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
    let console = machine
        .devices
        .iter()
        .find(|device| device.kind == DeviceKind::Console);
    // Only as the back end of a GUI does Hercules 3 read commands as they are typed. It then
    // reports its registers on standard error.
    command.args(console.map(|_| "EXTERNALGUI"));
    let (process, pipes) =
        Process::spawn(machine, command, folder, console.map(|_| Stdio::null()))?;
    let paper = console.and_then(|console| console.file.as_ref());
    Ok(Connection {
        process,
        requests,
        answers,
        messages: pipes.stdout,
        console: Some(Console::new(
            pipes.stdin,
            paper.map(File::create).transpose()?,
        )),
        log: Log::new(Messages::new(machine.arch, console.is_some())),
    })
}

pub fn check(machine: &Machine) -> Result<(), Error> {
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
