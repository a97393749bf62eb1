//! What each step does to the types, and the checks that it needs.

use cranelift_entity::EntityRef;

use super::rules::{Access, Failure, accesses};
use super::state::Below;
use super::tracer::Tracer;
use super::types::{Entry, Helper, Item, Slot, Type};
use super::variables::accessed;
use crate::program::effects::{Outcome, step_outcome};
use crate::program::flow::{End, Step};
use crate::program::{Effect, Op, Prim, RegionId, Value, WordId};

fn number(count: usize) -> Op {
    Op::Literal(Value::Number(count as i64))
}

impl Tracer<'_, '_> {
    /// Traces the last of `steps`, in a block with `end`. Returns whether control goes on.
    pub fn step(&mut self, steps: &[Step], end: End) -> bool {
        let Step { op, site } = steps[steps.len() - 1];
        let outcome = step_outcome(steps, &self.survey.outcomes);
        self.site = site;
        if let Some(variable) = accessed(self.survey.program, steps) {
            self.access_variable(op, variable);
            return true;
        }
        match op {
            Op::Call(word) => return self.call(word, outcome),
            Op::Prim(prim) => return self.primitive(prim, outcome),
            Op::Literal(Value::Address(..)) | Op::LocalAddress(_) => self.push(Type::Address),
            Op::Literal(_) => self.push(Type::Number),
            Op::LocalFetch(_) if self.lends_locals => self.push(Type::Unknown),
            Op::LocalFetch(local) => self.push(self.state.locals[local.index()]),
            Op::LocalStore(local) => self.state.locals[local.index()] = self.take(1)[0],
            Op::Do => {
                let parameters = self.take(2);
                match end {
                    End::Jump(body) => self.begin_loop(body, &parameters),
                    _ => self.state.returns.extend(parameters),
                }
            }
            op => unreachable!("{op:?} ends a block"),
        }
        self.emit_ops([op]);
        true
    }

    fn access_variable(&mut self, op: Op, variable: RegionId) {
        let held = self.versions.assumed.held(variable);
        if op == Op::Prim(Prim::Fetch) {
            self.take(1);
            self.push(held);
        } else {
            let mut stored = self.take(2)[0];
            if op == Op::Prim(Prim::PlusStore) {
                stored = self.sum(held, stored);
            }
            self.versions.stored.store(variable, stored);
        }
        self.emit_ops([op]);
    }

    fn push(&mut self, cell: Type) {
        self.state.data.push(cell);
    }

    /// Pops the types of `count` cells, the deepest first. Cells that are not known to be there
    /// are checked for.
    pub fn take(&mut self, count: usize) -> Vec<Type> {
        if count > self.state.data.len() {
            self.test_depth(count);
            self.emit(Item::Require(Failure::Underflow));
        }
        self.take_unchecked(count)
    }

    fn take_unchecked(&mut self, count: usize) -> Vec<Type> {
        let missing = count.saturating_sub(self.state.data.len());
        let slots: Vec<Slot> = (0..missing).map(|_| self.temporary()).collect();
        let data = &mut self.state.data;
        data.splice(..0, slots.iter().map(|&slot| Type::Dynamic(slot)));
        let taken = data.split_off(data.len() - count);
        if missing > 0 {
            self.emit(Item::Pop(slots));
        }
        taken
    }

    /// `( -- flag )` Are there `count` cells?
    fn test_depth(&mut self, count: usize) {
        self.emit_ops([
            Op::Prim(Prim::Depth),
            number(count - 1),
            Op::Prim(Prim::Greater),
        ]);
    }

    /// Moves all types of data cells to the type stack.
    pub fn stack_types(&mut self) {
        let types = std::mem::take(&mut self.state.data);
        self.emit(Item::Push(types));
    }

    /// From here on, only its value tells whether a cell that is now on the stack is an address.
    fn forget_types(&mut self) {
        self.state.data.clear();
        self.emit(Item::Helper(Helper::ForgetTypes));
    }

    /// Notes that `op` may have done anything.
    fn pass_barrier(&mut self, op: Op) {
        self.barriers.insert(self.site);
        if self.survey.may_edit_returns(op) {
            self.state.lose_returns(Below::Unknown);
        }
        if self.frameless {
            // Its slots are static, and the word may have run again meanwhile.
            for (_, cell) in self.state.cells().filter(|(_, cell)| cell.slot().is_some()) {
                *cell = Type::Unknown;
            }
        }
    }

    fn check(&mut self, access: Access, inputs: &[Type]) {
        let operand = inputs[inputs.len() - 1 - access.address];
        if operand != Type::Address {
            self.emit(Item::CheckAddress(access, operand));
        }
    }

    fn call(&mut self, word: WordId, outcome: Outcome) -> bool {
        let op = Op::Call(word);
        let (inputs, outputs) = match outcome {
            Outcome::Fixed(Effect { inputs, outputs }) => (inputs as usize, Some(outputs as usize)),
            Outcome::Never { inputs } => (inputs as usize, None),
            Outcome::Varies if self.survey.opaque.contains(word) => {
                self.forget_types();
                self.emit_ops([op]);
                self.forget_types();
                self.pass_barrier(op);
                return true;
            }
            Outcome::Varies => {
                self.stack_types();
                self.call_stacked(word);
                self.pass_barrier(op);
                return true;
            }
        };
        if self.survey.fixed_execute == Some(word) {
            let cells = self.take(inputs);
            let results = self.versions.execute(&cells[..inputs - 1], self.id);
            self.emit_ops([Op::Prim(Prim::Execute)]);
            // If one is dynamic, this trace is thrown away.
            let known = |&cell: &Type| cell.slot().map_or(cell, |_| Type::Unknown);
            self.state.data.extend(results.iter().flatten().map(known));
            return results.is_some();
        }
        if !self.survey.opaque.contains(word) {
            return self.call_fixed(word, inputs);
        }
        let inputs = self.take(inputs);
        if let Some(access) = self.survey.string_operand(word) {
            self.check(access, &inputs);
        }
        self.emit_ops([op]);
        let results = vec![Type::Unknown; outputs.unwrap_or(0)];
        self.state.data.extend(results);
        outputs.is_some()
    }

    fn call_stacked(&mut self, word: WordId) {
        let callee = self.versions.request(word, Entry::Stacked);
        self.emit(Item::Call(callee, Vec::new(), Vec::new()));
    }

    fn call_fixed(&mut self, word: WordId, count: usize) -> bool {
        if count <= self.state.data.len() || self.survey.program.words[word].library {
            let inputs = self.take(count);
            return self.call_typed(word, inputs).is_some();
        }
        // With too few cells, the version that checks each step finds the very place, if the path
        // that it takes needs them at all.
        let [shallow, after] = [(); 2].map(|()| self.label());
        self.test_depth(count);
        self.emit_ops([Op::JumpIfZero(shallow)]);
        let inputs = self.take_unchecked(count);
        let slots = self.call_typed(word, inputs);
        self.emit(match slots {
            Some(_) => Item::Op(Op::Jump(after)),
            None => Item::Stop,
        });
        self.emit(Item::Label(shallow));
        self.emit(Item::Helper(Helper::ForgetTypes));
        self.call_stacked(word);
        self.emit(Item::Helper(Helper::ForgetTypes));
        let unknown = slots.iter().flatten().map(|&slot| (slot, Type::Unknown));
        self.emit(Item::Assign(unknown.collect()));
        self.emit(Item::Label(after));
        slots.is_some()
    }

    /// Gives the slots of the dynamic results, if the word returns.
    fn call_typed(&mut self, word: WordId, inputs: Vec<Type>) -> Option<Vec<Slot>> {
        let callee = self.versions.typed(word, &inputs, self.id);
        let mut results = self.versions.all[callee].results.clone();
        let mut slots = Vec::new();
        for result in results.iter_mut().flatten() {
            let slot = result.slot().map(|_| self.temporary());
            self.push(slot.map_or(*result, Type::Dynamic));
            slots.push(slot);
        }
        self.emit(Item::Call(callee, inputs, slots.clone()));
        results.map(|_| slots.into_iter().flatten().collect())
    }

    fn primitive(&mut self, prim: Prim, outcome: Outcome) -> bool {
        let effect = match outcome {
            Outcome::Fixed(effect) => effect,
            Outcome::Never { inputs } => Effect::new(inputs, 0),
            Outcome::Varies => {
                self.varying(prim);
                return true;
            }
        };
        let inputs = self.take(effect.inputs as usize);
        accesses(prim).for_each(|access| self.check(access, &inputs));
        let outputs = self.outputs(prim, &inputs, effect.outputs as usize);
        self.state.data.extend(outputs);
        self.emit_ops([Op::Prim(prim)]);
        // Only a `THROW` that stands for its token can have a code of zero.
        prim != Prim::Halt
    }

    fn outputs(&mut self, prim: Prim, inputs: &[Type], count: usize) -> Vec<Type> {
        use Prim::*;
        if let Some(order) = prim.shuffle() {
            return order.iter().map(|&input| inputs[input]).collect();
        }
        if prim.uses_return_stack() {
            return self.use_returns(prim, inputs, count);
        }
        let result = match (prim, inputs) {
            (Pick, [cells @ .., _]) => return [cells, &cells[..1]].concat(),
            (Roll, [cells @ .., _]) => return [&cells[1..], &cells[..1]].concat(),
            (Add, &[a, b]) => self.sum(a, b),
            (OnePlus | OneMinus | CellPlus, &[a]) | (Subtract, &[a, Type::Number]) => a,
            (Min | Max, [Type::Address, Type::Address]) => Type::Address,
            (Equal | NotEqual | Less | Greater | ULess | UGreater | Compare, _)
            | (ZeroEqual | ZeroNotEqual | ZeroLess | ZeroGreater, _) => Type::Number,
            (Fetch | CFetch | WFetch | LFetch | TwoFetch | AFetch, _) => Type::Unknown,
            _ => self.mixture(inputs),
        };
        vec![result; count]
    }

    fn use_returns(&mut self, prim: Prim, inputs: &[Type], count: usize) -> Vec<Type> {
        let effect = prim.return_effect();
        let state = &mut self.state;
        if prim == Prim::RpFetch {
            state.returns.fill(Type::Unknown);
            return vec![Type::Address];
        }
        let deepest = |output| state.return_cell(effect.inputs as usize - 1 - output);
        let outputs = (0..count).map(deepest).collect();
        match prim {
            Prim::RpStore => state.lose_returns(Below::Callers),
            Prim::Unloop => state.unloop(),
            Prim::ToR | Prim::TwoToR => state.returns.extend(inputs),
            _ => state.drop_returns((effect.inputs - effect.outputs) as usize),
        }
        outputs
    }

    /// The type of a sum.
    pub fn sum(&mut self, a: Type, b: Type) -> Type {
        match (a == Type::Address, b == Type::Address) {
            (true, false) | (false, true) => Type::Address,
            _ => self.mixture(&[a, b]),
        }
    }

    /// What is made of numbers alone is a number. Anything else may be an address again.
    fn mixture(&mut self, inputs: &[Type]) -> Type {
        if inputs.contains(&Type::Address) || inputs.contains(&Type::Unknown) {
            return Type::Unknown;
        }
        let mut slots: Vec<Slot> = inputs.iter().filter_map(|input| input.slot()).collect();
        slots.dedup();
        match slots[..] {
            [] => Type::Number,
            [slot] => Type::Dynamic(slot),
            _ => {
                let slot = self.temporary();
                self.emit(Item::Combine(slot, slots));
                Type::Dynamic(slot)
            }
        }
    }

    /// A primitive whose effect depends on the data.
    fn varying(&mut self, prim: Prim) {
        let op = Op::Prim(prim);
        match prim {
            Prim::Depth => {
                self.emit_ops([op]);
                self.push(Type::Number);
            }
            Prim::Pick | Prim::Roll => self.reach_down(prim),
            Prim::Execute | Prim::Catch => self.run_token(prim),
            Prim::SpFetch => {
                self.state.data.fill(Type::Unknown);
                self.emit(Item::Helper(Helper::ForgetTypes));
                self.emit_ops([op]);
                self.push(Type::Address);
            }
            _ => {
                self.take(usize::from(prim == Prim::SpStore));
                self.forget_types();
                self.emit_ops([op]);
                if prim.uses_return_stack() {
                    self.state.lose_returns(Below::Callers);
                }
            }
        }
    }

    /// `PICK` or `ROLL`, with a count that is not known.
    fn reach_down(&mut self, prim: Prim) {
        use Prim::*;
        self.take(1);
        self.emit_ops([Op::Prim(Dup), Op::Prim(Depth), number(2)]);
        self.emit_ops([Op::Prim(Subtract), Op::Prim(ULess)]);
        self.emit(Item::Require(Failure::Underflow));
        self.stack_types();
        self.emit(Item::Helper(match prim {
            Pick => Helper::PickType,
            _ => Helper::RollType,
        }));
        let slot = self.temporary();
        self.emit(Item::Store(slot));
        self.emit_ops([Op::Prim(prim)]);
        self.push(Type::Dynamic(slot));
    }

    fn run_token(&mut self, prim: Prim) {
        let op = Op::Prim(prim);
        self.take(1);
        self.stack_types();
        self.emit_ops([op]);
        if self.survey.foreign {
            self.forget_types();
        } else if prim == Prim::Catch {
            let returned = self.label();
            self.emit_ops([Op::Prim(Prim::Dup), Op::JumpIfZero(returned)]);
            self.forget_types();
            self.emit(Item::Label(returned));
        }
        self.pass_barrier(op);
        if prim == Prim::Catch {
            self.push(Type::Unknown);
        }
    }
}
