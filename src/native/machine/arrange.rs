//! Puts the blocks in order, so that the paths that run most often take the fewest branches.

use cranelift_entity::{EntityRef, EntitySet};

use super::frame::Frame;
use super::ir::{Code, End, Mb, Op};
use crate::graph::{Shape, reverse_postorder};

/// A block of up to so many operations is copied to save a jump back to it, or forwards to it.
const LARGEST_HEADER: usize = 10;
const LARGEST_TAIL: usize = 3;
/// One block takes in so many copies at most.
const MOST_COPIES: usize = 2;
/// A walk through empty blocks ends after so many, in case they form an endless loop.
const MOST_SKIPPED: usize = 16;

/// Returns the reachable blocks in their final order, the entry first.
pub fn arrange(code: &mut Code, frame: &Frame) -> Vec<Mb> {
    if code.blocks.len() == 1 {
        return vec![Code::ENTRY];
    }
    skip_empty_blocks(code, frame);
    let shape = code.shape();
    let cold = |block: Mb| code.blocks[block].end == End::Stop;
    let mut order = reverse_postorder(code.blocks.len(), |block: Mb| {
        let mut successors = code.blocks[block].end.successors();
        successors.sort_by_key(|&next| std::cmp::Reverse(shape.depth(next)));
        successors
    });
    order[1..].sort_by_key(|&block| cold(block));

    copy_small_targets(code, frame, &shape, &order);
    put_latches_first(code, &shape, &mut order);
    let mut reachable = EntitySet::new();
    reachable.extend(code.order());
    order.retain(|&block| reachable.contains(block));
    order
}

/// Replaces a jump by a copy of its target, where that is small and does not come next anyway.
fn copy_small_targets(code: &mut Code, frame: &Frame, shape: &Shape<Mb>, order: &[Mb]) {
    let mut rank = vec![0; code.blocks.len()];
    for (position, block) in order.iter().enumerate() {
        rank[block.index()] = position;
    }
    let worth_copying = |code: &Code, block: Mb| {
        let End::Jump(next) = code.blocks[block].end else {
            return None;
        };
        let (from, to, target) = (rank[block.index()], rank[next.index()], &code.blocks[next]);
        let limit = match target.end {
            End::Table(..) | End::Stop => return None,
            End::Jump(_) if to <= from => return None,
            _ if to <= from => LARGEST_HEADER,
            _ => LARGEST_TAIL,
        };
        let is_small = target.insts.len() <= limit && !target.has_calls();
        let same_frame = frame.inside.contains(block) == frame.inside.contains(next);
        let falls_through = to == from + 1 || is_way_back(code, shape, block, next);
        (is_small && same_frame && !falls_through).then(|| target.clone())
    };
    for &id in order.iter().rev() {
        for _ in 0..MOST_COPIES {
            let Some(copy) = worth_copying(code, id) else {
                break;
            };
            let block = &mut code.blocks[id];
            block.insts.extend(copy.insts);
            (block.end, block.site) = (copy.end, copy.site);
        }
    }
}

/// Whether `block` is the one arm of a loop's last test that leads back to its `header`.
fn is_way_back(code: &Code, shape: &Shape<Mb>, block: Mb, header: Mb) -> bool {
    let Some(id) = shape
        .innermost(block)
        .filter(|&id| shape.loops[id].header == header)
    else {
        return false;
    };
    let only_moves = code.blocks[block]
        .insts
        .iter()
        .all(|inst| matches!(inst.op, Op::Move { .. } | Op::Store { .. }));
    let leaves = |test: Mb| {
        let mut arms = code.blocks[test].end.successors().into_iter();
        arms.any(|next| !shape.in_loop(next, id))
    };
    only_moves && matches!(shape.predecessors(block), &[test] if leaves(test))
}

/// Lets the last block of a turn fall into the header; the way into the loop then jumps over it.
fn put_latches_first(code: &Code, shape: &Shape<Mb>, order: &mut [Mb]) {
    for each in shape.loops.values() {
        let is_latch = |&block: &Mb| {
            code.blocks[block].end == End::Jump(each.header)
                && is_way_back(code, shape, block, each.header)
        };
        if let Some(latch) = each.nodes.iter().copied().rfind(is_latch) {
            let position =
                |wanted: Mb| order.iter().position(|&block| block == wanted).unwrap_or(0);
            let (header, latch) = (position(each.header), position(latch));
            order[header..=latch.max(header)].rotate_right(1);
        }
    }
}

/// Leads each edge past the blocks that only jump on, unless the frame is made among them.
fn skip_empty_blocks(code: &mut Code, frame: &Frame) {
    for id in code.blocks.keys() {
        let mut end = std::mem::take(&mut code.blocks[id].end);
        let same_frame = |other: Mb| frame.inside.contains(other) == frame.inside.contains(id);
        let onward = |&block: &Mb| match code.blocks[block].end {
            End::Jump(after) if code.blocks[block].insts.is_empty() && same_frame(block) => {
                Some(after).filter(|&after| same_frame(after))
            }
            _ => None,
        };
        for next in end.successors_mut() {
            let way = std::iter::successors(onward(next), onward);
            *next = way.take(MOST_SKIPPED).last().unwrap_or(*next);
        }
        code.blocks[id].end = end;
    }
}
