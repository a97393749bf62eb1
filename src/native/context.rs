//! What the passes over single routines may know of the whole build.

use cranelift_entity::EntitySet;

use super::convention::{Callee, Convention, Conventions, Entry};
use super::stack::Bodies;
use crate::arch::Arch;
use crate::emit::{Layout, Symbols, Unit};
use crate::program::{Prim, Program, Reach, Value, WordId};

/// With less storage than this, loops are not unrolled.
const AMPLE_STORAGE: u64 = 1 << 20;

/// What every pass may look at.
pub struct Context<'a> {
    pub unit: &'a Unit<'a>,
    pub program: &'a Program,
    pub reach: &'a Reach,
    pub layout: &'a Layout,
    pub symbols: &'a Symbols,
    pub arch: Arch,
    pub bodies: &'a Bodies,
    pub conventions: Conventions<'a>,
    /// The optimised words whose generic entry other code can reach.
    pub exported: EntitySet<WordId>,
    /// The code word `CATCH`.
    catch: Option<WordId>,
}

impl<'a> Context<'a> {
    pub fn new(unit: &'a Unit<'a>, bodies: &'a Bodies) -> Self {
        let (program, reach) = (unit.program, unit.reach);
        let others = reach.words.iter().filter(|&word| !bodies.has(word));
        let called = others.flat_map(|word| program.target_callees(word));
        let mut exported = EntitySet::new();
        exported.extend((reach.ticked.iter().chain(called)).filter(|&word| bodies.has(word)));
        Context {
            unit,
            program,
            reach,
            layout: unit.layout,
            symbols: unit.symbols,
            arch: unit.options.arch,
            bodies,
            conventions: Conventions::new(program, reach, bodies),
            exported,
            catch: program.target_word(Prim::Catch.name()),
        }
    }

    /// The routine's label. The generic one is the word's execution token.
    pub fn label(&self, entry: Entry) -> String {
        if entry.convention == Convention::Registers && self.exported.contains(entry.word) {
            self.symbols.derived(entry.word, "R")
        } else {
            self.symbols.word(entry.word).to_owned()
        }
    }

    /// Whether `word` is a code word that comes with xforth.
    pub fn is_library_code(&self, word: WordId) -> bool {
        let word = &self.program.words[word];
        word.library && word.colon().is_none()
    }

    /// Whether `word` is a library code word that runs no token and changes no task, and so
    /// keeps to its scratch registers.
    pub fn is_simple_code(&self, word: WordId) -> bool {
        let runs_tokens = [self.catch, self.bodies.execute].contains(&Some(word));
        self.is_library_code(word) && !runs_tokens && !self.program.concurrent
    }

    /// Whether `word` may be made several times larger to make it a little quicker.
    pub fn deserves_space(&self, word: WordId) -> bool {
        let storage = self.unit.options.storage;
        !self.program.words[word].library && storage.is_none_or(|bytes| bytes >= AMPLE_STORAGE)
    }

    /// Where executing the token of `word` leads.
    pub fn generic_callee(&self, word: WordId) -> Callee {
        if self.bodies.has(word) {
            Callee::Routine(Entry::generic(word))
        } else {
            Callee::Other(word)
        }
    }

    /// The distance from UP of an address in RAM, if it is the same for whoever runs.
    pub fn offset_from_up(&self, address: Value) -> Option<i64> {
        let Value::Address(region, offset) = address else {
            return None;
        };
        let start = self.layout.offset_from_up(region)?.cast_signed();
        Some(start.wrapping_add(offset))
    }
}
