//! `xforth run` as a process among others: streams, signals, time limits and what it leaves behind.

mod support;

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

use support::sandbox::{Sandbox, eventually};
use support::{output_with_input, text};

const PLACES: [&str; 3] = ["hercules", "qemu", "host"];

fn sandbox() -> Sandbox {
    Sandbox::with(&[
        ("hello.fs", r#": main ." hi" cr ;"#),
        ("spin.fs", r#": main ." up" cr  begin again ;"#),
        ("wait.fs", r#": main ." up" cr  key emit cr  key drop ;"#),
        ("yes.fs", r#": main begin ." up" cr again ;"#),
        ("load.fs", ": forever begin again ;\n.( up) cr\nforever"),
        (
            "split.fs",
            ": line pad 9 accept pad swap type cr ;  line  : main line ;",
        ),
        (
            "ready.fs",
            r#": main ." up" key? . cr  begin key? until  key emit ;"#,
        ),
        ("bytes.fs", ": main 256 0 do key emit loop ;"),
    ])
}

/// Starts a run whose three streams are pipes.
fn spawn(sandbox: &Sandbox, arguments: &str) -> Child {
    let mut command = sandbox.xforth(&format!("run {arguments}"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    command.stderr(Stdio::piped()).spawn().unwrap()
}

/// Starts a run, and waits until the program has said that it is up.
fn start(sandbox: &Sandbox, arguments: &str) -> Child {
    let mut child = spawn(sandbox, &format!("--timeout 60 {arguments}"));
    expect(&mut child, "up");
    child
}

fn expect(child: &mut Child, output: &str) {
    let mut bytes = vec![0; output.len()];
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut bytes)
        .unwrap();
    assert_eq!(text(&bytes), output);
}

/// Sends `signal`, of which the child must die, and gives its standard error.
fn stop(mut child: Child, signal: i32) -> String {
    let _still_open = child.stdin.take();
    // SAFETY: the child is not yet reaped, so the number still names it.
    unsafe { libc::kill(child.id() as libc::pid_t, signal) };
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(signal), "{output:?}");
    text(&output.stderr)
}

#[test]
fn a_signal_ends_the_run_and_leaves_nothing() {
    let sandbox = sandbox();
    for on in PLACES {
        for (file, signal) in [
            ("spin", libc::SIGINT),
            ("spin", libc::SIGTERM),
            ("wait", libc::SIGINT),
            ("wait", libc::SIGHUP),
        ] {
            let child = start(&sandbox, &format!("{file}.fs --on {on}"));
            assert_eq!(sandbox.is_clean(), on == "host");
            stop(child, signal);
            eventually("the run is cleaned up", || sandbox.is_clean());
        }
    }
}

#[test]
fn even_sigkill_leaves_nothing() {
    let sandbox = sandbox();
    for on in ["hercules", "qemu"] {
        stop(
            start(&sandbox, &format!("spin.fs --on {on}")),
            libc::SIGKILL,
        );
        eventually("the guardian cleans up", || sandbox.is_clean());
    }
}

#[test]
fn an_interrupted_load_says_where_it_was() {
    let stderr = stop(start(&sandbox(), "load.fs"), libc::SIGINT);
    assert!(stderr.contains("load.fs:"), "{stderr}");
}

#[test]
fn the_time_limit_holds_whatever_the_program_waits_for() {
    let sandbox = sandbox();
    for on in PLACES {
        // The input stays open and silent, and nothing reads the output.
        let children = ["spin", "wait", "yes", "load"].map(|file| {
            (
                file,
                spawn(&sandbox, &format!("{file}.fs --on {on} --timeout 0.7")),
            )
        });
        for (file, mut child) in children {
            let _still_open = child.stdin.take();
            assert_eq!(child.wait().unwrap().code(), Some(124), "{file} on {on}");
            assert!(text(&child.wait_with_output().unwrap().stderr).contains("timed out"));
        }
        eventually("the runs are cleaned up", || sandbox.is_clean());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = sandbox();
    for on in PLACES {
        let mut child = start(&sandbox, &format!("yes.fs --on {on}"));
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), text(&output.stderr)),
            (Some(141), String::new())
        );
        assert!(sandbox.is_clean());
    }
}

#[test]
fn an_emulator_listens_on_no_port() {
    let sandbox = sandbox();
    for options in ["--on hercules --device 9=console", "--on qemu"] {
        let child = start(&sandbox, &format!("wait.fs {options}"));
        let processes = sandbox.processes();
        assert!(!processes.is_empty());
        for file in processes
            .iter()
            .flat_map(|process| process.join("fd").read_dir().unwrap())
        {
            let target = std::fs::read_link(file.unwrap().path()).unwrap_or_default();
            assert!(
                !target.to_string_lossy().starts_with("socket:"),
                "{options}"
            );
        }
        stop(child, libc::SIGTERM);
    }
}

#[test]
fn input_and_output_pass_as_they_are_produced() {
    let sandbox = sandbox();
    for on in PLACES {
        let mut child = start(&sandbox, &format!("ready.fs --on {on}"));
        expect(&mut child, "0 \n");
        child.stdin.as_mut().unwrap().write_all(b"x").unwrap();
        expect(&mut child, "x");
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn every_byte_passes_in_and_out() {
    let (sandbox, bytes) = (sandbox(), Vec::from_iter(0..=255));
    for on in PLACES {
        let output = output_with_input(
            &mut sandbox.xforth(&format!("run bytes.fs --on {on}")),
            &bytes,
        );
        assert_eq!(output.stdout, bytes, "{on}");
    }
}

#[test]
fn loading_leaves_the_rest_of_the_input_to_the_machine() {
    let output = output_with_input(&mut sandbox().xforth("run split.fs"), b"one\ntwo\n");
    assert_eq!(
        text(&output.stdout).replace([' ', '\n'], ""),
        "oneonetwotwo"
    );
}

#[test]
fn a_missing_emulator_says_how_to_install_it() {
    let sandbox = sandbox();
    for (on, package) in [("hercules", "hercules"), ("qemu", "qemu-system-misc")] {
        let stderr = sandbox.fail(2, &format!("run hello.fs --on {on} --emulator /missing"));
        assert!(
            stderr.contains(&format!("apt-get install {package}")),
            "{stderr}"
        );
    }
    let mut named = sandbox.xforth("run hello.fs");
    let output = output_with_input(named.env("XFORTH_HERCULES", "/named"), b"");
    assert!(text(&output.stderr).contains("`/named`"));
    assert!(
        sandbox
            .fail(2, "run hello.fs --emulator /bin/false")
            .contains("ended before the program did, and gave no reason")
    );
    assert!(sandbox.is_clean());
}

#[test]
fn a_missing_temporary_folder_is_named() {
    let sandbox = sandbox();
    let output = output_with_input(sandbox.xforth("run hello.fs").env("TMPDIR", "absent"), b"");
    assert_eq!(output.status.code(), Some(2));
    assert!(text(&output.stderr).contains("TMPDIR"), "{output:?}");
}

#[test]
fn what_a_place_lacks_is_refused() {
    let sandbox = sandbox();
    assert!(
        sandbox
            .fail(2, "run hello.fs --on qemu --arch s370")
            .contains("only s390x")
    );
    for on in ["qemu", "host"] {
        let stderr = sandbox.fail(
            2,
            &format!("run hello.fs --on {on} --device E=printer:list"),
        );
        assert!(stderr.contains("under Hercules"), "{stderr}");
    }
    assert!(
        sandbox
            .fail(2, "run hello.fs --device E=printer:hello.fs")
            .contains("overwrite")
    );
}

#[test]
fn two_hundred_runs_four_at_a_time_leave_nothing() {
    let sandbox = sandbox();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                (0..50).for_each(|_| assert_eq!(sandbox.succeed("run hello.fs"), "hi\n"))
            });
        }
    });
    assert!(sandbox.is_clean());
}
