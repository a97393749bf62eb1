//! What the pass must know of the whole program before it follows any type.

use cranelift_entity::{EntitySet, SecondaryMap};
use indexmap::IndexSet;

use super::rules::{Access, Failure};
use crate::graph::{Component, components};
use crate::options::{Options, ReturnStack};
use crate::program::effects::{self, Outcome, Outcomes};
use crate::program::flow::{Condition, End, Flow, Sites, Step};
use crate::program::return_stack::Depths;
use crate::program::{
    Body, Colon, Discipline, Effect, Op, Prim, Program, Reach, Value, Word, WordId,
};
use crate::source::SourceMap;

const RUN_TIME_FILES: &str = "<xforth>/targets/";

/// Facts about the unchecked program.
pub struct Survey<'a> {
    pub program: &'a Program,
    pub sources: &'a SourceMap,
    pub reach: Reach,
    /// The graph of each colon word. A step's site is the index of its op.
    pub flows: SecondaryMap<WordId, Option<Flow>>,
    pub outcomes: Outcomes,
    /// The words that run unchecked: code words and the run-time's own.
    pub opaque: EntitySet<WordId>,
    pub exposed: EntitySet<WordId>,
    pub recursive: EntitySet<WordId>,
    /// The words whose execution token the user's code can come by.
    pub tokens: IndexSet<WordId>,
    pub has_user_assembly: bool,
    /// Whether `EXECUTE` can join checked code to code that keeps no types.
    pub foreign: bool,
    /// The target word `EXECUTE`, if the graphs call it as a word with the effect of every token.
    pub fixed_execute: Option<WordId>,
    pub classic: bool,
    /// Whether overflow is checked by code, and not only by the guard pages.
    pub probes: bool,
}

impl<'a> Survey<'a> {
    /// `prepared` is `program` after its return stack has been planned.
    pub fn new(
        program: &'a Program,
        prepared: &Program,
        options: &Options,
        sources: &'a SourceMap,
    ) -> Self {
        let reach = Reach::of(program);
        let is_users_code =
            |id: WordId| !program.words[id].library && program.words[id].colon().is_none();
        let mut survey = Survey {
            program,
            sources,
            flows: SecondaryMap::new(),
            outcomes: effects::declared(program),
            opaque: EntitySet::new(),
            exposed: EntitySet::new(),
            recursive: EntitySet::new(),
            tokens: tokens(program, &reach),
            has_user_assembly: reach.words.iter().any(is_users_code)
                || !program.fragments.is_empty(),
            foreign: false,
            fixed_execute: None,
            classic: options.return_stack == ReturnStack::Classic,
            probes: !options.is_native() || options.storage.is_some(),
            reach,
        };
        survey.classify(prepared);
        survey.foreign |= program.concurrent
            || survey.has_user_assembly
            || (survey.tokens.iter()).any(|&word| survey.stand_in(word).is_none());
        survey
    }

    fn classify(&mut self, prepared: &Program) {
        let program = self.program;
        let (mut reaches_user, mut executes) = (EntitySet::new(), EntitySet::new());
        for group in self.groups() {
            let members = || group.nodes.iter().copied();
            let callees: Vec<WordId> = members().flat_map(|word| program.callees(word)).collect();
            if members().any(|word| !program.words[word].library)
                || callees.iter().any(|&callee| reaches_user.contains(callee))
            {
                reaches_user.extend(members());
            }
            let runs_token = |op: &Op| matches!(op, Op::Prim(Prim::Execute | Prim::Catch));
            let colons = || members().filter_map(|word| Some((word, program.words[word].colon()?)));
            if colons().any(|(_, colon)| colon.ops.iter().any(runs_token))
                || callees.iter().any(|&callee| executes.contains(callee))
            {
                executes.extend(members());
            }
            for (word, colon) in colons() {
                self.flows[word] = Some(flow_of(word, colon));
                if prepared.words[word].colon().map(|c| c.discipline) != Some(Discipline::Balanced)
                {
                    self.exposed.insert(word);
                }
            }
            for word in members() {
                let file = self.sources.file_name(program.words[word].span.file);
                let is_run_time = file.starts_with(RUN_TIME_FILES) && !reaches_user.contains(word);
                if is_run_time || self.flows[word].is_none() {
                    self.opaque.insert(word);
                    self.foreign |= executes.contains(word);
                }
            }
            if group.cyclic {
                self.recursive.extend(members());
            }
            self.infer(&group);
        }
    }

    /// Gives `EXECUTE` a fixed effect, if every token has the same.
    pub fn fix_execute(&mut self) {
        let (Some(effect), Some(execute)) =
            (self.token_effect(), self.program.target_word("execute"))
        else {
            return;
        };
        self.fixed_execute = Some(execute);
        self.outcomes[execute] = Outcome::Fixed(Effect::new(effect.inputs + 1, effect.outputs));
        let blocks = self
            .flows
            .values_mut()
            .flatten()
            .flat_map(|flow| flow.blocks.values_mut());
        for step in blocks.flat_map(|block| &mut block.steps) {
            if step.op == Op::Prim(Prim::Execute) {
                step.op = Op::Call(execute);
            }
        }
        self.groups().iter().for_each(|group| self.infer(group));
    }

    fn token_effect(&self) -> Option<Effect> {
        if self.foreign || self.reach.uses(Prim::Catch) || !self.reach.uses(Prim::Execute) {
            return None;
        }
        let outcome = |&word: &WordId| match self.stand_in(word) {
            Some(Op::Prim(prim)) => prim.effect().map_or(Outcome::Varies, Outcome::Fixed),
            _ => self.outcomes[word],
        };
        let outcomes = self.tokens.iter().map(outcome);
        let mut returning = outcomes.filter(|&outcome| outcome != Outcome::Never { inputs: 0 });
        match returning.next()? {
            first @ Outcome::Fixed(effect) => {
                returning.all(|other| other == first).then_some(effect)
            }
            _ => None,
        }
    }

    fn groups(&self) -> Vec<Component<WordId>> {
        components(self.program.words.len(), self.reach.words.iter(), |word| {
            self.program.callees(word)
        })
    }

    fn infer(&mut self, group: &Component<WordId>) {
        let is_plain = |&word: &WordId| self.flows[word].is_some() && !self.exposed.contains(word);
        if group.nodes.iter().all(is_plain) {
            let flow = |word| self.flows[word].as_ref().expect("it is a colon word");
            effects::infer_group(&group.nodes, group.cyclic, flow, &mut self.outcomes);
        }
    }

    /// The op by which checked code can run `word` for whoever executes its token.
    pub fn stand_in(&self, word: WordId) -> Option<Op> {
        let is_its = |prim: &&Prim| self.program.target_word(prim.name()) == Some(word);
        match Prim::ALL.iter().find(is_its) {
            Some(&prim) => (!prim.uses_return_stack()).then_some(Op::Prim(prim)),
            None if !self.opaque.contains(word) => Some(Op::Call(word)),
            None => self.flows[word].as_ref().map(|_| Op::Call(word)),
        }
    }

    /// Whether `word` may lose its frame, or skip its exit, so that checks cannot use locals.
    pub fn is_frameless(&self, word: WordId) -> bool {
        let colon = self.program.words[word].colon();
        colon
            .filter(|_| self.exposed.contains(word))
            .is_some_and(|colon| {
                let depths = Depths::of(colon);
                let backtracks = depths.states.iter().flatten().any(|state| state.lowest < 0);
                self.classic || depths.dynamic || backtracks
            })
    }

    /// Whether `op` may return with the caller's return stack changed.
    pub fn may_edit_returns(&self, op: Op) -> bool {
        self.classic
            && match op {
                Op::Call(word) => self.exposed.contains(word),
                _ => self.tokens.iter().any(|&word| self.exposed.contains(word)),
            }
    }

    /// The inputs and the outputs that the stack comment of `word` names.
    pub fn comment(&self, word: WordId) -> (&str, &str) {
        let span = self.program.words[word].stack_comment;
        let text = span.map_or("", |span| self.sources.slice(span));
        text.split_once("--").unwrap_or_default()
    }

    /// The string that a word of the run-time takes on top of the stack.
    pub fn string_operand(&self, word: WordId) -> Option<Access> {
        let takes_string = self.program.words[word].library
            && self.comment(word).0.trim_end().ends_with("c-addr u")
            && matches!(self.outcomes[word], Outcome::Fixed(effect) if effect.inputs >= 2);
        takes_string.then_some(Access {
            address: 1,
            length: Some(0),
            failure: Failure::Fetch,
        })
    }
}

fn tokens(program: &Program, reach: &Reach) -> IndexSet<WordId> {
    let mut values: Vec<Value> = Vec::new();
    for word in reach.words.iter() {
        match &program.words[word] {
            Word {
                body: Body::Colon(colon),
                ..
            } => values.extend(colon.ops.iter().filter_map(|op| match op {
                Op::Literal(value) => Some(value),
                _ => None,
            })),
            Word {
                body: Body::Code(code),
                library: false,
                ..
            } => values.extend(code.depends_on.iter().map(|(_, value)| value)),
            _ => {}
        }
    }
    for region in reach.regions.iter() {
        let relocations = &program.regions[region].relocations;
        values.extend(relocations.iter().map(|(_, value)| value));
    }
    let roots = program.roots.iter().filter_map(|root| root.xt());
    let roots = roots.filter(|&word| !program.words[word].library);
    values
        .into_iter()
        .filter_map(Value::xt)
        .chain(roots)
        .collect()
}

fn flow_of(word: WordId, colon: &Colon) -> Flow {
    let mut flow = Flow::of(word, colon, &mut Sites::new());
    split_query_dups(&mut flow);
    flow
}

/// Makes a branch of every `?DUP`.
pub fn split_query_dups(flow: &mut Flow) {
    for id in flow.blocks.keys() {
        flow.fuse_query_dup(id);
        while let Some((step, after)) = flow.split_at_last(id, Op::Prim(Prim::QueryDup)) {
            let dup = Step::prim(Prim::Dup, step.site);
            let copy = flow.add(vec![dup], End::Jump(after), dup.site);
            let block = &mut flow.blocks[id];
            block.steps.push(dup);
            (block.end, block.site) = (End::Branch(Condition::If, [copy, after]), dup.site);
        }
    }
}
