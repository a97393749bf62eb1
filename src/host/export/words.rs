//! The program's form of each kind of word.

use super::Numbering;
use crate::host::cell::{Cell, Xt};
use crate::host::dictionary::{Assembly, Body, Step};
use crate::program::Exception;
use crate::program::{self, Code, Colon, Op, Prim, Value, Word};

impl Numbering<'_, '_> {
    pub(super) fn export_word(&self, id: Xt) -> Word {
        let word = &self.view.host.dictionary.words[id];
        let body = match &word.body {
            Body::Code(assembly) => program::Body::Code(self.code(assembly)),
            Body::Colon(thread) if self.walk.vectored_type != Some(id) => {
                program::Body::Colon(Colon {
                    ops: thread.steps.iter().map(|&step| self.op(step)).collect(),
                    spans: thread.spans.clone(),
                    locals: thread.locals,
                    ..Colon::default()
                })
            }
            body => {
                let steps = self.steps(body).into_iter().chain([Step::Op(Op::Exit)]);
                let ops: Vec<_> = steps.map(|step| self.op(step)).collect();
                program::Body::Colon(Colon {
                    spans: vec![word.span; ops.len()],
                    ops,
                    ..Colon::default()
                })
            }
        };
        let data_field = word.body.data_field().map(|field| self.value(field));
        Word {
            name: word.name.to_string(),
            span: word.span,
            library: word.library,
            data_field: data_field.filter(|field| matches!(field, Value::Address(..))),
            stack_comment: word.stack_comment,
            body,
        }
    }

    /// The steps of a word that does not go to the target as a thread of its own.
    fn steps(&self, body: &Body) -> Vec<Step> {
        let host = self.view.host;
        match (body, self.walk.fixed_action(body)) {
            (_, Some(action)) => match host.dictionary.words[action].body {
                Body::Primitive(prim) if !prim.uses_return_stack() => vec![prim.into()],
                _ => vec![Step::Call(action)],
            },
            (Body::Colon(_), _) => vec![Step::Call(host.library_word("(type-by-emit)"))],
            (&Body::Primitive(prim), _) => vec![prim.into()],
            _ => match body.expansion() {
                Some(steps) => steps.into_vec(),
                None => vec![
                    Step::Literal(Cell::number(Exception::Unsupported.code())),
                    Prim::Throw.into(),
                ],
            },
        }
    }

    fn op(&self, step: Step) -> Op {
        match step {
            Step::Literal(cell) => Op::Literal(self.value(cell)),
            Step::Call(word) => Op::Call(self.word(word)),
            Step::Op(op) => op,
        }
    }

    pub(super) fn code(&self, assembly: &Assembly) -> Code {
        let dependencies = assembly.dependencies.iter().filter_map(|dependency| {
            Some((
                dependency.name.clone(),
                self.value(self.view.dependency(dependency)?),
            ))
        });
        Code {
            lines: assembly.lines.clone(),
            depends_on: dependencies.collect(),
            effect: assembly.effect,
        }
    }
}
