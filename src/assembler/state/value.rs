//! Numbers, and addresses whose sections have no place yet.

use crate::assembler::diagnostics::{Result, fail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SectionId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegionId(pub(super) u32);

impl RegionId {
    /// Its place among the regions, in the order of the source.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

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

/// What an expression comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Number(i128),
    Address(Location),
}

impl Value {
    /// The number that `what` must be.
    pub fn number(self, what: &str) -> Result<i128> {
        match self {
            Value::Number(number) => Ok(number),
            Value::Address(_) => fail!("{what} must be a number, not an address"),
        }
    }
}
