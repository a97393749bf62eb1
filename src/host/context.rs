//! The state of one thread of execution.
//!
//! The subroutine stack is threaded through the return stack: the tag of each return address
//! holds the place of the one before it.

use rustc_hash::FxHashMap;

use super::cell::{Cell, Meaning, Tag};
use super::fault::{Fault, Outcome};
use crate::arch::CellWidth;
use crate::program::Exception;

/// The cells of the data stack, and of the return stack.
pub const DEPTH: usize = 1 << 18;

/// The values and tags of a stack. As tuples of zeros they take no memory until they are used.
pub type Slots = [(i64, u32); DEPTH];

/// A stack that grows downwards.
pub struct Stack {
    pub slots: Box<Slots>,
    /// The place of the top cell; [`DEPTH`] when it is empty.
    pub top: usize,
    overflow: Exception,
    underflow: Exception,
}

impl Stack {
    fn new(overflow: Exception, underflow: Exception) -> Self {
        let slots = vec![(0, 0); DEPTH].into_boxed_slice();
        Stack {
            slots: slots.try_into().expect("the length is DEPTH"),
            top: DEPTH,
            overflow,
            underflow,
        }
    }

    pub fn depth(&self) -> usize {
        DEPTH - self.top
    }

    pub fn at(&self, place: usize) -> Cell {
        let (value, tag) = self.slots[place];
        Cell {
            value,
            tag: Tag(tag),
        }
    }

    pub fn set(&mut self, place: usize, cell: Cell) {
        self.slots[place] = (cell.value, cell.tag.0);
    }

    pub fn push(&mut self, cell: Cell) -> Outcome {
        self.top = self.top.checked_sub(1).ok_or(Fault::from(self.overflow))?;
        self.set(self.top, cell);
        Ok(())
    }

    /// The cell `index` below the top.
    pub fn peek(&self, index: usize) -> Outcome<Cell> {
        if index >= self.depth() {
            return Err(self.underflow.into());
        }
        Ok(self.at(self.top + index))
    }

    pub fn pop(&mut self) -> Outcome<Cell> {
        let cell = self.peek(0)?;
        self.top += 1;
        Ok(cell)
    }

    /// Pops `N` cells, and gives the deepest first.
    pub fn take<const N: usize>(&mut self) -> Outcome<[Cell; N]> {
        self.peek(N - 1)?;
        self.top += N;
        Ok(std::array::from_fn(|index| self.at(self.top - 1 - index)))
    }

    /// Moves the cell `index` below the top to the top.
    pub fn roll(&mut self, index: usize) -> Outcome {
        self.peek(index)?;
        self.slots[self.top..=self.top + index].rotate_right(1);
        Ok(())
    }

    /// Its cells, from the top down.
    pub fn cells(&self) -> impl DoubleEndedIterator<Item = Cell> {
        (self.top..DEPTH).map(|place| self.at(place))
    }
}

/// Whether adding `step` takes a loop's index across the border between limit-1 and limit.
#[inline(always)]
pub fn loop_ends(width: CellWidth, index: i64, limit: i64, step: i64) -> bool {
    let before = width.wrap(index.wrapping_sub(limit));
    let after = width.wrap(before.wrapping_add(step));
    (before ^ after) & (before ^ step) < 0
}

/// The locals of one call.
pub struct LocalFrame {
    /// The place of that call's return address.
    pub owner: usize,
    /// The index of its first local.
    pub base: usize,
}

/// What `THROW` needs of a `CATCH`.
pub struct CatchFrame {
    /// The place of the return address of `CATCH`.
    pub owner: usize,
    pub return_address: Cell,
    pub data_top: usize,
    pub local_frames: usize,
    pub sources: usize,
    /// The address of each scoped variable, and its value before.
    pub scoped: Vec<(u32, Cell)>,
}

/// Stacks and registers: all that a task would have for itself, but for its variables.
pub struct Context {
    pub data: Stack,
    pub returns: Stack,
    /// The place of the running word's return address.
    pub frame: usize,
    /// The next instruction.
    pub ip: usize,
    /// Machine Forth's address register.
    pub a: Cell,
    pub locals: Vec<Cell>,
    pub local_frames: Vec<LocalFrame>,
    pub catches: Vec<CatchFrame>,
    /// In a checked run, the place and limit of each loop, by its call's frame and its start.
    pub loops: FxHashMap<(usize, usize), (usize, i64)>,
}

impl Context {
    pub fn new() -> Self {
        Context {
            data: Stack::new(Exception::StackOverflow, Exception::StackUnderflow),
            returns: Stack::new(Exception::ReturnOverflow, Exception::ReturnUnderflow),
            frame: DEPTH,
            ip: 0,
            a: Cell::default(),
            locals: Vec::new(),
            local_frames: Vec::new(),
            catches: Vec::new(),
            loops: FxHashMap::default(),
        }
    }

    /// Empties all but the data stack.
    pub fn reset_returns(&mut self) {
        self.returns.top = DEPTH;
        self.frame = DEPTH;
        self.keep_local_frames(0);
        self.catches.clear();
    }

    pub fn push_return_address(&mut self, ip: usize) -> Outcome {
        self.returns.push(Cell::returning(ip, self.frame))?;
        self.frame = self.returns.top;
        Ok(())
    }

    pub fn call(&mut self, target: usize) -> Outcome {
        self.push_return_address(self.ip)?;
        self.ip = target;
        Ok(())
    }

    /// Leaves the calls whose return addresses are no longer on the return stack.
    pub fn follow_returns(&mut self) {
        while self.frame < self.returns.top {
            self.frame = match self.returns.at(self.frame).tag.meaning() {
                Meaning::Return(previous) if previous > self.frame => previous,
                _ => DEPTH,
            };
        }
    }

    pub fn open_locals(&mut self, count: usize) -> Outcome {
        let base = self.locals.len();
        if base + count > 16 * DEPTH {
            return Err(Exception::ReturnOverflow.into());
        }
        self.locals.resize(base + count, Cell::default());
        let owner = self.frame;
        self.local_frames.push(LocalFrame { owner, base });
        Ok(())
    }

    pub fn keep_local_frames(&mut self, count: usize) {
        if let Some(first_dropped) = self.local_frames.get(count) {
            self.locals.truncate(first_dropped.base);
            self.local_frames.truncate(count);
        }
    }

    /// The index in [`Context::locals`] of the running word's local `number`.
    pub fn local_index(&self, number: usize) -> Outcome<usize> {
        let index = self.local_frames.last().map(|frame| frame.base + number);
        index
            .filter(|&index| index < self.locals.len())
            .ok_or(Exception::ReturnImbalance.into())
    }
}
