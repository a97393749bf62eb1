//! What `run`, `test` and `repl` share: a program is loaded, then runs on the host or on a machine.

use std::io::Write;

use clap::Args;
use xforth::host::Host;
use xforth::options::{Console, Options};
use xforth::runner::{Boot, Ending, Io, Machine};

use super::failure::warn;
use super::load::{self, Halt, Product};
use super::options::{MachineArgs, On, ProgramArgs};
use super::terminal::Streams;
use super::{Failure, Status, interrupt, output};

#[derive(Args)]
pub struct ExecuteArgs {
    #[command(flatten)]
    pub machine: MachineArgs,

    #[command(flatten)]
    pub program: ProgramArgs,
}

impl ExecuteArgs {
    /// Has `load` fill a host, and runs the entry word that it leaves.
    pub fn execute(
        &self,
        on: On,
        load: impl FnOnce(&mut Host) -> Result<(), Halt>,
    ) -> Result<Status, Failure> {
        let Some((emulator, console)) = on.emulator() else {
            return self.on_host(Streams::new(), load, |host| {
                load::step(host, |host| host.run_entry())
            });
        };
        interrupt::watch(self.machine.timeout);
        let options = self.program.options(console);
        let machine = self.machine.machine(options.arch, emulator)?;
        let product = load::with_host(&options, Streams::new().sharing_input(), |host| {
            load(host)?;
            load::compile(host, &options, false)
        });
        if let Err(Halt::Bye(_)) = product {
            warn(
                "the source ran BYE while loading, so no machine was started\n\
                 remove it, and the call before it: the machine runs the entry word and stops by itself",
            );
        }
        conclude(product.and_then(|product| Ok(boot(&product, machine)?)))
    }

    /// Has `load` fill a host, and then does `work` with it.
    pub fn on_host(
        &self,
        streams: Streams,
        load: impl FnOnce(&mut Host) -> Result<(), Halt>,
        work: impl FnOnce(&mut Host) -> Result<(), Halt>,
    ) -> Result<Status, Failure> {
        interrupt::watch(self.machine.timeout);
        conclude(load::with_host(&self.host_options()?, streams, |host| {
            load(host)?;
            load::warn(host, &[]);
            work(host).map(|()| Status::SUCCESS)
        }))
    }

    fn host_options(&self) -> Result<Options, Failure> {
        let options = self.program.options(Console::default());
        if !self.machine.devices.is_empty() {
            let message = "the host has no devices; attach them under Hercules";
            return Err(Failure::usage(message));
        }
        if options.secure_tasks {
            let message = "`--secure-tasks` needs a machine: the host has no storage keys";
            return Err(Failure::usage(message));
        }
        Ok(options)
    }
}

/// The end of a command, for which `BYE` is no failure.
fn conclude(outcome: Result<Status, Halt>) -> Result<Status, Failure> {
    match outcome {
        Ok(status) | Err(Halt::Bye(status)) => Ok(status),
        Err(Halt::Failed(failure)) => Err(failure),
    }
}

/// Runs `product` on this process's standard streams, and gives its exit status.
fn boot(product: &Product, mut machine: Machine) -> Result<Status, Failure> {
    let Product { built, inputs, .. } = product;
    output::refuse_device_outputs(&machine.devices, inputs)?;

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
