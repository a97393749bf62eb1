//! Hercules configurations, for version 3.13 and SDL Hyperion 4 alike.

use std::path::Path;

use super::{Device, DeviceKind, DeviceNumber, Error, Medium};
use crate::arch::Arch;

/// The file in the current folder whose commands Hercules obeys at start. Version 3 takes no
/// `ipl` in a configuration, so this is the only way to boot unattended.
pub const HERCULES_SCRIPT: &str = "hercules.rc";

/// The least storage that Hercules 3 takes.
const LEAST_MEGABYTES: u64 = 2;
const CONSOLE: DeviceNumber = DeviceNumber(0x0009);
const READER: DeviceNumber = DeviceNumber(0x000C);
const TAPE: DeviceNumber = DeviceNumber(0x0180);

/// The texts with which `hercules -f` boots a program.
#[derive(Clone, Debug)]
pub struct HerculesSetup {
    /// The configuration.
    pub configuration: String,
    /// The contents of [`HERCULES_SCRIPT`].
    pub script: String,
}

impl HerculesSetup {
    /// The first line of every script, by which one can be told from a user's own.
    pub const SIGNATURE: &str = "# Written by xforth: boots the program.\n";
}

/// The statements that describe a machine with at least `storage` bytes, devices aside.
pub(crate) fn processor_statements(arch: Arch, storage: u64) -> String {
    let mode = &arch.hercules_mode;
    let megabytes = storage.div_ceil(1 << 20).max(LEAST_MEGABYTES);
    format!("ARCHMODE {mode}\nMAINSIZE {megabytes}\nNUMCPU 1\nCODEPAGE 819/1047\n")
}

/// Fails if one machine cannot have all of `devices`.
pub(crate) fn check_devices(devices: &[Device]) -> Result<(), Error> {
    for (index, device) in devices.iter().enumerate() {
        let (number, earlier) = (device.number, &devices[..index]);
        if earlier.iter().any(|other| other.number == number) {
            return Err(Error::Device(number, "is given twice"));
        }
        if device.is_console() && earlier.iter().any(Device::is_console) {
            return Err(Error::Device(
                number,
                "is a second console; there can be one",
            ));
        }
    }
    Ok(())
}

/// The user's `devices`, with the program's console unless there is one among them.
fn with_console(devices: &[Device]) -> Result<Vec<Device>, Error> {
    check_devices(devices)?;
    match devices.iter().find(|device| device.is_console()) {
        Some(Device {
            number,
            file: Some(_),
            ..
        }) => Err(Error::Device(
            *number,
            "is the Hercules screen, and takes no file",
        )),
        Some(_) => Ok(devices.to_vec()),
        None if devices.iter().any(|device| device.number == CONSOLE) => Err(Error::Device(
            CONSOLE,
            "is the program's console; choose another number",
        )),
        None => {
            let (number, kind, file) = (CONSOLE, DeviceKind::Console, None);
            Ok([&[Device { number, kind, file }], devices].concat())
        }
    }
}

/// Describes a machine with a console and `devices` that boots from the `medium` in `file`.
///
/// Paths are as seen from the folder in which Hercules will run.
pub fn hercules_setup(
    arch: Arch,
    storage: u64,
    medium: Medium,
    file: &Path,
    devices: &[Device],
) -> Result<HerculesSetup, Error> {
    let mut devices = with_console(devices)?;
    let mut attach = |wanted: DeviceNumber, kind, file: Option<&Path>| {
        let is_free = |number: &DeviceNumber| devices.iter().all(|d| d.number != *number);
        let mut candidates = (wanted.0..=u16::MAX).step_by(0x10).map(DeviceNumber);
        let number = candidates.find(is_free).unwrap_or(wanted);
        let file = file.map(Path::to_owned);
        devices.push(Device { number, kind, file });
        number
    };
    let commands = match medium {
        Medium::Deck => format!(
            "ipl {}",
            attach(READER, DeviceKind::BinaryReader, Some(file))
        ),
        Medium::Tape => format!("ipl {}", attach(TAPE, DeviceKind::Tape, Some(file))),
        // A name without a folder could pass for a device number.
        Medium::ListDirected => format!("ipl {}", quoted(&Path::new(".").join(file))?),
        Medium::Image | Medium::Elf => return Err(Error::NotForHercules),
    };

    let mut configuration = format!(
        "# Run `hercules -f` on this file in its own folder, where {HERCULES_SCRIPT} boots the program.\n\
         # The console is the Hercules screen: start each line of input with a slash.\n\n\
         {}CNSLPORT 127.0.0.1:3270\nOSTAILOR QUIET\n\n",
        processor_statements(arch, storage)
    );
    for Device { number, kind, file } in &devices {
        let name = file.as_deref().map(quoted).transpose()?;
        configuration += &kind.statement(*number, &name.unwrap_or_default());
        configuration.push('\n');
    }
    let script = format!("{}{commands}\n", HerculesSetup::SIGNATURE);
    Ok(HerculesSetup {
        configuration,
        script,
    })
}

/// A path as one word of a statement or a command.
fn quoted(path: &Path) -> Result<String, Error> {
    let is_safe = |name: &&str| !name.contains(|c: char| c.is_control() || "\"'#$".contains(c));
    let name = path.to_str().filter(is_safe);
    let name = name.ok_or_else(|| Error::Name(path.display().to_string()))?;
    // Some first characters, such as `|` for a printer, make a name mean a command or a list.
    let plain_start = name.starts_with(|c: char| c.is_alphanumeric() || "./".contains(c));
    let name = format!("{}{name}", if plain_start { "" } else { "./" });
    Ok(if name.contains(' ') {
        format!("\"{name}\"")
    } else {
        name
    })
}
