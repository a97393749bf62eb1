//! Chooses machine operations for SSA nodes.
//!
//! It works backwards, so that a node which all its users have folded into an address or an
//! operand is never computed by itself.

mod calls;
mod exits;
mod operands;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::clobbers::Clobbers;
use super::forms::{self, Forms};
use super::ir::{Address, Block, Code, Inst, Mb, Op, Operand, Virtual};
use super::registers::{Reg, Saver};
use crate::graph::Shape;
use crate::native::context::Context;
use crate::native::ssa::access::can_trap;
use crate::native::ssa::ir::{Bb, Function, Opcode, Val};
use crate::native::ssa::ops::{Binary, Cond, Wide};
use crate::program::Value;
use crate::program::flow::SiteId;

struct Selector<'a> {
    context: &'a Context<'a>,
    function: &'a Function,
    shape: &'a Shape<Bb>,
    code: Code,
    clobbers: &'a Clobbers<'a>,
    forms: Forms,
    /// The register of each value that something has asked for.
    registers: Vec<Option<Reg>>,
    /// The same for each result of a call or a wide operation.
    results: FxHashMap<(Val, u8), Reg>,
    uses: Vec<u32>,
    /// For each node, how many nodes before it in its block a load may not be moved past.
    barriers: Vec<u32>,
    /// The loads that have become operands.
    folded: Vec<bool>,
    /// The constants that each loop keeps in registers, by preheader.
    hoisted: FxHashMap<Bb, Vec<(Value, Reg)>>,
    block: Bb,
    /// The barrier count of the node being selected.
    barrier: u32,
    site: SiteId,
    /// The operations of the node being selected, in order.
    pending: Vec<Inst>,
    /// The register of the return address, unless the frame holds it.
    link: Option<Reg>,
}

/// Selects operations for `function`. Each block keeps its number.
pub fn select(context: &Context, clobbers: &Clobbers, function: &Function, saver: Saver) -> Code {
    let shape = function.shape();
    let mut selector = Selector {
        context,
        function,
        shape: &shape,
        code: Code {
            registers: vec![Virtual::default(); Reg::COUNT],
            slots: function.slots,
            ..Code::default()
        },
        clobbers,
        forms: Forms::of(context.arch),
        registers: vec![None; function.nodes.len()],
        results: FxHashMap::default(),
        uses: function.use_counts(),
        barriers: vec![0; function.nodes.len()],
        folded: vec![false; function.nodes.len()],
        hoisted: FxHashMap::default(),
        block: Function::ENTRY,
        barrier: 0,
        site: SiteId::default(),
        pending: Vec::new(),
        link: None,
    };
    for _ in function.blocks.keys() {
        selector.code.blocks.push(Block::default());
    }
    let tail_calls: Vec<Option<Val>> = shape
        .order
        .iter()
        .map(|&b| selector.tail_call(b, saver))
        .collect();
    selector.place_link(&tail_calls);
    for (&block, tail_call) in shape.order.iter().zip(tail_calls).rev() {
        selector.select_block(block, tail_call);
    }
    selector.code
}

impl Selector<'_> {
    fn select_block(&mut self, id: Bb, tail_call: Option<Val>) {
        let block = &self.function.blocks[id];
        self.block = id;
        self.count_barriers(&block.nodes);

        self.site = tail_call.map_or(block.site, |call| self.function.nodes[call].site);
        for (constant, to) in self.hoisted.remove(&id).unwrap_or_default() {
            self.emit_move(to, Operand::Const(constant));
        }
        let (site, end) = (self.site, self.select_end(id, tail_call));
        let mut insts: Vec<Inst> = self.pending.drain(..).rev().collect();
        for &value in block.nodes.iter().rev().filter(|&&v| Some(v) != tail_call) {
            self.site = self.function.nodes[value].site;
            self.barrier = self.barriers[value.index()];
            self.select_node(value);
            insts.extend(self.pending.drain(..).rev());
        }
        if id == Function::ENTRY {
            self.receive_arguments();
            insts.extend(self.pending.drain(..).rev());
        }
        insts.reverse();
        self.code.blocks[Mb::new(id.index())] = Block { insts, end, site };
    }

    fn count_barriers(&mut self, nodes: &[Val]) {
        self.barrier = 0;
        for &value in nodes {
            self.barriers[value.index()] = self.barrier;
            let op = self.function.nodes[value].op;
            // A load is not moved past a step either, which would keep the old value alive.
            let steps = self.function.split_offset(value).0 != Some(value);
            self.barrier += u32::from(steps || !(op.is_pure() || matches!(op, Opcode::Load(_))));
        }
    }

    fn emit_move(&mut self, to: Reg, from: Operand) {
        self.emit(Op::Move { to, from });
    }

    fn emit(&mut self, op: Op) {
        self.pending.push(Inst {
            op,
            site: self.site,
        });
    }

    /// The register in which the node or parameter `value` is made.
    fn home(&mut self, value: Val) -> Reg {
        let node = &self.function.nodes[value];
        match node.op {
            Opcode::Result(index) => *self
                .results
                .entry((node.args[0], index))
                .or_insert_with(|| self.code.fresh(None)),
            _ => *self.registers[value.index()].get_or_insert_with(|| self.code.fresh(None)),
        }
    }

    fn select_wide(&mut self, value: Val, op: Wide) {
        let results = [0, 1].map(|index| self.results.get(&(value, index)).copied());
        let args = &self.function.nodes[value].args;
        match results {
            [None, None] if !op.divides() => {}
            [Some(to), None] if !op.divides() => {
                self.select_binary(Binary::Mul, to, args[0], args[1])
            }
            _ => {
                let args = args.iter().map(|&arg| self.register(arg)).collect();
                self.emit(Op::Wide { op, results, args });
            }
        }
    }

    fn select_node(&mut self, value: Val) {
        let node = &self.function.nodes[value];
        let (args, wanted) = (&node.args, self.registers[value.index()]);
        match node.op {
            Opcode::Call(call) => self.select_call(value, call),
            Opcode::Wide(op) => self.select_wide(value, op),
            Opcode::Load(_) if self.folded[value.index()] && wanted.is_none() => {}
            Opcode::Load(bytes) => self.select_load(value, bytes, args[0]),
            Opcode::Store(bytes) => {
                let to = self.address(args[0]);
                self.select_store(bytes, to, args[1]);
            }
            Opcode::Copy(bytes) | Opcode::Clear(bytes) => {
                let from = args.get(1).map(|&from| self.plain_address(from));
                let to = self.plain_address(args[0]);
                self.emit(Op::Block { bytes, to, from });
            }
            Opcode::StackStore(index) => {
                self.select_store(self.function.cell.bytes(), self.stack_cell(index), args[0]);
            }
            Opcode::StackAdjust(cells) => {
                let of = self.stack_cell(cells);
                self.emit(Op::LoadAddress { to: Reg::SP, of });
            }
            Opcode::Keep => {
                self.source(args[0]);
            }
            Opcode::WriteA => {
                let from = self.simple(args[0]);
                self.emit_move(Reg::A, from);
            }
            op => {
                if let Some(to) = wanted {
                    self.select_value(op, to, args);
                }
            }
        }
    }

    /// Selects a node that has no effect but its value.
    fn select_value(&mut self, op: Opcode, to: Reg, args: &[Val]) {
        match op {
            Opcode::StackLoad(index) => self.emit_move(to, Operand::Mem(self.stack_cell(index))),
            Opcode::ReadA => self.emit(Op::copy(to, Reg::A)),
            Opcode::Opaque => {
                let from = self.simple(args[0]);
                self.emit_move(to, from);
            }
            Opcode::Binary(op) => self.select_binary(op, to, args[0], args[1]),
            Opcode::Abs => {
                let a = self.register(args[0]);
                self.emit(Op::Abs { to, a });
            }
            // The flag of `0<` is the sign, spread over the cell.
            Opcode::Select(Cond::LT)
                if self.function.as_numbers(&args[1..]) == Some(vec![0, -1, 0]) =>
            {
                let (op, a) = (Binary::Sar, self.register(args[0]));
                let b = Operand::of_number((self.function.cell.bits() - 1).into());
                self.emit(Op::Binary { op, to, a, b });
            }
            Opcode::Select(cond) => {
                let (yes, no) = (self.simple(args[2]), self.simple(args[3]));
                let test = self.test(cond, args[0], args[1]);
                self.emit(Op::Select { test, to, yes, no });
            }
            op => unreachable!("{op:?} has no place in a block by now"),
        }
    }

    fn select_binary(&mut self, op: Binary, to: Reg, a: Val, b: Val) {
        let function = self.function;
        if op == Binary::Sub && function.as_number(a) == Some(0) {
            let a = self.register(b);
            return self.emit(Op::Negate { to, a });
        }
        if op == Binary::Add {
            let in_ram = function
                .as_const(b)
                .and_then(|constant| self.context.offset_from_up(constant));
            if let Some(offset) = in_ram.filter(|&at| self.forms.z196 && forms::is_short(at)) {
                let of = Address::indexed(Reg::UP, self.register(a), offset);
                return self.emit(Op::LoadAddress { to, of });
            }
            if self.bump(to, a, b) || self.bump(to, b, a) {
                return;
            }
        }
        let foldable = |value| self.foldable_load(value, function.cell.bytes()).is_some();
        let swap = op.commutes() && foldable(a) && !foldable(b) && function.as_const(b).is_none();
        let (a, b) = if swap { (b, a) } else { (a, b) };
        let (a, b) = (self.register(a), self.operand(op, a, b));
        self.emit(Op::Binary { op, to, a, b });
    }

    /// Selects the sum of `a` and a value that is zero unless a test holds, if `term` is such.
    fn bump(&mut self, to: Reg, a: Val, term: Val) -> bool {
        let node = &self.function.nodes[term];
        let (Opcode::Select(cond), &[x, y, yes, no]) = (node.op, node.args.as_slice()) else {
            return false;
        };
        let (cond, by) = match [yes, no].map(|arm| self.function.as_number(arm) == Some(0)) {
            [_, true] => (cond, yes),
            [true, _] => (cond.negated(), no),
            _ => return false,
        };
        if self.uses[term.index()] != 1 || node.block != self.block {
            return false;
        }
        let (test, augend) = (self.test(cond, x, y), self.register(a));
        // A load that can fail must happen whether or not the test holds.
        let by = if can_trap(self.function, self.context.program, by) {
            Operand::Reg(self.register(by))
        } else {
            self.operand(Binary::Add, a, by)
        };
        self.emit(Op::Bump {
            test,
            to,
            a: augend,
            by,
        });
        true
    }

    fn select_load(&mut self, value: Val, bytes: u32, address: Val) {
        let (to, from) = (self.home(value), self.address(address));
        if bytes == self.function.cell.bytes() {
            self.emit_move(to, Operand::Mem(from));
        } else {
            self.emit(Op::Load { bytes, to, from });
        }
    }

    fn select_store(&mut self, bytes: u32, to: Address, value: Val) {
        let from = self.stored(bytes, to, value);
        self.emit(Op::Store { bytes, to, from });
    }

    /// A cell of the data stack in memory, counted from the stack pointer.
    fn stack_cell(&self, index: impl Into<i64>) -> Address {
        Address::at(
            Reg::SP,
            index.into() * i64::from(self.function.cell.bytes()),
        )
    }
}
