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

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand, ValueHint};

use failure::{Failure, Status};

const CLOSING_HELP: &str = "\
Examples:
  xforth run hello.fs                     compile it and run it under Hercules
  xforth build hello.fs                   write hello.asm, for ASMA
  xforth build hello.fs --format deck     write a card deck that boots

Exit status:
  0 success; 1 an error in the source or an uncaught exception; 2 a usage error
  or a missing tool; 124 a time-out; n after `n (BYE)`

Environment:
  XFORTH_HERCULES, XFORTH_QEMU            the emulators' binaries
  NO_COLOR                                turns colour off";

/// A Forth cross-compiler for bare-metal IBM mainframes, System/360 to z/Architecture
#[derive(Parser)]
#[command(name = "xforth", version, after_help = CLOSING_HELP, args_override_self = true, max_term_width = 110)]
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

/// Runs the command that the arguments give.
pub fn main() -> ExitCode {
    let status = Cli::parse().command.run().unwrap_or_else(Failure::explain);
    interrupt::pass_on();
    ExitCode::from(status.0)
}
