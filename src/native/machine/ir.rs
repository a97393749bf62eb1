//! A routine as machine operations on registers, virtual until they are allocated.
//!
//! The operations take three addresses and any operand. R0 and R1 are never allocated: they are
//! there to make real instructions of whatever form an operation ends up with.

use cranelift_entity::{PrimaryMap, entity_impl};
use smallvec::{SmallVec, smallvec};

use super::forms::is_short;
use super::registers::{Reg, RegSet};
use crate::arch::CellWidth;
use crate::graph::{Edges, Shape, reverse_postorder};
use crate::native::convention::Callee;
use crate::native::ssa::ops::{Binary, Cond, Wide};
use crate::program::Value;
use crate::program::flow::SiteId;

/// Names a block.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Mb(u32);
entity_impl!(Mb, "mb");

/// Base plus index plus displacement, of any size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub base: Option<Reg>,
    pub index: Option<Reg>,
    pub offset: i64,
}

/// A cell that an operation reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Reg(Reg),
    Const(Value),
    Mem(Address),
}

/// A comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Cells(Cond, Reg, Operand),
    /// Of a byte in storage with a constant.
    Byte(Cond, Address, u8),
}

/// A call's target and the registers that hold its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub callee: Callee,
    /// The execution token of an indirect call.
    pub token: Option<Reg>,
    pub arguments: u8,
}

/// One operation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    Move {
        to: Reg,
        from: Operand,
    },
    /// Of fewer bytes than a cell.
    Load {
        bytes: u32,
        to: Reg,
        from: Address,
    },
    Store {
        bytes: u32,
        to: Address,
        from: Operand,
    },
    LoadAddress {
        to: Reg,
        of: Address,
    },
    Binary {
        op: Binary,
        to: Reg,
        a: Reg,
        b: Operand,
    },
    /// A signed addition whose condition code [`End::NoOverflow`] tests.
    AddSigned {
        to: Reg,
        a: Reg,
        b: Operand,
    },
    Negate {
        to: Reg,
        a: Reg,
    },
    Abs {
        to: Reg,
        a: Reg,
    },
    Select {
        test: Test,
        to: Reg,
        yes: Operand,
        no: Operand,
    },
    /// Adds `by` only if the test holds.
    Bump {
        test: Test,
        to: Reg,
        a: Reg,
        by: Operand,
    },
    Wide {
        op: Wide,
        results: [Option<Reg>; 2],
        args: SmallVec<[Reg; 3]>,
    },
    /// Copies bytes, or clears them.
    Block {
        bytes: u32,
        to: Address,
        from: Option<Address>,
    },
    Call {
        target: Target,
        results: u8,
        clobbers: RegSet,
    },
    /// A call that never returns. The routine's own return address is pushed for the backtrace.
    LastCall {
        target: Target,
        link: Option<Reg>,
    },
}

/// Two moves of neighbouring cells. One LM or STM does both if the registers are neighbours too.
pub struct Pair {
    pub direction: Direction,
    /// The lower address.
    pub at: Address,
    /// In the order of the cells.
    pub registers: [Reg; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Load,
    Store,
}

/// An operation and its source.
#[derive(Clone, Debug)]
pub struct Inst {
    pub op: Op,
    pub site: SiteId,
}

/// How a block ends. A `link` of `None` means that the frame holds the return address.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum End {
    Jump(Mb),
    Branch(Test, [Mb; 2]),
    NoOverflow([Mb; 2]),
    Table(Reg, Vec<Mb>),
    Return {
        link: Option<Reg>,
        results: u8,
    },
    TailCall {
        link: Option<Reg>,
        target: Target,
        clobbers: RegSet,
    },
    #[default]
    Stop,
}

/// A basic block.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub insts: Vec<Inst>,
    pub end: End,
    pub site: SiteId,
}

/// What is known of a virtual register.
#[derive(Clone, Copy, Debug, Default)]
pub struct Virtual {
    /// The constant that it always holds, which can be made again instead of stored.
    pub constant: Option<Value>,
    /// Whether it must not be merged with the register that it is copied from.
    pub apart: bool,
}

/// One routine. Block 0 is the entry. No edge leads from a branch to a join.
#[derive(Clone, Debug, Default)]
pub struct Code {
    pub blocks: PrimaryMap<Mb, Block>,
    /// Indexed by register number; the first sixteen stand for the machine's own.
    pub registers: Vec<Virtual>,
    /// The cells that its frame needs, saved registers aside.
    pub slots: u32,
    /// Where the return address stays, unless it is saved with the registers.
    pub link: Option<Operand>,
}

impl Address {
    pub fn at(base: Reg, offset: i64) -> Self {
        Address {
            base: Some(base),
            index: None,
            offset,
        }
    }

    /// The cell of the routine's frame at `index`.
    pub fn slot(index: u32, cell: CellWidth) -> Self {
        Address::at(Reg::RP, (index * cell.bytes()).into())
    }

    pub fn indexed(base: Reg, index: Reg, offset: i64) -> Self {
        Address {
            base: Some(base),
            index: Some(index),
            offset,
        }
    }

    /// Whether every instruction takes it: it has no index, and a short displacement.
    pub fn is_plain(self) -> bool {
        self.index.is_none() && is_short(self.offset)
    }

    pub fn uses(self, reg: Reg) -> bool {
        self.base == Some(reg) || self.index == Some(reg)
    }
}

impl Operand {
    pub fn of_number(number: i64) -> Self {
        Operand::Const(Value::Number(number))
    }

    pub fn uses(self, reg: Reg) -> bool {
        match self {
            Operand::Reg(own) => own == reg,
            Operand::Const(_) => false,
            Operand::Mem(address) => address.uses(reg),
        }
    }

    pub fn number(self) -> Option<i64> {
        match self {
            Operand::Const(Value::Number(number)) => Some(number),
            _ => None,
        }
    }
}

impl Test {
    pub fn uses(self, reg: Reg) -> bool {
        match self {
            Test::Cells(_, a, b) => a == reg || b.uses(reg),
            Test::Byte(_, address, _) => address.uses(reg),
        }
    }

    pub fn negated(mut self) -> Test {
        let (Test::Cells(cond, ..) | Test::Byte(cond, ..)) = &mut self;
        *cond = cond.negated();
        self
    }
}

impl Op {
    /// A move between registers.
    pub fn copy(to: Reg, from: Reg) -> Op {
        Op::Move {
            to,
            from: Operand::Reg(from),
        }
    }

    /// Whether it moves a register to itself.
    pub fn is_idle(&self) -> bool {
        matches!(*self, Op::Move { to, from: Operand::Reg(from) } if to == from)
    }

    /// What it and `next` do, if they move neighbouring cells of `cell` bytes the same way.
    pub fn pair(&self, next: &Op, cell: u32) -> Option<Pair> {
        let parts = |op: &Op| match *op {
            Op::Move {
                to,
                from: Operand::Mem(address),
            } => Some((Direction::Load, address, to)),
            Op::Store {
                bytes,
                to,
                from: Operand::Reg(from),
            } if bytes == cell => Some((Direction::Store, to, from)),
            _ => None,
        };
        let ((direction, first_at, first), (also, second_at, second)) =
            (parts(self)?, parts(next)?);
        let (at, after, registers) = if first_at.offset < second_at.offset {
            (first_at, second_at, [first, second])
        } else {
            (second_at, first_at, [second, first])
        };
        let follows = at.index.is_none()
            && after
                == Address {
                    offset: at.offset + i64::from(cell),
                    ..at
                };
        let changes_base = direction == Direction::Load && at.uses(first);
        (direction == also && follows && !changes_base).then_some(Pair {
            direction,
            at,
            registers,
        })
    }
}

impl Block {
    /// Whether it makes a call that returns.
    pub fn has_calls(&self) -> bool {
        (self.insts.iter()).any(|inst| matches!(inst.op, Op::Call { .. }))
    }

    /// The source of its first operation, or else of its end.
    pub fn first_site(&self) -> SiteId {
        self.insts.first().map_or(self.site, |inst| inst.site)
    }
}

impl End {
    pub fn successors(&self) -> Edges<Mb> {
        match self {
            End::Jump(next) => smallvec![*next],
            End::Branch(_, arms) | End::NoOverflow(arms) => Edges::from_buf(*arms),
            End::Table(_, arms) => arms.as_slice().into(),
            End::Return { .. } | End::TailCall { .. } | End::Stop => Edges::new(),
        }
    }

    pub fn successors_mut(&mut self) -> &mut [Mb] {
        match self {
            End::Jump(next) => std::slice::from_mut(next),
            End::Branch(_, arms) | End::NoOverflow(arms) => arms,
            End::Table(_, arms) => arms,
            End::Return { .. } | End::TailCall { .. } | End::Stop => &mut [],
        }
    }
}

impl Code {
    pub const ENTRY: Mb = Mb(0);

    /// A new virtual register.
    pub fn fresh(&mut self, constant: Option<Value>) -> Reg {
        self.registers.push(Virtual {
            constant,
            apart: false,
        });
        Reg::numbered(self.registers.len() - 1)
    }

    /// The blocks that can run, in reverse postorder.
    pub fn order(&self) -> Vec<Mb> {
        reverse_postorder(self.blocks.len(), |block| {
            self.blocks[block].end.successors()
        })
    }

    pub fn shape(&self) -> Shape<Mb> {
        Shape::new(self.blocks.len(), |block| {
            self.blocks[block].end.successors()
        })
    }
}
