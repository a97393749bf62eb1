//! Turns the trace of a version into ordinary ops.

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::data::Data;
use super::needs::Holder;
use super::rules::{Access, Failure};
use super::survey::Survey;
use super::types::{Helper, Home, Item, Slot, Type, Version, VersionId};
use crate::program::{Colon, Label, LocalId, Op, Prim, Value, WordId};
use crate::source::Span;

/// So many types go on or off the type stack in one step.
const TYPES_AT_ONCE: usize = 16;
/// No code lies in the assigned locations of low storage.
const LOWEST_CODE: i64 = 128;

/// What all versions are written with.
pub struct Shared<'a> {
    pub survey: &'a Survey<'a>,
    pub versions: &'a PrimaryMap<VersionId, Version>,
    pub needed: FxHashSet<Holder>,
    pub data: Data<'a>,
}

#[derive(Clone, Copy)]
enum Place {
    Local(LocalId),
    Static(Value),
}

struct Writer<'s, 'a> {
    shared: &'s mut Shared<'a>,
    id: VersionId,
    version: &'a Version,
    frameless: bool,
    colon: Colon,
    span: Span,
    /// The index of the op that each label stands before.
    labels: Vec<usize>,
    places: FxHashMap<Home, Place>,
    /// The ways to fail, which are written last.
    failures: Vec<(Label, Failure, Span)>,
}

/// The word that the version becomes.
pub fn word_of(survey: &Survey, id: VersionId) -> WordId {
    WordId::new(survey.program.words.len() + id.index())
}

pub fn write(shared: &mut Shared, id: VersionId) -> Colon {
    let (survey, version) = (shared.survey, &shared.versions[id]);
    let word = &survey.program.words[version.word];
    let own = word
        .colon()
        .filter(|_| !survey.opaque.contains(version.word));
    let mut writer = Writer {
        shared,
        id,
        version,
        frameless: survey.is_frameless(version.word),
        colon: Colon {
            locals: own.map_or(0, |colon| colon.locals),
            ..Colon::default()
        },
        span: own.map_or(word.span, |colon| colon.spans[0]),
        labels: vec![0; version.trace.labels],
        places: FxHashMap::default(),
        failures: Vec::new(),
    };
    for &slot in version.trace.inputs.iter().rev().flatten() {
        if writer.is_needed(slot) {
            writer.store(slot);
        }
    }
    for (item, span) in &version.trace.items {
        writer.span = *span;
        writer.item(item);
    }
    for (label, failure, span) in std::mem::take(&mut writer.failures) {
        writer.span = span;
        writer.place(label);
        writer.fail(failure);
    }
    let Writer {
        mut colon, labels, ..
    } = writer;
    for label in colon.ops.iter_mut().filter_map(Op::target_mut) {
        *label = Label::new(labels[label.index()]);
    }
    straighten(&mut colon);
    colon
}

impl Writer<'_, '_> {
    fn op(&mut self, op: Op) {
        self.colon.ops.push(op);
        self.colon.spans.push(self.span);
    }

    fn prim(&mut self, prim: Prim) {
        self.op(Op::Prim(prim));
    }

    fn with(&mut self, number: i64, prim: Prim) {
        self.number(number);
        self.prim(prim);
    }

    fn number(&mut self, number: i64) {
        self.op(Op::Literal(Value::Number(number)));
    }

    fn helper(&mut self, helper: Helper) {
        let word = self.shared.survey.program.target_word(helper.name());
        self.op(Op::Call(word.expect("targets/checked.fs defines it")));
    }

    fn label(&mut self) -> Label {
        self.labels.push(0);
        Label::new(self.labels.len() - 1)
    }

    fn place(&mut self, label: Label) {
        self.labels[label.index()] = self.colon.ops.len();
    }

    fn is_needed(&self, slot: Slot) -> bool {
        self.shared.needed.contains(&Holder::Slot(self.id, slot))
    }

    fn place_of(&mut self, slot: Slot) -> Place {
        let home = self.version.trace.homes[slot];
        *self.places.entry(home).or_insert_with(|| {
            if self.frameless {
                return Place::Static(self.shared.data.variable());
            }
            self.colon.locals += 1;
            Place::Local(LocalId::from_u32(self.colon.locals - 1))
        })
    }

    fn transfer(&mut self, slot: Slot, local: fn(LocalId) -> Op, access: Prim) {
        match self.place_of(slot) {
            Place::Local(id) => self.op(local(id)),
            Place::Static(address) => {
                self.op(Op::Literal(address));
                self.prim(access);
            }
        }
    }

    fn fetch(&mut self, slot: Slot) {
        self.transfer(slot, Op::LocalFetch, Prim::Fetch);
    }

    fn store(&mut self, slot: Slot) {
        self.transfer(slot, Op::LocalStore, Prim::Store);
    }

    /// Pushes 1 for a number, else 0.
    fn value(&mut self, cell: Type) {
        match cell {
            Type::Dynamic(slot) => self.fetch(slot),
            _ => self.number((cell == Type::Number).into()),
        }
    }

    fn item(&mut self, item: &Item) {
        match *item {
            Item::Op(op) => self.op(op),
            Item::Label(label) => self.place(label),
            Item::Helper(helper) => self.helper(helper),
            Item::Combine(slot, _) | Item::KeepLimit(slot) if !self.is_needed(slot) => {}
            Item::Combine(slot, ref parts) => {
                parts.iter().for_each(|&part| self.fetch(part));
                parts[1..].iter().for_each(|_| self.prim(Prim::And));
                self.store(slot);
            }
            Item::Assign(ref moves) => self.assign(moves),
            Item::Push(ref types) => types.chunks(TYPES_AT_ONCE).for_each(|t| self.push(t)),
            Item::Pop(ref slots) => slots.rchunks(TYPES_AT_ONCE).for_each(|s| self.pop(s)),
            Item::Store(slot) if self.is_needed(slot) => self.store(slot),
            Item::Store(_) => self.prim(Prim::Drop),
            Item::KeepLimit(slot) => {
                self.prim(Prim::Over);
                self.store(slot);
            }
            Item::CheckLimit(slot) => {
                self.prim(Prim::ILimit);
                self.fetch(slot);
                self.prim(Prim::Equal);
                self.require(Failure::LoopFrame);
            }
            Item::CheckAddress(access, cell) => self.check_address(access, cell),
            Item::CheckReturn(Type::Number | Type::Address) => self.fail(Failure::ReturnStack),
            Item::CheckReturn(cell) => {
                self.refuse_number(cell, Failure::ReturnStack);
                self.prim(Prim::RFetch);
                self.with(LOWEST_CODE - 1, Prim::UGreater);
                self.require(Failure::ReturnStack);
            }
            Item::Require(failure) => self.require(failure),
            Item::Fail(failure) => self.fail(failure),
            Item::Call(callee, ref inputs, ref results) => self.call(callee, inputs, results),
            Item::Return(ref types) => {
                for (place, &result) in types.iter().enumerate() {
                    if self.shared.needed.contains(&Holder::Result(self.id, place)) {
                        self.value(result);
                    }
                }
                self.op(Op::Exit);
            }
            Item::Stop => self.stop(),
        }
    }

    fn assign(&mut self, moves: &[(Slot, Type)]) {
        let homes = &self.version.trace.homes;
        let is_real = |&&(to, from): &&(Slot, Type)| {
            self.is_needed(to) && from.slot().is_none_or(|from| homes[from] != homes[to])
        };
        let moves: Vec<_> = moves.iter().filter(is_real).collect();
        moves.iter().for_each(|&&(_, from)| self.value(from));
        moves.iter().rev().for_each(|&&(to, _)| self.store(to));
    }

    fn push(&mut self, types: &[Type]) {
        let bit = |cell: &Type| i64::from(*cell == Type::Number);
        self.number(types.iter().fold(0, |bits, cell| bits << 1 | bit(cell)));
        for (place, cell) in (0..).zip(types.iter().rev()) {
            if let Some(slot) = cell.slot() {
                self.fetch(slot);
                if place > 0 {
                    self.with(place, Prim::LShift);
                }
                self.prim(Prim::Or);
            }
        }
        self.number(types.len() as i64);
        self.helper(Helper::PushTypes);
    }

    fn pop(&mut self, slots: &[Slot]) {
        self.number(slots.len() as i64);
        self.helper(Helper::PopTypes);
        for (place, &slot) in (0..).zip(slots.iter().rev()) {
            if self.is_needed(slot) {
                self.prim(Prim::Dup);
                if place > 0 {
                    self.with(place, Prim::RShift);
                }
                self.with(1, Prim::And);
                self.store(slot);
            }
        }
        self.prim(Prim::Drop);
    }

    fn call(&mut self, callee: VersionId, inputs: &[Type], results: &[Option<Slot>]) {
        let is_needed = |writer: &Self, holder| writer.shared.needed.contains(&holder);
        for (slot, &input) in self.shared.versions[callee].trace.inputs.iter().zip(inputs) {
            if slot.is_some_and(|slot| is_needed(self, Holder::Slot(callee, slot))) {
                self.value(input);
            }
        }
        self.op(Op::Call(word_of(self.shared.survey, callee)));
        for (place, &slot) in results.iter().enumerate().rev() {
            if is_needed(self, Holder::Result(callee, place)) {
                match slot {
                    Some(slot) => self.item(&Item::Store(slot)),
                    None => self.prim(Prim::Drop),
                }
            }
        }
    }

    fn pick(&mut self, place: usize) {
        match place {
            0 => self.prim(Prim::Dup),
            1 => self.prim(Prim::Over),
            _ => self.with(place as i64, Prim::Pick),
        }
    }

    fn check_address(&mut self, access: Access, cell: Type) {
        let empty = self.label();
        if let Some(length) = access.length {
            self.pick(length);
            self.op(Op::JumpIfZero(empty));
        }
        if cell == Type::Number {
            self.fail(access.failure);
        } else {
            self.refuse_number(cell, access.failure);
            let Data { lowest, beyond, .. } = self.shared.data;
            let failed = self.failure(access.failure);
            self.test_below(access.address, lowest);
            self.prim(Prim::ZeroEqual);
            self.op(Op::JumpIfZero(failed));
            if let Some(beyond) = beyond {
                self.test_below(access.address, beyond);
                self.op(Op::JumpIfZero(failed));
            }
        }
        self.place(empty);
    }

    fn refuse_number(&mut self, cell: Type, failure: Failure) {
        if let Some(slot) = cell.slot() {
            self.fetch(slot);
            self.prim(Prim::ZeroEqual);
            self.require(failure);
        }
    }

    fn test_below(&mut self, place: usize, bound: Value) {
        self.pick(place);
        self.op(Op::Literal(bound));
        self.prim(Prim::Less);
    }

    fn require(&mut self, failure: Failure) {
        let failed = self.failure(failure);
        self.op(Op::JumpIfZero(failed));
    }

    /// A label that leads to `failure`.
    fn failure(&mut self, failure: Failure) -> Label {
        let label = self.label();
        self.failures.push((label, failure, self.span));
        label
    }

    fn fail(&mut self, failure: Failure) {
        let message = (self.shared.data).message(failure, self.version.word, self.span);
        self.op(Op::Literal(message));
        self.helper(Helper::Blame);
        self.with(failure.exception().code(), Prim::Throw);
        self.stop();
    }

    /// Ends a path that never comes this far, without an exit that would look unbalanced.
    fn stop(&mut self) {
        let here = self.label();
        self.place(here);
        self.op(Op::Jump(here));
    }
}

/// Sends branches straight to where they lead, and drops dead ops and jumps to the next op.
fn straighten(colon: &mut Colon) {
    let ops = &mut colon.ops;
    for index in 0..ops.len() {
        for _ in 0..4 {
            let next = ops[index].target().map(|label| ops[label.index()]);
            if let (Some(Op::Jump(further)), Some(label)) = (next, ops[index].target_mut()) {
                *label = further;
            }
        }
    }
    let mut alive = vec![false; ops.len()];
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut alive[index], true) {
            pending.extend(ops[index].target().map(Label::index));
            pending.extend(ops[index].falls_through().then_some(index + 1));
        }
    }
    for index in (0..ops.len()).rev() {
        if let Op::Jump(label) = ops[index]
            && label.index() > index
        {
            alive[index] &= alive[index + 1..label.index()].contains(&true);
        }
    }
    colon.rewrite(&[], |index, op, ops| ops.extend(alive[index].then_some(op)));
}
