//! Infers what words do to the data stack.

use cranelift_entity::{EntityRef, SecondaryMap};

use super::flow::{BlockId, End, Flow, SiteId, Step};
use super::{Body, Effect, Op, Prim, Program, WordId};
use crate::graph::reverse_postorder;

/// `PICK` and `ROLL` with a literal up to this count as fixed rearrangements.
pub const DEEPEST_PICK: i64 = 32;

/// What running a word does to the data stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outcome {
    /// The same on every path that returns.
    Fixed(Effect),
    /// It never returns, and looks at no more than so many cells.
    Never {
        /// The cells that it may look at.
        inputs: u32,
    },
    /// It depends on the data, or cannot be told.
    #[default]
    Varies,
}

/// The outcome of each word.
pub type Outcomes = SecondaryMap<WordId, Outcome>;

/// Why a word has no fixed effect.
#[derive(Clone, Copy, Debug)]
pub enum Variation {
    /// It runs something that has none.
    Inherited,
    /// A loop changes the depth.
    Loop,
    /// Two paths meet, or return, with different depths: the end of each, and its depth.
    Branches([(SiteId, i64); 2]),
}

/// The outcomes that are known without inference: those of code words.
pub fn declared(program: &Program) -> Outcomes {
    let mut outcomes = Outcomes::new();
    for (id, word) in &program.words {
        if let Body::Code(code) = &word.body {
            outcomes[id] = code.effect.map_or(Outcome::Varies, Outcome::Fixed);
        }
    }
    outcomes
}

/// Infers the outcomes of words that may call each other, given those of all that they call besides.
pub fn infer_group<'a>(
    group: &[WordId],
    cyclic: bool,
    flow_of: impl Fn(WordId) -> &'a Flow,
    outcomes: &mut Outcomes,
) {
    // Starting from "never returns" lets the base case of a recursion speak first.
    for &word in group {
        outcomes[word] = Outcome::Never { inputs: 0 };
    }
    for _ in 0..8 + 2 * group.len().min(32) {
        let mut changed = false;
        for &word in group {
            let outcome = infer(flow_of(word), outcomes).unwrap_or(Outcome::Varies);
            changed |= std::mem::replace(&mut outcomes[word], outcome) != outcome;
        }
        if !changed || !cyclic {
            return;
        }
    }
    for &word in group {
        outcomes[word] = Outcome::Varies;
    }
}

/// Infers the outcome of one word from those of its callees.
pub fn infer(flow: &Flow, outcomes: &Outcomes) -> Result<Outcome, Variation> {
    let successors = |block: BlockId| flow.blocks[block].end.successors();
    let mut arrivals: Vec<Option<(SiteId, i64)>> = vec![None; flow.blocks.len()];
    let mut visited = vec![false; flow.blocks.len()];
    arrivals[0] = Some((flow.blocks[Flow::ENTRY].site, 0));
    let mut exit = None;
    let mut lowest = 0;
    'blocks: for id in reverse_postorder(flow.blocks.len(), successors) {
        visited[id.index()] = true;
        let Some((_, mut depth)) = arrivals[id.index()] else {
            continue;
        };
        let block = &flow.blocks[id];
        for index in 0..block.steps.len() {
            match step_outcome(&block.steps[..=index], outcomes) {
                Outcome::Fixed(effect) => {
                    lowest = lowest.min(depth - i64::from(effect.inputs));
                    depth += effect.net();
                }
                Outcome::Never { inputs } => {
                    lowest = lowest.min(depth - i64::from(inputs));
                    continue 'blocks;
                }
                Outcome::Varies => return Err(Variation::Inherited),
            }
        }
        if let End::Branch(condition, _) = block.end {
            depth -= i64::from(condition.inputs());
            lowest = lowest.min(depth);
        }
        let here = (block.site, depth);
        let meet = |slot: &mut Option<(SiteId, i64)>| match *slot.get_or_insert(here) {
            (_, first) if first == depth => Ok(()),
            first => Err(Variation::Branches([first, here])),
        };
        if block.end == End::Exit {
            meet(&mut exit)?;
        }
        for next in successors(id) {
            let arrival = &mut arrivals[next.index()];
            if !visited[next.index()] {
                meet(arrival)?;
            } else if arrival.is_none() || meet(arrival).is_err() {
                return Err(Variation::Loop);
            }
        }
    }
    let cells = |count: i64| u32::try_from(count).map_err(|_| Variation::Inherited);
    let inputs = cells(-lowest)?;
    Ok(match exit {
        Some((_, depth)) => Outcome::Fixed(Effect::new(inputs, cells(depth - lowest)?)),
        None => Outcome::Never { inputs },
    })
}

/// The outcome of the last of `steps`, which run in order.
pub fn step_outcome(steps: &[Step], outcomes: &Outcomes) -> Outcome {
    let fixed = |inputs, outputs| Outcome::Fixed(Effect::new(inputs, outputs));
    let (step, before) = steps.split_last().expect("there is a step");
    match step.op {
        Op::Call(word) => outcomes[word],
        Op::Literal(_) | Op::LocalFetch(_) | Op::LocalAddress(_) => fixed(0, 1),
        Op::LocalStore(_) => fixed(1, 0),
        Op::Do => fixed(2, 0),
        Op::Prim(prim @ (Prim::Pick | Prim::Roll)) => match before.last().and_then(Step::number) {
            Some(depth @ 0..=DEEPEST_PICK) => {
                let cells = depth as u32 + 1;
                fixed(cells + 1, cells + u32::from(prim == Prim::Pick))
            }
            _ => Outcome::Varies,
        },
        Op::Prim(Prim::Throw | Prim::Halt) => Outcome::Never { inputs: 1 },
        Op::Prim(prim) => prim.effect().map_or(Outcome::Varies, Outcome::Fixed),
        op => unreachable!("{op:?} ends a block"),
    }
}
