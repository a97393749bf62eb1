//! Takes a spilled value from the register that still holds it, and not from the frame again.

use cranelift_entity::SecondaryMap;

use super::ir::{Address, Block, Code, Mb, Op, Operand};
use super::registers::{Reg, RegSet};
use super::visit::{Registers, Role};

/// The spill slots whose value is in a register too.
#[derive(Clone, Default)]
struct Held(Vec<(Address, Reg)>);

/// Rewrites the reads of spill slots in allocated `code`; those from `first_spill` on are such.
pub fn reuse_reloads(code: &mut Code, first_spill: Address, allocatable: RegSet) {
    let shape = code.shape();
    // A block that is yet to come holds nothing, so nothing is held round a loop.
    let mut at_end: SecondaryMap<Mb, Held> = SecondaryMap::new();
    for &id in &shape.order {
        let mut arriving = shape.predecessors(id).iter().map(|&from| &at_end[from]);
        let mut held = arriving.next().cloned().unwrap_or_default();
        for other in arriving {
            held.0.retain(|entry| other.0.contains(entry));
        }
        held.pass_through(&mut code.blocks[id], first_spill, allocatable);
        at_end[id] = held;
    }
}

impl Held {
    fn pass_through(&mut self, block: &mut Block, first_spill: Address, allocatable: RegSet) {
        let is_spill = |at: Address| at.base == first_spill.base && at.offset >= first_spill.offset;
        for inst in &mut block.insts {
            let loaded = match inst.op {
                Op::Move {
                    to,
                    from: Operand::Mem(slot),
                } if is_spill(slot) => Some((slot, to)),
                _ => None,
            };
            self.serve(&mut inst.op);
            if inst.op.is_idle() {
                continue;
            }
            self.forget_what_is_set_by(&mut inst.op);
            self.0.extend(loaded);
            if let Op::Store { to: slot, from, .. } = inst.op
                && is_spill(slot)
            {
                self.0.retain(|&(other, _)| other != slot);
                if let Operand::Reg(reg) = from {
                    self.0.push((slot, reg));
                }
            }
            // Any call may change A, which is the program's own and in no list of clobbers.
            self.0.retain(|&(_, reg)| allocatable.contains(reg));
        }
        self.serve(&mut block.end);
        block.insts.retain(|inst| !inst.op.is_idle());
    }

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
