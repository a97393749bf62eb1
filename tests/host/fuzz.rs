//! Seeded nonsense: whatever is loaded and exported, nothing panics and every error can be shown.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fastrand::Rng;
use xforth::arch::{Arch, Threading};
use xforth::host::{Host, MemoryTerminal, Stop};
use xforth::options::{Options, ReturnStack};
use xforth::source::{MemoryLoader, decode};

use crate::rendered;

const PRELUDE: &str =
    "variable v  create t 9 cells allot  5 value n  defer d  : w dup ;  marker m  : main ;";
const OPERANDS: &str = "0 1 2 3 -1 8 255 -8 4096 $7FFFFFFF $80000000 $8000000000000000 1. v t n d w m main here pad \
    é \u{A0} \n ' ['] s\" \" { } x";
const STRUCTURE: &str = ": ; [ ] if else then begin until while repeat again do loop +loop leave exit >r r> @ ! c@ c! , \
    + - and create does> immediate catch execute [: ;] to";

fn pick<'a>(rng: &mut Rng, words: &'a str) -> &'a str {
    rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
}

fn line(rng: &mut Rng, names: &[String]) -> String {
    let operands: Vec<_> = (0..4).map(|_| pick(rng, "0 1 2 7 -1 v t here")).collect();
    let word = |_| match rng.u8(..10) {
        0..4 => pick(rng, OPERANDS),
        4..6 => pick(rng, STRUCTURE),
        _ => rng.choice(names).unwrap(),
    };
    let body = (0..4).map(word).collect::<Vec<_>>().join(" ");
    let operands = operands.join(" ");
    match rng.u8(..4) {
        0 => format!(": main main {operands} {body} ;"),
        1 => format!(": w {body} ; {operands} w"),
        _ => format!("{operands} {body}"),
    }
}

fn round(seed: u64, stop: &AtomicBool, lines: &mut Vec<String>) {
    let mut rng = Rng::with_seed(seed);
    let mut options = Options::new(rng.choice(Arch::all().collect::<Vec<_>>()).unwrap());
    options.threading = rng.choice(Threading::ALL).unwrap();
    options.return_stack = rng
        .choice([ReturnStack::Extended, ReturnStack::Classic])
        .unwrap();
    let (loader, mut terminal) = (MemoryLoader::default(), MemoryTerminal::default());
    let mut host = Host::new(&options, &loader, &mut terminal).unwrap();
    host.interpret("prelude", PRELUDE).unwrap();
    host.watch(stop);
    let names = host.names();
    for _ in 0..60 {
        stop.store(false, Ordering::Relaxed);
        lines.push(line(&mut rng, &names));
        let diagnostics = match host.interpret("line", &lines[lines.len() - 1]) {
            Err(Stop::Failed(errors)) => errors,
            Err(Stop::Interrupted(place)) => vec![place],
            _ => host.take_warnings(),
        };
        rendered(&host, diagnostics);
    }
    match host
        .export()
        .map(|program| xforth::build::compile(program, host.sources(), &options))
    {
        Err(Stop::Failed(errors)) => assert!(rendered(&host, errors).starts_with("error")),
        Err(stop) => panic!("{stop:?}"),
        Ok(Err(report)) => assert!(report.to_string().contains("error")),
        Ok(Ok(_)) => {}
    }
}

#[test]
fn random_programs() {
    let rounds = std::env::var("XFORTH_FUZZ_ROUNDS").map_or(60, |text| text.parse().unwrap());
    let stop = &AtomicBool::new(false);
    let (finished, watchdog) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        // Many of the programs never end.
        scope.spawn(move || {
            while watchdog.recv_timeout(Duration::from_millis(40)) == Err(RecvTimeoutError::Timeout)
            {
                stop.store(true, Ordering::Relaxed);
            }
        });
        let mut failures = Vec::new();
        for seed in 0..rounds {
            let mut lines = Vec::new();
            if catch_unwind(AssertUnwindSafe(|| round(seed, stop, &mut lines))).is_err() {
                failures.push(format!("seed {seed}, after {:?}", lines.last()));
            }
        }
        drop(finished);
        assert!(failures.is_empty(), "{}", failures.join("\n"));
    });
}

#[test]
fn random_bytes() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        let byte = |_| {
            rng.choice(*b"\0\0\xFF\xFE\xD8\x40\x15\r\n\x1A#! a\xC2")
                .unwrap()
        };
        let bytes: Vec<u8> = (0..9).map(byte).collect();
        if let Ok(text) = decode(&bytes[..rng.usize(..10)]) {
            assert!(!text.contains(['\r', '\0']), "{bytes:?}");
        }
    }
}
