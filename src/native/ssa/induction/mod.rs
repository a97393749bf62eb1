//! Works on the variables that step through a loop: the exit test becomes a count or an overflow,
//! and addresses get steps of their own in place of multiplications.

mod addresses;
mod exit;
mod steppers;

use super::ir::Function;
use super::loops::{self, LoopView};
use steppers::SteppedLoop;

/// Returns whether there were any loops.
pub fn reduce(function: &mut Function) -> bool {
    let Some(shape) = loops::with_preheaders(function) else {
        return false;
    };
    let used_outside = addresses::used_outside(function, &shape);
    for id in shape.loops.keys().rev() {
        let mut stepped = SteppedLoop::new(function, LoopView::new(&shape, id));
        for stepper in stepped.steppers() {
            let stepper = exit::improve(&mut stepped, stepper);
            addresses::reduce(&mut stepped, stepper, &used_outside);
        }
    }
    true
}
