//! The host's address space.

/// The parts of the host's address space. Nothing lies at address 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment {
    /// What `HERE` points into.
    Data = 1,
    /// String literals.
    Strings,
    /// The blocks of `ALLOCATE`.
    Heap,
    /// `PAD` and its like.
    Scratch,
    /// The interpreter's variables and input buffers.
    System,
    /// What `SP@`, `RP@` and locals point into; the running context holds the cells.
    Stacks,
    /// Execution tokens and return addresses; there is nothing to fetch.
    Tokens,
}

impl Segment {
    const SHIFT: u32 = 28;
    pub const SIZE: u32 = 1 << Segment::SHIFT;

    pub const fn start(self) -> u32 {
        (self as u32) << Segment::SHIFT
    }

    pub const fn end(self) -> u32 {
        self.start() + (Segment::SIZE - 1)
    }

    pub fn holds(self, address: u32) -> bool {
        Segment::shared_by(self.start(), address)
    }

    /// Whether two addresses lie in one segment.
    pub fn shared_by(first: u32, second: u32) -> bool {
        first >> Segment::SHIFT == second >> Segment::SHIFT
    }
}

/// The bank of `address`, and its offset there.
#[inline(always)]
pub fn locate(address: u32) -> (usize, usize) {
    (
        (address >> Segment::SHIFT) as usize,
        (address % Segment::SIZE) as usize,
    )
}
