//! Puts the blocks in order, so that the paths that run most often take the fewest branches.

use cranelift_entity::EntityRef;

use super::frame::Frame;
use super::ir::{Code, End, Mb, Op};
use crate::graph::{Shape, reverse_postorder};

/// A block of up to so many operations is copied to save a jump back to it, or forwards to it.
const LARGEST_HEADER: usize = 10;
const LARGEST_TAIL: usize = 3;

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

    let mut rank = vec![0; code.blocks.len()];
    order
        .iter()
        .enumerate()
        .for_each(|(position, block)| rank[block.index()] = position);
    for &block in order.iter().rev() {
        for _ in 0..2 {
            let End::Jump(next) = code.blocks[block].end else {
                break;
            };
            let (from, to) = (rank[block.index()], rank[next.index()]);
            let target = &code.blocks[next];
            let limit = match target.end {
                End::Table(..) | End::Stop => break,
                End::Jump(_) if to <= from => break,
                _ if to <= from => LARGEST_HEADER,
                _ => LARGEST_TAIL,
            };
            let calls = target
                .insts
                .iter()
                .any(|inst| matches!(inst.op, Op::Call { .. }));
            let same_frame = frame.inside.contains(block) == frame.inside.contains(next);
            if to == from + 1
                || next == block
                || calls
                || target.insts.len() > limit
                || !same_frame
                || is_edge(code, &shape, block, next)
            {
                break;
            }
            let copy = target.clone();
            let block = &mut code.blocks[block];
            block.insts.extend(copy.insts);
            (block.end, block.site) = (copy.end, copy.site);
        }
    }
    put_latches_first(code, &shape, &mut order);
    let mut reachable = vec![false; code.blocks.len()];
    for block in reverse_postorder(code.blocks.len(), |block: Mb| {
        code.blocks[block].end.successors()
    }) {
        reachable[block.index()] = true;
    }
    order.retain(|block| reachable[block.index()]);
    order
}

/// Whether `block` is the one arm of a loop's last test that leads back to its `header`.
fn is_edge(code: &Code, shape: &Shape<Mb>, block: Mb, header: Mb) -> bool {
    let Some(index) = shape
        .innermost(block)
        .filter(|&index| shape.loops[index].header == header)
    else {
        return false;
    };
    let only_moves = code.blocks[block]
        .insts
        .iter()
        .all(|inst| matches!(inst.op, Op::Move { .. } | Op::Store { .. }));
    let leaves = |test: Mb| {
        code.blocks[test]
            .end
            .successors()
            .iter()
            .any(|&next| !shape.in_loop(next, index))
    };
    only_moves && matches!(shape.predecessors(block), &[test] if leaves(test))
}

/// Lets the last block of a turn fall into the header; the way into the loop then jumps over it.
fn put_latches_first(code: &Code, shape: &Shape<Mb>, order: &mut [Mb]) {
    for each in &shape.loops {
        let is_latch = |&block: &Mb| {
            code.blocks[block].end == End::Jump(each.header)
                && is_edge(code, shape, block, each.header)
        };
        if let Some(latch) = each.nodes.iter().copied().rfind(is_latch) {
            let position =
                |wanted: Mb| order.iter().position(|&block| block == wanted).unwrap_or(0);
            let (header, latch) = (position(each.header), position(latch));
            order[header..=latch.max(header)].rotate_right(1);
        }
    }
}

fn skip_empty_blocks(code: &mut Code, frame: &Frame) {
    for id in code.blocks.keys() {
        let mut end = std::mem::take(&mut code.blocks[id].end);
        for next in end.successors_mut() {
            // The count ends the walk round an empty endless loop.
            for _ in 0..16 {
                let block = &code.blocks[*next];
                let same_frame =
                    |other: Mb| frame.inside.contains(other) == frame.inside.contains(id);
                match block.end {
                    End::Jump(after)
                        if block.insts.is_empty() && same_frame(*next) && same_frame(after) =>
                    {
                        *next = after
                    }
                    _ => break,
                }
            }
        }
        code.blocks[id].end = end;
    }
}
