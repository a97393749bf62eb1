//! Evaluates the expressions of the macro language, and replaces variables in text.

use std::borrow::Cow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt::Write;

use crate::assembler::control_words::WordFormat;
use crate::assembler::diagnostics::{Error, Quirk, Quirks, Result, fail};
use crate::assembler::limits::MAX_TEXT;
use crate::assembler::macros::{
    Binary, Macro, Name, Piece, Reference, System, Template, Term, arguments,
};
use crate::assembler::names::is_name;
use crate::assembler::state::{Assembler, Datum, Frame, Operation, Slot, Variable};
use crate::assembler::text::{Attribute, Cursor, Operator, self_defining};
use crate::ebcdic::CodePage;

/// All that an expression within one call can see.
pub struct Scope<'s, 'a> {
    pub assembler: &'s Assembler<'a>,
    pub definition: &'s Macro,
    pub frame: &'s Frame,
    /// The bytes of text that have been read, as a measure of work.
    pub work: &'s Cell<usize>,
}

fn text<'t>(text: impl Into<Cow<'t, str>>) -> Datum<'t> {
    Datum::Text(text.into())
}

/// The variable, if `term` is nothing else, in quotes or not.
fn lone_variable(term: &Term) -> Option<&Reference> {
    match term {
        Term::Variable(reference) => Some(reference),
        Term::String(pieces) => match pieces.as_slice() {
            [Piece::Variable(reference)] => Some(reference),
            _ => None,
        },
        _ => None,
    }
}

fn too_long() -> Error {
    Error::fatal(format!("generated text is longer than {MAX_TEXT} bytes"))
}

impl<'s> Scope<'s, '_> {
    fn quirks(&self) -> &Quirks {
        &self.assembler.diagnostics.quirks
    }

    /// Appends `template` to `output` with its variables replaced.
    pub fn substitute(&self, template: &'s Template, output: &mut String) -> Result<()> {
        for piece in template {
            match piece {
                Piece::Text(text) => output.push_str(text),
                Piece::Variable(reference) => match self.variable(reference)? {
                    Datum::Text(text) => output.push_str(&text),
                    Datum::Number(number) => drop(write!(output, "{number}")),
                },
            }
            if output.len() > MAX_TEXT {
                return Err(too_long());
            }
        }
        Ok(())
    }

    pub fn number(&self, term: &'s Term) -> Result<i128> {
        self.to_number(self.evaluate(term)?)
    }

    pub fn truth(&self, term: &'s Term) -> Result<bool> {
        Ok(self.number(term)? != 0)
    }

    pub fn string(&self, term: &'s Term) -> Result<Cow<'s, str>> {
        Ok(match self.evaluate(term)? {
            Datum::Text(text) => text,
            Datum::Number(number) => number.to_string().into(),
        })
    }

    fn to_number(&self, datum: Datum) -> Result<i128> {
        let text = match datum {
            Datum::Number(number) => return Ok(number),
            Datum::Text(text) => text,
        };
        if let Some(number) = self.self_defining(&text) {
            return Ok(number);
        }
        (self.quirks()).unsupported("arithmetic on text that is not a self-defining term");
        match text.strip_prefix('-').and_then(|t| self.self_defining(t)) {
            Some(number) => Ok(-number),
            None if is_name(&text) => self.symbol(&text),
            None if text.is_empty() => fail!("an empty value is used as a number"),
            None => fail!("`{text}` is used as a number, but is not a self-defining term"),
        }
    }

    fn self_defining(&self, text: &str) -> Option<i128> {
        let cursor = &mut Cursor::new(text);
        let number = self_defining(cursor, self.assembler.characters()).ok()??;
        cursor.rest().is_empty().then_some(number)
    }

    fn symbol(&self, name: &str) -> Result<i128> {
        match self.assembler.symbols.find(name) {
            Some(definition) => definition.value.number("a symbol in a macro expression"),
            None => Err(self.assembler.undefined(name)),
        }
    }

    fn evaluate(&self, term: &'s Term) -> Result<Datum<'s>> {
        Ok(match term {
            Term::Number(number) => Datum::Number(*number),
            Term::Symbol(name) => Datum::Number(self.symbol(name)?),
            Term::Variable(reference) => self.variable(reference)?,
            Term::String(template) => self.quoted(template)?,
            Term::Substring(parts) => self.substring(&parts.0, &parts.1, parts.2.as_ref())?,
            Term::Attribute(attribute, subject) => self.attribute(*attribute, subject)?,
            Term::Not(operand) => Datum::Number((!self.truth(operand)?).into()),
            Term::NotCompare(comparison) => Datum::Number(self.not_compare(comparison)?.into()),
            Term::Binary(operator, operands) => self.binary(*operator, &operands.0, &operands.1)?,
        })
    }

    fn quoted(&self, template: &'s Template) -> Result<Datum<'s>> {
        match template.as_slice() {
            [Piece::Text(only)] => return Ok(text(&**only)),
            [Piece::Variable(only)] => {
                return Ok(match self.variable(only)? {
                    Datum::Number(number) => text(number.to_string()),
                    found => found,
                });
            }
            _ => {}
        }
        let mut string = String::new();
        self.substitute(template, &mut string)?;
        Ok(text(string))
    }

    fn binary(&self, operator: Binary, left: &'s Term, right: &'s Term) -> Result<Datum<'s>> {
        Ok(Datum::Number(match operator {
            Binary::Arithmetic(operator) => {
                let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
                if let Datum::Text(_) = right
                    && (matches!(left, Datum::Text(_))
                        || matches!(operator, Operator::Subtract | Operator::Divide))
                {
                    self.quirks()
                        .unsupported("a parameter in this place of an arithmetic expression");
                }
                operator.apply(self.to_number(left)?, self.to_number(right)?)?
            }
            Binary::And => (self.truth(left)? & self.truth(right)?).into(),
            Binary::Or => (self.truth(left)? | self.truth(right)?).into(),
            Binary::Xor => (self.truth(left)? ^ self.truth(right)?).into(),
            Binary::Concatenate => {
                let joined = self.string(left)? + self.string(right)?;
                return (joined.len() <= MAX_TEXT)
                    .then(|| text(joined))
                    .ok_or_else(too_long);
            }
            Binary::Compare(comparison) => comparison.holds(self.compare(left, right)?).into(),
        }))
    }

    /// As in ASMA, a variable that is alone in quotes counts as itself, and strings are ordered in
    /// EBCDIC if either is such a variable, but otherwise in ASCII.
    fn compare(&self, left: &'s Term, right: &'s Term) -> Result<Ordering> {
        let side = |term: &'s Term| match lone_variable(term) {
            Some(reference) => self.variable(reference),
            None => self.evaluate(term),
        };
        let in_ebcdic = lone_variable(left).or(lone_variable(right)).is_some();
        let code = |byte: u8| {
            if in_ebcdic {
                CodePage::Cp1047.encode(byte)
            } else {
                byte
            }
        };
        Ok(match (side(left)?, side(right)?) {
            (Datum::Text(left), Datum::Text(right)) => {
                left.bytes().map(code).cmp(right.bytes().map(code))
            }
            (Datum::Number(left), Datum::Number(right)) => left.cmp(&right),
            _ => {
                self.quirks().unsupported("comparing text with a number");
                match (self.evaluate(left)?, self.evaluate(right)?) {
                    (Datum::Text(left), Datum::Text(right)) => left.cmp(&right),
                    (left, right) => self.to_number(left)?.cmp(&self.to_number(right)?),
                }
            }
        })
    }

    fn not_compare(&self, comparison: &'s Term) -> Result<bool> {
        if let Term::Binary(Binary::Compare(compare), operands) = comparison
            && let Datum::Number(left) = self.evaluate(&operands.0)?
        {
            let right = self.number(&operands.1)?;
            let test = |left: i128| compare.holds(left.cmp(&right));
            let (ours, asma) = (!test(left), test((left == 0).into()));
            return Ok(self.quirks().choose(Quirk::NotBeforeComparison, ours, asma));
        }
        (self.quirks()).unsupported("`NOT` before a comparison of strings");
        Ok(!self.truth(comparison)?)
    }

    fn substring(
        &self,
        string: &'s Term,
        start: &'s Term,
        length: Option<&'s Term>,
    ) -> Result<Datum<'s>> {
        let (string, start) = (self.string(string)?, self.number(start)?);
        let length = length.map(|length| self.number(length)).transpose()?;
        if start < 1 || length.is_some_and(|length| length < 0) {
            fail!("a substring starts at 1 or later, and its length is not negative");
        }
        let size = string.chars().count() as i128;
        if start > size || length.is_none_or(|length| length > size - start + 1) {
            (self.quirks()).unsupported("a substring that runs to or past the end of its string");
        }
        let rest = string.chars().skip((start - 1).min(size) as usize);
        let part: String = rest
            .take(length.unwrap_or(size).min(size) as usize)
            .collect();
        Ok(text(part))
    }

    /// The variable behind a slot that holds no parameter.
    fn declared(&self, slot: usize) -> Result<&'s Variable> {
        let (globals, name) = (&self.assembler.globals, &self.definition.names[slot]);
        match &self.frame.slots[slot] {
            Slot::Local(variable) => Ok(variable),
            Slot::Global(index) => Ok(&globals.variables[*index]),
            _ => (globals.system(name))
                .ok_or_else(|| Error::new(format!("undefined variable `&{name}`")).at(name)),
        }
    }

    fn variable(&self, reference: &'s Reference) -> Result<Datum<'s>> {
        let (frame, subscripts) = (self.frame, reference.subscripts.as_slice());
        let found = match reference.name {
            Name::System(System::List) => {
                let Some((first, others)) = subscripts.split_first() else {
                    fail!("`&SYSLIST` needs a subscript");
                };
                let Ok(index) = usize::try_from(self.number(first)?) else {
                    fail!("the subscript of `&SYSLIST` is out of range");
                };
                let range = frame.list.get(index).cloned().unwrap_or_default();
                text(self.element(&frame.text[range], others)?)
            }
            Name::System(_) if !subscripts.is_empty() => {
                fail!("this system variable takes no subscript; write a period before the `(`")
            }
            Name::System(which) => self.system(which),
            Name::Slot(slot) => match &frame.slots[slot] {
                Slot::Parameter(range) => {
                    text(self.element(&frame.text[range.clone()], subscripts)?)
                }
                _ => {
                    let (variable, name) = (self.declared(slot)?, &self.definition.names[slot]);
                    let subscript = subscripts.first().map(|s| self.number(s)).transpose()?;
                    let place = variable.place(subscript, name)?;
                    if subscripts.len() > 1 {
                        fail!("the array `&{name}` takes one subscript");
                    }
                    variable.get(place)
                }
            },
        };
        if let Datum::Text(text) = &found {
            self.work.set(self.work.get() + text.len());
        }
        Ok(found)
    }

    fn system(&self, which: System) -> Datum<'s> {
        let (frame, symbols) = (self.frame, &self.assembler.symbols);
        let name =
            |format: Option<WordFormat>| text(format.map(WordFormat::name).unwrap_or_default());
        match which {
            System::Ccw => name(frame.ccw.map(WordFormat::Ccw)),
            System::Psw => name(frame.psw.map(WordFormat::Psw)),
            System::Index => text(format!("{:04}", frame.index)),
            System::Macro => text(&self.definition.name),
            System::Nesting => Datum::Number(self.assembler.globals.depth.into()),
            System::Section => text(frame.section.map_or("", |id| symbols.name(id))),
            System::List => text(""),
        }
    }

    /// The part of `argument` that `subscripts` pick out.
    fn element(&self, mut argument: &'s str, subscripts: &'s [Term]) -> Result<&'s str> {
        if subscripts.len() > 1 {
            self.quirks().unsupported("sublists within sublists");
        }
        for subscript in subscripts {
            let place = self.number(subscript)?;
            if place < 1 {
                fail!("the elements of a sublist are counted from 1, so there is no {place}");
            }
            self.work.set(self.work.get() + argument.len());
            argument = match (arguments::sublist(argument), usize::try_from(place - 1)) {
                (Some(list), Ok(index)) => arguments::split(list).nth(index).unwrap_or_default(),
                (None, Ok(0)) => self.quirks().choose(Quirk::PlainSublist, argument, ""),
                _ => "",
            };
        }
        Ok(argument)
    }

    fn attribute(&self, attribute: Attribute, subject: &'s Term) -> Result<Datum<'s>> {
        use Attribute::{CharacterCount, Defined, ElementCount, Scale, Type};
        let letter = attribute.letter();
        let name = match (subject, attribute) {
            (Term::Variable(reference), ElementCount) => {
                return self.count(reference).map(Datum::Number);
            }
            (Term::Symbol(_), CharacterCount | ElementCount) => {
                fail!("`{letter}'` needs a variable")
            }
            (Term::Symbol(name), _) => Cow::Borrowed(&**name),
            _ => match (self.evaluate(subject)?, attribute) {
                (Datum::Text(name), _) => name,
                (_, Type) => return Ok(text("N")),
                (_, CharacterCount | Scale) => return Ok(Datum::Number(0)),
                _ => fail!("`{letter}'` needs a symbol, not a number"),
            },
        };
        let definition = self.assembler.symbols.find(&name);
        Ok(match (attribute, definition) {
            (CharacterCount, _) => Datum::Number(name.chars().count() as i128),
            (Defined, _) => Datum::Number(definition.is_some().into()),
            (Attribute::Operation, _) => text(self.operation_attribute(&name)),
            (Type, Some(found)) => text(char::from(found.attributes.letter).to_string()),
            (Type, None) => text(self.self_defining(&name).map_or("U", |_| "N")),
            (_, Some(found)) => Datum::Number(self.assembler.attribute(attribute, found)),
            (_, None) => return Err(self.assembler.undefined(&name)),
        })
    }

    /// What `N'` gives. As in ASMA, whose macro libraries rely on it, an argument that is no
    /// sublist has no elements, and `&SYSLIST` counts the label.
    fn count(&self, reference: &'s Reference) -> Result<i128> {
        let whole = reference.subscripts.is_empty();
        let count = match reference.name {
            Name::System(System::List) if whole => self.frame.list.len(),
            Name::Slot(slot) if !matches!(self.frame.slots[slot], Slot::Parameter(_)) => {
                self.declared(slot)?.dimension.unwrap_or(0)
            }
            _ => match self.variable(reference)? {
                Datum::Text(argument) => {
                    arguments::sublist(&argument).map_or(0, |l| arguments::split(l).count().max(1))
                }
                Datum::Number(_) => 0,
            },
        };
        Ok(count as i128)
    }

    fn operation_attribute(&self, name: &str) -> &'static str {
        match self.assembler.known_operation(name) {
            Some(Operation::Directive(_)) => "A",
            Some(Operation::Instruction(instruction)) if instruction.extended => "E",
            Some(Operation::Instruction(_)) => "O",
            Some(Operation::Macro(_)) => "M",
            None => {
                // A search of the libraries is as slow as a great many statements.
                self.work.set(self.work.get() + 4096);
                let found = is_name(name) && self.assembler.files.library_has(name);
                if found { "S" } else { "U" }
            }
        }
    }
}
