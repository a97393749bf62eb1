//! Works on the variables that step through a loop: addresses get steps of their own in place of
//! multiplications, and the exit test becomes a count or an overflow.

use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::Builder;
use super::ir::{Bb, Exit, Function, Opcode, Val};
use super::loops::{self, LoopView};
use super::ops::Binary::{Add, Mul, Shl, Shr, Sub};
use super::ops::{Cond, Wide};
use crate::graph::Shape;
use crate::program::Value;

/// A parameter of a loop's header to which each turn adds `step`.
#[derive(Clone, Copy)]
struct Stepper {
    param: Val,
    initial: Val,
    step: Val,
}

/// A value that is `scale` times a stepper plus `offset`, both made before the loop.
#[derive(Clone, Copy)]
struct Affine {
    scale: Val,
    offset: Val,
    /// The instructions that it takes in the loop as it stands.
    cost: u32,
}

/// Returns whether anything changed.
pub fn reduce(function: &mut Function) -> bool {
    let shape = loops::with_preheaders(function);
    if let Some(shape) = &shape {
        let outside = used_outside(function, shape);
        for index in (0..shape.loops.len()).rev() {
            let view = LoopView::new(shape, index);
            let builder = Builder::new(function, shape, view.preheader);
            let mut reducer = Reducer {
                builder,
                view,
                outside: &outside,
            };
            for stepper in reducer.steppers() {
                reducer.reduce(stepper);
            }
        }
    }
    expand_other_crossings(function) || shape.is_some()
}

/// The values that are used outside the innermost loop in which they are made.
fn used_outside(function: &Function, shape: &Shape<Bb>) -> FxHashSet<Val> {
    let mut outside = FxHashSet::default();
    for &id in &shape.order {
        let block = &function.blocks[id];
        let by_nodes = block
            .nodes
            .iter()
            .flat_map(|&node| function.nodes[node].args.iter().copied());
        for value in by_nodes.chain(block.exit_uses()) {
            if shape
                .innermost(function.nodes[value].block)
                .is_some_and(|home| !shape.in_loop(id, home))
            {
                outside.insert(value);
            }
        }
    }
    outside
}

struct Reducer<'a> {
    builder: Builder<'a>,
    view: LoopView<'a>,
    outside: &'a FxHashSet<Val>,
}

impl Reducer<'_> {
    fn resolve(&mut self) {
        let function = &mut *self.builder.function;
        for &block in self.view.blocks {
            (0..function.blocks[block].nodes.len())
                .for_each(|i| function.resolve_args(function.blocks[block].nodes[i]));
            function.resolve_exit(block);
        }
    }

    fn steppers(&mut self) -> Vec<Stepper> {
        self.resolve();
        let (function, header) = (&*self.builder.function, self.view.header);
        let stepper = |(position, &param): (usize, &Val)| {
            let edges = self
                .view
                .latches()
                .flat_map(|latch| &function.blocks[latch].edges);
            let mut nexts = edges
                .filter(|edge| edge.to == header)
                .map(|edge| edge.args[position]);
            let next = nexts
                .next()
                .filter(|&first| nexts.all(|other| other == first))?;
            let (a, b) = function.as_binary(next, Add)?;
            let step = if a == param {
                b
            } else {
                Some(a).filter(|_| b == param)?
            };
            let initial =
                function.resolve(function.blocks[self.view.preheader].edges[0].args[position]);
            Some(Stepper {
                param,
                initial,
                step,
            })
        };
        function.blocks[header]
            .params
            .iter()
            .enumerate()
            .filter_map(stepper)
            .collect()
    }

    fn reduce(&mut self, stepper: Stepper) {
        let biased = self
            .last_test()
            .and_then(|latch| match self.count_down(stepper, latch) {
                true => None,
                false => self.step_to_overflow(stepper, latch),
            });
        self.reduce_addresses(biased.unwrap_or(stepper));
    }

    /// The block whose branch ends each turn, if there is one such.
    fn last_test(&self) -> Option<Bb> {
        let mut latches = self.view.latches();
        let latch = latches.next().filter(|_| latches.next().is_none())?;
        match self.view.shape.predecessors(latch) {
            &[test]
                if self.builder.function.blocks[latch].exit == Exit::Jump
                    && self.view.contains(test)
                    && latch != self.view.header =>
            {
                Some(test)
            }
            _ => Some(latch),
        }
    }

    /// Whether calls or inner loops leave few registers, so that a new stepper might be spilled.
    fn is_crowded(&self) -> bool {
        let function = &*self.builder.function;
        self.view
            .blocks
            .iter()
            .any(|&block| self.view.shape.innermost(block) != Some(self.view.index))
            || self
                .view
                .nodes(function)
                .any(|node| matches!(function.nodes[node].op, Opcode::Call(_)))
    }

    /// Adds a parameter that starts at `initial`. Returns it and its value for the next turn.
    fn add_stepper(&mut self, initial: Val, step: Val) -> (Val, Val) {
        let function = &mut *self.builder.function;
        let param = function.add_param(self.view.header);
        function.blocks[self.view.preheader].edges[0]
            .args
            .push(initial);
        let mut next = param;
        let test = self.last_test();
        let function = &mut *self.builder.function;
        let mut latches: Vec<Bb> = self.view.latches().collect();
        latches.dedup();
        for latch in latches {
            next = function.append(
                test.unwrap_or(latch),
                Opcode::Binary(Add),
                &[param, step],
                function.blocks[latch].site,
            );
            let back = function.blocks[latch]
                .edges
                .iter_mut()
                .filter(|edge| edge.to == self.view.header);
            back.for_each(|edge| edge.args.push(next));
        }
        (param, next)
    }

    /// The limit of the `LOOP` or `+LOOP` test of `stepper` that ends `latch`, and whether it is
    /// the second kind.
    fn exit_limit(&self, stepper: Stepper, latch: Bb) -> Option<(Val, bool)> {
        let function = &*self.builder.function;
        let block = &function.blocks[latch];
        let Exit::Branch(cond) = block.exit else {
            return None;
        };
        let [first, second] = [0, 1].map(|arm| self.view.contains(block.edges[arm].to));
        if first == second {
            return None;
        }
        let stays = if first { cond } else { cond.negated() };
        let &[a, b] = block.operands.as_slice() else {
            return None;
        };
        let node = &function.nodes[a];
        let found = if node.op == Opcode::Crosses {
            let own = node.args[0] == stepper.param && node.args[2] == stepper.step;
            (own && stays == Cond::EQ).then(|| (node.args[1], true))
        } else {
            let unit = matches!(function.as_number(stepper.step), Some(1 | -1));
            let is_next =
                |value| function.as_binary(value, Add) == Some((stepper.param, stepper.step));
            let limit = if is_next(a) {
                Some(b)
            } else {
                Some(a).filter(|_| is_next(b))
            };
            limit
                .filter(|_| unit && stays == Cond::NE)
                .map(|limit| (limit, false))
        };
        found.filter(|&(limit, _)| self.view.is_invariant(function, limit))
    }

    /// Whether anything but its own step uses `stepper`.
    fn is_read(&self, stepper: Stepper) -> bool {
        let function = &*self.builder.function;
        let by_nodes = self
            .view
            .nodes(function)
            .flat_map(|node| function.nodes[node].args.iter().copied());
        let by_exits = self
            .view
            .blocks
            .iter()
            .flat_map(|&block| function.blocks[block].exit_uses());
        by_nodes
            .chain(by_exits)
            .filter(|&value| value == stepper.param)
            .count()
            > 1
    }

    fn set_exit(&mut self, latch: Bb, exit: Exit, operands: [Val; 2]) {
        let block = &mut self.builder.function.blocks[latch];
        if !self.view.contains(block.edges[0].to) {
            block.edges.swap(0, 1);
        }
        block.exit = exit;
        block.operands.copy_from_slice(&operands);
    }

    /// Replaces the exit test by a count of the turns, which one instruction lowers and tests.
    fn count_down(&mut self, stepper: Stepper, latch: Bb) -> bool {
        let Some((limit, crosses)) = self.exit_limit(stepper, latch) else {
            return false;
        };
        if !crosses && self.is_crowded() && self.is_read(stepper) {
            return true;
        }
        let builder = &mut self.builder;
        let Some(step) = builder
            .function
            .as_number(stepper.step)
            .filter(|&step| step != 0)
        else {
            return false;
        };
        if (step, crosses, builder.function.as_number(limit)) == (-1, false, Some(0)) {
            return true;
        }
        let (from, to) = if step > 0 {
            (stepper.initial, limit)
        } else {
            (limit, stepper.initial)
        };
        let mut turns = builder.binary(Sub, to, from);
        if crosses {
            let size = builder.function.cell.unsigned(step.wrapping_abs());
            let distance = builder.with_number(Add, turns, -i64::from(step > 0));
            let whole = if size.is_power_of_two() {
                builder.with_number(Shr, distance, size.trailing_zeros().into())
            } else {
                let Some(distance) = builder.function.as_number(distance) else {
                    return false;
                };
                let divided =
                    Wide::DivUnsigned.apply(builder.function.cell, &[distance, 0, size as i64]);
                let Some([_, quotient]) = divided else {
                    return false;
                };
                builder.function.number(quotient)
            };
            turns = builder.with_number(Add, whole, 1);
        }
        let [minus_one, zero] = [-1, 0].map(|number| self.builder.function.number(number));
        let (_, left) = self.add_stepper(turns, minus_one);
        self.set_exit(latch, Exit::Branch(Cond::NE), [left, zero]);
        true
    }

    /// Biases the index of a `+LOOP` so that it overflows just when it crosses the limit.
    fn step_to_overflow(&mut self, stepper: Stepper, latch: Bb) -> Option<Stepper> {
        let (limit, true) = self.exit_limit(stepper, latch)? else {
            return None;
        };
        let bias = self
            .builder
            .with_number(Add, limit, least(self.builder.function));
        let bias = self.opaque(bias);
        let initial = self.builder.binary(Sub, stepper.initial, bias);
        let (biased, _) = self.add_stepper(initial, stepper.step);
        self.set_exit(latch, Exit::NoOverflow, [biased, stepper.step]);
        let (function, header) = (&mut *self.builder.function, self.view.header);
        let index = function.append(
            header,
            Opcode::Binary(Add),
            &[biased, bias],
            function.blocks[header].site,
        );
        function.blocks[header].nodes.rotate_right(1);
        function.replace(stepper.param, index);
        self.resolve();
        Some(Stepper {
            param: biased,
            initial,
            step: self.builder.function.resolve(stepper.step),
        })
    }

    /// `value` in a register before the loop, where folding cannot pull it apart again.
    fn opaque(&mut self, value: Val) -> Val {
        self.builder.make(Opcode::Opaque, &[value])
    }

    fn reduce_addresses(&mut self, stepper: Stepper) {
        let affine = self.affine_values(stepper);
        let function = &*self.builder.function;
        let is_address = |value: Val, arg: usize| {
            let node = &function.nodes[value];
            let own = self.view.shape.innermost(node.block) == Some(self.view.index);
            own && arg == 0 && matches!(node.op, Opcode::Load(_) | Opcode::Store(_))
        };
        let mut accesses = Vec::new();
        let mut needed = affine.keys().any(|value| self.outside.contains(value));
        for value in self
            .view
            .nodes(function)
            .filter(|value| !affine.contains_key(value))
        {
            let node = &function.nodes[value];
            for (position, arg) in node
                .args
                .iter()
                .enumerate()
                .filter(|(_, arg)| affine.contains_key(arg))
            {
                if is_address(value, position) {
                    accesses.push((value, affine[arg]));
                } else {
                    needed |= node.op != Opcode::Crosses;
                }
            }
        }
        let by_exits = self
            .view
            .blocks
            .iter()
            .flat_map(|&block| function.blocks[block].exit_uses());
        needed |= by_exits.filter(|value| affine.contains_key(value)).count()
            > self.view.latches().count();

        let mut scales: Vec<Val> = Vec::new();
        for (_, form) in &accesses {
            if !scales.contains(&form.scale) {
                scales.push(form.scale);
            }
        }
        for &scale in &scales {
            let group: Vec<(Val, Affine)> = accesses
                .iter()
                .copied()
                .filter(|(_, f)| f.scale == scale)
                .collect();
            self.reduce_group(stepper, &group, needed || scales.len() > 2);
        }
    }

    /// Rewrites the addresses of loads and stores that have one scale.
    fn reduce_group(&mut self, stepper: Stepper, group: &[(Val, Affine)], needed: bool) {
        let scale = group[0].1.scale;
        let function = &*self.builder.function;
        let base_of = |form: &Affine| match function.split_offset(form.offset) {
            (base, Value::Address(region, _)) => (base, Some(region)),
            (base, _) => (base, None),
        };
        let one_base = group
            .iter()
            .all(|(_, form)| base_of(form) == base_of(&group[0].1));
        let unscaled = function.as_number(scale) == Some(1);
        let often = group
            .iter()
            .filter(|(node, _)| self.view.always_runs(function.nodes[*node].block));
        // One addition is free in an address, and a new stepper costs another.
        let worthwhile = often
            .map(|(_, form)| form.cost)
            .max()
            .is_some_and(|cost| cost > 2);
        let steady = self.view.is_invariant(function, stepper.step);
        let (pointer, origin) = if unscaled && (needed || !one_base || !steady) {
            (stepper.param, self.builder.function.number(0))
        } else if !steady || needed && (!worthwhile || self.is_crowded()) {
            return;
        } else {
            let origin = if one_base {
                group[0].1.offset
            } else {
                self.builder.function.number(0)
            };
            let scaled = self.builder.binary(Mul, stepper.initial, scale);
            let initial = self.builder.binary(Add, scaled, origin);
            let step = self.builder.binary(Mul, stepper.step, scale);
            (self.add_stepper(initial, step).0, origin)
        };
        for &(access, form) in group {
            let offset = self.builder.binary(Sub, form.offset, origin);
            let offset = self.gather_base(offset);
            let function = &mut *self.builder.function;
            let (block, site) = (function.nodes[access].block, function.nodes[access].site);
            let address = function.append(block, Opcode::Binary(Add), &[pointer, offset], site);
            let nodes = &mut function.blocks[block].nodes;
            let position = nodes.iter().position(|&node| node == access).unwrap_or(0);
            nodes[position..].rotate_right(1);
            function.nodes[access].args[0] = address;
        }
    }

    /// Adds a region's address to a variable offset once, as an address has room for only one.
    fn gather_base(&mut self, offset: Val) -> Val {
        let (Some(base), Value::Address(region, at)) = self.builder.function.split_offset(offset)
        else {
            return offset;
        };
        let start = self
            .builder
            .function
            .float(Opcode::Const(Value::Address(region, 0)));
        let sum = self.builder.binary(Add, base, start);
        let sum = self.opaque(sum);
        self.builder.with_number(Add, sum, at)
    }

    fn affine_values(&mut self, stepper: Stepper) -> FxHashMap<Val, Affine> {
        let [zero, one] = [0, 1].map(|number| self.builder.function.number(number));
        let mut affine = FxHashMap::default();
        affine.insert(
            stepper.param,
            Affine {
                scale: one,
                offset: zero,
                cost: 0,
            },
        );
        for value in self.view.nodes(self.builder.function).collect::<Vec<_>>() {
            let function = &*self.builder.function;
            let node = &function.nodes[value];
            let (Opcode::Binary(op @ (Add | Sub | Mul | Shl)), &[a, b]) =
                (node.op, node.args.as_slice())
            else {
                continue;
            };
            if !affine.contains_key(&a) && !affine.contains_key(&b) {
                continue;
            }
            let form = |operand: Val| {
                let fixed = self.view.is_invariant(function, operand).then_some(Affine {
                    scale: zero,
                    offset: operand,
                    cost: 0,
                });
                affine.get(&operand).copied().or(fixed)
            };
            let (Some(left), Some(right)) = (form(a), form(b)) else {
                continue;
            };
            let cost =
                left.cost + right.cost + u32::from(op != Add || function.as_const(b).is_none());
            let parts = match op {
                Add | Sub => [(left.scale, right.scale), (left.offset, right.offset)],
                _ if !affine.contains_key(&b) => [(left.scale, b), (left.offset, b)],
                Mul if !affine.contains_key(&a) => [(right.scale, a), (right.offset, a)],
                _ => continue,
            };
            let [scale, offset] = parts.map(|(x, y)| self.builder.binary(op, x, y));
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
}

/// The most negative cell.
fn least(function: &Function) -> i64 {
    1 << (function.cell.bits() - 1)
}

/// Turns each `+LOOP` test that is left into a test for overflow.
pub fn expand_other_crossings(function: &mut Function) -> bool {
    let mut changed = false;
    for id in (0..function.blocks.len()).map(Bb::new) {
        let block = &function.blocks[id];
        let Exit::Branch(cond) = block.exit else {
            continue;
        };
        let node = function.nodes[block.operands[0]].clone();
        let (Opcode::Crosses, &[index, limit, step]) = (node.op, node.args.as_slice()) else {
            continue;
        };
        let least = function.number(least(function));
        let distance = function.append(id, Opcode::Binary(Sub), &[index, limit], node.site);
        let biased = function.append(id, Opcode::Binary(Add), &[distance, least], node.site);
        let block = &mut function.blocks[id];
        if cond != Cond::EQ {
            block.edges.swap(0, 1);
        }
        block.exit = Exit::NoOverflow;
        block.operands.copy_from_slice(&[biased, step]);
        changed = true;
    }
    changed
}
