//! The listing: each statement beside its bytes, then the symbols and a map of storage.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use super::diagnostics::{Result, fail};
use super::first_pass::Assembler;
use super::layout::Location;
use super::symbols::{SymbolId, Value};
use super::{Options, Region, Section};
use crate::ebcdic::CodePage;

const BYTES_PER_LINE: usize = 8;

/// What `PRINT` controls.
#[derive(Clone, Copy)]
struct Print {
    on: bool,
    generated: bool,
    all_data: bool,
}

struct Entry {
    text: String,
    generated: bool,
    shown: bool,
    all_data: bool,
    location: Option<Location>,
    /// Where its bytes start in the code. They end where the next entry's start.
    position: usize,
    value: Option<Value>,
}

/// Takes notes during assembly, if a listing is wanted.
pub struct Listing {
    wanted: bool,
    print: Print,
    saved: Vec<Print>,
    entries: Vec<Entry>,
    /// The addresses that the instruction at each position refers to.
    operands: FxHashMap<usize, Vec<Value>>,
    definitions: FxHashMap<SymbolId, usize>,
    references: FxHashMap<SymbolId, Vec<usize>>,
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
        loop {
            let start = *cursor;
            match cursor.word().as_str() {
                word @ ("ON" | "OFF") => self.print.on = word == "ON",
                word @ ("GEN" | "NOGEN") => self.print.generated = word == "GEN",
                word @ ("DATA" | "NODATA") => self.print.all_data = word == "DATA",
                "NOPRINT" => self.hide(),
                _ => return Err(start.expected("ON, OFF, GEN, NOGEN, DATA or NODATA")),
            }
            if !cursor.eat(b',') {
                return cursor.expect_end();
            }
        }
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

impl Assembler<'_> {
    pub fn render_listing(&self, regions: &[Region], sections: &[Section]) -> String {
        let ends = regions.iter().map(|r| r.address + r.bytes.len() as u64);
        let width = match ends.max().unwrap_or(0) {
            0..0x100_0000 => 6,
            0x100_0000..0x1_0000_0000 => 8,
            _ => 16,
        };
        let mut page = Page {
            assembler: self,
            text: String::new(),
            width,
        };
        let dumped = if self.options.list_dump { regions } else { &[] };
        (page.statements())
            .and_then(|()| page.symbols())
            .and_then(|()| page.map(regions, sections))
            .and_then(|()| dumped.iter().try_for_each(|region| page.dump(region)))
            .expect("writing to a string cannot fail");
        page.text
    }
}

struct Page<'p, 'a> {
    assembler: &'p Assembler<'a>,
    text: String,
    /// The digits in an address.
    width: usize,
}

/// Bytes in hexadecimal, with a blank after each `group`.
pub fn grouped(bytes: &[u8], group: usize) -> String {
    let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value)]);
    let mut text = String::with_capacity(3 * bytes.len());
    for chunk in bytes.chunks(group) {
        text.extend(chunk.iter().flat_map(|b| [digit(b >> 4), digit(b & 15)]));
        text.push(' ');
    }
    text
}

impl Page<'_, '_> {
    fn hex(&self, value: Option<Value>) -> String {
        let width = self.width;
        match value.map(|value| self.assembler.layout.absolute(value)) {
            Some(number) if number < 0 => format!("-{:01$X}", number.unsigned_abs(), width - 1),
            Some(number) => format!("{number:0width$X}"),
            None => " ".repeat(width),
        }
    }

    fn end_line(&mut self) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
    }

    fn statements(&mut self) -> fmt::Result {
        let (listing, code) = (&self.assembler.listing, &self.assembler.layout.code);
        let width = self.width;
        let (loc, object, first, second) = ("LOC", "OBJECT CODE", "ADDR1", "ADDR2");
        writeln!(
            self.text,
            "{loc:width$}  {object:18} {first:width$} {second:width$}   STMT SOURCE"
        )?;
        for (index, entry) in listing.entries.iter().enumerate().filter(|e| e.1.shown) {
            let next = listing.entries.get(index + 1);
            let bytes = &code[entry.position..next.map_or(code.len(), |next| next.position)];
            let operands = (listing.operands.get(&entry.position)).filter(|_| !bytes.is_empty());
            let (first, second) = match operands.map(Vec::as_slice) {
                Some(&[first, second]) => (Some(first), Some(second)),
                Some(&[only, ..]) => (None, Some(only)),
                _ => (entry.value, None),
            };
            let group = if bytes.len() > 6 { 4 } else { 2 };
            let mut rows = bytes.chunks(BYTES_PER_LINE);
            let object = grouped(rows.next().unwrap_or_default(), group);
            let [location, first, second] =
                [entry.location.map(Value::Address), first, second].map(|value| self.hex(value));
            let (number, mark) = (index + 1, if entry.generated { '+' } else { ' ' });
            write!(self.text, "{location}  {object:18} {first} {second} ")?;
            write!(self.text, "{number:6}{mark}{}", entry.text)?;
            self.end_line();
            for (row, bytes) in (1..).zip(rows).take_while(|_| entry.all_data) {
                let location = (entry.location).map(|at| at.plus(row * BYTES_PER_LINE as i64));
                let location = self.hex(location.map(Value::Address));
                write!(self.text, "{location}  {}", grouped(bytes, group))?;
                self.end_line();
            }
        }
        Ok(())
    }

    fn symbols(&mut self) -> fmt::Result {
        let Assembler {
            symbols,
            listing,
            layout,
            ..
        } = self.assembler;
        let mut all: Vec<_> = (symbols.defined())
            .map(|(id, definition)| (symbols.name(id), id, definition))
            .collect();
        all.sort_by_key(|&(name, ..)| (name.starts_with('='), name));
        let (name, value, width) = ("SYMBOL", "VALUE", self.width);
        writeln!(
            self.text,
            "\n{name:20} TYPE {value:width$}   LENGTH   DEFN  REFERENCES"
        )?;
        for (name, id, definition) in all {
            let (letter, length) = (definition.attributes.letter, layout.length_of(definition));
            let (letter, value) = (char::from(letter), self.hex(Some(definition.value)));
            let defined = listing.definitions.get(&id).unwrap_or(&0);
            write!(
                self.text,
                "{name:20} {letter:4} {value} {length:8} {defined:6} "
            )?;
            for statement in listing.references.get(&id).into_iter().flatten() {
                write!(self.text, " {statement}")?;
            }
            self.end_line();
        }
        Ok(())
    }

    fn map(&mut self, regions: &[Region], sections: &[Section]) -> fmt::Result {
        let width = self.width;
        writeln!(
            self.text,
            "\n{:29} {:width$}       SIZE",
            "STORAGE", "START"
        )?;
        let mut sections: Vec<&Section> = sections.iter().collect();
        sections.sort_by_key(|section| section.region);
        for group in sections.chunk_by(|a, b| a.region == b.region) {
            let region = &regions[group[0].region];
            let name = region.name.as_deref().unwrap_or_default();
            let whole = ("Region", name, region.address, region.bytes.len() as u64);
            let parts = (group.iter()).map(|s| ("  CSECT", s.name.as_str(), s.address, s.size));
            for (kind, name, address, size) in std::iter::once(whole).chain(parts) {
                writeln!(self.text, "{kind:8} {name:20} {address:0width$X} {size:10}")?;
            }
        }
        match self.assembler.entry {
            Some(entry) => writeln!(self.text, "{:29} {entry:0width$X}", "Entry"),
            None => Ok(()),
        }
    }

    fn dump(&mut self, region: &Region) -> fmt::Result {
        let (name, width) = (region.name.as_deref().unwrap_or_default(), self.width);
        write!(self.text, "\nDUMP {name}")?;
        self.end_line();
        let shown = |&byte: &u8| match CodePage::Cp1047.decode(byte) {
            printable @ b' '..=b'~' => char::from(printable),
            _ => '.',
        };
        for (row, bytes) in region.bytes.chunks(16).enumerate() {
            let (address, hex) = (region.address + 16 * row as u64, grouped(bytes, 4));
            let characters: String = bytes.iter().map(shown).collect();
            writeln!(self.text, "{address:0width$X}  {hex:36} |{characters}|")?;
        }
        Ok(())
    }
}
