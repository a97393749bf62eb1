//! Drops a store to a spill slot that nothing reads, as happens once reloads are reused.

use cranelift_entity::SecondaryMap;

use super::ir::{Address, Block, Code, Mb, Op, Operand};
use super::visit::Registers;
use crate::arch::CellWidth;

/// A set of the first spill slots, a bit for each. Stores to later ones always stay.
type Slots = u128;

struct Spills {
    first: Address,
    cell: CellWidth,
    /// Where the return address lies. A backtrace may read it at any time.
    link: Option<Operand>,
}

/// Works on allocated `code`, whose spill slots are those from `first` on.
pub fn drop_dead_spills(code: &mut Code, first: Address, cell: CellWidth) {
    let spills = Spills {
        first,
        cell,
        link: code.link,
    };
    let order = code.order();
    let mut live_in: SecondaryMap<Mb, Slots> = SecondaryMap::new();
    let mut dead: SecondaryMap<Mb, Vec<usize>> = SecondaryMap::new();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &id in order.iter().rev() {
            let successors = code.blocks[id].end.successors().into_iter();
            let mut live = successors.fold(0, |live, next| live | live_in[next]);
            dead[id] = spills.walk_back(&mut code.blocks[id], &mut live);
            changed |= std::mem::replace(&mut live_in[id], live) != live;
        }
    }
    for id in order {
        for &index in &dead[id] {
            code.blocks[id].insts.remove(index);
        }
    }
}

impl Spills {
    /// Takes `live` from the end of `block` to its start. Returns the dead stores, the last first.
    fn walk_back(&self, block: &mut Block, live: &mut Slots) -> Vec<usize> {
        let mut dead = Vec::new();
        block
            .end
            .operands(&mut |operand| *live |= self.slot(*operand));
        for (index, inst) in block.insts.iter_mut().enumerate().rev() {
            if let Op::Store { to, from, .. } = inst.op {
                let slot = self.slot(Operand::Mem(to));
                // A fetch on the way to the slot may fail, and so must stay.
                let fetches = matches!(from, Operand::Mem(_));
                if slot != 0 && *live & slot == 0 && !fetches {
                    dead.push(index);
                }
                *live &= !slot;
            }
            inst.op
                .operands(&mut |operand| *live |= self.slot(*operand));
        }
        dead
    }

    /// The slot that `operand` is, if it is one of those that are followed.
    fn slot(&self, operand: Operand) -> Slots {
        match operand {
            Operand::Mem(at) if at.base == self.first.base && Some(operand) != self.link => {
                let index = (at.offset - self.first.offset).div_euclid(self.cell.bytes().into());
                let bit = u32::try_from(index)
                    .ok()
                    .and_then(|index| Slots::checked_shl(1, index));
                bit.unwrap_or(0)
            }
            _ => 0,
        }
    }
}
