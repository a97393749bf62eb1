//! What holds for the whole program: which regions pointers can reach, which are never written,
//! and what each routine touches.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::access::{Access, can_trap};
use super::ir::{Call, Function, Opcode, Val};
use super::routines::Routines;
use crate::native::context::Context;
use crate::native::convention::{Callee, Entry};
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
    /// The regions that are stored to by name.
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
    /// Surveys every routine.
    pub fn gather(context: &Context, routines: &Routines) -> Self {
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
        for function in routines.groups().iter().flatten() {
            facts.survey_addresses(function, context.program);
        }
        for group in routines.groups() {
            let mut summary = Summary::default();
            for function in group {
                facts.summarise(function, context, &mut summary);
            }
            for function in group {
                facts.summaries.insert(function.entry, summary.clone());
            }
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
        let (program, reach) = (context.program, context.reach);
        reach
            .values_outside_colon_words(program)
            .for_each(|value| self.escape(value));
        let mut handlers: Vec<WordId> = Vec::new();
        for id in reach.words.iter().filter(|&id| !context.bodies.has(id)) {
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

    /// Notes the regions that `function` stores to by name, and those whose address it lets out.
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
        for constant in escaping.into_iter().filter_map(|v| function.as_const(v)) {
            self.escape(constant);
        }
    }

    /// Adds what `function` may do to the `summary` of its group.
    fn summarise(&self, function: &Function, context: &Context, summary: &mut Summary) {
        let program = context.program;
        for &value in function.blocks.values().flat_map(|block| &block.nodes) {
            let node = &function.nodes[value];
            let private = |bytes| self.private(program, Access::new(function, node.args[0], bytes));
            match node.op {
                Opcode::Call(call) => self.summarise_call(call, context, summary),
                Opcode::Load(bytes) => {
                    if let Some(region) = private(bytes) {
                        summary.reads.add(region);
                    }
                }
                Opcode::Store(bytes) => match private(bytes) {
                    Some(region) => summary.writes.add(region),
                    None => summary.writes_shared = true,
                },
                Opcode::Copy(_) | Opcode::Clear(_) => summary.writes_shared = true,
                _ => {}
            }
            summary.impure |= match node.op {
                Opcode::Call(_) => false,
                Opcode::Wide(_) => can_trap(function, program, value),
                op => !op.is_pure(),
            };
        }
    }

    fn summarise_call(&self, call: Call, context: &Context, summary: &mut Summary) {
        match call.callee {
            // One of the same group.
            Callee::Routine(entry) if !self.summaries.contains_key(&entry) => {}
            // What THROW itself reads is what the handlers read, and nothing comes back from it.
            Callee::Other(word) if call.results.is_none() && context.is_library_code(word) => {
                summary.impure = true;
            }
            callee => {
                let callee = self.summary(callee);
                summary.reads.add_all(&callee.reads);
                summary.writes.add_all(&callee.writes);
                summary.writes_shared |= callee.writes_shared;
                summary.impure |= callee.impure;
            }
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

    /// The region of `access`, if no pointer can reach it.
    pub fn private(&self, program: &Program, access: Access) -> Option<RegionId> {
        access
            .region(program)
            .filter(|&region| !self.escaped.contains(region))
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
            || !self.escaped.contains(region) && !self.written.contains(region);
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
