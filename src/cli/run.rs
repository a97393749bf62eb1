//! `xforth run`.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use xforth::options::Console;
use xforth::runner::{Boot, Emulator, Ending, Io, Machine};

use super::load::{self, Halt, Product};
use super::options::{MachineArgs, On, ProgramArgs};
use super::terminal::Streams;
use super::{Failure, Status, interrupt, output};

pub const EXAMPLES: &str = "\
Examples:
  xforth run hello.fs
  xforth run hello.fs --arch s360 --threading token --storage 16K
  xforth run lib.fs app.fs --on qemu --timeout 10
  xforth run lister.fs --device 00C=reader:cards.txt --device 00E=printer:list.txt";

#[derive(Args)]
pub struct RunArgs {
    /// The Forth files, interpreted in order
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// What runs the program
    #[arg(long, value_name = "PLACE", default_value = "hercules")]
    on: On,
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn run(args: RunArgs) -> Result<Status, Failure> {
    interrupt::watch(args.machine.timeout);
    load::conclude(match args.on.emulator() {
        Some((emulator, console)) => on_machine(&args, emulator, console),
        None => on_host(&args),
    })
}

fn on_host(args: &RunArgs) -> Result<Status, Halt> {
    args.machine.refuse_devices()?;
    let options = args.program.options(Console::default());
    if options.secure_tasks {
        let message = "`--secure-tasks` needs a machine: the host has no storage keys";
        return Err(Failure::usage(message).into());
    }
    load::with_host(&args.files, &options, Streams::new(), |host| {
        load::warn(host, &options, &[]);
        load::step(host, |host| host.run_entry())
    })?;
    Ok(Status::SUCCESS)
}

fn on_machine(args: &RunArgs, emulator: Emulator, console: Console) -> Result<Status, Halt> {
    let options = args.program.options(console);
    let machine = args.machine.machine(options.arch, emulator)?;
    let streams = Streams::new().sharing_input();
    let product = load::with_host(&args.files, &options, streams, |host| {
        load::compile(host, &options, false)
    })?;
    Ok(boot(&product, machine)?)
}

/// Runs `product` on this process's standard streams, and gives its exit status.
pub fn boot(product: &Product, mut machine: Machine) -> Result<Status, Failure> {
    let Product { built, inputs, .. } = product;
    let files = |written: bool| {
        let devices = machine
            .devices
            .iter()
            .filter(move |device| device.kind.writes() == written);
        devices.filter_map(|device| device.file.clone())
    };
    let inputs: Vec<PathBuf> = files(false).chain(inputs.iter().cloned()).collect();
    files(true).try_for_each(|file| output::refuse_input(&file, &inputs))?;

    machine.storage = built.map.ample_storage;
    let outcome = machine.run(Boot::Image(&built.image), Io::Inherited)?;
    if !outcome.report.is_empty() {
        let explanation = built.explain(&outcome.report);
        // With standard error gone there is nowhere left to complain.
        let _ = writeln!(std::io::stderr(), "{}", explanation.trim_end());
    }
    match outcome.ending {
        Ending::Wait(address) => Ok(Status(address as u8)),
        Ending::OutputClosed => Ok(Status::OUTPUT_CLOSED),
        Ending::TimedOut | Ending::Stopped => Err(interrupt::failure()),
    }
}
