//! Delays the step of a variable until after the last use of its old value, so that the two can
//! share a register. A step is the addition of a constant.
//!
//! This is the last pass. After it an address may be used before its place, so instruction
//! selection must take every constant term of an address as a displacement.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;

use super::ir::{Bb, Function, Node, Val};
use super::ops::Binary;

pub fn delay(function: &mut Function) {
    if function.blocks.len() > 1 {
        let addresses = only_addresses(function);
        for block in function.blocks.keys() {
            repeat_steps(function, block, &addresses);
        }
    }
    let mut waiting = vec![false; function.nodes.len()];
    for block in function.blocks.keys() {
        delay_steps(function, block, &mut waiting);
    }
}

/// What `value` adds a constant to, if it is a step.
fn stepped(function: &Function, value: Val) -> Option<Val> {
    let (old, step) = function.as_binary(value, Binary::Add)?;
    function.as_const(step).map(|_| old)
}

/// The operands of `node`, but for an address that it loads from or stores to.
fn other_operands(node: &Node) -> &[Val] {
    &node.args[usize::from(node.op.is_access())..]
}

/// The values that nodes use as addresses, and as nothing else.
fn only_addresses(function: &Function) -> FxHashSet<Val> {
    let accesses = function.placed().filter(|node| node.op.is_access());
    let mut addresses: FxHashSet<Val> = accesses.map(|node| node.args[0]).collect();
    for value in function.placed().flat_map(other_operands) {
        addresses.remove(value);
    }
    addresses
}

/// Where the latch `id` passes on a step that an earlier block made for an address, makes it anew.
fn repeat_steps(function: &mut Function, id: Bb, addresses: &FxHashSet<Val>) {
    if function.blocks[id].edges.len() > 2 {
        return;
    }
    for edge in 0..function.blocks[id].edges.len() {
        let header = function.blocks[id].edges[edge].to;
        for position in 0..function.blocks[header].params.len() {
            let param = function.blocks[header].params[position];
            let next = function.blocks[id].edges[edge].args[position];
            let node = function.nodes[next].clone();
            if stepped(function, next) == Some(param)
                && node.block != id
                && addresses.contains(&next)
                && !function.blocks[id].operands.contains(&next)
            {
                let again = function.append(id, node.op, &node.args, node.site);
                function.blocks[id].edges[edge].args[position] = again;
            }
        }
    }
}

/// Holds each step in `block` back until a call, or a node that needs it for more than an address.
fn delay_steps(function: &mut Function, block: Bb, waiting: &mut [bool]) {
    let (mut nodes, mut delayed) = (Vec::new(), Vec::new());
    for value in std::mem::take(&mut function.blocks[block].nodes) {
        let node = &function.nodes[value];
        let mut release = |step: &Val| std::mem::take(&mut waiting[step.index()]);
        nodes.extend(other_operands(node).iter().copied().filter(&mut release));
        if node.op.is_call() {
            nodes.extend(delayed.drain(..).filter(release));
        }
        if stepped(function, value).is_some() {
            waiting[value.index()] = true;
            delayed.push(value);
        } else {
            nodes.push(value);
        }
    }
    delayed.retain(|step| std::mem::take(&mut waiting[step.index()]));
    nodes.extend(delayed);
    function.blocks[block].nodes = nodes;
}
