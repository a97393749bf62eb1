//! How an instruction fails.

use super::Stop;
use super::cell::Cell;
use crate::program::Exception;

/// What keeps the engine from going on to the next instruction.
#[derive(Debug)]
pub enum Fault {
    /// An exception, which `CATCH` may see.
    Throw(Cell),
    /// The end of the run.
    Stop(Box<Stop>),
    /// `QUIT`: drop all input, and keep the data stack.
    Quit,
    /// An error that has been noted. The instruction is given up, and loading goes on to find more.
    Noted,
}

/// The result of an instruction.
pub type Outcome<T = ()> = Result<T, Fault>;

impl From<Exception> for Fault {
    fn from(exception: Exception) -> Self {
        Fault::Throw(Cell::number(exception.code()))
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Fault::Stop(Box::new(stop))
    }
}
