//! Moves computations down to where they are needed: into the only arm of a branch that uses
//! them, and a step of a variable to after the last use of its old value.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;

use super::ir::{Bb, Function, Node, Opcode, Val};
use super::ops::Binary;
use crate::graph::Shape;

/// Where a value is used.
#[derive(Clone, Copy, PartialEq)]
enum Users {
    None,
    /// In this block, and maybe in blocks that it dominates.
    Under(Bb),
    Scattered,
}

/// Sinks pure nodes into the arms that use them.
pub fn sink(function: &mut Function) {
    let shape = function.shape();
    if shape.order.len() > 1 {
        sink_into_arms(function, &shape);
    }
}

/// Sinks steps within their blocks. After this an address may be used before its place, so
/// instruction selection must take every constant term of an address as a displacement.
pub fn sink_all_steps(function: &mut Function) {
    repeat_steps_in_latches(function);
    let mut waiting = vec![false; function.nodes.len()];
    for block in function.blocks.keys() {
        sink_steps(function, block, &mut waiting);
    }
}

/// Makes the step of a loop's variable anew at the end of the turn, if it was shared with an
/// earlier address. Otherwise the old and new values would need a register each.
fn repeat_steps_in_latches(function: &mut Function) {
    if function.blocks.len() == 1 {
        return;
    }
    let is_access = |node: &&Node| matches!(node.op, Opcode::Load(_) | Opcode::Store(_));
    let mut only_addresses: FxHashSet<Val> = function
        .placed()
        .filter(is_access)
        .map(|node| node.args[0])
        .collect();
    for node in function.placed() {
        node.args[usize::from(is_access(&node))..]
            .iter()
            .for_each(|arg| {
                only_addresses.remove(arg);
            });
    }
    for id in function.blocks.keys() {
        for edge in 0..function.blocks[id].edges.len() {
            let header = function.blocks[id].edges[edge].to;
            for position in 0..function.blocks[header].params.len() {
                let next = function.blocks[id].edges[edge].args[position];
                let node = function.nodes[next].clone();
                let steps = node.op == Opcode::Binary(Binary::Add)
                    && function.split_offset(next).0
                        == Some(function.blocks[header].params[position]);
                let shared = function.blocks[id].operands.contains(&next)
                    || function.blocks[id].edges.len() > 2;
                if steps && node.block != id && !shared && only_addresses.contains(&next) {
                    function.blocks[id].edges[edge].args[position] =
                        function.append(id, node.op, &node.args, node.site);
                }
            }
        }
    }
}

fn sink_into_arms(function: &mut Function, shape: &Shape<Bb>) {
    let mut users = vec![Users::None; function.nodes.len()];
    let note = |users: &mut [Users], value: Val, block: Bb| {
        let known = &mut users[value.index()];
        *known = match *known {
            Users::None => Users::Under(block),
            Users::Under(other) if shape.dominates(other, block) => *known,
            Users::Under(other) if shape.dominates(block, other) => Users::Under(block),
            _ => Users::Scattered,
        };
    };
    for &block in shape.order.iter().rev() {
        function.blocks[block]
            .exit_uses()
            .for_each(|value| note(&mut users, value, block));
        let mut nodes = std::mem::take(&mut function.blocks[block].nodes);
        nodes.reverse();
        nodes.retain(|&value| {
            let node = &function.nodes[value];
            // Moving a node with two variable operands would keep two values alive for one.
            let light = node
                .args
                .iter()
                .filter(|&&arg| !function.nodes[arg].op.floats())
                .count()
                <= 1;
            let home = match users[value.index()] {
                Users::Under(user)
                    if node.op.is_pure() && !matches!(node.op, Opcode::Result(_)) =>
                {
                    let next = shape.predecessors(user) == [block];
                    let level = shape.innermost(user) == shape.innermost(block);
                    if next || level && light { user } else { block }
                }
                _ => block,
            };
            node.args
                .iter()
                .for_each(|&arg| note(&mut users, arg, home));
            if home != block {
                function.nodes[value].block = home;
                function.blocks[home].nodes.insert(0, value);
            }
            home == block
        });
        nodes.reverse();
        function.blocks[block].nodes = nodes;
    }
}

/// Delays each addition of a constant until a node needs it for more than an address.
fn sink_steps(function: &mut Function, block: Bb, waiting: &mut [bool]) {
    let mut delayed = Vec::new();
    let mut nodes = Vec::new();
    for value in std::mem::take(&mut function.blocks[block].nodes) {
        let node = &function.nodes[value];
        let addresses = usize::from(matches!(node.op, Opcode::Load(_) | Opcode::Store(_)));
        let is_call = matches!(node.op, Opcode::Call(_));
        let flushed = if is_call { &delayed[..] } else { &[] };
        for &arg in node.args[addresses..].iter().chain(flushed) {
            if std::mem::take(&mut waiting[arg.index()]) {
                nodes.push(arg);
            }
        }
        if is_call {
            delayed.clear();
        }
        if function
            .as_binary(value, Binary::Add)
            .is_some_and(|(_, b)| function.as_const(b).is_some())
        {
            waiting[value.index()] = true;
            delayed.push(value);
        } else {
            nodes.push(value);
        }
    }
    nodes.extend(
        delayed
            .into_iter()
            .filter(|value| std::mem::take(&mut waiting[value.index()])),
    );
    function.blocks[block].nodes = nodes;
}
