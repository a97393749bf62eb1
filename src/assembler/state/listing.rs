//! Notes on each statement, from which the listing is written.

use rustc_hash::FxHashMap;

use super::symbols::SymbolId;
use super::value::{Location, Value};
use crate::assembler::diagnostics::{Result, fail};
use crate::assembler::options::Options;
use crate::assembler::text::Cursor;

/// What `PRINT` controls.
#[derive(Clone, Copy)]
struct Print {
    on: bool,
    generated: bool,
    all_data: bool,
}

/// One statement or comment.
pub struct Entry {
    pub text: String,
    pub generated: bool,
    pub shown: bool,
    pub all_data: bool,
    pub location: Option<Location>,
    /// Where its bytes start in the code. They end where the next entry's start.
    pub position: usize,
    pub value: Option<Value>,
}

/// Takes notes during assembly, if a listing is wanted.
pub struct Listing {
    wanted: bool,
    print: Print,
    saved: Vec<Print>,
    pub entries: Vec<Entry>,
    /// The addresses that the instruction at each position refers to.
    pub operands: FxHashMap<usize, Vec<Value>>,
    /// The numbers of the entries that define and mention each symbol, counted from 1.
    pub definitions: FxHashMap<SymbolId, usize>,
    pub references: FxHashMap<SymbolId, Vec<usize>>,
}

impl Listing {
    pub fn new(options: &Options) -> Self {
        Listing {
            wanted: options.listing,
            print: Print {
                on: true,
                generated: true,
                all_data: false,
            },
            saved: Vec::new(),
            entries: Vec::new(),
            operands: FxHashMap::default(),
            definitions: FxHashMap::default(),
            references: FxHashMap::default(),
        }
    }

    /// Starts a statement; the notes that follow are about it.
    pub fn add(&mut self, text: &str, generated: bool, position: usize) {
        if self.wanted {
            self.entries.push(Entry {
                text: text.to_owned(),
                generated,
                shown: self.print.on && (self.print.generated || !generated),
                all_data: self.print.all_data,
                location: None,
                position,
                value: None,
            });
        }
    }

    pub fn hide(&mut self) {
        self.amend(|entry| entry.shown = false);
    }

    pub fn note_location(&mut self, location: Location) {
        self.amend(|entry| entry.location = Some(location));
    }

    pub fn note_value(&mut self, value: Value) {
        self.amend(|entry| entry.value = Some(value));
    }

    fn amend(&mut self, change: impl FnOnce(&mut Entry)) {
        self.entries.last_mut().map(change);
    }

    pub fn note_operand(&mut self, position: usize, value: Value) {
        if let Value::Address(_) = value {
            self.operands.entry(position).or_default().push(value);
        }
    }

    pub fn note_definition(&mut self, symbol: SymbolId) {
        if self.wanted {
            self.definitions.insert(symbol, self.entries.len());
        }
    }

    pub fn note_reference(&mut self, symbol: SymbolId) {
        if self.wanted {
            let statements = self.references.entry(symbol).or_default();
            if statements.last() != Some(&self.entries.len()) {
                statements.push(self.entries.len());
            }
        }
    }

    pub fn set_print(&mut self, cursor: &mut Cursor) -> Result<()> {
        cursor.each(|cursor| {
            let start = *cursor;
            match cursor.word().as_str() {
                word @ ("ON" | "OFF") => self.print.on = word == "ON",
                word @ ("GEN" | "NOGEN") => self.print.generated = word == "GEN",
                word @ ("DATA" | "NODATA") => self.print.all_data = word == "DATA",
                "NOPRINT" => self.hide(),
                _ => return Err(start.expected("ON, OFF, GEN, NOGEN, DATA or NODATA")),
            }
            Ok(())
        })?;
        cursor.expect_end()
    }

    pub fn push_print(&mut self) {
        self.saved.push(self.print);
    }

    pub fn pop_print(&mut self) -> Result<()> {
        match self.saved.pop() {
            Some(print) => self.print = print,
            None => fail!("`POP PRINT` has no `PUSH PRINT` before it"),
        }
        Ok(())
    }
}
