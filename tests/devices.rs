//! Every driver moves real data, which is checked on the host. The programs are in `tests/devices`.

mod support;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use support::sandbox::Sandbox;
use support::{output_with_input, prints, repository, text};
use xforth::runner::Emulator;

/// Every architecture, with the models and the keys spread among them.
const MACHINES: [&str; 8] = [
    "--arch s360 --threading token",
    "--arch s370bc --threading indirect --secure-tasks",
    "--arch s370 --threading subroutine",
    "--arch 370xa --threading direct",
    "--arch e390 --threading subroutine -O0",
    "--arch s390 --threading token",
    "--arch s390x --threading direct",
    "--arch s390x --secure-tasks",
];

/// Has `check` look at a new folder on each machine, given the command that runs `program` there.
fn on_every_machine(program: &str, check: impl Fn(&Sandbox, &str)) {
    let source = fs::read_to_string(repository(program)).unwrap();
    for machine in MACHINES {
        println!("{machine}");
        let sandbox = Sandbox::with(&[("main.fs", &source)]);
        check(&sandbox, &format!("run main.fs --timeout 60 {machine}"));
    }
}

#[test]
fn cards_are_read_and_punched() {
    let deck = format!("First [card]\n\n  ~{{}}^|\n{}\n", "x".repeat(80));
    let binary: Vec<u8> = (0..=255).cycle().take(80 * 40).collect();
    on_every_machine("tests/devices/cards.fs", |sandbox, run| {
        fs::write(sandbox.path("in.txt"), &deck).unwrap();
        fs::write(sandbox.path("in.bin"), &binary).unwrap();
        let output = sandbox.succeed(&format!(
            "{run} --device 00C=reader:in.txt --device 00D=punch:out.txt \
             --device 01C=binary-reader:in.bin --device 01D=binary-punch:out.bin"
        ));
        assert_eq!(output, "-273 128 0 0 40 -1 -24 \n");
        assert_eq!(text(&sandbox.read("out.txt")), deck);
        assert_eq!(sandbox.read("out.bin"), binary);
    });
}

#[test]
fn the_lister_prints_a_deck() {
    let cards: Vec<String> = (1..=52).map(|n| format!("card {n} [ok]")).collect();
    let listed = |range: std::ops::Range<usize>| -> String {
        range
            .map(|n| format!("{:6}  {}\n", n + 1, cards[n]))
            .collect()
    };
    let expected = format!(
        "Page 1\n\n{}\x0cPage 2\n\n{}",
        listed(0..50),
        listed(50..52)
    );
    on_every_machine("examples/lister.fs", |sandbox, run| {
        fs::write(sandbox.path("cards.txt"), cards.join("\n") + "\n").unwrap();
        let output = sandbox.succeed(&format!(
            "{run} --device 00C=reader:cards.txt --device 00E=printer:list.txt"
        ));
        assert_eq!(output, "52 cards listed\n");
        assert_eq!(text(&sandbox.read("list.txt")).replace('\r', ""), expected);
    });
}

fn lister() -> Sandbox {
    let source = fs::read_to_string(repository("examples/lister.fs")).unwrap();
    Sandbox::with(&[("lister.fs", &source), ("precious", "kept")])
}

#[test]
fn the_standard_streams_serve_as_files() {
    let devices = "--device C=reader:/dev/stdin --device E=printer:/dev/stdout";
    let sandbox = lister();
    let mut command = sandbox.xforth(&format!("run lister.fs --timeout 60 {devices}"));
    let output = output_with_input(&mut command, b"ace\n");
    let printed = text(&output.stdout).replace('\r', "");
    assert_eq!(
        printed, "Page 1\n\n     1  ace\n1 cards listed\n",
        "{output:?}"
    );
}

#[test]
fn a_refused_run_empties_no_file() {
    let sandbox = lister();
    for (other, cause) in [
        ("C=reader:absent", "`absent` as device 000C"),
        ("110=disk:./precious", "the file of device 0110 too"),
    ] {
        let run = format!("run lister.fs --device E=printer:precious --device {other}");
        let stderr = sandbox.fail(2, &run);
        assert!(stderr.contains(cause), "{stderr}");
        assert_eq!(sandbox.read("precious"), b"kept");
    }
}

/// The records of an AWS tape; a tape mark is an empty one.
fn tape_records(mut tape: &[u8]) -> Vec<Vec<u8>> {
    let mut records = Vec::new();
    while let Some(header) = tape.split_off(..6) {
        let length = u16::from_le_bytes([header[0], header[1]]);
        records.push(tape.split_off(..length.into()).unwrap().to_vec());
    }
    records
}

#[test]
fn a_tape_is_written_and_read() {
    let large: Vec<u8> = (0..=255).cycle().take(5000).collect();
    on_every_machine("tests/devices/tape.fs", |sandbox, run| {
        let output = sandbox.succeed(&format!("{run} --device 180=tape:t.aws"));
        assert_eq!(
            output,
            "first -1 5000 135 mark second mark second -1 second 0 mark \n"
        );
        let expected: [&[u8]; 5] = [b"first", &large, b"", b"second", b""];
        assert_eq!(tape_records(&sandbox.read("t.aws")), expected);
    });
}

#[test]
fn blocks_and_sectors_reach_the_disk() {
    let mut before = vec![0; 1 << 20];
    before[1024..1029].copy_from_slice(b"hello");
    let mut after = before.clone();
    for block in 10..50 {
        after[block * 1024..][..1024].fill(block as u8);
    }
    after[2048..3072].fill(b' ');
    after[2048 + 64..][..10].copy_from_slice(b"screen two");
    after.copy_within(20 * 512..100 * 512, 200 * 512);
    on_every_machine("tests/devices/disk.fs", |sandbox, run| {
        fs::write(sandbox.path("disk"), &before).unwrap();
        let output = sandbox.succeed(&format!("{run} --device 110=disk:disk"));
        let start = "2048 hello 0 0 1180 screen two -35 -273 \nScreen 2 \n 0 \n 1 screen two\n";
        assert!(
            output.starts_with(start) && output.ends_with("15 \n2 \n"),
            "{output}"
        );
        assert!(sandbox.read("disk") == after);
    });
}

#[test]
fn a_console_converses() {
    on_every_machine("tests/devices/console.fs", |sandbox, run| {
        let mut command = sandbox.xforth(&format!("{run} --device 01F=console:paper"));
        let output = output_with_input(&mut command, b"Ada {1}\n");
        assert_eq!(text(&output.stdout), "-1 0 \n", "{}", text(&output.stderr));
        assert_eq!(text(&sandbox.read("paper")), "Your [name]?\nAda {1}\n");
    });
}

#[test]
fn a_unit_check_shows_the_sense_bytes() {
    let source = "require xforth/devices.fs $00E device paper : main pad 1 $F4 paper do-io ;";
    let sandbox = Sandbox::with(&[("main.fs", source)]);
    let stderr = sandbox.fail(1, "run main.fs --timeout 60 --device 00E=printer:list.txt");
    let message = "device 000E (paper): unit check, command reject; sense 80 00";
    assert!(stderr.contains(message), "{stderr}");
}

/// Runs `source` in each place, types once it has printed the line `before`, and expects that back.
fn type_after(source: &str, places: &[&str], before: &str, typed: &str) {
    let sandbox = Sandbox::with(&[("main.fs", source)]);
    for place in places {
        let mut command = sandbox.xforth(&format!("run main.fs --timeout 60 {place}"));
        let mut run = (command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()).unwrap();
        let mut lines = BufReader::new(run.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        assert_eq!(lines.next().as_deref(), Some(before), "{place}");
        (run.stdin.take().unwrap().write_all(typed.as_bytes())).unwrap();
        assert_eq!(lines.next().as_deref(), Some(typed), "{place}");
        assert!(run.wait().unwrap().success(), "{place}");
    }
}

#[test]
fn key_blocks_only_its_own_task() {
    let source = "task typist : listen key emit cr ;
        : main ['] listen typist restart 20 ms .\" meanwhile\" cr typist join throw ;";
    let places = ["--on host", "--on qemu", "--arch s360", "--arch s390x"];
    type_after(source, &places, "meanwhile", "k");
}

#[test]
fn a_key_that_is_cut_short_loses_no_input() {
    let source = "task typist : time-out drop 99 throw ;
        : main ['] key typist restart 20 ms ['] noop typist restart typist join .
            ['] time-out external-class int-set 20000 timer-after ['] key catch . key? . cr
            key emit key emit cr ;";
    let places = ["--on qemu", "--arch s360", "--arch s390x"];
    type_after(source, &places, "0 99 0 ", "ab");
}

#[test]
fn tasks_print_on_a_3215_between_its_reads() {
    let source = "task clerk : tell 3 0 do i . cr pause loop ; : echo pad pad 9 accept type cr ;
        : main ['] tell clerk restart echo echo clerk join throw ;";
    let sandbox = Sandbox::with(&[("main.fs", source)]);
    sandbox.succeed("build main.fs --arch s370 --format deck -o cards");
    let paper = sandbox.converse_on_s370("cards", "one\ntwo\n");
    assert_eq!(paper, "0 \none\n1 \ntwo\n2 \n");
}

#[test]
fn tasks_take_turns_and_a_restart_holds_nothing() {
    on_every_machine("tests/devices/turns.fs", |sandbox, run| {
        fs::write(sandbox.path("disk"), vec![7; 1 << 16]).unwrap();
        let devices = "--device 110=disk:disk --device 00E=printer:list.txt";
        assert_eq!(sandbox.succeed(&format!("{run} {devices}")), "0 7 -1 0 \n");
    });
}

#[test]
fn the_resident_forth_runs_tasks_and_loads_blocks() {
    let sandbox = Sandbox::with(&[("app.fs", "require xforth/blocks.fs  task worker")]);
    let lines = [": square dup * ; \\ not this", "7 square . blk ?"];
    let mut disk = vec![b' '; 1 << 16];
    disk[1024..][..128].copy_from_slice(lines.map(|line| format!("{line:64}")).concat().as_bytes());
    fs::write(sandbox.path("disk"), disk).unwrap();
    let mut command =
        sandbox.xforth("repl app.fs --on hercules --arch s370 --device 110=disk:disk");
    let session = b"1 load blk ?\n: job pause 3 square . ; ' job worker restart worker join .\n";
    let output = output_with_input(&mut command, session);
    assert_eq!(text(&output.stdout), "49 1 0  ok\n9 0  ok\n");
}

#[test]
fn a_channel_check_is_an_exception() {
    on_every_machine("tests/devices/bad-command.fs", |sandbox, run| {
        let error = sandbox.fail(1, &format!("{run} --device 180=tape:t.aws"));
        assert!(
            error.contains("-274: device 0180 (tape): channel status 20"),
            "{error}"
        );
    });
}

#[test]
fn a_program_can_wait_for_attention() {
    on_every_machine("tests/devices/attention.fs", |sandbox, run| {
        let build = run.replace("run main.fs --timeout 60", "build main.fs");
        sandbox.succeed(&format!(
            "{build} --hercules-config a.cnf --device 00E=printer:list.txt"
        ));
        // An attention that comes before the program has started is lost, so there are many.
        let script = text(&sandbox.read("hercules.rc")) + &"i 00E\npause 1\n".repeat(25);
        fs::write(sandbox.path("hercules.rc"), script).unwrap();
        let mut hercules = Command::new(Emulator::Hercules.default_program());
        hercules
            .current_dir(sandbox.path(""))
            .args(["-d", "-f", "a.cnf"]);
        assert!(prints(&mut hercules, "status 128"));
    });
}
