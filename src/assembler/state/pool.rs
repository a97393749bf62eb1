//! Constants that are parsed, and the literals among them that wait for a place.

use rustc_hash::FxHashMap;

use super::expressions::Expr;
use super::symbols::{Attributes, SymbolId};
use super::value::Location;
use crate::assembler::constants::{Sizing, Type};
use crate::assembler::diagnostics::Origin;

/// One operand of `DC` or `DS`, or a literal.
pub struct Constant {
    pub kind: &'static Type,
    pub duplication: u64,
    pub alignment: u64,
    pub attributes: Attributes,
    pub sizing: Sizing,
    /// One copy of the values, with zeros for those in `addresses`. Empty if none are written.
    pub bytes: Vec<u8>,
    /// The values that must wait, each with its place in `bytes`.
    pub addresses: Vec<(usize, Expr)>,
}

pub struct Literal {
    pub symbol: SymbolId,
    pub constant: Constant,
    /// The statement that first used it, and where that is.
    pub origin: Origin,
    pub user: Location,
    /// Whether other statements use it too, as they can unless it holds `*`.
    pub shared: bool,
}

impl Literal {
    /// Literals of 16, 8, 4 and 2 bytes come first, so that each is aligned.
    pub fn group(&self) -> u64 {
        match self.constant.attributes.length {
            length @ (16 | 8 | 4 | 2) => length.into(),
            _ => 1,
        }
    }
}

/// The literals that wait for the next `LTORG`.
#[derive(Default)]
pub struct Pool {
    pub literals: Vec<Literal>,
    pub by_text: FxHashMap<Box<str>, SymbolId>,
}
