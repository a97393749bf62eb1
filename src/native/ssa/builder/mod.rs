//! Makes nodes, folding them and sharing those that are already there.

mod fold;

pub use fold::Test;

use rustc_hash::FxHashMap;

use super::ir::{Bb, Function, Opcode, Val, Vals};
use super::ops::Binary;
use crate::graph::Shape;
use crate::program::flow::SiteId;

/// Adds nodes at the end of one block at a time.
pub struct Builder<'a> {
    pub function: &'a mut Function,
    /// Where new nodes go.
    pub block: Bb,
    /// Their source.
    pub site: SiteId,
    shape: &'a Shape<Bb>,
    /// The last node made of each opcode and operands.
    known: FxHashMap<(Opcode, Vals), Val>,
}

impl<'a> Builder<'a> {
    pub fn new(function: &'a mut Function, shape: &'a Shape<Bb>, block: Bb) -> Self {
        let site = function.blocks[block].site;
        Builder {
            function,
            block,
            site,
            shape,
            known: FxHashMap::default(),
        }
    }

    /// The value of `op` on `args`, by as few new nodes as may be.
    pub fn make(&mut self, op: Opcode, args: &[Val]) -> Val {
        if let Some(value) = self.fold(op, args).or_else(|| self.find(op, args)) {
            return value;
        }
        let value = self.function.append(self.block, op, args, self.site);
        self.known.insert((op, args.into()), value);
        value
    }

    /// Puts an existing node at the end of the block, unless it folds or is already there.
    pub fn place(&mut self, value: Val) {
        let node = &self.function.nodes[value];
        let (op, args) = (node.op, node.args.clone());
        self.site = node.site;
        match self.fold(op, &args).or_else(|| self.find(op, &args)) {
            Some(better) => self.function.replace(value, better),
            None => {
                self.function.blocks[self.block].nodes.push(value);
                self.known.insert((op, args), value);
            }
        }
    }

    pub fn binary(&mut self, op: Binary, a: Val, b: Val) -> Val {
        self.make(Opcode::Binary(op), &[a, b])
    }

    pub fn with_number(&mut self, op: Binary, a: Val, number: i64) -> Val {
        let b = self.function.number(number);
        self.binary(op, a, b)
    }

    /// The same node, if every path to the block has made it.
    fn find(&self, op: Opcode, args: &[Val]) -> Option<Val> {
        let value = *self.known.get(&(op, args.into()))?;
        self.shape
            .dominates(self.function.nodes[value].block, self.block)
            .then_some(value)
    }
}
