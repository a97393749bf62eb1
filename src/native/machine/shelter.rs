//! Keeps a routine's early exit clear of the registers that would have to be saved.
//!
//! A value that lives over a call needs a preserved register. If it had that register from the
//! entry on, the frame would be made even on a path that returns at once. So the part of the
//! routine that makes calls gets copies of its own.

use rustc_hash::FxHashMap;

use super::interference::Liveness;
use super::ir::{Code, End, Inst, Mb, Op, Operand};
use super::registers::Reg;

/// Copies what is alive into the arm of the entry's branch that makes calls, if only one does.
pub fn shelter_early_exit(code: &mut Code) {
    let End::Branch(_, arms) = code.blocks[Code::ENTRY].end else {
        return;
    };
    let shape = code.shape();
    let calls = |block: &&Mb| {
        code.blocks[**block]
            .insts
            .iter()
            .any(|inst| matches!(inst.op, Op::Call { .. }))
    };
    let Some(&first) = shape.order.iter().find(calls) else {
        return;
    };
    let Some(arm) = arms.into_iter().find(|&arm| shape.dominates(arm, first)) else {
        return;
    };
    let (inside, outside): (Vec<Mb>, Vec<Mb>) = shape
        .order
        .iter()
        .partition(|&&block| shape.dominates(arm, block));
    let rejoins = inside
        .iter()
        .flat_map(|&block| code.blocks[block].end.successors())
        .any(|next| !shape.dominates(arm, next));
    if rejoins || outside.iter().any(|block| calls(&block)) {
        return;
    }
    let liveness = Liveness::of(code, &shape);
    let mut copies: Vec<(Reg, Reg)> = Vec::new();
    let link = code.link;
    for &original in liveness
        .live_in(arm)
        .iter()
        .filter(|&&reg| link != Some(Operand::Reg(reg)))
    {
        let copy = code.fresh(None);
        code.registers[original.number()].apart = true;
        copies.push((original, copy));
    }
    let renamed: FxHashMap<Reg, Reg> = copies.iter().copied().collect();
    for block in inside {
        code.blocks[block].registers(|reg, _| *reg = renamed.get(reg).copied().unwrap_or(*reg));
    }
    let block = &mut code.blocks[arm];
    let site = block.insts.first().map_or(block.site, |inst| inst.site);
    let moves = copies.into_iter().map(|(from, to)| Inst {
        op: Op::Move {
            to,
            from: Operand::Reg(from),
        },
        site,
    });
    block.insts.splice(0..0, moves);
}
