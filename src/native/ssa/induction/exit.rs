//! Makes the test that ends a counted loop one instruction: a count down, or a sum that overflows.

use super::steppers::{SteppedLoop, Stepper};
use crate::native::ssa::builder::Builder;
use crate::native::ssa::crossings;
use crate::native::ssa::ir::{Bb, Exit, Opcode, Val};
use crate::native::ssa::ops::Binary::{Add, Shr, Sub};
use crate::native::ssa::ops::Cond;

/// The test of a stepper that ends each turn.
#[derive(Clone, Copy)]
struct Test {
    block: Bb,
    /// It is made before the loop.
    limit: Val,
    ending: Ending,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// As in `LOOP`: steps of 1 or -1 reach the limit.
    Reaches,
    /// As in `+LOOP`.
    Crosses,
}

/// Improves the loop's test, if it is one of `stepper`. Returns the stepper that is left.
pub fn improve(stepped: &mut SteppedLoop, stepper: Stepper) -> Stepper {
    let Some(test) = find_test(stepped, stepper) else {
        return stepper;
    };
    if test.ending == Ending::Reaches && is_best_as_it_is(stepped, stepper, test) {
        return stepper;
    }
    let Some(turns) = count_turns(&mut stepped.builder, stepper, test) else {
        return step_to_overflow(stepped, stepper, test);
    };
    let [minus_one, zero] = [-1, 0].map(|number| stepped.number(number));
    let (_, left) = stepped.add_stepper(turns, minus_one);
    set_exit(stepped, test, Exit::Branch(Cond::NE), [left, zero]);
    stepper
}

fn find_test(stepped: &SteppedLoop, stepper: Stepper) -> Option<Test> {
    let (function, view, id) = (stepped.function(), &stepped.view, stepped.last_test()?);
    let block = &function.blocks[id];
    let (Exit::Branch(cond), &[a, b]) = (block.exit, block.operands.as_slice()) else {
        return None;
    };
    let stays = match [0, 1].map(|arm| view.contains(block.edges[arm].to)) {
        [true, false] => cond,
        [false, true] => cond.negated(),
        _ => return None,
    };
    let own = (stepper.param, stepper.step);
    let node = &function.nodes[a];
    let (limit, ending) = if node.op == Opcode::Crosses {
        let fits = (node.args[0], node.args[2]) == own && stays == Cond::EQ;
        fits.then_some((node.args[1], Ending::Crosses))?
    } else {
        let limit = match (a, b) {
            (next, limit) | (limit, next) if function.as_binary(next, Add) == Some(own) => limit,
            _ => return None,
        };
        let fits = matches!(function.as_number(stepper.step), Some(1 | -1)) && stays == Cond::NE;
        fits.then_some((limit, Ending::Reaches))?
    };
    view.is_invariant(function, limit).then_some(Test {
        block: id,
        limit,
        ending,
    })
}

/// Whether `stepper` counts down to zero already, or is needed anyway where registers are short.
fn is_best_as_it_is(stepped: &SteppedLoop, stepper: Stepper, test: Test) -> bool {
    let function = stepped.function();
    let used = (stepped.view.blocks.iter()).flat_map(|&block| function.used_in(block));
    // One use is its own step.
    let is_read = || used.filter(|&value| value == stepper.param).count() > 1;
    function.as_number(stepper.step) == Some(-1) && function.as_number(test.limit) == Some(0)
        || stepped.is_crowded() && is_read()
}

/// How often the loop turns, if that takes no division to find. Zero stands for the most.
fn count_turns(builder: &mut Builder, stepper: Stepper, test: Test) -> Option<Val> {
    let step = builder
        .function
        .as_number(stepper.step)
        .filter(|&step| step != 0)?;
    let distance = if step > 0 {
        builder.binary(Sub, test.limit, stepper.initial)
    } else {
        builder.binary(Sub, stepper.initial, test.limit)
    };
    if test.ending == Ending::Reaches {
        return Some(distance);
    }
    // Upwards, the last index is the one before the limit; downwards, the limit itself.
    let to_last = builder.with_number(Add, distance, -i64::from(step > 0));
    let cell = builder.function.cell;
    let size = cell.unsigned(step.wrapping_abs());
    let steps = if size.is_power_of_two() {
        builder.with_number(Shr, to_last, size.trailing_zeros().into())
    } else {
        let to_last = cell.unsigned(builder.function.as_number(to_last)?);
        builder.function.number((to_last / size).cast_signed())
    };
    Some(builder.with_number(Add, steps, 1))
}

/// Puts a biased stepper in the place of a `+LOOP`'s index, as [`crossings`] describes.
fn step_to_overflow(stepped: &mut SteppedLoop, stepper: Stepper, test: Test) -> Stepper {
    let least = crossings::bias(stepped.function().cell);
    let bias = stepped.builder.with_number(Add, test.limit, least);
    let bias = stepped.opaque(bias);
    let initial = stepped.builder.binary(Sub, stepper.initial, bias);
    let (biased, _) = stepped.add_stepper(initial, stepper.step);
    set_exit(stepped, test, Exit::NoOverflow, [biased, stepper.step]);

    let (function, header) = (&mut *stepped.builder.function, stepped.view.header);
    let site = function.blocks[header].site;
    let index = function.append(header, Opcode::Binary(Add), &[biased, bias], site);
    function.blocks[header].nodes.rotate_right(1);
    function.replace(stepper.param, index);
    stepped.resolve();
    Stepper {
        param: biased,
        initial,
        step: stepped.function().resolve(stepper.step),
    }
}

/// Replaces `test` by an exit whose first edge stays in the loop.
fn set_exit(stepped: &mut SteppedLoop, test: Test, exit: Exit, operands: [Val; 2]) {
    let block = &mut stepped.builder.function.blocks[test.block];
    if !stepped.view.contains(block.edges[0].to) {
        block.edges.swap(0, 1);
    }
    block.exit = exit;
    block.operands.copy_from_slice(&operands);
}
