//! Small sources that hold their own expectation.

use libtest_mimic::Trial;

use crate::support::asma::{self, Asma};
use crate::support::sandbox::Sandbox;
use crate::{hex, support, trial};

#[derive(Clone)]
pub struct Case {
    name: String,
    pub source: String,
}

/// Every case in `cases/`.
pub fn all() -> Vec<Case> {
    let mut cases = Vec::new();
    for path in support::files_under(&support::repository("tests/assembler/cases"), "asm") {
        let file = path.file_stem().unwrap().display();
        let contents = format!("\n{}", std::fs::read_to_string(&path).unwrap());
        for part in contents.split("\n*= ").skip(1) {
            let (title, source) = part.split_once('\n').unwrap();
            cases.push(Case {
                name: format!("{file}/{title}"),
                source: source.to_owned(),
            });
        }
    }
    cases
}

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    let asma = Asma::find();
    for case in all() {
        if let Some(asma) = asma.clone().filter(|_| case.says("bytes").is_some()) {
            let (case, name) = (case.clone(), format!("asma/{}", case.name));
            trials.push(trial(name, move || case.check_expectation(&asma)));
        }
        trials.push(trial(case.name.clone(), move || case.check()));
    }
    if asma.is_none() {
        trials.push(support::needs("asma/cases", "XFORTH_SATK"));
    }
    trials
}

impl Case {
    /// The text of the `* key:` lines, joined.
    fn says(&self, key: &str) -> Option<String> {
        let prefix = format!("* {key}: ");
        let lines = self.source.lines();
        let values: String = lines.filter_map(|l| l.strip_prefix(&prefix)).collect();
        Some(values).filter(|values| !values.is_empty())
    }

    fn digits(&self, key: &str) -> Option<String> {
        self.says(key).map(|digits| digits.replace(' ', ""))
    }

    /// What ASMA gives, unless it fails.
    fn asma_digits(&self) -> Option<String> {
        let digits = self.digits("asma").or(self.digits("bytes"));
        digits.filter(|digits| digits != "fails")
    }

    fn code(&self) -> String {
        let lines = self.source.split_inclusive('\n');
        let code: String = lines.filter(|line| !line.starts_with("* ")).collect();
        code.trim_end().to_owned() + "\n"
    }

    fn check(&self) {
        let sandbox = Sandbox::with(&[("case.asm", &self.code())]);
        let command = format!("asm case.asm {}", self.says("options").unwrap_or_default());
        if let Some(error) = self.says("error") {
            let stderr = sandbox.fail(1, &command);
            assert!(stderr.contains(&error), "no {error:?} in\n{stderr}");
            assert!(stderr.contains("case.asm:"), "no place in\n{stderr}");
            assert_eq!(sandbox.names(), ["case.asm"], "an error leaves no output");
            return;
        }
        let stderr = sandbox.warnings(&command);
        match self.says("warning") {
            Some(warning) => assert!(stderr.contains(&warning), "no {warning:?} in\n{stderr}"),
            None => assert_eq!(stderr, ""),
        }
        assert_eq!(Some(hex(&sandbox.read("case.bin"))), self.digits("bytes"));
        if let Some(digits) = self.asma_digits() {
            sandbox.succeed(&format!("{command} --mimic"));
            assert_eq!(hex(&sandbox.read("case.bin")), digits, "with --mimic");
        }
    }

    /// Checks that the case says truly what ASMA does.
    fn check_expectation(&self, asma: &Asma) {
        let sandbox = Sandbox::with(&[("case.asm", &self.code())]);
        let options = self.says("options").unwrap_or_default();
        let mut command = asma.command();
        command.current_dir(sandbox.path("")).args(["-t", "s390x"]);
        let image = asma::image(command.args(options.split_whitespace()).arg("case.asm"));
        let digits = image.as_deref().ok().map(hex);
        assert_eq!(digits, self.asma_digits(), "{image:?}");
    }
}
