//! The instructions that the host runs.

use super::Host;
use super::cell::{Cell, Xt};
use super::fault::Outcome;
use crate::program::Op;

/// A word written in Rust.
pub type Builtin = fn(&mut Host) -> Outcome;

/// One instruction. Labels are indices into code space.
#[derive(Clone, Copy, Debug)]
pub enum Instr {
    Literal(Cell),
    Call(usize),
    Op(Op),
    Builtin(Builtin),
    /// Runs a word that had no action when this was made.
    Late(Xt),
    OpenLocals(u32),
    /// Only the classic return stack needs this; the extended one drops locals with their call.
    CloseLocals,
    /// Returns to Rust.
    Halt,
}
