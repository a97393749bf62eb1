//! The inner interpreter: calls, loops and the linked stacks.

use std::sync::atomic::Ordering;

use cranelift_entity::EntityRef;

use super::cell::{Cell, Meaning, Xt};
use super::code::routine;
use super::context::loop_ends;
use super::fault::{Fault, Outcome};
use super::instruction::Instr;
use super::{Host, Stop};
use crate::options::ReturnStack;
use crate::program::Exception;
use crate::program::{Label, Op, Prim};

impl Host<'_> {
    pub(super) fn is_classic(&self) -> bool {
        self.options.return_stack == ReturnStack::Classic
    }

    /// Calls the routine at `start` on an empty return stack, and runs until it returns.
    pub(super) fn run(&mut self, start: usize) -> Outcome {
        self.context.reset_returns();
        self.context.ip = routine::HALT;
        self.context.call(start)?;
        loop {
            let instr = match self.pending.take() {
                Some(instr) => instr,
                None => {
                    if self.tasks.are_stepped() {
                        if self.preempts() {
                            continue;
                        }
                    } else if !self.tests.notes_stores() {
                        self.run_quickly();
                    }
                    self.context.ip += 1;
                    self.code.instrs[self.context.ip - 1]
                }
            };
            if self.interrupt.load(Ordering::Relaxed) {
                return Err(Stop::Interrupted(self.interruption()).into());
            }
            if let Instr::Halt = instr {
                return Ok(());
            }
            match self.step(instr) {
                Err(Fault::Throw(code)) => self.throw(code)?,
                Err(Fault::Noted) => {}
                outcome => outcome?,
            }
        }
    }

    /// Has `word` run before the next instruction.
    pub(super) fn execute(&mut self, word: Xt) {
        self.pending = Some(self.dictionary.words[word].action);
    }

    fn step(&mut self, instr: Instr) -> Outcome {
        match instr {
            Instr::Literal(cell) => self.push(self.tasks.own(cell)),
            Instr::Call(target) => self.context.call(target),
            Instr::Op(op) if self.options.checked => self.check(op).and_then(|()| self.operate(op)),
            Instr::Op(op) => self.operate(op),
            Instr::Builtin(builtin) => builtin(self),
            Instr::Late(word) => match self.dictionary.words[word].action {
                Instr::Late(_) => Err(self.cannot_run(word)),
                action => self.step(action),
            },
            Instr::OpenLocals(count) => self.context.open_locals(count as usize),
            Instr::CloseLocals => {
                let kept = self.context.local_frames.len().saturating_sub(1);
                self.context.keep_local_frames(kept);
                Ok(())
            }
            Instr::Halt => Ok(()),
        }
    }

    fn operate(&mut self, op: Op) -> Outcome {
        match op {
            Op::Prim(prim) => self.primitive(prim)?,
            Op::Jump(label) => self.context.ip = label.index(),
            Op::JumpIfZero(label) => {
                if self.pop()?.value == 0 {
                    self.context.ip = label.index();
                }
            }
            Op::Do | Op::QueryDo(_) => {
                let [limit, index] = self.take()?;
                match op.target() {
                    Some(label) if limit.value == index.value => self.context.ip = label.index(),
                    _ => {
                        self.context.returns.push(limit)?;
                        self.context.returns.push(index)?;
                    }
                }
            }
            Op::Loop(label) => self.advance_loop(Cell::number(1), label)?,
            Op::PlusLoop(label) => {
                let step = self.pop()?;
                self.advance_loop(step, label)?;
            }
            Op::Exit => self.exit()?,
            Op::LocalFetch(local) => {
                let index = self.context.local_index(local.index())?;
                self.push(self.context.locals[index])?;
            }
            Op::LocalStore(local) => {
                let index = self.context.local_index(local.index())?;
                self.context.locals[index] = self.pop()?;
            }
            Op::LocalAddress(local) => {
                let index = self.context.local_index(local.index())?;
                self.push(self.local_address(index))?;
            }
            Op::Literal(_) | Op::Call(_) | Op::Frame(_) => unreachable!("the host makes no {op:?}"),
        }
        Ok(())
    }

    fn advance_loop(&mut self, step: Cell, start: Label) -> Outcome {
        let returns = &self.context.returns;
        let (index, limit) = (returns.peek(0)?, returns.peek(1)?);
        if !self.is_classic() && returns.top + 2 > self.context.frame {
            let message = "the loop's parameters are no longer on the return stack";
            return Err(self.fail(Exception::ReturnImbalance, message));
        }
        if loop_ends(self.width, index.value, limit.value, step.value) {
            return self.take_returns::<2>().map(drop);
        }
        let index = self.binary(Prim::Add, index, step)?;
        self.context.returns.set(self.context.returns.top, index);
        self.context.ip = start.index();
        Ok(())
    }

    pub(super) fn exit(&mut self) -> Outcome {
        if !self.is_classic() {
            self.context.returns.top = self.context.frame;
        }
        let address = self.context.returns.peek(0)?;
        let is_return = matches!(address.tag.meaning(), Meaning::Return(_));
        if !is_return || address.return_ip() >= self.code.instrs.len() {
            let message = "the word ends with something other than a return address on top of the return stack";
            return Err(self.fail(Exception::ReturnImbalance, message));
        }
        self.context.ip = address.return_ip();
        self.take_returns::<1>().map(drop)
    }

    pub(super) fn push_return(&mut self, cell: Cell) -> Outcome {
        if !self.is_classic() && matches!(cell.tag.meaning(), Meaning::Return(_)) {
            let message = "a return address is pushed back, which the extended return stack cannot honour; use `--return-stack classic`";
            return Err(self.fail(Exception::ReturnImbalance, message));
        }
        self.context.returns.push(cell)
    }

    /// Pops the return stack, and with it the stacks that are linked to it.
    pub(super) fn take_returns<const N: usize>(&mut self) -> Outcome<[Cell; N]> {
        let cells = self.context.returns.take()?;
        self.follow_returns();
        Ok(cells)
    }

    pub(super) fn follow_returns(&mut self) {
        self.context.follow_returns();
        if self.is_classic() {
            return;
        }
        let top = self.context.returns.top;
        while self
            .context
            .local_frames
            .last()
            .is_some_and(|frame| frame.owner < top)
        {
            let kept = self.context.local_frames.len() - 1;
            self.context.keep_local_frames(kept);
        }
        while self
            .context
            .catches
            .last()
            .is_some_and(|frame| frame.owner < top)
        {
            self.pop_catch();
        }
    }
}
