//! What an assembly gives.

use std::path::PathBuf;

use super::first_pass::Assembler;
use super::layout::{Contents, Layout};
use super::symbols::{Definition, Symbols, Value};
use crate::source::Diagnostic;

/// An assembled program.
#[derive(Clone, Debug)]
pub struct Assembly {
    /// The regions, in the order of their `START` statements.
    pub regions: Vec<Region>,
    /// The control sections, in the order in which they were opened.
    pub sections: Vec<Section>,
    /// The address that `END` or the last `ENTRY` gives.
    pub entry: Option<u64>,
    /// Warnings and notes, `MNOTE`s among them.
    pub warnings: Vec<Diagnostic>,
    /// The listing, if one was asked for.
    pub listing: Option<String>,
    /// The files that were read through the loader.
    pub files: Vec<PathBuf>,
    symbols: Symbols,
    layout: Layout,
}

/// Bytes that are loaded together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Where it is loaded.
    pub address: u64,
    /// Its contents, with zeros in the gaps.
    pub bytes: Vec<u8>,
}

/// The extent of a control section.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    /// Its name; empty if it has none.
    pub name: String,
    /// Its place in [`Assembly::regions`].
    pub region: usize,
    /// Where it starts.
    pub address: u64,
    /// Its length in bytes.
    pub size: u64,
}

/// A name and what it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol<'a> {
    /// The name, in upper case unless case counts.
    pub name: &'a str,
    /// An address, an offset in a dummy section, or a number cut to 64 bits.
    pub value: u64,
    /// Its length attribute.
    pub length: u64,
    /// The control or dummy section that it points into; `None` for a number.
    pub section: Option<&'a str>,
}

/// Bytes that statements gave one after the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// Where they start.
    pub address: u64,
    /// The bytes, the zeros of `DS` included.
    pub bytes: Vec<u8>,
}

impl Assembly {
    /// The image as ASMA writes it: the regions end to end, whatever their addresses. With one
    /// region, that is storage from the region's address on.
    pub fn image(&self) -> Vec<u8> {
        let (mut image, mut trailer) = (Vec::new(), 0);
        for region in &self.regions {
            // ASMA's file ends in this many zeros more.
            trailer += image.len().min(region.bytes.len());
            image.extend_from_slice(&region.bytes);
        }
        image.resize(image.len() + trailer, 0);
        image
    }

    /// The symbol `name`.
    pub fn symbol<'a>(&'a self, name: &'a str) -> Option<Symbol<'a>> {
        Some(self.describe(name, self.symbols.find(name)?))
    }

    /// Every symbol, in order of first mention.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol<'_>> {
        (self.symbols.defined())
            .map(|(id, definition)| self.describe(self.symbols.name(id), definition))
            .filter(|symbol| !symbol.name.starts_with('='))
    }

    /// What the statements put in storage, in their order and without the gaps between them.
    pub fn records(&self) -> Vec<Record> {
        let mut records: Vec<Record> = Vec::new();
        for run in &self.layout.runs {
            let address = self.layout.address(run.start) as u64;
            let mut bytes = match run.contents {
                Contents::Code(start) => self.layout.code[start..][..run.length].to_vec(),
                _ => vec![0; run.length],
            };
            match records.last_mut() {
                Some(last) if last.address + last.bytes.len() as u64 == address => {
                    last.bytes.append(&mut bytes);
                }
                _ => records.push(Record { address, bytes }),
            }
        }
        records
    }

    fn describe<'a>(&'a self, name: &'a str, definition: &Definition) -> Symbol<'a> {
        let section = match definition.value {
            Value::Number(_) => None,
            Value::Address(location) => Some(self.layout.section(location.section).name),
        };
        Symbol {
            name,
            value: self.layout.absolute(definition.value) as u64,
            length: self.layout.length_of(definition),
            section: section.map(|name| name.map_or("", |id| self.symbols.name(id))),
        }
    }
}

impl Assembler<'_> {
    pub fn finish(self) -> Result<Assembly, Vec<Diagnostic>> {
        let diagnostics = self.diagnostics.render(self.files.sources);
        if self.diagnostics.error_count() > 0 {
            return Err(diagnostics);
        }
        let (regions, sections) = (self.regions(), self.sections());
        let listing = (self.options.listing).then(|| self.render_listing(&regions, &sections));
        Ok(Assembly {
            regions,
            sections,
            entry: self.entry,
            warnings: diagnostics,
            listing,
            files: self.files.paths(),
            symbols: self.symbols,
            layout: self.layout,
        })
    }

    fn regions(&self) -> Vec<Region> {
        let layout = &self.layout;
        let mut regions: Vec<Region> = (layout.regions.iter())
            .map(|region| Region {
                name: region.name.map(|id| self.symbols.name(id).to_owned()),
                address: region.address,
                bytes: vec![0; region.size as usize],
            })
            .collect();
        for run in &layout.runs {
            let Some(index) = layout.section(run.start.section).region else {
                continue;
            };
            let region = &mut regions[index as usize];
            let offset = (layout.address(run.start) as u64 - region.address) as usize;
            let bytes = &mut region.bytes[offset..][..run.length];
            match run.contents {
                Contents::Code(start) => bytes.copy_from_slice(&layout.code[start..][..run.length]),
                Contents::Zeros => bytes.fill(0),
                Contents::Padding => {}
            }
        }
        regions
    }

    fn sections(&self) -> Vec<Section> {
        let describe = |section: &super::layout::Section| {
            Some(Section {
                name: (section.name.map_or("", |id| self.symbols.name(id))).to_owned(),
                region: section.region? as usize,
                address: section.address,
                size: section.size,
            })
        };
        self.layout.sections.iter().filter_map(describe).collect()
    }
}
