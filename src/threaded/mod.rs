//! The back ends that make one step of every op: three kinds of thread, and plain calls.
//!
//! ```text
//! ops ─▶ steps ─┬▶ fuse ─┬▶ cells    indirect and direct threads
//!               │        └▶ tokens   token threads
//!               └▶ calls             subroutine threading without the optimiser
//! ```

mod calls;
mod cells;
mod fuse;
mod steps;
mod thread;
mod tokens;
mod usage;

use cranelift_entity::EntitySet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::arch::Threading;
use crate::emit::{Routine, Unit, Variant, Words};
use crate::program::WordId;
use steps::Lowering;

/// Compiles the words that the start word and the execution tokens lead to. In subroutine
/// threading, the routines in `optimised` take the place of plain ones.
pub fn compile(unit: &Unit, optimised: Vec<Routine>) -> Words {
    let lowering = Lowering::new(unit);
    if unit.options.threading == Threading::Subroutine {
        return subroutines(unit, &lowering, optimised);
    }
    let mut threads = Vec::new();
    let code = walk(unit, |word| {
        unit.program.words[word].colon()?;
        let thread = lowering.thread(word);
        let mut callees: Vec<WordId> = thread.steps.iter().map(|step| step.word).collect();
        // Which code words the steps need is known only after fusion.
        callees.retain(|&callee| unit.program.words[callee].colon().is_some());
        threads.push(thread);
        Some(callees)
    });
    threads.sort_by_key(|thread| thread.word);
    if unit.options.optimise {
        fuse::fuse(unit, &mut threads);
    }
    let mut words = match unit.options.threading {
        Threading::Token => tokens::write(unit, &threads),
        _ => cells::write(unit, &threads),
    };
    words
        .code
        .retain(|variant| unit.program.words[variant.word].colon().is_none());
    let written: FxHashSet<WordId> = words.code.iter().map(|variant| variant.word).collect();
    let only_ticked = code.into_iter().filter(|&word| !written.contains(&word));
    words.code.extend(only_ticked.map(Variant::from));
    words
}

fn subroutines(unit: &Unit, lowering: &Lowering, optimised: Vec<Routine>) -> Words {
    let mut optimised: FxHashMap<WordId, Routine> =
        (optimised.into_iter().map(|routine| (routine.word, routine))).collect();
    let mut routines = Vec::new();
    let code = walk(unit, |word| {
        let routine = optimised.remove(&word).or_else(|| {
            unit.program.words[word].colon()?;
            Some(calls::write(unit, lowering, &lowering.thread(word)))
        })?;
        let uses = routine.uses.clone();
        routines.push(routine);
        Some(uses)
    });
    routines.sort_by_key(|routine| routine.word);
    Words {
        routines,
        code: code.into_iter().map(Variant::from).collect(),
        ..Words::default()
    }
}

/// Visits each ticked word and each word that a visit names, once. Returns those for which `visit`
/// had no answer: the code words.
fn walk(unit: &Unit, mut visit: impl FnMut(WordId) -> Option<Vec<WordId>>) -> Vec<WordId> {
    let mut seen = EntitySet::new();
    let mut pending: Vec<WordId> = unit.reach.ticked.iter().collect();
    let mut code = Vec::new();
    while let Some(word) = pending.pop() {
        if seen.insert(word) {
            match visit(word) {
                Some(uses) => pending.extend(uses),
                None => code.push(word),
            }
        }
    }
    code.sort();
    code
}
