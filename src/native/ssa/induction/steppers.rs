//! Finds and adds the variables that step through a loop.

use crate::native::ssa::builder::Builder;
use crate::native::ssa::ir::{Bb, Exit, Function, Opcode, Val};
use crate::native::ssa::loops::LoopView;
use crate::native::ssa::ops::Binary::Add;

/// A parameter of a loop's header to which each turn adds `step`. The step itself may vary.
#[derive(Clone, Copy)]
pub struct Stepper {
    pub param: Val,
    pub initial: Val,
    pub step: Val,
}

/// A loop whose steppers are being changed.
pub struct SteppedLoop<'a> {
    /// Makes nodes in the preheader.
    pub builder: Builder<'a>,
    pub view: LoopView<'a>,
}

impl<'a> SteppedLoop<'a> {
    pub fn new(function: &'a mut Function, view: LoopView<'a>) -> Self {
        let builder = Builder::new(function, view.shape, view.preheader);
        let mut stepped = SteppedLoop { builder, view };
        stepped.resolve();
        stepped
    }

    pub fn function(&self) -> &Function {
        self.builder.function
    }

    pub fn number(&mut self, number: i64) -> Val {
        self.builder.function.number(number)
    }

    /// `value` in a register before the loop, where folding cannot pull it apart again.
    pub fn opaque(&mut self, value: Val) -> Val {
        self.builder.make(Opcode::Opaque, &[value])
    }

    /// Brings all operands in the loop up to date.
    pub fn resolve(&mut self) {
        for &block in self.view.blocks {
            self.builder.function.resolve_block(block);
        }
    }

    pub fn steppers(&self) -> Vec<Stepper> {
        let positions = 0..self.function().blocks[self.view.header].params.len();
        positions.filter_map(|at| self.stepper_at(at)).collect()
    }

    fn stepper_at(&self, position: usize) -> Option<Stepper> {
        let (function, view) = (self.function(), &self.view);
        let param = function.blocks[view.header].params[position];
        let edges = view
            .latches()
            .flat_map(|latch| &function.blocks[latch].edges);
        let back = edges.filter(|edge| edge.to == view.header);
        let mut nexts = back.map(|edge| edge.args[position]);
        let next = nexts
            .next()
            .filter(|&first| nexts.all(|other| other == first))?;
        let step = match function.as_binary(next, Add)? {
            (a, step) | (step, a) if a == param => step,
            _ => return None,
        };
        let initial = function.resolve(view.initial_values(function)[position]);
        Some(Stepper {
            param,
            initial,
            step,
        })
    }

    /// Adds a stepper. Returns its parameter and its value for the next turn.
    pub fn add_stepper(&mut self, initial: Val, step: Val) -> (Val, Val) {
        let test = self.last_test();
        let (function, view) = (&mut *self.builder.function, &self.view);
        let param = function.add_param(view.header);
        function.blocks[view.preheader].edges[0].args.push(initial);
        let mut latches: Vec<Bb> = view.latches().collect();
        latches.dedup();
        let mut next = param;
        for latch in latches {
            let (block, site) = (test.unwrap_or(latch), function.blocks[latch].site);
            next = function.append(block, Opcode::Binary(Add), &[param, step], site);
            let edges = function.blocks[latch].edges.iter_mut();
            edges
                .filter(|edge| edge.to == view.header)
                .for_each(|edge| edge.args.push(next));
        }
        (param, next)
    }

    /// The block whose branch ends each turn, if there is one such.
    pub fn last_test(&self) -> Option<Bb> {
        let latch = self.view.only_latch()?;
        let only_jumps = self.function().blocks[latch].exit == Exit::Jump;
        match self.view.shape.predecessors(latch) {
            &[test] if only_jumps && latch != self.view.header => Some(test),
            _ => Some(latch),
        }
    }

    /// Whether calls or inner loops leave few registers, so that a new stepper might be spilled.
    pub fn is_crowded(&self) -> bool {
        self.view.shape.has_inner_loops(self.view.id) || self.view.has_calls(self.function())
    }
}
