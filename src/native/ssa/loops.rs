//! What the loop passes share: a block of its own before each loop, and block frequencies.

use super::ir::{Bb, Exit, Function, Val};
use crate::graph::{LoopId, Shape};

/// Gives every loop a preheader that only jumps to it. Returns the shape, if there are loops.
pub fn with_preheaders(function: &mut Function) -> Option<Shape<Bb>> {
    if function.blocks.len() == 1 {
        return None;
    }
    let shape = function.shape();
    let mut changed = false;
    for id in shape.loops.keys() {
        if shape
            .preheader(id)
            .is_none_or(|block| function.blocks[block].exit != Exit::Jump)
        {
            add_preheader(function, &shape, id);
            changed = true;
        }
    }
    let shape = if changed { function.shape() } else { shape };
    (!shape.loops.is_empty()).then_some(shape)
}

fn add_preheader(function: &mut Function, shape: &Shape<Bb>, id: LoopId) {
    let header = shape.loops[id].header;
    if let Some(only) = shape.preheader(id) {
        let edges = &function.blocks[only].edges;
        let edge = edges.iter().position(|edge| edge.to == header);
        let preheader = function.split_edge(only, edge.expect("it is a predecessor"));
        function.blocks[preheader].site = function.blocks[header].site;
        return;
    }
    let preheader = function.add_block(function.blocks[header].site);
    let entries = shape.predecessors(header).iter();
    for &from in entries.filter(|&&from| !shape.in_loop(from, id)) {
        let edges = function.blocks[from].edges.iter_mut();
        edges
            .filter(|edge| edge.to == header)
            .for_each(|edge| edge.to = preheader);
    }
    let params = function.blocks[header].params.len();
    let args = (0..params).map(|_| function.add_param(preheader)).collect();
    function.blocks[preheader].jump(header, args);
}

/// One loop of a function that has preheaders.
pub struct LoopView<'a> {
    pub shape: &'a Shape<Bb>,
    pub id: LoopId,
    pub header: Bb,
    pub preheader: Bb,
    /// In reverse postorder, so the header is first.
    pub blocks: &'a [Bb],
}

impl<'a> LoopView<'a> {
    pub fn new(shape: &'a Shape<Bb>, id: LoopId) -> Self {
        let preheader = shape.preheader(id);
        LoopView {
            shape,
            id,
            header: shape.loops[id].header,
            preheader: preheader.expect("every loop has been given a preheader"),
            blocks: &shape.loops[id].nodes,
        }
    }

    pub fn contains(&self, block: Bb) -> bool {
        self.shape.in_loop(block, self.id)
    }

    /// Whether `value` is made outside the loop.
    pub fn is_invariant(&self, function: &Function, value: Val) -> bool {
        !self.contains(function.nodes[value].block)
    }

    /// The blocks that lead back to the header, once for each edge.
    pub fn latches(&self) -> impl Iterator<Item = Bb> {
        self.shape.latches(self.id)
    }

    /// The block that leads back to the header, if there is only one.
    pub fn only_latch(&self) -> Option<Bb> {
        let mut latches = self.latches();
        latches.next().filter(|_| latches.next().is_none())
    }

    /// Whether `block` runs in every turn that is completed.
    pub fn always_runs(&self, block: Bb) -> bool {
        self.shape.runs_every_turn(block, self.id)
    }

    /// The values with which the header's parameters start.
    pub fn initial_values<'f>(&self, function: &'f Function) -> &'f [Val] {
        &function.blocks[self.preheader].edges[0].args
    }

    pub fn has_calls(&self, function: &Function) -> bool {
        self.nodes(function)
            .any(|node| function.nodes[node].op.is_call())
    }

    /// Its nodes.
    pub fn nodes<'f>(&self, function: &'f Function) -> impl Iterator<Item = Val> + use<'a, 'f> {
        self.blocks
            .iter()
            .flat_map(|&block| &function.blocks[block].nodes)
            .copied()
    }

    /// A guess at how often `block` runs in a turn.
    pub fn frequency(&self, block: Bb) -> f32 {
        let inner = self.shape.depth(block) - self.shape.loops[self.id].depth;
        8f32.powi(inner as i32) * if self.always_runs(block) { 1.0 } else { 0.4 }
    }
}
