//! Instruction selection for calls, and for the registers that a routine is called with.

use cranelift_entity::EntityRef;

use super::Selector;
use crate::native::convention::Callee;
use crate::native::machine::ir::{Op, Operand, Target};
use crate::native::machine::registers::{Reg, RegSet, Saver};
use crate::native::ssa::ir::{Bb, Call, Exit, Function, Opcode, Val};

impl Selector<'_> {
    /// The call that ends `block`, if its results are returned as they are and it changes no
    /// register that must be given back.
    pub(super) fn tail_call(&self, block: Bb, saver: Saver) -> Option<Val> {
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
            && (self.clobbers.of(callee) & self.clobbers.plan.preserved_by(saver)).is_empty();
        possible.then_some(last)
    }

    /// Keeps the return address in a register like any value, unless a call leaves none free.
    pub(super) fn place_link(&mut self, tail_calls: &[Option<Val>]) {
        let function = self.function;
        let blocks = self.shape.order.iter().zip(tail_calls);
        let mut nodes = blocks.flat_map(|(&block, &tail_call)| {
            let nodes = function.blocks[block].nodes.iter();
            nodes.filter(move |&&node| Some(node) != tail_call)
        });
        let saved = nodes.any(|&node| self.clobbers.leaves_no_room(function.nodes[node].op));
        self.link = (!saved).then(|| self.code.fresh(None));
        self.code.link = self.link.map(Operand::Reg);
    }

    pub(super) fn receive_arguments(&mut self) {
        let params = &self.function.blocks[Function::ENTRY].params;
        for (depth, param) in params.iter().rev().enumerate() {
            if let Some(to) = self.registers[param.index()] {
                self.emit(Op::copy(to, Reg::argument(depth)));
            }
        }
        if let Some(link) = self.link {
            self.emit(Op::copy(link, Reg::LINK));
        }
    }

    /// Puts `values`, deepest first, in the registers for arguments and results.
    pub(super) fn fill_argument_registers(&mut self, values: &[Val]) {
        let sources: Vec<Option<Operand>> = values
            .iter()
            .rev()
            .map(|&value| self.source(value))
            .collect();
        for (depth, from) in sources.into_iter().enumerate() {
            // Even a cell that does not matter is set, or it would be live from the entry on.
            let from = from.unwrap_or(Operand::Reg(Reg::SCRATCH));
            self.emit_move(Reg::argument(depth), from);
        }
    }

    pub(super) fn pass_arguments(&mut self, callee: Callee, args: &[Val]) -> Target {
        let (args, token) = args.split_at(args.len() - usize::from(callee == Callee::Indirect));
        let token = token.first().map(|&token| self.register(token));
        self.fill_argument_registers(args);
        Target {
            callee,
            token,
            arguments: args.len() as u8,
        }
    }

    pub(super) fn select_call(&mut self, value: Val, call: Call) {
        let target = self.pass_arguments(call.callee, &self.function.nodes[value].args);
        let Some(results) = call.results else {
            return self.emit(Op::LastCall {
                target,
                link: self.link,
            });
        };
        let clobbers = self.clobbers.of(call.callee) | RegSet::of(Reg::LINK);
        self.emit(Op::Call {
            target,
            results,
            clobbers,
        });
        for index in 0..results {
            if let Some(&to) = self.results.get(&(value, index)) {
                let depth = usize::from(results - 1 - index);
                self.emit(Op::copy(to, Reg::argument(depth)));
            }
        }
    }
}
