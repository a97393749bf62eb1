//! Turns the test of `+LOOP` into one for overflow. With the index biased so that the limit stands
//! for the most negative cell, adding the step overflows just when the index crosses the limit.

use super::ir::{Exit, Function, Opcode};
use super::ops::{Binary, Cond};
use crate::arch::CellWidth;

/// The most negative cell.
pub fn bias(cell: CellWidth) -> i64 {
    1 << (cell.bits() - 1)
}

/// Biases the index anew at each test that [`induction`](super::induction) has left. Returns
/// whether there were any.
pub fn expand(function: &mut Function) -> bool {
    let mut changed = false;
    for id in function.blocks.keys() {
        let block = &function.blocks[id];
        let Exit::Branch(cond) = block.exit else {
            continue;
        };
        let node = function.nodes[block.operands[0]].clone();
        let (Opcode::Crosses, &[index, limit, step]) = (node.op, node.args.as_slice()) else {
            continue;
        };
        let bias = function.number(bias(function.cell));
        let distance = function.append(id, Opcode::Binary(Binary::Sub), &[index, limit], node.site);
        let biased = function.append(
            id,
            Opcode::Binary(Binary::Add),
            &[distance, bias],
            node.site,
        );
        let block = &mut function.blocks[id];
        if cond != Cond::EQ {
            block.edges.swap(0, 1);
        }
        block.exit = Exit::NoOverflow;
        block.operands.copy_from_slice(&[biased, step]);
        changed = true;
    }
    changed
}
