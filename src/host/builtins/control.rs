//! Control structures. Each open one is a tagged cell on the data stack.

use cranelift_entity::EntityRef;

use super::locals::Scope;
use super::{Entry, compiler, private};
use crate::host::Host;
use crate::host::cell::{Cell, Tag};
use crate::host::dictionary::Step;
use crate::host::fault::{Fault, Outcome, code};
use crate::program::{Label, Op, Prim};
use crate::source::{Diagnostic, Span};

const MAX_CONTROLS: usize = 250_000;

pub const WORDS: &[Entry] = &[
    compiler("if", |host| forward(host, Op::JumpIfZero, Kind::Orig)),
    compiler("ahead", |host| forward(host, Op::Jump, Kind::Orig)),
    compiler("then", |host| resolve(host, Kind::Orig)),
    compiler("else", |host| otherwise(host, Kind::Orig, Kind::Orig)),
    compiler("begin", |host| open(host, Kind::Dest, None)),
    compiler("again", |host| backward(host, Op::Jump)),
    compiler("until", |host| backward(host, Op::JumpIfZero)),
    compiler("while", |host| {
        let dest = close(host, Kind::Dest)?;
        host.compiler.controls[dest].closed = false;
        forward(host, Op::JumpIfZero, Kind::Orig)?;
        push_control(host, dest)
    }),
    compiler("repeat", |host| {
        backward(host, Op::Jump)?;
        resolve(host, Kind::Orig)
    }),
    compiler("do", |host| {
        host.compile(Step::Op(Op::Do))?;
        open(host, Kind::Do, None)
    }),
    compiler("?do", |host| forward(host, Op::QueryDo, Kind::Do)),
    compiler("loop", |host| end_loop(host, Op::Loop)),
    compiler("+loop", |host| end_loop(host, Op::PlusLoop)),
    compiler("leave", leave),
    compiler("case", |host| open(host, Kind::Case, None)),
    compiler("of", |host| {
        host.compile_all(&[Prim::Over.into(), Prim::Equal.into()])?;
        forward(host, Op::JumpIfZero, Kind::Of)?;
        host.compile(Prim::Drop.into())
    }),
    compiler("endof", |host| otherwise(host, Kind::Of, Kind::EndOf)),
    compiler("endcase", |host| {
        host.compile(Prim::Drop.into())?;
        while top_control(host).is_some_and(|top| host.compiler.controls[top].kind == Kind::EndOf) {
            resolve(host, Kind::EndOf)?;
        }
        close(host, Kind::Case).map(drop)
    }),
    compiler("exit", |host| host.compile(Step::Op(Op::Exit))),
    compiler("recurse", |host| {
        let word = host.definition()?.word;
        host.compile(Step::Call(word))
    }),
    private("(structure-open?)", |host| {
        let is_open = host.unclosed_structure().is_some();
        host.push(Cell::flag(is_open))
    }),
    private("(tail-recurse)", tail_recurse),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Orig,
    Dest,
    Do,
    Case,
    Of,
    EndOf,
}

impl Kind {
    /// Whether it may be closed as `wanted`. As in gforth, `OF` is a kind of `IF`.
    fn serves_as(self, wanted: Kind) -> bool {
        self == wanted
            || matches!(
                (self, wanted),
                (Kind::Orig, Kind::Of) | (Kind::Of, Kind::Orig)
            )
    }

    fn openers(self) -> &'static str {
        match self {
            Kind::Orig => "`IF`, `ELSE` or `WHILE`",
            Kind::Dest => "`BEGIN`",
            Kind::Do => "`DO`",
            Kind::Case | Kind::EndOf => "`CASE`",
            Kind::Of => "`OF`",
        }
    }

    fn closers(self) -> &'static str {
        match self {
            Kind::Orig => "`THEN`",
            Kind::Dest => "`UNTIL`, `AGAIN` or `REPEAT`",
            Kind::Do => "`LOOP` or `+LOOP`",
            Kind::Case | Kind::EndOf => "`ENDCASE`",
            Kind::Of => "`ENDOF`",
        }
    }
}

/// One end of a control structure.
pub struct Control {
    kind: Kind,
    span: Span,
    /// Where a backward jump goes.
    start: Label,
    /// The jumps that go to its end.
    exits: Vec<Label>,
    /// The locals that are visible where it starts.
    scope: Scope,
    closed: bool,
}

fn push_control(host: &mut Host, index: usize) -> Outcome {
    host.push(Cell {
        value: index as i64,
        tag: Tag::CONTROL,
    })
}

fn open(host: &mut Host, kind: Kind, exit: Option<Label>) -> Outcome {
    if host.compiler.controls.len() >= MAX_CONTROLS {
        let message = format!("a word may have at most {MAX_CONTROLS} control structures");
        return Err(host.fail(code::DICTIONARY_OVERFLOW, message));
    }
    let span = host.token_span();
    let definition = host.definition()?;
    let control = Control {
        kind,
        span,
        start: definition.thread.end(),
        exits: exit.into_iter().collect(),
        scope: definition.locals.scope,
        closed: false,
    };
    push_control(host, host.compiler.controls.len())?;
    host.compiler.controls.push(control);
    Ok(())
}

/// The structure of the open definition that `cell` stands for.
fn control_in(host: &Host, cell: Cell) -> Option<usize> {
    let own = host.compiler.definitions.last()?.first_control..host.compiler.controls.len();
    let index = cell.value as usize;
    (cell.tag == Tag::CONTROL && own.contains(&index)).then_some(index)
}

fn top_control(host: &Host) -> Option<usize> {
    control_in(host, host.context.data.peek(0).ok()?)
}

fn close(host: &mut Host, kind: Kind) -> Outcome<usize> {
    host.definition()?;
    let fits = |&index: &usize| {
        let control = &host.compiler.controls[index];
        // `CS-PICK` lets several jumps go back to one place.
        control.kind.serves_as(kind) && (kind == Kind::Dest || !control.closed)
    };
    let index = top_control(host)
        .filter(fits)
        .ok_or_else(|| mismatch(host, kind))?;
    host.pop()?;
    host.compiler.controls[index].closed = true;
    Ok(index)
}

fn mismatch(host: &mut Host, wanted: Kind) -> Fault {
    let here = host.token_span();
    let word = host.text_at(here);
    let error =
        Diagnostic::error().with_label(here.primary(format!("this needs {}", wanted.openers())));
    let error = match host.unclosed_structure() {
        Some(open) if open.kind == wanted => error
            .with_message(format!(
                "something lies on the stack between `{word}` and its start"
            ))
            .with_label(open.span.secondary("the start")),
        Some(open) => error
            .with_message(format!(
                "`{word}` does not match `{}`",
                host.text_at(open.span)
            ))
            .with_label(
                open.span
                    .secondary(format!("this needs {}", open.kind.closers())),
            ),
        None => error.with_message(format!("`{word}` has nothing to match")),
    };
    host.fail_with(code::CONTROL_MISMATCH, error)
}

/// Compiles a jump whose label is set later, and gives its place.
fn jump_ahead(host: &mut Host, jump: fn(Label) -> Op) -> Outcome<Label> {
    let place = host.definition()?.thread.end();
    host.compile(Step::Op(jump(place)))?;
    Ok(place)
}

fn forward(host: &mut Host, jump: fn(Label) -> Op, kind: Kind) -> Outcome {
    let place = jump_ahead(host, jump)?;
    open(host, kind, Some(place))
}

/// Makes the jumps out of structure `index` come here.
fn land(host: &mut Host, index: usize) -> Outcome {
    let control = &mut host.compiler.controls[index];
    let (exits, scope) = (std::mem::take(&mut control.exits), control.scope);
    let definition = host.definition()?;
    let here = definition.thread.end();
    if !exits.is_empty() {
        let falls_through = definition.last_landing == Some(here)
            || !matches!(definition.thread.steps.last(), Some(Step::Op(op)) if !op.falls_through());
        definition.locals.join(scope, falls_through);
        definition.last_landing = Some(here);
    }
    for exit in exits {
        if let Step::Op(op) = &mut definition.thread.steps[exit.index()]
            && let Some(label) = op.target_mut()
        {
            *label = here;
        }
    }
    Ok(())
}

fn resolve(host: &mut Host, kind: Kind) -> Outcome {
    let index = close(host, kind)?;
    land(host, index)
}

fn otherwise(host: &mut Host, before: Kind, after: Kind) -> Outcome {
    let index = close(host, before)?;
    forward(host, Op::Jump, after)?;
    land(host, index)
}

fn backward(host: &mut Host, jump: fn(Label) -> Op) -> Outcome {
    let index = close(host, Kind::Dest)?;
    host.compile(Step::Op(jump(host.compiler.controls[index].start)))
}

fn end_loop(host: &mut Host, step: fn(Label) -> Op) -> Outcome {
    let index = close(host, Kind::Do)?;
    host.compile(Step::Op(step(host.compiler.controls[index].start)))?;
    land(host, index)
}

fn leave(host: &mut Host) -> Outcome {
    let first = host.definition()?.first_control;
    let is_open_loop = |control: &Control| control.kind == Kind::Do && !control.closed;
    let Some(index) = host.compiler.controls[first..]
        .iter()
        .rposition(is_open_loop)
    else {
        return Err(host.fail(
            code::CONTROL_MISMATCH,
            "`LEAVE` stands outside any `DO` loop",
        ));
    };
    host.compile(Prim::Unloop.into())?;
    let jump = jump_ahead(host, Op::Jump)?;
    host.compiler.controls[first + index].exits.push(jump);
    Ok(())
}

/// If the last step calls the word itself, makes it a jump to the word's start.
fn tail_recurse(host: &mut Host) -> Outcome {
    let definition = host.definition()?;
    let own_call = Step::Call(definition.word);
    if let Some(last) = definition
        .thread
        .steps
        .last_mut()
        .filter(|last| **last == own_call)
    {
        *last = Step::Op(Op::Jump(Label::new(0)));
    }
    Ok(())
}

impl Host<'_> {
    /// The innermost structure of the open definition that has no end yet.
    fn unclosed_structure(&self) -> Option<&Control> {
        let controls = &self.compiler.controls;
        let own = &controls[self.compiler.definitions.last()?.first_control..];
        if own.iter().all(|control| control.closed) {
            return None;
        }
        let on_stack = self
            .context
            .data
            .cells()
            .filter_map(|cell| control_in(self, cell));
        // A `BEGIN` that `CS-DROP` has taken needs no end.
        let dropped = own
            .iter()
            .rev()
            .filter(|control| control.kind != Kind::Dest);
        on_stack
            .map(|index| &controls[index])
            .chain(dropped)
            .find(|control| !control.closed)
    }

    pub(in crate::host) fn check_structures_closed(&mut self) -> Outcome {
        let is_broken = self.definition()?.broken;
        let Some(open) = self.unclosed_structure().filter(|_| !is_broken) else {
            while top_control(self).is_some() {
                self.pop()?;
            }
            return Ok(());
        };
        let error = Diagnostic::error()
            .with_message(format!(
                "the definition ends while `{}` is open",
                self.text_at(open.span)
            ))
            .with_label(self.token_span().primary("the end"))
            .with_label(
                open.span
                    .secondary(format!("this needs {}", open.kind.closers())),
            );
        Err(self.fail_with(code::CONTROL_MISMATCH, error))
    }
}
