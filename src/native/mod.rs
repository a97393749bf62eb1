//! The optimiser behind subroutine threading.
//!
//! [`stack`] inlines and finds stack effects, [`convention`] settles how words call each other,
//! [`ssa`] turns stack cells into values and improves the code, and [`machine`] chooses
//! instructions and registers. Each of them uses only those before it.

mod context;
mod convention;
mod machine;
mod ssa;
mod stack;

use crate::emit::{Routine, Unit};
use context::Context;
use convention::Entry;
use ssa::{Facts, Routines};

/// Compiles the balanced colon words of a prepared program.
pub fn compile(unit: &Unit) -> Vec<Routine> {
    let bodies = stack::prepare(unit.program, unit.reach);
    let context = &Context::new(unit, &bodies);
    let routines = Routines::gather(context, ssa::build);
    let facts = Facts::gather(context, &routines);
    let mut clobbers = machine::Clobbers::new(context);
    // Each routine needs to know its callees' registers, so only the two stages can overlap.
    let compiled = std::thread::scope(|scope| {
        let (sender, optimised) = std::sync::mpsc::channel();
        scope.spawn(move || {
            routines.into_callees_first().try_for_each(|mut function| {
                ssa::optimise(&mut function, context, &facts);
                sender.send(function).ok()
            })
        });
        let compile = |function: ssa::ir::Function| {
            (
                function.entry,
                machine::compile(&function, context, &mut clobbers),
            )
        };
        optimised.into_iter().map(compile).collect()
    });
    join_entries(compiled)
}

/// Makes one text of each word's routines, the generic one first.
fn join_entries(mut compiled: Vec<(Entry, Routine)>) -> Vec<Routine> {
    compiled.sort_by_key(|(entry, _)| *entry);
    let mut joined: Vec<Routine> = Vec::new();
    for (_, routine) in compiled {
        match joined.last_mut().filter(|last| last.word == routine.word) {
            Some(last) => {
                last.text.push_str(&routine.text);
                last.uses.extend(routine.uses);
                last.sites.extend(routine.sites);
            }
            None => joined.push(routine),
        }
    }
    joined
}
