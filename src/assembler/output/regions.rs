//! The regions and sections of an assembled program.

use crate::assembler::state::{self, Assembler, Contents};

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
    /// Its place in [`Assembly::regions`](super::Assembly::regions).
    pub region: usize,
    /// Where it starts.
    pub address: u64,
    /// Its length in bytes.
    pub size: u64,
}

impl Assembler<'_> {
    pub fn regions(&self) -> Vec<Region> {
        let layout = &self.layout;
        let mut regions: Vec<Region> = (layout.regions.iter())
            .map(|region| Region {
                name: region.name.map(|id| self.symbols.name(id).to_owned()),
                address: region.address,
                bytes: vec![0; region.size as usize],
            })
            .collect();
        for run in &layout.runs {
            let Some(id) = layout.section(run.start.section).region else {
                continue;
            };
            let region = &mut regions[id.index()];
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

    pub fn sections(&self) -> Vec<Section> {
        let describe = |section: &state::Section| {
            Some(Section {
                name: (section.name.map_or("", |id| self.symbols.name(id))).to_owned(),
                region: section.region?.index(),
                address: section.address,
                size: section.size,
            })
        };
        self.layout.sections.iter().filter_map(describe).collect()
    }
}
