//! Gives `EXECUTE` a fixed stack effect in a program whose tokens all agree on one, and calls
//! the few that there may be by name.

use cranelift_entity::EntitySet;

use super::bodies::Bodies;
use super::inline::Inliner;
use super::tidy::tidy;
use crate::graph::Component;
use crate::program::effects::Outcome;
use crate::program::flow::{BlockId, Condition, End, Flow};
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
    // Assembly code can make any token.
    let Some(execute) = bodies.execute.filter(|_| !bodies.has_user_assembly) else {
        return;
    };
    let executes = |flow: &Flow| flow.steps().any(|step| step.op == Op::Prim(Prim::Execute));
    let is_user = |&word: &WordId| bodies.flows[word].as_ref().is_some_and(executes);
    let users: Vec<WordId> = reach.words.iter().filter(is_user).collect();
    let mut tokens = loose_tokens(program, reach);
    let Some(effect) = common_effect(&tokens, bodies).filter(|_| !users.is_empty()) else {
        return;
    };

    // Tokens that run `EXECUTE` themselves have had no effect so far: assume it, then check it.
    let before = bodies.outcomes.clone();
    replace(bodies, &users, Op::Prim(Prim::Execute), Op::Call(execute));
    bodies.outcomes[execute] = Outcome::Fixed(Effect::new(effect.inputs + 1, effect.outputs));
    groups.iter().for_each(|group| bodies.infer(group));
    let varies = |&token: &WordId| bodies.outcomes[token] == Outcome::Varies;
    if tokens.iter().any(varies) || common_effect(&tokens, bodies) != Some(effect) {
        replace(bodies, &users, Op::Call(execute), Op::Prim(Prim::Execute));
        bodies.outcomes = before;
        return;
    }

    tokens.retain(|&token| matches!(bodies.outcomes[token], Outcome::Fixed(_)));
    if tokens.len() > MOST_TESTED {
        return;
    }
    for user in users {
        let mut flow = bodies.flows[user].take().expect("users have graphs");
        for block in flow.blocks.keys() {
            test_for_each(program, &mut flow, block, execute, &tokens);
        }
        inliner.inline_calls(user, &mut flow, bodies);
        tidy(&mut flow, &bodies.outcomes);
        bodies.flows[user] = Some(flow);
    }
}

/// The op that runs the token of `word`: for a plain primitive, that primitive.
pub fn call_of(program: &Program, word: WordId) -> Op {
    let is_plain = |prim: &Prim| {
        prim.effect().is_some()
            && !prim.uses_return_stack()
            && !matches!(prim, Prim::Throw | Prim::Halt)
    };
    let mut plain = Prim::ALL.iter().copied().filter(is_plain);
    let named = plain.find(|prim| program.target_word(prim.name()) == Some(word));
    named.map_or(Op::Call(word), Op::Prim)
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

/// Before each call of `execute` in `block`, tests for each of `tokens` and calls it by name.
fn test_for_each(
    program: &Program,
    flow: &mut Flow,
    block: BlockId,
    execute: WordId,
    tokens: &[WordId],
) {
    let [dup, drop, equal] = [Prim::Dup, Prim::Drop, Prim::Equal].map(Op::Prim);
    while let Some((call, after)) = flow.split_at_last(block, Op::Call(execute)) {
        let mut otherwise = flow.add(vec![call], End::Jump(after), call.site);
        for &token in tokens.iter().rev() {
            let by_name = call.replaced_by([drop, call_of(program, token)]);
            let hit = flow.add(by_name, End::Jump(after), call.site);
            let test = call.replaced_by([dup, Op::Literal(Value::Xt(token)), equal]);
            let branch = End::Branch(Condition::If, [hit, otherwise]);
            otherwise = flow.add(test, branch, call.site);
        }
        flow.blocks[block].end = End::Jump(otherwise);
    }
}
