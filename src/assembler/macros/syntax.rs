//! The expressions and substitutions of the macro language.

use std::cmp::Ordering;

use indexmap::IndexSet;

use crate::assembler::constants::Characters;
use crate::assembler::cursor::{Cursor, is_name_start};
use crate::assembler::diagnostics::{Result, fail};
use crate::assembler::expression::{Operator, self_defining};
use crate::assembler::limits::{MAX_OPERATORS, MAX_PARENTHESES};
use crate::assembler::symbols::{fold, upper};

/// The system variables that change during an assembly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Ccw,
    Index,
    List,
    Macro,
    Nesting,
    Psw,
    Section,
}

#[derive(Clone, Copy, Debug)]
pub enum Name {
    /// A place in [`Parser::names`], and in the frame of each call.
    Slot(usize),
    System(System),
}

/// A variable symbol with its subscripts.
#[derive(Debug)]
pub struct Reference {
    pub name: Name,
    pub subscripts: Vec<Term>,
}

#[derive(Debug)]
pub enum Piece {
    Text(Box<str>),
    Variable(Reference),
}

/// Text in which variables are to be replaced.
pub type Template = Vec<Piece>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Arithmetic(Operator),
    /// Holds if the operands are in this order, or if they are not.
    Compare(Ordering, bool),
    And,
    Or,
    Xor,
    Concatenate,
}

#[derive(Debug)]
pub enum Term {
    Number(i128),
    Symbol(Box<str>),
    Variable(Reference),
    String(Template),
    /// A string, a start, and a length unless it runs to the end.
    Substring(Box<(Term, Term, Option<Term>)>),
    /// The attribute with this letter, of a variable or a symbol.
    Attribute(u8, Box<Term>),
    Not(Box<Term>),
    /// `NOT` before a comparison that has no parentheses of its own.
    NotCompare(Box<Term>),
    Binary(Binary, Box<(Term, Term)>),
}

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

/// Parses the statements of one definition.
pub struct Parser<'a> {
    pub names: IndexSet<String>,
    pub case_sensitive: bool,
    pub characters: Characters<'a>,
    depth: u32,
    operators: u32,
}

impl<'a> Parser<'a> {
    pub fn new(case_sensitive: bool, characters: Characters<'a>) -> Self {
        Parser {
            names: IndexSet::new(),
            case_sensitive,
            characters,
            depth: 0,
            operators: 0,
        }
    }

    pub fn slot(&mut self, name: &str) -> usize {
        let name = fold(name, self.case_sensitive);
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
            loop {
                subscripts.push(self.inside(cursor, Level::Sum)?);
                if !cursor.eat(b',') {
                    break;
                }
            }
            cursor.expect(b')')?;
        }
        Ok(Reference { name, subscripts })
    }

    /// Reads to the end of a model statement, or past the quote that closes a string.
    pub fn template(&mut self, cursor: &mut Cursor, quoted: bool) -> Result<Template> {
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
        let mut left = self.term(cursor, level)?;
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
            let compare = |order, holds| (Binary::Compare(order, holds), Level::Compare);
            let found = match &*upper(cursor.name()?) {
                "EQ" => compare(Ordering::Equal, true),
                "NE" => compare(Ordering::Equal, false),
                "LT" => compare(Ordering::Less, true),
                "GE" => compare(Ordering::Less, false),
                "GT" => compare(Ordering::Greater, true),
                "LE" => compare(Ordering::Greater, false),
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
        match (cursor.peek(), cursor.look(1)) {
            (b'&', _) => self.reference(cursor).map(Term::Variable),
            (b'\'', _) => self.string(cursor),
            (b'(', _) => {
                cursor.take(1);
                let term = self.inside(cursor, Level::Xor)?;
                cursor.expect(b')').map(|()| term)
            }
            (sign @ (b'+' | b'-'), _) => {
                cursor.take(1);
                self.count_operator()?;
                let factor = Term::Number(if sign == b'+' { 1 } else { -1 });
                let operands = Box::new((factor, self.term(cursor, Level::Term)?));
                Ok(Term::Binary(
                    Binary::Arithmetic(Operator::Multiply),
                    operands,
                ))
            }
            (letter, b'\'') if b"DIKLMNOST".contains(&letter) => {
                cursor.take(2);
                let subject = match cursor.name() {
                    Some(name) => Term::Symbol(name.into()),
                    None => Term::Variable(self.reference(cursor)?),
                };
                Ok(Term::Attribute(letter, Box::new(subject)))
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
        let bare = cursor.peek() != b'(';
        let operand = Box::new(self.expression(cursor, Level::Compare)?);
        Ok(match *operand {
            Term::Binary(Binary::Compare(..), _) if bare => Term::NotCompare(operand),
            _ => Term::Not(operand),
        })
    }

    fn string(&mut self, cursor: &mut Cursor) -> Result<Term> {
        cursor.expect(b'\'')?;
        let string = Term::String(self.template(cursor, true)?);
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
