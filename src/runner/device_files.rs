//! Readies the user's files for the devices of Hercules.
//!
//! Each gets a plain name in the run's folder, so that no user's path enters the configuration.
//! What Hercules would fail at without a word, or read wrongly, is found here first.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, symlink};
use std::path::{Path, PathBuf};

use super::{Error, cards};
use crate::media::{Device, DeviceKind};

/// The size that a disk's file is given if it is missing or empty.
const NEW_DISK_BYTES: u64 = 4 << 20;

/// Gives the statement that attaches each of `devices`. No file is emptied unless all can be used.
pub fn attach(devices: &[Device], folder: &Path) -> Result<Vec<String>, Error> {
    let with_each_file = |step: &dyn Fn(&Device, &Path) -> io::Result<()>| {
        let mut files = (devices.iter()).filter_map(|device| Some((device, device.file.as_ref()?)));
        files.try_for_each(|(device, file)| {
            step(device, file).map_err(|source| Error::Attach {
                number: device.number,
                file: file.clone(),
                source,
            })
        })
    };
    with_each_file(&|device, file| try_out(device.kind, file))?;
    with_each_file(&|device, file| refuse_sharing(device, file, devices))?;
    with_each_file(&|device, file| bring_in(device.kind, file, &folder.join(name(device))))?;
    with_each_file(&|device, file| set_size(device.kind, file))?;
    let statement = |device: &Device| device.kind.statement(device.number, &name(device));
    Ok(devices.iter().map(statement).collect())
}

fn name(device: &Device) -> String {
    // Hercules tells a tape's format by its name.
    let extension = match device.kind {
        DeviceKind::Tape => "aws",
        _ => "dat",
    };
    format!("device-{}.{extension}", device.number)
}

/// Opens the file as the device will, and makes it if the device writes.
fn try_out(kind: DeviceKind, file: &Path) -> io::Result<()> {
    let may_be_protected = matches!(kind, DeviceKind::Tape | DeviceKind::Disk);
    match fs::metadata(file) {
        Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
        // Opening a pipe would wait for its other end.
        Ok(found) if !found.is_file() => Ok(()),
        Ok(found) if may_be_protected && found.len() > 0 => File::open(file).map(drop),
        _ if kind.writes() => File::options()
            .append(true)
            .create(true)
            .open(file)
            .map(drop),
        _ => File::open(file).map(drop),
    }
}

fn refuse_sharing(device: &Device, file: &Path, devices: &[Device]) -> io::Result<()> {
    let identity = |file: &Path| {
        let found = fs::metadata(file).ok().filter(fs::Metadata::is_file)?;
        Some((found.dev(), found.ino()))
    };
    let Some(own) = identity(file).filter(|_| device.kind.writes()) else {
        return Ok(());
    };
    let mut others = devices.iter().filter(|other| other.number != device.number);
    match others.find(|other| other.file.as_deref().and_then(identity) == Some(own)) {
        Some(other) => Err(io::Error::other(format!(
            "it is the file of device {} too",
            other.number
        ))),
        None => Ok(()),
    }
}

/// Puts a link to `file` at `place`, or for a text reader, a clean copy.
fn bring_in(kind: DeviceKind, file: &Path, place: &Path) -> io::Result<()> {
    match kind {
        DeviceKind::Reader if file.is_file() => fs::write(place, cards::clean(fs::read(file)?)?),
        _ => symlink(as_others_see_it(file)?, place),
    }
}

/// A path to `file` that holds in another process too. `/dev/stdout` leads through `/proc/self`,
/// and if it is a pipe, to no name beyond that.
fn as_others_see_it(file: &Path) -> io::Result<PathBuf> {
    if let Ok(path) = file.canonicalize() {
        return Ok(path);
    }
    let mut path = std::path::absolute(file)?;
    loop {
        let folder = path.parent().unwrap_or(&path).canonicalize()?;
        path = folder.join(path.file_name().unwrap_or_default());
        match fs::read_link(&path).map(|target| folder.join(target)) {
            Ok(target) if target.exists() => path = target,
            _ => return Ok(path),
        }
    }
}

/// Empties the file of a device that only writes, and gives a new disk its size.
fn set_size(kind: DeviceKind, file: &Path) -> io::Result<()> {
    use DeviceKind::*;
    let found = fs::metadata(file)?;
    match kind {
        Disk if found.is_file() && found.len() == 0 => File::create(file)?.set_len(NEW_DISK_BYTES),
        Punch | BinaryPunch | Printer | Console if found.is_file() => File::create(file).map(drop),
        _ => Ok(()),
    }
}
