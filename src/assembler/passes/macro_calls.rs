//! Runs a macro call.

use std::cell::Cell;

use super::macro_expressions::Scope;
use crate::assembler::diagnostics::{Error, Quirk, Result, fail};
use crate::assembler::limits::{DEFAULT_BRANCHES, MAX_ELEMENTS};
use crate::assembler::macros::{
    Action, Macro, Sequence, Statement, Template, Term, VariableKind, Visibility, arguments,
};
use crate::assembler::names::is_name;
use crate::assembler::ranges::in_range;
use crate::assembler::state::{Assembler, Datum, Frame, Slot, Variable};
use crate::assembler::text::Fields;

/// The length of label and operation from which ASMA's folding of generated lines does harm.
const LONGEST_SAFE_NAMES: usize = 68;

enum Flow {
    Next,
    Branch(Sequence),
    Exit,
}

/// One call in progress.
struct Call<'c, 'a> {
    assembler: &'c mut Assembler<'a>,
    definition: &'c Macro,
    frame: &'c mut Frame,
    work: Cell<usize>,
}

impl Assembler<'_> {
    pub fn call_macro(&mut self, definition: &Macro, fields: Fields) -> Result<()> {
        if self.diagnostics.origin.is_generated() && !self.options.list_inner_calls {
            self.listing.hide();
        }
        let mut frame = self.globals.spare.pop().unwrap_or_default();
        self.budget.spend(4 * definition.names.len())?;
        self.bind(&mut frame, definition, fields)?;
        self.globals.depth += 1;
        let outcome = self.nested(|assembler| {
            assembler.diagnostics.enter_call();
            let mut call = Call {
                assembler,
                definition,
                frame: &mut frame,
                work: Cell::new(0),
            };
            let outcome = call.run();
            assembler.diagnostics.conclude(outcome);
        });
        self.globals.depth -= 1;
        self.globals.spare.push(frame);
        outcome
    }

    /// Sets `frame` up with the arguments of a call.
    fn bind(&mut self, frame: &mut Frame, definition: &Macro, fields: Fields) -> Result<()> {
        self.globals.calls += 1;
        frame.index = self.globals.calls;
        frame.branches_left = DEFAULT_BRANCHES;
        frame.section = (self.layout.current()).and_then(|id| self.layout.section(id).name);
        (frame.psw, frame.ccw) = (self.psw, self.ccw);
        frame.text.clear();
        frame.list.clear();
        frame.slots.clear();
        frame.slots.resize(definition.names.len(), Slot::Undeclared);
        for (slot, default) in &definition.keywords {
            frame.slots[*slot] = Slot::Parameter(frame.keep(default));
        }
        let label = frame.keep(fields.label);
        frame.list.push(label);
        let operands = match arguments::field(fields.operands) {
            // After a macro that takes no operands, anything is a remark.
            Err(_) if definition.positional.is_empty() && definition.keywords.is_empty() => "",
            operands => operands?,
        };
        for argument in arguments::split(operands) {
            let keyword = (argument.split_once('=')).filter(|(name, _)| is_name(name));
            let Some((name, value)) = keyword else {
                let range = frame.keep(argument);
                frame.list.push(range);
                continue;
            };
            let slot = (definition.names).get_index_of(&*self.options.case().fold(name));
            match slot.filter(|&slot| matches!(frame.slots[slot], Slot::Parameter(_))) {
                Some(slot) => frame.slots[slot] = Slot::Parameter(frame.keep(value)),
                None => {
                    let message = format!("`{}` has no keyword `{name}`", definition.name);
                    return Err(Error::new(message).at(name));
                }
            }
        }
        let positional = (1..).zip(definition.positional.iter().copied());
        for (index, slot) in positional.chain(definition.label.map(|slot| (0, slot))) {
            frame.slots[slot] = Slot::Parameter(frame.list.get(index).cloned().unwrap_or_default());
        }
        Ok(())
    }
}

impl<'a> Call<'_, 'a> {
    fn scope(&self) -> Scope<'_, 'a> {
        Scope {
            assembler: self.assembler,
            definition: self.definition,
            frame: self.frame,
            work: &self.work,
        }
    }

    fn run(&mut self) -> Result<()> {
        let mut next = 0;
        while let Some(statement) = self.definition.body.get(next)
            && !self.assembler.diagnostics.is_stopped()
            && !self.assembler.ended
        {
            self.assembler.diagnostics.origin.span = statement.span;
            let flow = self.execute(statement)?;
            (self.assembler.budget).spend(statement.size + self.work.take())?;
            next = match flow {
                Flow::Next => next + 1,
                Flow::Exit => break,
                Flow::Branch(_) if self.frame.branches_left <= 0 => {
                    let error = Error::new("the macro branches too often");
                    let note =
                        format!("a call may branch {DEFAULT_BRANCHES} times; `ACTR` sets that");
                    return Err(error.note(note));
                }
                Flow::Branch(sequence) => {
                    self.frame.branches_left -= 1;
                    self.definition.targets[sequence]
                }
            };
            self.assembler.diagnostics.conclude(Ok(()));
        }
        Ok(())
    }

    fn execute(&mut self, statement: &Statement) -> Result<Flow> {
        match &statement.action {
            Action::Model(template, remark) => self.generate(template, remark)?,
            Action::Declare {
                kind,
                visibility,
                variables,
            } => {
                for (slot, dimension) in variables {
                    self.declare(*slot, *kind, *visibility, dimension.as_ref())?;
                }
            }
            Action::Set {
                kind,
                slot,
                subscript,
                values,
            } => self.set(*slot, *kind, subscript.as_ref(), values)?,
            Action::If(cases) => {
                for (condition, target) in cases {
                    if self.scope().truth(condition)? {
                        return Ok(Flow::Branch(*target));
                    }
                }
            }
            Action::Go(choice, targets) => {
                let index = usize::try_from(self.scope().number(choice)?.saturating_sub(1));
                if let Some(&target) = index.ok().and_then(|index| targets.get(index)) {
                    return Ok(Flow::Branch(target));
                }
            }
            Action::SetCounter(count) => self.frame.branches_left = self.scope().number(count)?,
            Action::Exit => return Ok(Flow::Exit),
            Action::Nothing => {}
        }
        Ok(Flow::Next)
    }

    fn generate(&mut self, template: &Template, remark: &str) -> Result<()> {
        let mut line = std::mem::take(&mut self.frame.line);
        line.clear();
        self.scope().substitute(template, &mut line)?;
        let assembler = &mut *self.assembler;
        if assembler.options.listing {
            assembler.list(&aligned(&line, remark));
        }
        if let Some(fields) = Fields::of(&line) {
            if fields.label.len() + fields.operation.len() > LONGEST_SAFE_NAMES {
                assembler.diagnostics.quirks.warn(Quirk::LongStatement);
            }
            let outcome = assembler.statement(fields).map_err(|error| {
                error.note(format!("the statement is: {}", aligned(&line, "").trim()))
            });
            assembler.diagnostics.conclude(outcome);
        }
        self.frame.line = line;
        Ok(())
    }

    fn declare(
        &mut self,
        slot: usize,
        kind: VariableKind,
        visibility: Visibility,
        dimension: Option<&Term>,
    ) -> Result<()> {
        let name = self.definition.names[slot].as_str();
        let size = |term| {
            let size = self.scope().number(term)?;
            Ok(in_range(size, 1..=MAX_ELEMENTS as i128, "a dimension")? as usize)
        };
        let fresh = Variable::new(kind, dimension.map(size).transpose()?);
        match self.frame.slots[slot] {
            Slot::Undeclared => {}
            Slot::Global(_) if visibility == Visibility::Global => {}
            _ => return Err(Error::new(format!("`&{name}` is already declared")).at(name)),
        }
        let globals = &mut self.assembler.globals.variables;
        self.frame.slots[slot] = match globals.get_full(name) {
            _ if visibility == Visibility::Local => Slot::Local(fresh),
            // As in ASMA, the first declaration decides the type.
            Some((index, ..)) => Slot::Global(index),
            None => Slot::Global(globals.insert_full(name.into(), fresh).0),
        };
        Ok(())
    }

    fn set(
        &mut self,
        slot: usize,
        kind: VariableKind,
        subscript: Option<&Term>,
        values: &[Term],
    ) -> Result<()> {
        let name = self.definition.names[slot].as_str();
        let subscript = subscript.map(|s| self.scope().number(s)).transpose()?;
        if let Slot::Undeclared = self.frame.slots[slot] {
            self.frame.slots[slot] = Slot::Local(Variable::new(kind, subscript.map(|_| 0)));
        }
        for (term, further) in values.iter().zip(0..) {
            let scope = self.scope();
            let value = match kind {
                VariableKind::Arithmetic => Datum::Number(scope.number(term)?),
                VariableKind::Binary => Datum::Number(scope.truth(term)?.into()),
                VariableKind::Character => Datum::Text(scope.string(term)?.into_owned().into()),
            };
            let variable = match &mut self.frame.slots[slot] {
                Slot::Local(variable) => variable,
                Slot::Global(index) => &mut self.assembler.globals.variables[*index],
                _ => fail!("the parameter `&{name}` cannot be set"),
            };
            if variable.read_only {
                fail!("`&{name}` is a system variable, and cannot be set");
            }
            if variable.kind != kind {
                fail!("`&{name}` is a variable of another type");
            }
            let subscript = subscript.map(|first| first.saturating_add(further));
            let growth = variable.set(variable.place(subscript, name)?, value);
            self.work.set(self.work.get() + growth * size_of::<Datum>());
        }
        Ok(())
    }
}

/// A generated statement with its fields in their usual columns.
fn aligned(line: &str, remark: &str) -> String {
    match Fields::of(line) {
        Some(f) => format!("{:8} {:5} {}{remark}", f.label, f.operation, f.operands),
        None => format!("{line}{remark}"),
    }
}
