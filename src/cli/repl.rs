//! `xforth repl`.

use std::cell::RefCell;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Instant;

use clap::{Args, ValueHint};
use xforth::host::Host;
use xforth::options::Console;
use xforth::runner::Emulator;

use super::editor::{LineEditor, Names};
use super::load::{self, Halt};
use super::options::{MachineArgs, On, ProgramArgs};
use super::terminal::Streams;
use super::{Failure, Status, interrupt, run};

pub const EXAMPLES: &str = "\
Examples:
  xforth repl
  xforth repl app.fs --on hercules --arch s370
  echo '6 7 * .' | xforth repl --on qemu";

#[derive(Args)]
pub struct ReplArgs {
    /// Forth files to interpret first; on a machine, their words are cross-compiled
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// What gives the prompt
    #[arg(long, value_name = "PLACE", default_value = "host")]
    on: On,
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn run(args: ReplArgs) -> Result<Status, Failure> {
    interrupt::watch(args.machine.timeout);
    load::conclude(match args.on.emulator() {
        Some((emulator, console)) => on_machine(&args, emulator, console),
        None => on_host(&args),
    })
}

fn on_machine(args: &ReplArgs, emulator: Emulator, console: Console) -> Result<Status, Halt> {
    let mut options = args.program.options(console);
    options.entry = match std::io::stdin().is_terminal() {
        true => "(greet)".into(),
        false => "(listen)".into(),
    };
    let machine = args.machine.machine(options.arch, emulator)?;
    let product = load::with_host(&[], &options, Streams::new().sharing_input(), |host| {
        let library = "require xforth/resident.fs";
        load::step(host, |host| host.interpret("<repl>", library))?;
        load::include(host, &args.files)?;
        load::compile(host, &options, false)
    })?;
    Ok(run::boot(&product, machine)?)
}

fn on_host(args: &ReplArgs) -> Result<Status, Halt> {
    args.machine.refuse_devices()?;
    let options = args.program.options(Console::default());
    let names: Names = Rc::new(RefCell::new(Vec::new()));
    let editor = LineEditor::new(names.clone());
    let is_typed = editor.is_some();
    let streams = Streams::new().with_editor(editor);
    let start = Instant::now();
    load::with_host(&args.files, &options, streams, |host| {
        load::warn(host, &options, &[]);
        if is_typed {
            let (version, bits) = (env!("CARGO_PKG_VERSION"), options.arch.cell.bits());
            println!("xforth {version}, with {bits}-bit cells. BYE or Ctrl-D leaves.");
        }
        loop {
            if is_typed {
                *names.borrow_mut() = host.names();
            }
            match converse(host) {
                Ok(true) => {}
                Ok(false) => return Ok(Status::SUCCESS),
                Err(Halt::Failed(failure)) if failure.is_error() => {
                    let left =
                        (args.machine.timeout).map(|all| all.saturating_sub(start.elapsed()));
                    if interrupt::is_raised() && !(is_typed && interrupt::forgive(left)) {
                        return Err(failure.into());
                    }
                    failure.explain();
                }
                Err(halt) => return Err(halt),
            }
        }
    })
}

/// Takes one line; false at the end of input.
fn converse(host: &mut Host) -> Result<bool, Halt> {
    let mut more = false;
    load::step(host, |host| host.converse().map(|read| more = read))?;
    Ok(more)
}
