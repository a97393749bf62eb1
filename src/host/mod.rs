//! The text interpreter: it loads Forth files, runs them, and exports a [`Program`].
#![allow(unused)]

mod terminal;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

pub use terminal::{MemoryTerminal, Terminal};

use crate::options::Options;
use crate::program::Program;
use crate::source::{Diagnostic, Loader, Report, SourceMap};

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
    terminal: &'a mut dyn Terminal,
}

impl<'a> Host<'a> {
    /// Starts a system and loads the base and target name spaces.
    pub fn new(
        options: &Options,
        loader: &'a dyn Loader,
        terminal: &'a mut dyn Terminal,
    ) -> Result<Self, Report> {
        todo!()
    }

    /// Makes the host stop with [`Stop::Interrupted`] soon after `flag` is raised.
    pub fn watch(&mut self, flag: &'a AtomicBool) {
        todo!()
    }

    /// Interprets a file.
    pub fn include(&mut self, path: &Path) -> Result<(), Stop> {
        todo!()
    }

    /// Interprets `text`, which diagnostics call `name`. A definition may stay open after it.
    pub fn interpret(&mut self, name: &str, text: &str) -> Result<(), Stop> {
        todo!()
    }

    /// Runs the entry word on the host.
    pub fn run_entry(&mut self) -> Result<(), Stop> {
        todo!()
    }

    /// The program that the entry word starts, with data space as it is now.
    pub fn export(&self) -> Result<Program, Vec<Diagnostic>> {
        todo!()
    }

    /// The texts read so far.
    pub fn sources(&self) -> &SourceMap {
        todo!()
    }

    /// The user's files that have been read, in order.
    pub fn files(&self) -> &[PathBuf] {
        todo!()
    }

    /// Hands over the warnings found since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        todo!()
    }

    /// The names that the search order finds, newest first.
    pub fn names(&self) -> Vec<String> {
        todo!()
    }
}
