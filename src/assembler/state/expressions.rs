//! The expressions of ordinary statements: parsed once, and kept until their symbols are known.

use std::cell::RefCell;

use super::symbols::SymbolId;
use super::value::Value;
use crate::assembler::text::{Attribute, Operator};

/// One step of an expression in postfix order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// Kept as bytes, so that a node need not be aligned like an `i128`.
    Number([u8; 16]),
    Symbol(SymbolId),
    Here,
    Attribute(Attribute, SymbolId),
    Apply(Operator),
}

/// A run of nodes. One that is empty stands for something left out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expr {
    start: u32,
    end: u32,
}

impl Expr {
    pub fn is_omitted(self) -> bool {
        self.start == self.end
    }
}

/// The nodes of all expressions still needed.
#[derive(Default)]
pub struct Expressions {
    nodes: Vec<Node>,
    /// Room to evaluate in, kept to spare its allocation.
    pub stack: RefCell<Vec<Value>>,
}

impl Expressions {
    pub fn nodes(&self, expr: Expr) -> &[Node] {
        &self.nodes[expr.start as usize..expr.end as usize]
    }

    /// Forgets `expr` and all parsed after it.
    pub fn release(&mut self, expr: Expr) {
        self.nodes.truncate(expr.start as usize);
    }

    pub fn uses_here(&self, expr: Expr) -> bool {
        self.nodes(expr).contains(&Node::Here)
    }

    /// An empty expression, for [`Self::close`] to end after its nodes are pushed.
    pub fn open(&self) -> Expr {
        let start = self.nodes.len() as u32;
        Expr { start, end: start }
    }

    pub fn push(&mut self, node: Node) {
        self.nodes.push(node);
    }

    pub fn close(&self, opened: Expr) -> Expr {
        let end = self.nodes.len() as u32;
        Expr { end, ..opened }
    }

    pub fn single(&mut self, node: Node) -> Expr {
        let opened = self.open();
        self.push(node);
        self.close(opened)
    }
}
