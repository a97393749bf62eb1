//! The data stack while lowering: values for its top cells, and memory for the rest.

use super::Lowering;
use crate::native::ssa::ir::{Opcode, Val, Vals};

/// The top of the data stack as values, deepest first, over what is still in memory.
#[derive(Clone, Default)]
pub(super) struct DataStack {
    cached: Vec<Val>,
    /// The cells that have been read from memory, from the stack pointer on. The pointer has yet
    /// to move past them, and a value that goes back where it came from needs no store.
    loaded: Vec<Val>,
}

impl DataStack {
    pub fn holding(cached: Vec<Val>) -> Self {
        DataStack {
            cached,
            loaded: Vec::new(),
        }
    }

    pub fn cached(&self) -> usize {
        self.cached.len()
    }

    pub fn registers(&self) -> &[Val] {
        &self.cached
    }
}

impl Lowering<'_> {
    /// The top `count` cells, deepest first.
    pub fn peek(&mut self, count: usize) -> &[Val] {
        while self.state.data.cached.len() < count {
            let value = self.emit(Opcode::StackLoad(self.state.data.loaded.len() as u32), &[]);
            self.state.data.loaded.push(value);
            self.state.data.cached.insert(0, value);
        }
        let cached = &self.state.data.cached;
        &cached[cached.len() - count..]
    }

    /// Takes the top `count` cells, deepest first.
    pub fn pop(&mut self, count: usize) -> Vals {
        let cells = Vals::from(self.peek(count));
        let cached = &mut self.state.data.cached;
        cached.truncate(cached.len() - count);
        cells
    }

    pub fn push(&mut self, values: &[Val]) {
        self.state.data.cached.extend_from_slice(values);
    }

    /// Keeps the deepest load if memory is to hold fewer cells, with `count` of them out of it.
    /// A loop that only drops then still runs into the guard page.
    pub fn touch_if_shrinking(&mut self, count: usize) {
        self.peek(count);
        let DataStack { cached, loaded } = &self.state.data;
        if let Some(&deepest) = loaded
            .last()
            .filter(|_| loaded.len() > cached.len() - count)
        {
            self.emit(Opcode::Keep, &[deepest]);
        }
    }

    /// Leaves exactly the top `count` cells out of memory, and the stack pointer at the next.
    pub fn keep_in_registers(&mut self, count: usize) {
        let kept = DataStack::holding(self.pop(count).into_vec());
        let DataStack {
            cached: spilled,
            loaded,
        } = std::mem::replace(&mut self.state.data, kept);
        let shift = loaded.len() as i32 - spilled.len() as i32;
        if shift != 0 {
            self.emit(Opcode::StackAdjust(shift), &[]);
        }
        for (cell, &value) in spilled.iter().rev().enumerate() {
            let was_there =
                usize::try_from(cell as i32 + shift).is_ok_and(|old| loaded[old] == value);
            if !was_there && self.function.nodes[value].op != Opcode::Undefined {
                self.emit(Opcode::StackStore(cell as u32), &[value]);
            }
        }
    }
}
