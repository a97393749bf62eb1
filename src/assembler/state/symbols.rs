//! The symbol table.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::value::{RegionId, SectionId, Value};
use crate::assembler::diagnostics::{Error, Result};
use crate::assembler::names::Case;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(u32);

/// What a name stands for.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub value: Value,
    pub attributes: Attributes,
    pub role: Role,
}

/// What `L'`, `T'` and `S'` give.
#[derive(Clone, Copy, Debug)]
pub struct Attributes {
    pub length: u32,
    pub letter: u8,
    pub scale: u8,
}

impl Attributes {
    pub const PLAIN: Attributes = Attributes::new(b'U', 1);

    pub const fn new(letter: u8, length: u32) -> Self {
        Attributes {
            length,
            letter,
            scale: 0,
        }
    }

    /// What `I'` gives: the digits before the point in a decimal constant.
    pub fn integer_digits(self) -> i128 {
        let (length, scale) = (i128::from(self.length), i128::from(self.scale));
        match self.letter {
            b'P' => 2 * length - 1 - scale,
            b'Z' => length - scale,
            _ => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Label,
    Section(SectionId),
    Region(RegionId),
}

/// Every name met, defined or not. A literal is a symbol too, under a name that no source can spell.
#[derive(Clone, Debug)]
pub struct Symbols {
    table: IndexMap<Box<str>, Option<Definition>, FxBuildHasher>,
    case: Case,
}

impl Symbols {
    pub fn new(case: Case) -> Self {
        Symbols {
            table: IndexMap::default(),
            case,
        }
    }

    pub fn intern(&mut self, name: &str) -> SymbolId {
        let name = self.case.fold(name);
        let index = self.table.get_index_of(&*name);
        SymbolId(index.unwrap_or_else(|| self.table.insert_full(name.into(), None).0) as u32)
    }

    /// A new symbol for the literal `text`.
    pub fn literal(&mut self, text: &str) -> SymbolId {
        let name = format!("{text}\n{}", self.table.len());
        SymbolId(self.table.insert_full(name.into(), None).0 as u32)
    }

    pub fn name(&self, id: SymbolId) -> &str {
        let entry = self.table.get_index(id.0 as usize);
        entry
            .and_then(|(name, _)| name.lines().next())
            .unwrap_or_default()
    }

    pub fn get(&self, id: SymbolId) -> Option<&Definition> {
        self.table[id.0 as usize].as_ref()
    }

    pub fn find(&self, name: &str) -> Option<&Definition> {
        self.table.get(&*self.case.fold(name))?.as_ref()
    }

    pub fn define(&mut self, id: SymbolId, definition: Definition) -> Result<()> {
        if self.get(id).is_some() {
            let name = self.name(id);
            return Err(Error::new(format!("`{name}` is already defined")).at(name));
        }
        self.table[id.0 as usize] = Some(definition);
        Ok(())
    }

    /// The symbols that have a value, in order of first mention.
    pub fn defined(&self) -> impl Iterator<Item = (SymbolId, &Definition)> {
        (self.table.values().zip(0..))
            .filter_map(|(definition, index)| Some((SymbolId(index), definition.as_ref()?)))
    }
}
