//! The places in a routine that a backtrace can name, and how to find the caller from each.

use std::ops::Range;

use crate::program::WordId;
use crate::source::Span;

/// The place just after a call, or after something else that can fail.
#[derive(Clone, Debug)]
pub struct Site {
    /// A label in the routine.
    pub label: String,
    /// The place's distance from the label.
    pub offset: u32,
    /// Whether the place can be a return address.
    pub returns: bool,
    /// What stands there in the source: the innermost word first, then those that it is inlined in.
    pub chain: Vec<(WordId, Span)>,
    /// The word that optimised code calls there, or jumps to if the place is never returned to.
    pub callee: Option<WordId>,
    /// The frame of optimised code. Other code has its return address on the return stack.
    pub unwind: Option<Unwind>,
}

/// The state of an optimised routine's frame at one place.
#[derive(Clone, Debug)]
pub struct Unwind {
    /// Where its return address is, unless it never returns.
    pub link: Option<Home>,
    /// The cells that it has on the return stack.
    pub size: usize,
    /// The numbers of the registers that it has saved there.
    pub saved: Range<usize>,
    /// The cell that holds the first of them.
    pub saved_at: usize,
}

/// Where a value is kept.
#[derive(Clone, Copy, Debug)]
pub enum Home {
    /// In the register of this number.
    Register(usize),
    /// In this cell of the frame.
    Frame(usize),
}
