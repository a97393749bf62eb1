//! What the first pass leaves for the second. A `position` is a place in the code.

use super::expressions::Expr;
use super::value::Location;
use crate::assembler::constants::{Content, Sizing};
use crate::assembler::control_words::WordFormat;
use crate::assembler::diagnostics::Origin;
use crate::assembler::instructions::Operand;

pub struct Deferred {
    pub origin: Origin,
    /// The value of `*`.
    pub here: Option<Location>,
    pub task: Task,
}

pub enum Task {
    Operand(PendingOperand),
    Constant(AddressConstant),
    ControlWord(Box<ControlWord>),
    /// The `index`th register of a `USING`.
    Using {
        address: Expr,
        register: Expr,
        index: u32,
    },
    /// With no register, drops them all.
    Drop(Expr),
    PushUsing,
    PopUsing,
    Entry(Expr),
}

/// An operand as written: `main(inner,base)`.
#[derive(Clone, Copy, Default)]
pub struct Written {
    pub main: Expr,
    pub inner: Expr,
    pub base: Expr,
}

/// An operand that names something not known in the first pass.
pub struct PendingOperand {
    pub operand: Operand,
    pub written: Written,
    pub position: u32,
}

/// One value of an address constant, in all its copies.
pub struct AddressConstant {
    pub expr: Expr,
    pub position: u32,
    pub length: u8,
    pub content: Content,
    pub sizing: Sizing,
    pub copies: u32,
    /// The bytes from one copy to the next.
    pub stride: u32,
    /// How far the first copy lies beyond the start of the statement, unless it is a literal.
    pub offset: Option<u32>,
}

/// A PSW or CCW whose operands are yet to be evaluated.
pub struct ControlWord {
    pub format: WordFormat,
    pub operands: Vec<Expr>,
    pub position: usize,
}
