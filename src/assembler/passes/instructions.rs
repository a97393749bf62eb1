//! Parses an instruction's operands and puts their values into its fields.

use crate::assembler::diagnostics::{Error, Quirk, Result, fail};
use crate::assembler::instructions::{Bits, Displacement, Field, Instruction, Kind, Operand};
use crate::assembler::ranges::{in_range, signed, unsigned};
use crate::assembler::state::{
    Assembler, Attributes, Expr, Location, Node, PendingOperand, Task, Value, Written,
};
use crate::assembler::text::{Cursor, Operator};

/// The six bytes of the longest instruction.
fn bytes_of(bits: u64) -> [u8; 6] {
    let [_, _, bytes @ ..] = bits.to_be_bytes();
    bytes
}

impl Assembler<'_> {
    pub fn instruction(
        &mut self,
        instruction: &Instruction,
        label: &str,
        cursor: &mut Cursor,
    ) -> Result<()> {
        let length = usize::from(instruction.length);
        let here = self.begin(label, 2, Attributes::new(b'I', length as u32))?;
        let (mut opcode, mut operands) = (instruction.opcode, &instruction.operands);
        let misencoded = instruction.asma_opcode.is_some() || instruction.asma_operands.is_some();
        if misencoded && self.diagnostics.quirks.mimics(Quirk::Misencoded) {
            opcode = instruction.asma_opcode.unwrap_or(opcode);
            operands = instruction.asma_operands.as_ref().unwrap_or(operands);
        }
        let position = self.layout.emit(&bytes_of(opcode)[..length], 1)?;
        let mut bits = 0;
        for (index, &operand) in operands.iter().enumerate() {
            let cut_short = index > 0 && cursor.at_end();
            if index > 0 && !cut_short {
                cursor.expect(b',')?;
            }
            if cursor.at_end() || cursor.peek() == b',' {
                if !operand.optional {
                    self.missing_operand(instruction, index, cut_short)?;
                }
                continue;
            }
            let written = self.written(operand, cursor, here)?;
            let parts = [written.main, written.inner, written.base];
            if parts.iter().all(|&part| self.is_constant(part)) {
                bits |= self.encode(operand, written, Some(here))?;
                self.expressions.release(written.main);
            } else {
                let pending = PendingOperand {
                    operand,
                    written,
                    position: position as u32,
                };
                self.defer(Some(here), Task::Operand(pending));
            }
        }
        self.layout.merge(position, &bytes_of(bits)[..length]);
        match cursor.peek() {
            _ if operands.is_empty() || cursor.has_no_operands() => Ok(()),
            b',' => fail!("`{}` has too many operands", instruction.name),
            _ => cursor.expect_end(),
        }
    }

    /// Lets operand `index` be 0, if it may be. It is `last` if the operand field ends before it.
    fn missing_operand(&self, instruction: &Instruction, index: usize, last: bool) -> Result<()> {
        let quirks = &self.diagnostics.quirks;
        if quirks.tolerates() {
            return Ok(());
        }
        // Macro libraries in use count on it, and are not the user's to mend.
        if last && self.diagnostics.origin.is_generated() {
            quirks.warn(Quirk::OmittedOperand);
            return Ok(());
        }
        let (name, number) = (instruction.name, index + 1);
        let error = Error::new(format!("operand {number} of `{name}` is missing"));
        Err(error.unlike(Quirk::OmittedOperand))
    }

    fn written(
        &mut self,
        operand: Operand,
        cursor: &mut Cursor,
        here: Location,
    ) -> Result<Written> {
        let mut written = Written {
            main: self.expression_or_literal(cursor, here)?,
            ..Written::default()
        };
        if matches!(operand.field.kind, Kind::Storage(_)) && cursor.eat(b'(') {
            if operand.inner.is_some() && cursor.peek() != b',' {
                written.inner = self.expression(cursor)?;
            }
            if operand.inner.is_none() || (cursor.eat(b',') && cursor.peek() != b')') {
                written.base = self.expression(cursor)?;
            }
            cursor.expect(b')')?;
        }
        Ok(written)
    }

    pub fn complete_operand(
        &mut self,
        pending: &PendingOperand,
        here: Option<Location>,
    ) -> Result<()> {
        let position = pending.position as usize;
        let bits = self.encode(pending.operand, pending.written, here)?;
        self.layout.merge(position, &bytes_of(bits));
        if self.options.listing {
            let value = self.evaluate(pending.written.main, here)?;
            self.listing.note_operand(position, value);
        }
        Ok(())
    }

    fn encode(&self, operand: Operand, written: Written, here: Option<Location>) -> Result<u64> {
        let value = self.evaluate(written.main, here)?;
        match operand.field.kind {
            Kind::Storage(form) => self.storage_operand(operand, form, written, value, here),
            _ => self.plain_operand(operand, value, here),
        }
    }

    fn plain_operand(&self, operand: Operand, value: Value, here: Option<Location>) -> Result<u64> {
        let mut field = operand.field;
        let encoded = self.field(field, value, here)?;
        let Some(echo) = operand.echo else {
            return Ok(encoded);
        };
        field.bits.first = echo.first;
        let value = echo.from.map_or(value, |from| {
            Value::Number(i128::from(from) - self.layout.absolute(value))
        });
        Ok(encoded | self.field(field, value, here)?)
    }

    fn storage_operand(
        &self,
        operand: Operand,
        form: Displacement,
        written: Written,
        main: Value,
        here: Option<Location>,
    ) -> Result<u64> {
        let storage = match main {
            Value::Number(displacement) => {
                let base = self.register(written.base, here, "a base register")?;
                form.encode(base.into(), displacement)?
            }
            Value::Address(location) if written.base.is_omitted() => {
                self.usings.resolve(location, form, &self.layout)?
            }
            Value::Address(_) => {
                let error = Error::new("beside a base register, the displacement must be a number");
                return Err(error.note("subtract the address that the register holds"));
            }
        };
        let (first, width) = (operand.field.bits.first, form.width());
        let mut encoded = Bits { first, width }.hold(storage);
        if let Some(field) = operand.inner {
            let inner = match field.kind {
                Kind::Length if written.inner.is_omitted() => {
                    Value::Number(self.implied_length(written.main).into())
                }
                _ => self.evaluate(written.inner, here)?,
            };
            encoded |= self.field(field, inner, here)?;
        }
        Ok(encoded)
    }

    fn field(&self, field: Field, value: Value, here: Option<Location>) -> Result<u64> {
        let Field { kind, bits } = field;
        let what = match kind {
            Kind::Relative => return Ok(bits.hold(self.relative(value, here, bits.width)?)),
            Kind::Index => "an index register",
            Kind::Vector => "a vector register",
            Kind::Length => "a length",
            Kind::Unsigned | Kind::UnsignedAsSigned | Kind::Signed => "this operand",
            Kind::Register | Kind::Storage(_) => "a register",
        };
        let number = value.number(what)?;
        Ok(match kind {
            Kind::Signed => bits.hold(signed(number, bits.width, what)?),
            Kind::UnsignedAsSigned if number < 1 << (bits.width - 1) => {
                bits.hold(signed(number, bits.width, what)?)
            }
            Kind::UnsignedAsSigned => {
                (self.diagnostics.quirks)
                    .unsupported("an immediate with its top bit set for this extended mnemonic");
                bits.hold(unsigned(number, bits.width, what)?)
            }
            Kind::Length => bits.hold(in_range(number, 0..=1 << bits.width, what)?.max(1) - 1),
            Kind::Vector => {
                // The fifth bits of the vector registers stand together, from bit 36 on.
                let number = unsigned(number, 5, what)?;
                let first = 36 + ((bits.first - 8) / 4).min(3);
                bits.hold(number & 15) | Bits { first, width: 1 }.hold(number >> 4)
            }
            _ => bits.hold(unsigned(number, bits.width, what)?),
        })
    }

    /// The halfwords from `here` to `target`.
    fn relative(&self, target: Value, here: Option<Location>, width: u8) -> Result<u64> {
        let (Value::Address(location), Some(here)) = (target, here) else {
            fail!("a relative operand must be an address, not a number");
        };
        let distance = match location.section == here.section {
            true => self.layout.address(location),
            false => self.layout.storage_address(target)?,
        } - self.layout.address(here);
        if distance % 2 != 0 {
            fail!("a relative operand must be at an even address");
        }
        signed(distance / 2, width, "").map_err(|_| {
            let reach = 1u64 << width;
            Error::new(format!(
                "the target is {distance} bytes away, beyond this instruction's reach of {reach}"
            ))
        })
    }

    /// The length attribute of the first address in `expr`.
    fn implied_length(&self, expr: Expr) -> u64 {
        let nodes = self.expressions.nodes(expr);
        let length_of = |node: &Node| match node {
            Node::Symbol(id) => (self.symbols.get(*id))
                .filter(|symbol| matches!(symbol.value, Value::Address(_)))
                .map(|symbol| self.layout.length_of(symbol)),
            _ => None,
        };
        // Follows each operand on the stack: its first length, and the length that ASMA carries.
        let mut stack: Vec<(Option<u64>, Option<u64>)> = Vec::new();
        for node in nodes {
            let entry = match (node, stack.as_slice()) {
                (&Node::Apply(operator), &[.., left, right]) => {
                    stack.truncate(stack.len() - 2);
                    match (operator, left.1, right.1) {
                        (Operator::Add, None, Some(_)) => right,
                        (Operator::Add, ..) => (left.0.or(right.0), left.1),
                        (Operator::Subtract, Some(_), None) => (left.0, Some(1)),
                        _ => (left.0, None),
                    }
                }
                // Every instruction with a length is six bytes long.
                (Node::Here, _) => (Some(6), Some(1)),
                _ => (length_of(node), length_of(node)),
            };
            stack.push(entry);
        }
        let (right, asma) = stack.pop().unwrap_or_default();
        (self.diagnostics.quirks).choose(
            Quirk::ImpliedLength,
            right.unwrap_or(1),
            asma.unwrap_or(1),
        )
    }
}
