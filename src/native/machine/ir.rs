//! A routine as machine operations on registers, virtual until they are allocated.
//!
//! The operations take three addresses and any operand. R0 and R1 are never allocated: they are
//! there to make real instructions of whatever form an operation ends up with.

use cranelift_entity::{PrimaryMap, entity_impl};
use smallvec::{SmallVec, smallvec};

use super::registers::{Reg, RegSet};
use crate::graph::{Edges, Shape};
use crate::native::ssa::ir::Callee;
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

/// How an operation names a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Use,
    Def,
}

/// Something that names registers.
pub trait Registers {
    /// Visits the registers that it names, uses first. Those of calls' conventions are not named.
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role));

    /// Visits the operands that may be of any kind.
    fn operands(&mut self, _visit: &mut impl FnMut(&mut Operand)) {}

    /// The machine registers that it reads, and those that it sets, without naming them.
    fn implicit(&self) -> (RegSet, RegSet) {
        (RegSet::EMPTY, RegSet::EMPTY)
    }
}

impl Address {
    pub fn at(base: Reg, offset: i64) -> Self {
        Address {
            base: Some(base),
            index: None,
            offset,
        }
    }

    pub fn uses(self, reg: Reg) -> bool {
        self.base == Some(reg) || self.index == Some(reg)
    }
}

impl Operand {
    pub fn uses(self, reg: Reg) -> bool {
        match self {
            Operand::Reg(own) => own == reg,
            Operand::Const(_) => false,
            Operand::Mem(address) => address.uses(reg),
        }
    }

    pub fn number(self) -> Option<i64> {
        if let Operand::Const(Value::Number(number)) = self {
            Some(number)
        } else {
            None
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
    /// If it and `next` move neighbouring cells the same way: whether they load, the lower address,
    /// and the registers in the order of the cells. One LM or STM can do both if those are neighbours.
    pub fn pair(&self, next: &Op, cell: u32) -> Option<(bool, Address, [Reg; 2])> {
        let parts = |op: &Op| match *op {
            Op::Move {
                to,
                from: Operand::Mem(address),
            } => Some((true, address, to)),
            Op::Store {
                bytes,
                to,
                from: Operand::Reg(from),
            } if bytes == cell => Some((false, to, from)),
            _ => None,
        };
        let (first, second) = (parts(self)?, parts(next)?);
        let [(loads, at, low), (also_loads, after, high)] = if first.1.offset < second.1.offset {
            [first, second]
        } else {
            [second, first]
        };
        let paired = loads == also_loads
            && at.index.is_none()
            && after
                == Address {
                    offset: at.offset + i64::from(cell),
                    ..at
                }
            && !(loads && at.uses(first.2));
        paired.then_some((loads, at, [low, high]))
    }
}

impl Registers for Address {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        self.base
            .iter_mut()
            .chain(&mut self.index)
            .for_each(|reg| visit(reg, Role::Use));
    }
}

impl Registers for Operand {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        match self {
            Operand::Reg(reg) => visit(reg, Role::Use),
            Operand::Const(_) => {}
            Operand::Mem(address) => address.registers(visit),
        }
    }
}

impl Registers for Test {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        match self {
            Test::Cells(_, a, b) => {
                visit(a, Role::Use);
                b.registers(visit);
            }
            Test::Byte(_, address, _) => address.registers(visit),
        }
    }

    fn operands(&mut self, visit: &mut impl FnMut(&mut Operand)) {
        if let Test::Cells(_, _, b) = self {
            visit(b);
        }
    }
}

impl Registers for Op {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        let to = match self {
            Op::Move { to, from } => {
                from.registers(visit);
                to
            }
            Op::Load { to, from, .. } | Op::LoadAddress { to, of: from } => {
                from.registers(visit);
                to
            }
            Op::Binary { to, a, b, .. } | Op::AddSigned { to, a, b } => {
                visit(a, Role::Use);
                b.registers(visit);
                to
            }
            Op::Negate { to, a } | Op::Abs { to, a } => {
                visit(a, Role::Use);
                to
            }
            Op::Select { test, to, yes, no } => {
                test.registers(visit);
                yes.registers(visit);
                no.registers(visit);
                to
            }
            Op::Bump { test, to, a, by } => {
                test.registers(visit);
                visit(a, Role::Use);
                by.registers(visit);
                to
            }
            Op::Store { to, from, .. } => {
                to.registers(visit);
                return from.registers(visit);
            }
            Op::Wide { results, args, .. } => {
                args.iter_mut().for_each(|arg| visit(arg, Role::Use));
                return results
                    .iter_mut()
                    .flatten()
                    .for_each(|result| visit(result, Role::Def));
            }
            Op::Block { to, from, .. } => {
                return from.iter_mut().chain([to]).for_each(|a| a.registers(visit));
            }
            Op::Call { target, .. } => {
                return target.token.iter_mut().for_each(|r| visit(r, Role::Use));
            }
            Op::LastCall { target, link } => {
                return target
                    .token
                    .iter_mut()
                    .chain(link)
                    .for_each(|reg| visit(reg, Role::Use));
            }
        };
        visit(to, Role::Def);
    }

    fn operands(&mut self, visit: &mut impl FnMut(&mut Operand)) {
        match self {
            Op::Move { from: b, .. } | Op::Store { from: b, .. } => visit(b),
            Op::Binary { b, .. } | Op::AddSigned { b, .. } => visit(b),
            Op::Select { test, yes, no, .. } => {
                test.operands(visit);
                visit(yes);
                visit(no);
            }
            Op::Bump { test, by, .. } => {
                test.operands(visit);
                visit(by);
            }
            _ => {}
        }
    }

    fn implicit(&self) -> (RegSet, RegSet) {
        match *self {
            Op::Call {
                target,
                results,
                clobbers,
            } => (
                RegSet::arguments(target.arguments),
                clobbers | RegSet::arguments(results),
            ),
            Op::LastCall { target, .. } => (RegSet::arguments(target.arguments), RegSet::EMPTY),
            _ => (RegSet::EMPTY, RegSet::EMPTY),
        }
    }
}

impl Registers for End {
    fn registers(&mut self, visit: &mut impl FnMut(&mut Reg, Role)) {
        match self {
            End::Branch(test, _) => test.registers(visit),
            End::Table(index, _) => visit(index, Role::Use),
            End::Return { link, .. } => link.iter_mut().for_each(|reg| visit(reg, Role::Use)),
            End::TailCall { link, target, .. } => {
                link.iter_mut()
                    .chain(&mut target.token)
                    .for_each(|reg| visit(reg, Role::Use));
            }
            End::Jump(_) | End::NoOverflow(_) | End::Stop => {}
        }
    }

    fn operands(&mut self, visit: &mut impl FnMut(&mut Operand)) {
        if let End::Branch(test, _) = self {
            test.operands(visit);
        }
    }

    fn implicit(&self) -> (RegSet, RegSet) {
        let count = match self {
            End::Return { results, .. } => *results,
            End::TailCall { target, .. } => target.arguments,
            _ => 0,
        };
        (RegSet::arguments(count), RegSet::EMPTY)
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

impl Block {
    /// Visits the registers that its operations and its end name, in order.
    pub fn registers(&mut self, mut visit: impl FnMut(&mut Reg, Role)) {
        self.insts
            .iter_mut()
            .for_each(|inst| inst.op.registers(&mut visit));
        self.end.registers(&mut visit);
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

    pub fn shape(&self) -> Shape<Mb> {
        Shape::new(self.blocks.len(), |block| {
            self.blocks[block].end.successors()
        })
    }
}
