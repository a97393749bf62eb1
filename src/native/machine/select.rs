//! Chooses machine operations for SSA nodes.
//!
//! It works backwards, so that a node which all its users have folded into an address or an
//! operand is never computed by itself.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::Calls;
use super::ir::{Address, Block, Code, End, Inst, Mb, Op, Operand, Target, Virtual};
use super::registers::{Reg, RegSet};
use crate::graph::Shape;
use crate::native::Context;
use crate::native::ssa::ir::{Bb, Call, Callee, Edge, Exit, Function, Opcode, Val};
use crate::native::ssa::ops::{Binary, Cond, Wide};
use crate::program::Value;
use crate::program::flow::SiteId;

pub(super) struct Selector<'a> {
    pub context: &'a Context<'a>,
    pub function: &'a Function,
    pub shape: &'a Shape<Bb>,
    pub code: Code,
    calls: &'a Calls<'a>,
    /// The register of each value that something has asked for.
    pub registers: Vec<Option<Reg>>,
    results: FxHashMap<(Val, u8), Reg>,
    pub uses: Vec<u32>,
    /// For each node, how many nodes before it in its block a load may not be moved past.
    pub barriers: Vec<u32>,
    /// The loads that have become operands.
    pub folded: Vec<bool>,
    /// The constants that each loop keeps in registers, by preheader.
    pub hoisted: FxHashMap<Bb, Vec<(Value, Reg)>>,
    pub block: Bb,
    /// The barrier count of the node being selected.
    pub barrier: u32,
    site: SiteId,
    /// The operations of the node being selected, in order.
    pending: Vec<Inst>,
    link: Option<Reg>,
}

/// Selects operations for `function`. One that `preserves` registers makes no tail call that
/// would change them.
pub fn select(context: &Context, calls: &Calls, function: &Function, preserves: bool) -> Code {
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
        calls,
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
        .map(|&b| selector.tail_call(b, preserves))
        .collect();
    selector.place_link(&tail_calls);
    for (&block, tail_call) in shape.order.iter().zip(tail_calls).rev() {
        selector.select_block(block, tail_call);
    }
    selector.code
}

fn machine_block(block: Bb) -> Mb {
    Mb::new(block.index())
}

impl Selector<'_> {
    /// The call that ends `block`, if its results are returned as they are.
    fn tail_call(&self, block: Bb, preserves: bool) -> Option<Val> {
        let function = self.function;
        let block = &function.blocks[block];
        let is_result = |node: &&Val| matches!(function.nodes[**node].op, Opcode::Result(_));
        let last = *block.nodes.iter().rev().find(|node| !is_result(node))?;
        let Opcode::Call(Call {
            callee,
            results: Some(results),
        }) = function.nodes[last].op
        else {
            return None;
        };
        let passed_on = |(index, &value): (usize, &Val)| {
            let node = &function.nodes[value];
            node.op == Opcode::Result(index as u8) && node.args[0] == last
        };
        let possible = block.exit == Exit::Return
            && block.operands.len() == results.into()
            && block.operands.iter().enumerate().all(passed_on)
            && function.slots == 0
            && (!preserves || (self.calls.clobbers(callee) & self.calls.plan.preserved).is_empty());
        possible.then_some(last)
    }

    /// Keeps the return address in a register like any value, unless a call leaves none free.
    fn place_link(&mut self, tail_calls: &[Option<Val>]) {
        let function = self.function;
        let mut nodes = self
            .shape
            .order
            .iter()
            .zip(tail_calls)
            .flat_map(|(&block, tail_call)| {
                function.blocks[block]
                    .nodes
                    .iter()
                    .filter(move |&&node| Some(node) != *tail_call)
            });
        let saved = nodes.any(|&node| self.calls.leaves_no_room(function.nodes[node].op));
        self.link = (!saved).then(|| self.code.fresh(None));
        self.code.link = self.link.map(Operand::Reg);
    }

    fn select_block(&mut self, id: Bb, tail_call: Option<Val>) {
        let block = &self.function.blocks[id];
        self.block = id;
        self.barrier = 0;
        for &value in &block.nodes {
            self.barriers[value.index()] = self.barrier;
            let op = self.function.nodes[value].op;
            // A load is not moved past a step either, which would keep the old value alive.
            let steps = self.function.split_offset(value).0 != Some(value);
            self.barrier += u32::from(steps || !(op.is_pure() || matches!(op, Opcode::Load(_))));
        }

        let mut reversed = Vec::new();
        self.site = tail_call.map_or(block.site, |call| self.function.nodes[call].site);
        for (constant, to) in self.hoisted.remove(&id).unwrap_or_default() {
            self.emit(Op::Move {
                to,
                from: Operand::Const(constant),
            });
        }
        let (site, end) = (self.site, self.select_end(id, tail_call));
        reversed.extend(self.pending.drain(..).rev());
        for &value in block
            .nodes
            .iter()
            .rev()
            .filter(|&&value| Some(value) != tail_call)
        {
            self.site = self.function.nodes[value].site;
            self.barrier = self.barriers[value.index()];
            self.select_node(value);
            reversed.extend(self.pending.drain(..).rev());
        }
        if id == Function::ENTRY {
            self.receive_arguments();
            reversed.extend(self.pending.drain(..).rev());
        }
        reversed.reverse();
        self.code.blocks[machine_block(id)] = Block {
            insts: reversed,
            end,
            site,
        };
    }

    fn receive_arguments(&mut self) {
        let params = self.function.blocks[Function::ENTRY]
            .params
            .iter()
            .rev()
            .enumerate();
        let wanted = params.filter_map(|(depth, param)| {
            Some((self.registers[param.index()]?, Reg::argument(depth)))
        });
        for (to, from) in wanted
            .chain(self.link.map(|link| (link, Reg::LINK)))
            .collect::<Vec<_>>()
        {
            self.emit(Op::Move {
                to,
                from: Operand::Reg(from),
            });
        }
    }

    pub fn emit(&mut self, op: Op) {
        self.pending.push(Inst {
            op,
            site: self.site,
        });
    }

    /// The register in which the node or parameter `value` is made.
    pub fn home(&mut self, value: Val) -> Reg {
        let node = &self.function.nodes[value];
        match node.op {
            Opcode::Result(index) => *self
                .results
                .entry((node.args[0], index))
                .or_insert_with(|| self.code.fresh(None)),
            _ => *self.registers[value.index()].get_or_insert_with(|| self.code.fresh(None)),
        }
    }

    fn select_end(&mut self, id: Bb, tail_call: Option<Val>) -> End {
        let block = &self.function.blocks[id];
        let (link, operands) = (self.link, &block.operands);
        if let Some(node) = tail_call.map(|value| &self.function.nodes[value])
            && let Opcode::Call(call) = node.op
        {
            let target = self.pass_arguments(call.callee, &node.args);
            return End::TailCall {
                link,
                target,
                clobbers: self.calls.clobbers(call.callee),
            };
        }
        match block.exit {
            Exit::Jump => {
                self.pass_params(&block.edges[0]);
                End::Jump(machine_block(block.edges[0].to))
            }
            Exit::Branch(cond) => {
                let arms = [0, 1].map(|arm| self.edge_block(&block.edges[arm]));
                End::Branch(self.test(cond, operands[0], operands[1]), arms)
            }
            Exit::NoOverflow => {
                let arms = [0, 1].map(|arm| self.edge_block(&block.edges[arm]));
                self.add_signed(id, operands[0], operands[1]);
                End::NoOverflow(arms)
            }
            Exit::Table => {
                let arms = block
                    .edges
                    .iter()
                    .map(|edge| self.edge_block(edge))
                    .collect();
                End::Table(self.register(operands[0]), arms)
            }
            Exit::Return => {
                self.fill_argument_registers(operands);
                End::Return {
                    link,
                    results: operands.len() as u8,
                }
            }
            Exit::Stop => End::Stop,
        }
    }

    /// Adds for the overflow test, and lets that sum serve the next turn of the loop too.
    fn add_signed(&mut self, block: Bb, a: Val, b: Val) {
        let function = self.function;
        let is_step = |&&node: &&Val| {
            function.as_binary(node, Binary::Add) == Some((a, b))
                && self.uses[node.index()] == 1
                && function.blocks[block].edges[0].args.contains(&node)
        };
        let step = function.blocks[block].nodes.iter().find(is_step);
        let to = step.and_then(|step| self.registers[step.index()].take());
        let to = to.unwrap_or_else(|| self.code.fresh(None));
        let (a, b) = (self.register(a), self.operand(Binary::Add, a, b));
        self.emit(Op::AddSigned { to, a, b });
    }

    /// The block for one arm of a branch: a new one if the arm has moves or leads to a join.
    fn edge_block(&mut self, edge: &Edge) -> Mb {
        let to = machine_block(edge.to);
        if edge.args.is_empty() && self.shape.predecessors(edge.to).len() == 1 {
            return to;
        }
        let before = std::mem::take(&mut self.pending);
        self.pass_params(edge);
        let insts = std::mem::replace(&mut self.pending, before);
        self.code.blocks.push(Block {
            insts,
            end: End::Jump(to),
            site: self.site,
        })
    }

    /// Sets the parameters of a block as if all at once.
    fn pass_params(&mut self, edge: &Edge) {
        let mut moves: Vec<(Reg, Operand)> = Vec::new();
        for (&param, &arg) in self.function.blocks[edge.to].params.iter().zip(&edge.args) {
            if param != arg {
                let to = self.home(param);
                moves.extend(self.source(arg).map(|from| (to, from)));
            }
        }
        while !moves.is_empty() {
            let is_read = |reg: Reg| moves.iter().any(|(_, from)| from.uses(reg));
            if let Some(free) = moves.iter().position(|&(to, _)| !is_read(to)) {
                let (to, from) = moves.remove(free);
                self.emit(Op::Move { to, from });
                continue;
            }
            let (blocked, spare) = (Operand::Reg(moves[0].0), self.code.fresh(None));
            self.emit(Op::Move {
                to: spare,
                from: blocked,
            });
            moves
                .iter_mut()
                .filter(|(_, from)| *from == blocked)
                .for_each(|m| m.1 = Operand::Reg(spare));
        }
    }

    fn fill_argument_registers(&mut self, values: &[Val]) {
        let sources: Vec<Option<Operand>> = values
            .iter()
            .rev()
            .map(|&value| self.source(value))
            .collect();
        for (depth, from) in sources.into_iter().enumerate() {
            // Even a cell that does not matter is set, or it would be live from the entry on.
            let from = from.unwrap_or(Operand::Reg(Reg::SCRATCH));
            self.emit(Op::Move {
                to: Reg::argument(depth),
                from,
            });
        }
    }

    fn pass_arguments(&mut self, callee: Callee, args: &[Val]) -> Target {
        let (args, token) = args.split_at(args.len() - usize::from(callee == Callee::Indirect));
        let token = token.first().map(|&token| self.register(token));
        self.fill_argument_registers(args);
        Target {
            callee,
            token,
            arguments: args.len() as u8,
        }
    }

    fn select_call(&mut self, value: Val, call: Call) {
        let target = self.pass_arguments(call.callee, &self.function.nodes[value].args);
        let Some(results) = call.results else {
            return self.emit(Op::LastCall {
                target,
                link: self.link,
            });
        };
        let clobbers = self.calls.clobbers(call.callee) | RegSet::of(Reg::LINK);
        self.emit(Op::Call {
            target,
            results,
            clobbers,
        });
        for index in 0..results {
            if let Some(&to) = self.results.get(&(value, index)) {
                self.emit(Op::Move {
                    to,
                    from: Operand::Reg(Reg::argument(usize::from(results - 1 - index))),
                });
            }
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
        let (args, cell) = (&node.args, self.function.cell.bytes());
        let stack = |index: i64| Address::at(Reg::SP, index * i64::from(cell));
        let op = match node.op {
            Opcode::Call(call) => return self.select_call(value, call),
            Opcode::Wide(op) => return self.select_wide(value, op),
            Opcode::Load(_)
                if self.folded[value.index()] && self.registers[value.index()].is_none() =>
            {
                return;
            }
            Opcode::Load(bytes) if bytes == cell => Op::Move {
                to: self.home(value),
                from: Operand::Mem(self.address(args[0])),
            },
            Opcode::Load(bytes) => Op::Load {
                bytes,
                to: self.home(value),
                from: self.address(args[0]),
            },
            Opcode::Store(bytes) => {
                let to = self.address(args[0]);
                Op::Store {
                    bytes,
                    to,
                    from: self.stored(bytes, to, args[1]),
                }
            }
            Opcode::Copy(bytes) | Opcode::Clear(bytes) => {
                let from = args.get(1).map(|&from| self.simple_address(from));
                Op::Block {
                    bytes,
                    to: self.simple_address(args[0]),
                    from,
                }
            }
            Opcode::StackStore(index) => {
                let to = stack(index.into());
                Op::Store {
                    bytes: cell,
                    to,
                    from: self.stored(cell, to, args[0]),
                }
            }
            Opcode::StackAdjust(cells) => Op::LoadAddress {
                to: Reg::SP,
                of: stack(cells.into()),
            },
            Opcode::Keep => {
                self.source(args[0]);
                return;
            }
            Opcode::WriteA => Op::Move {
                to: Reg::A,
                from: self.simple(args[0]),
            },
            _ => {
                let Some(to) = self.registers[value.index()] else {
                    return;
                };
                match node.op {
                    Opcode::StackLoad(index) => Op::Move {
                        to,
                        from: Operand::Mem(stack(index.into())),
                    },
                    Opcode::ReadA => Op::Move {
                        to,
                        from: Operand::Reg(Reg::A),
                    },
                    Opcode::Opaque => Op::Move {
                        to,
                        from: self.simple(args[0]),
                    },
                    Opcode::Binary(op) => return self.select_binary(op, to, args[0], args[1]),
                    Opcode::Abs => Op::Abs {
                        to,
                        a: self.register(args[0]),
                    },
                    Opcode::Select(Cond::LT)
                        if args[1..]
                            .iter()
                            .map(|&arg| self.function.as_number(arg))
                            .eq([0, -1, 0].map(Some)) =>
                    {
                        let sign = Operand::Const(Value::Number((8 * cell - 1).into()));
                        Op::Binary {
                            op: Binary::Sar,
                            to,
                            a: self.register(args[0]),
                            b: sign,
                        }
                    }
                    Opcode::Select(cond) => {
                        let (yes, no) = (self.simple(args[2]), self.simple(args[3]));
                        Op::Select {
                            test: self.test(cond, args[0], args[1]),
                            to,
                            yes,
                            no,
                        }
                    }
                    op => unreachable!("{op:?} has no place in a block by now"),
                }
            }
        };
        self.emit(op);
    }
}
