//! Starts QEMU and reads its log.

use std::os::fd::OwnedFd;
use std::path::Path;

use super::log::{Dialect, Event, Log, LoopDetector};
use super::process::{self, Process};
use super::session::Connection;
use super::{Boot, Error, Machine};
use crate::arch::PswFormat;

const IMAGE: &str = "program.bin";
/// QEMU puts its firmware in the last megabytes of storage.
const FIRMWARE_MEGABYTES: u64 = 4;

fn lacks_devices() -> Error {
    Error::Unsupported("QEMU has no channel devices; attach them under Hercules".into())
}

pub fn check(machine: &Machine) -> Result<(), Error> {
    let arch = machine.arch;
    if arch.psw != PswFormat::Z {
        let refusal = format!("QEMU runs only s390x; run {arch} under Hercules");
        return Err(Error::Unsupported(refusal));
    }
    machine
        .devices
        .is_empty()
        .then_some(())
        .ok_or_else(lacks_devices)
}

pub fn start(machine: &Machine, boot: Boot, folder: &Path) -> Result<Connection, Error> {
    let Boot::Image(image) = boot else {
        return Err(lacks_devices());
    };
    std::fs::write(folder.join(IMAGE), image)?;

    let megabytes = machine.storage.div_ceil(1 << 20) + FIRMWARE_MEGABYTES;
    let mut command = process::command(machine)?;
    command
        .args(["-M", "s390-ccw-virtio", "-m", &megabytes.to_string()])
        .args(["-nodefaults", "-display", "none", "-nic", "none"])
        .args(["-no-reboot", "-action", "panic=exit-failure"])
        .args(["-chardev", "stdio,id=channel,signal=off"])
        .args(["-device", "sclpconsole,chardev=channel"])
        .args(["-d", "guest_errors,int", "-kernel", IMAGE]);
    let (messages, stderr) = std::io::pipe()?;
    let (process, pipes) = Process::spawn(machine, command, folder, Some(stderr.into()))?;
    Ok(Connection {
        process,
        requests: pipes.stdout,
        answers: pipes.stdin,
        messages: OwnedFd::from(messages).into(),
        console: None,
        log: Log::new(Messages::default()),
    })
}

#[derive(Default)]
struct Messages {
    checks: LoopDetector,
}

impl Dialect for Messages {
    fn line(&mut self, line: &[u8]) -> Result<Vec<Event>, Error> {
        let line = String::from_utf8_lossy(line);
        let last_word = line.rsplit([' ', 'x']).next().unwrap_or_default();
        let address = u64::from_str_radix(last_word, 16).ok();
        if line.starts_with("PSW: ") {
            return Ok(address.map(Event::Wait).into_iter().collect());
        }
        // Operation and specification exceptions.
        let invalid = ["code=0x1 ", "code=0x6 "].iter().any(|c| line.contains(c));
        if let Some(address) = address.filter(|_| invalid) {
            self.checks.fault_at(address)?;
        }
        Ok(Vec::new())
    }
}
