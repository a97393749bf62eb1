//! Starts Hercules 3.13 or SDL Hyperion 4, with one configuration for both.

use std::fs::{self, File};
use std::path::Path;
use std::process::Stdio;

use super::console::Console;
use super::hercules_log::Messages;
use super::log::Log;
use super::process::{self, Process};
use super::session::Connection;
use super::{Boot, Error, Machine, channel, device_files};
use crate::media::{self, DeviceKind, HERCULES_SCRIPT};

const CONFIGURATION: &str = "hercules.cnf";
const IMAGE_LIST: &str = "program.ins";
const REQUESTS: &str = "requests";
const ANSWERS: &str = "answers";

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
    statements.extend(device_files::attach(&machine.devices, folder)?);
    let processor = media::processor_statements(machine.arch, machine.storage);
    let configuration = format!("{processor}{QUIET_AND_QUICK}{}\n", statements.join("\n"));
    fs::write(folder.join(CONFIGURATION), configuration)?;

    let source = match boot {
        Boot::Device(number) => number.to_string(),
        Boot::Image(image) => {
            for file in media::list_directed(image, &folder.join(IMAGE_LIST)) {
                fs::write(file.path, file.contents)?;
            }
            IMAGE_LIST.to_owned()
        }
    };
    fs::write(
        folder.join(HERCULES_SCRIPT),
        format!("pgmtrace +1\nipl {source}\n"),
    )?;

    let mut command = process::command(machine)?;
    command.args(["-d", "-f", CONFIGURATION]);
    command.env("HERCULES_RC", HERCULES_SCRIPT);
    let console = machine.devices.iter().find(|device| device.is_console());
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
    let mut numbers = machine.devices.iter().map(|device| device.number);
    if let Some(number) = numbers.find(|number| [channel::READER, channel::PUNCH].contains(number))
    {
        return Err(Error::Unsupported(format!(
            "device {number} carries standard input and output; choose another number"
        )));
    }
    media::check_devices(&machine.devices).map_err(|fault| Error::Unsupported(fault.to_string()))
}
