//! Folds every node and branch, and shares common subexpressions.

use super::builder::{Builder, Test};
use super::facts::Facts;

use super::ir::{Bb, Exit, Function, Opcode, Val};
use super::ops::Cond;
use super::prune::prune;
use crate::graph::Shape;
use crate::program::Program;

/// Folding a branch can make a parameter constant, which folds more; so many times at most.
const ROUNDS: usize = 5;
/// So many branches before a test are searched for one that settles it.
const EARLIER_BRANCHES: usize = 8;

/// Simplifies and prunes `function`.
pub fn simplify(function: &mut Function, program: &Program, facts: Option<&Facts>) {
    for _ in 0..ROUNDS {
        let shape = function.shape();
        let mut builder = Builder::new(function, &shape, Function::ENTRY);
        for &block in &shape.order {
            builder.block = block;
            for node in std::mem::take(&mut builder.function.blocks[block].nodes) {
                simplify_node(&mut builder, node, program, facts);
            }
            simplify_exit(&mut builder, &shape, block);
        }
        if !prune(function, program) {
            break;
        }
    }
}

fn simplify_node(builder: &mut Builder, value: Val, program: &Program, facts: Option<&Facts>) {
    let function = &mut *builder.function;
    function.resolve_args(value);
    let op = function.nodes[value].op;
    if let Some(constant) = facts.and_then(|facts| facts.fixed_load(function, program, value)) {
        let constant = function.constant(constant);
        return function.replace(value, constant);
    }
    match op {
        Opcode::Replaced(_) => {}
        // A division that has not failed once will not fail again.
        Opcode::Wide(_) => builder.place(value),
        Opcode::Call(call) if facts.is_some_and(|facts| facts.is_pure(call)) => {
            builder.place(value)
        }
        _ if op.is_pure() => builder.place(value),
        _ => function.blocks[builder.block].nodes.push(value),
    }
}

fn simplify_exit(builder: &mut Builder, shape: &Shape<Bb>, id: Bb) {
    builder.function.resolve_exit(id);
    let block = &builder.function.blocks[id];
    let Exit::Branch(cond) = block.exit else {
        return;
    };
    let operands = [block.operands[0], block.operands[1]];
    builder.site = block.site;
    let test = match builder.test(cond, operands[0], operands[1]) {
        Test::Compare(cond, a, b) => implied(builder.function, shape, id, cond, [a, b])
            .map_or(Test::Compare(cond, a, b), Test::Known),
        known => known,
    };
    let block = &mut builder.function.blocks[id];
    match test {
        Test::Known(holds) => block.keep_only_edge(usize::from(!holds)),
        Test::Compare(cond, a, b) => {
            block.exit = Exit::Branch(cond);
            block.operands.copy_from_slice(&[a, b]);
        }
    }
}

/// The result of a test, if one of the last branches on the only way to `block` has settled it.
fn implied(
    function: &Function,
    shape: &Shape<Bb>,
    mut block: Bb,
    cond: Cond,
    operands: [Val; 2],
) -> Option<bool> {
    for _ in 0..EARLIER_BRANCHES {
        let &[above] = shape.predecessors(block) else {
            return None;
        };
        let branch = &function.blocks[above];
        if let Exit::Branch(earlier) = branch.exit
            && *branch.operands == operands
        {
            let held = if branch.edges[0].to == block {
                earlier
            } else {
                earlier.negated()
            };
            if let Some(result) = held.implies(cond) {
                return Some(result);
            }
        }
        block = above;
    }
    None
}
