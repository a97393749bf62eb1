//! Turns a branch on flags joined by `AND` and `OR` into a branch for each comparison.

use cranelift_entity::EntityRef;

use super::ir::{Bb, Edge, Exit, Function, Opcode};

/// Returns whether anything changed.
pub fn split(function: &mut Function) -> bool {
    if !function
        .placed()
        .any(|node| matches!(node.op, Opcode::Select(_)))
    {
        return false;
    }
    let uses = function.use_counts();
    let mut pending: Vec<Bb> = function.blocks.keys().collect();
    let mut changed = false;
    while let Some(id) = pending.pop() {
        let block = &function.blocks[id];
        let Exit::Branch(cond) = block.exit else {
            continue;
        };
        let (tested, against) = (block.operands[0], block.operands[1]);
        let node = &function.nodes[tested];
        let (Opcode::Select(first), &[a, b, yes, no]) = (node.op, node.args.as_slice()) else {
            continue;
        };
        let decides =
            |arm| function.as_number(arm).is_some() && function.as_number(against).is_some();
        if uses[tested.index()] != 1 || !(decides(yes) || decides(no)) {
            continue;
        }
        let (edges, site) = (block.edges.clone(), block.site);
        let arms = [yes, no].map(|arm| {
            let next = function.add_block(site);
            function.blocks[next].end(Exit::Branch(cond), &[arm, against], edges.clone());
            pending.push(next);
            Edge::to(next)
        });
        function.blocks[id].end(Exit::Branch(first), &[a, b], arms);
        pending.push(id);
        changed = true;
    }
    changed
}
