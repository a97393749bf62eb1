//! Parses and evaluates the expressions of ordinary statements.

use crate::assembler::diagnostics::{Error, Quirk, Result, fail};
use crate::assembler::limits::MAX_PARENTHESES;
use crate::assembler::names::is_name;
use crate::assembler::ranges::unsigned;
use crate::assembler::state::{Assembler, Definition, Expr, Location, Node, Role, SymbolId, Value};
use crate::assembler::text::{Attribute, Cursor, Operator, self_defining};
use crate::ebcdic::CodePage;

impl Assembler<'_> {
    pub fn expression(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let opened = self.expressions.open();
        self.operators(cursor, 0, 0)?;
        Ok(self.expressions.close(opened))
    }

    /// Reads terms joined by operators that bind at least as tightly as `binding`.
    fn operators(&mut self, cursor: &mut Cursor, binding: u8, depth: u32) -> Result<()> {
        self.term(cursor, depth)?;
        while let Some((operator, own)) = Operator::of(cursor.peek()).filter(|o| o.1 >= binding) {
            cursor.take(1);
            self.operators(cursor, own + 1, depth)?;
            self.expressions.push(Node::Apply(operator));
        }
        Ok(())
    }

    fn term(&mut self, cursor: &mut Cursor, depth: u32) -> Result<()> {
        if depth > MAX_PARENTHESES {
            fail!("the expression is nested more than {MAX_PARENTHESES} deep");
        }
        let node = if let Some(number) = self_defining(cursor, self.characters())? {
            Node::Number(number.to_ne_bytes())
        } else if let Some(attribute) = Attribute::ahead(*cursor)
            && !attribute.is_for_macros_only()
        {
            cursor.take(2);
            Node::Attribute(attribute, self.mention(cursor.expect_name("a symbol")?))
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
            self.expressions.push(Node::Number([0; 16]));
            self.term(cursor, depth + 1)?;
            Node::Apply(Operator::Subtract)
        } else if cursor.peek() == b'&' {
            let error = cursor.expected("an expression");
            return Err(error.note("variable symbols are replaced only within macros"));
        } else {
            return Err(cursor.expected("an expression"));
        };
        self.expressions.push(node);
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
        self.value_now(cursor)?.number(what)
    }

    /// The register that `expr` names.
    pub fn register(&self, expr: Expr, here: Option<Location>, what: &str) -> Result<u8> {
        Ok(unsigned(self.evaluate(expr, here)?.number(what)?, 4, what)? as u8)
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
            Node::Attribute(Attribute::Defined, id) => {
                Value::Number(self.symbols.get(id).is_some().into())
            }
            Node::Attribute(attribute, id) => {
                Value::Number(self.attribute(attribute, self.definition(id)?))
            }
            Node::Apply(_) => unreachable!("an operator follows its two operands"),
        })
    }

    /// An attribute of a symbol that is defined, as a number.
    pub fn attribute(&self, attribute: Attribute, definition: &Definition) -> i128 {
        let attributes = definition.attributes;
        match (attribute, definition.role) {
            (Attribute::Integer, _) => attributes.integer_digits(),
            (Attribute::Position, _) => self.layout.position_of(definition).into(),
            (Attribute::Scale, _) => attributes.scale.into(),
            (Attribute::Type, _) => CodePage::Cp1047.encode(attributes.letter).into(),
            (_, Role::Section(id)) => {
                let so_far = self.layout.section(id).size;
                let asma = self.layout.length_of(definition);
                (self
                    .diagnostics
                    .quirks
                    .choose(Quirk::SectionLength, so_far, asma))
                .into()
            }
            _ => self.layout.length_of(definition).into(),
        }
    }

    fn definition(&self, id: SymbolId) -> Result<&Definition> {
        (self.symbols.get(id)).ok_or_else(|| self.undefined(self.symbols.name(id)))
    }

    pub fn undefined(&self, name: &str) -> Error {
        let error = Error::new(format!("undefined symbol `{name}`")).at(name);
        let defined = self.symbols.defined().map(|(id, _)| self.symbols.name(id));
        let error = error.suggest(name, defined.filter(|known| is_name(known)));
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
