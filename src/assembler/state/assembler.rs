//! The state of one assembly, and the steps that all kinds of statement take on it.

use super::budget::Budget;
use super::deferred::{Deferred, Task};
use super::expressions::Expressions;
use super::files::Files;
use super::layout::Layout;
use super::listing::Listing;
use super::operations::Operations;
use super::pool::Pool;
use super::symbols::{Attributes, Definition, Role, SymbolId, Symbols};
use super::using::Usings;
use super::value::{Location, Value};
use super::variables::Globals;
use crate::assembler::control_words::{CcwFormat, PswFormat};
use crate::assembler::diagnostics::{Diagnostics, Error, Result, fail};
use crate::assembler::limits::MAX_NESTING;
use crate::assembler::names::is_name_start;
use crate::assembler::options::Options;
use crate::assembler::text::Characters;
use crate::source::{Loader, SourceMap};

pub struct Assembler<'a> {
    pub options: &'a Options,
    pub files: Files<'a>,
    pub diagnostics: Diagnostics,
    pub listing: Listing,
    pub budget: Budget,
    pub operations: Operations,
    pub globals: Globals,
    pub symbols: Symbols,
    pub expressions: Expressions,
    pub layout: Layout,
    pub pool: Pool,
    pub deferred: Vec<Deferred>,
    pub usings: Usings,
    pub psw: Option<PswFormat>,
    pub ccw: Option<CcwFormat>,
    pub entry: Option<u64>,
    pub ended: bool,
    /// How many files and macro calls are open.
    nesting: usize,
}

impl<'a> Assembler<'a> {
    pub fn new(sources: &'a mut SourceMap, options: &'a Options, loader: &'a dyn Loader) -> Self {
        Assembler {
            options,
            files: Files::new(sources, options, loader),
            diagnostics: Diagnostics::new(options.mimic),
            listing: Listing::new(options),
            budget: Budget::full(),
            operations: Operations::default(),
            globals: Globals::new(options),
            symbols: Symbols::new(options.case()),
            expressions: Expressions::default(),
            layout: Layout::default(),
            pool: Pool::default(),
            deferred: Vec::new(),
            usings: Usings::default(),
            psw: options.psw,
            ccw: options.ccw,
            entry: None,
            ended: false,
            nesting: 1,
        }
    }

    /// Runs `work` one macro call or file further in.
    pub fn nested(&mut self, work: impl FnOnce(&mut Self)) -> Result<()> {
        let limit = self.options.nesting.min(MAX_NESTING);
        if self.nesting >= limit {
            let error = Error::fatal(format!("macros and files nest more than {limit} deep"));
            return Err(error.note(format!(
                "`xforth asm --nest` raises the limit, up to {MAX_NESTING}"
            )));
        }
        self.diagnostics.conclude(Ok(()));
        let origin = self.diagnostics.origin;
        self.nesting += 1;
        work(self);
        self.nesting -= 1;
        self.diagnostics.origin = origin;
        Ok(())
    }

    /// The symbol that an operand names.
    pub fn mention(&mut self, name: &str) -> SymbolId {
        let id = self.symbols.intern(name);
        self.listing.note_reference(id);
        id
    }

    /// The symbol that a name field defines.
    pub fn label(&mut self, label: &str) -> Result<SymbolId> {
        // As in ASMA, only the start is checked; a label such as `A.B` just cannot be referred to.
        match label.bytes().next() {
            Some(first) if is_name_start(first) && !label.contains('&') => {}
            Some(_) => return Err(Error::new(format!("`{label}` is not a valid label")).at(label)),
            None => fail!("this statement needs a label"),
        }
        let id = self.symbols.intern(label);
        self.listing.note_definition(id);
        Ok(id)
    }

    /// Defines `label`, if there is one.
    pub fn define(&mut self, label: &str, value: Value, attributes: Attributes) -> Result<()> {
        if label.is_empty() {
            return Ok(());
        }
        let id = self.label(label)?;
        let definition = Definition {
            value,
            attributes,
            role: Role::Label,
        };
        self.symbols.define(id, definition)
    }

    /// Aligns the location counter, and gives `label` that place.
    pub fn begin(&mut self, label: &str, boundary: u64, kind: Attributes) -> Result<Location> {
        let here = self.layout.align(boundary)?;
        self.listing.note_location(here);
        self.define(label, Value::Address(here), kind)?;
        Ok(here)
    }

    /// Leaves `task` for the second pass, with `here` as the value of `*`.
    pub fn defer(&mut self, here: Option<Location>, task: Task) {
        self.budget.tick();
        let origin = self.diagnostics.origin;
        self.deferred.push(Deferred { origin, here, task });
    }

    pub fn characters(&self) -> Characters<'_> {
        Characters {
            page: self.options.code_page,
            quirks: &self.diagnostics.quirks,
        }
    }

    pub fn list(&mut self, text: &str) {
        let generated = self.diagnostics.origin.is_generated();
        self.listing.add(text, generated, self.layout.code.len());
    }
}
