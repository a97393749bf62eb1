//! Gives the addresses that a loop computes from a stepper a stepper of their own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::steppers::{SteppedLoop, Stepper};
use crate::graph::Shape;
use crate::native::ssa::ir::{Bb, Function, Opcode, Val};
use crate::native::ssa::ops::Binary::{Add, Mul, Shl, Sub};
use crate::program::Value;

/// The most pointers that may take the place of one stepper.
const MOST_POINTERS: usize = 2;
/// One addition is free in an address, and a new stepper costs another.
const COST_OF_A_POINTER: u32 = 2;

/// A value that is `scale` times a stepper plus `offset`, both made before the loop.
#[derive(Clone, Copy)]
struct Affine {
    scale: Val,
    offset: Val,
    /// The instructions that it takes in the loop as it stands.
    cost: u32,
}

/// A load or store, and its address.
type Access = (Val, Affine);

/// What becomes of a stepper once its addresses have their own.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Stays,
    Goes,
}

/// The values that are used outside the innermost loop in which they are made.
pub fn used_outside(function: &Function, shape: &Shape<Bb>) -> FxHashSet<Val> {
    let mut outside = FxHashSet::default();
    for &block in &shape.order {
        outside.extend(function.used_in(block).filter(|&value| {
            let home = shape.innermost(function.nodes[value].block);
            home.is_some_and(|home| !shape.in_loop(block, home))
        }));
    }
    outside
}

/// Rewrites the addresses that follow from `stepper`, where that pays.
pub fn reduce(stepped: &mut SteppedLoop, stepper: Stepper, used_outside: &FxHashSet<Val>) {
    let affine = affine_values(stepped, stepper);
    let (accesses, mut fate) = survey_uses(stepped, &affine);
    let mut groups: Vec<Vec<Access>> = Vec::new();
    for (node, form) in accesses {
        match groups
            .iter_mut()
            .find(|group| group[0].1.scale == form.scale)
        {
            Some(group) => group.push((node, form)),
            None => groups.push(vec![(node, form)]),
        }
    }
    if groups.len() > MOST_POINTERS || affine.keys().any(|value| used_outside.contains(value)) {
        fate = Fate::Stays;
    }
    for group in groups {
        if let Some((pointer, origin)) = choose_pointer(stepped, stepper, &group, fate) {
            for (node, form) in group {
                let offset = stepped.builder.binary(Sub, form.offset, origin);
                readdress(stepped, node, pointer, offset);
            }
        }
    }
}

fn affine_values(stepped: &mut SteppedLoop, stepper: Stepper) -> FxHashMap<Val, Affine> {
    let [zero, one] = [0, 1].map(|number| stepped.number(number));
    let given = |scale, offset| Affine {
        scale,
        offset,
        cost: 0,
    };
    let mut affine = FxHashMap::default();
    affine.insert(stepper.param, given(one, zero));
    for value in stepped.view.nodes(stepped.function()).collect::<Vec<_>>() {
        let function = stepped.function();
        let node = &function.nodes[value];
        let (Opcode::Binary(op @ (Add | Sub | Mul | Shl)), &[a, b]) =
            (node.op, node.args.as_slice())
        else {
            continue;
        };
        let form = |operand: Val| {
            let fixed = stepped.view.is_invariant(function, operand);
            affine
                .get(&operand)
                .copied()
                .or(fixed.then_some(given(zero, operand)))
        };
        let (Some(left), Some(right)) = (form(a), form(b)) else {
            continue;
        };
        let parts = match (op, affine.contains_key(&a), affine.contains_key(&b)) {
            (_, false, false) => continue,
            (Add | Sub, ..) => [(left.scale, right.scale), (left.offset, right.offset)],
            (_, true, false) => [(left.scale, b), (left.offset, b)],
            (Mul, false, true) => [(right.scale, a), (right.offset, a)],
            _ => continue,
        };
        let is_displacement = op == Add && function.as_const(b).is_some();
        let cost = left.cost + right.cost + u32::from(!is_displacement);
        let [scale, offset] = parts.map(|(x, y)| stepped.builder.binary(op, x, y));
        affine.insert(
            value,
            Affine {
                scale,
                offset,
                cost,
            },
        );
    }
    affine
}

/// The loop's own loads and stores at `affine` addresses, and whether the loop needs such values
/// for anything else.
fn survey_uses(stepped: &SteppedLoop, affine: &FxHashMap<Val, Affine>) -> (Vec<Access>, Fate) {
    let (function, view) = (stepped.function(), &stepped.view);
    let (mut accesses, mut fate) = (Vec::new(), Fate::Goes);
    for value in view
        .nodes(function)
        .filter(|value| !affine.contains_key(value))
    {
        let node = &function.nodes[value];
        let is_own_access =
            node.op.is_access() && view.shape.innermost(node.block) == Some(view.id);
        for (position, arg) in node.args.iter().enumerate() {
            match affine.get(arg) {
                Some(&form) if is_own_access && position == 0 => accesses.push((value, form)),
                Some(_) if node.op != Opcode::Crosses => fate = Fate::Stays,
                _ => {}
            }
        }
    }
    // Each latch passes the next value on.
    let by_exits = view
        .blocks
        .iter()
        .flat_map(|&block| function.blocks[block].exit_uses());
    if by_exits.filter(|value| affine.contains_key(value)).count() > view.latches().count() {
        fate = Fate::Stays;
    }
    (accesses, fate)
}

/// For accesses of one scale: the stepper to address them by, and the offset that it includes.
fn choose_pointer(
    stepped: &mut SteppedLoop,
    stepper: Stepper,
    group: &[Access],
    fate: Fate,
) -> Option<(Val, Val)> {
    let (function, first) = (stepped.function(), group[0].1);
    let base_of = |form: &Affine| match function.split_offset(form.offset) {
        (base, Value::Address(region, _)) => (base, Some(region)),
        (base, _) => (base, None),
    };
    let one_base = group
        .iter()
        .all(|(_, form)| base_of(form) == base_of(&first));
    let steady = stepped.view.is_invariant(function, stepper.step);
    let unscaled = function.as_number(first.scale) == Some(1);
    if unscaled && (fate == Fate::Stays || !one_base || !steady) {
        return Some((stepper.param, stepped.number(0)));
    }
    let is_costly = |&(node, form): &Access| {
        form.cost > COST_OF_A_POINTER && stepped.view.always_runs(function.nodes[node].block)
    };
    let pays = fate == Fate::Goes || group.iter().any(is_costly) && !stepped.is_crowded();
    if !steady || !pays {
        return None;
    }
    let origin = if one_base {
        first.offset
    } else {
        stepped.number(0)
    };
    let scaled = stepped.builder.binary(Mul, stepper.initial, first.scale);
    let initial = stepped.builder.binary(Add, scaled, origin);
    let step = stepped.builder.binary(Mul, stepper.step, first.scale);
    Some((stepped.add_stepper(initial, step).0, origin))
}

/// Makes `pointer` plus `offset` the address of the load or store `access`.
fn readdress(stepped: &mut SteppedLoop, access: Val, pointer: Val, offset: Val) {
    let offset = gather_base(stepped, offset);
    let function = &mut *stepped.builder.function;
    let (block, site) = (function.nodes[access].block, function.nodes[access].site);
    let address = function.append(block, Opcode::Binary(Add), &[pointer, offset], site);
    let nodes = &mut function.blocks[block].nodes;
    let position = nodes.iter().position(|&node| node == access);
    nodes[position.expect("a node lies in its block")..].rotate_right(1);
    function.nodes[access].args[0] = address;
}

/// Adds a region's address to a variable offset once, as an address has room for only one.
fn gather_base(stepped: &mut SteppedLoop, offset: Val) -> Val {
    let (Some(base), Value::Address(region, at)) = stepped.function().split_offset(offset) else {
        return offset;
    };
    let start = stepped.builder.function.constant(Value::Address(region, 0));
    let sum = stepped.builder.binary(Add, base, start);
    let sum = stepped.opaque(sum);
    stepped.builder.with_number(Add, sum, at)
}
