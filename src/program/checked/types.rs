//! What the pass knows of a cell's type, and the form in which it records a word's code.

use cranelift_entity::entity_impl;

use super::rules::{Access, Failure};
use crate::program::flow::BlockId;
use crate::program::{Op, WordId};
use crate::source::Span;

/// The type of a cell at one place in the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Surely no address.
    Number,
    /// Surely an address.
    Address,
    /// It came out of memory, or of arithmetic on addresses: its value must tell.
    Unknown,
    /// The slot tells at run time: 1 for a number, 0 for what may be an address.
    Dynamic(Slot),
}

impl Type {
    /// A dynamic type that has no slot yet.
    pub const VARYING: Type = Type::Dynamic(Slot(u32::MAX));

    pub fn slot(self) -> Option<Slot> {
        match self {
            Type::Dynamic(slot) => Some(slot),
            _ => None,
        }
    }

    /// The type of a cell that has one of the two, without its slot.
    pub fn join(self, other: Type) -> Type {
        match (self, other) {
            (Type::Number, Type::Number) | (Type::Address, Type::Address) => self,
            (Type::Address | Type::Unknown, Type::Address | Type::Unknown) => Type::Unknown,
            _ => Type::VARYING,
        }
    }
}

/// Joins `types` into the top of `known`. Returns whether that changed it.
pub fn join_into(known: &mut [Type], types: &[Type]) -> bool {
    let mut changed = false;
    for (known, &other) in known.iter_mut().rev().zip(types.iter().rev()) {
        let joined = known.join(other);
        changed |= std::mem::replace(known, joined) != joined;
    }
    changed
}

/// Names a value that checked code keeps beside the stacks.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(u32);
entity_impl!(Slot, "slot");

/// Where a slot is kept. Slots with one home are never alive together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    /// The type of a cell of the data stack as a block begins, counted from the deepest one known.
    Data(usize),
    /// The same for the return stack.
    Return(usize),
    /// The same for a local.
    Local(usize),
    /// A type that is made within a block.
    Temporary(usize),
    /// The limit of the loop with this body.
    Limit(BlockId),
}

/// How a version of a word learns the types of its inputs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Entry {
    /// It is made for these. Dynamic ones come, and go back, as further cells on the stack.
    Typed(Vec<Type>),
    /// They are on the type stack, and so are those of its results.
    Stacked,
    /// Its caller may be assembly code, which keeps no types.
    Foreign,
}

/// Names a version of a word.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VersionId(u32);
entity_impl!(VersionId, "version");

/// A word of `targets/checked.fs`.
#[derive(Clone, Copy, Debug)]
pub enum Helper {
    PushTypes,
    PopTypes,
    ForgetTypes,
    PickType,
    RollType,
    Blame,
    DataRoom,
    ReturnRoom,
    FrameBase,
}

impl Helper {
    pub const fn name(self) -> &'static str {
        match self {
            Helper::PushTypes => "(push-types)",
            Helper::PopTypes => "(pop-types)",
            Helper::ForgetTypes => "(forget-types)",
            Helper::PickType => "(pick-type)",
            Helper::RollType => "(roll-type)",
            Helper::Blame => "(blame)",
            Helper::DataRoom => "(data-room?)",
            Helper::ReturnRoom => "(return-room?)",
            Helper::FrameBase => "(frame-base)",
        }
    }
}

/// One step of a version. A step that sets only slots that nothing needs makes no code.
#[derive(Clone, Debug)]
pub enum Item {
    /// Labels in it name [`Item::Label`]s.
    Op(Op),
    Label(crate::program::Label),
    Helper(Helper),
    /// Sets the slot to "number" if all the others say so.
    Combine(Slot, Vec<Slot>),
    /// Sets the slots, all at once.
    Assign(Vec<(Slot, Type)>),
    /// Pushes types on the type stack, the deepest first.
    Push(Vec<Type>),
    /// Pops the type stack into the slots; the last gets the top.
    Pop(Vec<Slot>),
    /// `( x -- )` Sets the slot.
    Store(Slot),
    /// `( limit index -- limit index )`
    KeepLimit(Slot),
    /// Fails unless the loop's limit is the one kept.
    CheckLimit(Slot),
    /// Fails unless the operand, of this type, is an address.
    CheckAddress(Access, Type),
    /// Fails unless the top of the return stack, of this type, can be a return address.
    CheckReturn(Type),
    /// `( flag -- )` Fails if the flag is zero.
    Require(Failure),
    Fail(Failure),
    /// Calls a version, with its inputs' types and a slot for each dynamic result.
    Call(VersionId, Vec<Type>, Vec<Option<Slot>>),
    /// Returns cells of these types from a typed version.
    Return(Vec<Type>),
    /// Control does not come here.
    Stop,
}

/// The code of one version.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub items: Vec<(Item, Span)>,
    pub homes: cranelift_entity::PrimaryMap<Slot, Home>,
    /// The slot of each dynamic input.
    pub inputs: Vec<Option<Slot>>,
    pub labels: usize,
}

/// A word, as it is compiled for one way of entering it.
#[derive(Clone, Debug)]
pub struct Version {
    pub word: WordId,
    pub entry: Entry,
    /// The types that a typed version leaves, once it is known to return.
    pub results: Option<Vec<Type>>,
    pub trace: Trace,
}
