//! Lays out a routine's frame on the return stack, and finds the blocks that can do without it.

use cranelift_entity::{EntityRef, EntitySet};

use super::ir::{Address, Block, Code, End, Mb, Op};
use super::registers::{Reg, RegSet};
use super::visit::{Registers, Role};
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
    cell: CellWidth,
}

/// The registers that `block` names, and those that it sets or lets a callee set.
fn survey(block: &mut Block) -> (RegSet, RegSet) {
    let (mut named, mut set) = (RegSet::EMPTY, RegSet::EMPTY);
    block.registers(|&mut reg, role| {
        named |= RegSet::of(reg);
        if role == Role::Def {
            set |= RegSet::of(reg);
        }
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
    /// The frame of allocated `code`, which must give back the registers `preserved`.
    pub fn new(code: &mut Code, preserved: RegSet, cell: CellWidth) -> Self {
        let surveys: Vec<(RegSet, RegSet)> = code.blocks.values_mut().map(survey).collect();
        let mut set = surveys
            .iter()
            .fold(RegSet::EMPTY, |all, &(_, set)| all | set);
        let mut saved = set & preserved;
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

        for block in code.blocks.values() {
            if let End::TailCall { clobbers, .. } = block.end {
                set |= clobbers | RegSet::of(Reg::LINK);
            }
        }
        let range = saved.iter().next().zip(saved.iter().next_back());
        let saved_cells = range.map_or(0, |(first, last)| last.number() - first.number() + 1);
        let bytes = |cells: usize| cells as i64 * i64::from(cell.bytes());
        Frame {
            size: bytes(code.slots as usize + saved_cells),
            saved: range,
            saved_at: bytes(code.slots as usize),
            inside,
            clobbers: set - preserved,
            cell,
        }
    }

    /// Whether restoring sets `reg`.
    pub fn restores(&self, reg: Reg) -> bool {
        self.saved
            .is_some_and(|(first, last)| (first..=last).contains(&reg))
    }

    /// Where a saved register lies.
    pub fn place_of(&self, reg: Reg) -> Address {
        let first = self.saved.map_or(reg, |(first, _)| first);
        let before = (reg.number() - first.number()) as i64;
        Address::at(
            Reg::RP,
            self.saved_at + before * i64::from(self.cell.bytes()),
        )
    }
}
