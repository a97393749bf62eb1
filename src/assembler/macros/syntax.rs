//! Parses the expressions and substitutions of the macro language.

use std::cmp::Ordering;

use indexmap::IndexSet;

use super::tree::{Binary, Comparison, Name, Piece, Reference, System, Template, Term};
use crate::assembler::diagnostics::{Result, fail};
use crate::assembler::limits::{MAX_OPERATORS, MAX_PARENTHESES};
use crate::assembler::names::{Case, is_name_start, upper};
use crate::assembler::text::{Attribute, Characters, Cursor, Operator, self_defining};

/// How tightly operators bind, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Xor,
    Or,
    And,
    Compare,
    Sum,
    Product,
    Term,
}

/// Where text with variables stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Within {
    Statement,
    String,
}

/// Parses the statements of one definition.
pub struct Parser<'a> {
    pub names: IndexSet<String>,
    pub case: Case,
    pub characters: Characters<'a>,
    depth: u32,
    operators: u32,
}

impl<'a> Parser<'a> {
    pub fn new(case: Case, characters: Characters<'a>) -> Self {
        Parser {
            names: IndexSet::new(),
            case,
            characters,
            depth: 0,
            operators: 0,
        }
    }

    pub fn slot(&mut self, name: &str) -> usize {
        let name = self.case.fold(name);
        self.names.insert_full(name.into_owned()).0
    }

    /// Reads `&NAME` and any subscripts.
    pub fn reference(&mut self, cursor: &mut Cursor) -> Result<Reference> {
        cursor.expect(b'&')?;
        let name = cursor.expect_name("the name of a variable")?;
        let name = match &*upper(name) {
            "SYSCCW" => Name::System(System::Ccw),
            "SYSNDX" => Name::System(System::Index),
            "SYSLIST" => Name::System(System::List),
            "SYSMAC" => Name::System(System::Macro),
            "SYSNEST" => Name::System(System::Nesting),
            "SYSPSW" => Name::System(System::Psw),
            "SYSECT" | "SYSLOC" => Name::System(System::Section),
            _ => Name::Slot(self.slot(name)),
        };
        let mut subscripts = Vec::new();
        // `&D(,4)` is a displacement and a base, not a subscript.
        if cursor.look(1) != b',' && cursor.eat(b'(') {
            cursor.each(|cursor| {
                self.inside(cursor, Level::Sum)
                    .map(|term| subscripts.push(term))
            })?;
            cursor.expect(b')')?;
        }
        Ok(Reference { name, subscripts })
    }

    /// Reads to the end of a model statement, or past the quote that closes a string.
    pub fn template(&mut self, cursor: &mut Cursor, within: Within) -> Result<Template> {
        let quoted = within == Within::String;
        let (mut pieces, mut text) = (Vec::new(), String::new());
        loop {
            text.push_str(cursor.take_while(|byte| byte != b'&' && !(quoted && byte == b'\'')));
            match (cursor.peek(), cursor.look(1)) {
                (b'&', b'&') | (b'\'', b'\'') => {
                    text.push_str(&cursor.take(2)[usize::from(quoted)..]);
                }
                (b'&', next) if is_name_start(next) => {
                    pieces.push(Piece::Text(std::mem::take(&mut text).into()));
                    pieces.push(Piece::Variable(self.reference(cursor)?));
                    cursor.eat(b'.');
                }
                (b'&', _) => text.push_str(cursor.take(1)),
                _ if quoted && !cursor.eat(b'\'') => fail!("the string has no closing quote"),
                _ => break,
            }
        }
        pieces.push(Piece::Text(text.into()));
        pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
        Ok(pieces)
    }

    /// Starts afresh the counts that limit a statement's expressions.
    pub fn next_statement(&mut self) {
        (self.depth, self.operators) = (0, 0);
    }

    /// Reads an expression within parentheses, where blanks do not end it.
    fn inside(&mut self, cursor: &mut Cursor, level: Level) -> Result<Term> {
        self.depth += 1;
        if self.depth > MAX_PARENTHESES {
            fail!("the expression is nested more than {MAX_PARENTHESES} deep");
        }
        cursor.skip_blanks();
        let term = self.expression(cursor, level);
        cursor.skip_blanks();
        self.depth -= 1;
        term
    }

    /// Reads terms joined by operators that bind at least as tightly as `level`.
    pub fn expression(&mut self, cursor: &mut Cursor, level: Level) -> Result<Term> {
        let first = self.term(cursor, level)?;
        self.operations(first, cursor, level)
    }

    /// Reads the rest of an expression that starts with `left`.
    fn operations(&mut self, mut left: Term, cursor: &mut Cursor, level: Level) -> Result<Term> {
        loop {
            let mut ahead = *cursor;
            let Some((operator, own)) = self.operator(&mut ahead).filter(|o| o.1 >= level) else {
                return Ok(left);
            };
            self.count_operator()?;
            let tighter = match own {
                Level::Xor => Level::Or,
                Level::Or => Level::And,
                Level::And => Level::Compare,
                Level::Compare => Level::Sum,
                Level::Sum => Level::Product,
                Level::Product | Level::Term => Level::Term,
            };
            let right = self.expression(&mut ahead, tighter)?;
            left = Term::Binary(operator, Box::new((left, right)));
            *cursor = ahead;
        }
    }

    fn count_operator(&mut self) -> Result<()> {
        self.operators += 1;
        if self.operators > MAX_OPERATORS {
            fail!("the statement has more than {MAX_OPERATORS} operators");
        }
        Ok(())
    }

    fn operator(&self, cursor: &mut Cursor) -> Option<(Binary, Level)> {
        let spaced = cursor.at_end();
        cursor.skip_blanks();
        let found = if let Some((operator, binding)) = Operator::of(cursor.peek()) {
            if spaced && self.depth == 0 {
                return None;
            }
            cursor.take(1);
            let level = [Level::Sum, Level::Product][usize::from(binding)];
            (Binary::Arithmetic(operator), level)
        } else if !spaced && cursor.look(1) == b'\'' && cursor.eat(b'.') {
            (self.characters.quirks).unsupported("joining strings with a period");
            (Binary::Concatenate, Level::Product)
        } else {
            let compare = |comparison| (Binary::Compare(comparison), Level::Compare);
            let found = match &*upper(cursor.name()?) {
                "EQ" => compare(Comparison::Is(Ordering::Equal)),
                "NE" => compare(Comparison::IsNot(Ordering::Equal)),
                "LT" => compare(Comparison::Is(Ordering::Less)),
                "GE" => compare(Comparison::IsNot(Ordering::Less)),
                "GT" => compare(Comparison::Is(Ordering::Greater)),
                "LE" => compare(Comparison::IsNot(Ordering::Greater)),
                "AND" => (Binary::And, Level::And),
                "OR" => (Binary::Or, Level::Or),
                "XOR" => (Binary::Xor, Level::Xor),
                _ => return None,
            };
            cursor.skip_blanks();
            found
        };
        if self.depth > 0 {
            cursor.skip_blanks();
        }
        Some(found)
    }

    fn term(&mut self, cursor: &mut Cursor, level: Level) -> Result<Term> {
        if let Some(number) = self_defining(cursor, self.characters)? {
            return Ok(Term::Number(number));
        }
        if let Some(attribute) = Attribute::ahead(*cursor) {
            cursor.take(2);
            let subject = match cursor.name() {
                Some(name) => Term::Symbol(name.into()),
                None => Term::Variable(self.reference(cursor)?),
            };
            return Ok(Term::Attribute(attribute, Box::new(subject)));
        }
        match cursor.peek() {
            b'&' => self.reference(cursor).map(Term::Variable),
            b'\'' => self.string(cursor),
            b'(' => {
                cursor.take(1);
                let term = self.inside(cursor, Level::Xor)?;
                cursor.expect(b')').map(|()| term)
            }
            sign @ (b'+' | b'-') => {
                cursor.take(1);
                self.count_operator()?;
                let factor = Term::Number(if sign == b'+' { 1 } else { -1 });
                let operands = Box::new((factor, self.term(cursor, Level::Term)?));
                Ok(Term::Binary(
                    Binary::Arithmetic(Operator::Multiply),
                    operands,
                ))
            }
            _ => match cursor.expect_name("an expression")? {
                name if name.eq_ignore_ascii_case("NOT") => self.negation(cursor, level),
                name => Ok(Term::Symbol(name.into())),
            },
        }
    }

    fn negation(&mut self, cursor: &mut Cursor, level: Level) -> Result<Term> {
        if level > Level::Xor {
            (self.characters.quirks).unsupported("`NOT` straight after another operator");
        }
        self.count_operator()?;
        cursor.skip_blanks();
        let first = self.term(cursor, Level::Compare)?;
        let after_first = *cursor;
        let operand = Box::new(self.operations(first, cursor, Level::Compare)?);
        let bare = !cursor.since(after_first).is_empty();
        Ok(match *operand {
            Term::Binary(Binary::Compare(..), _) if bare => Term::NotCompare(operand),
            _ => Term::Not(operand),
        })
    }

    fn string(&mut self, cursor: &mut Cursor) -> Result<Term> {
        cursor.expect(b'\'')?;
        let string = Term::String(self.template(cursor, Within::String)?);
        if !cursor.eat(b'(') {
            return Ok(string);
        }
        let start = self.inside(cursor, Level::Sum)?;
        cursor.expect(b',')?;
        let length = match cursor.eat(b'*') {
            true => None,
            false => Some(self.inside(cursor, Level::Sum)?),
        };
        cursor.expect(b')')?;
        Ok(Term::Substring(Box::new((string, start, length))))
    }
}
