//! What the test drivers share.

// Each driver uses a part of this.
#![allow(dead_code)]

pub mod asma;
pub mod expectation;
pub mod guest;
pub mod large;
pub mod place;
pub mod sandbox;

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use libtest_mimic::Trial;

/// Where Debian's gforth keeps its benchmarks and tests.
pub const GFORTH_FILES: &str = "/usr/share/gforth/0.7.3";

/// The `xforth` command under test.
pub fn xforth() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xforth"));
    command.env_remove("CLICOLOR_FORCE");
    command
}

/// gforth, stopped if it hangs, and silent about redefined words.
pub fn gforth() -> Command {
    let mut command = Command::new("timeout");
    command.args([
        "--signal=KILL",
        "120",
        "gforth",
        "-m4M",
        "-e",
        "warnings off",
    ]);
    command
}

/// The path of `relative` within the repository.
pub fn repository(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The path that the environment variable `name` gives, if it is set.
pub fn checkout(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os(name).filter(|path| !path.is_empty())?;
    Some(std::path::absolute(path).expect("the current folder exists"))
}

/// Every file under `folder` whose name ends in `.extension`, in order.
pub fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in folder.read_dir().expect("the folder exists") {
        let path = entry.expect("the folder can be read").path();
        if path.is_dir() {
            found.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|end| end == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// Runs `command` to its end with `input` as its standard input.
pub fn output_with_input(command: &mut Command, input: &[u8]) -> Output {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = (command.stdin(Stdio::piped()).spawn())
        .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}; see .ci/test"));
    let mut stdin = child.stdin.take().expect("the input is piped");
    std::thread::scope(|scope| {
        // A program may end without reading all of it.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().expect("the child can be awaited")
    })
}

/// Runs `command`, which must succeed, and gives its standard output.
pub fn succeed(command: &mut Command) -> Vec<u8> {
    let output = output_with_input(command, b"");
    assert!(
        output.status.success(),
        "{command:?} ended with {}\n{}{}",
        output.status,
        text(&output.stdout),
        text(&output.stderr)
    );
    output.stdout
}

/// Bytes as text, for comparing and for messages.
pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Shows the first line at which two texts differ, if they do.
pub fn first_difference(expected: &str, actual: &str) -> Option<String> {
    let (mut expected, mut actual) = (expected.split('\n'), actual.split('\n'));
    let show = |line: Option<&str>| line.map_or("the end".into(), |line| format!("{line:?}"));
    (1..)
        .map(|number| (number, expected.next(), actual.next()))
        .take_while(|(_, expected, actual)| expected.or(*actual).is_some())
        .find(|(_, expected, actual)| expected != actual)
        .map(|(number, expected, actual)| {
            let (expected, actual) = (show(expected), show(actual));
            format!("line {number}:\n  expected {expected}\n  found    {actual}")
        })
}

/// Stands, as ignored, for the tests that cannot run without the environment variable `variable`.
pub fn needs(name: &str, variable: &'static str) -> Trial {
    let trial = Trial::test(format!("{name} (set {variable})"), move || {
        Err(format!("set {variable}").into())
    });
    trial.with_ignored_flag(true)
}

/// Runs `command` until it has printed a line that holds `wanted`.
pub fn prints(command: &mut Command, wanted: &str) -> bool {
    // The wrapper bounds the time of an emulator that never prints it.
    let mut bounded = Command::new("timeout");
    bounded
        .args(["--signal=KILL", "30"])
        .arg(command.get_program())
        .args(command.get_args());
    bounded.current_dir(command.get_current_dir().unwrap());
    bounded
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = bounded.spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).split(b'\n');
    let found = lines.any(|line| text(&line.unwrap()).contains(wanted));
    // SAFETY: the child is not yet reaped, and `timeout` leads a process group of its own.
    unsafe { libc::kill(-(child.id() as libc::pid_t), libc::SIGKILL) };
    child.wait().unwrap();
    found
}
