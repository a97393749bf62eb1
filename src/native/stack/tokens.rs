//! Gives `EXECUTE` a fixed stack effect in a program whose tokens all agree on one, and calls
//! the few that there may be by name.

use cranelift_entity::EntitySet;

use super::Bodies;
use super::inline::Inliner;
use super::tidy::tidy;
use crate::graph::Component;
use crate::program::effects::Outcome;
use crate::program::flow::{Block, BlockId, Condition, End, Flow, Step};
use crate::program::{Body, Effect, Op, Prim, Program, Reach, Value, WordId};

/// Up to so many tokens are each tested for, which is quicker than passing cells in memory.
const MOST_TESTED: usize = 4;

/// Replaces each `EXECUTE` by a call of the code word of that name, whose effect is then known.
pub fn specialise(
    program: &Program,
    reach: &Reach,
    groups: &[Component<WordId>],
    inliner: &Inliner,
    bodies: &mut Bodies,
) {
    let Some(execute) = program.target_word(Prim::Execute.name()) else {
        return;
    };
    let executes = |&word: &WordId| {
        bodies.flows[word]
            .as_ref()
            .is_some_and(|flow| flow.steps().any(|s| s.op == Op::Prim(Prim::Execute)))
    };
    let users: Vec<WordId> = reach.words.iter().filter(executes).collect();
    let tokens = loose_tokens(program, reach);
    let Some(effect) = common_effect(&tokens, bodies).filter(|_| !users.is_empty()) else {
        return;
    };

    let before = bodies.outcomes.clone();
    replace(bodies, &users, Op::Prim(Prim::Execute), Op::Call(execute));
    bodies.outcomes[execute] = Outcome::Fixed(Effect::new(effect.inputs + 1, effect.outputs));
    groups.iter().for_each(|group| bodies.infer(group));
    let all_fixed = tokens
        .iter()
        .all(|&token| bodies.outcomes[token] != Outcome::Varies);
    if !all_fixed || common_effect(&tokens, bodies) != Some(effect) {
        replace(bodies, &users, Op::Call(execute), Op::Prim(Prim::Execute));
        bodies.outcomes = before;
        return;
    }
    let returning: Vec<WordId> = tokens
        .into_iter()
        .filter(|&t| matches!(bodies.outcomes[t], Outcome::Fixed(_)))
        .collect();
    for &user in users.iter().filter(|_| returning.len() <= MOST_TESTED) {
        let Some(mut flow) = bodies.flows[user].take() else {
            continue;
        };
        for block in flow.blocks.keys() {
            test_for_each(program, &mut flow, block, execute, &returning);
        }
        inliner.inline_calls(user, &mut flow, bodies);
        tidy(&mut flow, &bodies.outcomes);
        bodies.flows[user] = Some(flow);
    }
}

/// The tokens that can reach an `EXECUTE` whose operand is not a literal.
fn loose_tokens(program: &Program, reach: &Reach) -> Vec<WordId> {
    let mut tokens = EntitySet::new();
    let in_data = reach
        .regions
        .iter()
        .flat_map(|region| &program.regions[region].relocations);
    tokens.extend(in_data.filter_map(|(_, value)| value.xt()));
    for word in reach.words.iter().map(|word| &program.words[word]) {
        match &word.body {
            Body::Colon(colon) => {
                tokens.extend(colon.ops.windows(2).filter_map(|pair| match pair {
                    [_, Op::Prim(Prim::Catch)] => None,
                    [Op::Literal(value), _] => value.xt(),
                    _ => None,
                }))
            }
            Body::Code(code) => {
                tokens.extend(code.depends_on.iter().filter_map(|(_, value)| value.xt()))
            }
        }
    }
    tokens.iter().collect()
}

/// The effect that serves for all `tokens` whose effect is fixed, if they have the same net effect.
fn common_effect(tokens: &[WordId], bodies: &Bodies) -> Option<Effect> {
    let (mut net, mut deepest) = (None, 0);
    for &token in tokens {
        match bodies.outcomes[token] {
            Outcome::Fixed(effect) if *net.get_or_insert(effect.net()) != effect.net() => {
                return None;
            }
            Outcome::Fixed(Effect { inputs, .. }) | Outcome::Never { inputs } => {
                deepest = deepest.max(inputs)
            }
            Outcome::Varies => {}
        }
    }
    Some(Effect::new(
        deepest,
        u32::try_from(i64::from(deepest) + net?).ok()?,
    ))
}

fn replace(bodies: &mut Bodies, users: &[WordId], old: Op, new: Op) {
    for &user in users {
        let blocks = bodies.flows[user]
            .iter_mut()
            .flat_map(|flow| flow.blocks.values_mut());
        blocks
            .flat_map(|block| &mut block.steps)
            .filter(|step| step.op == old)
            .for_each(|step| step.op = new);
    }
}

fn test_for_each(
    program: &Program,
    flow: &mut Flow,
    block: BlockId,
    execute: WordId,
    tokens: &[WordId],
) {
    while let Some(index) = flow.blocks[block]
        .steps
        .iter()
        .rposition(|step| step.op == Op::Call(execute))
    {
        let Block {
            end,
            site: end_site,
            ..
        } = flow.blocks[block];
        let rest = flow.blocks[block].steps.split_off(index + 1);
        let call = flow.blocks[block].steps.remove(index);
        let steps = |ops: &[Op]| ops.iter().map(|&op| Step { op, ..call }).collect();
        let after = End::Jump(flow.add(rest, end, end_site));
        let mut otherwise = flow.add(vec![call], after, call.site);
        for &token in tokens.iter().rev() {
            let hit = flow.add(
                steps(&[Op::Prim(Prim::Drop), super::call_of(program, token)]),
                after,
                call.site,
            );
            let test = steps(&[
                Op::Prim(Prim::Dup),
                Op::Literal(Value::Xt(token)),
                Op::Prim(Prim::Equal),
            ]);
            otherwise = flow.add(
                test,
                End::Branch(Condition::If, [hit, otherwise]),
                call.site,
            );
        }
        flow.blocks[block].end = End::Jump(otherwise);
    }
}
