//! The ways to run a program. Every run's result is checked.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use xforth::arch::{Arch, CellWidth, Threading};
use xforth::build::{self, Built};
use xforth::host::{Host, MemoryTerminal};
use xforth::options::{Console, Options};
use xforth::runner::{Boot, Emulator, Ending, Io, Machine, Outcome};
use xforth::source::DiskLoader;

use crate::programs::Program;
use crate::support::{self, repository, succeed, text};
use crate::timing::{Stopwatch, measure};

/// gcc's time is that of the faster of these.
const GCC_LEVELS: [&str; 2] = ["-march=z900", "-march=z196"];

const GCC_OPTIONS: &str =
    "-O2 -ffreestanding -fbuiltin -fno-pie -fno-stack-protector -nostdlib -static -Timage.ld";

/// What the programs use and pforth lacks.
const PFORTH_PRELUDE: &str = ": bounds over + swap ;  : u> swap u< ;\n";
/// Saves a dictionary with room for the programs' data.
const PFORTH_ENLARGER: &str = "4000000 code-size !  c\" large.dic\" save-forth\n";

#[derive(Clone, Copy)]
pub enum Contender {
    Gcc(Arch, Emulator),
    Forth(Arch, Emulator, Threading),
    /// Optimised code with `--checked`.
    Checked(Arch, Emulator),
    Host,
    Pforth,
}

impl Contender {
    pub fn name(self) -> String {
        match self {
            Contender::Gcc(..) => "gcc -O2".into(),
            Contender::Forth(_, _, Threading::Subroutine) => "optimised".into(),
            Contender::Forth(_, _, model) => model.to_string(),
            Contender::Checked(..) => "checked".into(),
            Contender::Host => "host".into(),
            Contender::Pforth => "pforth".into(),
        }
    }

    /// Times what is spent before a program's first instruction and after its last.
    pub fn start_up(self) -> Stopwatch<'static> {
        let (Contender::Gcc(arch, emulator) | Contender::Forth(arch, emulator, _)) = self else {
            return Box::new(|| Duration::ZERO);
        };
        // With nothing to sum but one word, this guest ends at once.
        let image = support::guest::assemble("checksum", arch);
        Box::new(move || emulate(arch, emulator, &image).cpu_time)
    }

    /// Readies `program` to be timed, or says why it cannot be.
    pub fn prepare(self, program: &Program) -> Result<Stopwatch<'_>, String> {
        let forth = |arch, threading, checked| Options {
            threading,
            checked,
            ..Options::new(arch)
        };
        match self {
            Contender::Gcc(arch, emulator) => Ok(c_twin(program, arch, emulator)),
            Contender::Forth(arch, emulator, model) => {
                compiled(program, forth(arch, model, false), emulator)
            }
            Contender::Checked(arch, emulator) => {
                compiled(program, forth(arch, Threading::Subroutine, true), emulator)
            }
            Contender::Host => on_host(program),
            Contender::Pforth => under_pforth(program),
        }
    }
}

fn c_twin(program: &Program, arch: Arch, emulator: Emulator) -> Stopwatch<'_> {
    let images = GCC_LEVELS.map(|level| compile_c(program, arch, level));
    let time = move |image: &Vec<u8>| {
        let (outcome, name) = (emulate(arch, emulator, image), &program.name);
        assert_eq!(
            outcome.ending,
            Ending::Wait(program.twin_result),
            "{name}.c"
        );
        outcome.cpu_time
    };
    Box::new(move || images.iter().map(time).min().unwrap())
}

fn compiled(
    program: &Program,
    mut options: Options,
    emulator: Emulator,
) -> Result<Stopwatch<'_>, String> {
    options.console = match emulator {
        Emulator::Hercules => Console::RunCards,
        Emulator::Qemu => Console::RunSclp,
    };
    let arch = options.arch;
    let built = compile_forth(program, options)?;
    verified(program, move || {
        let outcome = emulate(arch, emulator, &built.image);
        let mut output = text(&outcome.stdout);
        if !outcome.report.is_empty() {
            output += &built.explain(&outcome.report);
        }
        (output, outcome.cpu_time)
    })
}

fn on_host(program: &Program) -> Result<Stopwatch<'_>, String> {
    verified(program, move || {
        let mut xforth = support::xforth();
        xforth
            .args(["run", "--on=host", "-I"])
            .stderr(Stdio::null());
        let usage = measure(xforth.args([&program.forth_library, &program.forth]));
        (usage.stdout, usage.time)
    })
}

fn under_pforth(program: &Program) -> Result<Stopwatch<'_>, String> {
    let folder = tempfile::tempdir().unwrap();
    let source = format!("{PFORTH_PRELUDE}{}cr main cr\n", program.whole_text());
    fs::write(folder.path().join("program.fs"), source).unwrap();
    fs::write(folder.path().join("enlarge.fs"), PFORTH_ENLARGER).unwrap();
    let pforth = move |arguments: &[&str]| {
        let mut command = Command::new("pforth");
        measure(command.current_dir(&folder).arg("-q").args(arguments))
    };
    pforth(&["enlarge.fs"]);
    verified(program, move || {
        let usage = pforth(&["-dlarge.dic", "program.fs"]);
        // Notes about redefined words come first.
        let last_line = usage.stdout.trim_end().lines().last().unwrap_or_default();
        (last_line.into(), usage.time)
    })
}

/// A stopwatch on `run`, if its output is right. The run that proves it is the first one timed.
fn verified<'a>(
    program: &'a Program,
    run: impl Fn() -> (String, Duration) + 'a,
) -> Result<Stopwatch<'a>, String> {
    let timed = move || match run() {
        (output, time) if output.trim() == program.result.to_string() => Ok(time),
        (output, _) => Err(format!("printed {output:?}, not {}", program.result)),
    };
    let first = std::cell::Cell::new(Some(timed()?));
    Ok(Box::new(move || {
        first.take().unwrap_or_else(|| timed().unwrap())
    }))
}

fn emulate(arch: Arch, emulator: Emulator, image: &[u8]) -> Outcome {
    let timeout = Some(Duration::from_secs(600));
    let machine = Machine {
        timeout,
        ..Machine::new(arch, emulator)
    };
    (machine.run(Boot::Image(image), Io::Captured(b""))).unwrap_or_else(|error| panic!("{error}"))
}

pub fn compile_forth(program: &Program, mut options: Options) -> Result<Built, String> {
    options.include_dirs.push(program.forth_library.clone());
    let mut terminal = MemoryTerminal::default();
    let mut host = Host::new(&options, &DiskLoader, &mut terminal).map_err(|r| r.to_string())?;
    host.include(&program.forth)
        .map_err(|stop| format!("{stop:?}"))?;
    let exported = host.export().map_err(|errors| format!("{errors:?}"))?;
    (build::compile(exported, host.sources(), &options))
        .and_then(|compiled| compiled.assemble(false))
        .map_err(|report| report.to_string())
}

fn compile_c(program: &Program, arch: Arch, level: &str) -> Vec<u8> {
    let mode = match arch.cell {
        CellWidth::Bits32 => ["-m31", "-mesa"],
        CellWidth::Bits64 => ["-m64", "-mzarch"],
    };
    let folder = tempfile::tempdir().unwrap();
    let [executable, image] = ["twin", "twin.bin"].map(|name| folder.path().join(name));
    succeed(
        Command::new("s390x-linux-gnu-gcc")
            .current_dir(repository("benches/c"))
            .args(GCC_OPTIONS.split(' '))
            .args(mode)
            .args([level, "start.S", "library.c", "-o"])
            .arg(&executable)
            .args(&program.twin),
    );
    support::guest::flatten(&executable, &image)
}
