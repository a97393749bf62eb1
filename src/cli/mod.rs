//! The command line. Each subcommand has a file; all input and output happens here.

mod asm;
mod build;
mod editor;
mod execute;
mod failure;
mod interrupt;
mod load;
mod maclib;
mod manual;
mod options;
mod output;
mod repl;
mod run;
mod targets;
mod terminal;
mod test;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, Subcommand, ValueHint};

use failure::{Failure, Status};

const DESCRIPTION: &str = "\
xforth is a Forth cross-compiler for bare-metal IBM mainframes, System/360 to z/Architecture. It interprets \
standard Forth files on the host, compiles what the word MAIN reaches into source for the ASMA assembler, and \
assembles that into images, card decks and tapes that boot under Hercules or QEMU.";

const CLOSING_HELP: &str = "\
Examples:
  xforth run hello.fs                     compile it and run it under Hercules
  xforth build hello.fs                   write hello.asm, for ASMA
  xforth build hello.fs --format deck     write a card deck that boots

Exit status:
  0 success; 1 an error in the source or an uncaught exception; 2 a usage error
  or a missing tool; 124 a time-out; 141 output that nothing reads;
  n after `n (BYE)`

Environment:
  XFORTH_HERCULES, XFORTH_QEMU            the emulators' binaries
  NO_COLOR                                turns colour off";

/// A Forth cross-compiler for bare-metal IBM mainframes, System/360 to z/Architecture
#[derive(Parser)]
#[command(name = "xforth", version, long_about = DESCRIPTION, after_help = CLOSING_HELP, args_override_self = true, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Compile Forth to ASMA source or to a boot medium
    #[command(after_help = build::EXAMPLES)]
    Build(build::BuildArgs),
    /// Compile Forth and run it under an emulator, or run it on the host
    #[command(after_help = run::EXAMPLES)]
    Run(run::RunArgs),
    /// Run T{ ... -> ... }T tests on the host, or compiled for a machine
    #[command(after_help = test::EXAMPLES)]
    Test(test::TestArgs),
    /// Give a Forth prompt on the host, or on a machine under an emulator
    #[command(after_help = repl::EXAMPLES)]
    Repl(repl::ReplArgs),
    /// Assemble a program written for ASMA
    #[command(after_help = asm::EXAMPLES)]
    Asm(Box<asm::AsmArgs>),
    /// Write the macro library that ASMA needs for the generated source
    #[command(after_help = maclib::EXAMPLES)]
    Maclib {
        /// The folder to write to; it is made if missing
        #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
        folder: PathBuf,
    },
    /// List the architectures
    Targets,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

impl Command {
    fn run(self) -> Result<Status, Failure> {
        match self {
            Command::Build(args) => build::run(args),
            Command::Run(args) => run::run(args),
            Command::Test(args) => test::run(args),
            Command::Repl(args) => repl::run(args),
            Command::Asm(args) => asm::run(*args),
            Command::Maclib { folder } => maclib::run(&folder),
            Command::Targets => targets::run(),
            Command::Completions { shell } => manual::completions(Cli::command(), shell),
            Command::Man => manual::man(Cli::command()),
        }
    }
}

/// Parses the arguments, and knows what is meant by a file in the command's place.
fn parse() -> Cli {
    Cli::try_parse().unwrap_or_else(|mut error| {
        if let Some(ContextValue::String(file)) = error.get(ContextKind::InvalidSubcommand)
            && Path::new(file).is_file()
        {
            let tip = format!("to run this file, use 'xforth run {file}'");
            error.remove(ContextKind::SuggestedSubcommand);
            error.insert(
                ContextKind::Suggested,
                ContextValue::StyledStrs(vec![tip.into()]),
            );
        }
        error.exit()
    })
}

/// Runs the command that the arguments give.
pub fn main() -> ExitCode {
    let status = parse().command.run().unwrap_or_else(Failure::explain);
    interrupt::pass_on();
    ExitCode::from(status.0)
}
