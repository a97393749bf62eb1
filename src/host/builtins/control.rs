//! The words that compile control structures.

use cranelift_entity::EntityRef;

use super::{Entry, compiler, private};
use crate::host::Host;
use crate::host::cell::Cell;
use crate::host::dictionary::Step;
use crate::host::fault::Outcome;
use crate::host::structures::{Control, Kind, close, land, open, push_control, top_control};
use crate::program::{Label, Op, Prim};
use crate::source::Diagnostic;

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
        forward(host, Op::JumpIfZero, Kind::While)?;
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
        let error = Diagnostic::error().with_message("`LEAVE` stands outside any `DO` loop");
        return Err(host.mismatch(error));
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
