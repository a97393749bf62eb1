//! A routine in static single-assignment form, with block parameters.

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ops::{Binary, Cond, Wide};
use crate::arch::CellWidth;
use crate::graph::{Edges, Shape};
use crate::native::convention::{Callee, Entry};
use crate::program::Value;
use crate::program::flow::SiteId;

/// Names a node, and the value that it makes.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Val(u32);
entity_impl!(Val, "v");

/// Names a basic block.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bb(u32);
entity_impl!(Bb, "bb");

/// A short list of values.
pub type Vals = SmallVec<[Val; 4]>;

/// What a node does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Opcode {
    /// A parameter of its block.
    Param,
    /// A constant. It lies in no block.
    Const(Value),
    /// A cell whose value does not matter. It lies in no block.
    Undefined,
    /// The address of a cell in the routine's frame. It lies in no block.
    Slot(u32),
    /// No longer a node: its uses mean the given value.
    Replaced(Val),
    /// `a b`
    Binary(Binary),
    /// `a`
    Abs,
    /// `a`: the same value, but closed to folding.
    Opaque,
    /// `a b yes no`: one of the last two, by the test of the first two.
    Select(Cond),
    /// `index limit step`: non-zero if `+LOOP` ends.
    Crosses,
    /// An operation with two results.
    Wide(Wide),
    /// `node`: one result of a wide operation or a call, counted from the deepest on the stack.
    Result(u8),
    /// `address`: so many bytes, unsigned.
    Load(u32),
    /// `address value`: so many bytes.
    Store(u32),
    /// `to from`: so many bytes, one at a time from the left.
    Copy(u32),
    /// `to`: so many bytes of zero.
    Clear(u32),
    /// The arguments, deepest first; after them, the token of an indirect call.
    Call(Call),
    /// A cell of the data stack in memory, counted from the stack pointer.
    StackLoad(u32),
    /// `value`
    StackStore(u32),
    /// Pops so many cells from the data stack in memory, or makes room if negative.
    StackAdjust(i32),
    /// `value`: is not dropped even if nothing uses the value.
    Keep,
    /// Machine Forth's address register.
    ReadA,
    /// `value`
    WriteA,
}

/// A call and the shape of its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// Where it goes.
    pub callee: Callee,
    /// How many registers come back; `None` if it never returns.
    pub results: Option<u8>,
}

/// One operation.
#[derive(Clone, Debug)]
pub struct Node {
    /// What it does.
    pub op: Opcode,
    /// Its operands.
    pub args: Vals,
    /// The block that it lies in; the entry for one that lies in none.
    pub block: Bb,
    /// Its source.
    pub site: SiteId,
}

/// A basic block.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The values that each edge into it supplies.
    pub params: Vec<Val>,
    /// Its nodes, in order.
    pub nodes: Vec<Val>,
    /// How it ends.
    pub exit: Exit,
    /// The operands of its exit.
    pub operands: Vals,
    /// Where its exit leads.
    pub edges: SmallVec<[Edge; 2]>,
    /// The source of its exit.
    pub site: SiteId,
}

/// How a block ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Exit {
    /// Takes its one edge.
    Jump,
    /// `a b`: takes the first edge if the test holds, else the second.
    Branch(Cond),
    /// `a b`: takes the first edge unless their signed sum overflows.
    NoOverflow,
    /// `index`: takes that edge.
    Table,
    /// Returns its operands, deepest first.
    Return,
    /// Its last call never returns.
    #[default]
    Stop,
}

/// A way from one block to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The block.
    pub to: Bb,
    /// The values of its parameters.
    pub args: Vec<Val>,
}

/// One routine. Block 0 is the entry, and its parameters are the routine's.
#[derive(Clone, Debug)]
pub struct Function {
    /// Which routine it is.
    pub entry: Entry,
    /// Whether it can come to call itself by name.
    pub recursive: bool,
    /// The width of its values.
    pub cell: CellWidth,
    /// Its nodes, dead ones included.
    pub nodes: PrimaryMap<Val, Node>,
    /// Its blocks, dead ones included.
    pub blocks: PrimaryMap<Bb, Block>,
    /// The cells in its frame that [`Opcode::Slot`] names.
    pub slots: u32,
    floating: FxHashMap<Opcode, Val>,
}

impl Edge {
    /// An edge to a block without parameters.
    pub fn to(to: Bb) -> Self {
        Edge {
            to,
            args: Vec::new(),
        }
    }
}

impl Opcode {
    /// Whether its value depends on its operands alone, and it can run anywhere without harm.
    pub fn is_pure(self) -> bool {
        use Opcode::*;
        matches!(
            self,
            Binary(_) | Abs | Opaque | Select(_) | Crosses | Result(_)
        ) || matches!(self, Wide(wide) if !wide.divides())
    }

    /// Whether it is a load or a store, whose first operand is an address.
    pub fn is_access(self) -> bool {
        matches!(self, Opcode::Load(_) | Opcode::Store(_))
    }

    pub fn is_call(self) -> bool {
        matches!(self, Opcode::Call(_))
    }

    /// Whether it lies in no block.
    pub fn floats(self) -> bool {
        matches!(self, Opcode::Const(_) | Opcode::Undefined | Opcode::Slot(_))
    }
}

impl Block {
    /// Ends it with a jump to `to`, whose parameters get `args`.
    pub fn jump(&mut self, to: Bb, args: Vec<Val>) {
        self.end(Exit::Jump, &[], [Edge { to, args }]);
    }

    /// Ends it with a jump along the edge at `index`.
    pub fn keep_only_edge(&mut self, index: usize) {
        let Edge { to, args } = self.edges.remove(index);
        self.jump(to, args);
    }

    /// Sets how it ends.
    pub fn end(&mut self, exit: Exit, operands: &[Val], edges: impl IntoIterator<Item = Edge>) {
        self.exit = exit;
        self.operands = operands.into();
        self.edges = edges.into_iter().collect();
    }

    /// The values that its exit and its edges use.
    pub fn exit_uses(&self) -> impl Iterator<Item = Val> {
        self.operands
            .iter()
            .chain(self.edges.iter().flat_map(|edge| &edge.args))
            .copied()
    }
}

impl Function {
    /// The block in which it starts.
    pub const ENTRY: Bb = Bb(0);

    /// A routine with an empty entry block.
    pub fn new(entry: Entry, cell: CellWidth, site: SiteId) -> Self {
        let mut function = Function {
            entry,
            recursive: false,
            cell,
            nodes: PrimaryMap::new(),
            blocks: PrimaryMap::new(),
            slots: 0,
            floating: FxHashMap::default(),
        };
        function.add_block(site);
        function
    }

    /// Adds an empty block.
    pub fn add_block(&mut self, site: SiteId) -> Bb {
        self.blocks.push(Block {
            site,
            ..Block::default()
        })
    }

    /// Adds a parameter to `block`.
    pub fn add_param(&mut self, block: Bb) -> Val {
        let site = self.blocks[block].site;
        let param = self.nodes.push(Node {
            op: Opcode::Param,
            args: Vals::new(),
            block,
            site,
        });
        self.blocks[block].params.push(param);
        param
    }

    /// Adds a node to the end of `block`.
    pub fn append(&mut self, block: Bb, op: Opcode, args: &[Val], site: SiteId) -> Val {
        let node = self.nodes.push(Node {
            op,
            args: args.into(),
            block,
            site,
        });
        self.blocks[block].nodes.push(node);
        node
    }

    /// The one node for an opcode that lies in no block.
    pub fn float(&mut self, op: Opcode) -> Val {
        let node = Node {
            op,
            args: Vals::new(),
            block: Self::ENTRY,
            site: SiteId::default(),
        };
        *self
            .floating
            .entry(op)
            .or_insert_with(|| self.nodes.push(node))
    }

    /// The one node for `constant`.
    pub fn constant(&mut self, constant: Value) -> Val {
        self.float(Opcode::Const(constant))
    }

    /// The constant `number`, cut to a cell.
    pub fn number(&mut self, number: i64) -> Val {
        self.constant(Value::Number(self.cell.wrap(number)))
    }

    /// What `value` is, if it is a constant.
    pub fn as_const(&self, value: Val) -> Option<Value> {
        match self.nodes[value].op {
            Opcode::Const(constant) => Some(constant),
            _ => None,
        }
    }

    /// What `value` is, if it is a constant number.
    pub fn as_number(&self, value: Val) -> Option<i64> {
        match self.as_const(value)? {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    /// What `values` are, if all are constant numbers.
    pub fn as_numbers(&self, values: &[Val]) -> Option<Vec<i64>> {
        values.iter().map(|&value| self.as_number(value)).collect()
    }

    /// The operands of `value`, if it is made by `op`.
    pub fn as_binary(&self, value: Val, op: Binary) -> Option<(Val, Val)> {
        let node = &self.nodes[value];
        (node.op == Opcode::Binary(op)).then(|| (node.args[0], node.args[1]))
    }

    /// The test, its operands and the two results of a selection between numbers.
    pub fn as_choice(&self, value: Val) -> Option<(Cond, [Val; 2], [i64; 2])> {
        let node = &self.nodes[value];
        let (Opcode::Select(cond), &[a, b, yes, no]) = (node.op, node.args.as_slice()) else {
            return None;
        };
        Some((cond, [a, b], [self.as_number(yes)?, self.as_number(no)?]))
    }

    /// Splits `value` into what varies and what is constant.
    pub fn split_offset(&self, value: Val) -> (Option<Val>, Value) {
        if let Some(constant) = self.as_const(value) {
            return (None, constant);
        }
        let sum = self.as_binary(value, Binary::Add);
        let split = sum.and_then(|(base, offset)| Some((Some(base), self.as_const(offset)?)));
        split.unwrap_or((Some(value), Value::Number(0)))
    }

    /// Makes every use of `old` mean `new`, once [`Function::resolve`] has seen it.
    pub fn replace(&mut self, old: Val, new: Val) {
        if old != new {
            self.nodes[old].op = Opcode::Replaced(new);
            self.nodes[old].args.clear();
        }
    }

    /// The value that stands for `value` now.
    pub fn resolve(&self, mut value: Val) -> Val {
        while let Opcode::Replaced(new) = self.nodes[value].op {
            value = new;
        }
        value
    }

    /// Brings the operands of `node` up to date.
    pub fn resolve_args(&mut self, node: Val) {
        for index in 0..self.nodes[node].args.len() {
            self.nodes[node].args[index] = self.resolve(self.nodes[node].args[index]);
        }
    }

    /// Brings the operands of a block's exit and edges up to date.
    pub fn resolve_exit(&mut self, block: Bb) {
        let Block {
            operands, edges, ..
        } = &mut self.blocks[block];
        for value in operands
            .iter_mut()
            .chain(edges.iter_mut().flat_map(|edge| &mut edge.args))
        {
            while let Opcode::Replaced(new) = self.nodes[*value].op {
                *value = new;
            }
        }
    }

    /// Brings all operands in `block` up to date.
    pub fn resolve_block(&mut self, block: Bb) {
        for index in 0..self.blocks[block].nodes.len() {
            self.resolve_args(self.blocks[block].nodes[index]);
        }
        self.resolve_exit(block);
    }

    /// Puts a new block on an edge of `from`, and returns it.
    pub fn split_edge(&mut self, from: Bb, edge: usize) -> Bb {
        let middle = self.add_block(self.blocks[from].site);
        let onward = std::mem::replace(&mut self.blocks[from].edges[edge], Edge::to(middle));
        self.blocks[middle].jump(onward.to, onward.args);
        middle
    }

    /// Whether control can come back to a block.
    pub fn has_cycles(&self) -> bool {
        self.blocks.len() > 1 && {
            let shape = self.shape();
            shape.order.iter().any(|&block| shape.is_reentered(block))
        }
    }

    /// Its order and loops.
    pub fn shape(&self) -> Shape<Bb> {
        Shape::new(self.blocks.len(), |block| self.successors(block))
    }

    /// The blocks that `block` leads to.
    pub fn successors(&self, block: Bb) -> Edges<Bb> {
        self.blocks[block]
            .edges
            .iter()
            .map(|edge| edge.to)
            .collect()
    }

    /// The operands of the nodes, exit and edges of `block`, once for each use.
    pub fn used_in(&self, block: Bb) -> impl Iterator<Item = Val> {
        let block = &self.blocks[block];
        let by_nodes = block.nodes.iter().flat_map(|&node| &self.nodes[node].args);
        by_nodes.copied().chain(block.exit_uses())
    }

    /// The same for all blocks.
    pub fn used(&self) -> impl Iterator<Item = Val> {
        self.blocks.keys().flat_map(|block| self.used_in(block))
    }

    /// The nodes of all blocks. After pruning, those are the live ones.
    pub fn placed(&self) -> impl Iterator<Item = &Node> {
        self.blocks
            .values()
            .flat_map(|block| &block.nodes)
            .map(|&node| &self.nodes[node])
    }

    /// How often each value is used.
    pub fn use_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.nodes.len()];
        for value in self.used() {
            counts[value.index()] += 1;
        }
        counts
    }
}
