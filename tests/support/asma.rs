//! The real ASMA, from the checkout of SATK that `XFORTH_SATK` names.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A checkout of SATK.
#[derive(Clone)]
pub struct Asma(PathBuf);

impl Asma {
    /// The checkout, if there is one. Without it a test should show as ignored.
    pub fn find() -> Option<Asma> {
        super::checkout("XFORTH_SATK").map(Asma)
    }

    /// The path of `relative` within the checkout.
    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.join(relative)
    }

    /// The command, ready for its arguments.
    pub fn command(&self) -> Command {
        let mut command = Command::new("python3");
        command.arg(self.path("tools/asma.py"));
        command
    }

    /// The image that ASMA makes of `text` for its `target`, with the macros in `maclib`.
    pub fn assemble(&self, text: &str, target: &str, maclib: &Path) -> Result<Vec<u8>, String> {
        let folder = tempfile::tempdir().expect("a temporary folder can be made");
        fs::write(folder.path().join("source.asm"), text).expect("the source can be written");
        let mut command = self.command();
        command.current_dir(&folder).env("MACLIB", maclib);
        image(
            command
                .env_remove("ASMPATH")
                .args(["-t", target, "source.asm"]),
        )
    }
}

/// The image that an ASMA `command` makes. ASMA exits with 0 after errors, so any message but its
/// own banner or an `MNOTE` counts as one.
pub fn image(command: &mut Command) -> Result<Vec<u8>, String> {
    let folder = tempfile::tempdir().expect("a temporary folder can be made");
    let path = folder.path().join("image");
    let output = (command.arg("-i").arg(&path).output()).expect("python3 starts");
    let (stdout, stderr) = (super::text(&output.stdout), super::text(&output.stderr));
    let is_harmless = |line: &str| line.starts_with("asma.py") || line.contains("] MNOTE *");
    match fs::read(path) {
        Ok(image) if output.status.success() && stdout.lines().all(is_harmless) => Ok(image),
        _ => Err(format!("ASMA failed:\n{stdout}{stderr}")),
    }
}
