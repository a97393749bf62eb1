//! What a checked run refuses. The host and the target both go by this.

use cranelift_entity::EntityRef;

use crate::program::return_stack::Depths;
use crate::program::{Colon, Exception, Op, Prim};

/// A check that did not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Failure {
    /// A fetch through something other than an address.
    Fetch,
    /// A store through something other than an address.
    Store,
    /// A word ends with cells of its own on the return stack.
    ReturnStack,
    /// `LOOP` does not find what `DO` left.
    LoopFrame,
    /// The data stack has too few cells.
    Underflow,
    /// The data stack is full.
    Overflow,
    /// The return stack is full.
    ReturnOverflow,
}

impl Failure {
    /// The exception that it throws.
    pub const fn exception(self) -> Exception {
        match self {
            Failure::Fetch | Failure::Store => Exception::InvalidAddress,
            Failure::ReturnStack | Failure::LoopFrame => Exception::ReturnImbalance,
            Failure::Underflow => Exception::StackUnderflow,
            Failure::Overflow => Exception::StackOverflow,
            Failure::ReturnOverflow => Exception::ReturnOverflow,
        }
    }

    /// What the user is told.
    pub const fn text(self) -> &'static str {
        match self {
            Failure::Fetch => "fetch through a non-address",
            Failure::Store => "store through a non-address",
            Failure::ReturnStack => "corrupt return stack",
            Failure::LoopFrame => "corrupt loop frame",
            Failure::Underflow => "stack underflow",
            Failure::Overflow => "stack overflow",
            Failure::ReturnOverflow => "return stack overflow",
        }
    }
}

/// An operand that must be an address. Places count from the top of the data stack.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    /// The place of the address.
    pub address: usize,
    /// The place of a block's length. An empty block may start anywhere.
    pub length: Option<usize>,
    /// What it is if the operand is no address.
    pub failure: Failure,
}

/// The operands through which `prim` fetches or stores.
pub fn accesses(prim: Prim) -> impl Iterator<Item = Access> {
    use Prim::*;
    let operands: &[(usize, Option<usize>, Failure)] = match prim {
        Fetch | CFetch | WFetch | LFetch | TwoFetch => &[(0, None, Failure::Fetch)],
        Store | PlusStore | CStore | WStore | LStore | TwoStore => &[(0, None, Failure::Store)],
        Fill => &[(2, Some(1), Failure::Store)],
        Move | CMove => &[(2, Some(0), Failure::Fetch), (1, Some(0), Failure::Store)],
        Compare => &[(3, Some(2), Failure::Fetch), (1, Some(0), Failure::Fetch)],
        _ => &[],
    };
    operands.iter().map(|&(address, length, failure)| Access {
        address,
        length,
        failure,
    })
}

/// The cells that the exit at `index` may leave on the extended return stack: the parameters of
/// the loops around it.
pub(super) fn loop_cells(colon: &Colon, index: usize) -> usize {
    let encloses =
        |op: &&Op| matches!(op, Op::Loop(start) | Op::PlusLoop(start) if start.index() <= index);
    2 * colon.ops[index..].iter().filter(encloses).count()
}

/// The index of each exit that is checked under the extended return stack, and the cells that it
/// may leave. A word that has dropped its return address leaves its caller's, and is not checked.
pub fn checked_exits(colon: &Colon) -> Vec<(usize, usize)> {
    let depths = Depths::of(colon);
    let is_checked = |&index: &usize| {
        colon.ops[index] == Op::Exit
            && (depths.dynamic || depths.states[index].iter().all(|state| state.lowest == 0))
    };
    let exits = (0..colon.ops.len()).filter(|_| !sets_return_pointer(colon));
    exits
        .filter(is_checked)
        .map(|index| (index, loop_cells(colon, index)))
        .collect()
}

pub(super) fn sets_return_pointer(colon: &Colon) -> bool {
    let sets = |op: &Op| matches!(op, Op::Prim(Prim::RpStore | Prim::ResetSp));
    colon.ops.iter().any(sets)
}
