//! The inner interpreter: calls, loops, the linked stacks and exceptions.

use std::sync::atomic::Ordering;

use cranelift_entity::EntityRef;

use super::cell::{Cell, Meaning, Xt};
use super::code::{Instr, routine};
use super::context::{CatchFrame, DEPTH, loop_ends};
use super::fault::{Fault, Outcome, code};
use super::{Host, Stop};
use crate::options::ReturnStack;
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
            return Err(self.fail(code::RETURN_IMBALANCE, message));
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
            return Err(self.fail(code::RETURN_IMBALANCE, message));
        }
        self.context.ip = address.return_ip();
        self.take_returns::<1>().map(drop)
    }

    pub(super) fn push_return(&mut self, cell: Cell) -> Outcome {
        if !self.is_classic() && matches!(cell.tag.meaning(), Meaning::Return(_)) {
            let message = "a return address is pushed back, which the extended return stack cannot honour; use `--return-stack classic`";
            return Err(self.fail(code::RETURN_IMBALANCE, message));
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

    pub(super) fn catch(&mut self) -> Outcome {
        self.context.data.peek(0)?;
        self.context.call(routine::CATCH)?;
        let scoped = self.scoped.iter().map(|&at| self.own_address(at));
        let scoped = scoped.map(|at| (at, self.memory.cell(at))).collect();
        self.context.catches.push(CatchFrame {
            owner: self.context.frame,
            return_address: self.context.returns.peek(0)?,
            data_top: self.context.data.top + 1,
            local_frames: self.context.local_frames.len(),
            sources: self.input.sources.len(),
            scoped,
        });
        Ok(())
    }

    pub(super) fn end_catch(&mut self) -> Outcome {
        self.pop_catch();
        self.push(Cell::number(0))
    }

    fn pop_catch(&mut self) -> Option<CatchFrame> {
        let frame = self.context.catches.pop()?;
        for &(address, value) in &frame.scoped {
            self.memory.set_cell(address, value);
        }
        Some(frame)
    }

    /// Resumes after the innermost `CATCH`. Without one, the stacks stay for the backtrace.
    fn throw(&mut self, code: Cell) -> Outcome {
        let frame = self.pop_catch().ok_or(Fault::Throw(code))?;
        while self.input.sources.len() > frame.sources {
            self.close_source();
        }
        self.pending = None;
        let context = &mut self.context;
        context.keep_local_frames(frame.local_frames);
        context.ip = frame.return_address.return_ip();
        context.frame = frame.return_address.tag.link_or_beyond();
        context.returns.top = frame.owner + 1;
        context.data.top = frame.data_top;
        context.data.push(code)
    }

    /// Empties every stack. The running word then returns to whatever started the run.
    pub(super) fn reset_stacks(&mut self) -> Outcome {
        if self.tasks.is_in_task() {
            return self.reset_task_stacks();
        }
        while self.pop_catch().is_some() {}
        self.context.data.top = DEPTH;
        self.context.reset_returns();
        self.context.push_return_address(routine::HALT)
    }

    /// A task keeps its first `CATCH`, from which it ends.
    fn reset_task_stacks(&mut self) -> Outcome {
        while self.context.catches.len() > 1 {
            self.pop_catch();
        }
        let context = &mut self.context;
        context.data.top = DEPTH;
        context.keep_local_frames(0);
        if let Some(frame) = context.catches.first() {
            (context.returns.top, context.frame) = (frame.owner, frame.owner);
        }
        context.push_return_address(routine::CATCH + 1)
    }

    pub(super) fn push(&mut self, cell: Cell) -> Outcome {
        self.context.data.push(cell)
    }

    pub(super) fn push_all(&mut self, cells: &[Cell]) -> Outcome {
        cells.iter().try_for_each(|&cell| self.push(cell))
    }

    pub(super) fn push_number(&mut self, value: i64) -> Outcome {
        self.push(Cell::number(self.width.wrap(value)))
    }

    pub(super) fn pop(&mut self) -> Outcome<Cell> {
        self.context.data.pop()
    }

    /// Pops `N` cells, and gives the deepest first.
    pub(super) fn take<const N: usize>(&mut self) -> Outcome<[Cell; N]> {
        self.context.data.take()
    }

    pub(super) fn pop_unsigned(&mut self) -> Outcome<usize> {
        Ok(self.pop().map(|cell| self.width.unsigned(cell.value))? as usize)
    }

    pub(super) fn pop_xt(&mut self) -> Outcome<Xt> {
        let cell = self.pop()?;
        cell.to_xt(self.dictionary.words.len()).ok_or_else(|| {
            let message = format!("{} is not an execution token", cell.value);
            self.fail(code::INVALID_ADDRESS, message)
        })
    }
}
