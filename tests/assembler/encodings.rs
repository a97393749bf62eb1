//! Checks every row of the instruction table against GNU as, and against ASMA.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use libtest_mimic::Trial;

use crate::support::asma::Asma;
use crate::support::sandbox::Sandbox;
use crate::support::{self, succeed, text};
use crate::{hex, trial};

const TABLE: &str = include_str!("../../src/assembler/instructions/table.txt");
const TARGETS: [&str; 9] = [
    "s360", "s370", "s380", "370xa", "e370", "e390", "s390", "s390x", "24",
];

/// What GNU as 2.40 lacks. The cases check these against ASMA's bytes or the architecture's.
const NOT_IN_GNU_AS: &str = "CHSC CLRCH CLRIO CONCS DISCS HDV HIO ISK IUCV JC JCTH JLC JLNOP LFI LHHR \
    LHLR LLCHHR LLCHLR LLCLHR LLGFI LLHFR LLHHHLR LLHHLR LLHLHR NHHR NHLR NLHR NOTGR NOTR OHHR OHLR \
    OLHR PCF RDD RIO RNSBGT ROSBGT RRB RXSBGT SERVC SIO SIOF SLLHH SLLHL SRLHH SRLHL SSK STHYI STIDC \
    TCH TIO WRD XHHR XHLR XLHR";

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![trial("encodings/gnu", agree_with_gnu_as)];
    match Asma::find() {
        None => trials.push(support::needs("asma/mnemonics", "XFORTH_SATK")),
        Some(asma) => trials.extend(TARGETS.map(|target| {
            let (asma, name) = (asma.clone(), format!("asma/mnemonics/{target}"));
            trial(name, move || same_mnemonics(&asma, target))
        })),
    }
    trials
}

/// Each mnemonic with the notation of its operands.
fn rows() -> Vec<(&'static str, &'static str)> {
    let (mut rows, mut operands) = (Vec::new(), "");
    for (first, rest) in TABLE.lines().filter_map(|line| line.split_once(' ')) {
        match first {
            "#" => {}
            "=" => operands = rest,
            name => rows.push((name, operands)),
        }
    }
    rows
}

/// A random operand. GNU as insists on true register pairs, which `careful` values always are.
fn operand(notation: &str, careful: bool, random: &mut Rng) -> String {
    let field = notation.split(['&', '(']).next().unwrap();
    let width = field.split_once(':').map_or(4, |(_, w)| w.parse().unwrap());
    let half = 1i64 << (width - 1);
    match field.as_bytes()[0] {
        kind @ (b'D' | b'Y') => {
            let displacement = random.i32(if kind == b'D' {
                0..4096
            } else {
                -524_288..524_288
            });
            let inner = notation.split(['(', ')']).nth(1);
            let inner = inner.map(|inner| operand(inner, false, random) + ",");
            format!(
                "{displacement}({}{})",
                inner.unwrap_or_default(),
                random.u8(1..16)
            )
        }
        b'R' if careful => (4 * random.u8(1..4)).to_string(),
        b'U' if careful && width == 4 => (4 * random.u8(0..3)).to_string(),
        b'V' => random.u8(0..32).to_string(),
        b'L' => random.i64(1..=2 * half).to_string(),
        b'P' => format!("*+{}", 2 * random.i64(0..half.min(20_000))),
        b'S' => random.i64(-half..half).to_string(),
        _ => random.i64(0..2 * half).to_string(),
    }
}

/// GNU's spelling: it calls long jumps `JG`, and means something else by `JLE`.
fn gnu_name(name: &str, operands: &str) -> String {
    match name.strip_prefix("JL").filter(|_| operands == "P16:32") {
        Some("U") => "JG".into(),
        Some(condition) if condition != "NOP" => format!("JG{condition}"),
        _ => name.into(),
    }
}

fn agree_with_gnu_as() {
    let mut random = Rng::with_seed(1);
    let mut samples = Vec::new();
    for (name, notation) in rows() {
        let known = !NOT_IN_GNU_AS.split(' ').any(|lacking| lacking == name);
        for round in (0..8).filter(|_| known) {
            let operands: Vec<String> = (notation.split(','))
                .filter(|&each| each != "none" && (round % 2 == 0 || !each.ends_with('?')))
                .map(|each| operand(each.trim_end_matches('?'), round < 4, &mut random))
                .collect();
            samples.push((name, gnu_name(name, notation), operands.join(",")));
        }
    }
    let wanted: BTreeSet<&str> = samples.iter().map(|sample| sample.0).collect();

    let sandbox = Sandbox::with(&[]);
    let gnu_as = |samples: &[(&str, String, String)]| {
        let line = |(_, name, operands): &(&str, String, String)| {
            format!("{name} {}; .balign 8,0\n", operands.replace('*', ".")).to_lowercase()
        };
        std::fs::write(
            sandbox.path("gnu.s"),
            samples.iter().map(line).collect::<String>(),
        )
        .unwrap();
        let mut command = Command::new("s390x-linux-gnu-as");
        command.current_dir(sandbox.path(""));
        support::output_with_input(command.args(["-march=z16", "gnu.s", "-o", "gnu.o"]), b"")
    };
    // It finds some faults only once the others are gone.
    while let output = gnu_as(&samples)
        && !output.status.success()
    {
        let line_of = |complaint: &str| complaint.split(':').nth(1)?.parse::<usize>().ok();
        let refused: BTreeSet<usize> = text(&output.stderr).lines().filter_map(line_of).collect();
        assert!(!refused.is_empty(), "{}", text(&output.stderr));
        let mut lines = 1..;
        samples.retain(|_| !refused.contains(&lines.next().unwrap()));
    }
    let checked: BTreeSet<&str> = samples.iter().map(|sample| sample.0).collect();
    let unchecked: Vec<_> = wanted.difference(&checked).collect();
    assert!(
        unchecked.is_empty(),
        "GNU as refuses every sample of {unchecked:?}"
    );
    let mut objcopy = Command::new("s390x-linux-gnu-objcopy");
    objcopy.current_dir(sandbox.path(""));
    succeed(objcopy.args(["-O", "binary", "-j", ".text", "gnu.o", "gnu.bin"]));

    let line =
        |(name, _, operands): &(&str, String, String)| format!(" {name} {operands}\n DS 0D\n");
    std::fs::write(
        sandbox.path("ours.asm"),
        samples.iter().map(line).collect::<String>(),
    )
    .unwrap();
    sandbox.succeed("asm ours.asm --arch 64");
    let (ours, theirs) = (sandbox.read("ours.bin"), sandbox.read("gnu.bin"));
    assert_eq!([ours.len(), theirs.len()], [8 * samples.len(); 2]);
    let mut differences = String::new();
    for ((name, _, operands), (ours, theirs)) in
        samples.iter().zip(ours.chunks(8).zip(theirs.chunks(8)))
    {
        if ours != theirs {
            writeln!(
                differences,
                "{name} {operands}: {} for {}",
                hex(ours),
                hex(theirs)
            )
            .unwrap();
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

/// Asks both assemblers, through `O'`, which mnemonics `target` has.
fn same_mnemonics(asma: &Asma, target: &str) {
    let mut source = " MACRO\n ASK &NAME\n&KIND SETC O'&NAME\n DC CA'&KIND'\n MEND\n".to_owned();
    source.extend(rows().iter().map(|(name, _)| format!(" ASK {name}\n")));
    let theirs = asma.assemble(&source, target, Path::new("")).unwrap();
    let sandbox = Sandbox::with(&[("ask.asm", &source)]);
    sandbox.succeed(&format!("asm ask.asm --arch {target}"));
    let ours = sandbox.read("ask.bin");
    assert_eq!(ours.len(), theirs.len());
    for ((name, _), (&ours, &theirs)) in rows().iter().zip(ours.iter().zip(&theirs)) {
        assert_eq!(ours == b'U', theirs == b'U', "whether {name} is unknown");
    }
}
