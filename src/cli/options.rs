//! The arguments that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};
use xforth::arch::{Arch, Threading};
use xforth::media::{Device, Medium};
use xforth::options::{Console, Options, ReturnStack};
use xforth::runner::{Emulator, Machine};

use super::{Failure, interrupt};

/// The choices that shape a program.
#[derive(Args)]
#[command(next_help_heading = "Program")]
pub struct ProgramArgs {
    /// The machine; `xforth targets` describes them
    #[arg(long, default_value_t, ignore_case = true, value_parser = arch_parser())]
    pub arch: Arch,
    /// The threading model [default: subroutine from e390 up, else direct]
    #[arg(long, value_name = "MODEL")]
    threading: Option<Threading>,
    /// -O0 turns optimisation off; levels 1 to 3 are the same
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=3))]
    level: u8,
    /// The word that the machine runs
    #[arg(long, value_name = "WORD", default_value = "main")]
    pub entry: String,
    /// How return addresses are kept
    #[arg(long, value_name = "KIND", value_enum, default_value_t)]
    return_stack: ReturnStack,
    /// Give every cell a type, and check it at run time
    #[arg(long)]
    checked: bool,
    /// Keep tasks apart with storage keys
    #[arg(long)]
    secure_tasks: bool,
    /// Warn of stack comments that contradict the code
    #[arg(long)]
    check_stack_comments: bool,
    /// Look here for included files, after the including file's folder
    #[arg(short = 'I', long = "include", value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_dirs: Vec<PathBuf>,
    /// The main storage that the program must fit, such as 16K or 2M
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    storage: Option<u64>,
    /// The cells of the data stack [default: what suits the storage]
    #[arg(long, alias = "data-stack", value_name = "CELLS", value_parser = parse_cells)]
    data_stack_size: Option<u32>,
    /// The cells of the return stack [default: what suits the storage]
    #[arg(long, value_name = "CELLS", value_parser = parse_cells)]
    return_stack_size: Option<u32>,
}

impl ProgramArgs {
    /// The library's options, with `EMIT` and `KEY` leading to `console`.
    pub fn options(&self, console: Console) -> Options {
        Options {
            arch: self.arch,
            threading: self.threading.unwrap_or(self.arch.threading),
            optimise: self.level > 0,
            entry: self.entry.clone(),
            return_stack: self.return_stack,
            checked: self.checked,
            secure_tasks: self.secure_tasks,
            check_stack_comments: self.check_stack_comments,
            console,
            include_dirs: self.include_dirs.clone(),
            macro_dirs: search_path("MACLIB", &self.include_dirs),
            copy_dirs: search_path("ASMPATH", &self.include_dirs),
            storage: self.storage,
            data_stack_size: self.data_stack_size,
            return_stack_size: self.return_stack_size,
        }
    }
}

/// The folders that the environment `variable` lists, then the current one, then `more`.
pub fn search_path(variable: &str, more: &[PathBuf]) -> Vec<PathBuf> {
    let list = std::env::var_os(variable).unwrap_or_default();
    let mut folders: Vec<PathBuf> = std::env::split_paths(&list).collect();
    folders.push(PathBuf::new());
    folders.extend_from_slice(more);
    folders.dedup();
    folders
}

/// The choices about an emulated machine.
#[derive(Args)]
#[command(next_help_heading = "Machine")]
pub struct MachineArgs {
    /// Stop after this long, with exit status 124
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
    /// The emulator's binary [default: $XFORTH_HERCULES or $XFORTH_QEMU, else found on the PATH]
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::CommandName)]
    emulator: Option<PathBuf>,
    /// Attach a file as a device under Hercules, such as 00C=reader:cards.txt
    ///
    /// KIND is reader, punch or printer for text; binary-reader or binary-punch for 80-byte
    /// records; tape for an AWS file; disk for FBA sectors; or console, which needs no file.
    #[arg(long = "device", value_name = "NUMBER=KIND:FILE")]
    pub devices: Vec<Device>,
}

impl MachineArgs {
    /// The machine, which stops at a signal or the time limit, if `emulator` can be it.
    pub fn machine(&self, arch: Arch, emulator: Emulator) -> Result<Machine<'static>, Failure> {
        let machine = Machine {
            program: self.emulator.clone(),
            devices: self.devices.clone(),
            stop: Some(&interrupt::FLAG),
            ..Machine::new(arch, emulator)
        };
        machine.check()?;
        Ok(machine)
    }
}

/// What runs a program.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum On {
    /// Hercules 3.13 or SDL Hyperion 4
    Hercules,
    /// QEMU, for s390x only
    Qemu,
    /// The compiler's own interpreter, which needs no emulator
    Host,
}

impl On {
    /// The emulator, and the console through which the runner reaches a program on it.
    pub fn emulator(self) -> Option<(Emulator, Console)> {
        match self {
            On::Hercules => Some((Emulator::Hercules, Console::RunCards)),
            On::Qemu => Some((Emulator::Qemu, Console::RunSclp)),
            On::Host => None,
        }
    }
}

/// The form of an output file.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Source for ASMA, on the macros that `xforth maclib` writes
    Asm,
    /// Storage from address 0, with the IPL PSW first
    Image,
    /// A list-directed IPL: a list, and the image beside it
    Ldipl,
    /// A deck of cards that loads itself
    Deck,
    /// A tape in AWS format
    Aws,
    /// An ELF executable for s390x, as QEMU and KVM load
    Elf,
}

impl Format {
    /// The boot medium, unless this is source text.
    pub fn medium(self) -> Option<Medium> {
        match self {
            Format::Asm => None,
            Format::Image => Some(Medium::Image),
            Format::Ldipl => Some(Medium::ListDirected),
            Format::Deck => Some(Medium::Deck),
            Format::Aws => Some(Medium::Tape),
            Format::Elf => Some(Medium::Elf),
        }
    }
}

/// Reads an architecture's name, in a way that lets help and completions list them.
pub fn arch_parser() -> impl TypedValueParser<Value = Arch> {
    let value = |arch: Arch| PossibleValue::new(&arch.name).aliases(&arch.aliases);
    PossibleValuesParser::new(Arch::all().map(value)).try_map(|name| name.parse::<Arch>())
}

/// Reads the name of a source file; `-` is standard input.
pub fn source_parser() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(|path| match path.as_os_str() == "-" {
        true => "/dev/stdin".into(),
        false => path,
    })
}

fn parse_size(text: &str) -> Result<u64, String> {
    let units = [("", 0), ("K", 10), ("M", 20), ("G", 30)];
    let (digits, unit) = text.split_at(
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
    );
    let unit = unit.trim().to_uppercase();
    let unit = (unit.strip_suffix("IB").or(unit.strip_suffix('B'))).unwrap_or(&unit);
    let shift = units
        .iter()
        .find(|(name, _)| *name == unit)
        .map(|(_, shift)| shift);
    (digits.parse::<u64>().ok().zip(shift))
        .and_then(|(number, shift)| number.checked_mul(1 << shift))
        .filter(|size| *size > 0)
        .ok_or("give a whole number above zero, perhaps with K, M or G after it".into())
}

fn parse_cells(text: &str) -> Result<u32, String> {
    const MOST: u64 = 64 << 20;
    match parse_size(text)? {
        cells @ ..=MOST => Ok(cells as u32),
        _ => Err(format!("a stack holds at most {MOST} cells")),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    (text.parse().ok())
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .filter(|time| !time.is_zero())
        .ok_or("give a number of seconds above zero, such as 10 or 0.5".into())
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes_take_the_usual_units() {
        for text in ["16384", "16K", "16k", "16KB", "16 KiB"] {
            assert_eq!(parse_size(text), Ok(16384), "{text}");
        }
        assert_eq!(parse_size("2G"), Ok(1 << 31));
        for text in ["", "K", "0", "-1", "1.5M", "16Q", "99999999999999G"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
