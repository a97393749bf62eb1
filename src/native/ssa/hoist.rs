//! Moves what a loop computes anew each turn, though it cannot change, to before the loop.

use super::alias::{self, Access, Memory};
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
    for index in (0..shape.loops.len()).rev() {
        let view = LoopView::new(&shape, index);
        let writes = |&value: &Val| {
            !function.nodes[value].op.is_pure()
                && !matches!(function.nodes[value].op, Opcode::Load(_))
        };
        let writers: Vec<Val> = view.nodes(function).filter(writes).collect();
        for &block in view.blocks {
            // Whether a failure here would come as surely, and with the same effects, before the loop.
            let mut first = block == view.header;
            for value in std::mem::take(&mut function.blocks[block].nodes) {
                let node = &function.nodes[value];
                let traps = alias::can_trap(function, memory.program, value);
                let movable = node
                    .args
                    .iter()
                    .all(|&arg| view.is_invariant(function, arg))
                    && (first || !traps)
                    && match node.op {
                        Opcode::Load(bytes) => {
                            let access = Access::new(function, node.args[0], bytes);
                            writers.len() <= MOST_WRITERS
                                && !memory.is_volatile(access)
                                && !writers
                                    .iter()
                                    .any(|&writer| memory.writes(function, writer, access))
                        }
                        op => op.is_pure() || matches!(op, Opcode::Wide(_)),
                    };
                first &= movable
                    || node.op.is_pure()
                    || matches!(node.op, Opcode::Load(_)) && !memory.is_caught();
                let home = if movable { view.preheader } else { block };
                function.nodes[value].block = home;
                function.blocks[home].nodes.push(value);
                changed |= movable;
            }
        }
    }
    changed
}
