//! Makes a version of each word for each set of types that it is called with.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::survey::Survey;
use super::tracer::Tracer;
use super::types::{Entry, Trace, Type, Version, VersionId, join_into};
use super::variables::Variables;
use crate::program::WordId;

/// Beyond so many versions of a word, the types of its inputs are passed at run time.
const MOST_VERSIONS: u32 = 8;
/// A callee is traced at once, so that its caller can go on, up to this depth of calls.
const DEEPEST_TRACE: usize = 24;

pub struct Versions<'a> {
    pub survey: &'a Survey<'a>,
    pub all: PrimaryMap<VersionId, Version>,
    /// What fetches are taken to give, and what is left of that after the stores so far.
    pub assumed: Variables,
    pub stored: Variables,
    /// The same for the inputs of a fixed `EXECUTE`.
    pub assumed_inputs: Option<Vec<Type>>,
    pub seen_inputs: Option<Vec<Type>>,
    /// Whether a fixed `EXECUTE` has met a dynamic type, which it cannot pass.
    pub execute_varies: bool,
    ids: FxHashMap<(WordId, Entry), VersionId>,
    counts: SecondaryMap<WordId, u32>,
    /// The versions that have relied on each one's results.
    callers: SecondaryMap<VersionId, IndexSet<VersionId>>,
    pending: IndexSet<VersionId>,
    depth: usize,
}

impl<'a> Versions<'a> {
    pub fn new(
        survey: &'a Survey<'a>,
        assumed: Variables,
        assumed_inputs: Option<Vec<Type>>,
    ) -> Self {
        Versions {
            survey,
            all: PrimaryMap::new(),
            stored: assumed.clone(),
            assumed,
            assumed_inputs,
            seen_inputs: None,
            execute_varies: false,
            ids: FxHashMap::default(),
            counts: SecondaryMap::new(),
            callers: SecondaryMap::new(),
            pending: IndexSet::new(),
            depth: 0,
        }
    }

    /// The version of `word` for `entry`. It is traced by [`Versions::settle`] at the latest.
    pub fn request(&mut self, word: WordId, entry: Entry) -> VersionId {
        *self.ids.entry((word, entry.clone())).or_insert_with(|| {
            let id = self.all.push(Version {
                word,
                entry,
                results: None,
                trace: Trace::default(),
            });
            self.counts[word] += 1;
            self.pending.insert(id);
            id
        })
    }

    /// The version of `word` that `caller` calls with cells of these types.
    pub fn typed(&mut self, word: WordId, inputs: &[Type], caller: VersionId) -> VersionId {
        let mut entry = Entry::Typed(inputs.iter().map(|&input| input.join(input)).collect());
        if self.counts[word] >= MOST_VERSIONS && !self.ids.contains_key(&(word, entry.clone())) {
            entry = Entry::Typed(vec![Type::VARYING; inputs.len()]);
        }
        self.callee(word, entry, caller)
    }

    /// The types that any token leaves for `caller`, once one is known to return.
    pub fn execute(&mut self, inputs: &[Type], caller: VersionId) -> Option<Vec<Type>> {
        let join = |known: &mut Option<Vec<Type>>, types: &[Type]| {
            join_into(known.get_or_insert_with(|| types.to_vec()), types);
        };
        join(&mut self.seen_inputs, inputs);
        let inputs = self
            .assumed_inputs
            .clone()
            .or_else(|| self.seen_inputs.clone())?;
        let mut results = None;
        for &word in &self.survey.tokens {
            let callee = self.callee(word, Entry::Typed(inputs.clone()), caller);
            (self.all[callee].results.iter()).for_each(|types| join(&mut results, types));
        }
        let mut passed = inputs.iter().chain(results.iter().flatten());
        self.execute_varies |= passed.any(|cell| cell.slot().is_some());
        results
    }

    fn callee(&mut self, word: WordId, entry: Entry, caller: VersionId) -> VersionId {
        let known = self.all.len();
        let id = self.request(word, entry);
        if self.all.len() > known && self.depth < DEEPEST_TRACE {
            self.pending.swap_remove(&id);
            self.trace(id);
        }
        self.callers[id].insert(caller);
        id
    }

    /// Traces versions until the results of all are known.
    pub fn settle(&mut self) {
        while let Some(id) = self.pending.pop() {
            self.trace(id);
        }
    }

    fn trace(&mut self, id: VersionId) {
        self.depth += 1;
        let (trace, results) = Tracer::run(self, id);
        self.depth -= 1;
        let version = &mut self.all[id];
        version.trace = trace;
        let Some(results) = results else { return };
        let changed = match &mut version.results {
            Some(known) => join_into(known, &results),
            unknown => {
                *unknown = Some(results);
                true
            }
        };
        if changed {
            // Callees come first, so that a long caller is not traced again for each of them.
            for &caller in &self.callers[id] {
                if !self.pending.contains(&caller) {
                    self.pending.shift_insert(0, caller);
                }
            }
        }
    }
}
