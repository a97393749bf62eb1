//! Images from `xforth build` on a bare machine: the 3215 console, and what they assume of storage.

mod support;

use xforth::media::{Device, DeviceKind, DeviceNumber};
use xforth::runner::{Boot, Emulator, Ending, Io, Machine};

use support::place::arch;
use support::sandbox::Sandbox;
use support::text;

/// One target for each kind of PSW and of I/O, in the four models.
const TARGETS: [(&str, &str); 4] = [
    ("s360", "token"),
    ("s370", "indirect"),
    ("370xa", "direct"),
    ("s390x", "subroutine"),
];

fn image(source: &str, target: (&str, &str)) -> Vec<u8> {
    image_with("", source, target)
}

fn image_with(options: &str, source: &str, (arch, threading): (&str, &str)) -> Vec<u8> {
    let sandbox = Sandbox::with(&[("a.fs", source)]);
    sandbox.succeed(&format!(
        "build a.fs {options} --format image --arch {arch} --threading {threading}"
    ));
    sandbox.read("a.bin")
}

/// Boots `image` in 2 MB; with `input`, the machine has a console.
fn boot(image: &[u8], name: &str, input: Option<&str>) -> (Ending, String) {
    let console = Device {
        number: DeviceNumber(9),
        kind: DeviceKind::Console,
        file: None,
    };
    let machine = Machine {
        storage: 2 << 20,
        devices: input.map(|_| console).into_iter().collect(),
        timeout: Some(std::time::Duration::from_secs(60)),
        ..Machine::new(arch(name), Emulator::Hercules)
    };
    let io = Io::Captured(input.unwrap_or_default().as_bytes());
    let outcome = machine.run(Boot::Image(image), io).unwrap();
    (outcome.ending, text(&outcome.stdout))
}

#[test]
fn the_console_carries_every_printable_character_and_long_lines() {
    let source = "
        : main  127 32 do i emit loop cr cr  400 0 do i 10 mod '0' + emit loop cr
                pad 100 accept  pad swap bounds do i c@ . loop cr ;";
    let printable: String = (' '..='~').collect();
    // Hercules takes `#` for the start of a comment, and cuts blanks at the end.
    let typed = printable.replace('#', "");
    let codes: String = typed.bytes().map(|code| format!("{code} ")).collect();
    let expected = format!("{printable}\n\n{}\n{codes}\n", "0123456789".repeat(40));
    for target in TARGETS {
        let (ending, output) = boot(
            &image(source, target),
            target.0,
            Some(&format!("{typed}\n")),
        );
        assert_eq!(
            (ending, &output),
            (Ending::Wait(0), &expected),
            "{target:?}"
        );
    }
}

#[test]
fn an_uncaught_exception_is_shown_on_the_console() {
    let source = "variable zero  : main 1 zero @ / . ;";
    for target in TARGETS {
        let (ending, output) = boot(&image(source, target), target.0, Some(""));
        let start = match target.1 {
            "token" => "uncaught exception -10\n",
            _ => "uncaught exception -10: division by zero\nbacktrace: 0000",
        };
        assert_eq!(ending, Ending::Wait(1), "{target:?}");
        assert!(output.starts_with(start), "{target:?}: {output}");
    }
}

#[test]
fn a_program_needs_neither_a_device_nor_clear_storage() {
    let source = "
        variable sum  create zeros 3000 allot  zeros 3000 erase  create five 5 ,
        : main  .\" unheard\" cr  zeros 3000 bounds do i c@ sum +! loop  sum @ five @ + (bye) ;";
    for target in TARGETS {
        let mut image = image(source, target);
        image.resize((2 << 20) - 8, 0xA5);
        assert_eq!(
            boot(&image, target.0, None).0,
            Ending::Wait(5),
            "{target:?}"
        );
    }
}

#[test]
fn a_program_ends_at_once_on_a_machine_that_is_too_small() {
    let source = "create large 3000000 allot  : main large c@ 7 + (bye) ;";
    for target in TARGETS {
        assert_eq!(
            boot(&image(source, target), target.0, None).0,
            Ending::Wait(1),
            "{target:?}"
        );
    }
}

#[test]
fn a_failed_check_names_its_word_and_line_on_the_console() {
    let source = ": poke 1 2 ! ;\n: main poke ;";
    for target in TARGETS {
        let (ending, output) = boot(&image_with("--checked", source, target), target.0, Some(""));
        let first = "uncaught exception -9: store through a non-address in `poke` at a.fs:1\n";
        assert_eq!(ending, Ending::Wait(1), "{target:?}");
        assert!(output.starts_with(first), "{target:?}: {output}");
    }
}

#[test]
fn tasks_share_the_console_and_need_no_clear_storage() {
    let source = "
        task typist  variable turns
        : listen  key? drop  pad pad 80 accept type cr  turns ? cr ;
        : main  ['] listen typist restart  500 time-slice  7 turns !  2 ms  typist join 5 + (bye) ;";
    for target in TARGETS {
        let mut image = image(source, target);
        image.resize((2 << 20) - 8, 0xA5);
        let (ending, output) = boot(&image, target.0, Some("hello\n"));
        assert_eq!(
            (ending, &*output),
            (Ending::Wait(5), "hello\n0 \n"),
            "{target:?}"
        );
    }
}

#[test]
fn the_console_shows_all_that_the_program_prints_and_none_of_the_log() {
    let lines = ["R:0 GR1", "GR0=1", "PSW=wait", "/(0) x", "R0=0 R1=0"];
    let printing = lines.map(|line| format!(".\" {line}\" cr")).join(" ");
    // Hercules dumps the registers at an operation exception.
    let source = format!("code bad\n DC X'0000'\nend-code\n: main ['] bad catch . cr {printing} ;");
    let expected = format!("-9 \n{}\n", lines.join("\n"));
    for target in TARGETS {
        let (ending, output) = boot(&image(&source, target), target.0, Some(""));
        assert_eq!(
            (ending, &output),
            (Ending::Wait(0), &expected),
            "{target:?}"
        );
    }
}
