//! The types of the variables and values that no pointer can reach.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;

use super::survey::Survey;
use super::types::Type;
use crate::program::flow::Step;
use crate::program::{Body, Op, Prim, Program, RegionId, Value, WordId};

/// What each such variable holds, as far as is known. The others hold [`Type::Unknown`].
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Variables(FxHashMap<RegionId, Type>);

impl Variables {
    /// Finds the variables that are only ever named just before `@`, `!` or `+!` in checked code,
    /// with the types that they start with.
    pub fn initial(survey: &Survey) -> Self {
        let (program, reach) = (survey.program, &survey.reach);
        let unchecked = run_unchecked(survey);
        let mut escaped = EntitySet::new();
        let mut escape = |value| {
            if let Value::Address(region, _) = value {
                escaped.insert(region);
            }
        };
        reach
            .values_outside_colon_words(program)
            .for_each(&mut escape);
        for word in reach.words.iter() {
            if program.constant(Op::Call(word)).is_some() && !reach.ticked.contains(word) {
                continue;
            }
            for block in survey.flows[word]
                .iter()
                .flat_map(|flow| flow.blocks.values())
            {
                for (index, step) in block.steps.iter().enumerate() {
                    let with_next = block.steps.get(index..index + 2).unwrap_or_default();
                    if unchecked.contains(word) || accessed(program, with_next).is_none() {
                        program.constant(step.op).into_iter().for_each(&mut escape);
                    }
                }
            }
        }
        let cell = program.cell.bytes();
        let is_variable =
            |&id: &RegionId| !escaped.contains(id) && program.regions[id].size == u64::from(cell);
        let start = |id| match program.initial(id, 0, cell)? {
            Value::Address(..) => Some((id, Type::Address)),
            _ => Some((id, Type::Number)),
        };
        Variables(
            reach
                .regions
                .iter()
                .filter(is_variable)
                .filter_map(start)
                .collect(),
        )
    }

    pub fn held(&self, variable: RegionId) -> Type {
        self.0.get(&variable).copied().unwrap_or(Type::Unknown)
    }

    pub fn store(&mut self, variable: RegionId, cell: Type) {
        if self.held(variable) != cell {
            self.0.remove(&variable);
        }
    }
}

/// The words that run unchecked, though some may run checked as well.
fn run_unchecked(survey: &Survey) -> EntitySet<WordId> {
    let program = survey.program;
    let mut found = EntitySet::new();
    let mut pending: Vec<WordId> = survey.opaque.iter().collect();
    while let Some(word) = pending.pop() {
        if found.insert(word) {
            pending.extend(program.callees(word));
            if let Body::Code(code) = &program.words[word].body {
                pending.extend(code.depends_on.iter().filter_map(|(_, value)| value.xt()));
            }
        }
    }
    found
}

/// The region whose first cell the last of `steps` fetches or stores by name.
pub fn accessed(program: &Program, steps: &[Step]) -> Option<RegionId> {
    let [.., name, access] = steps else {
        return None;
    };
    match (program.constant(name.op)?, access.op) {
        (Value::Address(region, 0), Op::Prim(Prim::Fetch | Prim::Store | Prim::PlusStore)) => {
            Some(region)
        }
        _ => None,
    }
}
