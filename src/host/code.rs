//! Code space, and how definitions are turned into its instructions.

use cranelift_entity::EntityRef;

use super::Host;
use super::cell::Xt;
use super::dictionary::{Step, Thread};
use super::instruction::Instr;
use super::quick::{Quick, quicken};
use crate::arch::CellWidth;
use crate::program::{Label, Op, Prim};
use crate::source::Span;

/// The instructions of all words.
pub struct CodeSpace {
    pub instrs: Vec<Instr>,
    /// The quick form of each instruction.
    pub quick: Vec<Quick>,
    spans: Vec<Span>,
    /// The first instruction of each word, in rising order.
    starts: Vec<(usize, Xt)>,
}

/// The routines at the start of code space.
pub mod routine {
    /// Returns to Rust.
    pub const HALT: usize = 0;
    /// Interprets the top input source to its end.
    pub const INTERPRET: usize = 1;
    /// Executes a token from a word of its own, which is all that backtracking can leave.
    pub const GUARD: usize = 3;
    /// The body of `CATCH`.
    pub const CATCH: usize = 5;
}

impl CodeSpace {
    pub fn new(width: CellWidth) -> Self {
        let instrs = vec![
            Instr::Halt,
            Instr::Builtin(|host| host.interpret_next()),
            Instr::Op(Op::Jump(Label::new(routine::INTERPRET))),
            Instr::Op(Op::Prim(Prim::Execute)),
            Instr::Op(Op::Exit),
            Instr::Call(routine::GUARD),
            Instr::Builtin(|host| host.end_catch()),
            Instr::Op(Op::Exit),
        ];
        let mut code = CodeSpace {
            quick: Vec::new(),
            spans: vec![Span::default(); instrs.len()],
            instrs,
            starts: Vec::new(),
        };
        code.quicken(width);
        code
    }

    /// Gives the new instructions their quick forms.
    fn quicken(&mut self, width: CellWidth) {
        let new = self.quick.len()..self.instrs.len();
        self.quick
            .extend(new.map(|ip| quicken(width, &self.instrs[ip..])));
    }

    /// The word and the source of the instruction before `ip`.
    pub fn place_before(&self, ip: usize) -> Option<(Xt, Span)> {
        let later = self.starts.partition_point(|&(start, _)| start < ip);
        let (_, word) = self.starts[..later].last()?;
        Some((*word, *self.spans.get(ip - 1)?))
    }
}

impl Host<'_> {
    /// Lays down the instructions of `thread`, and makes them the action of `word`.
    pub(super) fn link(&mut self, word: Xt, thread: &Thread) {
        let start = self.code.instrs.len();
        self.code.starts.push((start, word));
        self.dictionary.words[word].action = Instr::Call(start);
        if thread.locals > 0 {
            self.lay(Instr::OpenLocals(thread.locals), thread.spans[0]);
        }
        let mut places = Vec::with_capacity(thread.steps.len());
        for (&step, &span) in thread.steps.iter().zip(&thread.spans) {
            places.push(self.code.instrs.len());
            if step == Step::Op(Op::Exit) && thread.locals > 0 && self.is_classic() {
                self.lay(Instr::CloseLocals, span);
            }
            let expansion = match step {
                Step::Call(callee) => self.dictionary.words[callee].body.expansion(),
                _ => None,
            };
            for step in expansion.unwrap_or_else(|| smallvec::smallvec![step]) {
                let instr = match step {
                    Step::Literal(cell) => Instr::Literal(cell),
                    Step::Call(callee) => self.dictionary.words[callee].action,
                    Step::Op(op) => Instr::Op(op),
                };
                self.lay(instr, span);
            }
        }
        for instr in &mut self.code.instrs[start..] {
            if let Instr::Op(op) = instr
                && let Some(label) = op.target_mut()
            {
                *label = Label::new(places[label.index()]);
            }
        }
        self.code.quicken(self.width);
        self.plan_checks(word, start);
    }

    /// Gives its action to a word that a defining word has made or changed.
    pub(super) fn link_data_word(&mut self, word: Xt) {
        let entry = &mut self.dictionary.words[word];
        let Some(mut steps) = entry.body.expansion() else {
            return;
        };
        if let [Step::Literal(cell)] = steps[..] {
            entry.action = Instr::Literal(cell);
            return;
        }
        steps.push(Step::Op(Op::Exit));
        let thread = Thread {
            spans: vec![entry.span; steps.len()],
            steps: steps.into_vec(),
            locals: 0,
        };
        self.link(word, &thread);
    }

    fn lay(&mut self, instr: Instr, span: Span) {
        self.code.instrs.push(instr);
        self.code.spans.push(span);
    }
}
