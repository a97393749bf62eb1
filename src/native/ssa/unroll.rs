//! Lets a small counted loop take several turns for one step of its variables.
//!
//! The copies form a loop of their own, which runs while more turns are left than it takes. The
//! original follows and finishes, so that nothing after the loop has to change.

use rustc_hash::FxHashMap;

use super::ir::{Bb, Edge, Exit, Function, Val};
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
    for id in shape.loops.keys() {
        let view = LoopView::new(&shape, id);
        let size = view.blocks.len() + view.nodes(function).count();
        let Some((latch, counter)) = counter(function, &view).filter(|_| is_plain(function, &view))
        else {
            continue;
        };
        let known_turns = function.as_number(view.initial_values(function)[counter]);
        let unroller = Unroller {
            view,
            latch,
            counter,
        };
        match known_turns {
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
    let latch = view.only_latch()?;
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
    let is_reentered = |&block: &Bb| view.shape.is_reentered(block);
    !view.blocks[1..].iter().any(is_reentered) && !view.has_calls(function)
}

struct Unroller<'a> {
    view: LoopView<'a>,
    latch: Bb,
    /// The place of the count among the header's parameters.
    counter: usize,
}

impl Unroller<'_> {
    /// Puts all turns but the last before the loop, which then runs once.
    fn lay_out(&self, function: &mut Function, turns: i64) {
        let initial = self.view.initial_values(function).to_vec();
        let (last, args) = self.turns(function, self.view.preheader, initial, turns - 1);
        function.blocks[last].jump(self.view.header, args);
        function.blocks[self.latch].keep_only_edge(1);
    }

    fn add_quick_loop(&self, function: &mut Function) {
        let LoopView {
            header, preheader, ..
        } = self.view;
        let quick = function.add_block(function.blocks[header].site);
        let initial = self.view.initial_values(function).to_vec();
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
            (block, args) = self.turn(function, block, args);
        }
        (block, args)
    }

    fn turn(&self, function: &mut Function, block: Bb, args: Vec<Val>) -> (Bb, Vec<Val>) {
        let params = function.blocks[self.view.header].params.iter().copied();
        let mut values = Renaming(params.zip(args).collect());
        let mut blocks = FxHashMap::default();
        blocks.insert(self.view.header, block);
        for &original in &self.view.blocks[1..] {
            let copy = function.add_block(function.blocks[original].site);
            blocks.insert(original, copy);
            for param in function.blocks[original].params.clone() {
                values.0.insert(param, function.add_param(copy));
            }
        }
        for &id in self.view.blocks {
            let (original, copy) = (function.blocks[id].clone(), blocks[&id]);
            for &value in &original.nodes {
                let node = &function.nodes[value];
                let (op, args, site) = (node.op, values.of(&node.args), node.site);
                values
                    .0
                    .insert(value, function.append(copy, op, &args, site));
            }
            if id != self.latch {
                let edges = original.edges.iter().map(|edge| Edge {
                    to: blocks[&edge.to],
                    args: values.of(&edge.args),
                });
                function.blocks[copy].end(original.exit, &values.of(&original.operands), edges);
            }
        }
        let next = values.of(&function.blocks[self.latch].edges[0].args);
        (blocks[&self.latch], next)
    }
}

/// The copy of each value of the loop.
struct Renaming(FxHashMap<Val, Val>);

impl Renaming {
    fn of(&self, values: &[Val]) -> Vec<Val> {
        values
            .iter()
            .map(|value| *self.0.get(value).unwrap_or(value))
            .collect()
    }
}
