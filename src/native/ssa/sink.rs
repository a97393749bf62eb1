//! Moves a computation down into the only arm of a branch that uses it.

use cranelift_entity::EntityRef;

use super::ir::{Bb, Function, Opcode, Val};
use crate::graph::Shape;

/// Where a value is used.
#[derive(Clone, Copy, PartialEq)]
enum Users {
    None,
    /// In this block, and maybe in blocks that it dominates.
    Under(Bb),
    Scattered,
}

impl Users {
    fn add(&mut self, shape: &Shape<Bb>, block: Bb) {
        *self = match *self {
            Users::None => Users::Under(block),
            Users::Under(other) if shape.dominates(other, block) => *self,
            Users::Under(other) if shape.dominates(block, other) => Users::Under(block),
            _ => Users::Scattered,
        };
    }
}

/// Works backwards, so that a node's users have moved before it does.
pub fn sink(function: &mut Function) {
    let shape = function.shape();
    if shape.order.len() == 1 {
        return;
    }
    let mut users = vec![Users::None; function.nodes.len()];
    for &block in shape.order.iter().rev() {
        for value in function.blocks[block].exit_uses() {
            users[value.index()].add(&shape, block);
        }
        let mut staying = Vec::new();
        for value in std::mem::take(&mut function.blocks[block].nodes)
            .into_iter()
            .rev()
        {
            let home = match users[value.index()] {
                Users::Under(user) if should_move(function, &shape, value, user) => user,
                _ => block,
            };
            for arg in &function.nodes[value].args {
                users[arg.index()].add(&shape, home);
            }
            if home == block {
                staying.push(value);
            } else {
                function.nodes[value].block = home;
                function.blocks[home].nodes.insert(0, value);
            }
        }
        staying.reverse();
        function.blocks[block].nodes = staying;
    }
}

fn should_move(function: &Function, shape: &Shape<Bb>, value: Val, to: Bb) -> bool {
    let node = &function.nodes[value];
    // Moving a node with two variable operands far would keep two values alive for one.
    let variables = node
        .args
        .iter()
        .filter(|&&arg| !function.nodes[arg].op.floats());
    let is_light = variables.count() <= 1;
    let is_next = shape.predecessors(to) == [node.block];
    let same_loop = shape.innermost(to) == shape.innermost(node.block);
    node.op.is_pure() && !matches!(node.op, Opcode::Result(_)) && (is_next || same_loop && is_light)
}
