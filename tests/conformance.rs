//! Independent test suites, run unchanged on the host at both cell widths.

mod support;

use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Failed, Trial};
use support::sandbox::Sandbox;
use support::{GFORTH_FILES, output_with_input, repository, text};

const GFORTH_TESTS: [&str; 3] = ["tester.fs", "coretest.fs", "dbltest.fs"];

const FORTH_2012_TESTS: [&str; 15] = [
    "prelimtest.fth",
    "tester.fr",
    "core.fr",
    "coreplustest.fth",
    "utilities.fth",
    "errorreport.fth",
    "coreexttest.fth",
    "doubletest.fth",
    "exceptiontest.fth",
    "facilitytest.fth",
    "localstest.fth",
    "memorytest.fth",
    "toolstest.fth",
    "searchordertest.fth",
    "stringtest.fth",
];

/// One test that must fail, to show that the suite can still tell at its end.
const WRONG: &str = "{ 1 -> 2 }";

fn main() {
    let mut trials = Vec::new();
    for (width, arch) in [("32", "s370"), ("64", "s390x")] {
        trials.push(Trial::test(format!("gforth::host-{width}"), move || {
            let files = GFORTH_TESTS.map(|name| Path::new(GFORTH_FILES).join("test").join(name));
            let files = [&[repository("tests/programs/no-floats.fth")], &files[..]].concat();
            run(arch, &files, &format!("{WRONG} : main ;")).map(drop)
        }));
        let name = format!("forth2012::host-{width}");
        trials.push(match support::checkout("XFORTH_FORTH2012") {
            None => support::needs(&name, "XFORTH_FORTH2012"),
            Some(checkout) => Trial::test(name, move || {
                let files = FORTH_2012_TESTS.map(|name| checkout.join("src").join(name));
                let output = run(arch, &files, &format!("report-errors t{WRONG}t : main ;"))?;
                let total = output.lines().find(|line| line.starts_with("Total"));
                assert_eq!(
                    total.and_then(|line| line.split_whitespace().last()),
                    Some("0")
                );
                assert!(output.contains("\n0 tests failed out of"));
                Ok(())
            }),
        });
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// Loads `files` and then `last`, in which alone a test may fail, and gives the output.
fn run(arch: &str, files: &[PathBuf], last: &str) -> Result<String, Failed> {
    let sandbox = Sandbox::with(&[("last.fs", last)]);
    let mut command = sandbox.xforth(&format!("run --on host --arch {arch}"));
    let result = output_with_input(command.args(files).arg("last.fs"), b"a typed line\n");
    let output = text(&result.stdout);
    let is_failure =
        |line: &&str| line.contains("INCORRECT RESULT") || line.contains("WRONG NUMBER");
    match output.lines().filter(is_failure).collect::<Vec<_>>()[..] {
        [only] if only.contains(WRONG) && result.status.success() => Ok(output),
        ref failures => Err(format!("{}\n{}", failures.join("\n"), text(&result.stderr)).into()),
    }
}
