//! What an assembly gives.

use std::path::PathBuf;

use super::regions::{Region, Section};
use crate::assembler::state::{Assembler, Layout, Symbols};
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
    pub(super) layout: Layout,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// An address, an offset in a dummy section, or a number cut to 64 bits.
    pub value: u64,
    /// Its length attribute.
    pub length: u64,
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
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        let definition = self.symbols.find(name)?;
        Some(Symbol {
            value: self.layout.absolute(definition.value) as u64,
            length: self.layout.length_of(definition),
        })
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
}
