//! Straightens a word's graph: merges blocks, threads jumps and drops what cannot run.

use cranelift_entity::{EntityRef, PrimaryMap};

use crate::program::effects::{Outcome, Outcomes};
use crate::program::flow::{Block, BlockId, Condition, End, Flow, Step};
use crate::program::{Op, Prim};

/// Each round may open the way for another; so many are run at most.
const ROUNDS: usize = 6;

/// Simplifies `flow` until nothing changes, or nearly so.
pub fn tidy(flow: &mut Flow, outcomes: &Outcomes) {
    for _ in 0..ROUNDS {
        let mut changed = false;
        for block in flow.blocks.keys() {
            changed |= flow.fuse_query_dup(block) | fold_block(&mut flow.blocks[block], outcomes);
        }
        drop_unreachable(flow);
        if !(follow_jumps(flow) | changed) {
            break;
        }
    }
    drop_unreachable(flow);
}

/// Ends `block` at a call that never returns, or settles or turns round its branch.
fn fold_block(block: &mut Block, outcomes: &Outcomes) -> bool {
    let never_returns = |step: &Step| match step.op {
        Op::Call(callee) => matches!(outcomes[callee], Outcome::Never { .. }),
        _ => false,
    };
    if let Some(index) = block.steps.iter().position(never_returns) {
        block.steps.truncate(index + 1);
        return std::mem::replace(&mut block.end, End::Stop) != End::Stop;
    }
    let End::Branch(Condition::If, [yes, no]) = block.end else {
        return false;
    };
    let mut last_first = block.steps.iter().rev();
    let flag = match last_first.next() {
        Some(step) if step.op == Op::Prim(Prim::ZeroEqual) => {
            block.steps.pop();
            block.end = End::Branch(Condition::If, [no, yes]);
            return true;
        }
        Some(step) if step.op == Op::Prim(Prim::Dup) => last_first.next().and_then(Step::number),
        step => step.and_then(Step::number),
    };
    let Some(flag) = flag else { return false };
    block.steps.pop();
    block.end = End::Jump(if flag != 0 { yes } else { no });
    true
}

/// Lets each block that ends in a jump take over the block that it jumps to, if it is the only
/// one to go there, or if a copy is small and likely to simplify.
fn follow_jumps(flow: &mut Flow) -> bool {
    let mut arrivals = vec![0u32; flow.blocks.len()];
    let mut reentered = vec![false; flow.blocks.len()];
    for (id, block) in &flow.blocks {
        for next in block.end.successors() {
            arrivals[next.index()] += 1;
            reentered[next.index()] |= next <= id;
        }
    }
    let mut changed = false;
    for id in flow.blocks.keys() {
        while let End::Jump(next) = flow.blocks[id].end {
            if reentered[next.index()] || next == id {
                break;
            }
            let follower = if arrivals[next.index()] == 1 {
                let emptied = Block {
                    steps: Vec::new(),
                    end: End::Stop,
                    site: flow.blocks[next].site,
                };
                std::mem::replace(&mut flow.blocks[next], emptied)
            } else if worth_copying(&flow.blocks[id], &flow.blocks[next]) {
                let copy = flow.blocks[next].clone();
                for after in copy.end.successors() {
                    arrivals[after.index()] += 1;
                }
                copy
            } else {
                break;
            };
            arrivals[next.index()] -= 1;
            let block = &mut flow.blocks[id];
            block.steps.extend(follower.steps);
            (block.end, block.site) = (follower.end, follower.site);
            changed = true;
        }
    }
    changed
}

/// Whether `to` is empty, or only branches on a flag that `from` has just made.
fn worth_copying(from: &Block, to: &Block) -> bool {
    let only_rearranges = |step: &Step| match step.op {
        Op::Prim(prim) => prim.shuffle().is_some() || prim.uses_return_stack(),
        _ => false,
    };
    match to.end {
        End::Jump(_) | End::Exit => to.steps.is_empty(),
        End::Branch(Condition::If, _) => {
            let mut last_steps = from.steps.iter().rev().take(4);
            let flag = last_steps.find(|step| !only_rearranges(step));
            let tests_flag = to.steps.len() <= 3 && to.steps.iter().all(only_rearranges);
            tests_flag && flag.is_some_and(|step| makes_flag(step.op))
        }
        _ => false,
    }
}

fn makes_flag(op: Op) -> bool {
    use Prim::*;
    matches!(
        op,
        Op::Literal(_)
            | Op::Prim(Equal | NotEqual | Less | Greater | ULess | UGreater | And | Or | Invert)
            | Op::Prim(ZeroEqual | ZeroNotEqual | ZeroLess | ZeroGreater)
    )
}

/// Drops the blocks that cannot run, and numbers the rest in reverse postorder.
fn drop_unreachable(flow: &mut Flow) {
    if flow.blocks.len() == 1 {
        return;
    }
    let order = flow.order();
    let mut renamed = vec![Flow::ENTRY; flow.blocks.len()];
    for (new, old) in order.iter().enumerate() {
        renamed[old.index()] = BlockId::new(new);
    }
    let mut blocks = PrimaryMap::with_capacity(order.len());
    for old in order {
        let block = &mut flow.blocks[old];
        for next in block.end.successors_mut() {
            *next = renamed[next.index()];
        }
        blocks.push(Block {
            steps: std::mem::take(&mut block.steps),
            ..*block
        });
    }
    flow.blocks = blocks;
}
