//! Mutates the cases at random. Whatever comes of it must be an image or a located error.

use std::panic::catch_unwind;

use fastrand::Rng;
use libtest_mimic::Trial;
use xforth::assembler::{self, Options, Script};
use xforth::source::{MemoryLoader, Report, SourceMap};

use crate::{cases, trial};

const FRAGMENTS: &str = "'|''|(|)|,|&|&&|*|=|.|-|/| |\t|\n|\\\n               |\u{a0}|é|€|\0|\r|L'|K'|N'|X'|C'\
    |0|-1|16|4096|65536|2147483648|9223372036854775807|18446744073709551615\
    |170141183460469231731687303715884105727|(0-170141183460469231731687303715884105727-1)\
    |X'7FFFFFFFFFFFFFFF'|&SYSLIST|&SYSNDX|(1)| AND | NOT |\n MACRO\n|\n MEND\n|\n LTORG\n|\n END\n\
    |\n ORG *-1\n|\nD DSECT\n|\nU START X'FFFFFFFFFFFFFF00',R\n|\n COPY 'case.asm'\n";

pub fn trials() -> Vec<Trial> {
    let rounds = std::env::var("XFORTH_MUTATIONS").map_or(10_000, |count| count.parse().unwrap());
    vec![trial("mutation", move || mutate_cases(rounds))]
}

fn mutate_cases(rounds: u64) {
    // Those that run into a limit would only make this slow.
    let sources: Vec<Vec<char>> = (cases::all().iter())
        .filter(|case| !case.source.contains("* error: steps"))
        .map(|case| case.source.lines().filter(|line| !line.starts_with('*')))
        .map(|lines| lines.flat_map(|line| line.chars().chain(['\n'])).collect())
        .collect();
    let mut assembled = 0;
    for seed in 0..rounds {
        let source = mutant(&sources, &mut Rng::with_seed(seed));
        let outcome = catch_unwind(|| assembles(&source, seed));
        assembled += u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{source}")));
    }
    assert!(
        assembled > rounds / 20,
        "too few mutants get as far as an image"
    );
}

fn mutant(sources: &[Vec<char>], random: &mut Rng) -> String {
    let fragments: Vec<&str> = FRAGMENTS.split('|').collect();
    let mut text = random.choice(sources).unwrap().clone();
    for _ in 0..random.u8(1..4) {
        let other = random.choice(sources).unwrap();
        let start = random.usize(0..=text.len());
        let removed = *random.choice(&[0, 0, 1, 1, 2, 8]).unwrap();
        let inserted: Vec<char> = match random.u8(0..5) {
            0 => Vec::new(),
            1 => other
                .iter()
                .copied()
                .skip(random.usize(0..other.len()))
                .take(40)
                .collect(),
            2 => {
                let lines = other.split_inclusive(|&character| character == '\n');
                text.extend(lines.skip(1).flatten());
                continue;
            }
            _ => random.choice(&fragments).unwrap().chars().collect(),
        };
        text.splice(start..text.len().min(start + removed), inserted);
    }
    text.into_iter().collect()
}

fn assembles(source: &str, seed: u64) -> bool {
    let options = Options {
        copy_folders: vec!["".into()],
        listing: seed.is_multiple_of(2),
        mimic: seed.is_multiple_of(3),
        ..Options::default()
    };
    let loader = MemoryLoader::default().with("case.asm", source);
    let mut sources = SourceMap::default();
    let main = sources.add("case.asm", source);
    let outcome = assembler::assemble(&mut sources, main, &options, &loader);
    let diagnostics = match &outcome {
        Ok(assembly) => {
            if assembly.image().len() < 1 << 16 {
                let deck = assembly.object_deck().unwrap_or_default();
                assert!(deck.len().is_multiple_of(80));
                let script = assembly.script(Script::Hercules);
                assert!(script.lines().all(|line| line.starts_with("r ")));
            }
            assembly.warnings.clone()
        }
        Err(diagnostics) => diagnostics.clone(),
    };
    assert!(diagnostics.iter().all(|found| !found.labels.is_empty()));
    let report = Report {
        sources,
        diagnostics,
    };
    assert_eq!(report.has_errors(), outcome.is_err());
    assert_eq!(
        report.render(false).is_empty(),
        report.diagnostics.is_empty()
    );
    outcome.is_ok()
}
