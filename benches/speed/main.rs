//! The speed figures, each a ratio of times taken side by side. See `benches/README.md`.

mod compiler;
mod contender;
mod instructions;
mod programs;
#[path = "../../tests/support/mod.rs"]
mod support;
mod table;
mod timing;

use clap::{Parser, ValueEnum};
use xforth::arch::Threading::{Direct, Indirect, Subroutine, Token};
use xforth::runner::Emulator::{Hercules, Qemu};

use contender::Contender::{self, Checked, Forth, Gcc, Host, Pforth};
use programs::Program;
use support::place::arch;
use table::Comparison;

#[derive(Parser)]
struct Arguments {
    /// Figures, and programs by a part of their name; all of either kind if none is named
    names: Vec<String>,
    /// Take the best of this many runs; a slow contender gets fewer
    #[arg(long, default_value_t = 5)]
    runs: u32,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Figure {
    Gcc,
    Qemu,
    S390,
    S370,
    Coremark,
    Models,
    Checked,
    Size,
    Exceptions,
    Asma,
    Scaling,
    Host,
}

fn main() {
    let Arguments { names, runs, bench } = Arguments::parse();
    if !bench {
        // `cargo test --all-targets` comes here too.
        return;
    }
    let mut figures = Vec::new();
    let mut programs = Vec::new();
    for name in &names {
        match Figure::from_str(name, true) {
            Ok(figure) => figures.push(figure),
            Err(_) => programs.extend(programs::named(name)),
        }
    }
    if figures.is_empty() {
        figures.extend(Figure::value_variants());
    }
    if programs.is_empty() {
        programs = programs::named("");
    }
    for figure in figures {
        figure.print(&programs, runs);
    }
}

impl Figure {
    fn print(self, programs: &[Program], runs: u32) {
        let (z, s390, s370) = (arch("s390x"), arch("s390"), arch("s370"));
        let compare = |title, programs: &[Program], contenders: &[Contender]| {
            Comparison {
                title,
                contenders,
                runs,
            }
            .print(programs);
        };
        let beside_gcc = |arch, emulator| [Gcc(arch, emulator), Forth(arch, emulator, Subroutine)];
        match self {
            Figure::Gcc => compare("s390x under Hercules", programs, &beside_gcc(z, Hercules)),
            Figure::Qemu => compare("s390x under QEMU", programs, &beside_gcc(z, Qemu)),
            Figure::S390 => compare("s390 under Hercules", programs, &beside_gcc(s390, Hercules)),
            Figure::S370 => {
                let models = [Subroutine, Direct].map(|model| Forth(s370, Hercules, model));
                compare("s370 under Hercules", programs, &models);
            }
            Figure::Coremark => match programs::coremark() {
                Some(coremark) => {
                    let [gcc, forth] = beside_gcc(z, Hercules);
                    let title =
                        "CoreMark on s390x under Hercules: the ratio is Forth's share of C's speed";
                    compare(title, &[coremark], &[forth, gcc]);
                }
                None => table::heading("CoreMark: set XFORTH_COREMARK and XFORTH_C_COREMARK"),
            },
            Figure::Models => {
                let mut contenders = beside_gcc(z, Hercules).to_vec();
                contenders.extend([Direct, Indirect, Token].map(|model| Forth(z, Hercules, model)));
                compare(
                    "Threading models on s390x under Hercules",
                    programs,
                    &contenders,
                );
            }
            Figure::Checked => {
                let builds = [Forth(z, Hercules, Subroutine), Checked(z, Hercules)];
                compare("Checked builds on s390x under Hercules", programs, &builds);
            }
            Figure::Size => compiler::token_size(programs),
            Figure::Exceptions => instructions::print(),
            Figure::Asma => compiler::against_asma(runs),
            Figure::Scaling => compiler::scaling(runs),
            Figure::Host => compare("The host interpreter", programs, &[Pforth, Host]),
        }
    }
}
