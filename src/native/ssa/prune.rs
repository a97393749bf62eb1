//! Removes what has no bearing on the result: blocks, parameters, nodes and jumps.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;

use super::alias;
use super::ir::{Bb, Block, Exit, Function, Opcode, Val};
use crate::graph::reverse_postorder;
use crate::program::Program;

/// For each block, the edges into it: their block, and their place among its edges.
type Incoming = Vec<SmallVec<[(Bb, usize); 2]>>;

/// Prunes `function`. Returns whether a parameter gave way to its only value.
pub fn prune(function: &mut Function, program: &Program) -> bool {
    let (order, incoming) = drop_unreachable(function);
    let replaced = replace_trivial_params(function, &order, &incoming);
    drop_dead(function, program, &order, &incoming);
    if order.len() > 1 {
        straighten(
            function,
            &order,
            incoming.iter().map(|edges| edges.len()).collect(),
        );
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

fn replace_trivial_params(function: &mut Function, order: &[Bb], incoming: &Incoming) -> bool {
    let mut any = false;
    loop {
        let mut changed = false;
        for &block in &order[1..] {
            for index in 0..function.blocks[block].params.len() {
                let param = function.blocks[block].params[index];
                if function.nodes[param].op != Opcode::Param {
                    continue;
                }
                let mut others = (incoming[block.index()].iter())
                    .map(|&(from, edge)| {
                        function.resolve(function.blocks[from].edges[edge].args[index])
                    })
                    .filter(|&arg| arg != param);
                if let Some(only) = others
                    .next()
                    .filter(|&first| others.all(|arg| arg == first))
                {
                    function.replace(param, only);
                    changed = true;
                }
            }
        }
        any |= changed;
        if !changed {
            return any;
        }
    }
}

fn drop_dead(function: &mut Function, program: &Program, order: &[Bb], incoming: &Incoming) {
    let mut live = vec![false; function.nodes.len()];
    let mut position = vec![0; function.nodes.len()];
    let mut pending: Vec<Val> = function.blocks[Function::ENTRY].params.clone();
    for &id in order {
        function.resolve_exit(id);
        for index in 0..function.blocks[id].nodes.len() {
            let node = function.blocks[id].nodes[index];
            function.resolve_args(node);
            if must_stay(function, program, node) {
                pending.push(node);
            }
        }
        let block = &function.blocks[id];
        pending.extend(&block.operands);
        block
            .params
            .iter()
            .enumerate()
            .for_each(|(index, param)| position[param.index()] = index);
    }
    while let Some(value) = pending.pop() {
        if std::mem::replace(&mut live[value.index()], true) {
            continue;
        }
        let node = &function.nodes[value];
        pending.extend(&node.args);
        if node.op == Opcode::Param {
            let arg = |&(from, edge): &(Bb, usize)| {
                function.blocks[from].edges[edge].args[position[value.index()]]
            };
            pending.extend(incoming[node.block.index()].iter().map(arg));
        }
    }
    for &id in order {
        function.blocks[id].nodes.retain(|node| live[node.index()]);
        if function.blocks[id]
            .params
            .iter()
            .all(|param| live[param.index()])
        {
            continue;
        }
        let mut params = std::mem::take(&mut function.blocks[id].params);
        for &(from, edge) in &incoming[id.index()] {
            let mut keep = params.iter().map(|param| live[param.index()]);
            function.blocks[from].edges[edge]
                .args
                .retain(|_| keep.next() == Some(true));
        }
        params.retain(|param| live[param.index()]);
        function.blocks[id].params = params;
    }
}

fn must_stay(function: &Function, program: &Program, value: Val) -> bool {
    match function.nodes[value].op {
        Opcode::Replaced(_) | Opcode::StackLoad(_) | Opcode::ReadA => false,
        Opcode::Load(_) | Opcode::Wide(_) => alias::can_trap(function, program, value),
        op => !op.is_pure(),
    }
}

/// Skips empty blocks and merges those that always follow each other.
fn straighten(function: &mut Function, order: &[Bb], mut arrivals: Vec<usize>) {
    for &id in order {
        for index in 0..function.blocks[id].edges.len() {
            // The count ends the walk round an empty endless loop.
            for _ in 0..16 {
                let to = function.blocks[id].edges[index].to;
                let next = &function.blocks[to];
                if next.exit != Exit::Jump || !next.nodes.is_empty() || !next.params.is_empty() {
                    break;
                }
                let onward = next.edges[0].clone();
                if onward.to == to {
                    break;
                }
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
    for &id in order {
        loop {
            let block = &mut function.blocks[id];
            if matches!(block.exit, Exit::Branch(_)) && block.edges[0] == block.edges[1] {
                let edge = block.edges.remove(0);
                arrivals[edge.to.index()] -= 1;
                block.end(Exit::Jump, &[], [edge]);
            }
            let Some(edge) = block.edges.first().filter(|_| block.exit == Exit::Jump) else {
                break;
            };
            let next = edge.to;
            if arrivals[next.index()] != 1 || next == id || !edge.args.is_empty() {
                break;
            }
            let next = std::mem::take(&mut function.blocks[next]);
            next.nodes
                .iter()
                .for_each(|&node| function.nodes[node].block = id);
            let block = &mut function.blocks[id];
            block.nodes.extend(next.nodes);
            block.end(next.exit, &next.operands, next.edges);
            block.site = next.site;
        }
    }
}
