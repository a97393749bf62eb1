//! Compares every back end with the host on random programs, many to one run of an emulator.
//!
//! `XFORTH_BATCHES=FIRST..END` chooses the batches, each of which is a seed.

mod control;
mod generator;
mod phrases;
#[path = "../support/mod.rs"]
mod support;

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;

use generator::Style;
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
    let plain = |batch| Trial::test(format!("batch-{batch}"), move || check(batch, false));
    let checked = |batch| Trial::test(format!("checked-{batch}"), move || check(batch, true));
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

fn source(seeds: Range<u64>, style: Style) -> String {
    let mut text = generator::PRELUDE.to_owned();
    let mut main = String::new();
    for seed in seeds {
        text += &generator::program(seed, style);
        writeln!(main, "  {seed} . program-{seed} cr").unwrap();
    }
    format!("{text}: main ( -- )\n{main};\n")
}

fn run(place: Place, file: &Path, checked: bool) -> String {
    let mut command = place.run();
    command.args(checked.then_some("--checked"));
    let output = output_with_input(command.args(["--timeout", "120"]).arg(file), b"");
    let stderr = text(&output.stderr);
    let failure = stderr
        .rfind("error")
        .or(stderr.find("panicked"))
        .map_or(&stderr[..], |at| &stderr[at..]);
    text(&output.stdout) + if output.status.success() { "" } else { failure }
}

fn check(batch: u64, checked: bool) -> Result<(), Failed> {
    let style = Style::of_batch(batch, checked);
    let count = if checked {
        CHECKED_PROGRAMS
    } else {
        PROGRAMS_IN_A_BATCH
    };
    let seeds = batch * PROGRAMS_IN_A_BATCH..batch * PROGRAMS_IN_A_BATCH + count;
    let file =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random-batch-{batch}-{checked}.fs"));
    std::fs::write(&file, source(seeds.clone(), style))?;
    let places = places(batch);
    for cell in [CellWidth::Bits64, CellWidth::Bits32]
        .into_iter()
        .filter(|&cell| places.iter().any(|place| place.arch.cell == cell))
    {
        let arch = Arch::all()
            .find(|arch| arch.cell == cell)
            .expect("both widths exist");
        let expected = run(Place::new(On::Host, arch, arch.threading), &file, checked);
        if expected.lines().count() as u64 != count || expected.contains("error") {
            return Err(format!("the host fails on {}:\n{expected}", file.display()).into());
        }
        for place in places
            .iter()
            .copied()
            .filter(|place| place.arch.cell == cell)
        {
            let actual = run(place, &file, checked);
            let Some(difference) = first_difference(&expected, &actual) else {
                continue;
            };
            let agreeing = expected
                .lines()
                .zip(actual.lines())
                .take_while(|(a, b)| a == b)
                .count();
            let seed = seeds.start + agreeing as u64;
            let alone = file.with_file_name(format!("random-program-{seed}.fs"));
            std::fs::write(&alone, source(seed..seed + 1, style))?;
            let (file, alone) = (file.display(), alone.display());
            return Err(
                format!("{place} on {file}, {difference}\nthat program alone: {alone}").into(),
            );
        }
    }
    Ok(std::fs::remove_file(file)?)
}
