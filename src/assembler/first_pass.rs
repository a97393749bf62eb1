//! Reads the statements in order, defines their labels, and assembles all that is already known.

use codespan_reporting::diagnostic::Severity;

use super::constants::{Characters, Pool};
use super::cursor::{self, Cursor};
use super::diagnostics::{Diagnostics, Error, Result, fail};
use super::expression::Expressions;
use super::files::Files;
use super::layout::{Layout, Location};
use super::limits::{Budget, MAX_NESTING};
use super::lines::{Fields, Lines};
use super::listing::Listing;
use super::macros::Globals;
use super::operations::{Operation, Operations};
use super::second_pass::{Deferred, Task};
use super::symbols::{Attributes, Definition, Role, SymbolId, Symbols, Value};
use super::using::Usings;
use super::{CcwFormat, Options, PswFormat};
use crate::source::{FileId, Loader, SourceMap};

/// The state of one assembly.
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
            symbols: Symbols::new(options.case_sensitive),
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

    pub fn first_pass(&mut self, main: FileId) {
        self.read(main, true);
        let outcome = self.last_pool().and_then(|()| self.layout.place());
        self.diagnostics.conclude(outcome);
    }

    /// Assembles the statements of `file`, which is `new` unless it has been copied before.
    pub fn read(&mut self, file: FileId, new: bool) {
        let text = self.files.sources.text(file).clone();
        let mut lines = Lines::new(file, &text, self.options.cards);
        while !self.diagnostics.is_stopped()
            && let Some(line) = lines.next()
        {
            self.diagnostics.origin.span = line.span;
            if new {
                self.budget.earn();
            }
            self.list(&line.text);
            match Fields::of(&line.text) {
                None => {}
                Some(_) if self.ended => {
                    let warning = Error::new("statements after `END` are ignored");
                    return self.diagnostics.add(Severity::Warning, warning);
                }
                Some(fields) if fields.is("MACRO") => self.define_macro(&mut lines, true),
                Some(fields) => {
                    let outcome = line.check().and_then(|()| self.statement(fields));
                    self.diagnostics.conclude(outcome);
                }
            }
        }
    }

    pub fn statement(&mut self, mut fields: Fields) -> Result<()> {
        if fields.operation.is_empty() {
            let error = Error::new(format!("the label `{}` needs an operation", fields.label));
            return Err(error.note("whatever starts in column 1 is a label"));
        }
        if fields.label.starts_with('.') {
            fields.label = "";
        }
        let cursor = &mut Cursor::new(fields.operands);
        let outcome = self
            .operation(fields.operation)
            .and_then(|operation| match operation {
                Operation::Instruction(found) => self.instruction(&found, fields.label, cursor),
                Operation::Directive(found) => self.directive(found, fields.label, cursor),
                Operation::Macro(found) => self.call_macro(&found, fields),
            });
        if outcome.is_err() && cursor::is_name(fields.label) {
            // Defining the label anyway spares an error at each use of it.
            let here = Value::Address(self.layout.here());
            let value = if fields.is("EQU") {
                Value::Number(0)
            } else {
                here
            };
            let _ = self.define(fields.label, value, Attributes::PLAIN);
        }
        outcome
    }

    /// Runs `work` one macro call or file further in.
    pub fn nested(&mut self, work: impl FnOnce(&mut Self)) -> Result<()> {
        let limit = self.options.nesting.min(MAX_NESTING);
        if self.nesting >= limit {
            let error = Error::fatal(format!("macros and files nest more than {limit} deep"));
            return Err(error.note(format!("--nest raises the limit, up to {MAX_NESTING}")));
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
            Some(first) if cursor::is_name_start(first) && !label.contains('&') => {}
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
