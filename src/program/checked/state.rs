//! The types on the stacks at one place in a word.

use super::types::{Home, Type, join_into};
use crate::program::flow::BlockId;

/// The cells whose types the code itself keeps. Deeper data cells have theirs on the type stack.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub data: Vec<Type>,
    pub returns: Vec<Type>,
    pub locals: Vec<Type>,
    pub frames: Frames,
}

/// What the return stack's cells are for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frames {
    pub below: Below,
    /// The loops that have begun and not ended.
    pub loops: Vec<LoopFrame>,
}

/// What lies beneath the known cells of the return stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Below {
    /// The word's return address.
    #[default]
    ReturnAddress,
    /// Any number of further cells.
    Unknown,
    /// The cells of some caller.
    Callers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoopFrame {
    pub body: BlockId,
    /// The place of its limit.
    pub base: usize,
    /// Whether the limit has stayed there.
    pub intact: bool,
}

impl State {
    /// Whether code made for one state finds the return stack the same in the other.
    pub fn has_shape_of(&self, other: &State) -> bool {
        self.returns.len() == other.returns.len() && self.frames == other.frames
    }

    /// Makes it stand for `other` too. Returns whether that changed it.
    pub fn join(&mut self, other: &State) -> bool {
        let surplus = self.data.len().saturating_sub(other.data.len());
        self.data.drain(..surplus);
        (surplus > 0)
            | join_into(&mut self.data, &other.data)
            | join_into(&mut self.returns, &other.returns)
            | join_into(&mut self.locals, &other.locals)
    }

    /// Each type, and where it is kept if it is dynamic as a block begins.
    pub fn cells(&mut self) -> impl Iterator<Item = (Home, &mut Type)> {
        let data = self.data.iter_mut().enumerate();
        let returns = self.returns.iter_mut().enumerate();
        let locals = self.locals.iter_mut().enumerate();
        (data.map(|(place, cell)| (Home::Data(place), cell)))
            .chain(returns.map(|(place, cell)| (Home::Return(place), cell)))
            .chain(locals.map(|(place, cell)| (Home::Local(place), cell)))
    }

    /// Gives up following the return stack.
    pub fn lose_returns(&mut self, below: Below) {
        self.returns.clear();
        self.frames.loops.clear();
        if self.frames.below != Below::Callers {
            self.frames.below = below;
        }
    }

    /// The type of the cell `index` below the top of the return stack.
    pub fn return_cell(&self, index: usize) -> Type {
        let cell = self.returns.iter().rev().nth(index);
        cell.copied().unwrap_or(Type::Unknown)
    }

    pub fn drop_returns(&mut self, count: usize) {
        if count > self.returns.len() && self.frames.below == Below::ReturnAddress {
            return self.lose_returns(Below::Callers);
        }
        let left = self.returns.len().saturating_sub(count);
        self.returns.truncate(left);
        for frame in &mut self.frames.loops {
            frame.intact &= frame.base < left;
        }
    }

    /// Starts the loop with `body`.
    pub fn begin_loop(&mut self, body: BlockId, parameters: &[Type]) {
        self.frames.loops.retain(|frame| frame.body != body);
        self.frames.loops.push(LoopFrame {
            body,
            base: self.returns.len(),
            intact: true,
        });
        self.returns.extend(parameters);
    }

    pub fn unloop(&mut self) {
        let depth = self.returns.len();
        self.frames.loops.pop_if(|frame| frame.base + 2 == depth);
        self.drop_returns(2);
    }
}
