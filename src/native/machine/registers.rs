//! The machine's registers, and what each is for in a program.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::arch::{Arch, Feature};

/// One of the sixteen general registers, or a virtual one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reg(u32);

impl Reg {
    /// Scratch for values, and the even half of the pair that multiplies and divides.
    pub const SCRATCH: Reg = Reg(0);
    /// Scratch for addresses, and the odd half of that pair.
    pub const ADDRESS: Reg = Reg(1);
    /// Machine Forth's address register.
    pub const A: Reg = Reg(8);
    /// The exception stack pointer.
    pub const XP: Reg = Reg(9);
    /// The address of the context.
    pub const UP: Reg = Reg(11);
    /// The return stack pointer.
    pub const RP: Reg = Reg(12);
    /// The data stack pointer.
    pub const SP: Reg = Reg(13);
    /// The return address.
    pub const LINK: Reg = Reg(14);
    /// The base of the code, on machines without long relative branches.
    pub const BASE: Reg = Reg(15);
    /// How many the machine has.
    pub const COUNT: usize = 16;

    pub const fn numbered(number: usize) -> Reg {
        Reg(number as u32)
    }

    /// The register for the cell `depth` below the top of the stack.
    pub const fn argument(depth: usize) -> Reg {
        Reg::numbered(2 + depth)
    }

    pub const fn number(self) -> usize {
        self.0 as usize
    }

    pub const fn is_virtual(self) -> bool {
        self.number() >= Reg::COUNT
    }
}

/// A set of the machine's registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegSet(u16);

impl RegSet {
    pub const EMPTY: RegSet = RegSet(0);
    pub const ALL: RegSet = RegSet(u16::MAX);
    /// What the library's code words may change: R0 to R6, R14 and R15.
    pub const CODE_SCRATCH: RegSet = RegSet(0b1100_0000_0111_1111);

    pub const fn of(reg: Reg) -> RegSet {
        RegSet(1 << reg.0)
    }

    /// The registers for the top `count` cells.
    pub const fn arguments(count: u8) -> RegSet {
        RegSet(((1 << count) - 1) << Reg::argument(0).0)
    }

    pub const fn contains(self, reg: Reg) -> bool {
        !reg.is_virtual() && self.0 & RegSet::of(reg).0 != 0
    }

    pub const fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = Reg> {
        (0..Reg::COUNT)
            .map(Reg::numbered)
            .filter(move |&reg| self.contains(reg))
    }
}

impl FromIterator<Reg> for RegSet {
    fn from_iter<I: IntoIterator<Item = Reg>>(regs: I) -> RegSet {
        regs.into_iter()
            .fold(RegSet::EMPTY, |set, reg| set | RegSet::of(reg))
    }
}

impl BitOr for RegSet {
    type Output = RegSet;

    fn bitor(self, other: RegSet) -> RegSet {
        RegSet(self.0 | other.0)
    }
}

impl BitOrAssign for RegSet {
    fn bitor_assign(&mut self, other: RegSet) {
        self.0 |= other.0;
    }
}

impl BitAnd for RegSet {
    type Output = RegSet;

    fn bitand(self, other: RegSet) -> RegSet {
        RegSet(self.0 & other.0)
    }
}

impl Sub for RegSet {
    type Output = RegSet;

    fn sub(self, other: RegSet) -> RegSet {
        RegSet(self.0 & !other.0)
    }
}

/// Who keeps the values in the preserved registers safe over a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Saver {
    /// The routine gives them back as it found them.
    Callee,
    /// Its callers know which it changes.
    Caller,
}

/// How one program shares out the registers.
#[derive(Clone, Debug)]
pub struct RegisterPlan {
    /// Those that may hold values, the most wanted first.
    pub order: Vec<Reg>,
    /// The same, as a set.
    pub allocatable: RegSet,
    /// Those that a [`Saver::Callee`] gives back as it found them.
    pub preserved: RegSet,
}

impl RegisterPlan {
    /// The plan for a program that has other uses for the `reserved` registers.
    pub fn new(arch: Arch, mut reserved: RegSet) -> Self {
        if !arch.has(Feature::LongRelative) {
            reserved |= RegSet::of(Reg::BASE);
        }
        let volatile = [2, 3, 4, 5, 6, 14].map(Reg::numbered);
        // They come downwards, so that one short STM saves those in use.
        let preserved = [15, 10, 9, 8, 7].map(Reg::numbered);
        let all = volatile.into_iter().chain(preserved);
        let order: Vec<Reg> = all.filter(|&reg| !reserved.contains(reg)).collect();
        // Restoring a register below A would restore A along with it.
        let can_restore = |&reg: &Reg| reg > Reg::A || !reserved.contains(Reg::A);
        RegisterPlan {
            allocatable: order.iter().copied().collect(),
            preserved: RegSet::from_iter(preserved.into_iter().filter(can_restore)) - reserved,
            order,
        }
    }

    /// Those that a routine with this `saver` gives back.
    pub fn preserved_by(&self, saver: Saver) -> RegSet {
        match saver {
            Saver::Callee => self.preserved,
            Saver::Caller => RegSet::EMPTY,
        }
    }

    /// Those that any routine may change.
    pub fn volatile(&self) -> RegSet {
        self.allocatable - self.preserved
    }
}
