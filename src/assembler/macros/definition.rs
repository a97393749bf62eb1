//! Parses `MACRO` ... `MEND`.

use indexmap::IndexMap;

use super::arguments;
use super::syntax::{Level, Parser, Within};
use super::tree::{
    Action, Macro, Name, Reference, Sequence, Statement, Term, VariableKind, Visibility,
};
use crate::assembler::diagnostics::{Error, Quirk, Result, fail};
use crate::assembler::names::{Case, is_name, upper};
use crate::assembler::text::{Characters, Cursor, Fields, Line, Lines, without_remark};
use crate::source::Span;

/// The column from which ASMA can take a remark on a model statement.
const REMARK_COLUMN: usize = 16;

/// Whether `name` is an operation that only a macro can hold.
pub fn is_macro_directive(name: &str) -> bool {
    let typed = name.split_at_checked(3).is_some_and(|(verb, kind)| {
        matches!(verb, "GBL" | "LCL" | "SET") && VariableKind::of(kind).is_some()
    });
    typed || matches!(name, "ACTR" | "AGO" | "AIF" | "ANOP" | "MEND" | "MEXIT")
}

struct Builder<'a> {
    parser: Parser<'a>,
    definition: Macro,
    /// Each sequence symbol's statement, if it is defined yet, and its first mention.
    sequences: IndexMap<String, (Option<usize>, Span)>,
    span: Span,
}

impl Builder<'_> {
    fn prototype(&mut self, fields: Fields) -> Result<()> {
        if !is_name(fields.operation) {
            fail!("expected the macro's name and parameters");
        }
        self.definition.name = fields.operation.to_ascii_uppercase();
        if !fields.label.is_empty() {
            self.definition.label = Some(self.parameter(fields.label)?);
        }
        for operand in arguments::split(arguments::field(fields.operands)?) {
            match operand.split_once('=') {
                Some((name, default)) => {
                    let slot = self.parameter(name)?;
                    self.definition.keywords.push((slot, default.to_owned()));
                }
                None if operand.is_empty() => {}
                None => {
                    let slot = self.parameter(operand)?;
                    self.definition.positional.push(slot);
                }
            }
        }
        Ok(())
    }

    fn parameter(&mut self, text: &str) -> Result<usize> {
        let Some(name) = text.strip_prefix('&').filter(|name| is_name(name)) else {
            return Err(Error::new(format!("expected a parameter, found `{text}`")).at(text));
        };
        let fresh = self.parser.names.len();
        if self.parser.slot(name) != fresh {
            fail!("the parameter `{text}` is named twice");
        }
        Ok(fresh)
    }

    fn sequence(&mut self, cursor: &mut Cursor) -> Result<Sequence> {
        if !cursor.eat(b'.') {
            return Err(cursor.expected("a sequence symbol"));
        }
        let name = cursor.expect_name("a sequence symbol")?;
        let entry = (self.sequences).entry(self.parser.case.fold(name).into_owned());
        let index = entry.index();
        entry.or_insert((None, self.span));
        Ok(index)
    }

    fn statement(&mut self, line: &Line) -> Result<()> {
        self.span = line.span;
        self.parser.next_statement();
        let action = match Fields::of(&line.text) {
            Some(fields) => self.action(fields, &line.text)?,
            None if line.text.starts_with('*') => Action::Model(Vec::new(), (*line.text).into()),
            None => return Ok(()),
        };
        self.definition.body.push(Statement {
            action,
            span: line.span,
            size: line.text.len(),
        });
        Ok(())
    }

    fn action(&mut self, mut fields: Fields, text: &str) -> Result<Action> {
        if fields.label.starts_with('.') {
            let index = self.sequence(&mut Cursor::new(fields.label))?;
            let place = &mut self.sequences[index].0;
            if place.replace(self.definition.body.len()).is_some() {
                fail!("the sequence symbol `{}` is defined twice", fields.label);
            }
            fields.label = "";
        }
        let cursor = &mut Cursor::new(fields.operands);
        let operation = upper(fields.operation);
        let typed =
            (operation.split_at_checked(3)).map(|(verb, kind)| (verb, VariableKind::of(kind)));
        let action = match (&*operation, typed) {
            ("ANOP" | "MEND", _) => return Ok(Action::Nothing),
            ("MEXIT", _) => return Ok(Action::Exit),
            ("MACRO", _) => fail!("a macro cannot be defined within another"),
            ("ACTR", _) => Action::SetCounter(self.parser.expression(cursor, Level::Sum)?),
            ("AIF", _) => Action::If(self.list(cursor, |this, cursor| {
                let condition = this.parser.expression(cursor, Level::Term)?;
                Ok((condition, this.sequence(cursor)?))
            })?),
            ("AGO", _) => {
                let choice = match cursor.peek() {
                    b'(' => self.parser.expression(cursor, Level::Term)?,
                    _ => Term::Number(1),
                };
                Action::Go(choice, self.list(cursor, Self::sequence)?)
            }
            (_, Some(("SET", Some(kind)))) => self.set(kind, fields.label, cursor)?,
            (_, Some((verb @ ("GBL" | "LCL"), Some(kind)))) => Action::Declare {
                kind,
                visibility: if verb == "GBL" {
                    Visibility::Global
                } else {
                    Visibility::Local
                },
                variables: self.list(cursor, Self::declaration)?,
            },
            _ => return self.model(fields, text),
        };
        cursor.expect_end().map(|()| action)
    }

    fn list<T>(
        &mut self,
        cursor: &mut Cursor,
        item: impl Fn(&mut Self, &mut Cursor) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self, cursor)?];
        while cursor.eat(b',') && !cursor.at_end() {
            items.push(item(self, cursor)?);
        }
        Ok(items)
    }

    fn declaration(&mut self, cursor: &mut Cursor) -> Result<(usize, Option<Term>)> {
        cursor.eat(b'&');
        let slot = self.parser.slot(cursor.expect_name("a variable")?);
        let dimension =
            (cursor.peek() == b'(').then(|| self.parser.expression(cursor, Level::Term));
        Ok((slot, dimension.transpose()?))
    }

    fn set(&mut self, kind: VariableKind, label: &str, cursor: &mut Cursor) -> Result<Action> {
        if !label.starts_with('&') {
            fail!("the variable to set must stand in the name field");
        }
        let target = &mut Cursor::new(label);
        let Reference {
            name,
            mut subscripts,
        } = self.parser.reference(target)?;
        target.expect_end()?;
        let (Name::Slot(slot), 0..=1) = (name, subscripts.len()) else {
            fail!("`{label}` cannot be set");
        };
        let subscript = subscripts.pop();
        let level = if kind == VariableKind::Binary {
            Level::Xor
        } else {
            Level::Sum
        };
        let values = self.list(cursor, |this, cursor| this.parser.expression(cursor, level))?;
        match (&subscript, kind) {
            (None, _) if values.len() > 1 => fail!("only an array can take several values"),
            (None, _) | (Some(Term::Number(_)), VariableKind::Arithmetic) => {}
            _ => (self.parser.characters.quirks).unsupported("setting this array element"),
        }
        Ok(Action::Set {
            kind,
            slot,
            subscript,
            values,
        })
    }

    fn model(&mut self, fields: Fields, text: &str) -> Result<Action> {
        let operands = without_remark(fields.operands);
        let remark = &fields.operands[operands.len()..];
        let column = text.len() - remark.trim_start().len() + 1;
        if column < REMARK_COLUMN && !remark.trim().is_empty() {
            let what = "a remark before column 16 of a model statement";
            self.parser.characters.quirks.unsupported(what);
        }
        let model = format!("{:8} {:5} {operands}", fields.label, fields.operation);
        let template = self
            .parser
            .template(&mut Cursor::new(&model), Within::Statement)?;
        Ok(Action::Model(template, remark.into()))
    }

    fn finish(mut self, findings: &mut Vec<Finding>) -> Macro {
        self.definition.names = self.parser.names;
        for (name, (statement, span)) in self.sequences {
            self.definition.targets.push(statement.unwrap_or_else(|| {
                let error = Error::new(format!("the sequence symbol `.{name}` is not defined"));
                let (outcome, quirks) = (Err(error.at(&name)), Vec::new());
                findings.push(Finding {
                    span,
                    outcome,
                    quirks,
                });
                0
            }));
        }
        self.definition
    }
}

/// The lines after a `MACRO`, as far as its `MEND`.
pub fn definition_lines<'t>(lines: &mut Lines<'t>) -> Result<Vec<Line<'t>>> {
    let (mut taken, mut depth) = (Vec::new(), 1);
    for line in lines {
        match Fields::of(&line.text) {
            Some(fields) if fields.is("MACRO") => depth += 1,
            Some(fields) if fields.is("MEND") => depth -= 1,
            _ => {}
        }
        taken.push(line);
        if depth == 0 {
            return Ok(taken);
        }
    }
    fail!("this `MACRO` has no `MEND`")
}

/// What there is to say about one line of a definition.
pub struct Finding {
    pub span: Span,
    pub outcome: Result<()>,
    pub quirks: Vec<Quirk>,
}

/// A macro with a fault gets an empty body, so that its calls add no errors.
pub fn parse_macro(lines: &[Line], case: Case, characters: Characters) -> (Macro, Vec<Finding>) {
    let mut builder = Builder {
        parser: Parser::new(case, characters),
        definition: Macro::default(),
        sequences: IndexMap::new(),
        span: Span::default(),
    };
    let is_comment = |line: &&Line| Fields::of(&line.text).is_none();
    let lines = &lines[lines.iter().take_while(is_comment).count()..];
    let mut findings = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let outcome = match Fields::of(&line.text) {
            _ if lines.len() == 1 => Err(Error::new("the macro has no prototype")),
            Some(fields) if index == 0 => builder.prototype(fields),
            _ => builder.statement(line),
        };
        let (span, outcome) = (line.span, line.check().and(outcome));
        let quirks: Vec<_> = std::iter::from_fn(|| characters.quirks.take()).collect();
        if outcome.is_err() || !quirks.is_empty() {
            findings.push(Finding {
                span,
                outcome,
                quirks,
            });
        }
    }
    let mut definition = builder.finish(&mut findings);
    if findings.iter().any(|finding| finding.outcome.is_err()) {
        definition.body.clear();
    }
    (definition, findings)
}
