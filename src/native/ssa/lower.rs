//! Turns stack code into SSA form by running it on stacks of values.

use cranelift_entity::{EntityRef, SecondaryMap};

use super::data_stack::DataStack;
use super::ir::{Bb, Call, Callee, Edge, Exit, Function, Opcode, Val};
use super::ops::{Binary, Cond};
use crate::graph::Shape;
use crate::native::Context;
use crate::native::convention::{Convention, Entry, inputs};
use crate::program::effects::{Outcome, step_outcome};
use crate::program::flow::{BlockId, Condition, End, Flow, SiteId, Step};
use crate::program::{Op, Prim, WordId};

/// Where paths meet in a word whose stack is in memory, at most so many cells stay in registers.
const MOST_CACHED: usize = 8;
/// A word of up to so many steps is compiled once for each convention that it is called by.
const LARGEST_COPY: usize = 60;

/// The stacks and locals at one point.
#[derive(Clone, Default)]
pub(super) struct State {
    pub data: DataStack,
    pub returns: Vec<Val>,
    locals: Vec<Val>,
}

pub(super) struct Lowering<'a> {
    pub context: &'a Context<'a>,
    pub function: Function,
    pub state: State,
    block: Bb,
    site: SiteId,
    /// The frame cell of each local whose address is taken.
    slots: Vec<Option<u32>>,
    /// The paths that have reached a block that is not yet lowered.
    arrivals: SecondaryMap<BlockId, Vec<(Bb, State)>>,
    /// For a block with parameters: its SSA block, and how many of them are data cells.
    joins: SecondaryMap<BlockId, Option<(Bb, usize)>>,
    /// How many data cells were in registers when a loop came back to each block.
    cached_at_latch: SecondaryMap<BlockId, Option<usize>>,
}

/// Builds the routine `entry`.
pub fn lower(context: &Context, entry: Entry) -> Function {
    let flow = context.bodies.flows[entry.word]
        .as_ref()
        .expect("entries have graphs");
    let adapter = adapter(context, entry, flow);
    let flow = adapter.as_ref().unwrap_or(flow);
    let shape = flow.shape();
    let mut lowering = Lowering::run(context, entry, flow, &shape, SecondaryMap::new());
    // What a loop holds in registers when it comes round is what it should be entered with.
    let settled = |block| {
        lowering.cached_at_latch[block]
            .is_none_or(|cached| lowering.joins[block].is_some_and(|(_, cells)| cells == cached))
    };
    if !shape.order.iter().copied().all(settled) {
        lowering = Lowering::run(context, entry, flow, &shape, lowering.cached_at_latch);
    }
    lowering.function
}

/// A body that only calls the word's other routine, where a second copy would be too large.
fn adapter(context: &Context, entry: Entry, flow: &Flow) -> Option<Flow> {
    if context.conventions.entry(entry.word) == Some(entry)
        || flow.steps().nth(LARGEST_COPY).is_none()
    {
        return None;
    }
    let site = flow.blocks[Flow::ENTRY].site;
    let mut adapter = Flow::default();
    adapter.add(
        vec![Step {
            op: Op::Call(entry.word),
            site,
        }],
        End::Exit,
        site,
    );
    Some(adapter)
}

impl<'a> Lowering<'a> {
    fn run(
        context: &'a Context,
        entry: Entry,
        flow: &Flow,
        shape: &Shape<BlockId>,
        cached_at_latch: SecondaryMap<BlockId, Option<usize>>,
    ) -> Self {
        let site = flow.blocks[Flow::ENTRY].site;
        let mut lowering = Lowering {
            context,
            function: Function::new(entry, context.program.cell, site),
            state: State::default(),
            block: Function::ENTRY,
            site,
            slots: vec![None; flow.locals as usize],
            arrivals: SecondaryMap::new(),
            joins: SecondaryMap::new(),
            cached_at_latch,
        };
        lowering.enter(flow);
        for &id in &shape.order {
            let block = &flow.blocks[id];
            lowering.site = block.steps.first().map_or(block.site, |step| step.site);
            let reached = id == Flow::ENTRY || lowering.begin(id, shape.is_reentered(id));
            if reached && (1..=block.steps.len()).all(|end| lowering.step(&block.steps[..end])) {
                lowering.site = block.site;
                lowering.function.blocks[lowering.block].site = block.site;
                lowering.finish(block.end);
            }
        }
        lowering
    }

    fn enter(&mut self, flow: &Flow) {
        let Entry { word, convention } = self.function.entry;
        let count = match convention {
            Convention::Generic => 1,
            Convention::Registers => inputs(self.context.bodies.outcomes[word]).unwrap_or(0),
        };
        let params = (0..count).map(|_| self.function.add_param(Function::ENTRY));
        self.state.data = DataStack::holding(params.collect());
        self.state.locals = vec![self.function.float(Opcode::Undefined); flow.locals as usize];
        for step in flow.steps() {
            if let Op::LocalAddress(local) = step.op
                && self.slots[local.index()].is_none()
            {
                self.slots[local.index()] = Some(self.function.slots);
                self.function.slots += 1;
            }
        }
    }

    /// Starts the SSA block for `id`, if any path has reached it.
    fn begin(&mut self, id: BlockId, reentered: bool) -> bool {
        let mut arrivals = std::mem::take(&mut self.arrivals[id]);
        let Some(most) = arrivals.iter().map(|(_, state)| state.data.cached()).max() else {
            return false;
        };
        if arrivals.len() == 1 && !reentered {
            self.resume(arrivals.remove(0));
            return true;
        }
        let cells = match self.function.entry.convention {
            Convention::Registers => most,
            Convention::Generic => self.cached_at_latch[id].unwrap_or(most).min(MOST_CACHED),
        };
        let join = self.function.add_block(self.site);
        for arrival in arrivals {
            self.resume(arrival);
            self.jump_to_join(join, cells);
        }
        self.joins[id] = Some((join, cells));
        self.block = join;
        let mut params = |count: usize| (0..count).map(|_| self.function.add_param(join)).collect();
        self.state = State {
            data: DataStack::holding(params(cells)),
            returns: params(self.state.returns.len()),
            locals: params(self.state.locals.len()),
        };
        true
    }

    fn resume(&mut self, (block, state): (Bb, State)) {
        self.block = block;
        self.state = state;
    }

    fn jump_to_join(&mut self, join: Bb, cells: usize) {
        self.keep_in_registers(cells);
        let State {
            data,
            returns,
            locals,
        } = &self.state;
        let args = [data.registers(), returns, locals].concat();
        self.function.blocks[self.block].end(Exit::Jump, &[], [Edge { to: join, args }]);
    }

    /// Ends the current block by going on at `id`.
    fn go_to(&mut self, id: BlockId) {
        let Some((join, cells)) = self.joins[id] else {
            return self.arrivals[id].push((self.block, std::mem::take(&mut self.state)));
        };
        let cached = self.state.data.cached();
        self.cached_at_latch[id] = self.cached_at_latch[id].max(Some(cached));
        self.touch_if_shrinking(cells);
        self.jump_to_join(join, cells);
    }

    fn finish(&mut self, end: End) {
        match end {
            End::Jump(next) => self.go_to(next),
            End::Branch(condition, arms) => self.branch(condition, arms),
            End::Exit => {
                if self.function.entry.convention == Convention::Generic {
                    self.keep_in_registers(1);
                }
                let results = self.state.data.registers();
                self.function.blocks[self.block].end(Exit::Return, results, []);
            }
            End::Stop => {}
        }
    }

    fn branch(&mut self, condition: Condition, arms: [BlockId; 2]) {
        let taken = self.pop(condition.inputs() as usize);
        let zero = self.function.number(0);
        // The test, and what the first arm has on the return stack that the second has not.
        let (cond, operands, looping) = match condition {
            Condition::If => (Cond::NE, [taken[0], zero], None),
            Condition::QueryDo => (Cond::NE, [taken[1], taken[0]], Some([taken[0], taken[1]])),
            Condition::Loop | Condition::PlusLoop => {
                let [limit, index] = self.pop_returns();
                let step = taken
                    .first()
                    .copied()
                    .unwrap_or_else(|| self.function.number(1));
                let next = self.binary(Binary::Add, index, step);
                match condition {
                    Condition::Loop => (Cond::NE, [next, limit], Some([limit, next])),
                    _ => {
                        let crosses = self.emit(Opcode::Crosses, &[index, limit, step]);
                        (Cond::EQ, [crosses, zero], Some([limit, next]))
                    }
                }
            }
        };
        let blocks = [(); 2].map(|()| self.function.add_block(self.site));
        self.function.blocks[self.block].end(Exit::Branch(cond), &operands, blocks.map(Edge::to));
        let second = self.state.clone();
        self.state.returns.extend(looping.into_iter().flatten());
        self.block = blocks[0];
        self.go_to(arms[0]);
        self.resume((blocks[1], second));
        self.go_to(arms[1]);
    }

    /// Lowers the last of `steps`. Returns whether control goes on.
    fn step(&mut self, steps: &[Step]) -> bool {
        let step = steps[steps.len() - 1];
        let outcome = step_outcome(steps, &self.context.bodies.outcomes);
        self.site = step.site;
        let cell = self.function.cell.bytes();
        match step.op {
            Op::Literal(value) => {
                let constant = self.function.float(Opcode::Const(value));
                self.push(&[constant]);
            }
            Op::Call(word) => self.call_word(word, outcome),
            Op::Prim(prim) => self.primitive(prim, outcome),
            Op::Do => {
                let parameters = self.pop(2);
                self.state.returns.extend(parameters);
            }
            Op::LocalAddress(local) | Op::LocalFetch(local) | Op::LocalStore(local) => {
                let slot = self.slots[local.index()].map(|s| self.function.float(Opcode::Slot(s)));
                let stored = self.pop(usize::from(matches!(step.op, Op::LocalStore(_))));
                match (stored.first(), slot) {
                    (Some(&value), Some(slot)) => {
                        self.emit(Opcode::Store(cell), &[slot, value]);
                    }
                    (Some(&value), None) => self.state.locals[local.index()] = value,
                    (None, None) => self.state.data.push(self.state.locals[local.index()]),
                    (None, Some(slot)) if step.op == Op::LocalAddress(local) => self.push(&[slot]),
                    (None, Some(slot)) => self.compute(Opcode::Load(cell), &[slot]),
                }
            }
            op => unreachable!("{op:?} ends a block"),
        }
        !matches!(outcome, Outcome::Never { .. })
    }

    /// Calls `word` in the best way that it offers.
    pub fn call_word(&mut self, word: WordId, outcome: Outcome) {
        let conventions = &self.context.conventions;
        let entry = conventions.entry(word);
        let callee = entry.map_or(Callee::Other(word), Callee::Routine);
        // A cell that is only in a register has left its place free for a callee to overwrite,
        // and after an exception `CATCH` would find it there.
        let own = self.function.entry;
        let observed = own.convention == Convention::Generic && conventions.is_caught(own.word);
        let executes = self.context.program.target_word(Prim::Execute.name()) == Some(word);
        let (callee, token) = if executes {
            (Callee::Indirect, Some(self.pop(1)[0]))
        } else {
            (callee, None)
        };
        match inputs(outcome) {
            Some(inputs) if entry.is_some_and(|e| e.convention == Convention::Registers) => {
                if observed {
                    self.keep_in_registers(inputs as usize);
                }
                let args = self.pop(inputs as usize);
                self.call(callee, &args, outputs(outcome));
            }
            Some(inputs) if !observed => self.call_with_own_cells(
                callee,
                token,
                inputs - u32::from(executes),
                outputs(outcome),
            ),
            _ => self.call_with_whole_stack(callee, token, outputs(outcome).is_some()),
        }
    }

    /// Calls a generic entry that may look at any cell.
    fn call_with_whole_stack(&mut self, callee: Callee, token: Option<Val>, returns: bool) {
        self.keep_in_registers(1);
        let mut args = self.pop(1);
        args.extend(token);
        self.call(callee, &args, returns.then_some(1));
    }

    /// Calls a generic entry on a stack of its inputs alone; the other cells stay where they are.
    fn call_with_own_cells(
        &mut self,
        callee: Callee,
        token: Option<Val>,
        inputs: u32,
        outputs: Option<u32>,
    ) {
        // R2 must stand for some cell before and after.
        let filler = usize::from(inputs == 0 || outputs == Some(0));
        let mut cells = vec![self.function.float(Opcode::Undefined); filler];
        cells.extend(self.pop(inputs as usize));
        let rest = std::mem::replace(&mut self.state.data, DataStack::holding(cells));
        self.call_with_whole_stack(callee, token, outputs.is_some());
        let Some(outputs) = outputs else { return };
        self.keep_in_registers(outputs as usize + filler);
        let results = self.pop(outputs as usize);
        self.state.data = rest;
        self.push(&results);
    }

    fn call(&mut self, callee: Callee, args: &[Val], results: Option<u32>) {
        let results = results.map(|count| count as u8);
        let call = self.emit(Opcode::Call(Call { callee, results }), args);
        (0..results.unwrap_or(0)).for_each(|index| self.compute(Opcode::Result(index), &[call]));
    }

    pub fn emit(&mut self, op: Opcode, args: &[Val]) -> Val {
        self.function.append(self.block, op, args, self.site)
    }

    pub fn binary(&mut self, op: Binary, a: Val, b: Val) -> Val {
        self.emit(Opcode::Binary(op), &[a, b])
    }

    /// Adds a node and pushes its value.
    pub fn compute(&mut self, op: Opcode, args: &[Val]) {
        let value = self.emit(op, args);
        self.state.data.push(value);
    }

    pub fn pop_returns<const N: usize>(&mut self) -> [Val; N] {
        let start = self.state.returns.len() - N;
        let cells = std::array::from_fn(|index| self.state.returns[start + index]);
        self.state.returns.truncate(start);
        cells
    }
}

fn outputs(outcome: Outcome) -> Option<u32> {
    match outcome {
        Outcome::Fixed(effect) => Some(effect.outputs),
        Outcome::Never { .. } => None,
        Outcome::Varies => Some(1),
    }
}
