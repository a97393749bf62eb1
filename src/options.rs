//! The choices that shape a compiled program.

use std::path::PathBuf;

use crate::arch::{Arch, Threading};

/// Everything that the user chooses about a build.
#[derive(Clone, Debug)]
pub struct Options {
    /// The machine.
    pub arch: Arch,
    /// The threading model.
    pub threading: Threading,
    /// Whether the back end optimises; `-O0` turns it off.
    pub optimise: bool,
    /// The name of the word that the machine runs.
    pub entry: String,
    /// How return addresses are kept.
    pub return_stack: ReturnStack,
    /// Whether every cell carries a type that is checked at run time.
    pub checked: bool,
    /// Whether storage keys keep tasks apart.
    pub secure_tasks: bool,
    /// Whether to warn of stack comments that contradict the code.
    pub check_stack_comments: bool,
    /// Where `EMIT` and `KEY` lead.
    pub console: Console,
    /// Folders searched by `INCLUDE` after the including file's own.
    pub include_dirs: Vec<PathBuf>,
    /// Folders searched for the macros that assembly code calls, after xforth's own.
    pub macro_dirs: Vec<PathBuf>,
    /// Folders searched by `COPY` in assembly code.
    pub copy_dirs: Vec<PathBuf>,
    /// The bytes of main storage that the program must fit.
    pub storage: Option<u64>,
    /// The cells of the data stack; by default, what suits the storage.
    pub data_stack_size: Option<u32>,
    /// The cells of the return stack; by default, what suits the storage.
    pub return_stack_size: Option<u32>,
}

/// How return addresses are kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ReturnStack {
    /// Linked return, subroutine and exception stacks: `EXIT` always finds its way.
    #[default]
    Extended,
    /// One stack, for programs that edit return addresses.
    Classic,
}

/// The device behind `EMIT` and `KEY`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Console {
    /// A 3215 console at 0009.
    #[default]
    Typewriter,
    /// The SCLP ASCII console of KVM and QEMU guests.
    Sclp,
    /// The run channel, over a card reader and punch.
    RunCards,
    /// The run channel, over the SCLP console.
    RunSclp,
}

impl Console {
    /// Whether it is the SCLP console, and so the machine is a QEMU or KVM guest.
    pub(crate) fn is_sclp(self) -> bool {
        matches!(self, Console::Sclp | Console::RunSclp)
    }

    /// Whether a runner is at its other end.
    pub(crate) fn is_run_channel(self) -> bool {
        matches!(self, Console::RunCards | Console::RunSclp)
    }
}

impl Options {
    /// The defaults for `arch`.
    pub fn new(arch: Arch) -> Self {
        Options {
            arch,
            threading: arch.threading,
            optimise: true,
            entry: "main".to_owned(),
            return_stack: ReturnStack::default(),
            checked: false,
            secure_tasks: false,
            check_stack_comments: false,
            console: Console::default(),
            include_dirs: Vec::new(),
            macro_dirs: Vec::new(),
            copy_dirs: Vec::new(),
            storage: None,
            data_stack_size: None,
            return_stack_size: None,
        }
    }

    /// Whether the optimiser makes the machine code.
    pub(crate) fn is_native(&self) -> bool {
        self.optimise && self.threading == Threading::Subroutine
    }
}

impl Default for Options {
    fn default() -> Self {
        Options::new(Arch::default())
    }
}
