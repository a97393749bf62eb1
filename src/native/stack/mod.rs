//! The passes that work on stack code, before values have names: inlining, and whatever else can
//! turn a stack effect that varies into a fixed one.

mod bodies;
mod constants;
mod division;
mod fixed_cells;
mod inline;
mod pointers;
mod recursion;
mod tidy;
mod tokens;

pub use bodies::{Bodies, inputs, width};

use cranelift_entity::EntityRef;

use crate::graph::components;
use crate::program::flow::Flow;
use crate::program::{Colon, Discipline, Program, Reach};
use fixed_cells::FixedCells;
use inline::Inliner;
use tidy::tidy;

/// How often inlining and the resolving of execution tokens may feed each other in one word.
const ROUNDS: usize = 4;
/// A word with more loops inside each other is compiled call by call. Each loop would pass on the
/// cells of all those around it.
const DEEPEST_LOOP: i32 = 32;

/// Runs the passes on every balanced colon word in `reach`, callees first.
pub fn prepare(program: &Program, reach: &Reach) -> Bodies {
    let fixed = FixedCells::find(program, reach);
    let groups = components(program.words.len(), reach.words.iter(), |word| {
        fixed.possible_callees(word)
    });
    let inliner = Inliner::new(program, reach, &groups);
    let library_only = pointers::user_points_into_stack(&fixed, &groups);
    let mut bodies = Bodies::new(program, reach);
    for group in &groups {
        for &word in group.nodes.iter().rev() {
            let colon = program.words[word].colon();
            let allowed = program.words[word].library || !library_only;
            let Some(colon) = colon.filter(|colon| allowed && is_optimised(colon)) else {
                continue;
            };
            let mut flow = Flow::of(word, colon, &mut bodies.sites);
            division::split(&mut flow, program.cell);
            for _ in 0..ROUNDS {
                inliner.inline_calls(word, &mut flow, &mut bodies);
                tidy(&mut flow, &bodies.outcomes);
                if !constants::resolve(&mut flow, &fixed, &bodies.outcomes) {
                    break;
                }
                tidy(&mut flow, &bodies.outcomes);
            }
            bodies.flows[word] = Some(flow);
        }
        bodies.infer(group);
        for &word in group.nodes.iter().filter(|_| group.cyclic) {
            recursion::unfold(word, &mut bodies);
        }
    }
    tokens::specialise(program, reach, &groups, &inliner, &mut bodies);
    bodies
}

fn is_optimised(colon: &Colon) -> bool {
    colon.discipline == Discipline::Balanced && loop_depth(colon) <= DEEPEST_LOOP
}

/// The most places before any one op to which a branch after it goes back.
fn loop_depth(colon: &Colon) -> i32 {
    let mut is_open = vec![false; colon.ops.len()];
    let (mut depth, mut deepest) = (0, 0);
    for (index, op) in colon.ops.iter().enumerate().rev() {
        if let Some(start) = op.target().filter(|start| start.index() <= index) {
            depth += i32::from(!std::mem::replace(&mut is_open[start.index()], true));
            deepest = deepest.max(depth);
        }
        depth -= i32::from(is_open[index]);
    }
    deepest
}
