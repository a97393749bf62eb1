//! The statements that open regions and sections, or move the location counter.

use crate::assembler::diagnostics::{Error, Quirk, Result, fail};
use crate::assembler::ranges::unsigned;
use crate::assembler::state::{
    Assembler, Attributes, Definition, Location, Role, SECTION_ALIGNMENT, SectionKind, Value,
};
use crate::assembler::text::Cursor;

impl Assembler<'_> {
    pub fn start(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        let mut address = None;
        if !cursor.at_end() && cursor.peek() != b',' {
            let number = self.number_now(cursor, "the start of a region")?;
            address = Some(unsigned(number, 64, "the start of a region")?);
        }
        let region = cursor.eat(b',').then(|| cursor.name()).flatten();
        cursor.expect_end()?;
        if address.is_none() && region.is_none() {
            return self.section(label, SectionKind::Control);
        }
        let name = region.map(|name| self.label(name)).transpose()?;
        let address = address.unwrap_or(0);
        let id = self.layout.add_region(name, address);
        let opened = self.new_section(label, SectionKind::Control);
        if let Some(name) = name {
            // The first section is aligned, which the region need not be.
            let gap = address.wrapping_neg() % SECTION_ALIGNMENT;
            let value = Value::Address(self.layout.here().plus(-(gap as i64)));
            let definition = Definition {
                value,
                attributes: Attributes::new(b'2', 1),
                role: Role::Region(id),
            };
            self.symbols.define(name, definition)?;
        }
        opened
    }

    pub fn section(&mut self, label: &str, kind: SectionKind) -> Result<()> {
        match self.symbols.find(label).map(|found| found.role) {
            Some(Role::Section(id)) if self.layout.kind(id) == kind => self.layout.resume(id),
            None if label.is_empty() && kind == SectionKind::Dummy => {
                fail!("`DSECT` needs a label")
            }
            None if label.is_empty() => drop(self.layout.resume_unnamed()),
            _ => self.new_section(label, kind)?,
        }
        let here = self.layout.here();
        self.listing.note_location(here);
        Ok(())
    }

    fn new_section(&mut self, label: &str, kind: SectionKind) -> Result<()> {
        let name = (!label.is_empty()).then(|| self.symbols.intern(label));
        let section = self.layout.add_section(name, kind);
        if name.is_none() {
            return Ok(());
        }
        let letter = match kind {
            SectionKind::Control => b'J',
            SectionKind::Dummy => b'4',
        };
        let definition = Definition {
            value: Value::Address(Location { section, offset: 0 }),
            attributes: Attributes::new(letter, 1),
            role: Role::Section(section),
        };
        let name = self.label(label)?;
        self.symbols.define(name, definition)
    }

    pub fn region(&mut self, label: &str) -> Result<()> {
        let regions = &self.layout.regions;
        let found = match self.symbols.find(label).map(|found| found.role) {
            Some(Role::Region(id)) => regions.get(id.index()),
            _ if label.is_empty() => regions.iter().find(|region| region.name.is_none()),
            _ => None,
        };
        match found {
            Some(region) => self.layout.resume(region.active),
            None => fail!("no `START` has opened the region `{label}`"),
        }
        Ok(())
    }

    pub fn org(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        let here = self.begin(label, 1, Attributes::PLAIN)?;
        if cursor.has_no_operands() {
            let end = self.layout.section(here.section).size;
            return self.layout.move_to(end).map(drop);
        }
        let Value::Address(target) = self.value_now(cursor)? else {
            let error = Error::new("`ORG` needs an address, not a number");
            return Err(error.note("add the number to the section's name"));
        };
        cursor.expect_end()?;
        if target.section != here.section && !self.diagnostics.quirks.tolerates() {
            let quirk = Quirk::ForeignOrigin;
            return Err(Error::new(quirk.describe().0).unlike(quirk));
        }
        let Ok(offset) = u64::try_from(target.offset) else {
            fail!("`ORG` goes below the start of the section");
        };
        self.listing.note_value(Value::Address(target));
        self.layout.move_to(offset).map(drop)
    }

    pub fn cnop(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        let byte = self.number_now(cursor, "the byte")?;
        cursor.expect(b',')?;
        let boundary = self.number_now(cursor, "the boundary")?;
        cursor.expect_end()?;
        if ![4, 8, 16].contains(&boundary) || byte % 2 != 0 || !(0..boundary).contains(&byte) {
            fail!("`CNOP` takes an even byte within a boundary of 4, 8 or 16");
        }
        let here = self.begin(label, 2, Attributes::PLAIN)?;
        let gap = (byte - i128::from(here.offset)).rem_euclid(boundary);
        self.layout.emit(&[0x07, 0x00], gap as u64 / 2).map(drop)
    }
}
