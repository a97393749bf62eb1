//! Checks, in builds with debug assertions, that a pass has left a routine well formed.

use cranelift_entity::EntityRef;

use super::ir::{Bb, Function, Val};

/// Panics with a dump of `function` if a value is used where it is not known.
pub fn verify(function: &Function, pass: &str) {
    if cfg!(debug_assertions)
        && let Err(fault) = check(function)
    {
        panic!("after `{pass}`: {fault}\n{function}");
    }
}

fn check(function: &Function) -> Result<(), String> {
    let shape = function.shape();
    let mut defined: Vec<Option<Bb>> = vec![None; function.nodes.len()];
    for &id in &shape.order {
        let block = &function.blocks[id];
        let known = |defined: &[Option<Bb>], value: Val| {
            let dominates = defined[value.index()].is_some_and(|home| shape.dominates(home, id));
            let fine = dominates || function.nodes[value].op.floats();
            fine.then_some(())
                .ok_or_else(|| format!("{value} is not known in {id}"))
        };
        for &value in block.params.iter().chain(&block.nodes) {
            function.nodes[value]
                .args
                .iter()
                .try_for_each(|&arg| known(&defined, arg))?;
            if function.nodes[value].block != id {
                return Err(format!("{value} does not know that it lies in {id}"));
            }
            defined[value.index()] = Some(id);
        }
        block
            .exit_uses()
            .try_for_each(|value| known(&defined, value))?;
        if block
            .edges
            .iter()
            .any(|edge| edge.args.len() != function.blocks[edge.to].params.len())
        {
            return Err(format!("an edge of {id} has the wrong number of arguments"));
        }
    }
    Ok(())
}
