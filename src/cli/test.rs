//! `xforth test`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use xforth::host::Host;
use xforth::options::{Console, Options};

use super::load::{self, Halt};
use super::options::{MachineArgs, On, ProgramArgs};
use super::terminal::Streams;
use super::{Failure, Status, interrupt, run};

pub const EXAMPLES: &str = "\
A test is `T{ code -> expected results }T`. The exit status is 1 if one fails.

Examples:
  xforth test app.fs app-test.fs
  xforth test app-test.fs --on hercules --arch s370 --threading token";

#[derive(Args)]
pub struct TestArgs {
    /// The Forth files, interpreted in order
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// What runs the tests
    #[arg(long, value_name = "PLACE", default_value = "host")]
    on: On,
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn run(args: TestArgs) -> Result<Status, Failure> {
    interrupt::watch(args.machine.timeout);
    load::conclude(test(&args))
}

fn test(args: &TestArgs) -> Result<Status, Halt> {
    let options = |console| Options {
        entry: Host::TEST_ENTRY.into(),
        ..args.program.options(console)
    };
    let Some((emulator, console)) = args.on.emulator() else {
        args.machine.refuse_devices()?;
        let options = options(Console::default());
        return load::with_host(&[], &options, Streams::new(), |host| {
            load_tests(host, args)?;
            load::warn(host, &options, &[]);
            load::step(host, |host| host.run_entry()).map(|()| Status::SUCCESS)
        });
    };
    let options = options(console);
    let machine = args.machine.machine(options.arch, emulator)?;
    let product = load::with_host(&[], &options, Streams::new().sharing_input(), |host| {
        load_tests(host, args)?;
        load::compile(host, &options, false)
    })?;
    Ok(run::boot(&product, machine)?)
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
