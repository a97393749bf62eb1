//! Figures about the compiler itself: the size of what it makes, and its time and memory.

use std::fs;
use std::process::Command;

use tempfile::TempDir;
use xforth::arch::Threading;
use xforth::options::Options;

use crate::contender::compile_forth;
use crate::programs::{self, Program};
use crate::support::{self, asma::Asma, large, place::arch, succeed};
use crate::table::{columns, heading, row};
use crate::timing::{Usage, measure};

const WORDS: usize = 2000;

/// A folder that holds a made-up program.
struct Large(TempDir);

impl Large {
    fn new(words: usize) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("large.fs"), large::program(words)).unwrap();
        Large(folder)
    }

    fn xforth(&self, arguments: &[&str]) -> Command {
        let mut command = support::xforth();
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    /// The quickest of `runs` builds of `large.bin`.
    fn build(&self, threading: Threading, arch: &str, runs: u32) -> Usage {
        let mut build = self.xforth(&["build", "large.fs", "--format=image", "--arch", arch]);
        build.arg(format!("--threading={threading}"));
        let all = (0..runs.max(1)).map(|_| measure(&mut build));
        let best = all.min_by_key(|usage| usage.time).unwrap();
        assert!(best.succeeded, "{build:?} failed");
        best
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }
}

pub fn token_size(programs: &[Program]) {
    heading("Image size on s370");
    columns(
        "Program",
        &["direct, bytes".into(), "token / direct".into()],
    );
    let print = |name: &str, size: &dyn Fn(Threading) -> usize| {
        let (direct, token) = (size(Threading::Direct), size(Threading::Token));
        row(
            name,
            &[
                direct.to_string(),
                format!("{:.2}", token as f64 / direct as f64),
            ],
        );
    };
    let large = Large::new(WORDS);
    print(&format!("{WORDS} words"), &|threading| {
        large.build(threading, "s370", 1);
        large.read("large.bin").len()
    });
    for program in programs::coremark().iter().chain(programs) {
        print(&program.name, &|threading| {
            let options = Options {
                threading,
                ..Options::new(arch("s370"))
            };
            compile_forth(program, options).unwrap().image.len()
        });
    }
}

pub fn against_asma(runs: u32) {
    let Some(asma) = Asma::find() else {
        return heading("Build time against ASMA: set XFORTH_SATK");
    };
    heading(&format!(
        "Forth to image, {WORDS} words, against ASMA's time to assemble"
    ));
    columns(
        "Target",
        &["xforth, seconds".into(), "ASMA / xforth".into()],
    );
    let large = Large::new(WORDS);
    succeed(&mut large.xforth(&["maclib", "maclib"]));
    for target in ["s390x", "s370"].map(arch) {
        let ours = large.build(target.threading, &target.name, runs).time;
        succeed(&mut large.xforth(&["build", "large.fs", "--arch", &target.name]));
        let mut command = asma.command();
        command.current_dir(large.0.path()).env("MACLIB", "maclib");
        command.args(["-e", "0", "-i", "asma.bin", "large.asm"]);
        let theirs = measure(command.args(["-t", &target.assembler]));
        assert!(theirs.succeeded, "{command:?} failed");
        assert!(
            large.read("asma.bin") == large.read("large.bin"),
            "ASMA's image differs"
        );
        let ratio = theirs.time.div_duration_f64(ours);
        row(
            &target.name,
            &[format!("{:.3}", ours.as_secs_f64()), format!("{ratio:.0}")],
        );
    }
}

pub fn scaling(runs: u32) {
    heading(&format!(
        "Ten times the source: {} words over {WORDS}",
        10 * WORDS
    ));
    columns(
        "Target",
        &["time", "memory", "larger, seconds", "larger, MB"].map(String::from),
    );
    let sources = [WORDS, 10 * WORDS].map(Large::new);
    for target in ["s390x", "s370"].map(arch) {
        let build = |large: &Large| large.build(target.threading, &target.name, runs);
        let [small, large] = sources.each_ref().map(build);
        let cells = [
            format!("{:.1}", large.time.div_duration_f64(small.time)),
            format!("{:.1}", large.peak_bytes as f64 / small.peak_bytes as f64),
            format!("{:.2}", large.time.as_secs_f64()),
            (large.peak_bytes >> 20).to_string(),
        ];
        row(&target.name, &cells);
    }
}
