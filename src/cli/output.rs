//! Output files: written whole or not at all, and never over an input.

use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use xforth::arch::Arch;
use xforth::media::{Device, MediaFile, Medium};

use super::Failure;
use super::failure::cannot_print;

/// Whether `path` stands for standard output.
pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-")
}

/// The files that one command writes. None appears unless all can be written.
#[derive(Default)]
pub struct Outputs(Vec<(PathBuf, Vec<u8>)>);

impl Outputs {
    /// Adds a file; `-` is standard output.
    pub fn add(&mut self, path: impl Into<PathBuf>, contents: impl Into<Vec<u8>>) {
        self.0.push((path.into(), contents.into()));
    }

    /// Adds the files that hold `image` on `medium`, the first at `path`.
    pub fn add_medium(
        &mut self,
        path: &Path,
        medium: Medium,
        image: &[u8],
        arch: Arch,
    ) -> Result<(), Failure> {
        let files = medium.files(image, arch, path)?;
        if files.len() > 1 && is_stdout(path) {
            return Err(Failure::usage(
                "this format is two files, so it cannot go to standard output",
            ));
        }
        for MediaFile { path, contents } in files {
            // An image and a list-directed IPL can share their file.
            let same = |(other, held): &(PathBuf, _)| {
                destination(other) == destination(&path) && *held == contents
            };
            if !self.0.iter().any(same) {
                self.add(path, contents);
            }
        }
        Ok(())
    }

    /// Writes the files, unless one of them is among `inputs`.
    pub fn write(self, inputs: &[PathBuf]) -> Result<(), Failure> {
        for (index, (path, _)) in self.0.iter().enumerate() {
            refuse_input(path, inputs)?;
            let same = |(other, _): &(PathBuf, _)| destination(other) == destination(path);
            if self.0[..index].iter().any(same) && !is_special(path) {
                let path = path.display();
                return Err(Failure::usage(format!("two outputs would go to `{path}`")));
            }
        }
        let (streams, files): (Vec<_>, Vec<_>) =
            (self.0.iter()).partition(|(path, _)| is_stdout(path) || is_special(path));
        let mut staged = Vec::new();
        for (path, contents) in files {
            staged.push((
                path,
                stage(path, contents).map_err(|error| cannot_write(path, error))?,
            ));
        }
        for (path, file) in staged {
            (file.persist(destination(path))).map_err(|error| cannot_write(path, error.into()))?;
        }
        // These can block until the process is killed, so no staged file must be left by then.
        for (path, contents) in streams {
            match is_stdout(path) {
                true => print(contents)?,
                false => fs::write(path, contents).map_err(|error| cannot_write(path, error))?,
            }
        }
        Ok(())
    }
}

/// Writes to standard output.
pub fn print(contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(contents.as_ref());
    (written.and_then(|()| stdout.flush())).map_err(cannot_print)
}

/// Fails if `output` is one of `inputs`, under any name.
fn refuse_input(output: &Path, inputs: &[PathBuf]) -> Result<(), Failure> {
    let identity = |path: &Path| {
        let found = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some((found.dev(), found.ino()))
    };
    let target = identity(output).filter(|_| !is_stdout(output));
    match inputs
        .iter()
        .find(|input| target.is_some() && identity(input) == target)
    {
        None => Ok(()),
        Some(input) => Err(Failure::usage(format!(
            "writing `{}` would overwrite the input `{}`\nchoose another name for the output",
            output.display(),
            input.display()
        ))),
    }
}

/// Fails if one of `devices` would write over one of `inputs`, or over what another reads.
pub fn refuse_device_outputs(devices: &[Device], inputs: &[PathBuf]) -> Result<(), Failure> {
    let files = |written: bool| {
        let devices = devices
            .iter()
            .filter(move |device| device.kind.writes() == written);
        devices.filter_map(|device| device.file.clone())
    };
    let inputs: Vec<PathBuf> = files(false).chain(inputs.iter().cloned()).collect();
    files(true).try_for_each(|file| refuse_input(&file, &inputs))
}

/// A device or a pipe, which must be written to and not replaced.
fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// The file that `path` leads to, so that a symbolic link stays one.
pub fn destination(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path)
}

/// Writes `contents` beside `path`, ready to take its place.
fn stage(path: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let destination = destination(path);
    let Some(folder) = destination.parent().filter(|_| !destination.is_dir()) else {
        return Err(ErrorKind::IsADirectory.into());
    };
    let mut file = tempfile::Builder::new()
        .prefix(".xforth-")
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder)
        // The message of the full error would name the temporary file.
        .map_err(|error| error.kind())?;
    if let Ok(old) = fs::metadata(&destination) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file_mut().write_all(contents)?;
    Ok(file)
}

fn cannot_write(path: &Path, error: io::Error) -> Failure {
    let path = path.display();
    Failure::usage(match error.kind() {
        ErrorKind::NotFound => format!("cannot write `{path}`: its folder does not exist"),
        _ => format!("cannot write `{path}`: {error}"),
    })
}
