//! Where each word and region of an assembled program lies.

use std::fmt;

use crate::assembler::Assembly;
use crate::emit::{Item, ItemKind, Storage};

/// An item with its place.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub address: u64,
    pub size: u64,
    pub name: String,
    pub kind: ItemKind,
    label: String,
}

/// Each word's and region's address and size, and the totals. It displays as the map file.
#[derive(Clone, Debug)]
pub struct Map {
    /// The bytes of the image.
    pub rom: u64,
    /// The bytes of variables and data, without the stacks.
    pub ram: u64,
    /// The address of RAM.
    pub ram_start: u64,
    /// The least storage in which the program starts.
    pub least_storage: u64,
    /// The storage that gives it full stacks and room for a heap; `--storage`, if that was given.
    pub ample_storage: u64,
    sections: Vec<(String, u64, u64)>,
    /// By rising address.
    pub(super) entries: Vec<Entry>,
}

impl Map {
    /// Finds the `items` of a program with `ram` bytes of RAM in its assembly.
    pub(super) fn new(items: &[Item], assembly: &Assembly, ram: u64, storage: Storage) -> Self {
        let value = |label: &str| assembly.symbol(label).map(|symbol| symbol.value);
        let sections: Vec<_> = (assembly.sections.iter())
            .map(|section| (section.name.clone(), section.address, section.size))
            .collect();
        let place = |item: &Item| {
            Some(Entry {
                address: value(&item.label)?,
                size: 0,
                name: item.name.clone(),
                kind: item.kind,
                label: item.label.clone(),
            })
        };
        let mut entries: Vec<Entry> = items.iter().filter_map(place).collect();
        entries.sort_by_key(|entry| entry.address);
        let mut next = u64::MAX;
        for entry in entries.iter_mut().rev() {
            let ends = sections.iter().map(|(_, address, size)| address + size);
            let end = ends.filter(|&end| end > entry.address).fold(next, u64::min);
            entry.size = match entry.kind {
                ItemKind::Rom(size) | ItemKind::Ram(size) => size,
                _ => end.saturating_sub(entry.address),
            };
            next = entry.address;
        }
        entries.retain(|entry| entry.kind != ItemKind::Boundary);
        let least_storage = value("XFLEAST").unwrap_or_default();
        Map {
            rom: assembly
                .regions
                .iter()
                .map(|region| region.bytes.len() as u64)
                .sum(),
            ram,
            ram_start: value("XFRAM").unwrap_or_default(),
            least_storage,
            ample_storage: storage.ample(least_storage),
            sections,
            entries,
        }
    }

    /// The word or region that holds `address`.
    pub(super) fn at(&self, address: u64) -> Option<&Entry> {
        let before = self
            .entries
            .partition_point(|entry| entry.address <= address);
        (self.entries[..before].last()).filter(|entry| address - entry.address < entry.size)
    }
}

impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Address       Size  Section")?;
        for (name, address, size) in &self.sections {
            writeln!(f, "{address:08X} {size:9}  {name}")?;
        }
        writeln!(f, "\nAddress       Size  Kind   {:24} Label", "Name")?;
        for Entry {
            address,
            size,
            name,
            kind,
            label,
        } in &self.entries
        {
            let kind = match kind {
                ItemKind::Colon(_) => "colon",
                ItemKind::Code(_) => "code",
                ItemKind::Rom(_) | ItemKind::Boundary => "rom",
                ItemKind::Ram(_) => "ram",
            };
            writeln!(f, "{address:08X} {size:9}  {kind:6} {name:24} {label}")?;
        }
        writeln!(f, "\nROM total     {:9} bytes", self.rom)?;
        writeln!(
            f,
            "RAM total     {:9} bytes, from {:08X}, without the stacks",
            self.ram, self.ram_start
        )?;
        writeln!(f, "Least storage {:9} bytes", self.least_storage)
    }
}
