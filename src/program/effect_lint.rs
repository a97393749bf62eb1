//! Warns of unbalanced branches, and of stack comments that contradict the code.

use rustc_hash::FxHashMap;

use super::effects::{self, Outcome, Outcomes, Variation};
use super::flow::{Flow, SiteId, Sites};
use super::stack_comment::{announces_variation, stated_effect};
use super::{Discipline, Effect, Op, Prim, Program, Reach, Word, WordId, cells};
use crate::graph::components;
use crate::options::Options;
use crate::source::{Diagnostic, SourceMap, Span};

/// Checks every word of the user's that the program reaches.
pub fn check(
    program: &Program,
    reach: &Reach,
    options: &Options,
    sources: &SourceMap,
) -> Vec<Diagnostic> {
    let mut sites = Sites::new();
    let mut outcomes = effects::declared(program);
    let mut found: Vec<(Span, Diagnostic)> = Vec::new();
    for group in components(program.words.len(), reach.words.iter(), |id| {
        program.callees(id)
    }) {
        let flows: FxHashMap<WordId, Flow> = (group.nodes.iter())
            .filter_map(|&id| Some((id, flow_of(program, id, &mut sites)?)))
            .collect();
        if flows.len() < group.nodes.len() {
            continue;
        }
        effects::infer_group(&group.nodes, group.cyclic, |id| &flows[&id], &mut outcomes);
        for (id, flow) in flows.iter().filter(|(id, _)| !program.words[**id].library) {
            let word = &program.words[*id];
            let comment = word.stack_comment.map(|span| sources.slice(span));
            let warning = match outcomes[*id] {
                Outcome::Fixed(effect) if options.check_stack_comments => {
                    comment.and_then(|comment| contradiction(word, comment, effect))
                }
                Outcome::Varies if !comment.is_some_and(announces_variation) => {
                    unbalanced(program, word, flow, &outcomes, &sites)
                }
                _ => None,
            };
            found.extend(warning.map(|warning| (word.span, warning)));
        }
    }
    found.sort_by_key(|(span, _)| (span.file, span.start));
    found.into_iter().map(|(_, warning)| warning).collect()
}

/// The graph of a colon word whose paths all return to its caller.
fn flow_of(program: &Program, id: WordId, sites: &mut Sites) -> Option<Flow> {
    let colon = program.words[id]
        .colon()
        .filter(|c| c.discipline == Discipline::Balanced)?;
    // A named constant says as much as a literal about `THROW` or `PICK`.
    let mut colon = colon.clone();
    for op in &mut colon.ops {
        *op = program.constant(*op).map_or(*op, Op::Literal);
    }
    let mut flow = Flow::of(id, &colon, sites);
    for block in flow.blocks.keys() {
        flow.fuse_query_dup(block);
    }
    Some(flow)
}

fn unbalanced(
    program: &Program,
    word: &Word,
    flow: &Flow,
    outcomes: &Outcomes,
    sites: &Sites,
) -> Option<Diagnostic> {
    let Err(Variation::Branches(paths)) = effects::infer(flow, outcomes) else {
        return None;
    };
    // A path through a THROW of a computed code may well never come back.
    let throws = |word: &Word| {
        word.colon()
            .is_some_and(|c| c.ops.contains(&Op::Prim(Prim::Throw)))
    };
    let may_throw = |op| matches!(op, Op::Call(callee) if throws(&program.words[callee]));
    if flow.steps().any(|step| may_throw(step.op)) {
        return None;
    }
    let describe = |(_, depth): (SiteId, i64)| match depth {
        0 => "this path leaves the depth as it was".to_owned(),
        1.. => format!("this path adds {}", cells(depth)),
        _ => format!("this path removes {}", cells(-depth)),
    };
    Some(
        Diagnostic::warning()
            .with_message(format!("unbalanced branches in `{}`", word.name))
            .with_label(sites[paths[1].0].span.primary(describe(paths[1])))
            .with_label(sites[paths[0].0].span.secondary(describe(paths[0])))
            .with_note(
                "if that is meant, say so in the stack comment, as in ( x -- x true | false )",
            ),
    )
}

fn contradiction(word: &Word, comment: &str, effect: Effect) -> Option<Diagnostic> {
    let stated = stated_effect(comment)?;
    // A comment may name cells that the code leaves alone.
    if stated.net() == effect.net() && stated.inputs >= effect.inputs {
        return None;
    }
    let describe = |effect: Effect| {
        format!(
            "takes {} and leaves {}",
            cells(effect.inputs.into()),
            effect.outputs
        )
    };
    Some(
        Diagnostic::warning()
            .with_message(format!(
                "the stack comment of `{}` contradicts its code",
                word.name
            ))
            .with_label(
                word.stack_comment?
                    .primary(format!("this {}", describe(stated))),
            )
            .with_label(
                word.span
                    .secondary(format!("the code {}", describe(effect))),
            )
            .with_note("an item called `d`, `ud` or `xd` counts as two cells"),
    )
}
