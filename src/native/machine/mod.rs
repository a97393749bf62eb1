//! From SSA form to assembly text: selection, register allocation, frame and layout.

// The forms, and what is known of the machine.
mod clobbers;
mod forms;
mod ir;
mod liveness;
mod mnemonic;
mod registers;
mod verify;
mod visit;

// The passes.
mod allocate;
mod arrange;
mod dead_spills;
mod expand;
mod frame;
mod reuse;
mod select;
mod shelter;
mod text;

pub use clobbers::Clobbers;

use super::context::Context;
use super::ssa::ir::Function;
use crate::emit::Routine;
use frame::Frame;
use ir::Address;
use registers::Saver;

/// Compiles `function` after its callees, and notes which registers it leaves changed.
pub fn compile(function: &Function, context: &Context, clobbers: &mut Clobbers) -> Routine {
    let (entry, cell, saver) = (function.entry, function.cell, clobbers.saver(function));
    let mut code = select::select(context, clobbers, function, saver);
    if saver == Saver::Callee {
        shelter::shelter_early_exit(&mut code);
    }
    verify::selected(&code);
    allocate::allocate(&mut code, &clobbers.plan, cell);
    if code.slots > function.slots {
        let first_spill = Address::slot(function.slots, cell);
        reuse::reuse_reloads(&mut code, first_spill, clobbers.plan.allocatable);
        dead_spills::drop_dead_spills(&mut code, first_spill, cell);
    }
    verify::allocated(&mut code, &clobbers.plan);
    let frame = Frame::new(&mut code, clobbers.plan.preserved_by(saver), cell);
    clobbers.note(entry, frame.clobbers);
    let order = arrange::arrange(&mut code, &frame);
    let lines = expand::expand(context, entry, &code, &frame, &order);
    text::write(context, entry, &lines)
}
