//! The text interpreter: it loads Forth files, runs them, and exports a [`Program`].
//!
//! Every cell carries a tag that says whether it is a number, an address in some region or an
//! execution token. That is how the export knows what to relocate and what to leave out.
//!
//! [`Program`]: crate::Program

mod access;
mod advice;
mod backtrace;
mod builtins;
mod cell;
mod checked;
mod code;
mod compiler;
mod context;
mod data_space;
mod diagnose;
mod dictionary;
mod engine;
mod entry;
mod exceptions;
mod export;
mod fault;
mod files;
mod input;
mod instruction;
mod interpreter;
mod locals;
mod memory;
mod number;
mod operands;
mod parser;
mod portable;
mod primitives;
mod prompt;
mod provenance;
mod quick;
mod regions;
mod rehearsal;
mod segment;
mod startup;
mod structures;
mod tasks;
mod terminal;
mod undefined;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

pub use terminal::{MemoryTerminal, Terminal, line_of_keys};

use crate::arch::CellWidth;
use crate::options::Options;
use crate::program::Exception;
use crate::source::{Diagnostic, Loader, SourceMap, Span};
use code::routine;
use dictionary::WordList;
use fault::Outcome;

/// Why the host did not come to the end of what it was given.
#[derive(Debug)]
pub enum Stop {
    /// Errors in the source, or an uncaught exception.
    Failed(Vec<Diagnostic>),
    /// `BYE` or `(BYE)`, with the exit status.
    Bye(i32),
    /// The interrupt flag was raised; the diagnostic says where the program was.
    Interrupted(Diagnostic),
    /// The terminal refused output.
    Output(std::io::Error),
}

/// A Forth system with the target's cells.
pub struct Host<'a> {
    options: Options,
    width: CellWidth,
    loader: &'a dyn Loader,
    terminal: &'a mut dyn Terminal,
    interrupt: &'a AtomicBool,

    context: context::Context,
    /// What runs before the next instruction.
    pending: Option<instruction::Instr>,
    code: code::CodeSpace,
    checks: checked::Checks,
    dictionary: dictionary::Dictionary,
    compiler: compiler::Compiler,
    markers: Vec<builtins::Marker>,
    cross: builtins::Cross,
    tests: rehearsal::Tests,

    memory: memory::Memory,
    regions: regions::Regions,
    derivations: IndexSet<provenance::Derivation, FxBuildHasher>,
    placement: data_space::Placement,
    known: startup::Known,
    /// The addresses of the scoped variables.
    scoped: Vec<u32>,
    tasks: tasks::Tasks,

    sources: SourceMap,
    files: files::Files,
    input: input::Input,
    skipping: Option<interpreter::Skipping>,
    /// Whether more text may follow the outermost source.
    interactive: bool,
    /// Stands for the word being interpreted when there is no source.
    resting_place: Span,
    findings: diagnose::Findings,
}

impl<'a> Host<'a> {
    /// Makes the host stop with [`Stop::Interrupted`] soon after `flag` is raised.
    pub fn watch(&mut self, flag: &'a AtomicBool) {
        self.interrupt = flag;
    }

    /// Interprets a file.
    pub fn include(&mut self, path: &Path) -> Result<(), Stop> {
        self.interactive = false;
        self.resting_place = Span::default();
        let opened = self.open_path(path, false).unwrap_or_else(|| {
            let message = format!("cannot read `{}`: there is no such file", path.display());
            Err(self.fail(Exception::NoSuchFile, message))
        });
        self.interpret_sources(opened)
    }

    /// Interprets `text`, which diagnostics call `name`. A definition may stay open after it.
    pub fn interpret(&mut self, name: &str, text: &str) -> Result<(), Stop> {
        self.interactive = true;
        let file = self.sources.add(name, text);
        let opened = self.open_file(file, input::Home::Disk(PathBuf::new()));
        self.interpret_sources(opened)
    }

    fn interpret_sources(&mut self, opened: Outcome) -> Result<(), Stop> {
        self.context.reset_returns();
        self.context.ip = routine::HALT;
        let mut outcome = opened;
        // A word can return past the interpreter, which then starts again.
        while outcome.is_ok() && !self.input.sources.is_empty() {
            outcome = self.run(routine::INTERPRET);
        }
        self.conclude(outcome)
    }

    /// The texts read so far.
    pub fn sources(&self) -> &SourceMap {
        &self.sources
    }

    /// The user's files that have been read, in order.
    pub fn files(&self) -> &[PathBuf] {
        &self.files.paths
    }

    /// Hands over the warnings found since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.findings.warnings)
    }

    /// The names that the search order finds, newest first.
    pub fn names(&self) -> Vec<String> {
        let mut seen = FxHashSet::default();
        let lists = self.search_order().iter().rev();
        lists
            .flat_map(|&list| self.dictionary.members(list))
            .map(|word| self.dictionary.words[word].name.to_string())
            .filter(|name| seen.insert(name.to_ascii_lowercase()))
            .collect()
    }
}
