//! `xforth repl`, the resident system and `xforth test`.

mod support;

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::{FromRawFd, OwnedFd};
use std::process::{Child, Output};
use std::sync::{Arc, Mutex};

use libtest_mimic::{Arguments, Trial};
use support::place::{On, Place, arch};
use support::sandbox::{Sandbox, eventually};
use support::{first_difference, output_with_input, repository, text};
use xforth::arch::Threading;

const SESSION_PLACES: &str =
    "host, s360, s370bc token, s370 direct, 370xa indirect, e390 direct, s390 subroutine, s390x";
const FAULT_PLACES: &str = "s370 token, 370xa direct, s390x subroutine !O0";
const TEST_PLACES: &str = "host, s360 token, s370 direct, s390x subroutine";

fn main() {
    let mut trials = Vec::new();
    let mut add = |name: String, test: Box<dyn FnOnce() + Send>| {
        trials.push(Trial::test(name, || {
            test();
            Ok(())
        }));
    };
    let placed = [
        ("session", SESSION_PLACES, session as fn(Place)),
        ("faults", FAULT_PLACES, |place| faults(place, &[])),
        ("faults-in-64K", "s370 direct", |place| {
            faults(place, &["--storage=64K"])
        }),
        ("test", TEST_PLACES, failures_are_placed),
    ];
    for (name, selection, test) in placed {
        for place in Place::chosen_among(selection) {
            add(format!("{name}::{place}"), Box::new(move || test(place)));
        }
    }
    let others = [
        ("deck", the_example_loads_from_a_deck_into_64k as fn()),
        ("size", every_model_fits_an_image_of_64k),
        ("see", see_lists_a_thread),
        ("host-errors", the_host_goes_on_after_an_error),
        ("terminal", a_terminal_has_editing_and_ctrl_c),
        ("test-status", the_status_tells_how_the_tests_went),
    ];
    for (name, test) in others {
        add(name.into(), Box::new(test));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn fixture(name: &str) -> String {
    fs::read_to_string(repository("tests/interactive").join(name)).unwrap()
}

fn run(place: Place, subcommand: &str, arguments: &[&str], input: &str) -> Output {
    let mut command = place.command(subcommand);
    command.current_dir(repository("tests/interactive"));
    output_with_input(
        command.arg("--timeout=120").args(arguments),
        input.as_bytes(),
    )
}

fn session(place: Place) {
    let output = run(place, "repl", &["application.fs"], &fixture("session.txt"));
    assert_eq!(text(&output.stderr), "");
    let difference = first_difference(&fixture("session.out"), &text(&output.stdout));
    assert_eq!(difference, None);
    assert!(output.status.success());
}

/// Each line of the fixture is what is typed, and how its error starts.
fn faults(place: Place, options: &[&str]) {
    let table = fixture("faults.txt");
    let (mut typed, mut expected): (Vec<_>, Vec<_>) = (table.lines())
        .map(|line| line.split_once(" => ").unwrap())
        .unzip();
    let long_line = "1 ".repeat(600);
    typed.extend([&long_line, "depth . 6 7 * . 3 (bye)"]);
    expected.push("-18");
    let output = run(place, "repl", options, &typed.join("\n"));
    let errors = text(&output.stderr);
    assert_eq!(errors.lines().count(), expected.len(), "{errors}");
    for (error, start) in errors.lines().zip(expected) {
        assert!(error.starts_with(&format!("error {start}")), "{error}");
    }
    assert_eq!(text(&output.stdout), "0 42 ");
    assert_eq!(output.status.code(), Some(3));
}

fn failures_are_placed(place: Place) {
    let output = run(place, "test", &["mixed.fs"], "");
    let end = match place.on {
        On::Host => {
            "mixed.fs:43: failed: exception -21: `increment` is a code word, which cannot run on the host\n12 passed, 5 failed\n"
        }
        _ => {
            "mixed.fs:35: failed: expected 1, actual 2\n\
             12 passed, 5 failed; 2 of them ran on the host, while loading\n"
        }
    };
    let start = "mixed.fs:7: failed: expected 10, actual 9\n\
                 mixed.fs:8: failed: expected 1, actual 1 2\n\
                 mixed.fs:9: failed: expected 1, actual nothing\n\
                 mixed.fs:10: failed: exception -10: division by zero\n\
                 once\n";
    assert_eq!(text(&output.stdout), [start, end].concat());
    assert_eq!(output.status.code(), Some(1));
}

fn the_status_tells_how_the_tests_went() {
    let sandbox = Sandbox::with(&[
        ("good.fs", "T{ 1 1 + -> 2 }T"),
        ("none.fs", "1 drop"),
        ("underflow.fs", "T{ drop -> }T"),
        (
            "changed.fs",
            r#"T{ s" a" drop dup c@ 1+ 2dup swap c! nip -> 98 }T"#,
        ),
        ("open.fs", "T{ 1 -> 1 }T\nT{ 1 -> 2"),
        ("wrong.fs", "T{ 1 -> 1 }T\nT{ nonesuch -> }T"),
        ("own.fs", ": t{ ; : -> ; : }t 2drop ;  T{ 1 -> 2 }T"),
    ]);
    assert_eq!(sandbox.succeed("test good.fs"), "1 passed, 0 failed\n");
    assert!(sandbox.fail(1, "test none.fs").contains("no T{"));
    assert!(sandbox.fail(1, "test wrong.fs").contains("wrong.fs:2"));
    sandbox.fail(1, "test open.fs");
    sandbox.fail(1, "test good.fs own.fs");
    sandbox.fail(2, "test missing.fs");
    assert_eq!(
        sandbox.succeed("test changed.fs --on hercules"),
        "1 passed, 0 failed\n"
    );
    sandbox.fail(1, "test underflow.fs --on hercules");
}

fn the_example_loads_from_a_deck_into_64k() {
    let source = fs::read_to_string(repository("examples/resident.fs")).unwrap();
    let sandbox = Sandbox::with(&[("a.fs", &source)]);
    sandbox.succeed("build a.fs --arch s370 --storage 64K --format deck -o cards");
    let typed = "3 squares\n2 array a  4 triangle 1 a !\n1 0 /\n1 a ?\nbye\n";
    let expected = "Try: 10 squares\n ok\n1 4 9  ok\n ok\n\
                    error -10: division by zero at `/`\n10  ok\n";
    assert_eq!(sandbox.converse_on_s370("cards", typed), expected);
}

fn every_model_fits_an_image_of_64k() {
    let source = fs::read_to_string(repository("examples/resident.fs")).unwrap();
    let sandbox = Sandbox::with(&[("resident.fs", &source)]);
    for model in Threading::ALL {
        sandbox.succeed(&format!(
            "build resident.fs --arch s370 --threading {model} --format image"
        ));
        let size = sandbox.read("resident.bin").len();
        assert!(size <= 64 << 10, "{model}: {size}");
    }
}

fn see_lists_a_thread() {
    let typed =
        ": x {: a :} a if s\" hi\" exit then [: 1 ;] create does> @ ; immediate see x see dup";
    let place = Place::new(On::Hercules, arch("s370"), Threading::Indirect);
    let output = run(place, "repl", &[], typed);
    let expected = "\n: x to local0 local0 0branch 5 s\" hi\" exit [: 1 ;] create does> @ ; immediate\n\
                    \ndup is cross-compiled \n ok\n";
    assert_eq!(text(&output.stdout), expected);
}

fn the_host_goes_on_after_an_error() {
    let typed = b"1 2 3\n: x\nnonesuch ;\n1 0 /\ndepth . pad 9 accept .\nabc\n";
    let output = output_with_input(support::xforth().arg("repl"), typed);
    assert_eq!(text(&output.stdout), " ok\n compiled\n0 abc 3  ok\n");
    let errors = text(&output.stderr);
    for part in ["undefined word `nonesuch`", "<line 3>", "division by zero"] {
        assert!(errors.contains(part), "{errors}");
    }
    assert!(output.status.success());
}

/// `xforth repl` on a pseudo-terminal.
struct Typist {
    child: Child,
    keys: File,
    screen: Arc<Mutex<Vec<u8>>>,
}

impl Typist {
    fn start(sandbox: &Sandbox) -> Self {
        let (mut master, mut slave) = (0, 0);
        // SAFETY: the optional arguments are null, and the two new descriptors get one owner each.
        let (keys, terminal) = unsafe {
            let (name, settings) = (std::ptr::null_mut(), std::ptr::null_mut());
            let size = std::ptr::null_mut();
            assert_eq!(
                libc::openpty(&mut master, &mut slave, name, settings, size),
                0
            );
            (File::from_raw_fd(master), OwnedFd::from_raw_fd(slave))
        };
        let stream = || terminal.try_clone().unwrap();
        let mut command = sandbox.xforth("repl --timeout 100");
        command
            .env("XDG_STATE_HOME", sandbox.path(""))
            .env("TERM", "xterm");
        command.stdin(stream()).stdout(stream()).stderr(stream());
        let screen = Arc::new(Mutex::new(Vec::new()));
        let (mut shown, seen) = (keys.try_clone().unwrap(), screen.clone());
        std::thread::spawn(move || {
            let mut buffer = [0; 256];
            while let Ok(count @ 1..) = shown.read(&mut buffer) {
                seen.lock().unwrap().extend(&buffer[..count]);
            }
        });
        let child = command.spawn().unwrap();
        let mut typist = Typist {
            child,
            keys,
            screen,
        };
        typist.press("", &["> "]);
        typist
    }

    /// Presses `keys`, and waits for the texts to appear in order.
    fn press(&mut self, keys: &str, texts: &[&str]) {
        self.keys.write_all(keys.as_bytes()).unwrap();
        for wanted in texts {
            eventually(wanted, || {
                let mut screen = self.screen.lock().unwrap();
                let mut windows = screen.windows(wanted.len());
                let place = windows.position(|window| window == wanted.as_bytes());
                place.map(|at| screen.drain(..at + wanted.len())).is_some()
            });
        }
    }

    fn leave(mut self) {
        self.press("\x04", &[]);
        assert!(self.child.wait().unwrap().success());
    }
}

fn a_terminal_has_editing_and_ctrl_c() {
    let sandbox = Sandbox::with(&[]);
    let mut typist = Typist::start(&sandbox);
    typist.press(": quadruple 4 * ;\r", &[" ok", "> "]);
    typist.press("11 quadr\t .\r", &["44  ok", "> "]);
    typist.press(": spin 111 2 * . cr begin again ; spin\r", &["222"]);
    // SAFETY: the call takes plain numbers, and the process is this test's child.
    unsafe { libc::kill(typist.child.id() as i32, libc::SIGINT) };
    typist.press("", &["interrupted", "> "]);
    // Ctrl-A goes to the start of the line.
    typist.press("3 * .\x01111 \r", &["333  ok", "> "]);
    typist.leave();

    let mut typist = Typist::start(&sandbox);
    typist.press("\x1b[A\r", &["333  ok", "> "]);
    typist.leave();
}
