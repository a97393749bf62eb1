//! The host's part in `xforth test`; `src/base/xforth/tester.fs` has the rest.
//!
//! Tests that are compiled for the target run there after all files are loaded, yet each must find
//! data as it was at its line. So the host runs them too, and notes what changes between them.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::{Entry, private};
use crate::host::cell::{Cell, Xt};
use crate::host::compiler::Purpose;
use crate::host::dictionary::{Body, Step};
use crate::host::fault::Outcome;
use crate::host::input::{Home, Name};
use crate::host::memory::Segment;
use crate::host::portable::Portability;
use crate::host::{Host, Stop};
use crate::program::{Prim, RegionKind};

pub const WORDS: &[Entry] = &[
    private("(place)", |host| {
        let place = host.describe(host.token_span());
        let line = place.rsplit_once(':').map_or(&*place, |(line, _)| line);
        let string = host.keep_string(line.as_bytes())?;
        host.push_all(&string)
    }),
    private("(latest!)", |host| {
        host.dictionary.latest = host.pop()?.to_xt(host.dictionary.words.len());
        Ok(())
    }),
    // What moves `HERE` or reads the source belongs to the loading of the file.
    private("(compilable?)", |host| {
        let word = host.pop()?;
        let barred = ["dp", ">in", "state"].map(|name| host.library_word(name));
        let admitted = Portability::new(host, barred.to_vec()).admits(word);
        host.push(Cell::flag(admitted))
    }),
    // A later `DOES>` must not change what the test has called.
    private("(compile-as-now)", |host| {
        let word = host.pop_xt()?;
        match &host.dictionary.words[word].body {
            body @ Body::Created(..) => host.compile_all(&body.expansion().unwrap_or_default()),
            _ => host.compile_word(word),
        }
    }),
    private("(before-test)", |host| {
        let (test, changes) = (host.pop_xt()?, note_changes(host));
        let stores = storing_words(host, changes)?;
        host.tests.schedule.extend(stores.into_iter().chain([test]));
        Ok(())
    }),
    private("(after-test)", |host| {
        let was_cut_short = host.pop()?.value != 0;
        note_changes(host);
        if was_cut_short {
            host.tests.stores = Some(BTreeSet::new());
        }
        Ok(())
    }),
    private("(schedule)", schedule),
];

/// The parts of memory that a program can change.
const WATCHED: [Segment; 3] = [Segment::Data, Segment::Heap, Segment::Scratch];
/// The bytes that are compared at once.
const STRIDE: usize = 512;
const STORES_PER_WORD: usize = 32;

/// The state of `xforth test`.
#[derive(Default)]
pub struct Tests {
    /// `T{`, `->` and `}T`, which no other definition hides.
    words: Vec<(&'static str, Xt)>,
    /// The tester's own data, which goes to the target as loading leaves it.
    own_data: std::ops::Range<u32>,
    copies: [Copy; WATCHED.len()],
    /// What each cell that has changed held first.
    first_values: IndexMap<u32, Cell>,
    /// Once the host has failed to finish a test, as it does at a code word, the target's data may
    /// differ. A store then counts even if it changes nothing here: these are the cells stored to.
    stores: Option<BTreeSet<u32>>,
    /// What the target is to run, in order.
    schedule: Vec<Xt>,
}

/// A segment as it was last seen.
#[derive(Default)]
struct Copy {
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
fn note_changes(host: &mut Host) -> Vec<(u32, Cell)> {
    let size = host.cell_size();
    let here = host.here().next_multiple_of(size as u32);
    host.memory.reserve(here - size as u32, size);
    let (memory, tests) = (&host.memory, &mut host.tests);
    let mut changes = (tests.stores.as_mut()).map_or(BTreeSet::new(), std::mem::take);
    let known_data =
        Segment::Data.start()..Segment::Data.start() + tests.copies[0].bytes.len() as u32;
    changes.retain(|&at| known_data.contains(&at) && at < here || Segment::Heap.holds(at));
    for (segment, copy) in WATCHED.into_iter().zip(&mut tests.copies) {
        let (start, reserved) = (segment.start(), memory.reserved_end(segment.start()));
        let end = match segment {
            Segment::Data => reserved.min(here),
            _ => reserved,
        };
        let bytes = memory.bytes(start, (end - start) as usize / size * size);
        // Data space arrives on the target with its contents; of the rest, not all does.
        let known = match segment {
            Segment::Data => copy.bytes.len(),
            _ => bytes.len(),
        };
        copy.bytes.resize(bytes.len(), 0);
        copy.cells.resize(bytes.len() / size, Cell::default());
        let pairs = copy.bytes.chunks_mut(STRIDE).zip(bytes.chunks(STRIDE));
        for (stride, (old, new)) in pairs.enumerate().filter(|(_, (old, new))| old != new) {
            old.copy_from_slice(new);
            for offset in (stride * STRIDE..).step_by(size).take(new.len() / size) {
                let address = start + offset as u32;
                let cell = memory.cell(address);
                let before = std::mem::replace(&mut copy.cells[offset / size], cell);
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
fn storing_words(host: &mut Host, stores: Vec<(u32, Cell)>) -> Outcome<Vec<Xt>> {
    let mut portability = Portability::new(host, Vec::new());
    let steps: Vec<[Step; 3]> = (stores.into_iter())
        .filter(|(at, _)| *at != host.known.data_pointer && !host.tests.own_data.contains(at))
        .filter(|&(_, cell)| portability.admits(cell))
        .flat_map(|(at, cell)| {
            // Regions that share a cell here each have a copy of it on the target.
            let bytes = at..at + host.width.bytes();
            let mut regions: Vec<_> = bytes.filter_map(|at| host.regions.holding(at)).collect();
            regions.dedup();
            regions.retain(|&region| host.regions.all[region].kind != Some(RegionKind::Rom));
            regions.into_iter().map(move |region| {
                let [value, address] = [cell, Cell::address(region, at)].map(Step::Literal);
                [value, address, Prim::Store.into()]
            })
        })
        .collect();
    let define = |steps: &[[Step; 3]]| {
        let (text, span) = ("(stores)".to_owned(), host.token_span());
        let word = host.begin_definition(Name { text, span }, Purpose::Anonymous)?;
        host.compile_all(steps.as_flattened())?;
        host.finish_definition()?;
        host.set_compiling(false);
        Ok(word)
    };
    steps.chunks(STORES_PER_WORD).map(define).collect()
}

/// `( -- xt ... u )`: what the target is to run, the first on top.
fn schedule(host: &mut Host) -> Outcome {
    let mut words = Vec::new();
    if !host.tests.schedule.is_empty() {
        note_changes(host);
        let first_values = host.tests.first_values.drain(..).collect();
        words = storing_words(host, first_values)?;
        words.append(&mut host.tests.schedule);
    }
    (words.iter().rev()).try_for_each(|&word| host.push(Cell::xt(word)))?;
    host.push_number(words.len() as i64)
}

impl Host<'_> {
    /// The entry word that runs the compiled tests, sums up, and sets the exit status.
    pub const TEST_ENTRY: &'static str = "(run-tests)";

    /// Defines `T{`, `->` and `}T`. With `for_target`, tests that can be compiled are judged there.
    pub fn begin_tests(&mut self, for_target: bool) -> Result<(), Stop> {
        let start = self.here();
        let opened = self.open_library(Home::Base, "xforth/tester.fs", true);
        self.interpret_sources(opened.unwrap_or(Ok(())))?;
        self.tests.own_data = start..self.here();
        self.tests.words = (["t{", "->", "}t"].into_iter())
            .map(|name| (name, self.library_word(name)))
            .collect();
        match for_target {
            true => self.run_alone(self.library_word("(aim-at-target)")),
            false => Ok(()),
        }
    }

    /// Gives the tests that were compiled to [`Host::TEST_ENTRY`].
    pub fn end_tests(&mut self) -> Result<(), Stop> {
        self.run_alone(self.library_word("(end-tests)"))
    }
}
