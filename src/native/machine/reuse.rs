//! Takes a spilled value from the register that still holds it, and not from the frame again.

use super::ir::{Address, Code, Op, Operand, Registers, Role};
use super::registers::Reg;

/// Rewrites the reads of spill slots in allocated `code`; those from `first_spill` on are such.
pub fn reuse_reloads(code: &mut Code, first_spill: i64) {
    let is_spill = |at: Address| at.base == Some(Reg::RP) && at.offset >= first_spill;
    for block in code.blocks.values_mut() {
        let mut held: Vec<(Address, Reg)> = Vec::new();
        let find = |held: &[(Address, Reg)], operand: &mut Operand| {
            if let Some(&(_, reg)) = held
                .iter()
                .find(|&&(slot, _)| *operand == Operand::Mem(slot))
            {
                *operand = Operand::Reg(reg);
            }
        };
        for inst in &mut block.insts {
            inst.op.operands(&mut |operand| find(&held, operand));
            let (_, clobbered) = inst.op.implicit();
            held.retain(|&(_, reg)| !clobbered.contains(reg));
            inst.op.registers(&mut |&mut reg, role| {
                held.retain(|&(_, holder)| role == Role::Use || holder != reg)
            });
            match inst.op {
                Op::Move {
                    to,
                    from: Operand::Mem(slot),
                } if is_spill(slot) => held.push((slot, to)),
                Op::Store { to: slot, from, .. } if is_spill(slot) => {
                    held.retain(|&(other, _)| other != slot);
                    if let Operand::Reg(reg) = from {
                        held.push((slot, reg));
                    }
                }
                _ => {}
            }
        }
        block.end.operands(&mut |operand| find(&held, operand));
        block.insts.retain(
            |inst| !matches!(inst.op, Op::Move { to, from: Operand::Reg(from) } if to == from),
        );
    }
}
