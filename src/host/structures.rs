//! The control-flow stack. Each open structure is a tagged cell on the data stack.

use super::Host;
use super::cell::{Cell, Tag};
use super::dictionary::Step;
use super::fault::{Fault, Outcome};
use super::locals::Scope;
use crate::program::Exception;
use crate::program::Label;
use crate::source::{Diagnostic, Span};
use cranelift_entity::EntityRef;

const MAX_CONTROLS: usize = 250_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Orig,
    While,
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
                (Kind::Orig | Kind::While | Kind::Of, Kind::Orig | Kind::Of)
            )
    }

    fn openers(self) -> &'static str {
        match self {
            Kind::Orig | Kind::While => "`IF`, `ELSE` or `WHILE`",
            Kind::Dest => "`BEGIN`",
            Kind::Do => "`DO`",
            Kind::Case | Kind::EndOf => "`CASE`",
            Kind::Of => "`OF`",
        }
    }

    fn closers(self) -> &'static str {
        match self {
            Kind::Orig => "`THEN`",
            Kind::While => "`REPEAT` or `THEN`",
            Kind::Dest => "`UNTIL`, `AGAIN` or `REPEAT`",
            Kind::Do => "`LOOP` or `+LOOP`",
            Kind::Case | Kind::EndOf => "`ENDCASE`",
            Kind::Of => "`ENDOF`",
        }
    }
}

/// One end of a control structure.
pub struct Control {
    pub kind: Kind,
    span: Span,
    /// Where a backward jump goes.
    pub start: Label,
    /// The jumps that go to its end.
    pub exits: Vec<Label>,
    /// The locals that are visible where it starts.
    scope: Scope,
    pub closed: bool,
}

pub fn push_control(host: &mut Host, index: usize) -> Outcome {
    host.push(Cell {
        value: index as i64,
        tag: Tag::CONTROL,
    })
}

pub fn open(host: &mut Host, kind: Kind, exit: Option<Label>) -> Outcome {
    if host.compiler.controls.len() >= MAX_CONTROLS {
        let message = format!("a word may have at most {MAX_CONTROLS} control structures");
        return Err(host.fail(Exception::DictionaryOverflow, message));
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

pub fn top_control(host: &Host) -> Option<usize> {
    control_in(host, host.context.data.peek(0).ok()?)
}

pub fn close(host: &mut Host, kind: Kind) -> Outcome<usize> {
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
    let word = host.sources.slice(here);
    let error = Diagnostic::error()
        .with_label(here.primary(format!("this goes with {}", wanted.openers())));
    let error = match host.unclosed_structure() {
        Some(open) if open.kind.serves_as(wanted) => error
            .with_message(format!(
                "something lies on the stack between `{word}` and its start"
            ))
            .with_label(open.span.secondary("the start")),
        Some(open) => error
            .with_message(format!(
                "`{word}` does not match `{}`",
                host.sources.slice(open.span)
            ))
            .with_label(
                open.span
                    .secondary(format!("this needs {}", open.kind.closers())),
            ),
        None => error.with_message(format!("`{word}` has nothing to match")),
    };
    host.mismatch(error)
}

/// Makes the jumps out of structure `index` come here.
pub fn land(host: &mut Host, index: usize) -> Outcome {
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

impl Host<'_> {
    /// The innermost structure of the open definition that has no end yet.
    pub(super) fn unclosed_structure(&self) -> Option<&Control> {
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

    /// Empties the control-flow stack at the end of a definition.
    pub(super) fn check_structures_closed(&mut self) -> Outcome {
        if let Some(error) = self.unclosed_structure().map(|open| self.left_open(open)) {
            match self.mismatch(error) {
                Fault::Noted => {}
                fault => return Err(fault),
            }
        }
        while top_control(self).is_some() {
            self.pop()?;
        }
        Ok(())
    }

    fn left_open(&self, open: &Control) -> Diagnostic {
        Diagnostic::error()
            .with_message(format!(
                "the definition ends while `{}` is open",
                self.sources.slice(open.span)
            ))
            .with_label(self.token_span().primary("the end"))
            .with_label(
                open.span
                    .secondary(format!("this needs {}", open.kind.closers())),
            )
    }
}
