//! Follows the depth of the return stack through one word.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;

use super::{Colon, Op};

/// Depths further than this from zero are taken to be made by a loop.
const DEPTH_LIMIT: i32 = 1024;
/// An op reached in more states than this is taken to lie in a loop that changes the depth.
const STATE_LIMIT: usize = 24;

/// The return stack on one path, in cells above the word's return address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// The depth now; negative once the return address is gone.
    pub depth: i32,
    /// The least depth so far.
    pub lowest: i32,
    /// The op that first looked at the return address or beyond it.
    pub exposed_at: Option<usize>,
}

/// The states in which each op of a word can be reached.
pub struct Depths {
    /// For each op; empty if it cannot be reached.
    pub states: Vec<SmallVec<[State; 1]>>,
    /// Whether the depth depends on how often a loop runs, or on `RP!`.
    pub dynamic: bool,
}

impl Depths {
    /// Follows every path through `colon`.
    pub fn of(colon: &Colon) -> Self {
        let mut depths = Depths {
            states: vec![SmallVec::new(); colon.ops.len()],
            dynamic: false,
        };
        let mut pending = vec![(0, State::default())];
        while let Some((index, state)) = pending.pop() {
            let known = &mut depths.states[index];
            if known.contains(&state) {
                continue;
            }
            if known.len() == STATE_LIMIT || state.depth.abs() > DEPTH_LIMIT {
                depths.dynamic = true;
                continue;
            }
            known.push(state);
            let op = colon.ops[index];
            depths.dynamic |= matches!(op, Op::Prim(prim) if prim.exposes_return_stack());
            pending.extend(op.target().map(|label| (label.index(), state)));
            if op.falls_through() {
                pending.push((index + 1, state.after(op, index)));
            }
        }
        depths
    }

    /// Whether each op has one depth.
    pub fn is_static(&self) -> bool {
        !self.dynamic && self.states.iter().all(|states| states.len() <= 1)
    }

    /// The least depth at which op `index` runs.
    pub fn least(&self, index: usize) -> Option<i32> {
        self.states[index].iter().map(|state| state.depth).min()
    }

    /// The depth at op `index`, if it is the same on every path.
    pub fn certain(&self, index: usize) -> Option<i32> {
        let least = self.least(index).filter(|_| !self.dynamic)?;
        self.states[index]
            .iter()
            .all(|state| state.depth == least)
            .then_some(least)
    }
}

impl State {
    fn after(self, op: Op, index: usize) -> State {
        let effect = op.return_effect();
        let depth = self.depth + effect.net() as i32;
        let looks_beyond = effect.inputs as i32 > self.depth.max(0);
        State {
            depth,
            lowest: self.lowest.min(depth),
            exposed_at: self.exposed_at.or(looks_beyond.then_some(index)),
        }
    }
}
