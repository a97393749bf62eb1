//! Checks, in builds with debug assertions, what the passes over machine code rely on.

use std::fmt;

use super::ir::Code;
use super::registers::{Reg, RegSet, RegisterPlan};
use super::visit::Role;

/// Panics with a dump of `code` if an edge leads from a branch to a join. Spilling and the frame
/// put code at the start of a branch's arms.
pub fn selected(code: &Code) {
    if !cfg!(debug_assertions) {
        return;
    }
    let shape = code.shape();
    for &block in &shape.order {
        let arms = code.blocks[block].end.successors();
        let joins = arms.iter().any(|&arm| shape.predecessors(arm).len() > 1);
        assert!(
            arms.len() == 1 || !joins,
            "after `select`: {block} branches to a join\n{code}"
        );
    }
}

/// Panics with a dump of `code` if it names a virtual register, or sets one that is not its own.
pub fn allocated(code: &mut Code, plan: &RegisterPlan) {
    if !cfg!(debug_assertions) {
        return;
    }
    let settable = plan.allocatable | RegSet::from_iter([Reg::SP, Reg::A]);
    for block in code.blocks.keys() {
        let mut fine = true;
        code.blocks[block].registers(|&mut reg, role| {
            fine &= !reg.is_virtual() && (role == Role::Use || settable.contains(reg));
        });
        assert!(
            fine,
            "after `allocate`: {block} has a wrong register\n{code}"
        );
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for id in self.shape().order {
            writeln!(f, "{id}:")?;
            for inst in &self.blocks[id].insts {
                writeln!(f, "    {:?}", inst.op)?;
            }
            writeln!(f, "    {:?}", self.blocks[id].end)?;
        }
        Ok(())
    }
}
