//! `DC`, `DS` and literals.

mod characters;
mod decimal_float;
mod literals;
mod types;
mod values;

pub use characters::Characters;
pub use literals::Pool;

use super::cursor::Cursor;
use super::diagnostics::{Result, fail};
use super::expression::{Expr, Node, in_range, unsigned};
use super::first_pass::Assembler;
use super::layout::Location;
use super::limits::MAX_IMAGE;
use super::quirks::Quirk;
use super::second_pass::Task;
use super::symbols::{Attributes, Value};
use types::{Content, Type};

/// One operand of `DC` or `DS`, or a literal.
struct Constant {
    kind: &'static Type,
    duplication: u64,
    alignment: u64,
    attributes: Attributes,
    /// Whether a modifier gives the length.
    sized: bool,
    /// One copy of the values, with zeros for those in `addresses`. Empty if none are written.
    bytes: Vec<u8>,
    /// The values that must wait, each with its place in `bytes`.
    addresses: Vec<(usize, Expr)>,
}

/// One value of an address constant, in all its copies.
pub struct AddressConstant {
    expr: Expr,
    position: u32,
    length: u8,
    based: bool,
    sized: bool,
    copies: u32,
    stride: u32,
    /// How far the first copy lies beyond the start of the statement, unless it is a literal.
    offset: Option<u32>,
}

impl Assembler<'_> {
    /// Assembles a `DC`, or a `DS` if not `filled`.
    pub fn constants(&mut self, label: &str, cursor: &mut Cursor, filled: bool) -> Result<()> {
        let mut constant = self.constant(cursor, filled)?;
        let start = self.begin(label, constant.alignment, constant.attributes)?;
        loop {
            if filled && constant.duplication > 0 {
                self.emit_constant(&constant, start, false)?;
            } else {
                let size = (constant.bytes.len() as u64).max(constant.attributes.length.into());
                (self.layout).reserve(size.saturating_mul(constant.duplication))?;
            }
            if !cursor.eat(b',') {
                return cursor.expect_end();
            }
            constant = self.constant(cursor, filled)?;
            self.layout.pad(constant.alignment, filled)?;
        }
    }

    /// Emits `constant` for the statement at `start`.
    fn emit_constant(&mut self, constant: &Constant, start: Location, literal: bool) -> Result<()> {
        let beyond = (self.layout.here().offset - start.offset).max(0) as usize;
        let position = self.layout.emit(&constant.bytes, constant.duplication)?;
        for &(offset, expr) in &constant.addresses {
            if self.expressions.nodes(expr).contains(&Node::Here) {
                // Each copy will be evaluated by itself.
                let nodes = self.expressions.nodes(expr).len();
                (self.budget).spend(nodes * 2 * constant.duplication as usize)?;
            }
            let address = AddressConstant {
                expr,
                position: (position + offset) as u32,
                length: constant.attributes.length as u8,
                based: constant.kind.content == Content::Based,
                sized: constant.sized,
                copies: constant.duplication as u32,
                stride: constant.bytes.len() as u32,
                offset: (!literal).then(|| (beyond + offset) as u32),
            };
            self.defer(Some(start), Task::Constant(address));
        }
        Ok(())
    }

    fn constant(&mut self, cursor: &mut Cursor, filled: bool) -> Result<Constant> {
        let what = "the duplication factor";
        let duplication = unsigned(self.modifier(cursor, what)?.unwrap_or(1), 63, what)?;
        let kind = Type::read(cursor)?;
        let mut length = None;
        if cursor.eat(b'L') {
            let Some(given) = self.modifier(cursor, "the length")? else {
                return Err(cursor.expected("a length"));
            };
            length = Some(in_range(given, kind.lengths(), "the length")? as usize);
        }
        let implied = length.unwrap_or(kind.length.unwrap_or(1));
        let mut constant = Constant {
            kind,
            duplication,
            alignment: if length.is_some() { 1 } else { kind.alignment },
            attributes: Attributes::new(kind.letter(length.is_some()), implied as u32),
            sized: length.is_some(),
            bytes: Vec::new(),
            addresses: Vec::new(),
        };
        let in_parentheses = matches!(kind.content, Content::Address | Content::Based);
        match cursor.peek() {
            b'(' if in_parentheses => self.address_values(&mut constant, cursor)?,
            b'\'' if !in_parentheses => {
                self.quoted_values(&mut constant, cursor.quoted()?, length.or(kind.length))?;
            }
            _ if !filled && kind.content == Content::HexadecimalFloat => {
                (self.diagnostics.quirks).unsupported("the types E and L");
            }
            _ if !filled => {}
            b' ' | b',' if duplication == 0 => {}
            _ if in_parentheses => return Err(cursor.expected("a value in parentheses")),
            _ => return Err(cursor.expected("a value in quotes")),
        }
        Ok(constant)
    }

    /// Reads a number or an expression in parentheses, if one is next.
    fn modifier(&mut self, cursor: &mut Cursor, what: &str) -> Result<Option<i128>> {
        if cursor.peek().is_ascii_digit() {
            return cursor.decimal().map(Some);
        }
        if !cursor.eat(b'(') {
            return Ok(None);
        }
        let expr = self.expression(cursor)?;
        if self.expressions.nodes(expr).contains(&Node::Here) {
            (self.diagnostics.quirks).unsupported("`*` in a duplication factor or length");
        }
        let value = self.evaluate(expr, self.layout.location())?;
        self.expressions.release(expr);
        cursor.expect(b')')?;
        super::expression::as_number(value, what).map(Some)
    }

    fn quoted_values(
        &mut self,
        constant: &mut Constant,
        text: &str,
        length: Option<usize>,
    ) -> Result<()> {
        let bytes = &mut constant.bytes;
        if let Content::Characters { ascii } = constant.kind.content {
            self.characters().encode(text, ascii, bytes)?;
            let blank = if ascii { 0x20 } else { 0x40 };
            bytes.resize(length.unwrap_or(bytes.len()), blank);
            constant.attributes.length = bytes.len() as u32;
            return self.budget.spend(bytes.len() / 16);
        }
        for (index, value) in text.split(',').enumerate() {
            let (content, quirks) = (constant.kind.content, &self.diagnostics.quirks);
            values::encode(content, value, length, constant.sized, quirks, bytes)?;
            if index == 0 {
                constant.attributes.length = bytes.len() as u32;
                constant.attributes.scale = values::scale(content, value);
            }
            if bytes.len() as u64 > MAX_IMAGE {
                fail!("the constant is too long");
            }
        }
        self.budget.spend(bytes.len() / 16)
    }

    fn address_values(&mut self, constant: &mut Constant, cursor: &mut Cursor) -> Result<()> {
        cursor.expect(b'(')?;
        loop {
            let expr = self.expression(cursor)?;
            let (offset, length) = (constant.bytes.len(), constant.attributes.length as u8);
            let mut bits = 0;
            if self.is_constant(expr) && constant.kind.content == Content::Address {
                let value = self.evaluate(expr, None)?;
                bits = self.address_bits(value, length, constant.sized)?;
                self.expressions.release(expr);
            } else {
                constant.addresses.push((offset, expr));
            }
            (constant.bytes).extend(&bits.to_be_bytes()[8 - usize::from(length)..]);
            if !cursor.eat(b',') {
                return cursor.expect(b')');
            }
        }
    }

    pub fn complete_constant(
        &mut self,
        constant: &AddressConstant,
        start: Option<Location>,
    ) -> Result<()> {
        let &AddressConstant { expr, length, .. } = constant;
        let bits_at = |assembler: &Self, here| match assembler.evaluate(expr, here)? {
            value if !constant.based => assembler.address_bits(value, length, constant.sized),
            Value::Address(location) => assembler.based(location, length == 3),
            Value::Number(_) => fail!("an `S` constant needs an address, not a number"),
        };
        let moves = self.expressions.nodes(expr).contains(&Node::Here);
        let at_start = self.evaluate(expr, start)?;
        let mut bits = None;
        for copy in 0..constant.copies {
            let distance = copy * constant.stride;
            if let Some(offset) = constant.offset.filter(|_| moves) {
                let here = start.map(|start| start.plus((offset + distance).into()));
                let differs = self.evaluate(expr, here)? != at_start;
                let mimic = differs && self.diagnostics.quirks.mimics(Quirk::LocationInConstant);
                bits = Some(bits_at(self, if mimic { start } else { here })?);
            }
            let bits = match bits {
                Some(bits) => bits,
                None => *bits.insert(bits_at(self, start)?),
            };
            let bytes = &bits.to_be_bytes()[8 - usize::from(length)..];
            (self.layout).merge((constant.position + distance) as usize, bytes);
        }
        Ok(())
    }

    fn address_bits(&self, value: Value, length: u8, sized: bool) -> Result<u64> {
        if length == 1 && matches!(value, Value::Address(_)) {
            fail!("an address needs at least two bytes");
        }
        let quirks = &self.diagnostics.quirks;
        let number = self.address(value)?;
        let right = values::fitted(number, length.into(), sized, quirks)?;
        let significant = (128 - number.unsigned_abs().leading_zeros()) / 8 + 1;
        let asma = right & (u64::MAX >> (64 - 8 * significant.min(8)));
        Ok(quirks.choose(Quirk::NegativeAddressConstant, right, asma))
    }
}
