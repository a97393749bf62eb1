//! A routine in SSA form, and the passes over it.

// The form.
mod bits;
mod builder;
mod dump;
pub mod ir;
pub mod ops;
mod routines;
mod verify;

// What the passes ask.
pub mod access;
mod alias;
mod facts;
mod loops;

// The passes.
mod conditions;
mod crossings;
mod delay;
mod forward;
mod hoist;
mod induction;
mod lower;
mod promote;
mod prune;
mod simplify;
mod sink;
mod strays;
mod switch;
mod unroll;

pub use facts::Facts;
pub use routines::Routines;

use super::context::Context;
use super::convention::Entry;
use alias::Memory;
use ir::Function;
use simplify::simplify;
use verify::verify;

/// Builds a routine, and simplifies it as far as can be done without the others.
pub fn build(context: &Context, entry: Entry) -> Function {
    let mut function = lower::lower(context, entry);
    prune::prune(&mut function, context.program);
    simplify(&mut function, context.program, None);
    verify(&function, "lower");
    function
}

/// Optimises a routine, given what is known of the whole program.
pub fn optimise(function: &mut Function, context: &Context, facts: &Facts) {
    let word = function.entry.word;
    let memory = Memory::new(context, facts, word);
    let has_cycles = function.has_cycles();

    // Each of these says whether there is anything new to simplify.
    let mut pass = |name: &str, pass: &dyn Fn(&mut Function) -> bool| {
        if pass(function) {
            simplify(function, context.program, Some(facts));
            verify(function, name);
        }
    };
    pass("facts", &|function| facts.can_simplify(function));
    pass("forward", &|function| forward::forward(function, &memory));
    pass("conditions", &conditions::split);
    if has_cycles {
        pass("promote", &|function| promote::promote(function, &memory));
        pass("hoist", &|function| hoist::hoist(function, &memory));
        pass("induction", &induction::reduce);
    }
    pass("crossings", &crossings::expand);
    if has_cycles {
        pass("hoist", &|function| hoist::hoist(function, &memory));
        if context.deserves_space(word) {
            pass("unroll", &unroll::unroll);
        }
    }

    // These shape the routine for instruction selection, and simplifying would undo them.
    switch::convert(function, context.arch);
    verify(function, "switch");
    if has_cycles {
        loops::with_preheaders(function);
    }
    strays::compute(function, context);
    sink::sink(function);
    verify(function, "sink");
    delay::delay(function);
}
