//! The runner's promises.

mod support;

use std::time::Duration;

use support::place::arch;
use xforth::arch::Arch;
use xforth::media::{Device, DeviceKind, DeviceNumber};
use xforth::runner::{Boot, Emulator, Ending, Error, Io, Machine, Outcome};

const STDOUT: u8 = 1;
const STDERR: u8 = 2;
const INPUT: u8 = 3;
const REPORT: u8 = 4;
const POLL: u8 = 5;
const AGAIN: u8 = 0xFE;
const FINISH: u8 = 0xFF;

fn machine(arch: Arch, emulator: Emulator) -> Machine<'static> {
    Machine {
        timeout: Some(Duration::from_secs(60)),
        ..Machine::new(arch, emulator)
    }
}

fn s370() -> Machine<'static> {
    machine(arch("s370"), Emulator::Hercules)
}

/// Runs a guest that sends these records.
fn play(machine: &Machine, records: &[(u8, &[u8])], input: &[u8]) -> Result<Outcome, Error> {
    let mut image = support::guest::assemble("script", machine.arch);
    for (kind, payload) in records {
        let end = image.len() + 80;
        image.extend([*kind, payload.len() as u8]);
        image.extend(*payload);
        image.resize(end, 0);
    }
    machine.run(Boot::Image(&image), Io::Captured(input))
}

#[test]
fn every_byte_reaches_its_stream() {
    let bytes: Vec<u8> = (0..=255).cycle().take(100_000).collect();
    let mut records: Vec<(u8, &[u8])> = bytes.chunks(78).map(|piece| (STDOUT, piece)).collect();
    records.extend([
        (STDERR, &b"oh"[..]),
        (REPORT, b"why"),
        (STDOUT, b""),
        (FINISH, b"123"),
    ]);
    let outcome = play(&s370(), &records, b"").unwrap();
    assert_eq!(outcome.ending, Ending::Wait(3));
    assert!(outcome.stdout == bytes);
    assert_eq!(outcome.stderr, b"oh");
    assert_eq!(outcome.report, b"why");
}

#[test]
fn each_request_for_input_gets_one_answer() {
    let records = [INPUT, POLL, INPUT, FINISH].map(|kind| (kind, &b""[..]));
    let with = |input: &[u8]| play(&s370(), &records, input).unwrap().report;
    assert_eq!(with(b"hi\n"), b"\x01\x03hi\n\0\0\0\0");
    assert_eq!(with(b""), [0; 6]);
}

#[test]
fn a_bad_record_is_an_error() {
    let error = play(&s370(), &[(9, b"")], b"").unwrap_err();
    assert!(matches!(error, Error::BadRecord(9, 0)), "{error}");
    let error = play(&s370(), &[(STDOUT, &[0; 79])], b"").unwrap_err();
    assert!(matches!(error, Error::BadRecord(1, 79)), "{error}");
}

#[test]
fn endless_output_does_not_outlast_the_time_limit() {
    let timeout = Some(Duration::from_millis(300));
    let outcome = play(
        &Machine { timeout, ..s370() },
        &[(STDOUT, b"y"), (AGAIN, b"")],
        b"",
    );
    assert_eq!(outcome.unwrap().ending, Ending::TimedOut);
}

#[test]
fn a_failed_ipl_ends_the_run() {
    let machine = machine(arch("s390"), Emulator::Hercules);
    for boot in [Boot::Image(&[0; 8]), Boot::Device(DeviceNumber(0x123))] {
        let error = machine.run(boot, Io::Captured(b"")).unwrap_err();
        assert!(matches!(error, Error::Ipl(_)), "{error}");
    }
}

#[test]
fn a_loop_of_program_checks_ends_the_run() {
    let hercules = Arch::all().map(|arch| (arch, Emulator::Hercules));
    for (arch, emulator) in hercules.chain([(arch("s390x"), Emulator::Qemu)]) {
        // The PSW leads to zeros, and the program new PSW is zero.
        let image = &support::guest::assemble("checksum", arch)[..0x200];
        let outcome = machine(arch, emulator).run(Boot::Image(image), Io::Captured(b""));
        assert!(
            matches!(outcome, Err(Error::ProgramCheckLoop(_))),
            "{arch}: {outcome:?}"
        );
    }
}

/// Runs a guest that copies records from device 001 to device 002, or back to 001 if it is alone.
fn copy(devices: &[String], write_command: u8, input: &str) -> Result<Outcome, Error> {
    let devices: Vec<Device> = devices.iter().map(|text| text.parse().unwrap()).collect();
    let read_command = if devices[0].kind == DeviceKind::Console {
        0x0A
    } else {
        0x02
    };
    let mut image = support::guest::assemble("copy", arch("s370"));
    let target = devices.len() as u8;
    image[0x10..0x16].copy_from_slice(&[0, 1, 0, target, read_command, write_command]);
    Machine { devices, ..s370() }.run(Boot::Image(&image), Io::Captured(input.as_bytes()))
}

#[test]
fn files_with_awkward_names_serve_as_devices() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(format!("|é $(a) \"#\n{name}"));
    let device = |number, kind, name| format!("{number}={kind}:{}", path(name).display());
    let text = "First [card] ^|~\nsecond card\n";
    std::fs::write(path("in"), text).unwrap();
    let steps = [
        (device(1, "reader", "in"), device(2, "tape", "tape"), 0x01),
        (
            device(1, "tape", "tape"),
            device(2, "binary-punch", "deck"),
            0x01,
        ),
        (
            device(1, "binary-reader", "deck"),
            device(2, "punch", "cards"),
            0x01,
        ),
        (
            device(1, "reader", "cards"),
            device(2, "printer", "list"),
            0x09,
        ),
    ];
    for (from, to, command) in steps {
        let outcome = copy(&[from, to.clone()], command, "").unwrap();
        assert_eq!(outcome.ending, Ending::Wait(2), "{to}");
    }
    assert_eq!(std::fs::read(path("deck")).unwrap()[..2], [0xC6, 0x89]);
    assert_eq!(std::fs::read_to_string(path("list")).unwrap(), text);
}

#[test]
fn a_text_reader_takes_files_as_people_save_them() {
    let folder = tempfile::tempdir().unwrap();
    let [cards, list] = ["cards", "list"].map(|name| folder.path().join(name));
    let list_of = |contents: &[u8]| {
        std::fs::write(&cards, contents).unwrap();
        let devices = [
            format!("1=reader:{}", cards.display()),
            format!("2=printer:{}", list.display()),
        ];
        copy(&devices, 0x09, "").map(|_| std::fs::read(&list).unwrap())
    };
    let clean = format!("café\n\n{}\n", "x".repeat(80));
    let marked = format!("\u{FEFF}{clean}");
    for form in [
        clean.trim_end().into(),
        clean.replace('\n', "\r").into(),
        (clean.replace('\n', "  \r\n") + "\x1A").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Vec::from(marked),
    ] {
        assert_eq!(support::text(&list_of(&form).unwrap()), clean, "{form:?}");
    }
    assert_eq!(list_of(b"caf\xE9\n").unwrap(), b"caf\xE9\n");
    let error = list_of(format!("a\n\t{}", "x".repeat(73)).as_bytes()).unwrap_err();
    assert!(
        error.to_string().contains("line 2 takes 81 columns"),
        "{error}"
    );
}

#[test]
fn a_console_carries_every_printable_character() {
    let printable: String = (' '..='~').collect();
    let text = format!("{printable}\nquit\n/ends in blanks  \n");
    let console = ["1=console".to_owned()];
    let outcome = copy(&console, 0x09, &format!("{text}.")).unwrap();
    assert_eq!(support::text(&outcome.stdout), text);
    assert_eq!(outcome.ending, Ending::Wait(3));
    assert_eq!(copy(&console, 0x09, "a\tb\r\n.").unwrap().stdout, b"a b\n");
    assert!(matches!(
        copy(&console, 0x09, ""),
        Err(Error::ConsoleInputEnded)
    ));
}

#[test]
fn devices_that_cannot_be_attached_are_refused() {
    let refusal = |devices: [&str; 2]| {
        copy(&devices.map(String::from), 1, "")
            .unwrap_err()
            .to_string()
    };
    assert!(
        refusal(["1=console", "2=reader:/missing/cards"])
            .contains("`/missing/cards` as device 0002")
    );
    assert!(refusal(["1=console", "1=printer:/dev/null"]).contains("0001 is given twice"));
    assert!(refusal(["1=console", "FD=printer:/dev/null"]).contains("choose another number"));
}
