//! How optimised words take their arguments and give their results.

use cranelift_entity::EntitySet;

use super::stack::Bodies;
use crate::graph::components;
use crate::program::effects::Outcome;
use crate::program::{Body, Effect, Op, Prim, Program, Reach, WordId};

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
    throwing: EntitySet<WordId>,
    /// The words that can run under a `CATCH`.
    caught: EntitySet<WordId>,
    /// The words whose changes to their inputs a `CATCH` can see after a `THROW`.
    observed: EntitySet<WordId>,
}

impl<'a> Conventions<'a> {
    /// Works out which words a `CATCH` can see into.
    pub fn new(program: &Program, reach: &'a Reach, bodies: &'a Bodies) -> Self {
        let mut conventions = Conventions {
            bodies,
            reach,
            throwing: EntitySet::new(),
            caught: EntitySet::new(),
            observed: EntitySet::new(),
        };
        if reach.uses(Prim::Catch) {
            conventions.find_throwing(program);
            let tokens = || reach.ticked.iter().filter(|&word| word != program.start);
            conventions.caught = conventions.below(program, tokens(), |_| true);
            conventions.observed = conventions.below(program, tokens(), |word| {
                let takes_cells = inputs(bodies.outcomes[word]) != Some(0);
                takes_cells && conventions.throws(word)
            });
        }
        conventions
    }

    /// The routine that a call of `word` by name goes to, if the optimiser compiles it.
    pub fn entry(&self, word: WordId) -> Option<Entry> {
        self.bodies.flows[word].as_ref()?;
        let in_registers = match self.bodies.outcomes[word] {
            // One routine serves both conventions, so the generic one may as well.
            Outcome::Fixed(Effect {
                inputs: 1,
                outputs: 1,
            }) => !self.reach.ticked.contains(word),
            Outcome::Fixed(effect) => effect.inputs.max(effect.outputs) <= ARGUMENT_REGISTERS,
            Outcome::Never { inputs } => inputs <= ARGUMENT_REGISTERS,
            Outcome::Varies => false,
        };
        let in_registers = in_registers && !self.is_observed(word);
        let convention = if in_registers {
            Convention::Registers
        } else {
            Convention::Generic
        };
        Some(Entry { word, convention })
    }

    /// Whether `word` must have the whole stack in memory whenever it may throw. The standard
    /// leaves those cells undefined, but programs look at them, and the host shows them.
    fn is_observed(&self, word: WordId) -> bool {
        self.observed.contains(word)
    }

    /// Whether the program can go on after `word` is cut short by an exception.
    pub fn is_caught(&self, word: WordId) -> bool {
        self.caught.contains(word)
    }

    /// Whether `word` may run a `THROW`, in a program that has a `CATCH`.
    fn throws(&self, word: WordId) -> bool {
        self.throwing.contains(word)
    }

    fn ops<'p>(&'p self, program: &'p Program, word: WordId) -> Vec<Op> {
        match (&self.bodies.flows[word], program.words[word].colon()) {
            (Some(flow), _) => flow.steps().map(|step| step.op).collect(),
            (None, colon) => colon.map_or(Vec::new(), |colon| colon.ops.clone()),
        }
    }

    fn callees(&self, program: &Program, word: WordId) -> Vec<WordId> {
        let callee = |op| {
            if let Op::Call(callee) = op {
                Some(callee)
            } else {
                None
            }
        };
        self.ops(program, word)
            .into_iter()
            .filter_map(callee)
            .collect()
    }

    fn find_throwing(&mut self, program: &Program) {
        let words = self.reach.words.iter();
        for group in components(program.words.len(), words, |word| {
            self.callees(program, word)
        }) {
            let throws = group.nodes.iter().any(|&word| {
                matches!(program.words[word].body, Body::Code(_))
                    || self.ops(program, word).into_iter().any(|op| match op {
                        Op::Call(callee) => self.throws(callee),
                        op => matches!(op, Op::Prim(Prim::Throw | Prim::Execute)),
                    })
            });
            if throws {
                self.throwing.extend(group.nodes);
            }
        }
    }

    /// The words that `roots` lead to through words that all pass `admit`.
    fn below(
        &self,
        program: &Program,
        roots: impl Iterator<Item = WordId>,
        admit: impl Fn(WordId) -> bool,
    ) -> EntitySet<WordId> {
        let mut found = EntitySet::new();
        let mut pending: Vec<WordId> = roots.collect();
        while let Some(word) = pending.pop() {
            if admit(word) && found.insert(word) {
                pending.extend(self.callees(program, word));
            }
        }
        found
    }
}

/// The cells that a word takes, if that is known.
pub fn inputs(outcome: Outcome) -> Option<u32> {
    match outcome {
        Outcome::Fixed(Effect { inputs, .. }) | Outcome::Never { inputs } => Some(inputs),
        Outcome::Varies => None,
    }
}
