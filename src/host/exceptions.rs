//! `CATCH`, `THROW` and `RESETSP`.

use super::Host;
use super::cell::Cell;
use super::code::routine;
use super::context::{CatchFrame, DEPTH};
use super::fault::{Fault, Outcome};

impl Host<'_> {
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

    pub(super) fn pop_catch(&mut self) -> Option<CatchFrame> {
        let frame = self.context.catches.pop()?;
        for &(address, value) in &frame.scoped {
            self.memory.set_cell(address, value);
        }
        Some(frame)
    }

    /// Resumes after the innermost `CATCH`. Without one, the stacks stay for the backtrace.
    pub(super) fn throw(&mut self, code: Cell) -> Outcome {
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
}
