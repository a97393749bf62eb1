//! Gives a load the value that an earlier load or store of the same place has at hand, and drops
//! stores that are overwritten unseen.

use cranelift_entity::EntityRef;

use super::alias::{Access, Memory, can_trap};
use super::ir::{Bb, Function, Opcode, Val};
use super::ops::Binary;
use crate::graph::Shape;

/// So many places are remembered; more would only be spilled.
const REMEMBERED: usize = 16;

type Available = Vec<(Access, Val)>;

/// Returns whether anything changed.
pub fn forward(function: &mut Function, memory: &Memory) -> bool {
    let accesses = function
        .placed()
        .filter(|n| matches!(n.op, Opcode::Load(_) | Opcode::Store(_)));
    if accesses.count() < 2 {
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
    let find = |from: Bb, access| {
        at_end[from.index()]
            .iter()
            .find(|(a, _)| *a == access)
            .map(|&(_, v)| v)
    };
    let mut available = Vec::new();
    for &(access, value) in &at_end[first.index()] {
        if predecessors
            .iter()
            .all(|&from| find(from, access) == Some(value))
        {
            available.push((access, value));
        } else if predecessors
            .iter()
            .all(|&from| find(from, access).is_some())
        {
            let param = function.add_param(block);
            let count = function.blocks[block].params.len();
            for &from in predecessors {
                let edges = function.blocks[from].edges.iter_mut();
                let lacking = edges.filter(|edge| edge.to == block && edge.args.len() < count);
                lacking.for_each(|edge| edge.args.extend(find(from, access)));
            }
            available.push((access, param));
        }
    }
    available
}

fn visit(function: &mut Function, memory: &Memory, value: Val, available: &mut Available) -> bool {
    function.resolve_args(value);
    let node = function.nodes[value].clone();
    let (Opcode::Load(bytes) | Opcode::Store(bytes)) = node.op else {
        // A value kept over a call would be saved and restored, which costs more than a load.
        let is_call = matches!(node.op, Opcode::Call(_));
        available.retain(|&(access, _)| !is_call && !memory.writes(function, value, access));
        return false;
    };
    let access = Access::new(function, node.args[0], bytes);
    let known = available
        .iter()
        .find(|(other, _)| *other == access)
        .map(|&(_, known)| known);
    match (node.op, known) {
        (Opcode::Load(_), Some(known)) if bytes == function.cell.bytes() => {
            function.replace(value, known)
        }
        (Opcode::Load(_), Some(known)) => {
            let mask = function.number((1 << (8 * bytes)) - 1);
            function.nodes[value].op = Opcode::Binary(Binary::And);
            function.nodes[value].args = [known, mask].as_slice().into();
        }
        _ => {
            available.retain(|&(other, _)| !memory.writes(function, value, other));
            if available.len() == REMEMBERED {
                available.remove(0);
            }
            if !memory.is_hardware(access) {
                available.push((access, node.args.get(1).copied().unwrap_or(value)));
            }
            return false;
        }
    }
    true
}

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
