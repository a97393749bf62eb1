//! How optimised words take their arguments and give their results.

use cranelift_entity::EntitySet;

use super::stack::{Bodies, inputs, width};
use crate::graph::components;
use crate::program::effects::Outcome;
use crate::program::{Effect, Op, Prim, Program, Reach, WordId};

/// The most cells that go in registers, each way.
pub const ARGUMENT_REGISTERS: u32 = 5;

/// Where a routine finds the data stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Convention {
    /// As every word can be called: the top cell in R2, the rest in memory.
    Generic,
    /// Its inputs and outputs in R2 upwards, the top cell first; the rest is not its concern.
    Registers,
}

/// One piece of machine code: a word, compiled for one convention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Entry {
    /// The word.
    pub word: WordId,
    /// How it is called.
    pub convention: Convention,
}

/// Where a call goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// To optimised code.
    Routine(Entry),
    /// To the generic entry of a code word or of plain code.
    Other(WordId),
    /// To an execution token.
    Indirect,
}

impl Entry {
    /// The routine that the execution token of `word` leads to.
    pub fn generic(word: WordId) -> Self {
        Entry {
            word,
            convention: Convention::Generic,
        }
    }
}

/// Chooses the convention of each call.
pub struct Conventions<'a> {
    bodies: &'a Bodies,
    reach: &'a Reach,
    /// The words that can run under a `CATCH`.
    caught: EntitySet<WordId>,
    /// The words that must have the whole stack in memory whenever they may throw, because a
    /// `CATCH` can see what they did to their inputs. The standard leaves those cells undefined,
    /// but programs look at them, and the host shows them.
    observed: EntitySet<WordId>,
}

impl<'a> Conventions<'a> {
    /// Works out which words a `CATCH` can see into.
    pub fn new(program: &Program, reach: &'a Reach, bodies: &'a Bodies) -> Self {
        let (mut caught, mut observed) = (EntitySet::new(), EntitySet::new());
        if reach.uses(Prim::Catch) {
            let graph = CallGraph {
                program,
                reach,
                bodies,
            };
            let throwing = graph.throwing();
            caught = graph.below_tokens(|_| true);
            observed = graph.below_tokens(|word| {
                throwing.contains(word) && inputs(bodies.outcomes[word]) != Some(0)
            });
        }
        Conventions {
            bodies,
            reach,
            caught,
            observed,
        }
    }

    /// The routine that a call of `word` by name goes to, if the optimiser compiles it.
    pub fn entry(&self, word: WordId) -> Option<Entry> {
        let fits = match self.bodies.outcomes[word] {
            // One routine serves both conventions, so the generic one may as well.
            Outcome::Fixed(effect) if effect == Effect::new(1, 1) => {
                !self.reach.ticked.contains(word)
            }
            outcome => width(outcome).is_some_and(|cells| cells <= ARGUMENT_REGISTERS),
        };
        let convention = if fits && !self.observed.contains(word) {
            Convention::Registers
        } else {
            Convention::Generic
        };
        self.bodies.has(word).then_some(Entry { word, convention })
    }

    /// Whether the program can go on after `word` is cut short by an exception.
    pub fn is_caught(&self, word: WordId) -> bool {
        self.caught.contains(word)
    }
}

/// The calls that are left after inlining.
struct CallGraph<'a> {
    program: &'a Program,
    reach: &'a Reach,
    bodies: &'a Bodies,
}

impl CallGraph<'_> {
    fn ops(&self, word: WordId) -> Vec<Op> {
        match (&self.bodies.flows[word], self.program.words[word].colon()) {
            (Some(flow), _) => flow.steps().map(|step| step.op).collect(),
            (None, colon) => colon.map_or(Vec::new(), |colon| colon.ops.clone()),
        }
    }

    fn callees(&self, word: WordId) -> Vec<WordId> {
        let callee = |op| match op {
            Op::Call(callee) => Some(callee),
            _ => None,
        };
        self.ops(word).into_iter().filter_map(callee).collect()
    }

    /// The words that may run a `THROW`.
    fn throwing(&self) -> EntitySet<WordId> {
        let mut throwing = EntitySet::new();
        let (count, words) = (self.program.words.len(), self.reach.words.iter());
        for group in components(count, words, |word| self.callees(word)) {
            let may_throw = |op| match op {
                Op::Call(callee) => throwing.contains(callee),
                op => matches!(op, Op::Prim(Prim::Throw | Prim::Execute)),
            };
            let throws = |&word: &WordId| {
                self.program.words[word].colon().is_none()
                    || self.ops(word).into_iter().any(may_throw)
            };
            if group.nodes.iter().any(throws) {
                throwing.extend(group.nodes);
            }
        }
        throwing
    }

    /// The words that an execution token leads to, through words that all pass `admit`.
    fn below_tokens(&self, admit: impl Fn(WordId) -> bool) -> EntitySet<WordId> {
        let mut found = EntitySet::new();
        let tokens = self.reach.ticked.iter();
        let mut pending: Vec<WordId> = tokens.filter(|&word| word != self.program.start).collect();
        while let Some(word) = pending.pop() {
            if admit(word) && found.insert(word) {
                pending.extend(self.callees(word));
            }
        }
        found
    }
}
