//! Instruction selection for the end of a block, and for the moves on its edges.

use cranelift_entity::EntityRef;

use super::Selector;
use crate::native::machine::ir::{Block, End, Mb, Op, Operand};
use crate::native::machine::registers::Reg;
use crate::native::ssa::ir::{Bb, Edge, Exit, Opcode, Val};
use crate::native::ssa::ops::Binary;

impl Selector<'_> {
    pub(super) fn select_end(&mut self, id: Bb, tail_call: Option<Val>) -> End {
        let block = &self.function.blocks[id];
        let (link, operands) = (self.link, &block.operands);
        if let Some(node) = tail_call.map(|value| &self.function.nodes[value])
            && let Opcode::Call(call) = node.op
        {
            let target = self.pass_arguments(call.callee, &node.args);
            return End::TailCall {
                link,
                target,
                clobbers: self.clobbers.of(call.callee),
            };
        }
        match block.exit {
            Exit::Jump => {
                self.pass_params(&block.edges[0]);
                End::Jump(Mb::new(block.edges[0].to.index()))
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
        let to = Mb::new(edge.to.index());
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
                self.emit_move(to, from);
                continue;
            }
            // The rest form cycles.
            let (blocked, spare) = (Operand::Reg(moves[0].0), self.code.fresh(None));
            self.emit_move(spare, blocked);
            for (_, from) in moves.iter_mut().filter(|(_, from)| *from == blocked) {
                *from = Operand::Reg(spare);
            }
        }
    }
}
