//! What the passes on stack code make of a program: graphs and stack effects.

use cranelift_entity::SecondaryMap;

use crate::graph::Component;
use crate::program::effects::{self, Outcome, Outcomes};
use crate::program::flow::{Flow, Sites};
use crate::program::{Effect, Prim, Program, Reach, WordId};

/// A word that takes or leaves more cells counts as one whose effect varies. Each caller would
/// follow every cell, and the count can double with each level of calls.
const WIDEST_EFFECT: u32 = 64;

/// The words that the optimiser compiles, with their callees inlined.
pub struct Bodies {
    /// The graph of each such word.
    pub flows: SecondaryMap<WordId, Option<Flow>>,
    /// What each word does to the data stack.
    pub outcomes: Outcomes,
    /// The places that the steps come from.
    pub sites: Sites,
    /// The code word `EXECUTE`. A call of it is an indirect call.
    pub execute: Option<WordId>,
    /// Whether the user has code words or `ASSEMBLE` blocks, which may do anything.
    pub has_user_assembly: bool,
}

impl Bodies {
    /// No graphs yet, and only the effects that code words declare.
    pub(super) fn new(program: &Program, reach: &Reach) -> Self {
        let mut words = reach.words.iter().map(|word| &program.words[word]);
        let has_user_code = words.any(|word| !word.library && word.colon().is_none());
        Bodies {
            flows: SecondaryMap::new(),
            outcomes: effects::declared(program),
            sites: Sites::new(),
            execute: program.target_word(Prim::Execute.name()),
            has_user_assembly: has_user_code || !program.fragments.is_empty(),
        }
    }

    /// Whether the optimiser compiles `word`.
    pub fn has(&self, word: WordId) -> bool {
        self.flows[word].is_some()
    }

    /// Finds the outcomes of `group` from those of its callees.
    pub(super) fn infer(&mut self, group: &Component<WordId>) {
        let mut members = group.nodes.clone();
        members.retain(|word| self.has(*word));
        let flow_of = |word| self.flows[word].as_ref().expect("members have graphs");
        effects::infer_group(&members, group.cyclic, flow_of, &mut self.outcomes);
        let is_too_wide = |&word: &WordId| width(self.outcomes[word]) > Some(WIDEST_EFFECT);
        if members.iter().any(is_too_wide) {
            for word in members {
                self.outcomes[word] = Outcome::Varies;
            }
        }
    }
}

/// The cells that a word takes, if that is known.
pub fn inputs(outcome: Outcome) -> Option<u32> {
    match outcome {
        Outcome::Fixed(Effect { inputs, .. }) | Outcome::Never { inputs } => Some(inputs),
        Outcome::Varies => None,
    }
}

/// The cells that a word takes or those that it leaves, whichever are more, if that is known.
pub fn width(outcome: Outcome) -> Option<u32> {
    match outcome {
        Outcome::Fixed(effect) => Some(effect.inputs.max(effect.outputs)),
        _ => inputs(outcome),
    }
}
