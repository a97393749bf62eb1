//! Turns stack code into SSA form by running it on stacks of values.

mod calls;
mod data_stack;
mod primitives;

use cranelift_entity::{EntityRef, SecondaryMap};

use super::ir::{Bb, Edge, Exit, Function, Opcode, Val};
use super::ops::{Binary, Cond};
use crate::graph::Shape;
use crate::native::context::Context;
use crate::native::convention::{Convention, Entry};
use crate::native::stack::inputs;
use crate::program::effects::{Outcome, step_outcome};
use crate::program::flow::{BlockId, Condition, End, Flow, SiteId, Step};
use crate::program::{LocalId, Op};
use data_stack::DataStack;

/// Where paths meet in a word whose stack is in memory, at most so many cells stay in registers.
/// No more are ever read that the stack may not hold; the guard page lies 16 cells beneath it.
const MOST_CACHED: usize = 8;
/// A word of up to so many steps is compiled once for each convention that it is called by.
const LARGEST_COPY: usize = 60;

/// The stacks and locals at one point.
#[derive(Clone, Default)]
struct State {
    data: DataStack,
    returns: Vec<Val>,
    locals: Vec<Val>,
}

struct Lowering<'a> {
    context: &'a Context<'a>,
    function: Function,
    state: State,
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
            let reached = id == Flow::ENTRY || lowering.begin(id, shape);
            if reached && (1..=block.steps.len()).all(|end| lowering.step(&block.steps[..end])) {
                lowering.site = block.site;
                lowering.function.blocks[lowering.block].site = block.site;
                lowering.finish(block.end);
            }
        }
        lowering
    }

    /// Sets up the stacks and locals as the routine finds them.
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
    fn begin(&mut self, id: BlockId, shape: &Shape<BlockId>) -> bool {
        let mut arrivals = std::mem::take(&mut self.arrivals[id]);
        let Some(most) = arrivals.iter().map(|(_, state)| state.data.cached()).max() else {
            return false;
        };
        if arrivals.len() == 1 && !shape.is_reentered(id) {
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

    /// Ends the current block by passing `cells` data cells, the return stack and the locals to `join`.
    fn jump_to_join(&mut self, join: Bb, cells: usize) {
        self.keep_in_registers(cells);
        let State {
            data,
            returns,
            locals,
        } = &self.state;
        let args = [data.registers(), returns, locals].concat();
        self.function.blocks[self.block].jump(join, args);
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
            Condition::Loop => {
                let [limit, index] = self.pop_returns();
                let one = self.function.number(1);
                let next = self.binary(Binary::Add, index, one);
                (Cond::NE, [next, limit], Some([limit, next]))
            }
            Condition::PlusLoop => {
                let [limit, index] = self.pop_returns();
                let next = self.binary(Binary::Add, index, taken[0]);
                let crosses = self.emit(Opcode::Crosses, &[index, limit, taken[0]]);
                (Cond::EQ, [crosses, zero], Some([limit, next]))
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
        match step.op {
            Op::Literal(value) => {
                let constant = self.function.constant(value);
                self.push(&[constant]);
            }
            Op::Call(word) => self.call_word(word, outcome),
            Op::Prim(prim) => self.primitive(prim, outcome),
            Op::Do => {
                let parameters = self.pop(2);
                self.state.returns.extend(parameters);
            }
            Op::LocalAddress(local) => {
                let slot = self.slot(local).expect("such a local has a slot");
                self.push(&[slot]);
            }
            Op::LocalFetch(local) => match self.slot(local) {
                Some(slot) => self.compute(Opcode::Load(self.function.cell.bytes()), &[slot]),
                None => self.push(&[self.state.locals[local.index()]]),
            },
            Op::LocalStore(local) => match (self.slot(local), self.pop(1)[0]) {
                (Some(slot), value) => {
                    self.emit(Opcode::Store(self.function.cell.bytes()), &[slot, value]);
                }
                (None, value) => self.state.locals[local.index()] = value,
            },
            op => unreachable!("{op:?} ends a block"),
        }
        !matches!(outcome, Outcome::Never { .. })
    }

    /// The address of `local`, if it lives in the frame.
    fn slot(&mut self, local: LocalId) -> Option<Val> {
        let slot = self.slots[local.index()]?;
        Some(self.function.float(Opcode::Slot(slot)))
    }

    fn emit(&mut self, op: Opcode, args: &[Val]) -> Val {
        self.function.append(self.block, op, args, self.site)
    }

    fn binary(&mut self, op: Binary, a: Val, b: Val) -> Val {
        self.emit(Opcode::Binary(op), &[a, b])
    }

    /// Adds a node and pushes its value.
    fn compute(&mut self, op: Opcode, args: &[Val]) {
        let value = self.emit(op, args);
        self.push(&[value]);
    }

    fn pop_returns<const N: usize>(&mut self) -> [Val; N] {
        let start = self.state.returns.len() - N;
        let cells = std::array::from_fn(|index| self.state.returns[start + index]);
        self.state.returns.truncate(start);
        cells
    }
}
