//! The passes over a routine in SSA form.

pub mod alias;
mod builder;
mod conditions;
mod data_stack;
mod dump;
pub mod facts;
mod fold;
mod forward;
mod hoist;
mod induction;
pub mod ir;
pub mod loops;
mod lower;
pub mod ops;
mod primitives;
mod promote;
mod prune;
mod simplify;
mod sink;
mod strays;
mod switch;
mod unroll;
mod verify;

use super::Context;
use super::convention::Entry;
use alias::Memory;
use facts::Facts;
use ir::Function;

/// Builds a routine, and simplifies it as far as can be done without the others.
pub fn build(context: &Context, entry: Entry) -> Function {
    let mut function = lower::lower(context, entry);
    prune::prune(&mut function, context.program);
    simplify::simplify(&mut function, context.program, None);
    verify::verify(&function, "lower");
    function
}

/// Optimises a routine, given what is known of the whole program.
pub fn optimise(function: &mut Function, context: &Context, facts: &Facts) {
    let memory = Memory::new(context, facts, function.entry.word);
    let word = function.entry.word;
    let has_cycles = function.has_cycles();
    let mut pass = |name: &str, pass: &dyn Fn(&mut Function) -> bool| {
        if pass(function) {
            simplify::simplify(function, context.program, Some(facts));
            verify::verify(function, name);
        }
    };
    pass("facts", &|function| facts.can_simplify(function));
    pass("forward", &|function| forward::forward(function, &memory));
    pass("conditions", &conditions::split);
    if has_cycles {
        pass("promote", &|function| promote::promote(function, &memory));
        pass("hoist", &|function| hoist::hoist(function, &memory));
        pass("induction", &induction::reduce);
        pass("hoist", &|function| hoist::hoist(function, &memory));
        if context.deserves_space(word) {
            pass("unroll", &unroll::unroll);
        }
    } else {
        pass("crossings", &induction::expand_other_crossings);
    }
    switch::convert(function, context.arch);
    if has_cycles {
        loops::with_preheaders(function);
    }
    strays::compute(function, context);
    sink::sink(function);
    verify::verify(function, "sink");
    sink::sink_all_steps(function);
}
