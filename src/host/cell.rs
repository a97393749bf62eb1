//! Cells that know what they hold.

use cranelift_entity::{EntityRef, entity_impl};

use super::segment::Segment;

/// Names a word of the host.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Xt(u32);
entity_impl!(Xt, "xt");

/// Names a region of the host's memory.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RegionIndex(u32);
entity_impl!(RegionIndex, "region");

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The same on every machine.
    Number,
    /// An address that moves with its region.
    Address(RegionIndex),
    /// An execution token.
    Xt(Xt),
    /// A return address, with the place of the one before it on the return stack.
    Return(usize),
    /// An entry of the control-flow stack.
    Control,
    /// Something else computed from an address: an index into the table of derivations.
    Derived(usize),
    /// One byte of a cell that is not a number.
    Piece,
}

/// A [`Meaning`] in 32 bits: from the top, the byte's place in its cell, the kind and an index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tag(pub u32);

const KIND_SHIFT: u32 = 25;
const PIECE_SHIFT: u32 = 28;
const INDEX_MASK: u32 = (1 << KIND_SHIFT) - 1;

/// The kind in a tag. A piece has bits above these, and so is none of them.
mod kind {
    pub const NUMBER: u32 = 0;
    pub const ADDRESS: u32 = 1;
    pub const XT: u32 = 2;
    pub const RETURN: u32 = 3;
    pub const CONTROL: u32 = 4;
    pub const DERIVED: u32 = 5;
}

impl Tag {
    pub const NUMBER: Tag = Tag::new(kind::NUMBER, 0);
    pub const CONTROL: Tag = Tag::new(kind::CONTROL, 0);

    const fn new(kind: u32, index: usize) -> Tag {
        Tag(kind << KIND_SHIFT | index as u32)
    }

    pub fn address(region: RegionIndex) -> Tag {
        Tag::new(kind::ADDRESS, region.index())
    }

    pub fn returning(previous: usize) -> Tag {
        Tag::new(kind::RETURN, previous)
    }

    pub fn derived(index: usize) -> Tag {
        Tag::new(kind::DERIVED, index)
    }

    pub fn meaning(self) -> Meaning {
        let index = (self.0 & INDEX_MASK) as usize;
        match self.0 >> KIND_SHIFT {
            kind::NUMBER => Meaning::Number,
            kind::ADDRESS => Meaning::Address(RegionIndex::new(index)),
            kind::XT => Meaning::Xt(Xt::new(index)),
            kind::RETURN => Meaning::Return(index),
            kind::CONTROL => Meaning::Control,
            kind::DERIVED => Meaning::Derived(index),
            _ => Meaning::Piece,
        }
    }

    pub fn is_number(self) -> bool {
        self == Tag::NUMBER
    }

    /// The index of an address's region; for any other tag, more than there can be regions.
    pub fn region_or_beyond(self) -> usize {
        self.0.wrapping_sub(kind::ADDRESS << KIND_SHIFT) as usize
    }

    pub fn is_address(self) -> bool {
        self.region_or_beyond() <= INDEX_MASK as usize
    }

    /// The link of a return address; for any other tag, more than a stack has cells.
    pub fn link_or_beyond(self) -> usize {
        self.0.wrapping_sub(kind::RETURN << KIND_SHIFT) as usize
    }

    pub fn is_piece(self) -> bool {
        self.0 >> PIECE_SHIFT != 0
    }

    /// The tag of the cell that this is a byte of.
    pub fn whole(self) -> Tag {
        Tag(self.0 & ((1 << PIECE_SHIFT) - 1))
    }

    /// The tag of byte `place` of a cell with this tag.
    pub fn piece(self, place: usize) -> Tag {
        if self.is_number() {
            self
        } else {
            Tag(self.0 | (place as u32 + 1) << PIECE_SHIFT)
        }
    }

    /// The tag of the cell that these bytes make, if they are all the bytes of one, in order.
    pub fn join(pieces: &[Tag]) -> Option<Tag> {
        let whole = pieces[0].whole();
        let mut places = pieces.iter().enumerate();
        places
            .all(|(place, &piece)| piece == whole.piece(place))
            .then_some(whole)
    }
}

/// One cell, on a stack or out of memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// Its bits, sign-extended from the cell width.
    pub value: i64,
    pub tag: Tag,
}

/// Execution tokens are spaced like the addresses that they are on other systems.
const XT_SPACING: i64 = 8;
const FIRST_XT: i64 = Segment::Tokens.start() as i64;
const FIRST_RETURN: i64 = FIRST_XT + Segment::SIZE as i64 / 2;

impl Cell {
    pub const fn number(value: i64) -> Cell {
        Cell {
            value,
            tag: Tag::NUMBER,
        }
    }

    pub fn flag(truth: bool) -> Cell {
        Cell::number(-i64::from(truth))
    }

    pub fn address(region: RegionIndex, address: u32) -> Cell {
        Cell {
            value: address.into(),
            tag: Tag::address(region),
        }
    }

    pub fn xt(word: Xt) -> Cell {
        Cell {
            value: FIRST_XT + word.index() as i64 * XT_SPACING,
            tag: Tag::new(kind::XT, word.index()),
        }
    }

    /// The return address that leads to instruction `ip`.
    pub fn returning(ip: usize, previous: usize) -> Cell {
        Cell {
            value: FIRST_RETURN + ip as i64,
            tag: Tag::returning(previous),
        }
    }

    /// The instruction that it leads to, taken as a return address.
    pub fn return_ip(self) -> usize {
        self.value.wrapping_sub(FIRST_RETURN) as usize
    }

    /// The word that it names, if there are `words` words.
    pub fn to_xt(self, words: usize) -> Option<Xt> {
        let offset = self.value.wrapping_sub(FIRST_XT);
        let index = usize::try_from(offset / XT_SPACING).ok()?;
        (offset % XT_SPACING == 0 && index < words).then(|| Xt::new(index))
    }

    /// The address `bytes` further on.
    pub fn offset(self, bytes: i64) -> Cell {
        Cell {
            value: self.value.wrapping_add(bytes),
            ..self
        }
    }
}
