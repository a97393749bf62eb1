//! Removes what has no bearing on the result: blocks, parameters, nodes and jumps.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;

use super::access::can_trap;
use super::ir::{Bb, Block, Exit, Function, Opcode, Val};
use crate::graph::reverse_postorder;
use crate::program::Program;

/// For each block, the edges into it: their block, and their place among its edges.
type Incoming = Vec<SmallVec<[(Bb, usize); 2]>>;

/// A walk through empty blocks ends after so many, in case they form an endless loop.
const MOST_SKIPPED: usize = 16;

/// Prunes `function`. Returns whether a parameter gave way to its only value.
pub fn prune(function: &mut Function, program: &Program) -> bool {
    let (order, incoming) = drop_unreachable(function);
    let replaced = replace_trivial_params(function, &order, &incoming);
    drop_dead(function, program, &order, &incoming);
    if order.len() > 1 {
        let mut arrivals: Vec<usize> = incoming.iter().map(|edges| edges.len()).collect();
        for &block in &order {
            skip_empty_blocks(function, block, &mut arrivals);
        }
        for &block in &order {
            merge_followers(function, block, &mut arrivals);
        }
    }
    replaced
}

fn drop_unreachable(function: &mut Function) -> (Vec<Bb>, Incoming) {
    let order = reverse_postorder(function.blocks.len(), |block| function.successors(block));
    let mut incoming: Incoming = vec![SmallVec::new(); function.blocks.len()];
    for &block in &order {
        for (index, edge) in function.blocks[block].edges.iter().enumerate() {
            incoming[edge.to.index()].push((block, index));
        }
    }
    for (id, block) in function.blocks.iter_mut().skip(1) {
        if incoming[id.index()].is_empty() {
            *block = Block::default();
        }
    }
    (order, incoming)
}

/// Replaces each parameter that is given only one value, besides itself.
fn replace_trivial_params(function: &mut Function, order: &[Bb], incoming: &Incoming) -> bool {
    let (mut any, mut changed) = (false, true);
    let mut blocks = order[1..].to_vec();
    while std::mem::take(&mut changed) {
        for &block in &blocks {
            for index in 0..function.blocks[block].params.len() {
                if let Some(only) = only_value(function, block, index, incoming) {
                    function.replace(function.blocks[block].params[index], only);
                    (any, changed) = (true, true);
                }
            }
        }
        // A join waits for those before it, but a loop for those inside it.
        blocks.reverse();
    }
    any
}

fn only_value(function: &Function, block: Bb, index: usize, incoming: &Incoming) -> Option<Val> {
    let param = function.blocks[block].params[index];
    if function.nodes[param].op != Opcode::Param {
        return None;
    }
    let args = arguments(function, block, index, incoming).map(|arg| function.resolve(arg));
    let mut others = args.filter(|&arg| arg != param);
    others
        .next()
        .filter(|&first| others.all(|arg| arg == first))
}

/// What each edge gives the parameter of `block` at `index`.
fn arguments(
    function: &Function,
    block: Bb,
    index: usize,
    incoming: &Incoming,
) -> impl Iterator<Item = Val> {
    let edges = incoming[block.index()].iter();
    edges.map(move |&(from, edge)| function.blocks[from].edges[edge].args[index])
}

fn drop_dead(function: &mut Function, program: &Program, order: &[Bb], incoming: &Incoming) {
    order
        .iter()
        .for_each(|&block| function.resolve_block(block));
    let live = live_values(function, program, order, incoming);
    let is_live = |value: &Val| live[value.index()];
    for &id in order {
        function.blocks[id].nodes.retain(is_live);
        if function.blocks[id].params.iter().all(is_live) {
            continue;
        }
        let mut params = std::mem::take(&mut function.blocks[id].params);
        for &(from, edge) in &incoming[id.index()] {
            let mut keep = params.iter().map(is_live);
            let args = &mut function.blocks[from].edges[edge].args;
            args.retain(|_| keep.next() == Some(true));
        }
        params.retain(is_live);
        function.blocks[id].params = params;
    }
}

/// Whether each value has an effect or leads to one.
fn live_values(
    function: &Function,
    program: &Program,
    order: &[Bb],
    incoming: &Incoming,
) -> Vec<bool> {
    let mut position = vec![0; function.nodes.len()];
    let mut pending: Vec<Val> = function.blocks[Function::ENTRY].params.clone();
    for block in order.iter().map(|&id| &function.blocks[id]) {
        pending.extend(
            block
                .nodes
                .iter()
                .filter(|&&node| must_stay(function, program, node)),
        );
        pending.extend(&block.operands);
        for (index, param) in block.params.iter().enumerate() {
            position[param.index()] = index;
        }
    }
    let mut live = vec![false; function.nodes.len()];
    while let Some(value) = pending.pop() {
        if std::mem::replace(&mut live[value.index()], true) {
            continue;
        }
        let node = &function.nodes[value];
        pending.extend(&node.args);
        if node.op == Opcode::Param {
            pending.extend(arguments(
                function,
                node.block,
                position[value.index()],
                incoming,
            ));
        }
    }
    live
}

fn must_stay(function: &Function, program: &Program, value: Val) -> bool {
    match function.nodes[value].op {
        Opcode::Replaced(_) | Opcode::StackLoad(_) | Opcode::ReadA => false,
        Opcode::Load(_) | Opcode::Wide(_) => can_trap(function, program, value),
        op => !op.is_pure(),
    }
}

/// Leads the edges of `id` past the blocks that only jump on.
fn skip_empty_blocks(function: &mut Function, id: Bb, arrivals: &mut [usize]) {
    for index in 0..function.blocks[id].edges.len() {
        for _ in 0..MOST_SKIPPED {
            let to = function.blocks[id].edges[index].to;
            let next = &function.blocks[to];
            let is_empty = next.nodes.is_empty() && next.params.is_empty();
            if !is_empty || next.exit != Exit::Jump || next.edges[0].to == to {
                break;
            }
            let onward = next.edges[0].clone();
            arrivals[to.index()] -= 1;
            if arrivals[to.index()] == 0 {
                function.blocks[to] = Block::default();
            } else {
                arrivals[onward.to.index()] += 1;
            }
            function.blocks[id].edges[index] = onward;
        }
    }
}

/// Lets `id` take in the blocks that always follow it, and only it.
fn merge_followers(function: &mut Function, id: Bb, arrivals: &mut [usize]) {
    loop {
        let block = &mut function.blocks[id];
        if matches!(block.exit, Exit::Branch(_)) && block.edges[0] == block.edges[1] {
            block.keep_only_edge(0);
            arrivals[block.edges[0].to.index()] -= 1;
        }
        let Some(edge) = block.edges.first().filter(|_| block.exit == Exit::Jump) else {
            return;
        };
        let next = edge.to;
        if arrivals[next.index()] != 1 || next == id || !edge.args.is_empty() {
            return;
        }
        let next = std::mem::take(&mut function.blocks[next]);
        for &node in &next.nodes {
            function.nodes[node].block = id;
        }
        let block = &mut function.blocks[id];
        block.nodes.extend(next.nodes);
        block.end(next.exit, &next.operands, next.edges);
        block.site = next.site;
    }
}
