//! Lowers a call: which cells go in registers, and which must be in memory.

use super::data_stack::DataStack;
use super::{Lowering, MOST_CACHED};
use crate::native::convention::{Callee, Convention};
use crate::native::ssa::ir::{Call, Opcode, Val};
use crate::native::stack::inputs;
use crate::program::WordId;
use crate::program::effects::Outcome;

/// A generic entry, and for an indirect call its execution token.
type Target = (Callee, Option<Val>);

impl Lowering<'_> {
    /// Calls `word` in the best way that it offers.
    pub(super) fn call_word(&mut self, word: WordId, outcome: Outcome) {
        let conventions = &self.context.conventions;
        // A cell that is only in a register has left its place free for a callee to overwrite,
        // and after an exception `CATCH` would find it there.
        let own = self.function.entry;
        let observed = own.convention == Convention::Generic && conventions.is_caught(own.word);
        let target = match (conventions.entry(word), inputs(outcome)) {
            (Some(entry), Some(inputs)) if entry.convention == Convention::Registers => {
                if observed {
                    self.keep_in_registers(inputs as usize);
                }
                let args = self.pop(inputs as usize);
                return self.call(Callee::Routine(entry), &args, outputs(outcome));
            }
            (Some(entry), _) => (Callee::Routine(entry), None),
            _ if self.context.bodies.execute == Some(word) => {
                (Callee::Indirect, Some(self.pop(1)[0]))
            }
            _ => (Callee::Other(word), None),
        };
        let cells = inputs(outcome).map(|inputs| inputs - u32::from(target.1.is_some()));
        // An input that the callee needs only on another path may not be there, and storage
        // ends a few cells beneath the stack.
        let at_hand = self.state.data.cached().max(MOST_CACHED);
        match cells.filter(|&cells| !observed && cells as usize <= at_hand) {
            Some(cells) => self.call_with_own_cells(target, cells, outcome),
            None => self.call_with_whole_stack(target, outcome),
        }
    }

    /// Calls a generic entry that may look at any cell.
    fn call_with_whole_stack(&mut self, (callee, token): Target, outcome: Outcome) {
        self.keep_in_registers(1);
        let mut args = self.pop(1);
        args.extend(token);
        self.call(callee, &args, outputs(outcome).map(|_| 1));
    }

    /// Calls a generic entry on a stack of its inputs alone; the other cells stay where they are.
    fn call_with_own_cells(&mut self, target: Target, inputs: u32, outcome: Outcome) {
        // R2 must stand for some cell before and after.
        let filler = usize::from(inputs == 0 || outputs(outcome) == Some(0));
        let mut cells = vec![self.function.float(Opcode::Undefined); filler];
        cells.extend(self.pop(inputs as usize));
        let rest = std::mem::replace(&mut self.state.data, DataStack::holding(cells));
        self.call_with_whole_stack(target, outcome);
        let Some(outputs) = outputs(outcome) else {
            return;
        };
        self.keep_in_registers(outputs as usize + filler);
        let results = self.pop(outputs as usize);
        self.state.data = rest;
        self.push(&results);
    }

    fn call(&mut self, callee: Callee, args: &[Val], results: Option<u32>) {
        let results = results.map(|count| count as u8);
        let call = self.emit(Opcode::Call(Call { callee, results }), args);
        for index in 0..results.unwrap_or(0) {
            self.compute(Opcode::Result(index), &[call]);
        }
    }
}

/// The cells that are known after a call, if it returns.
fn outputs(outcome: Outcome) -> Option<u32> {
    match outcome {
        Outcome::Fixed(effect) => Some(effect.outputs),
        Outcome::Never { .. } => None,
        Outcome::Varies => Some(1),
    }
}
