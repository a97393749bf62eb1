//! Lays out a routine's frame on the return stack, and finds the blocks that can do without it.

use cranelift_entity::{EntityRef, EntitySet};

use super::ir::{Address, Block, Code, End, Mb, Op, Operand, Registers, Role};
use super::registers::{Reg, RegSet, RegisterPlan};
use crate::arch::CellWidth;

/// Spill slots, then saved registers.
#[derive(Clone, Debug)]
pub struct Frame {
    /// Its length in bytes.
    pub size: i64,
    /// The first and last of the registers that it saves.
    pub saved: Option<(Reg, Reg)>,
    /// Where they lie in it.
    pub saved_at: i64,
    /// The blocks that run with it.
    pub inside: EntitySet<Mb>,
    /// The registers that the routine may leave changed.
    pub clobbers: RegSet,
}

/// The registers that `block` names, and those that it sets or lets a callee set.
fn survey(block: &mut Block) -> (RegSet, RegSet) {
    let (mut named, mut set) = (RegSet::EMPTY, RegSet::EMPTY);
    block.registers(|&mut reg, role| {
        named |= RegSet::of(reg);
        set |= if role == Role::Def {
            RegSet::of(reg)
        } else {
            RegSet::EMPTY
        };
    });
    for inst in &block.insts {
        set |= inst.op.implicit().1;
        if matches!(inst.op, Op::LastCall { link: None, .. }) {
            set |= RegSet::of(Reg::LINK);
        }
    }
    (named, set)
}

impl Frame {
    /// The frame of allocated `code`, which gives back the preserved registers if `preserves`.
    pub fn new(code: &mut Code, plan: &RegisterPlan, preserves: bool, cell: CellWidth) -> Self {
        let surveys: Vec<(RegSet, RegSet)> = code.blocks.values_mut().map(survey).collect();
        let set = surveys
            .iter()
            .fold(RegSet::EMPTY, |all, &(_, set)| all | set);
        let mut saved = if preserves {
            set & plan.preserved
        } else {
            RegSet::EMPTY
        };
        if code.link.is_none() {
            saved |= RegSet::of(Reg::LINK);
        }

        let mut inside = EntitySet::new();
        let needs_frame = |block: &Mb| {
            let (named, set) = surveys[block.index()];
            named.contains(Reg::RP) || !(set & saved).is_empty()
        };
        let mut pending: Vec<Mb> = code.blocks.keys().filter(needs_frame).collect();
        while let Some(block) = pending.pop() {
            if inside.insert(block) {
                pending.extend(code.blocks[block].end.successors());
            }
        }

        let by_tail_calls =
            code.blocks
                .values()
                .fold(RegSet::EMPTY, |all, block| match block.end {
                    End::TailCall { clobbers, .. } => all | clobbers | RegSet::of(Reg::LINK),
                    _ => all,
                });
        let range = saved.iter().next().zip(saved.iter().next_back());
        let saved_cells = range.map_or(0, |(first, last)| last.number() - first.number() + 1);
        let bytes = |cells: usize| cells as i64 * i64::from(cell.bytes());
        let kept = if preserves {
            plan.preserved
        } else {
            RegSet::EMPTY
        };
        Frame {
            size: bytes(code.slots as usize + saved_cells),
            saved: range,
            saved_at: bytes(code.slots as usize),
            inside,
            clobbers: (set | by_tail_calls) - kept,
        }
    }

    /// Whether restoring sets `reg`.
    pub fn restores(&self, reg: Reg) -> bool {
        self.saved
            .is_some_and(|(first, last)| (first..=last).contains(&reg))
    }

    /// Where the routine's return address is while the frame is there, or is not.
    pub fn link(&self, code: &Code, inside: bool, cell: CellWidth) -> Operand {
        code.link.unwrap_or_else(|| match inside {
            true => Operand::Mem(self.place_of(Reg::LINK, cell)),
            false => Operand::Reg(Reg::LINK),
        })
    }

    /// Where a saved register lies.
    pub fn place_of(&self, reg: Reg, cell: CellWidth) -> Address {
        let before = self
            .saved
            .map_or(0, |(first, _)| reg.number() - first.number());
        Address::at(
            Reg::RP,
            self.saved_at + before as i64 * i64::from(cell.bytes()),
        )
    }
}
