//! Takes a spilled value from the register that still holds it, and not from the frame again.

use super::ir::{Address, Code, Op, Operand};
use super::registers::{Reg, RegSet};
use super::visit::{Registers, Role};

/// The spill slots whose value is in a register too.
struct Held(Vec<(Address, Reg)>);

/// Rewrites the reads of spill slots in allocated `code`; those from `first_spill` on are such.
pub fn reuse_reloads(code: &mut Code, first_spill: Address) {
    let is_spill = |at: Address| at.base == first_spill.base && at.offset >= first_spill.offset;
    for block in code.blocks.values_mut() {
        let mut held = Held(Vec::new());
        for inst in &mut block.insts {
            held.serve(&mut inst.op);
            held.forget_what_is_set_by(&mut inst.op);
            match inst.op {
                Op::Move {
                    to,
                    from: Operand::Mem(slot),
                } if is_spill(slot) => held.0.push((slot, to)),
                Op::Store { to: slot, from, .. } if is_spill(slot) => {
                    held.0.retain(|&(other, _)| other != slot);
                    if let Operand::Reg(reg) = from {
                        held.0.push((slot, reg));
                    }
                }
                _ => {}
            }
        }
        held.serve(&mut block.end);
        block.insts.retain(|inst| !inst.op.is_idle());
    }
}

impl Held {
    fn serve(&self, user: &mut impl Registers) {
        user.operands(&mut |operand| {
            let found = self
                .0
                .iter()
                .find(|&&(slot, _)| *operand == Operand::Mem(slot));
            *operand = found.map_or(*operand, |&(_, reg)| Operand::Reg(reg));
        });
    }

    fn forget_what_is_set_by(&mut self, op: &mut Op) {
        let (_, mut set) = op.implicit();
        op.registers(&mut |&mut reg, role| {
            if role == Role::Def {
                set |= RegSet::of(reg);
            }
        });
        self.0.retain(|&(_, reg)| !set.contains(reg));
    }
}
