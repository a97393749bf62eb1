//! A folder in which a test runs `xforth`, and a view of what the runs leave behind.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::TempDir;
use xforth::media::{Device, DeviceKind, DeviceNumber};
use xforth::runner::{Boot, Emulator, Ending, Io, Machine};

use super::{output_with_input, succeed, text};

pub struct Sandbox {
    work: TempDir,
    /// The `TMPDIR` of every run.
    temporary: TempDir,
}

impl Sandbox {
    /// A folder that holds `files`, each a name and a text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let [work, temporary] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let sandbox = Sandbox { work, temporary };
        for (name, text) in files {
            fs::create_dir_all(sandbox.path(name).parent().unwrap()).unwrap();
            fs::write(sandbox.path(name), text).unwrap();
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.work.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The names in the folder, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = self.work.path().read_dir().unwrap();
        let mut names: Vec<_> = entries
            .map(|e| e.unwrap().file_name().display().to_string())
            .collect();
        names.sort();
        names
    }

    /// `xforth` with `arguments`, which are separated by blanks.
    pub fn xforth(&self, arguments: &str) -> Command {
        let mut command = super::xforth();
        command
            .current_dir(&self.work)
            .env("TMPDIR", self.temporary.path());
        command.args(arguments.split_whitespace());
        command
    }

    /// The standard output of a command that must succeed.
    pub fn succeed(&self, arguments: &str) -> String {
        text(&succeed(&mut self.xforth(arguments)))
    }

    /// The standard error of a command that must succeed.
    pub fn warnings(&self, arguments: &str) -> String {
        self.fail(0, arguments)
    }

    /// The standard error of a command that must end with `status`.
    pub fn fail(&self, status: i32, arguments: &str) -> String {
        let output = output_with_input(&mut self.xforth(arguments), b"");
        let stderr = text(&output.stderr);
        assert_eq!(
            output.status.code(),
            Some(status),
            "xforth {arguments}\n{stderr}"
        );
        stderr
    }

    /// Loads a deck into a System/370, types at its 3215, and gives what is printed there. The
    /// program must end with status 0.
    pub fn converse_on_s370(&self, deck: &str, typed: &str) -> String {
        let device = |number, kind, file| Device { number, kind, file };
        let reader = DeviceNumber(0xC);
        let machine = Machine {
            devices: vec![
                device(reader, DeviceKind::BinaryReader, Some(self.path(deck))),
                device(DeviceNumber(9), DeviceKind::Console, None),
            ],
            timeout: Some(Duration::from_secs(60)),
            ..Machine::new(super::place::arch("s370"), Emulator::Hercules)
        };
        let outcome = machine.run(Boot::Device(reader), Io::Captured(typed.as_bytes()));
        let outcome = outcome.unwrap();
        assert_eq!(outcome.ending, Ending::Wait(0));
        text(&outcome.stdout)
    }

    /// The `/proc` folder of each process that works in, or names, a temporary folder of a run.
    pub fn processes(&self) -> Vec<PathBuf> {
        let all = fs::read_dir("/proc")
            .unwrap()
            .filter_map(|entry| Some(entry.ok()?.path()));
        let is_ours = |process: &PathBuf| {
            let folder = self.temporary.path();
            let names_it = |line: Vec<u8>| text(&line).contains(&*folder.to_string_lossy());
            fs::read_link(process.join("cwd")).is_ok_and(|cwd| cwd.starts_with(folder))
                || fs::read(process.join("cmdline")).is_ok_and(names_it)
        };
        all.filter(is_ours).collect()
    }

    /// Whether no process and no temporary file is left.
    pub fn is_clean(&self) -> bool {
        self.processes().is_empty() && self.temporary.path().read_dir().unwrap().count() == 0
    }
}

/// Waits for something that another process brings about.
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(
            start.elapsed() < Duration::from_secs(60),
            "never happened: {what}"
        );
        std::thread::sleep(Duration::from_millis(10));
    }
}
