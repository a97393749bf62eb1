//! Regions, sections and their location counters, and the bytes assembled into them.

use super::symbols::{Definition, Role, SymbolId};
use super::value::{Location, RegionId, SectionId, Value};
use crate::assembler::diagnostics::{Error, Result, fail};
use crate::assembler::limits::{MAX_DUMMY, MAX_IMAGE};

pub const SECTION_ALIGNMENT: u64 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SectionKind {
    Control,
    /// It names offsets, and takes no storage.
    Dummy,
}

#[derive(Clone, Debug)]
pub struct Section {
    pub name: Option<SymbolId>,
    /// A dummy section has no region.
    pub region: Option<RegionId>,
    pub address: u64,
    pub size: u64,
    counter: u64,
}

#[derive(Clone, Debug)]
pub struct Region {
    pub name: Option<SymbolId>,
    pub address: u64,
    pub size: u64,
    /// Where it starts in the image.
    pub position: u64,
    /// The section that `REGION` goes back to.
    pub active: SectionId,
}

/// Bytes that follow each other in storage. Later runs overlay earlier ones.
#[derive(Clone, Debug)]
pub struct Run {
    pub start: Location,
    pub length: usize,
    pub contents: Contents,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// The bytes from this place in [`Layout::code`].
    Code(usize),
    Zeros,
    /// A gap between two operands. It overlays nothing, but does not end a record.
    Padding,
}

impl Run {
    /// The start and contents of a run that would carry on from this one.
    fn next(&self) -> (Location, Contents) {
        let contents = match self.contents {
            Contents::Code(position) => Contents::Code(position + self.length),
            other => other,
        };
        (self.start.plus(self.length as i64), contents)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub sections: Vec<Section>,
    pub regions: Vec<Region>,
    pub runs: Vec<Run>,
    /// All instructions and constants, in the order of the source.
    pub code: Vec<u8>,
    /// Whether sections have their addresses yet.
    pub placed: bool,
    current: Option<SectionId>,
    current_region: Option<RegionId>,
    unnamed: Option<SectionId>,
    /// The sizes of all control sections.
    total: u64,
    /// The lengths of all runs, which overlays make larger.
    written: u64,
}

impl Layout {
    pub fn section(&self, id: SectionId) -> &Section {
        &self.sections[id.0 as usize]
    }

    pub fn current(&self) -> Option<SectionId> {
        self.current
    }

    pub fn kind(&self, id: SectionId) -> SectionKind {
        match self.section(id).region {
            Some(_) => SectionKind::Control,
            None => SectionKind::Dummy,
        }
    }

    pub fn is_dummy(&self, id: SectionId) -> bool {
        self.kind(id) == SectionKind::Dummy
    }

    /// Opens a region. The next control section is its first.
    pub fn add_region(&mut self, name: Option<SymbolId>, address: u64) -> RegionId {
        self.regions.push(Region {
            name,
            address,
            size: 0,
            position: 0,
            active: SectionId(self.sections.len() as u32),
        });
        *self
            .current_region
            .insert(RegionId(self.regions.len() as u32 - 1))
    }

    pub fn add_section(&mut self, name: Option<SymbolId>, kind: SectionKind) -> SectionId {
        let region = match self.current_region {
            _ if kind == SectionKind::Dummy => None,
            None => Some(self.add_region(None, 0)),
            current => current,
        };
        let id = SectionId(self.sections.len() as u32);
        self.sections.push(Section {
            name,
            region,
            address: 0,
            size: 0,
            counter: 0,
        });
        if name.is_none() {
            self.unnamed = Some(id);
        }
        self.resume(id);
        id
    }

    pub fn resume(&mut self, id: SectionId) {
        self.current = Some(id);
        if let Some(region) = self.section(id).region {
            self.current_region = Some(region);
            self.regions[region.index()].active = id;
        }
    }

    /// Goes back to the unnamed control section, or opens it.
    pub fn resume_unnamed(&mut self) -> SectionId {
        let id = (self.unnamed).unwrap_or_else(|| self.add_section(None, SectionKind::Control));
        self.resume(id);
        id
    }

    /// Goes back to the control section that was last in use.
    pub fn leave_dummy(&mut self) {
        match self.current_region {
            Some(region) => self.resume(self.regions[region.index()].active),
            None => drop(self.resume_unnamed()),
        }
    }

    /// The location counter, if there is one yet.
    pub fn location(&self) -> Option<Location> {
        self.current.map(|section| Location {
            section,
            offset: self.section(section).counter as i64,
        })
    }

    /// The location counter. Outside any section, this opens the unnamed one.
    pub fn here(&mut self) -> Location {
        self.location().unwrap_or_else(|| Location {
            section: self.resume_unnamed(),
            offset: 0,
        })
    }

    /// Sets the location counter.
    pub fn move_to(&mut self, offset: u64) -> Result<Location> {
        let id = self.here().section;
        let section = &mut self.sections[id.0 as usize];
        if section.region.is_some() {
            self.total = (self.total).saturating_add(offset.saturating_sub(section.size));
        }
        if self.total > MAX_IMAGE || offset > MAX_DUMMY {
            return Err(too_large());
        }
        section.counter = offset;
        section.size = section.size.max(offset);
        Ok(self.here())
    }

    pub fn align(&mut self, boundary: u64) -> Result<Location> {
        let here = self.here();
        match here.offset as u64 & (boundary - 1) {
            0 => Ok(here),
            over => self.move_to(here.offset as u64 + boundary - over),
        }
    }

    /// Adds `count` copies of `bytes`, and tells where they start in `code`.
    pub fn emit(&mut self, bytes: &[u8], count: u64) -> Result<usize> {
        let position = self.code.len();
        let length = count.saturating_mul(bytes.len() as u64);
        if length.saturating_add(position as u64) > MAX_IMAGE {
            return Err(too_large());
        }
        self.add_run(length, Contents::Code(position))?;
        match count {
            1 => self.code.extend_from_slice(bytes),
            _ => self.code.append(&mut bytes.repeat(count as usize)),
        }
        Ok(position)
    }

    /// Adds the zeros of a `DS`.
    pub fn reserve(&mut self, length: u64) -> Result<()> {
        self.add_run(length, Contents::Zeros)
    }

    /// Aligns between two operands of a statement, and tells the size of the gap.
    pub fn pad(&mut self, boundary: u64) -> Result<usize> {
        let gap = (self.here().offset as u64).wrapping_neg() % boundary;
        self.add_run(gap, Contents::Padding)?;
        Ok(gap as usize)
    }

    fn add_run(&mut self, length: u64, contents: Contents) -> Result<()> {
        let start = self.here();
        self.move_to((start.offset as u64).saturating_add(length))?;
        if length == 0 || self.is_dummy(start.section) {
            return Ok(());
        }
        self.written += length;
        if self.written > 2 * MAX_IMAGE {
            return Err(too_large());
        }
        let length = length as usize;
        match self.runs.last_mut() {
            Some(last) if last.next() == (start, contents) => {
                last.length += length;
            }
            _ => self.runs.push(Run {
                start,
                length,
                contents,
            }),
        }
        Ok(())
    }

    /// Sets bits in bytes that were emitted earlier.
    pub fn merge(&mut self, position: usize, bytes: &[u8]) {
        for (old, new) in self.code[position..].iter_mut().zip(bytes) {
            *old |= new;
        }
    }

    /// Gives each section its address, and each region its size and place in the image.
    pub fn place(&mut self) -> Result<()> {
        if self.regions.is_empty() {
            self.add_section(None, SectionKind::Control);
        }
        for section in &mut self.sections {
            if let Some(region) = section.region {
                let region = &mut self.regions[region.index()];
                let end = (region.address + region.size)
                    .checked_next_multiple_of(SECTION_ALIGNMENT)
                    .and_then(|start| start.checked_add(section.size))
                    .ok_or_else(|| Error::fatal("the program runs past the last address"))?;
                section.address = end - section.size;
                region.size = end - region.address;
            }
        }
        let mut position = 0;
        for region in &mut self.regions {
            region.position = position;
            position += region.size;
        }
        self.placed = true;
        Ok(())
    }

    /// The address of `location`; in a dummy section, its offset.
    pub fn address(&self, location: Location) -> i128 {
        i128::from(self.section(location.section).address) + i128::from(location.offset)
    }

    /// A number as it is, and an address as a number.
    pub fn absolute(&self, value: Value) -> i128 {
        match value {
            Value::Number(number) => number,
            Value::Address(location) => self.address(location),
        }
    }

    /// A number, or the address in storage that `value` stands for.
    pub fn storage_address(&self, value: Value) -> Result<i128> {
        let number = self.absolute(value);
        match value {
            Value::Address(location) if self.is_dummy(location.section) => {
                fail!("a place in a dummy section has no address; subtract the section's name")
            }
            Value::Address(_) if number < 0 => fail!("the address is negative"),
            _ => Ok(number),
        }
    }

    /// What `L'` gives. That of a section or region is its size, once that is known.
    pub fn length_of(&self, definition: &Definition) -> u64 {
        match definition.role {
            Role::Label => definition.attributes.length.into(),
            Role::Section(id) if self.placed => self.section(id).size,
            Role::Section(_) => 0,
            Role::Region(id) => self.regions[id.index()].size,
        }
    }

    /// What `M'` gives: where a section or region starts in the image.
    pub fn position_of(&self, definition: &Definition) -> u64 {
        match definition.role {
            Role::Section(id) if self.placed => self.section(id).region.map_or(0, |region| {
                let region = &self.regions[region.index()];
                region.position + (self.section(id).address - region.address)
            }),
            Role::Region(id) => self.regions[id.index()].position,
            _ => 0,
        }
    }
}

fn too_large() -> Error {
    let limit = MAX_IMAGE >> 20;
    Error::fatal(format!("the program would take more than {limit} MiB"))
}
