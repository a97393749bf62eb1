//! From SSA form to assembly text: selection, register allocation, frame and layout.

mod allocate;
mod arithmetic;
mod arrange;
mod expand;
mod forms;
mod frame;
mod interference;
mod ir;
mod mnemonic;
mod operands;
mod pages;
mod registers;
mod reuse;
mod select;
mod shelter;
mod spill;
mod text;
mod transfer;

use rustc_hash::FxHashMap;

use super::Context;
use super::convention::{Convention, Entry};
use super::ssa::ir::{Callee, Function, Opcode};
use crate::emit::Routine;
use crate::program::Prim;
use frame::Frame;
use registers::{RegSet, RegisterPlan};

/// Compiles routines, callees first, and remembers which registers each leaves changed.
///
/// A routine that is called only by name, and is not recursive, seldom saves a register: its callers
/// know which it uses and keep their values elsewhere. The others preserve a fixed set.
pub struct Calls<'a> {
    context: &'a Context<'a>,
    plan: RegisterPlan,
    clobbers: FxHashMap<Entry, RegSet>,
    indirect: RegSet,
}

impl<'a> Calls<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let reach = context.reach;
        let uses_a =
            reach.uses(Prim::AFetch) || reach.uses(Prim::AStore) || context.has_user_assembly;
        let plan = RegisterPlan::new(context.arch, uses_a, reach.uses(Prim::Catch));
        let mut calls = Calls {
            context,
            plan,
            clobbers: FxHashMap::default(),
            indirect: RegSet::EMPTY,
        };
        let tokens = reach
            .ticked
            .iter()
            .filter(|&word| word != context.program.start);
        calls.indirect = tokens.fold(calls.plan.volatile(), |all, word| {
            all | calls.clobbers(context.generic_callee(word))
        });
        calls
    }

    /// Compiles `function`, which is `recursive` if it can call itself by name.
    pub fn compile(&mut self, function: &Function, recursive: bool) -> Routine {
        let (context, entry) = (self.context, function.entry);
        let preserves =
            recursive || entry.convention == Convention::Generic || self.saves_anyway(function);
        let mut code = select::select(context, self, function, preserves);
        if preserves {
            shelter::shelter_early_exit(&mut code);
        }
        allocate::allocate(&mut code, &self.plan, function.cell);
        if code.slots > function.slots {
            reuse::reuse_reloads(&mut code, (function.slots * function.cell.bytes()).into());
        }
        let frame = Frame::new(&mut code, &self.plan, preserves, function.cell);
        self.clobbers.insert(entry, frame.clobbers);
        let order = arrange::arrange(&mut code, &frame);
        text::write(
            context,
            entry,
            expand::expand(context, entry, &code, &frame, &order),
        )
    }

    /// Whether preserving costs `function` next to nothing: one STM is as quick as the store of
    /// its return address, and the library's loops take far longer.
    fn saves_anyway(&self, function: &Function) -> bool {
        let is_library = self.context.program.words[function.entry.word].library;
        is_library && function.blocks.len() > 1
            || function.placed().any(|node| self.leaves_no_room(node.op))
    }

    /// Whether `op` is a call that changes every register that is not preserved.
    fn leaves_no_room(&self, op: Opcode) -> bool {
        matches!(op, Opcode::Call(call) if call.results.is_some() && (self.plan.volatile() - self.clobbers(call.callee)).is_empty())
    }

    /// The registers that a call of `callee` may change.
    fn clobbers(&self, callee: Callee) -> RegSet {
        match callee {
            Callee::Routine(entry) => self
                .clobbers
                .get(&entry)
                .copied()
                .unwrap_or(self.plan.volatile()),
            Callee::Other(word) if self.context.is_simple_code(word) => RegSet::CODE_SCRATCH,
            Callee::Other(_) => RegSet::ALL,
            Callee::Indirect => self.indirect,
        }
    }
}
