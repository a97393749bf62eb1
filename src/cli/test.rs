//! `xforth test`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use xforth::host::Host;

use super::execute::ExecuteArgs;
use super::load::{self, Halt};
use super::options::{On, source_parser};
use super::{Failure, Status};

pub const EXAMPLES: &str = "\
A test is `T{ code -> expected results }T`. The exit status is 1 if one fails.

Examples:
  xforth test app.fs app-test.fs
  xforth test app-test.fs --on hercules --arch s370 --threading token";

#[derive(Args)]
pub struct TestArgs {
    /// The Forth files, interpreted in order
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath, value_parser = source_parser())]
    files: Vec<PathBuf>,
    /// What runs the tests
    #[arg(long, value_name = "PLACE", default_value = "host")]
    on: On,
    #[command(flatten)]
    execute: ExecuteArgs,
}

pub fn run(mut args: TestArgs) -> Result<Status, Failure> {
    args.execute.program.entry = Host::TEST_ENTRY.into();
    (args.execute).execute(args.on, |host| load_tests(host, &args))
}

fn load_tests(host: &mut Host, args: &TestArgs) -> Result<(), Halt> {
    load::step(host, |host| host.begin_tests(args.on != On::Host))?;
    for file in args.files.chunks(1) {
        match load::include(host, file) {
            // A file that ends in `BYE` must not hide its failures, or the files after it.
            Ok(()) | Err(Halt::Bye(Status::SUCCESS)) => {}
            Err(halt) => return Err(halt),
        }
    }
    load::step(host, |host| host.end_tests())
}
