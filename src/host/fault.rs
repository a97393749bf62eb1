//! How an instruction fails.

use super::Stop;
use super::cell::Cell;

/// What keeps the engine from going on to the next instruction.
#[derive(Debug)]
pub enum Fault {
    /// An exception, which `CATCH` may see.
    Throw(Cell),
    /// The end of the run.
    Stop(Box<Stop>),
    /// `QUIT`: drop all input, and keep the data stack.
    Quit,
}

/// The result of an instruction.
pub type Outcome<T = ()> = Result<T, Fault>;

impl From<i64> for Fault {
    fn from(code: i64) -> Self {
        Fault::Throw(Cell::number(code))
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Fault::Stop(Box::new(stop))
    }
}

/// The standard's exception codes.
pub mod code {
    pub const ABORT_QUOTE: i64 = -2;
    pub const STACK_OVERFLOW: i64 = -3;
    pub const STACK_UNDERFLOW: i64 = -4;
    pub const RETURN_OVERFLOW: i64 = -5;
    pub const RETURN_UNDERFLOW: i64 = -6;
    pub const DICTIONARY_OVERFLOW: i64 = -8;
    pub const INVALID_ADDRESS: i64 = -9;
    pub const DIVISION_BY_ZERO: i64 = -10;
    pub const OUT_OF_RANGE: i64 = -11;
    pub const ARGUMENT_TYPE: i64 = -12;
    pub const UNDEFINED_WORD: i64 = -13;
    pub const COMPILE_ONLY: i64 = -14;
    pub const MISSING_NAME: i64 = -16;
    pub const STRING_OVERFLOW: i64 = -18;
    pub const UNSUPPORTED: i64 = -21;
    pub const CONTROL_MISMATCH: i64 = -22;
    pub const RETURN_IMBALANCE: i64 = -25;
    pub const COMPILER_NESTING: i64 = -29;
    pub const NOT_CREATED: i64 = -31;
    pub const INVALID_NAME: i64 = -32;
    pub const FILE_ERROR: i64 = -37;
    pub const NO_SUCH_FILE: i64 = -38;
    pub const END_OF_FILE: i64 = -39;
    pub const ORDER_OVERFLOW: i64 = -49;
}
