//! The entry word, and the stack that it starts with.

use super::cell::{Cell, Xt};
use super::code::routine;
use super::context::DEPTH;
use super::dictionary::{Step, WordList};
use super::portable::Portability;
use super::{Host, Stop};
use crate::source::Diagnostic;
use crate::spelling;

/// More cells than this are left by mistake, and might not fit the target's stack.
const MOST_CARRIED: usize = 100;

impl Host<'_> {
    /// Runs the entry word on the host.
    pub fn run_entry(&mut self) -> Result<(), Stop> {
        let entry = self.entry_with_stack()?;
        self.run_alone(entry)
    }

    /// Runs `word` on empty stacks.
    pub(super) fn run_alone(&mut self, word: Xt) -> Result<(), Stop> {
        self.resting_place = self.dictionary.words[word].span;
        self.context.data.top = DEPTH;
        let outcome = (self.keep_first_values())
            .and_then(|()| self.push(Cell::xt(word)))
            .and_then(|()| self.run(routine::GUARD));
        let result = self.conclude(outcome);
        result.and(self.report_failed_tasks())
    }

    pub(super) fn entry(&self) -> Result<Xt, Diagnostic> {
        let name = &self.options.entry;
        let lists = [&[WordList::FORTH], &self.dictionary.order[..]].concat();
        if let Some(word) = self.dictionary.search(&lists, name.as_bytes()) {
            return Ok(self.dictionary.original(word));
        }
        let users = || self.dictionary.words.values().filter(|word| !word.library);
        let near = spelling::nearest(name, users().map(|word| &*word.name))
            .and_then(|near| users().rfind(|word| &*word.name == near));
        Err(Diagnostic::error()
            .with_message(format!("the entry word `{name}` is not defined"))
            .with_labels_iter(near.map(|word| word.span.primary("is this meant to be it?")))
            .with_note(format!(
                "define `: {name} ... ;`, or name another word with `--entry`"
            )))
    }

    /// The entry word, or one that first pushes the cells that loading has left on the stack.
    pub(super) fn entry_with_stack(&mut self) -> Result<Xt, Stop> {
        let entry = self.entry().map_err(|error| Stop::Failed(vec![error]))?;
        let cells: Vec<Cell> = self.context.data.cells().rev().collect();
        if cells.is_empty() {
            return Ok(entry);
        }
        let mut portability = Portability::new(self, Vec::new());
        let span = self.dictionary.words[entry].span;
        if cells.len() > MOST_CARRIED || !cells.iter().all(|&cell| portability.admits(cell)) {
            let message = "this starts with an empty stack: what loading has left there cannot go to the target";
            self.warn(span, message);
            return Ok(entry);
        }
        self.resting_place = span;
        let steps = cells
            .into_iter()
            .map(Step::Literal)
            .chain([Step::Call(entry)]);
        match self.define_hidden("(with-stack)", &steps.collect::<Vec<_>>()) {
            Ok(word) => Ok(word),
            Err(fault) => self.conclude(Err(fault)).map(|()| entry),
        }
    }
}
