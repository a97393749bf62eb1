//! The listing: each statement beside its bytes, then the symbols and a map of storage.

use std::fmt::{self, Write};

use super::hex::grouped;
use super::regions::{Region, Section};
use crate::assembler::state::{Assembler, Entry, Value};
use crate::ebcdic::CodePage;

const BYTES_PER_LINE: usize = 8;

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
            self.statement(index + 1, entry, bytes)?;
        }
        Ok(())
    }

    fn statement(&mut self, number: usize, entry: &Entry, bytes: &[u8]) -> fmt::Result {
        let listing = &self.assembler.listing;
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
        let mark = if entry.generated { '+' } else { ' ' };
        write!(self.text, "{location}  {object:18} {first} {second} ")?;
        write!(self.text, "{number:6}{mark}{}", entry.text)?;
        self.end_line();
        for (row, bytes) in (1..).zip(rows).take_while(|_| entry.all_data) {
            let location = (entry.location).map(|at| at.plus(row * BYTES_PER_LINE as i64));
            let location = self.hex(location.map(Value::Address));
            write!(self.text, "{location}  {}", grouped(bytes, group))?;
            self.end_line();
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
