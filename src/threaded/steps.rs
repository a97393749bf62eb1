//! Turns the ops of a colon word into steps: each runs one word, with an operand or a target.

use cranelift_entity::EntityRef;
use smallvec::{SmallVec, smallvec};

use crate::arch::Threading;
use crate::emit::{Unit, runtime_word};
use crate::program::{Body, Discipline, FrameOp, LocalId, Op, Prim, Value, WordId};
use crate::source::Span;

/// The cells of a subroutine frame before its locals.
const FRAME_LINKS: usize = 2;
/// Words are expanded within expanded words to this depth.
const DEEPEST_EXPANSION: usize = 4;

/// Where a step comes from: the innermost word first, then those that it was expanded in.
type Chain = SmallVec<[(WordId, Span); 1]>;

/// One word of a thread.
#[derive(Clone, Debug)]
pub struct Step {
    /// The word that it runs.
    pub word: WordId,
    /// Its operand.
    pub value: Option<Value>,
    /// The step that it may go to.
    pub target: Option<usize>,
    /// Whether it stands in a loop of one of the user's words.
    pub hot: bool,
    pub chain: Chain,
}

/// A colon word as steps.
#[derive(Clone, Debug)]
pub struct Thread {
    pub word: WordId,
    pub steps: Vec<Step>,
}

impl Step {
    /// Whether it runs other words before it returns.
    pub fn nests(&self, unit: &Unit) -> bool {
        let word = &unit.program.words[self.word];
        match &word.body {
            Body::Code(code) if word.library && code.depends_on.is_empty() => {
                [Prim::Execute, Prim::Catch]
                    .iter()
                    .any(|prim| prim.name() == word.name)
            }
            _ => true,
        }
    }
}

impl Thread {
    /// For each step, whether another may go to it.
    pub fn targets(&self) -> Vec<bool> {
        let mut targets = vec![false; self.steps.len()];
        for target in self.steps.iter().filter_map(|step| step.target) {
            targets[target] = true;
        }
        targets
    }

    /// Renumbers the targets: `moved` has the new index for each old one.
    pub fn retarget(&mut self, moved: &[usize]) {
        for target in self
            .steps
            .iter_mut()
            .filter_map(|step| step.target.as_mut())
        {
            *target = moved[*target];
        }
    }

    fn mark_loops(&mut self) {
        let mut start = usize::MAX;
        for (index, step) in self.steps.iter_mut().enumerate().rev() {
            start = start.min(step.target.unwrap_or(usize::MAX));
            step.hot = start <= index;
        }
    }
}

/// Makes threads of the colon words of one program.
pub struct Lowering<'a> {
    unit: &'a Unit<'a>,
    expands: bool,
}

impl<'a> Lowering<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        let options = unit.options;
        let expands = options.optimise && options.threading != Threading::Subroutine;
        Lowering { unit, expands }
    }

    /// The run-time's word called `name`.
    pub fn named(&self, name: &str) -> WordId {
        runtime_word(self.unit.program, name)
    }

    /// The steps of the colon word `id`.
    pub fn thread(&self, id: WordId) -> Thread {
        let word = &self.unit.program.words[id];
        let colon = word.colon().expect("only colon words have threads");
        let mut steps = Vec::with_capacity(colon.ops.len());
        let mut moved = Vec::with_capacity(colon.ops.len());
        for (&op, &span) in colon.ops.iter().zip(&colon.spans) {
            moved.push(steps.len());
            self.lower(op, colon.locals, smallvec![(id, span)], &mut steps);
        }
        let mut thread = Thread { word: id, steps };
        thread.retarget(&moved);
        if !word.library {
            thread.mark_loops();
        }
        thread
    }

    fn lower(&self, op: Op, locals: u32, chain: Chain, steps: &mut Vec<Step>) {
        let cell = self.unit.program.cell.bytes() as usize;
        let slot = |index: usize| Some(Value::Number(((FRAME_LINKS + index) * cell) as i64));
        let local = |name, local: LocalId| (self.named(name), slot(local.index()));
        let plain = |name| (self.named(name), None);
        let (word, value) = match op {
            Op::Call(callee) => match self
                .expansion(callee)
                .filter(|_| chain.len() < DEEPEST_EXPANSION)
            {
                Some((ops, spans)) => {
                    for (&op, &span) in ops.iter().zip(spans) {
                        let mut chain = chain.clone();
                        chain.insert(0, (callee, span));
                        self.lower(op, 0, chain, steps);
                    }
                    return;
                }
                None => (callee, None),
            },
            Op::Literal(value) => match self.offset_from_up(value) {
                Some(offset) => (self.named("(own)"), Some(Value::Number(offset))),
                None => (self.named("(lit)"), Some(value)),
            },
            Op::Prim(prim) => plain(prim.name()),
            Op::Jump(_) => plain("(branch)"),
            Op::JumpIfZero(_) => plain("(0branch)"),
            Op::Do => plain("(do)"),
            Op::QueryDo(_) => plain("(?do)"),
            Op::Loop(_) => plain("(loop)"),
            Op::PlusLoop(_) => plain("(+loop)"),
            Op::Exit => plain("(exit)"),
            Op::LocalFetch(id) => local("(local@)", id),
            Op::LocalStore(id) => local("(local!)", id),
            Op::LocalAddress(id) => local("(local)", id),
            Op::Frame(FrameOp::Open) => (self.named("(open)"), slot(locals as usize)),
            Op::Frame(FrameOp::Close) => plain("(close)"),
            Op::Frame(FrameOp::Unwind) => plain("(unwind)"),
            Op::Frame(FrameOp::Follow) => plain("(follow)"),
        };
        steps.push(Step {
            word,
            value,
            target: op.target().map(EntityRef::index),
            hot: false,
            chain,
        });
    }

    /// The ops to put in place of a call of `callee`: at most a literal and one more, which covers
    /// constants, variables, values, fields and other names for one word.
    fn expansion(&self, callee: WordId) -> Option<(&'a [Op], &'a [Span])> {
        let words = &self.unit.program.words;
        let colon = words[callee].colon().filter(|_| self.expands)?;
        let movable = |op: &Op| match *op {
            Op::Literal(_) => true,
            Op::Prim(prim) => !prim.uses_return_stack(),
            // The user's assembly code may look at the return stack.
            Op::Call(word) => words[word].library || matches!(words[word].body, Body::Colon(_)),
            _ => false,
        };
        let body = match &colon.ops[..] {
            [Op::Exit] => &[],
            [op, Op::Exit] | [Op::Literal(_), op, Op::Exit] if movable(op) => {
                &colon.ops[..colon.ops.len() - 1]
            }
            _ => return None,
        };
        (colon.discipline == Discipline::Balanced).then_some((body, &colon.spans))
    }

    /// The operand for `(own)`, if `value` must be found from UP, or is shorter so.
    fn offset_from_up(&self, value: Value) -> Option<i64> {
        let (Value::Address(region, offset), layout) = (value, self.unit.layout) else {
            return None;
        };
        let offset = (layout.offset_from_up(region)? as i64).wrapping_add(offset);
        let shorter =
            self.unit.options.threading == Threading::Token && u16::try_from(offset).is_ok();
        (shorter || !layout.is_absolute(region)).then(|| self.unit.program.cell.wrap(offset))
    }
}
