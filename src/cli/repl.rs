//! `xforth repl`.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{Args, ValueHint};
use xforth::arch::CellWidth;
use xforth::host::Host;

use super::editor::{LineEditor, Names};
use super::execute::ExecuteArgs;
use super::load::{self, Halt};
use super::options::On;
use super::terminal::Streams;
use super::{Failure, Status, interrupt, output};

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
    execute: ExecuteArgs,
}

pub fn run(args: ReplArgs) -> Result<Status, Failure> {
    match args.on {
        On::Host => on_host(args),
        On::Hercules | On::Qemu => on_machine(args),
    }
}

fn on_machine(mut args: ReplArgs) -> Result<Status, Failure> {
    args.execute.program.entry = match std::io::stdin().is_terminal() {
        true => "(greet)".into(),
        false => "(listen)".into(),
    };
    args.execute.execute(args.on, |host| {
        let library = "require xforth/resident.fs";
        load::step(host, |host| host.interpret("<repl>", library))?;
        load::include(host, &args.files)
    })
}

fn on_host(args: ReplArgs) -> Result<Status, Failure> {
    let names = Names::default();
    let editor = LineEditor::new(names.clone());
    let prompt = Prompt {
        names: editor.is_some().then_some(names),
        cell: args.execute.program.arch.cell,
        start: Instant::now(),
        timeout: args.execute.machine.timeout,
    };
    args.execute.on_host(
        Streams::new().with_editor(editor),
        |host| load::include(host, &args.files),
        |host| prompt.converse(host),
    )
}

struct Prompt {
    /// What Tab completes, if the lines are typed and not piped.
    names: Option<Names>,
    cell: CellWidth,
    start: Instant,
    timeout: Option<Duration>,
}

impl Prompt {
    /// Takes lines until the input ends.
    fn converse(&self, host: &mut Host) -> Result<(), Halt> {
        if self.names.is_some() {
            let (version, bits) = (env!("CARGO_PKG_VERSION"), self.cell.bits());
            output::print(format!(
                "xforth {version}, with {bits}-bit cells. BYE or Ctrl-D leaves.\n"
            ))?;
        }
        loop {
            if let Some(names) = &self.names {
                *names.borrow_mut() = host.names();
            }
            match load::step(host, |host| host.converse()) {
                Ok(true) => {}
                Ok(false) => return Ok(()),
                Err(Halt::Failed(failure)) if failure.is_error() && self.can_go_on() => {
                    failure.explain();
                }
                Err(halt) => return Err(halt),
            }
        }
    }

    /// At a terminal, Ctrl-C ends only the line that is running.
    fn can_go_on(&self) -> bool {
        let left = self
            .timeout
            .map(|all| all.saturating_sub(self.start.elapsed()));
        !interrupt::is_raised() || self.names.is_some() && interrupt::forgive(left)
    }
}
