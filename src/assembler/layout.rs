//! Regions, sections and their location counters, and the bytes assembled into them.

use super::diagnostics::{Error, Result};
use super::limits::{MAX_DUMMY, MAX_IMAGE};
use super::symbols::{Definition, Role, SymbolId, Value};

const SECTION_ALIGNMENT: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SectionId(u32);

/// A place within a section. An expression may reach outside the section on either side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub section: SectionId,
    pub offset: i64,
}

impl Location {
    pub fn plus(self, bytes: i64) -> Self {
        let offset = self.offset + bytes;
        Location { offset, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Section {
    pub name: Option<SymbolId>,
    /// A dummy section has no region.
    pub region: Option<u32>,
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
    current_region: Option<u32>,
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

    pub fn is_dummy(&self, id: SectionId) -> bool {
        self.section(id).region.is_none()
    }

    /// Opens a region. The next control section is its first.
    pub fn add_region(&mut self, name: Option<SymbolId>, address: u64) -> u32 {
        self.regions.push(Region {
            name,
            address,
            size: 0,
            position: 0,
            active: SectionId(self.sections.len() as u32),
        });
        *self.current_region.insert(self.regions.len() as u32 - 1)
    }

    pub fn add_section(&mut self, name: Option<SymbolId>, dummy: bool) -> SectionId {
        let region = match self.current_region {
            _ if dummy => None,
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
            self.regions[region as usize].active = id;
        }
    }

    /// Goes back to the unnamed control section, or opens it.
    pub fn resume_unnamed(&mut self) -> SectionId {
        let id = (self.unnamed).unwrap_or_else(|| self.add_section(None, false));
        self.resume(id);
        id
    }

    /// Goes back to the control section that was last in use.
    pub fn leave_dummy(&mut self) {
        match self.current_region {
            Some(region) => self.resume(self.regions[region as usize].active),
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

    /// Aligns between two operands of a statement, with zeros in `code` if the listing is to show them.
    pub fn pad(&mut self, boundary: u64, shown: bool) -> Result<()> {
        let gap = (self.here().offset as u64).wrapping_neg() % boundary;
        if shown {
            self.code.resize(self.code.len() + gap as usize, 0);
        }
        self.add_run(gap, Contents::Padding)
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
            self.add_section(None, false);
        }
        for section in &mut self.sections {
            if let Some(region) = section.region {
                let region = &mut self.regions[region as usize];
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

    /// What `L'` gives. That of a section or region is its size, once that is known.
    pub fn length_of(&self, definition: &Definition) -> u64 {
        match definition.role {
            Role::Label => definition.attributes.length.into(),
            Role::Section(id) if self.placed => self.section(id).size,
            Role::Section(_) => 0,
            Role::Region(index) => self.regions[index as usize].size,
        }
    }

    /// What `M'` gives: where a section or region starts in the image.
    pub fn position_of(&self, definition: &Definition) -> u64 {
        match definition.role {
            Role::Section(id) if self.placed => self.section(id).region.map_or(0, |index| {
                let region = &self.regions[index as usize];
                region.position + (self.section(id).address - region.address)
            }),
            Role::Region(index) => self.regions[index as usize].position,
            _ => 0,
        }
    }
}

fn too_large() -> Error {
    let limit = MAX_IMAGE >> 20;
    Error::fatal(format!("the program would take more than {limit} MiB"))
}
