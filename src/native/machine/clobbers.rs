//! Which registers each call may change.
//!
//! A routine that is called only by name, and is not recursive, seldom saves a register: its callers
//! know which it uses and keep their values elsewhere. The others preserve a fixed set.

use rustc_hash::FxHashMap;

use super::registers::{Reg, RegSet, RegisterPlan, Saver};
use crate::native::context::Context;
use crate::native::convention::{Callee, Convention, Entry};
use crate::native::ssa::ir::{Function, Opcode};
use crate::program::Prim;

/// What is known of the routines that have been compiled so far.
pub struct Clobbers<'a> {
    context: &'a Context<'a>,
    pub plan: RegisterPlan,
    by_routine: FxHashMap<Entry, RegSet>,
    /// What any execution token of the program may change.
    by_tokens: RegSet,
}

impl<'a> Clobbers<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let reach = context.reach;
        let mut reserved = RegSet::EMPTY;
        if reach.uses(Prim::AFetch) || reach.uses(Prim::AStore) || context.bodies.has_user_assembly
        {
            reserved |= RegSet::of(Reg::A);
        }
        if reach.uses(Prim::Catch) {
            reserved |= RegSet::of(Reg::XP);
        }
        let plan = RegisterPlan::new(context.arch, reserved);
        let mut clobbers = Clobbers {
            context,
            by_routine: FxHashMap::default(),
            by_tokens: plan.volatile(),
            plan,
        };
        for word in (reach.ticked.iter()).filter(|&word| word != context.program.start) {
            clobbers.by_tokens |= clobbers.of(context.generic_callee(word));
        }
        clobbers
    }

    /// The registers that a call of `callee` may change.
    pub fn of(&self, callee: Callee) -> RegSet {
        match callee {
            // One that is still to be compiled is recursive or generic.
            Callee::Routine(entry) => {
                (self.by_routine.get(&entry).copied()).unwrap_or(self.plan.volatile())
            }
            Callee::Other(word) if self.context.is_simple_code(word) => RegSet::CODE_SCRATCH,
            Callee::Other(_) => RegSet::ALL,
            Callee::Indirect => self.by_tokens,
        }
    }

    pub fn note(&mut self, entry: Entry, changed: RegSet) {
        self.by_routine.insert(entry, changed);
    }

    /// Who saves the preserved registers in a call of `function`.
    pub fn saver(&self, function: &Function) -> Saver {
        let has_unknown_callers =
            function.recursive || function.entry.convention == Convention::Generic;
        // Preserving costs next to nothing here: one STM is as quick as the store of the return
        // address, and the library's loops take far longer.
        let is_library = self.context.program.words[function.entry.word].library;
        let is_cheap = is_library && function.blocks.len() > 1
            || function.placed().any(|node| self.leaves_no_room(node.op));
        if has_unknown_callers || is_cheap {
            Saver::Callee
        } else {
            Saver::Caller
        }
    }

    /// Whether `op` is a call that changes every register that is not preserved.
    pub fn leaves_no_room(&self, op: Opcode) -> bool {
        let Opcode::Call(call) = op else { return false };
        call.results.is_some() && (self.plan.volatile() - self.of(call.callee)).is_empty()
    }
}
