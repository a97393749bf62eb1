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
    /// What the library's code words may change.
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

/// How one program shares out the registers.
#[derive(Clone, Debug)]
pub struct RegisterPlan {
    /// Those that may hold values, the most wanted first.
    pub order: Vec<Reg>,
    /// The same, as a set.
    pub allocatable: RegSet,
    /// Those that recursive routines and generic entries give back as they found them.
    pub preserved: RegSet,
}

impl RegisterPlan {
    pub fn new(arch: Arch, uses_a: bool, uses_catch: bool) -> Self {
        let reserved = |reg: Reg| match reg {
            Reg::A => uses_a,
            Reg::XP => uses_catch,
            Reg::BASE => !arch.has(Feature::LongRelative),
            _ => false,
        };
        // The preserved ones come downwards, so that one short STM saves those in use.
        let order = [2, 3, 4, 5, 6, 14, 15, 10, 9, 8, 7].map(Reg::numbered);
        let order: Vec<Reg> = order.into_iter().filter(|&reg| !reserved(reg)).collect();
        let allocatable = order
            .iter()
            .fold(RegSet::EMPTY, |set, &reg| set | RegSet::of(reg));
        // Restoring R7 would restore A along with it.
        let preserved = RegSet(if uses_a {
            0b1000_0110_0000_0000
        } else {
            0b1000_0111_1000_0000
        });
        RegisterPlan {
            order,
            allocatable,
            preserved: preserved & allocatable,
        }
    }

    /// Those that any call of a recursive routine or a generic entry may change.
    pub fn volatile(&self) -> RegSet {
        self.allocatable - self.preserved
    }
}
