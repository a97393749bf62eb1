//! What `xforth test` remembers between tests.
//!
//! Tests that are compiled for the target run there after all files are loaded, yet each must find
//! data as it was at its line. So the host runs them too, and notes what changes between them.

use super::Host;
use super::cell::{Cell, Xt};
use super::dictionary::Step;
use super::fault::Outcome;
use super::portable::Portability;
use super::segment::Segment;
use crate::program::{Prim, RegionKind};
use indexmap::IndexMap;
use std::collections::BTreeSet;

/// The parts of memory that a program can change.
const WATCHED: [Segment; 4] = [
    Segment::Data,
    Segment::Strings,
    Segment::Heap,
    Segment::Scratch,
];

/// The bytes that are compared at once.
const STRIDE: usize = 512;

const STORES_PER_WORD: usize = 32;

/// The state of `xforth test`.
#[derive(Default)]
pub struct Tests {
    /// `T{`, `->` and `}T`, which no other definition hides.
    pub words: Vec<(&'static str, Xt)>,
    /// The tester's own data, which goes to the target as loading leaves it.
    pub own_data: std::ops::Range<u32>,
    snapshots: [Snapshot; WATCHED.len()],
    /// What each cell that has changed held first.
    pub first_values: IndexMap<u32, Cell>,
    /// Once the host has failed to finish a test, as it does at a code word, the target's data may
    /// differ. A store then counts even if it changes nothing here: these are the cells stored to.
    pub stores: Option<BTreeSet<u32>>,
    /// What the target is to run, in order.
    pub schedule: Vec<Xt>,
}

/// A segment as it was last seen.
#[derive(Default)]
struct Snapshot {
    bytes: Vec<u8>,
    cells: Vec<Cell>,
}

impl Tests {
    /// Whether every store must go through [`Tests::note_store`].
    pub fn notes_stores(&self) -> bool {
        self.stores.is_some()
    }

    pub fn note_store(&mut self, start: u32, length: usize, cell_size: usize) {
        if let Some(stores) = &mut self.stores {
            let first = start - start % cell_size as u32;
            stores.extend((first..start + length as u32).step_by(cell_size));
        }
    }

    /// The tester's word called `name`, so that a file may load a tester of its own.
    pub fn word(&self, name: &[u8]) -> Option<Xt> {
        let is_named = |text: &str| text.as_bytes().eq_ignore_ascii_case(name);
        Some(self.words.iter().find(|(text, _)| is_named(text))?.1)
    }
}

/// The address and the new value of each cell that has changed since the last call.
pub fn note_changes(host: &mut Host) -> Vec<(u32, Cell)> {
    let size = host.cell_size();
    let here = host.here().next_multiple_of(size as u32);
    host.memory.reserve(here - size as u32, size);
    let (memory, tests) = (&host.memory, &mut host.tests);
    let mut changes = (tests.stores.as_mut()).map_or(BTreeSet::new(), std::mem::take);
    let known_data =
        Segment::Data.start()..Segment::Data.start() + tests.snapshots[0].bytes.len() as u32;
    changes.retain(|&at| known_data.contains(&at) && at < here || Segment::Heap.holds(at));
    for (segment, snapshot) in WATCHED.into_iter().zip(&mut tests.snapshots) {
        let (start, reserved) = (segment.start(), memory.reserved_end(segment.start()));
        let end = match segment {
            Segment::Data => reserved.min(here),
            Segment::Strings => reserved.min(host.placement.next_string),
            _ => reserved,
        };
        let bytes = memory.bytes(start, (end - start) as usize / size * size);
        // Data space and strings arrive on the target with their contents; of the rest, not all does.
        let known = match segment {
            Segment::Data | Segment::Strings => snapshot.bytes.len(),
            _ => bytes.len(),
        };
        snapshot.bytes.resize(bytes.len(), 0);
        snapshot.cells.resize(bytes.len() / size, Cell::default());
        let pairs = snapshot.bytes.chunks_mut(STRIDE).zip(bytes.chunks(STRIDE));
        for (stride, (old, new)) in pairs.enumerate().filter(|(_, (old, new))| old != new) {
            old.copy_from_slice(new);
            for offset in (stride * STRIDE..).step_by(size).take(new.len() / size) {
                let address = start + offset as u32;
                let cell = memory.cell(address);
                let before = std::mem::replace(&mut snapshot.cells[offset / size], cell);
                if offset < known && before != cell {
                    tests.first_values.entry(address).or_insert(before);
                    changes.insert(address);
                }
            }
        }
    }
    (changes.into_iter().map(|at| (at, memory.cell(at)))).collect()
}

/// Defines words that make the stores, as far as the target can.
pub fn storing_words(host: &mut Host, stores: Vec<(u32, Cell)>) -> Outcome<Vec<Xt>> {
    let mut portability = Portability::new(host, Vec::new());
    let steps: Vec<[Step; 3]> = (stores.into_iter())
        .filter(|(at, _)| *at != host.known.data_pointer && !host.tests.own_data.contains(at))
        .filter(|&(_, cell)| portability.admits(cell))
        .flat_map(|(at, cell)| {
            // Regions that share a cell here each have a copy of it on the target.
            let bytes = at..at + host.width.bytes();
            let mut regions: Vec<_> = bytes.filter_map(|at| host.regions.holding(at)).collect();
            regions.dedup();
            regions.retain(|&region| {
                !matches!(host.regions.all[region].kind, None | Some(RegionKind::Rom))
            });
            regions.into_iter().map(move |region| {
                let [value, address] = [cell, Cell::address(region, at)].map(Step::Literal);
                [value, address, Prim::Store.into()]
            })
        })
        .collect();
    let define = |steps: &[[Step; 3]]| host.define_hidden("(stores)", steps.as_flattened());
    steps.chunks(STORES_PER_WORD).map(define).collect()
}
