//! Independent test suites, run unchanged: on the host at both cell widths, piped into the resident
//! system, and compiled by `xforth test`.

mod support;

use std::path::{Path, PathBuf};
use std::process::Output;

use libtest_mimic::{Arguments, Failed, Trial};
use support::place::Place;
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

/// Where the public suite is piped into the resident system.
const RESIDENT_PLACES: &str = "hercules s370, hercules s390x !O0, qemu subroutine";
/// Where gforth's tests are, which are part of every run.
const GFORTH_PLACES: &str =
    "s370 direct, s370 token, hercules s390x indirect, s390x subroutine !O0";
/// Where gforth's tests are compiled.
const COMPILED_PLACES: &str = "hercules s370 direct, hercules s390x token";

fn main() {
    let mut trials = Vec::new();
    for (width, arch) in [("32", "s370"), ("64", "s390x")] {
        trials.push(Trial::test(format!("gforth::host-{width}"), move || {
            run(arch, &gforth_files(), &format!("{WRONG} : main ;")).map(drop)
        }));
        let name = format!("forth2012::host-{width}");
        trials.push(match support::checkout("XFORTH_FORTH2012") {
            None => support::needs(&name, "XFORTH_FORTH2012"),
            Some(checkout) => Trial::test(name, move || {
                let last = format!("report-errors t{WRONG}t : main ;");
                run(arch, &forth_2012_files(&checkout), &last).map(check_report)
            }),
        });
    }
    for place in Place::chosen_among(GFORTH_PLACES) {
        trials.push(Trial::test(
            format!("gforth::resident::{place}"),
            move || {
                // The tester is cross-compiled. The target has no files, so nothing else is required.
                let files = gforth_files();
                let (tester, tests) = files.split_at(2);
                let first = ": require parse-name 2drop ;\n";
                pipe(place, tester, &[first, &joined(tests), WRONG].concat()).map(drop)
            },
        ));
    }
    for place in Place::chosen_among(RESIDENT_PLACES) {
        let name = format!("forth2012::resident::{place}");
        trials.push(match support::checkout("XFORTH_FORTH2012") {
            None => support::needs(&name, "XFORTH_FORTH2012"),
            Some(checkout) => Trial::test(name, move || {
                let suite = joined(&forth_2012_files(&checkout));
                pipe(place, &[], &format!("{suite} report-errors\nt{WRONG}t")).map(check_report)
            }),
        });
    }
    for place in Place::chosen_among(COMPILED_PLACES) {
        let name = format!("gforth::compiled::{place}");
        trials.push(Trial::test(name, move || compile_gforth_tests(place)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn gforth_files() -> Vec<PathBuf> {
    let files = GFORTH_TESTS.map(|name| Path::new(GFORTH_FILES).join("test").join(name));
    [&[repository("tests/programs/no-floats.fth")], &files[..]].concat()
}

fn forth_2012_files(checkout: &Path) -> Vec<PathBuf> {
    (FORTH_2012_TESTS.map(|name| checkout.join("src").join(name))).to_vec()
}

fn joined(files: &[PathBuf]) -> String {
    let read = |file| text(&std::fs::read(file).expect("the suite is there")) + "\n";
    files.iter().map(read).collect()
}

fn check_report(output: String) {
    let total = output.lines().find(|line| line.starts_with("Total"));
    assert_eq!(
        total.and_then(|line| line.split_whitespace().last()),
        Some("0")
    );
    assert!(output.contains("\n0 tests failed out of"));
}

/// Types `input` at the prompt of a resident system that has the words of `files`.
fn pipe(place: Place, files: &[PathBuf], input: &str) -> Result<String, Failed> {
    let mut command = place.command("repl");
    let result = output_with_input(command.arg("--timeout=300").args(files), input.as_bytes());
    // An error at the prompt skips the rest of its line, and the suite would not count that.
    match text(&result.stderr) {
        errors if errors.contains("error") => Err(errors.into()),
        _ => only_wrong_fails(&result).map(|output| output.replace(" ok\n", "")),
    }
}

fn compile_gforth_tests(place: Place) -> Result<(), Failed> {
    let sandbox = Sandbox::with(&[("last.fs", WRONG)]);
    let mut command = place.command("test");
    command.arg("--timeout=300").args(gforth_files());
    let output = text(&output_with_input(command.arg(sandbox.path("last.fs")), b"").stdout);
    let summary = output.lines().last().unwrap_or_default();
    let counts: Vec<u32> = (summary.split(' ').filter_map(|word| word.parse().ok())).collect();
    match counts[..] {
        [700..1000, 1, 0..100] if output.contains("last.fs:1: failed: expected 2, actual 1") => {
            Ok(())
        }
        _ => Err(output.into()),
    }
}

/// Loads `files` and then `last`, in which alone a test may fail, and gives the output.
fn run(arch: &str, files: &[PathBuf], last: &str) -> Result<String, Failed> {
    let sandbox = Sandbox::with(&[("last.fs", last)]);
    let mut command = sandbox.xforth(&format!("run --on host --arch {arch}"));
    let result = output_with_input(command.args(files).arg("last.fs"), b"a typed line\n");
    only_wrong_fails(&result)
}

fn only_wrong_fails(result: &Output) -> Result<String, Failed> {
    let output = text(&result.stdout);
    let is_failure =
        |line: &&str| line.contains("INCORRECT RESULT") || line.contains("WRONG NUMBER");
    match output.lines().filter(is_failure).collect::<Vec<_>>()[..] {
        [only] if only.contains(WRONG) && result.status.success() => Ok(output),
        ref failures => Err(format!("{}\n{}", failures.join("\n"), text(&result.stderr)).into()),
    }
}
