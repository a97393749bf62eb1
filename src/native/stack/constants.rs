//! Follows constants through the stacks, to turn `EXECUTE` into a call and to fix the depth of
//! `PICK` and `ROLL`.

use cranelift_entity::EntityRef;

use super::fixed_cells::FixedCells;
use super::tokens::call_of;
use crate::program::effects::{Outcome, Outcomes, step_outcome};
use crate::program::flow::{Block, Condition, End, Flow, Step};
use crate::program::{Op, Prim, Value};

/// The value of a cell, if it is a constant.
type Known = Option<Value>;

/// The top cells of each stack, and the locals.
#[derive(Clone, PartialEq)]
struct State {
    data: Vec<Known>,
    returns: Vec<Known>,
    locals: Vec<Known>,
}

/// Rewrites the steps of `flow` whose operand is a constant. Returns whether there were any.
pub fn resolve(flow: &mut Flow, fixed: &FixedCells, outcomes: &Outcomes) -> bool {
    let wants_constant = |op| matches!(op, Op::Prim(Prim::Execute | Prim::Pick | Prim::Roll));
    if !flow.steps().any(|step| wants_constant(step.op)) {
        return false;
    }
    let entries = block_entries(flow, fixed, outcomes);
    let mut changed = false;
    for (block, state) in flow.blocks.values_mut().zip(entries) {
        let Some(mut state) = state else { continue };
        let original = std::mem::take(&mut block.steps);
        for (index, &step) in original.iter().enumerate() {
            let operand = state.data.last().copied().flatten();
            let literal = index > 0 && original[index - 1].number().is_some();
            let replacement = match (step.op, operand) {
                (Op::Prim(Prim::Execute), Some(Value::Xt(word))) => {
                    vec![call_of(fixed.program, word)]
                }
                (Op::Prim(Prim::Pick | Prim::Roll), Some(depth @ Value::Number(_))) if !literal => {
                    vec![Op::Literal(depth), step.op]
                }
                _ => Vec::new(),
            };
            if replacement.is_empty() {
                block.steps.push(step);
            } else {
                block.steps.push(Step::prim(Prim::Drop, step.site));
                block.steps.extend(step.replaced_by(replacement));
                changed = true;
            }
            state.run(&original[..=index], fixed, outcomes);
        }
    }
    changed
}

/// What is known at the start of each block that can run. The blocks are in reverse postorder.
fn block_entries(flow: &Flow, fixed: &FixedCells, outcomes: &Outcomes) -> Vec<Option<State>> {
    let mut entries = vec![None; flow.blocks.len()];
    // A local whose address is taken can change at any store, so then none is followed.
    let followed = if flow.lends_locals() { 0 } else { flow.locals };
    let locals = vec![None; followed as usize];
    entries[0] = Some(State {
        data: Vec::new(),
        returns: Vec::new(),
        locals,
    });
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, block) in &flow.blocks {
            let Some(mut state): Option<State> = entries[id.index()].clone() else {
                continue;
            };
            (1..=block.steps.len()).for_each(|end| state.run(&block.steps[..end], fixed, outcomes));
            for (arm, next) in block.end.successors().into_iter().enumerate() {
                let arriving = state.clone().leave(block, arm);
                let entry = &mut entries[next.index()];
                let merged = Some(match entry.clone() {
                    Some(known) => known.meet(&arriving),
                    None => arriving,
                });
                changed |= next <= id && *entry != merged;
                *entry = merged;
            }
        }
    }
    entries
}

/// Pops `count` cells, the deepest first. Nothing is known of those beneath `stack`.
fn take(stack: &mut Vec<Known>, count: u32) -> Vec<Known> {
    let mut cells: Vec<Known> = (0..count).map(|_| stack.pop().flatten()).collect();
    cells.reverse();
    cells
}

impl State {
    /// Runs the last of `steps`.
    fn run(&mut self, steps: &[Step], fixed: &FixedCells, outcomes: &Outcomes) {
        let Outcome::Fixed(effect) = step_outcome(steps, outcomes) else {
            return self.data.clear();
        };
        let inputs = take(&mut self.data, effect.inputs);
        let cell = fixed.program.cell;
        let number = |n: i64| Some(Value::Number(cell.wrap(n)));
        let outputs = match (steps[steps.len() - 1].op, inputs.as_slice()) {
            (Op::Literal(value), _) => vec![Some(value)],
            (Op::LocalFetch(local), _) => vec![self.locals.get(local.index()).copied().flatten()],
            (Op::LocalStore(local), _) => {
                if let Some(known) = self.locals.get_mut(local.index()) {
                    *known = inputs[0];
                }
                return;
            }
            (Op::Do, _) => return self.returns.extend([None, None]),
            (Op::Prim(Prim::ToR), _) => return self.returns.extend(inputs),
            (Op::Prim(Prim::RFrom), _) => take(&mut self.returns, 1),
            (Op::Prim(Prim::RFetch), _) => vec![self.returns.last().copied().flatten()],
            (Op::Prim(Prim::Fetch), &[Some(address)]) => vec![fixed.fetch(address)],
            (Op::Prim(Prim::OnePlus), &[Some(Value::Number(n))]) => vec![number(n.wrapping_add(1))],
            (Op::Prim(Prim::OneMinus), &[Some(Value::Number(n))]) => {
                vec![number(n.wrapping_sub(1))]
            }
            (Op::Prim(prim), _) => match prim.shuffle() {
                Some(order) => order.iter().map(|&input| inputs[input]).collect(),
                None => {
                    let effect = prim.return_effect();
                    let depth = self.returns.len() as i64 + effect.net();
                    self.returns.resize(depth as usize, None);
                    Vec::new()
                }
            },
            _ => Vec::new(),
        };
        let depth = self.data.len() + effect.outputs as usize;
        self.data.extend(outputs);
        self.data.resize(depth, None);
    }

    /// The state on the way to the successor of `block` at `arm`.
    fn leave(mut self, block: &Block, arm: usize) -> State {
        let End::Branch(condition, _) = block.end else {
            return self;
        };
        take(&mut self.data, condition.inputs());
        match (condition, arm) {
            (Condition::If, _) | (Condition::QueryDo, 1) => {}
            (Condition::QueryDo, _) => self.returns.extend([None, None]),
            (_, 0) => {
                self.returns.pop();
                self.returns.push(None);
            }
            _ => drop(take(&mut self.returns, 2)),
        }
        self
    }

    /// What holds on both of two paths.
    fn meet(mut self, other: &State) -> State {
        self.data
            .drain(..self.data.len().saturating_sub(other.data.len()));
        let pairs = [
            (&mut self.data, &other.data),
            (&mut self.returns, &other.returns),
            (&mut self.locals, &other.locals),
        ];
        for (ours, theirs) in pairs {
            let differing = ours
                .iter_mut()
                .rev()
                .zip(theirs.iter().rev())
                .filter(|(a, b)| *a != *b);
            differing.for_each(|(known, _)| *known = None);
        }
        self
    }
}
