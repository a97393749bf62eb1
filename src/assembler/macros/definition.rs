//! Reads `MACRO` ... `MEND`.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::arguments;
use super::syntax::{Level, Name, Parser, Reference, Template, Term};
use super::variables::Kind;
use crate::assembler::cursor::{self, Cursor};
use crate::assembler::diagnostics::{Error, Result, fail};
use crate::assembler::first_pass::Assembler;
use crate::assembler::lines::{Fields, Line, Lines, without_remark};
use crate::assembler::operations::Operation;
use crate::assembler::quirks::Quirk;
use crate::assembler::symbols::{fold, upper};
use crate::source::{FileId, Span};

/// The column from which ASMA can take a remark on a model statement.
const REMARK_COLUMN: usize = 16;

#[derive(Debug, Default)]
pub struct Macro {
    pub name: String,
    /// The name of the variable in each slot.
    pub names: IndexSet<String>,
    pub label: Option<usize>,
    pub positional: Vec<usize>,
    /// The slots of the keyword parameters, and their defaults.
    pub keywords: Vec<(usize, String)>,
    pub body: Vec<Statement>,
    /// The statement that each sequence symbol stands on.
    pub targets: Vec<usize>,
}

#[derive(Debug)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
    /// The length of its text, as a measure of the work in it.
    pub size: usize,
}

/// A place in [`Macro::targets`].
pub type Sequence = usize;

#[derive(Debug)]
pub enum Action {
    /// A statement to generate, and its remark.
    Model(Template, Box<str>),
    Declare {
        kind: Kind,
        global: bool,
        /// Each slot, with its dimension if it is an array.
        variables: Vec<(usize, Option<Term>)>,
    },
    Set {
        kind: Kind,
        slot: usize,
        subscript: Option<Term>,
        values: Vec<Term>,
    },
    If(Vec<(Term, Sequence)>),
    Go(Term, Vec<Sequence>),
    SetCounter(Term),
    Exit,
    Nothing,
}

/// Whether `name` is an operation that only a macro can hold.
pub fn is_directive(name: &str) -> bool {
    let typed = name.split_at_checked(3).is_some_and(|(verb, kind)| {
        matches!(verb, "GBL" | "LCL" | "SET") && Kind::of(kind).is_some()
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
        if !cursor::is_name(fields.operation) {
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
        let Some(name) = text.strip_prefix('&').filter(|name| cursor::is_name(name)) else {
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
        let entry = (self.sequences).entry(fold(name, self.parser.case_sensitive).into_owned());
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
        let typed = (operation.split_at_checked(3)).map(|(verb, kind)| (verb, Kind::of(kind)));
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
                global: verb == "GBL",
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

    fn set(&mut self, kind: Kind, label: &str, cursor: &mut Cursor) -> Result<Action> {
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
        let level = if kind == Kind::Binary {
            Level::Xor
        } else {
            Level::Sum
        };
        let values = self.list(cursor, |this, cursor| this.parser.expression(cursor, level))?;
        match (&subscript, kind) {
            (None, _) if values.len() > 1 => fail!("only an array can take several values"),
            (None, _) | (Some(Term::Number(_)), Kind::Arithmetic) => {}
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
        let template = self.parser.template(&mut Cursor::new(&model), false)?;
        Ok(Action::Model(template, remark.into()))
    }
}

impl Assembler<'_> {
    /// Reads a definition from the line after `MACRO`, to be `listed` or not.
    pub fn define_macro(&mut self, lines: &mut Lines, listed: bool) {
        let start = self.diagnostics.origin.span;
        let mut body = Vec::new();
        let mut depth = 1;
        while depth > 0 {
            let Some(line) = lines.next() else {
                let error = Error::new("this `MACRO` has no `MEND`");
                return self.diagnostics.conclude(Err(error));
            };
            if listed {
                self.list(&line.text);
            }
            match Fields::of(&line.text) {
                Some(fields) if fields.is("MACRO") => depth += 1,
                Some(fields) if fields.is("MEND") => depth -= 1,
                None if body.is_empty() => continue,
                _ => {}
            }
            body.push(line);
        }
        let mut faults = Vec::new();
        let definition = self.parse_macro(&body, &mut faults);
        for (span, outcome, quirks) in faults {
            self.diagnostics.origin.span = span;
            (quirks.into_iter()).for_each(|quirk| self.diagnostics.quirks.warn(quirk));
            self.diagnostics.conclude(outcome);
        }
        self.diagnostics.origin.span = start;
        let name = definition.name.as_str().into();
        (self.operations).insert(name, Some(Operation::Macro(Rc::new(definition))));
    }

    /// A macro with a fault is defined with an empty body, so that its calls add no errors.
    fn parse_macro(&self, body: &[Line], faults: &mut Vec<Fault>) -> Macro {
        let mut builder = Builder {
            parser: Parser::new(self.options.case_sensitive, self.characters()),
            definition: Macro::default(),
            sequences: IndexMap::new(),
            span: Span::default(),
        };
        for (index, line) in body.iter().enumerate() {
            let outcome = match Fields::of(&line.text) {
                _ if body.len() == 1 => Err(Error::new("the macro has no prototype")),
                Some(fields) if index == 0 => builder.prototype(fields),
                _ => builder.statement(line),
            };
            let outcome = line.check().and(outcome);
            let quirks: Vec<_> = std::iter::from_fn(|| self.diagnostics.quirks.take()).collect();
            if outcome.is_err() || !quirks.is_empty() {
                faults.push((line.span, outcome, quirks));
            }
        }
        let mut definition = builder.definition;
        definition.names = builder.parser.names;
        for (name, (statement, span)) in builder.sequences {
            definition.targets.push(statement.unwrap_or_else(|| {
                let error = Error::new(format!("the sequence symbol `.{name}` is not defined"));
                faults.push((span, Err(error.at(&name)), Vec::new()));
                0
            }));
        }
        if faults.iter().any(|fault| fault.1.is_err()) {
            definition.body.clear();
        }
        definition
    }

    /// Defines the macros in a library file.
    pub fn read_library(&mut self, file: FileId) {
        self.diagnostics.conclude(Ok(()));
        let caller = self.diagnostics.origin;
        self.diagnostics.enter_call();
        let text = self.files.sources.text(file).clone();
        let mut lines = Lines::new(file, &text, self.options.cards);
        while let Some(line) = lines.next() {
            self.diagnostics.origin.span = line.span;
            match Fields::of(&line.text) {
                None => {}
                Some(fields) if fields.is("MACRO") => self.define_macro(&mut lines, false),
                Some(_) => {
                    let error = Error::new("a library file may hold only macro definitions");
                    self.diagnostics.conclude(Err(error));
                    break;
                }
            }
        }
        self.diagnostics.origin = caller;
    }
}

/// What there is to say about one line of a definition.
type Fault = (Span, Result<()>, Vec<Quirk>);
