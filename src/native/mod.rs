//! The optimiser behind subroutine threading.
//!
//! [`stack`] inlines and finds stack effects, [`ssa`] turns stack cells into values and improves
//! the code, and [`machine`] chooses instructions and registers.

mod convention;
mod machine;
mod ssa;
mod stack;

use cranelift_entity::{EntitySet, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

use crate::arch::Arch;
use crate::emit::{Layout, Routine, Symbols, Unit};
use crate::graph::components;
use crate::program::{Prim, Program, Reach, Value, WordId};
use convention::Conventions;
use convention::{Convention, Entry};
use ssa::facts::Facts;
use ssa::ir::Callee;
use ssa::ir::{Function, Opcode};
use stack::Bodies;

/// With less storage than this, loops are not unrolled.
const AMPLE_STORAGE: u64 = 1 << 20;

/// What every pass may look at.
struct Context<'a> {
    unit: &'a Unit<'a>,
    program: &'a Program,
    reach: &'a Reach,
    layout: &'a Layout,
    symbols: &'a Symbols,
    arch: Arch,
    bodies: &'a Bodies,
    conventions: Conventions<'a>,
    has_user_assembly: bool,
    /// The words whose generic entry other code can reach.
    exported: EntitySet<WordId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct RoutineId(u32);
entity_impl!(RoutineId);

/// The routines in SSA form.
#[derive(Default)]
struct Routines {
    functions: PrimaryMap<RoutineId, Function>,
    ids: FxHashMap<Entry, RoutineId>,
}

/// Compiles the balanced colon words of a prepared program.
pub fn compile(unit: &Unit) -> Vec<Routine> {
    let &Unit {
        program,
        reach,
        layout,
        symbols,
        options,
        ..
    } = unit;
    let arch = options.arch;
    let bodies = Bodies::new(program, reach, arch);
    let plain = reach
        .words
        .iter()
        .filter(|&word| bodies.flows[word].is_none());
    let wanted = reach
        .ticked
        .iter()
        .chain(plain.flat_map(|word| program.target_callees(word)));
    let mut exported = EntitySet::new();
    exported.extend(wanted.filter(|&word| bodies.flows[word].is_some()));
    let context = Context {
        unit,
        exported,
        program,
        reach,
        layout,
        symbols,
        arch,
        bodies: &bodies,
        conventions: Conventions::new(program, reach, &bodies),
        has_user_assembly: stack::has_user_assembly(program, reach),
    };
    let mut routines = Routines::build(&context);
    let groups = components(routines.functions.len(), routines.functions.keys(), |id| {
        called_routines(&routines.functions[id])
            .map(|entry| routines.ids[&entry])
            .collect()
    });
    let facts = Facts::gather(&context, &routines, &groups);
    let mut calls = machine::Calls::new(&context);
    // Each routine needs its callees' registers, so only the two stages can overlap.
    let compiled = std::thread::scope(|scope| {
        let (sender, optimised) = std::sync::mpsc::channel();
        let (context, groups) = (&context, &groups);
        scope.spawn(move || {
            for (group, &id) in groups
                .iter()
                .flat_map(|group| group.nodes.iter().map(move |id| (group, id)))
            {
                let mut function = routines.functions[id].take();
                ssa::optimise(&mut function, context, &facts);
                if sender.send((function, group.cyclic)).is_err() {
                    return;
                }
            }
        });
        optimised
            .into_iter()
            .map(|(function, cyclic)| (function.entry, calls.compile(&function, cyclic)))
            .collect()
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

fn called_routines(function: &Function) -> impl Iterator<Item = Entry> {
    function.placed().filter_map(|node| match node.op {
        Opcode::Call(ssa::ir::Call {
            callee: Callee::Routine(entry),
            ..
        }) => Some(entry),
        _ => None,
    })
}

impl Routines {
    /// Builds the generic entries that other code can reach, and all that they call.
    fn build(context: &Context) -> Self {
        let mut pending: Vec<Entry> = context.exported.iter().map(Entry::generic).collect();
        let mut routines = Routines::default();
        while let Some(entry) = pending.pop() {
            if !routines.ids.contains_key(&entry) {
                let function = ssa::build(context, entry);
                pending.extend(called_routines(&function));
                routines
                    .ids
                    .insert(entry, routines.functions.push(function));
            }
        }
        routines
    }
}

impl Context<'_> {
    /// The routine's label. The generic one is the word's execution token.
    fn label(&self, entry: Entry) -> String {
        if entry.convention == Convention::Registers && self.exported.contains(entry.word) {
            self.symbols.derived(entry.word, "R")
        } else {
            self.symbols.word(entry.word).to_owned()
        }
    }

    /// Whether `word` is a library code word that runs no token and changes no task, and so
    /// keeps to its scratch registers.
    fn is_simple_code(&self, word: WordId) -> bool {
        let program = self.program;
        let runs_tokens = |prim: Prim| program.target_word(prim.name()) == Some(word);
        program.words[word].library
            && program.words[word].colon().is_none()
            && !program.concurrent
            && ![Prim::Catch, Prim::Execute].into_iter().any(runs_tokens)
    }

    /// Whether `word` may be made several times larger to make it a little quicker.
    fn deserves_space(&self, word: WordId) -> bool {
        !self.program.words[word].library
            && self
                .unit
                .options
                .storage
                .is_none_or(|bytes| bytes >= AMPLE_STORAGE)
    }

    /// Where executing the token of `word` leads.
    fn generic_callee(&self, word: WordId) -> Callee {
        match self.bodies.flows[word] {
            Some(_) => Callee::Routine(Entry::generic(word)),
            None => Callee::Other(word),
        }
    }

    /// The distance from UP of an address in RAM, if it is the same for whoever runs.
    fn offset_from_up(&self, address: Value) -> Option<i64> {
        let Value::Address(region, offset) = address else {
            return None;
        };
        Some(
            self.layout
                .offset_from_up(region)?
                .cast_signed()
                .wrapping_add(offset),
        )
    }
}
