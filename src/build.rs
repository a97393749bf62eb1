//! The driver: files and options in; ASMA text, image and map out.
#![allow(unused)]

use std::fmt;

use crate::options::Options;
use crate::program::Program;
use crate::source::{Report, SourceMap};

/// A program as ASMA text.
pub struct Compiled {
    /// The source for ASMA, on the macros of `maclib/`.
    pub text: String,
    /// The warnings.
    pub warnings: Report,
}

/// An assembled program.
pub struct Built {
    /// Storage from address 0, with the IPL PSW first.
    pub image: Vec<u8>,
    /// The address in the IPL PSW.
    pub entry: u64,
    /// The listing, if it was asked for.
    pub listing: Option<String>,
    /// Where everything lies.
    pub map: Map,
}

/// Each word's and region's address and size, and the totals. It displays as the map file.
pub struct Map {
    /// The bytes of the image.
    pub rom: u64,
    /// The bytes of variables and data, without the stacks.
    pub ram: u64,
    /// The least storage in which the program starts.
    pub least_storage: u64,
    /// The storage that gives it full stacks and room for a heap; `--storage`, if that was given.
    pub ample_storage: u64,
}

impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        todo!()
    }
}

/// Compiles what `Host::export` gave, with the host's sources.
pub fn compile(
    program: Program,
    sources: &SourceMap,
    options: &Options,
) -> Result<Compiled, Report> {
    todo!()
}

impl Compiled {
    /// Assembles the text, and refuses a program that does not fit the storage.
    pub fn assemble(&self, listing: bool) -> Result<Built, Report> {
        todo!()
    }
}

impl Built {
    /// The message, with its backtrace, for the report bytes that a run sent.
    pub fn explain(&self, report: &[u8]) -> String {
        todo!()
    }
}
