//! All routines of a program in SSA form, and who calls whom.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

use super::ir::{Call, Function, Opcode};
use crate::graph::components;
use crate::native::context::Context;
use crate::native::convention::{Callee, Entry};

#[derive(Clone, Copy, PartialEq, Eq)]
struct RoutineId(u32);
entity_impl!(RoutineId);

/// The routines, in groups that call each other. Each group comes after those that it calls.
pub struct Routines(Vec<Vec<Function>>);

impl Routines {
    /// Has `build` make the generic entries that other code can reach, and all that they call.
    pub fn gather(context: &Context, build: impl Fn(&Context, Entry) -> Function) -> Self {
        let mut functions: PrimaryMap<RoutineId, Function> = PrimaryMap::new();
        let mut ids = FxHashMap::default();
        let mut pending: Vec<Entry> = context.exported.iter().map(Entry::generic).collect();
        while let Some(entry) = pending.pop() {
            ids.entry(entry).or_insert_with(|| {
                let function = build(context, entry);
                pending.extend(called_by(&function));
                functions.push(function)
            });
        }
        let groups = components(functions.len(), functions.keys(), |id| {
            called_by(&functions[id]).map(|entry| ids[&entry]).collect()
        });
        let mut unsorted: Vec<Option<Function>> =
            functions.into_iter().map(|(_, f)| Some(f)).collect();
        let mut take = |id: RoutineId, recursive: bool| {
            let mut function = unsorted[id.0 as usize]
                .take()
                .expect("each lies in one group");
            function.recursive = recursive;
            function
        };
        let sorted = groups.iter().map(|group| {
            group
                .nodes
                .iter()
                .map(|&id| take(id, group.cyclic))
                .collect()
        });
        Routines(sorted.collect())
    }

    /// The groups, callees first.
    pub fn groups(&self) -> &[Vec<Function>] {
        &self.0
    }

    pub fn into_callees_first(self) -> impl Iterator<Item = Function> {
        self.0.into_iter().flatten()
    }
}

fn called_by(function: &Function) -> impl Iterator<Item = Entry> {
    function.placed().filter_map(|node| match node.op {
        Opcode::Call(Call {
            callee: Callee::Routine(entry),
            ..
        }) => Some(entry),
        _ => None,
    })
}
