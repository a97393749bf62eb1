//! Visits the registers and operands that machine code names.

use super::ir::{Address, Block, End, Op, Operand, Test};
use super::registers::{Reg, RegSet};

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

impl Block {
    /// Visits the registers that its operations and its end name, in order.
    pub fn registers(&mut self, mut visit: impl FnMut(&mut Reg, Role)) {
        self.insts
            .iter_mut()
            .for_each(|inst| inst.op.registers(&mut visit));
        self.end.registers(&mut visit);
    }
}
