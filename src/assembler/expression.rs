//! The expressions of ordinary statements: parsed once, evaluated when their symbols are known.

use std::cell::RefCell;

use super::constants::Characters;
use super::cursor::{self, Cursor};
use super::diagnostics::{Error, Result, fail};
use super::first_pass::Assembler;
use super::layout::Location;
use super::limits::MAX_PARENTHESES;
use super::quirks::Quirk;
use super::symbols::{Definition, Role, SymbolId, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    /// The operator that `byte` stands for, and how tightly it binds.
    pub fn of(byte: u8) -> Option<(Operator, u8)> {
        Some(match byte {
            b'+' => (Operator::Add, 0),
            b'-' => (Operator::Subtract, 0),
            b'*' => (Operator::Multiply, 1),
            b'/' => (Operator::Divide, 1),
            _ => return None,
        })
    }

    /// As in ASMA, division rounds down, and by zero gives zero.
    pub fn apply(self, left: i128, right: i128) -> Result<i128> {
        let result = match self {
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide if right == 0 => Some(0),
            Operator::Divide => left.checked_div(right).map(|quotient| {
                quotient - i128::from(left % right != 0 && (left < 0) != (right < 0))
            }),
        };
        result.ok_or_else(|| Error::new("the result needs more than 127 bits"))
    }
}

/// One step of an expression in postfix order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// Kept as bytes, so that a node need not be aligned like an `i128`.
    Number([u8; 16]),
    Symbol(SymbolId),
    Here,
    /// The attribute with this letter.
    Attribute(u8, SymbolId),
    Apply(Operator),
}

/// A run of nodes. One that is empty stands for something left out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expr {
    start: u32,
    end: u32,
}

impl Expr {
    pub fn is_omitted(self) -> bool {
        self.start == self.end
    }
}

/// The nodes of all expressions still needed.
#[derive(Default)]
pub struct Expressions {
    nodes: Vec<Node>,
    stack: RefCell<Vec<Value>>,
}

impl Expressions {
    pub fn nodes(&self, expr: Expr) -> &[Node] {
        &self.nodes[expr.start as usize..expr.end as usize]
    }

    /// Forgets `expr` and all parsed after it.
    pub fn release(&mut self, expr: Expr) {
        self.nodes.truncate(expr.start as usize);
    }

    pub fn single(&mut self, node: Node) -> Expr {
        let start = self.nodes.len() as u32;
        self.nodes.push(node);
        let end = start + 1;
        Expr { start, end }
    }
}

/// Reads a decimal, `X''`, `B''` or `C''` term, if one is next.
pub fn self_defining(cursor: &mut Cursor, characters: Characters) -> Result<Option<i128>> {
    let (letters, radix) = match (cursor.peek(), cursor.look(1), cursor.look(2)) {
        (b'0'..=b'9', ..) => return cursor.decimal().map(Some),
        (b'X', b'\'', _) => (1, Some(16)),
        (b'B', b'\'', _) => (1, Some(2)),
        (b'C', b'\'', _) => (1, None),
        (b'C', b'A' | b'E', b'\'') => (2, None),
        _ => return Ok(None),
    };
    let ascii = cursor.take(letters).eq_ignore_ascii_case("CA");
    let text = cursor.quoted()?;
    if let Some(radix) = radix {
        return cursor::number(text, radix).map(Some);
    }
    let mut bytes = Vec::new();
    if text.contains("&&") && characters.quirks.mimics(Quirk::AmpersandsInTerm) {
        for part in text.split_inclusive('&') {
            characters.encode(part, ascii, &mut bytes)?;
        }
    } else {
        characters.encode(text, ascii, &mut bytes)?;
    }
    if !(1..=4).contains(&bytes.len()) {
        fail!("a character term holds 1 to 4 characters");
    }
    Ok(Some(bytes.iter().fold(0, |v, &b| v << 8 | i128::from(b))))
}

impl Assembler<'_> {
    pub fn expression(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let start = self.expressions.nodes.len() as u32;
        self.operators(cursor, 0, 0)?;
        let end = self.expressions.nodes.len() as u32;
        Ok(Expr { start, end })
    }

    /// Reads terms joined by operators that bind at least as tightly as `binding`.
    fn operators(&mut self, cursor: &mut Cursor, binding: u8, depth: u32) -> Result<()> {
        self.term(cursor, depth)?;
        while let Some((operator, own)) = Operator::of(cursor.peek()).filter(|o| o.1 >= binding) {
            cursor.take(1);
            self.operators(cursor, own + 1, depth)?;
            self.expressions.nodes.push(Node::Apply(operator));
        }
        Ok(())
    }

    fn term(&mut self, cursor: &mut Cursor, depth: u32) -> Result<()> {
        if depth > MAX_PARENTHESES {
            fail!("the expression is nested more than {MAX_PARENTHESES} deep");
        }
        let node = if let Some(number) = self_defining(cursor, self.characters())? {
            Node::Number(number.to_ne_bytes())
        } else if cursor.look(1) == b'\'' && b"DILMST".contains(&cursor.peek()) {
            let letter = cursor.peek();
            cursor.take(2);
            Node::Attribute(letter, self.mention(cursor.expect_name("a symbol")?))
        } else if let Some(name) = cursor.name() {
            Node::Symbol(self.mention(name))
        } else if cursor.eat(b'*') {
            Node::Here
        } else if cursor.eat(b'(') {
            self.operators(cursor, 0, depth + 1)?;
            return cursor.expect(b')');
        } else if cursor.eat(b'+') {
            return self.term(cursor, depth + 1);
        } else if cursor.eat(b'-') {
            self.expressions.nodes.push(Node::Number([0; 16]));
            self.term(cursor, depth + 1)?;
            Node::Apply(Operator::Subtract)
        } else if cursor.peek() == b'&' {
            let error = cursor.expected("an expression");
            return Err(error.note("variable symbols are replaced only within macros"));
        } else {
            return Err(cursor.expected("an expression"));
        };
        self.expressions.nodes.push(node);
        Ok(())
    }

    /// Whether `expr` is made of numbers that are known already.
    pub fn is_constant(&self, expr: Expr) -> bool {
        let is_number = |definition: &Definition| matches!(definition.value, Value::Number(_));
        self.expressions.nodes(expr).iter().all(|node| match node {
            Node::Number(_) | Node::Apply(_) => true,
            Node::Symbol(id) => self.symbols.get(*id).is_some_and(is_number),
            Node::Here | Node::Attribute(..) => false,
        })
    }

    /// Parses and evaluates an expression that may name only earlier symbols.
    pub fn value_now(&mut self, cursor: &mut Cursor) -> Result<Value> {
        let expr = self.expression(cursor)?;
        let value = self.evaluate(expr, self.layout.location());
        self.expressions.release(expr);
        value
    }

    pub fn number_now(&mut self, cursor: &mut Cursor, what: &str) -> Result<i128> {
        as_number(self.value_now(cursor)?, what)
    }

    pub fn evaluate(&self, expr: Expr, here: Option<Location>) -> Result<Value> {
        let nodes = self.expressions.nodes(expr);
        if let [node] = nodes {
            return self.leaf(*node, here);
        }
        let stack = &mut *self.expressions.stack.borrow_mut();
        stack.clear();
        for &node in nodes {
            let value = match (node, stack.as_slice()) {
                (Node::Apply(operator), &[.., left, right]) => {
                    stack.truncate(stack.len() - 2);
                    self.combine(operator, left, right)?
                }
                _ => self.leaf(node, here)?,
            };
            stack.push(value);
        }
        Ok(stack.pop().unwrap_or(Value::Number(0)))
    }

    fn leaf(&self, node: Node, here: Option<Location>) -> Result<Value> {
        Ok(match node {
            Node::Number(bytes) => Value::Number(i128::from_ne_bytes(bytes)),
            Node::Symbol(id) => self.definition(id)?.value,
            Node::Here => match here {
                Some(here) => Value::Address(here),
                None => fail!("`*` has no value outside a section"),
            },
            Node::Attribute(b'D', id) => Value::Number(self.symbols.get(id).is_some().into()),
            Node::Attribute(letter, id) => {
                Value::Number(self.attribute(letter, self.definition(id)?))
            }
            Node::Apply(_) => unreachable!("an operator follows its two operands"),
        })
    }

    /// The attribute with this letter, as a number.
    pub fn attribute(&self, letter: u8, definition: &Definition) -> i128 {
        match letter {
            b'I' => definition.attributes.integer_digits(),
            b'M' => self.layout.position_of(definition).into(),
            b'S' => definition.attributes.scale.into(),
            b'T' => (crate::ebcdic::CodePage::Cp1047.encode(definition.attributes.letter)).into(),
            _ => match definition.role {
                Role::Section(id) => {
                    let (so_far, asma) = (
                        self.layout.section(id).size,
                        self.layout.length_of(definition),
                    );
                    (self
                        .diagnostics
                        .quirks
                        .choose(Quirk::SectionLength, so_far, asma))
                    .into()
                }
                _ => self.layout.length_of(definition).into(),
            },
        }
    }

    fn definition(&self, id: SymbolId) -> Result<&Definition> {
        (self.symbols.get(id)).ok_or_else(|| self.undefined(self.symbols.name(id)))
    }

    pub fn undefined(&self, name: &str) -> Error {
        let error = Error::new(format!("undefined symbol `{name}`")).at(name);
        match self.layout.placed {
            true => error,
            false => error.note("this statement can use only symbols that are defined above it"),
        }
    }

    fn combine(&self, operator: Operator, left: Value, right: Value) -> Result<Value> {
        use {Operator::*, Value::*};
        let is_dummy = |location: Location| self.layout.is_dummy(location.section);
        let (base, distance) = match (operator, left, right) {
            (_, Number(left), Number(right)) => return operator.apply(left, right).map(Number),
            (Add | Subtract, Address(base), Number(distance))
            | (Add, Number(distance), Address(base)) => (base, distance),
            (Subtract, Address(left), Address(right))
                if left.section == right.section
                    || (self.layout.placed && !is_dummy(left) && !is_dummy(right)) =>
            {
                return Ok(Number(
                    self.layout.address(left) - self.layout.address(right),
                ));
            }
            // A field of a dummy section counts as its offset beside a true address.
            (Add | Subtract, Address(base), Address(field))
                if is_dummy(field) && (operator == Add || !is_dummy(base)) =>
            {
                (base, field.offset.into())
            }
            (Add, Address(field), Address(base)) if is_dummy(field) => (base, field.offset.into()),
            (Add, ..) => fail!("two addresses cannot be added"),
            (Subtract, Number(_), _) => fail!("an address cannot be negated"),
            (Subtract, ..) => fail!("the distance between these sections is not known here"),
            (Multiply | Divide, ..) => fail!("an address cannot be multiplied or divided"),
        };
        match i64::try_from(operator.apply(base.offset.into(), distance)?) {
            Ok(offset) => Ok(Address(Location { offset, ..base })),
            Err(_) => fail!("the address is out of range"),
        }
    }
}

pub fn as_number(value: Value, what: &str) -> Result<i128> {
    match value {
        Value::Number(number) => Ok(number),
        Value::Address(_) => fail!("{what} must be a number, not an address"),
    }
}

/// `number` as the bits of a field, if it lies in `range`.
pub fn in_range(number: i128, range: std::ops::RangeInclusive<i128>, what: &str) -> Result<u64> {
    if !range.contains(&number) {
        let (low, high) = range.into_inner();
        fail!("{what} must be from {low} to {high}, not {number}");
    }
    Ok(number as u64)
}

/// `number` as an unsigned field of `bits`.
pub fn unsigned(number: i128, bits: u8, what: &str) -> Result<u64> {
    in_range(number, 0..=(1 << bits) - 1, what)
}

/// `number` as a signed field of `bits`.
pub fn signed(number: i128, bits: u8, what: &str) -> Result<u64> {
    let half = 1 << (bits - 1);
    Ok(in_range(number, -half..=half - 1, what)? & ((1 << bits) - 1))
}
