//! What `--checked` adds on the host, where every cell has a type anyway.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::Host;
use super::cell::{Cell, Meaning, Xt};
use super::fault::{Fault, Outcome};
use super::instruction::Instr;
use super::quick::Quick;
use crate::program::checked::rules::{self, Failure};
use crate::program::{Colon, Label, Op, Prim, Value};

/// What the checks remember.
#[derive(Default)]
pub struct Checks {
    /// The cells that may be left at the exit before each instruction.
    exits: FxHashMap<usize, usize>,
}

impl Host<'_> {
    /// Readies the checks of `word`, whose instructions are the last, from `start` on.
    pub(super) fn plan_checks(&mut self, word: Xt, start: usize) {
        if !self.options.checked || self.dictionary.words[word].library {
            return;
        }
        let op = |instr: &Instr| match *instr {
            Instr::Op(mut op) => {
                if let Some(label) = op.target_mut() {
                    *label = Label::new(label.index() - start);
                }
                op
            }
            _ => Op::Literal(Value::Number(0)),
        };
        let colon = Colon {
            ops: self.code.instrs[start..].iter().map(op).collect(),
            ..Colon::default()
        };
        let exits = rules::checked_exits(&colon).into_iter();
        (self.checks.exits).extend(exits.map(|(index, cells)| (start + index + 1, cells)));
        // The quick loop runs only the loops whose frames nothing can touch.
        let moves_cells = |op: &Op| matches!(op, Op::Prim(prim) if prim.return_effect().net() != 0);
        if colon.ops.iter().any(moves_cells) {
            for quick in &mut self.code.quick[start..] {
                use Quick::*;
                if matches!(quick, Do | QueryDo(_) | Loop(_) | LoopBy(..) | PlusLoop(_)) {
                    *quick = Plain;
                }
            }
        }
    }

    /// Makes the checks of `op`, which is about to run.
    pub(super) fn check(&mut self, op: Op) -> Outcome {
        let context = &self.context;
        let (frame, top, next) = (context.frame, context.returns.top, context.ip);
        let is_watched = matches!(self.code.quick[next - 1], Quick::Plain);
        match op {
            Op::Prim(prim) => self.check_accesses(prim)?,
            Op::Do | Op::QueryDo(_) if is_watched => {
                let limit = context.data.peek(1)?.value;
                self.context.loops.insert((frame, next), (top, limit));
            }
            Op::Loop(start) | Op::PlusLoop(start) if is_watched => {
                let found = (top + 2, context.returns.peek(1)?.value);
                let kept = self.context.loops.get(&(frame, start.index()));
                if kept.is_some_and(|&kept| kept != found) {
                    return Err(self.failed(Failure::LoopFrame));
                }
            }
            Op::Exit => {
                let is_corrupt = match self.is_classic() {
                    true => !matches!(context.returns.peek(0)?.tag.meaning(), Meaning::Return(_)),
                    false => (self.checks.exits.get(&next)).is_some_and(|&left| top + left < frame),
                };
                if is_corrupt {
                    return Err(self.failed(Failure::ReturnStack));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn check_accesses(&mut self, prim: Prim) -> Outcome {
        for access in rules::accesses(prim) {
            let data = &self.context.data;
            data.peek(prim.effect().map_or(0, |effect| effect.inputs as usize - 1))?;
            let length = access.length.map(|place| data.peek(place)).transpose()?;
            if length.is_none_or(|length| length.value != 0) {
                self.check_address(data.peek(access.address)?, access.failure)?;
            }
        }
        Ok(())
    }

    pub(super) fn check_address(&mut self, cell: Cell, failure: Failure) -> Outcome {
        match cell.tag.meaning() {
            Meaning::Number | Meaning::Xt(_) if self.options.checked => Err(self.failed(failure)),
            _ => Ok(()),
        }
    }

    fn failed(&mut self, failure: Failure) -> Fault {
        let exception = failure.exception();
        let message = format!(
            "uncaught exception {}: {}",
            exception.code(),
            failure.text()
        );
        self.fail(exception, message)
    }
}
