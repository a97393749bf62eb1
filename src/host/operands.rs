//! The data stack, as built-in words use it.

use super::Host;
use super::cell::{Cell, Xt};
use super::fault::Outcome;
use crate::program::Exception;

impl Host<'_> {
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
            self.fail(Exception::InvalidAddress, message)
        })
    }
}
