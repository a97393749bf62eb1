//! `DC` and `DS`.

use crate::assembler::constants::{Content, Sizing, Type, encode_value, fitted, scale_of};
use crate::assembler::diagnostics::{Quirk, Result, fail};
use crate::assembler::limits::MAX_IMAGE;
use crate::assembler::ranges::{in_range, unsigned};
use crate::assembler::state::{
    AddressConstant, Assembler, Attributes, Constant, Location, Task, Value,
};
use crate::assembler::text::Cursor;

/// What a statement does with its constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Assembles their values, as `DC` does.
    Define,
    /// Leaves room for them, as `DS` does.
    Reserve,
}

/// What a constant belongs to, which decides the meaning of `*` in it.
#[derive(Clone, Copy)]
pub enum Owner {
    /// The `DC` that starts here. `*` is each value's own address.
    Statement(Location),
    /// The instruction here, as its literal. `*` is the instruction's address.
    Instruction(Location),
}

impl Assembler<'_> {
    pub fn constants(&mut self, label: &str, cursor: &mut Cursor, purpose: Purpose) -> Result<()> {
        let mut constant = self.constant(cursor, purpose)?;
        let start = self.begin(label, constant.alignment, constant.attributes)?;
        loop {
            if purpose == Purpose::Define && constant.duplication > 0 {
                self.emit_constant(&constant, Owner::Statement(start))?;
            } else {
                let size = (constant.bytes.len() as u64).max(constant.attributes.length.into());
                (self.layout).reserve(size.saturating_mul(constant.duplication))?;
            }
            if !cursor.eat(b',') {
                return cursor.expect_end();
            }
            constant = self.constant(cursor, purpose)?;
            let gap = self.layout.pad(constant.alignment)?;
            if purpose == Purpose::Define {
                // The listing shows a statement's bytes from the code, gaps and all.
                self.layout.code.extend(std::iter::repeat_n(0, gap));
            }
        }
    }

    pub fn emit_constant(&mut self, constant: &Constant, owner: Owner) -> Result<()> {
        let (start, beyond) = match owner {
            Owner::Statement(start) => (start, Some(self.layout.here().offset - start.offset)),
            Owner::Instruction(start) => (start, None),
        };
        let position = self.layout.emit(&constant.bytes, constant.duplication)?;
        for &(offset, expr) in &constant.addresses {
            if self.expressions.uses_here(expr) {
                // Each copy will be evaluated by itself.
                let nodes = self.expressions.nodes(expr).len();
                (self.budget).spend(nodes * 2 * constant.duplication as usize)?;
            }
            let address = AddressConstant {
                expr,
                position: (position + offset) as u32,
                length: constant.attributes.length as u8,
                content: constant.kind.content,
                sizing: constant.sizing,
                copies: constant.duplication as u32,
                stride: constant.bytes.len() as u32,
                offset: beyond.map(|beyond| beyond as u32 + offset as u32),
            };
            self.defer(Some(start), Task::Constant(address));
        }
        Ok(())
    }

    pub fn constant(&mut self, cursor: &mut Cursor, purpose: Purpose) -> Result<Constant> {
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
        let (sizing, alignment) = match length {
            Some(_) => (Sizing::Explicit, 1),
            None => (Sizing::Implied, kind.alignment),
        };
        let mut constant = Constant {
            kind,
            duplication,
            alignment,
            attributes: Attributes::new(kind.letter(sizing), implied as u32),
            sizing,
            bytes: Vec::new(),
            addresses: Vec::new(),
        };
        let in_parentheses = matches!(kind.content, Content::Address | Content::Based(_));
        match cursor.peek() {
            b'(' if in_parentheses => self.address_values(&mut constant, cursor)?,
            b'\'' if !in_parentheses => {
                self.quoted_values(&mut constant, cursor.quoted()?, length.or(kind.length))?;
            }
            _ if purpose == Purpose::Reserve && kind.content == Content::HexadecimalFloat => {
                (self.diagnostics.quirks).unsupported("the types E and L");
            }
            _ if purpose == Purpose::Reserve => {}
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
        if self.expressions.uses_here(expr) {
            (self.diagnostics.quirks).unsupported("`*` in a duplication factor or length");
        }
        let value = self.evaluate(expr, self.layout.location())?;
        self.expressions.release(expr);
        cursor.expect(b')')?;
        value.number(what).map(Some)
    }

    fn quoted_values(
        &mut self,
        constant: &mut Constant,
        text: &str,
        length: Option<usize>,
    ) -> Result<()> {
        let bytes = &mut constant.bytes;
        if let Content::Characters(set) = constant.kind.content {
            self.characters().encode(text, set, bytes)?;
            bytes.resize(length.unwrap_or(bytes.len()), set.blank());
            constant.attributes.length = bytes.len() as u32;
            return self.budget.spend(bytes.len() / 16);
        }
        for (index, value) in text.split(',').enumerate() {
            let (content, quirks) = (constant.kind.content, &self.diagnostics.quirks);
            encode_value(content, value, length, constant.sizing, quirks, bytes)?;
            if index == 0 {
                constant.attributes.length = bytes.len() as u32;
                constant.attributes.scale = scale_of(content, value);
            }
            if bytes.len() as u64 > MAX_IMAGE {
                fail!("the constant is too long");
            }
        }
        self.budget.spend(bytes.len() / 16)
    }

    fn address_values(&mut self, constant: &mut Constant, cursor: &mut Cursor) -> Result<()> {
        cursor.expect(b'(')?;
        cursor.each(|cursor| {
            let expr = self.expression(cursor)?;
            let (offset, length) = (constant.bytes.len(), constant.attributes.length as u8);
            let mut bits = 0;
            if self.is_constant(expr) && constant.kind.content == Content::Address {
                let value = self.evaluate(expr, None)?;
                bits = self.address_bits(value, length, constant.sizing)?;
                self.expressions.release(expr);
            } else {
                constant.addresses.push((offset, expr));
            }
            (constant.bytes).extend(&bits.to_be_bytes()[8 - usize::from(length)..]);
            Ok(())
        })?;
        cursor.expect(b')')
    }

    pub fn complete_constant(
        &mut self,
        constant: &AddressConstant,
        start: Option<Location>,
    ) -> Result<()> {
        let &AddressConstant { expr, length, .. } = constant;
        let at_start = self.evaluate(expr, start)?;
        let own_place = constant.offset.filter(|_| self.expressions.uses_here(expr));
        let mut bits = 0;
        for copy in 0..constant.copies {
            let distance = copy * constant.stride;
            if let Some(offset) = own_place {
                let here = start.map(|start| start.plus((offset + distance).into()));
                let own = self.evaluate(expr, here)?;
                let value =
                    (self.diagnostics.quirks).choose(Quirk::LocationInConstant, own, at_start);
                bits = self.constant_bits(constant, value)?;
            } else if copy == 0 {
                bits = self.constant_bits(constant, at_start)?;
            }
            let bytes = &bits.to_be_bytes()[8 - usize::from(length)..];
            (self.layout).merge((constant.position + distance) as usize, bytes);
        }
        Ok(())
    }

    fn constant_bits(&self, constant: &AddressConstant, value: Value) -> Result<u64> {
        match (constant.content, value) {
            (Content::Based(form), Value::Address(location)) => {
                self.usings.resolve(location, form, &self.layout)
            }
            (Content::Based(_), _) => fail!("an `S` constant needs an address, not a number"),
            _ => self.address_bits(value, constant.length, constant.sizing),
        }
    }

    fn address_bits(&self, value: Value, length: u8, sizing: Sizing) -> Result<u64> {
        if length == 1 && matches!(value, Value::Address(_)) {
            fail!("an address needs at least two bytes");
        }
        let quirks = &self.diagnostics.quirks;
        let number = self.layout.storage_address(value)?;
        let right = fitted(number, length.into(), sizing, quirks)?;
        let significant = (128 - number.unsigned_abs().leading_zeros()) / 8 + 1;
        let asma = right & (u64::MAX >> (64 - 8 * significant.min(8)));
        Ok(quirks.choose(Quirk::NegativeAddressConstant, right, asma))
    }
}
