//! What the loop passes share: a block of its own before each loop, and block frequencies.

use super::ir::{Bb, Edge, Exit, Function, Val};
use crate::graph::Shape;

/// Gives every loop a preheader that only jumps to it. Returns the shape, if there are loops.
pub fn with_preheaders(function: &mut Function) -> Option<Shape<Bb>> {
    if function.blocks.len() == 1 {
        return None;
    }
    let shape = function.shape();
    let mut changed = false;
    for (index, header) in shape.loops.iter().map(|each| each.header).enumerate() {
        if shape
            .preheader(index)
            .is_some_and(|block| function.blocks[block].exit == Exit::Jump)
        {
            continue;
        }
        let preheader = function.add_block(function.blocks[header].site);
        let mut entries = 0;
        for &from in shape
            .predecessors(header)
            .iter()
            .filter(|&&from| !shape.in_loop(from, index))
        {
            for edge in function.blocks[from]
                .edges
                .iter_mut()
                .filter(|edge| edge.to == header)
            {
                edge.to = preheader;
                entries += 1;
            }
        }
        let params = function.blocks[header].params.len();
        let args: Vec<Val> = match shape.preheader(index).filter(|_| entries == 1) {
            Some(only) => {
                let mut edges = function.blocks[only].edges.iter_mut();
                edges
                    .find(|edge| edge.to == preheader)
                    .map_or(Vec::new(), |e| std::mem::take(&mut e.args))
            }
            None => (0..params).map(|_| function.add_param(preheader)).collect(),
        };
        function.blocks[preheader].end(Exit::Jump, &[], [Edge { to: header, args }]);
        changed = true;
    }
    let shape = if changed { function.shape() } else { shape };
    (!shape.loops.is_empty()).then_some(shape)
}

/// One loop of a function that has preheaders.
pub struct LoopView<'a> {
    pub shape: &'a Shape<Bb>,
    pub index: usize,
    pub header: Bb,
    pub preheader: Bb,
    pub blocks: &'a [Bb],
}

impl<'a> LoopView<'a> {
    pub fn new(shape: &'a Shape<Bb>, index: usize) -> Self {
        let preheader = shape
            .preheader(index)
            .expect("every loop has been given a preheader");
        LoopView {
            shape,
            index,
            header: shape.loops[index].header,
            preheader,
            blocks: &shape.loops[index].nodes,
        }
    }

    pub fn contains(&self, block: Bb) -> bool {
        self.shape.in_loop(block, self.index)
    }

    /// Whether `value` is made outside the loop.
    pub fn is_invariant(&self, function: &Function, value: Val) -> bool {
        !self.contains(function.nodes[value].block)
    }

    /// The blocks that lead back to the header.
    pub fn latches(&self) -> impl Iterator<Item = Bb> {
        self.shape
            .predecessors(self.header)
            .iter()
            .copied()
            .filter(|&from| from != self.preheader)
    }

    /// Whether `block` runs in every turn that is completed.
    pub fn always_runs(&self, block: Bb) -> bool {
        self.latches()
            .all(|latch| self.shape.dominates(block, latch))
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
        let inner = self.shape.depth(block) - self.shape.loops[self.index].depth;
        8f32.powi(inner as i32) * if self.always_runs(block) { 1.0 } else { 0.4 }
    }
}
