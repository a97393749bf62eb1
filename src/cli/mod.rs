//! The command line. Each subcommand has a file; all input and output happens here.

mod failure;
mod output;
mod targets;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::{Failure, Status};

/// A Forth cross-compiler for bare-metal IBM mainframes, System/360 to z/Architecture
#[derive(Parser)]
#[command(name = "xforth", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the architectures
    Targets,
}

impl Command {
    fn run(self) -> Result<Status, Failure> {
        match self {
            Command::Targets => targets::run(),
        }
    }
}

/// Runs the command that the arguments give.
pub fn main() -> ExitCode {
    let outcome = Cli::parse().command.run();
    ExitCode::from(outcome.unwrap_or_else(Failure::explain).0)
}
