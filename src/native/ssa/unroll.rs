//! Lets a small counted loop take several turns for one step of its variables.
//!
//! The copies form a loop of their own, which runs while more turns are left than it takes. The
//! original follows and finishes, so that nothing after the loop has to change.

use rustc_hash::FxHashMap;

use super::ir::{Bb, Edge, Exit, Function, Opcode, Val};
use super::loops::{self, LoopView};
use super::ops::{Binary, Cond};

/// The turns that one pass through the copies takes.
const TURNS: i64 = 4;
/// The most nodes and blocks in a loop that is copied.
const LARGEST_BODY: usize = 14;
/// A loop known to turn no more than so often is laid out in full, if it then has at most
/// `LARGEST_RESULT` nodes and blocks.
const FEW_TURNS: i64 = 8;
const LARGEST_RESULT: usize = 100;
/// A loop known to turn less often than this would spend too much of its time in the original.
const MANY_TURNS: i64 = 32;

/// Returns whether anything changed.
pub fn unroll(function: &mut Function) -> bool {
    let Some(shape) = loops::with_preheaders(function) else {
        return false;
    };
    let mut changed = false;
    for index in 0..shape.loops.len() {
        let view = LoopView::new(&shape, index);
        let size = view.blocks.len() + view.nodes(function).count();
        let Some((latch, counter)) = counter(function, &view).filter(|_| is_plain(function, &view))
        else {
            continue;
        };
        let unroller = Unroller {
            view,
            latch,
            counter,
        };
        match function.as_number(function.blocks[unroller.view.preheader].edges[0].args[counter]) {
            Some(turns @ 1..=FEW_TURNS) if size * turns as usize <= LARGEST_RESULT => {
                unroller.lay_out(function, turns)
            }
            Some(..MANY_TURNS) => continue,
            _ if size <= LARGEST_BODY => unroller.add_quick_loop(function),
            _ => continue,
        }
        changed = true;
    }
    changed
}

/// The latch, and the place among the header's parameters of a count that alone ends the loop.
fn counter(function: &Function, view: &LoopView) -> Option<(Bb, usize)> {
    let mut latches = view.latches();
    let latch = latches.next().filter(|_| latches.next().is_none())?;
    let block = &function.blocks[latch];
    if block.exit != Exit::Branch(Cond::NE) || function.as_number(block.operands[1]) != Some(0) {
        return None;
    }
    let (count, step) = function.as_binary(block.operands[0], Binary::Add)?;
    let position = function.blocks[view.header]
        .params
        .iter()
        .position(|&param| param == count)?;
    let counts = function.as_number(step) == Some(-1)
        && block.edges[0].to == view.header
        && block.edges[0].args[position] == block.operands[0];
    let exits = view
        .blocks
        .iter()
        .flat_map(|&block| &function.blocks[block].edges)
        .filter(|edge| !view.contains(edge.to));
    (counts && exits.count() == 1 && !view.contains(block.edges[1].to)).then_some((latch, position))
}

/// Whether the loop has neither calls nor inner loops, which would dwarf what is saved.
fn is_plain(function: &Function, view: &LoopView) -> bool {
    view.blocks[1..]
        .iter()
        .all(|&block| !view.shape.is_reentered(block))
        && !view
            .nodes(function)
            .any(|node| matches!(function.nodes[node].op, Opcode::Call(_)))
}

struct Unroller<'a> {
    view: LoopView<'a>,
    latch: Bb,
    counter: usize,
}

impl Unroller<'_> {
    fn lay_out(&self, function: &mut Function, turns: i64) {
        let Edge { to, args } = function.blocks[self.view.preheader].edges[0].clone();
        let (last, args) = self.turns(function, self.view.preheader, args, turns - 1);
        function.blocks[last].end(Exit::Jump, &[], [Edge { to, args }]);
        let latch = &mut function.blocks[self.latch];
        let out = latch.edges.remove(1);
        latch.end(Exit::Jump, &[], [out]);
    }

    fn add_quick_loop(&self, function: &mut Function) {
        let LoopView {
            header, preheader, ..
        } = self.view;
        let quick = function.add_block(function.blocks[header].site);
        let initial = function.blocks[preheader].edges[0].args.clone();
        let params = initial.iter().map(|_| function.add_param(quick)).collect();
        let (last, next) = self.turns(function, quick, params, TURNS);
        let turns = function.number(TURNS);
        for (block, args) in [(preheader, initial), (last, next)] {
            let operands = [args[self.counter], turns];
            let edges = [
                Edge {
                    to: quick,
                    args: args.clone(),
                },
                Edge { to: header, args },
            ];
            function.blocks[block].end(Exit::Branch(Cond::UGT), &operands, edges);
        }
    }

    /// Continues `block` with `count` copies of the body. Returns the last block, still to be
    /// ended, and the values for the turn after.
    fn turns(
        &self,
        function: &mut Function,
        mut block: Bb,
        mut args: Vec<Val>,
        count: i64,
    ) -> (Bb, Vec<Val>) {
        for _ in 0..count {
            let mut values: FxHashMap<Val, Val> = function.blocks[self.view.header]
                .params
                .iter()
                .copied()
                .zip(args)
                .collect();
            let mut blocks = FxHashMap::default();
            blocks.insert(self.view.header, block);
            for &original in &self.view.blocks[1..] {
                let copy = function.add_block(function.blocks[original].site);
                blocks.insert(original, copy);
                for param in function.blocks[original].params.clone() {
                    values.insert(param, function.add_param(copy));
                }
            }
            let renamed = |values: &FxHashMap<Val, Val>, list: &[Val]| -> Vec<Val> {
                list.iter()
                    .map(|value| *values.get(value).unwrap_or(value))
                    .collect()
            };
            for &id in self.view.blocks {
                let original = function.blocks[id].clone();
                for &value in &original.nodes {
                    let node = function.nodes[value].clone();
                    values.insert(
                        value,
                        function.append(
                            blocks[&id],
                            node.op,
                            &renamed(&values, &node.args),
                            node.site,
                        ),
                    );
                }
                if id != self.latch {
                    let edges = original.edges.iter().map(|edge| Edge {
                        to: blocks[&edge.to],
                        args: renamed(&values, &edge.args),
                    });
                    function.blocks[blocks[&id]].end(
                        original.exit,
                        &renamed(&values, &original.operands),
                        edges,
                    );
                }
            }
            args = renamed(&values, &function.blocks[self.latch].edges[0].args);
            block = blocks[&self.latch];
        }
        (block, args)
    }
}
