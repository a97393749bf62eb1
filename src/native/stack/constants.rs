//! Follows constants through the stacks, to turn `EXECUTE` into a call and to fix the depth of
//! `PICK` and `ROLL`.

use cranelift_entity::{EntityRef, EntitySet};

use crate::program::effects::{Outcome, Outcomes, step_outcome};
use crate::program::flow::{Block, Condition, End, Flow, Step};
use crate::program::{Body, Op, Prim, Program, Reach, RegionId, Value, WordId};

/// The regions whose address is only ever fetched from at once, as is that of a `DEFER` or
/// `VALUE` that the running program never sets.
pub struct FixedCells<'a> {
    program: &'a Program,
    otherwise_used: EntitySet<RegionId>,
}

impl<'a> FixedCells<'a> {
    /// Looks at every mention of a region.
    pub fn find(program: &'a Program, reach: &Reach) -> Self {
        let mut otherwise_used = EntitySet::new();
        let mut note = |value| {
            if let Value::Address(region, _) = value {
                otherwise_used.insert(region);
            }
        };
        reach
            .values_outside_colon_words(program)
            .for_each(&mut note);
        let first_ops = |word: WordId| program.words[word].colon().map_or(&[][..], |c| &c.ops);
        for word in reach.words.iter() {
            let ops = first_ops(word);
            if matches!(ops, [Op::Literal(_), Op::Exit]) && !reach.ticked.contains(word) {
                continue;
            }
            for pair in ops.windows(2) {
                let value = match pair[0] {
                    Op::Literal(value) => value,
                    Op::Call(callee) => match first_ops(callee) {
                        [Op::Literal(value), Op::Exit] => *value,
                        _ => continue,
                    },
                    _ => continue,
                };
                let user = if let Op::Call(callee) = pair[1] {
                    first_ops(callee)
                } else {
                    &pair[1..]
                };
                if user.first() != Some(&Op::Prim(Prim::Fetch)) {
                    note(value);
                }
            }
        }
        FixedCells {
            program,
            otherwise_used,
        }
    }

    /// The words that `word` calls, or may be found to call once constants are followed.
    pub fn possible_callees(&self, word: WordId) -> Vec<WordId> {
        let Body::Colon(colon) = &self.program.words[word].body else {
            return Vec::new();
        };
        let callee = |op: &Op| match *op {
            Op::Call(callee) => Some(callee),
            Op::Literal(value) => match self.fetch(value).unwrap_or(value) {
                Value::Xt(callee) => Some(callee),
                _ => None,
            },
            _ => None,
        };
        colon.ops.iter().filter_map(callee).collect()
    }

    fn fetch(&self, address: Value) -> Option<Value> {
        match address {
            Value::Address(region, offset) if !self.otherwise_used.contains(region) => self
                .program
                .initial(region, offset, self.program.cell.bytes()),
            _ => None,
        }
    }
}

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
                    vec![super::call_of(fixed.program, word)]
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
                block
                    .steps
                    .extend(replacement.into_iter().map(|op| Step { op, ..step }));
                changed = true;
            }
            state.run(&original[..=index], fixed, outcomes);
        }
    }
    changed
}

fn block_entries(flow: &Flow, fixed: &FixedCells, outcomes: &Outcomes) -> Vec<Option<State>> {
    let mut entries = vec![None; flow.blocks.len()];
    // A local whose address is taken can change at any store, so then none is followed.
    let locals = vec![
        None;
        if flow.lends_locals() {
            0
        } else {
            flow.locals as usize
        }
    ];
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
                let merged = Some(
                    entry
                        .clone()
                        .map_or(arriving.clone(), |known| known.meet(&arriving)),
                );
                changed |= next <= id && *entry != merged;
                *entry = merged;
            }
        }
    }
    entries
}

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
