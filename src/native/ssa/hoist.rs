//! Moves what a loop computes anew each turn, though it cannot change, to before the loop.

use super::access::{Access, can_trap};
use super::alias::Memory;
use super::ir::{Function, Opcode, Val};
use super::loops::{self, LoopView};

/// In a loop with more nodes that may write memory, loads stay where they are.
const MOST_WRITERS: usize = 64;

/// Returns whether anything changed.
pub fn hoist(function: &mut Function, memory: &Memory) -> bool {
    let Some(shape) = loops::with_preheaders(function) else {
        return false;
    };
    let mut changed = false;
    for id in shape.loops.keys().rev() {
        changed |= hoist_from(function, memory, &LoopView::new(&shape, id));
    }
    changed
}

fn hoist_from(function: &mut Function, memory: &Memory, view: &LoopView) -> bool {
    let may_write = |&value: &Val| {
        let op = function.nodes[value].op;
        !op.is_pure() && !matches!(op, Opcode::Load(_))
    };
    let writers: Vec<Val> = view.nodes(function).filter(may_write).collect();
    let mut changed = false;
    for &block in view.blocks {
        // Whether a failure here would come as surely, and with the same effects, before the loop.
        let mut comes_first = block == view.header;
        for value in std::mem::take(&mut function.blocks[block].nodes) {
            let movable = is_steady(function, memory, view, &writers, value)
                && (comes_first || !can_trap(function, memory.program, value));
            let op = function.nodes[value].op;
            comes_first &=
                movable || op.is_pure() || matches!(op, Opcode::Load(_)) && !memory.is_caught();
            let home = if movable { view.preheader } else { block };
            function.nodes[value].block = home;
            function.blocks[home].nodes.push(value);
            changed |= movable;
        }
    }
    changed
}

/// Whether the node `value` only computes, and the same in every turn.
fn is_steady(
    function: &Function,
    memory: &Memory,
    view: &LoopView,
    writers: &[Val],
    value: Val,
) -> bool {
    let node = &function.nodes[value];
    if !node
        .args
        .iter()
        .all(|&arg| view.is_invariant(function, arg))
    {
        return false;
    }
    let Opcode::Load(bytes) = node.op else {
        return node.op.is_pure() || matches!(node.op, Opcode::Wide(_));
    };
    let access = Access::new(function, node.args[0], bytes);
    let changes_it = |&writer: &Val| memory.writes(function, writer, access);
    writers.len() <= MOST_WRITERS && !memory.is_volatile(access) && !writers.iter().any(changes_it)
}
