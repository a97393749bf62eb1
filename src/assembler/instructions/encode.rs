//! Parses an instruction's operands and puts their values into its fields.

use super::table::{Bits, Field, Instruction, Kind, Operand};
use crate::assembler::cursor::Cursor;
use crate::assembler::diagnostics::{Error, Result, fail};
use crate::assembler::expression::{Expr, Node, Operator, as_number, in_range, signed, unsigned};
use crate::assembler::first_pass::Assembler;
use crate::assembler::layout::Location;
use crate::assembler::quirks::Quirk;
use crate::assembler::second_pass::Task;
use crate::assembler::symbols::{Attributes, Value};

/// An operand as written: `main(inner,base)`.
#[derive(Clone, Copy, Default)]
struct Written {
    main: Expr,
    inner: Expr,
    base: Expr,
}

/// An operand that names something not known in the first pass.
pub struct PendingOperand {
    operand: Operand,
    written: Written,
    position: u32,
}

impl Bits {
    fn hold(self, value: u64) -> u64 {
        value << (48 - self.first - self.width)
    }
}

/// The six bytes of the longest instruction.
fn bytes_of(bits: u64) -> [u8; 6] {
    let [_, _, bytes @ ..] = bits.to_be_bytes();
    bytes
}

/// The 16 or 24 bits of a base and displacement, as instructions and `S` constants hold them.
fn base_displacement(base: u64, displacement: i128, long: bool) -> Result<u64> {
    let what = "a displacement";
    if !long {
        return Ok(base << 12 | unsigned(displacement, 12, what)?);
    }
    let displacement = signed(displacement, 20, what)?;
    Ok(base << 20 | (displacement & 0xFFF) << 8 | displacement >> 12)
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
                if operand.optional || self.diagnostics.quirks.tolerates() {
                    continue;
                }
                // Macro libraries in use count on it, and are not the user's to mend.
                if cut_short && self.diagnostics.origin.is_generated() {
                    self.diagnostics.quirks.warn(Quirk::OmittedOperand);
                    continue;
                }
                let (name, number) = (instruction.name, index + 1);
                let error = Error::new(format!("operand {number} of `{name}` is missing"));
                return Err(error.unlike(Quirk::OmittedOperand));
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
        if matches!(operand.field.kind, Kind::Storage | Kind::LongStorage) && cursor.eat(b'(') {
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
        let Field { kind, bits } = operand.field;
        if !matches!(kind, Kind::Storage | Kind::LongStorage) {
            let mut encoded = self.field(operand.field, value, here)?;
            if let Some(echo) = operand.echo {
                let bits = Bits {
                    first: echo.first,
                    ..bits
                };
                let value = echo.from.map_or(value, |from| {
                    Value::Number(i128::from(from) - self.layout.absolute(value))
                });
                encoded |= self.field(Field { kind, bits }, value, here)?;
            }
            return Ok(encoded);
        }
        let long = kind == Kind::LongStorage;
        let storage = match value {
            Value::Number(displacement) => {
                let base = as_number(self.evaluate(written.base, here)?, "a base register")?;
                base_displacement(unsigned(base, 4, "a base register")?, displacement, long)?
            }
            Value::Address(location) if written.base.is_omitted() => self.based(location, long)?,
            Value::Address(_) => {
                let error = Error::new("beside a base register, the displacement must be a number");
                return Err(error.note("subtract the address that the register holds"));
            }
        };
        let width = if long { 24 } else { 16 };
        let mut encoded = Bits { width, ..bits }.hold(storage);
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

    /// The base and displacement that reach `location`.
    pub fn based(&self, location: Location, long: bool) -> Result<u64> {
        let (base, displacement) = self.usings.resolve(location, long, &self.layout)?;
        base_displacement(base.into(), displacement, long)
    }

    fn field(&self, field: Field, value: Value, here: Option<Location>) -> Result<u64> {
        let Field { kind, bits } = field;
        let what = match kind {
            Kind::Relative => return Ok(bits.hold(self.relative(value, here, bits.width)?)),
            Kind::Index => "an index register",
            Kind::Vector => "a vector register",
            Kind::Length => "a length",
            Kind::Unsigned | Kind::UnsignedAsSigned | Kind::Signed => "this operand",
            Kind::Register | Kind::Storage | Kind::LongStorage => "a register",
        };
        let number = as_number(value, what)?;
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
            false => self.address(target)?,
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
