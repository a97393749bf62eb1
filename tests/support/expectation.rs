//! What a Forth test file says about itself in its comments; see `tests/README.md`.

use std::process::Output;

use super::place::Selection;
use super::{first_difference, text};

#[derive(Clone, Debug, Default)]
pub struct Expectation {
    pub output: String,
    pub status: i32,
    pub stderr: Vec<String>,
    pub input: String,
    pub options: Vec<String>,
    pub only: Selection,
    pub beyond_gforth: bool,
    pub unchecked: bool,
}

impl Expectation {
    pub fn parse(source: &str) -> Result<Self, String> {
        let mut expected = Expectation::default();
        let mut asserts = false;
        for comment in source.lines().filter_map(|line| line.strip_prefix("\\ ")) {
            let (key, value) = comment.split_once(':').unwrap_or((comment, ""));
            let value = value.strip_prefix(' ').unwrap_or(value);
            asserts |= ["output", "status", "stderr"].contains(&key);
            match key {
                "output" => expected.output += &format!("{value}\n"),
                "input" => expected.input += &format!("{value}\n"),
                "status" => {
                    expected.status = (value.trim().parse()).map_err(|_| "bad `status:` line")?;
                }
                "stderr" => expected.stderr.push(value.trim().into()),
                "options" => expected
                    .options
                    .extend(value.split_whitespace().map(Into::into)),
                "only" => expected.only = Selection::parse(value)?,
                "beyond gforth" => expected.beyond_gforth = true,
                "unchecked" => expected.unchecked = true,
                _ => {}
            }
        }
        if !asserts {
            return Err("the file has no `\\ output:`, `\\ status:` or `\\ stderr:` line".into());
        }
        if expected.only.places().is_empty() {
            return Err("its `\\ only:` line admits no place".into());
        }
        Ok(expected)
    }

    /// The options, less those that only `run` takes.
    pub fn build_options(&self) -> Vec<&String> {
        let mut kept = Vec::new();
        let mut options = self.options.iter();
        while let Some(option) = options.next() {
            let name = option.split('=').next().unwrap_or_default();
            if !["--timeout", "--device", "--emulator"].contains(&name) {
                kept.push(option);
            } else if name == option {
                options.next();
            }
        }
        kept
    }

    /// Checks the standard output, leaving aside blanks at the ends of lines and of the text.
    pub fn check_output(&self, stdout: &[u8]) -> Result<(), String> {
        let trimmed = |text: &str| {
            let lines = text
                .trim_end()
                .split('\n')
                .map(|line| line.trim_end_matches(' '));
            lines.collect::<Vec<_>>().join("\n")
        };
        match first_difference(&trimmed(&self.output), &trimmed(&text(stdout))) {
            Some(difference) => Err(format!("the output differs at {difference}")),
            None => Ok(()),
        }
    }

    /// Checks all that a run of `xforth` did.
    pub fn check(&self, run: &Output) -> Result<(), String> {
        let stderr = text(&run.stderr);
        let mut faults = Vec::from_iter(self.check_output(&run.stdout).err());
        if run.status.code() != Some(self.status) {
            faults.push(format!(
                "expected status {}, found {}",
                self.status, run.status
            ));
        }
        let missing = self.stderr.iter().filter(|part| !stderr.contains(*part));
        faults.extend(missing.map(|part| format!("standard error lacks {part:?}")));
        if self.stderr.is_empty() && self.status == 0 && !stderr.is_empty() {
            faults.push("standard error is not empty".into());
        }
        match faults.is_empty() {
            true => Ok(()),
            false => Err(format!("{}\n{stderr}", faults.join("\n"))),
        }
    }
}
