//! Keeps a routine's early exit clear of the registers that would have to be saved.
//!
//! A value that lives over a call needs a preserved register. If it had that register from the
//! entry on, the frame would be made even on a path that returns at once. So the part of the
//! routine that makes calls gets copies of its own.

use rustc_hash::FxHashMap;

use super::ir::{Code, End, Inst, Mb, Op, Operand};
use super::liveness::Liveness;
use super::registers::Reg;
use crate::graph::Shape;

/// Copies what is alive into the arm of the entry's branch that makes calls, if only one does.
pub fn shelter_early_exit(code: &mut Code) {
    let End::Branch(_, arms) = code.blocks[Code::ENTRY].end else {
        return;
    };
    let shape = code.shape();
    let Some(arm) = arms
        .into_iter()
        .find(|&arm| has_all_calls(code, &shape, arm))
    else {
        return;
    };
    let mut originals = Liveness::of(code, &shape).live_in(arm).to_vec();
    originals.retain(|&reg| code.link != Some(Operand::Reg(reg)));
    let copies: FxHashMap<Reg, Reg> = originals
        .iter()
        .map(|&reg| (reg, code.fresh(None)))
        .collect();
    for &block in shape
        .order
        .iter()
        .filter(|&&block| shape.dominates(arm, block))
    {
        code.blocks[block].registers(|reg, _| *reg = copies.get(reg).copied().unwrap_or(*reg));
    }
    for original in &originals {
        code.registers[original.number()].apart = true;
    }
    let site = code.blocks[arm].first_site();
    let moves = originals.iter().map(|original| Inst {
        op: Op::copy(copies[original], *original),
        site,
    });
    code.blocks[arm].insts.splice(0..0, moves);
}

/// Whether there are calls after `arm` and nowhere else, and no path from it rejoins the rest.
fn has_all_calls(code: &Code, shape: &Shape<Mb>, arm: Mb) -> bool {
    let (inside, outside): (Vec<Mb>, Vec<Mb>) = shape
        .order
        .iter()
        .partition(|&&block| shape.dominates(arm, block));
    let has_calls = |blocks: &[Mb]| blocks.iter().any(|&block| code.blocks[block].has_calls());
    let mut successors = inside
        .iter()
        .flat_map(|&block| code.blocks[block].end.successors());
    has_calls(&inside) && !has_calls(&outside) && successors.all(|next| shape.dominates(arm, next))
}
