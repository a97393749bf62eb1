//! Checked builds: a pass that gives every cell a type, and adds the checks that it cannot prove.
//!
//! The result is an ordinary program, so no back end knows of it. A type is kept in the cheapest
//! of three places:
//!
//! - In the code. A word with a fixed stack effect gets a version for each set of input types.
//! - In a local, where paths with different types meet and a check depends on which was taken.
//! - On the type stack of `targets/checked.fs`, across whatever has no fixed effect.
//!
//! The stacks themselves look as they do without checks.

mod data;
mod needs;
pub mod rules;
mod state;
mod steps;
mod survey;
mod tracer;
mod types;
mod variables;
mod versions;
mod write;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::{Body, Op, Program, Value, Word, WordId, frames};
use crate::graph::components;
use crate::options::Options;
use crate::source::SourceMap;
use survey::Survey;
use types::Entry;
use variables::Variables;
use versions::Versions;

/// How often the program is traced again because a variable turns out to hold other types too.
const MOST_ROUNDS: u32 = 5;

/// The checked form of `exported`, ready for the back ends. `prepared` is its unchecked form.
pub fn checked(
    exported: &Program,
    prepared: &Program,
    options: &Options,
    sources: &SourceMap,
) -> Program {
    let survey = || Survey::new(exported, prepared, options, sources);
    let mut hopeful = survey();
    hopeful.fix_execute();
    (instrument(&hopeful, options).or_else(|| instrument(&survey(), options)))
        .expect("only a fixed EXECUTE can fail")
}

/// Traces the program until what was assumed of its variables and of `EXECUTE` holds.
fn settle<'a>(survey: &'a Survey<'a>) -> Option<(Versions<'a>, FxHashMap<WordId, WordId>)> {
    let (mut variables, mut inputs) = (Variables::initial(survey), None);
    for round in 1..=2 * MOST_ROUNDS {
        let mut versions = Versions::new(survey, variables, inputs);
        let entries = trace_entries(&mut versions);
        if versions.stored == versions.assumed && versions.seen_inputs == versions.assumed_inputs {
            return (!versions.execute_varies).then_some((versions, entries));
        }
        inputs = versions.seen_inputs;
        variables = match round {
            MOST_ROUNDS => Variables::default(),
            _ => versions.stored,
        };
    }
    None
}

fn instrument(survey: &Survey, options: &Options) -> Option<Program> {
    let exported = survey.program;
    let (versions, mut entries) = settle(survey)?;
    let mut shared = write::Shared {
        survey,
        versions: &versions.all,
        needed: needs::find(&versions.all),
        data: data::Data::new(survey, options.arch),
    };
    let mut program = exported.clone();
    let mut origins: Vec<WordId> = program.words.keys().collect();
    for (id, version) in &versions.all {
        let original = &exported.words[version.word];
        origins.push(version.word);
        program.words.push(Word {
            name: original.name.clone(),
            body: Body::Colon(write::write(&mut shared, id)),
            ..*original
        });
    }
    program.regions = shared.data.regions;
    let twins = merge_twins(&mut program, &origins);
    for entry in entries.values_mut() {
        *entry = twins[entry.index()];
    }
    redirect_tokens(&mut program, &entries);
    // The unchecked form has had its warnings.
    frames::lower(&mut program, options.return_stack);
    Some(program)
}

/// Traces all that the program can run. Returns the checked word for the start and for each token.
fn trace_entries(versions: &mut Versions) -> FxHashMap<WordId, WordId> {
    let survey = versions.survey;
    let plain = (versions.assumed_inputs.clone()).map_or(Entry::Stacked, Entry::Typed);
    let tokens = survey
        .tokens
        .iter()
        .filter_map(|&word| match survey.foreign {
            true => (!survey.opaque.contains(word)).then_some((word, Entry::Foreign)),
            false => Some((word, plain.clone())),
        });
    let entries = tokens
        .chain([(survey.program.start, Entry::Stacked)])
        .map(|(word, entry)| (word, write::word_of(survey, versions.request(word, entry))))
        .collect();
    versions.settle();
    entries
}

/// Has one word serve for all versions of a word that came out the same, its original included.
/// Returns the word that serves for each.
fn merge_twins(program: &mut Program, origins: &[WordId]) -> Vec<WordId> {
    let mut twins: Vec<WordId> = program.words.keys().collect();
    let mut bodies = FxHashMap::default();
    let groups = components(program.words.len(), program.words.keys(), |word| {
        program.callees(word)
    });
    for id in groups.into_iter().flat_map(|group| group.nodes) {
        let Body::Colon(colon) = &mut program.words[id].body else {
            continue;
        };
        let origin = origins[id.index()];
        if origin != id {
            for op in &mut colon.ops {
                if let Op::Call(callee) = op {
                    *callee = twins[callee.index()];
                }
            }
        }
        let serving = *bodies.entry((origin, colon.ops.clone())).or_insert(id);
        if origin != id {
            twins[id.index()] = serving;
        }
    }
    twins
}

/// Makes each token that the user's code can see lead to checked code.
fn redirect_tokens(program: &mut Program, entries: &FxHashMap<WordId, WordId>) {
    let redirect = |value: &mut Value| {
        if let Some(&entry) = value.xt().and_then(|word| entries.get(&word)) {
            *value = Value::Xt(entry);
        }
    };
    program.start = entries[&program.start];
    program.roots.iter_mut().for_each(redirect);
    let mut dependencies = Vec::new();
    for word in program.words.values_mut() {
        match &mut word.body {
            Body::Colon(colon) => colon.ops.iter_mut().for_each(|op| {
                if let Op::Literal(value) = op {
                    redirect(value);
                }
            }),
            Body::Code(code) if !word.library => dependencies.extend(&mut code.depends_on),
            Body::Code(_) => {}
        }
    }
    dependencies.extend((program.fragments.iter_mut()).flat_map(|f| &mut f.code.depends_on));
    (dependencies.into_iter()).for_each(|(_, value)| redirect(value));
    let relocations = program
        .regions
        .values_mut()
        .flat_map(|r| &mut r.relocations);
    relocations.for_each(|(_, value)| redirect(value));
}
