//! Gives each virtual register a machine register, by colouring the interference graph, and
//! spilling what finds none until all do.

mod colour;
mod interference;
mod spill;

use super::ir::Code;
use super::registers::{Reg, RegisterPlan};
use super::visit::Registers;
use crate::arch::CellWidth;
use colour::Colouring;
use interference::Interference;
use spill::Spiller;

/// Replaces every virtual register in `code`.
pub fn allocate(code: &mut Code, plan: &RegisterPlan, cell: CellWidth) {
    let shape = code.shape();
    let mut spiller = Spiller::new(cell);
    loop {
        let graph = Interference::of(code, &shape, cell.bytes());
        let mut colouring = Colouring::new(code, graph, plan, &spiller);
        colouring.coalesce(code, &spiller);
        let spilled = colouring.colour();
        if spilled.is_empty() {
            return rename(code, |reg| {
                colouring.colour_of(colouring.find(reg)).unwrap_or(reg)
            });
        }
        // Only what is spilled stays merged: the rest may pair up better in the next round.
        rename(code, |reg| match colouring.find(reg) {
            root if spilled.binary_search(&root).is_ok() => root,
            _ => reg,
        });
        spiller.spill(code, &shape, &spilled);
    }
}

fn rename(code: &mut Code, new_name: impl Fn(Reg) -> Reg) {
    for block in code.blocks.values_mut() {
        block.registers(|reg, _| *reg = new_name(*reg));
        block.insts.retain(|inst| !inst.op.is_idle());
    }
    if let Some(link) = &mut code.link {
        link.registers(&mut |reg, _| *reg = new_name(*reg));
    }
}
