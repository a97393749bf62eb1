//! Compares every back end with the host on random programs, many to one run of an emulator.
//!
//! `XFORTH_BATCHES=FIRST..END` chooses the batches, each of which is a seed.

mod control;
mod generator;
mod phrases;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use generator::{Run, Style};
use libtest_mimic::{Arguments, Failed, Trial};
use support::place::{On, Place};
use support::{first_difference, output_with_input, text};
use xforth::arch::{Arch, CellWidth, Threading};

const PROGRAMS_IN_A_BATCH: u64 = 100;
/// The first programs of one batch in so many run again with `--checked`.
const CHECKED_PROGRAMS: u64 = 25;
const CHECKED_EVERY: usize = 7;
const QUICK_BATCHES: Range<u64> = 0..27;

fn main() {
    let batches = std::env::var("XFORTH_BATCHES").map_or(QUICK_BATCHES, |range| {
        let (first, end) = range
            .split_once("..")
            .expect("XFORTH_BATCHES is FIRST..END");
        first.parse().expect("FIRST is a number")..end.parse().expect("END is a number")
    });
    let plain = |batch| Trial::test(format!("batch-{batch}"), move || check(batch, Run::Plain));
    let checked = |batch| {
        Trial::test(format!("checked-{batch}"), move || {
            check(batch, Run::Checked)
        })
    };
    let trials = batches.clone().map(plain);
    let trials = trials.chain(batches.step_by(CHECKED_EVERY).map(checked));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

/// The default place, and by turns one more that is optimised and one that is not.
fn places(batch: u64) -> Vec<Place> {
    let targets = Place::chosen()
        .into_iter()
        .filter(|place| place.on != On::Host);
    let (optimised, others): (Vec<Place>, Vec<Place>) =
        targets.partition(|place| place.optimised && place.threading == Threading::Subroutine);
    let (default, optimised): (Vec<Place>, Vec<Place>) = optimised
        .into_iter()
        .partition(|place| place.on == On::Hercules && place.arch == Arch::default());
    let turn = |places: Vec<Place>| places.get(batch as usize % places.len().max(1)).copied();
    default
        .into_iter()
        .chain(turn(optimised))
        .chain(turn(others))
        .collect()
}

/// What `file` prints, and then why it failed, if it did.
fn output(place: Place, file: &Path, run: Run) -> String {
    let mut command = place.run();
    command.args((run == Run::Checked).then_some("--checked"));
    let output = output_with_input(command.args(["--timeout", "120"]).arg(file), b"");
    let stderr = text(&output.stderr);
    let failure = stderr
        .rfind("error")
        .or(stderr.find("panicked"))
        .map_or(&stderr[..], |at| &stderr[at..]);
    text(&output.stdout) + if output.status.success() { "" } else { failure }
}

/// The programs of one batch, in a file.
struct Batch {
    seeds: Range<u64>,
    style: Style,
    file: PathBuf,
}

fn check(number: u64, run: Run) -> Result<(), Failed> {
    let count = match run {
        Run::Plain => PROGRAMS_IN_A_BATCH,
        Run::Checked => CHECKED_PROGRAMS,
    };
    let first = number * PROGRAMS_IN_A_BATCH;
    let batch = Batch {
        seeds: first..first + count,
        style: Style::of_batch(number, run),
        file: Path::new(env!("CARGO_TARGET_TMPDIR"))
            .join(format!("random-batch-{number}-{run:?}.fs")),
    };
    fs::write(
        &batch.file,
        generator::batch(batch.seeds.clone(), batch.style),
    )?;
    for cell in [CellWidth::Bits64, CellWidth::Bits32] {
        let mut places = places(number);
        places.retain(|place| place.arch.cell == cell);
        let Some(first) = places.first() else {
            continue;
        };
        let expected = batch.on_host(first.arch)?;
        for place in places {
            batch.compare(place, &expected)?;
        }
    }
    Ok(fs::remove_file(batch.file)?)
}

impl Batch {
    /// What the host prints with the cells of `arch`.
    fn on_host(&self, arch: Arch) -> Result<String, Failed> {
        let host = Place::new(On::Host, arch, arch.threading);
        let printed = output(host, &self.file, self.style.run);
        if printed.lines().count() != self.seeds.clone().count() || printed.contains("error") {
            return Err(format!("the host fails on {}:\n{printed}", self.file.display()).into());
        }
        Ok(printed)
    }

    /// If `place` prints something else, leaves the first program that differs in a file of its own.
    fn compare(&self, place: Place, expected: &str) -> Result<(), Failed> {
        let actual = output(place, &self.file, self.style.run);
        let Some(difference) = first_difference(expected, &actual) else {
            return Ok(());
        };
        let pairs = expected.lines().zip(actual.lines());
        let seed = self.seeds.start + pairs.take_while(|(a, b)| a == b).count() as u64;
        let alone = self
            .file
            .with_file_name(format!("random-program-{seed}.fs"));
        fs::write(&alone, generator::batch(seed..seed + 1, self.style))?;
        let (file, alone) = (self.file.display(), alone.display());
        Err(format!("{place} on {file}, {difference}\nthat program alone: {alone}").into())
    }
}
