//! A folder in which a test runs `xforth`, and a view of what the runs leave behind.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::TempDir;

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
