//! The passes that work on stack code, before values have names: inlining, and whatever else can
//! turn a stack effect that varies into a fixed one.

mod constants;
mod inline;
mod tidy;
mod tokens;

use cranelift_entity::SecondaryMap;

use crate::arch::Arch;
use crate::graph::{Component, components};
use crate::program::effects::{self, Outcome, Outcomes};
use crate::program::flow::{Block, End, Flow, Sites};
use crate::program::{Discipline, Op, Prim, Program, Reach, WordId};
use constants::FixedCells;
use inline::Inliner;

/// How often inlining and the resolving of execution tokens may feed each other in one word.
const ROUNDS: usize = 4;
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
}

impl Bodies {
    /// Prepares every balanced colon word in `reach`, callees first.
    pub fn new(program: &Program, reach: &Reach, arch: Arch) -> Self {
        let fixed = FixedCells::find(program, reach);
        let groups = components(program.words.len(), reach.words.iter(), |word| {
            fixed.possible_callees(word)
        });
        let inliner = Inliner::new(program, reach, &groups);
        let mut bodies = Bodies {
            flows: SecondaryMap::new(),
            outcomes: effects::declared(program),
            sites: Sites::new(),
        };
        for group in &groups {
            for &word in group.nodes.iter().rev() {
                let colon = program.words[word].colon();
                let Some(colon) = colon.filter(|c| c.discipline == Discipline::Balanced) else {
                    continue;
                };
                let mut flow = Flow::of(word, colon, &mut bodies.sites);
                tidy::split_wide_division(&mut flow, arch);
                for _ in 0..ROUNDS {
                    inliner.inline_calls(word, &mut flow, &mut bodies);
                    tidy::tidy(&mut flow, &bodies.outcomes);
                    if !constants::resolve(&mut flow, &fixed, &bodies.outcomes) {
                        break;
                    }
                    tidy::tidy(&mut flow, &bodies.outcomes);
                }
                bodies.flows[word] = Some(flow);
            }
            bodies.infer(group);
            if group.cyclic {
                group
                    .nodes
                    .iter()
                    .for_each(|&word| bodies.unfold_recursion(word));
            }
        }
        // Assembly code can make any token.
        if !has_user_assembly(program, reach) {
            tokens::specialise(program, reach, &groups, &inliner, &mut bodies);
        }
        bodies
    }

    fn infer(&mut self, group: &Component<WordId>) {
        let members: Vec<WordId> = group
            .nodes
            .iter()
            .copied()
            .filter(|&word| self.flows[word].is_some())
            .collect();
        let flow_of = |word| self.flows[word].as_ref().expect("members have graphs");
        effects::infer_group(&members, group.cyclic, flow_of, &mut self.outcomes);
        let is_too_wide = |&word: &WordId| match self.outcomes[word] {
            Outcome::Fixed(effect) => effect.inputs.max(effect.outputs) > WIDEST_EFFECT,
            Outcome::Never { inputs } => inputs > WIDEST_EFFECT,
            Outcome::Varies => false,
        };
        if members.iter().any(is_too_wide) {
            for word in members {
                self.outcomes[word] = Outcome::Varies;
            }
        }
    }

    fn unfold_recursion(&mut self, word: WordId) {
        let Some(mut flow) = self.flows[word].take() else {
            return;
        };
        // Recursion without a way out must still overflow the return stack.
        if !matches!(self.outcomes[word], Outcome::Never { .. }) {
            loop_tail_recursion(word, &mut flow);
            inline::inline_recursion(word, &mut flow, &mut self.sites);
        }
        tidy::tidy(&mut flow, &self.outcomes);
        self.flows[word] = Some(flow);
    }
}

/// Whether the program has code words or `ASSEMBLE` blocks that the optimiser knows nothing of.
pub fn has_user_assembly(program: &Program, reach: &Reach) -> bool {
    let is_users_code =
        |word: WordId| !program.words[word].library && program.words[word].colon().is_none();
    reach.words.iter().any(is_users_code) || !program.fragments.is_empty()
}

/// The op that runs the token of `word`: for a plain primitive, that primitive.
fn call_of(program: &Program, word: WordId) -> Op {
    let is_plain = |prim: &&Prim| {
        prim.effect().is_some()
            && !prim.uses_return_stack()
            && !matches!(prim, Prim::Throw | Prim::Halt)
    };
    let named = |prim: &&Prim| program.target_word(prim.name()) == Some(word);
    Prim::ALL
        .iter()
        .filter(is_plain)
        .find(named)
        .map_or(Op::Call(word), |&prim| Op::Prim(prim))
}

fn loop_tail_recursion(word: WordId, flow: &mut Flow) {
    let is_tail_call = |block: &Block| {
        block.end == End::Exit
            && block
                .steps
                .last()
                .is_some_and(|step| step.op == Op::Call(word))
    };
    if flow.lends_locals() || !flow.blocks.values().any(is_tail_call) {
        return;
    }
    let start = flow.blocks.push(flow.blocks[Flow::ENTRY].clone());
    flow.blocks[Flow::ENTRY].steps.clear();
    flow.blocks[Flow::ENTRY].end = End::Jump(start);
    for block in flow.blocks.values_mut().filter(|block| is_tail_call(block)) {
        block.steps.pop();
        block.end = End::Jump(start);
    }
}
