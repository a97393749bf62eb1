//! The runner's promises.

mod support;

use std::time::Duration;

use support::place::arch;
use xforth::arch::Arch;
use xforth::media::DeviceNumber;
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
