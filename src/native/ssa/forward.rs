//! Gives a load the value that an earlier load or store of the same place has at hand, and drops
//! stores that are overwritten unseen.

use cranelift_entity::EntityRef;

use super::access::{Access, can_trap};
use super::alias::Memory;
use super::ir::{Bb, Function, Opcode, Val};
use super::ops::Binary;
use crate::graph::Shape;

/// So many places are remembered; more would only be spilled.
const REMEMBERED: usize = 16;

/// Places, each with the value that it is known to hold.
type Available = Vec<(Access, Val)>;

/// Returns whether anything changed.
pub fn forward(function: &mut Function, memory: &Memory) -> bool {
    if function.placed().filter(|node| node.op.is_access()).count() < 2 {
        return false;
    }
    let shape = function.shape();
    let mut at_end: Vec<Available> = vec![Vec::new(); function.blocks.len()];
    let mut changed = false;
    for &block in &shape.order {
        let params = function.blocks[block].params.len();
        let mut available = at_start(function, &shape, block, &at_end);
        for index in 0..function.blocks[block].nodes.len() {
            let value = function.blocks[block].nodes[index];
            changed |= visit(function, memory, value, &mut available);
        }
        // A join may have gained parameters that nothing uses, and pruning must take away.
        changed |= function.blocks[block].params.len() > params;
        changed |= drop_overwritten(function, memory, block);
        at_end[block.index()] = available;
    }
    changed
}

fn value_at(available: &Available, access: Access) -> Option<Val> {
    let found = available.iter().find(|(other, _)| *other == access);
    found.map(|&(_, value)| value)
}

/// What all predecessors of `block` have at hand. Where their values differ, it gets a parameter.
fn at_start(
    function: &mut Function,
    shape: &Shape<Bb>,
    block: Bb,
    at_end: &[Available],
) -> Available {
    let predecessors = shape.predecessors(block);
    let Some(first) = predecessors.first().filter(|_| !shape.is_reentered(block)) else {
        return Vec::new();
    };
    let mut available = Vec::new();
    for &(access, value) in &at_end[first.index()] {
        let held_by = |from: &Bb| value_at(&at_end[from.index()], access);
        let held = || predecessors.iter().map(held_by);
        if held().all(|other| other == Some(value)) {
            available.push((access, value));
        } else if held().all(|other| other.is_some()) {
            available.push((access, function.add_param(block)));
            let count = function.blocks[block].params.len();
            for from in predecessors {
                let edges = function.blocks[*from].edges.iter_mut();
                let lacking = edges.filter(|edge| edge.to == block && edge.args.len() < count);
                lacking.for_each(|edge| edge.args.extend(held_by(from)));
            }
        }
    }
    available
}

/// Brings `available` past the node `value`. Returns whether that was a load that it could serve.
fn visit(function: &mut Function, memory: &Memory, value: Val, available: &mut Available) -> bool {
    function.resolve_args(value);
    let node = function.nodes[value].clone();
    let (Opcode::Load(bytes) | Opcode::Store(bytes)) = node.op else {
        // A value kept over a call would be saved and restored, which costs more than a load.
        available
            .retain(|&(access, _)| !node.op.is_call() && !memory.writes(function, value, access));
        return false;
    };
    let access = Access::new(function, node.args[0], bytes);
    if let (Opcode::Load(_), Some(known)) = (node.op, value_at(available, access)) {
        if bytes == function.cell.bytes() {
            function.replace(value, known);
        } else {
            let mask = function.number((1 << (8 * bytes)) - 1);
            function.nodes[value].op = Opcode::Binary(Binary::And);
            function.nodes[value].args = [known, mask].as_slice().into();
        }
        return true;
    }
    available.retain(|&(other, _)| !memory.writes(function, value, other));
    if available.len() == REMEMBERED {
        available.remove(0);
    }
    if !access.is_hardware() {
        let stored = node.args.get(1).copied();
        available.push((access, stored.unwrap_or(value)));
    }
    false
}

/// Drops the stores in `block` whose place is stored to again before anything can look.
fn drop_overwritten(function: &mut Function, memory: &Memory, block: Bb) -> bool {
    let mut nodes = std::mem::take(&mut function.blocks[block].nodes);
    let before = nodes.len();
    let mut overwritten: Vec<Access> = Vec::new();
    nodes.reverse();
    nodes.retain(|&value| {
        let node = &function.nodes[value];
        overwritten.retain(|&access| !memory.reads(function, value, access));
        let Opcode::Store(bytes) = node.op else {
            return true;
        };
        let access = Access::new(function, node.args[0], bytes);
        if overwritten.contains(&access) {
            return false;
        }
        let plain = !can_trap(function, memory.program, value)
            && access.region(memory.program).is_some()
            && !memory.is_volatile(access);
        overwritten.extend((plain && overwritten.len() < REMEMBERED).then_some(access));
        true
    });
    nodes.reverse();
    function.blocks[block].nodes = nodes;
    function.blocks[block].nodes.len() < before
}
