//! `xforth run`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::execute::ExecuteArgs;
use super::load::{self};
use super::options::{On, source_parser};
use super::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  xforth run hello.fs
  xforth run hello.fs --arch s360 --threading token --storage 16K
  xforth run lib.fs app.fs --on qemu --timeout 10
  xforth run lister.fs --device 00C=reader:cards.txt --device 00E=printer:list.txt";

#[derive(Args)]
pub struct RunArgs {
    /// The Forth files, interpreted in order
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath, value_parser = source_parser())]
    files: Vec<PathBuf>,
    /// What runs the program
    #[arg(long, value_name = "PLACE", default_value = "hercules")]
    on: On,
    #[command(flatten)]
    execute: ExecuteArgs,
}

pub fn run(args: RunArgs) -> Result<Status, Failure> {
    (args.execute).execute(args.on, |host| load::include(host, &args.files))
}
