//! What holds for the whole program: which regions pointers can reach, which are never written,
//! and what each routine touches.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::alias::{self, Access};
use super::ir::{Call, Callee, Function, Opcode, Val};
use crate::graph::Component;
use crate::native::convention::Entry;
use crate::native::{Context, RoutineId, Routines};
use crate::program::{Body, Op, Program, RegionId, RegionKind, Value, WordId};

/// A set of regions that grows beyond this many stands for all.
const MOST_REGIONS: usize = 48;

/// Some of the regions that no pointer reaches; `None` is all of them.
#[derive(Clone, Debug)]
pub struct RegionSet(Option<SmallVec<[RegionId; 4]>>);

/// What a call may do.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The regions that it may read by name.
    pub reads: RegionSet,
    /// The regions that it may write by name.
    pub writes: RegionSet,
    /// Whether it may write anything that a pointer can reach.
    pub writes_shared: bool,
    /// Whether it does more than compute its results from its arguments.
    impure: bool,
}

/// What holds for the whole program.
pub struct Facts {
    /// The regions whose address is used for more than a fetch or store right there.
    escaped: EntitySet<RegionId>,
    written: EntitySet<RegionId>,
    summaries: FxHashMap<Entry, Summary>,
    /// For a call that may do anything.
    anything: Summary,
    /// For a library code word that calls no Forth.
    shared_only: Summary,
    calls_no_forth: EntitySet<WordId>,
    /// What the report of an uncaught exception may read.
    pub read_by_handlers: RegionSet,
}

impl Facts {
    /// Surveys every routine; `groups` come callees first.
    pub fn gather(context: &Context, routines: &Routines, groups: &[Component<RoutineId>]) -> Self {
        let shared_only = Summary {
            writes_shared: true,
            impure: true,
            ..Summary::default()
        };
        let mut facts = Facts {
            escaped: EntitySet::new(),
            written: EntitySet::new(),
            summaries: FxHashMap::default(),
            anything: Summary {
                reads: RegionSet(None),
                writes: RegionSet(None),
                ..shared_only.clone()
            },
            shared_only,
            calls_no_forth: EntitySet::new(),
            read_by_handlers: RegionSet::default(),
        };
        let handlers = facts.survey_other_words(context);
        for function in routines.functions.values() {
            facts.survey_addresses(function, context.program);
        }
        for group in groups {
            let functions = || group.nodes.iter().map(|&id| &routines.functions[id]);
            let mut summary = Summary::default();
            functions()
                .for_each(|function| facts.summarise(function, context.program, &mut summary));
            facts
                .summaries
                .extend(functions().map(|function| (function.entry, summary.clone())));
        }
        for word in handlers {
            let reads = &facts.summary(context.generic_callee(word)).reads.clone();
            facts.read_by_handlers.add_all(reads);
        }
        facts
    }

    /// Notes what the words that are not optimised can reach. Returns those that the library's
    /// assembly code calls.
    fn survey_other_words(&mut self, context: &Context) -> Vec<WordId> {
        let Context {
            program,
            reach,
            bodies,
            ..
        } = context;
        reach
            .values_outside_colon_words(program)
            .for_each(|value| self.escape(value));
        let mut handlers: Vec<WordId> = Vec::new();
        for id in reach.words.iter().filter(|&id| bodies.flows[id].is_none()) {
            let word = &program.words[id];
            match &word.body {
                Body::Colon(colon) => colon.ops.iter().for_each(|op| {
                    if let Op::Literal(value) = op {
                        self.escape(*value);
                    }
                }),
                Body::Code(code) if word.library => {
                    let before = handlers.len();
                    handlers.extend(code.depends_on.iter().filter_map(|(_, value)| value.xt()));
                    if handlers.len() == before && context.is_simple_code(id) {
                        self.calls_no_forth.insert(id);
                    }
                }
                Body::Code(_) => {}
            }
        }
        handlers.extend(program.roots.iter().filter_map(|root| root.xt()));
        handlers
    }

    fn escape(&mut self, value: Value) {
        if let Value::Address(region, _) = value {
            self.escaped.insert(region);
        }
    }

    fn survey_addresses(&mut self, function: &Function, program: &Program) {
        let mut escaping: Vec<Val> = function
            .blocks
            .values()
            .flat_map(|b| b.exit_uses())
            .collect();
        for node in function.placed() {
            let named = match node.op {
                Opcode::Load(bytes) | Opcode::Store(bytes) => {
                    Access::new(function, node.args[0], bytes).region(program)
                }
                _ => None,
            };
            self.written
                .extend(named.filter(|_| matches!(node.op, Opcode::Store(_))));
            escaping.extend(&node.args[usize::from(named.is_some())..]);
        }
        escaping
            .into_iter()
            .filter_map(|value| function.as_const(value))
            .for_each(|v| self.escape(v));
    }

    fn summarise(&self, function: &Function, program: &Program, summary: &mut Summary) {
        for &value in function.blocks.values().flat_map(|block| &block.nodes) {
            let node = &function.nodes[value];
            let private = |bytes| {
                Access::new(function, node.args[0], bytes)
                    .region(program)
                    .filter(|&r| !self.escapes(r))
            };
            match node.op {
                Opcode::Call(Call {
                    callee: Callee::Routine(entry),
                    ..
                }) if !self.summaries.contains_key(&entry) => continue,
                Opcode::Call(call) => {
                    let callee = self.summary(call.callee);
                    // What THROW itself reads is what the handlers read, and nothing comes back from it.
                    if call.results.is_some() || !is_library_code(program, call.callee) {
                        summary.reads.add_all(&callee.reads);
                        summary.writes.add_all(&callee.writes);
                        summary.writes_shared |= callee.writes_shared;
                    }
                    summary.impure |= callee.impure;
                    continue;
                }
                Opcode::Load(bytes) => private(bytes)
                    .into_iter()
                    .for_each(|r| summary.reads.add(r)),
                Opcode::Store(bytes) => match private(bytes) {
                    Some(region) => summary.writes.add(region),
                    None => summary.writes_shared = true,
                },
                Opcode::Copy(_) | Opcode::Clear(_) => summary.writes_shared = true,
                Opcode::Wide(_) if !alias::can_trap(function, program, value) => continue,
                op if op.is_pure() => continue,
                _ => {}
            }
            summary.impure = true;
        }
    }

    /// What a call of `callee` may do.
    pub fn summary(&self, callee: Callee) -> &Summary {
        match callee {
            Callee::Routine(entry) => self.summaries.get(&entry).unwrap_or(&self.anything),
            Callee::Other(word) if self.calls_no_forth.contains(word) => &self.shared_only,
            _ => &self.anything,
        }
    }

    /// Whether a second such call with the same arguments must give the same results.
    pub fn is_pure(&self, call: Call) -> bool {
        call.results.is_some() && !self.summary(call.callee).impure
    }

    /// Whether a pointer can reach `region`.
    pub fn escapes(&self, region: RegionId) -> bool {
        self.escaped.contains(region)
    }

    /// The value of a load from data that never changes.
    pub fn fixed_load(&self, function: &Function, program: &Program, load: Val) -> Option<Value> {
        let node = &function.nodes[load];
        let Opcode::Load(bytes) = node.op else {
            return None;
        };
        let Value::Address(region, offset) = function.as_const(node.args[0])? else {
            return None;
        };
        let fixed = program.regions[region].kind == RegionKind::Rom
            || !self.escapes(region) && !self.written.contains(region);
        program.initial(region, offset, bytes).filter(|_| fixed)
    }

    /// Whether these facts may let `function` be simplified.
    pub fn can_simplify(&self, function: &Function) -> bool {
        function.placed().any(|node| match node.op {
            Opcode::Load(_) => matches!(function.as_const(node.args[0]),
                Some(Value::Address(region, _)) if !self.written.contains(region)),
            Opcode::Call(call) => self.is_pure(call),
            _ => false,
        })
    }
}

fn is_library_code(program: &Program, callee: Callee) -> bool {
    matches!(callee, Callee::Other(word) if program.words[word].library && program.words[word].colon().is_none())
}

impl Default for RegionSet {
    fn default() -> Self {
        RegionSet(Some(SmallVec::new()))
    }
}

impl RegionSet {
    /// Whether `region` is in it.
    pub fn contains(&self, region: RegionId) -> bool {
        self.0
            .as_ref()
            .is_none_or(|regions| regions.contains(&region))
    }

    fn add(&mut self, region: RegionId) {
        match &mut self.0 {
            Some(regions) if regions.contains(&region) => {}
            Some(regions) if regions.len() < MOST_REGIONS => regions.push(region),
            all => *all = None,
        }
    }

    fn add_all(&mut self, other: &RegionSet) {
        match &other.0 {
            Some(regions) => regions.iter().for_each(|&region| self.add(region)),
            None => self.0 = None,
        }
    }
}
