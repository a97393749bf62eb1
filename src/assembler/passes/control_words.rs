//! `PSW`, `CCW` and their kin.

use crate::assembler::control_words::{Part, Shape, WordFormat};
use crate::assembler::diagnostics::{Quirk, Result, fail};
use crate::assembler::ranges::unsigned;
use crate::assembler::state::{Assembler, Attributes, ControlWord, Location, Task};
use crate::assembler::text::Cursor;

impl Assembler<'_> {
    pub fn control_word(
        &mut self,
        format: WordFormat,
        label: &str,
        cursor: &mut Cursor,
    ) -> Result<()> {
        let Shape { bytes, fields, .. } = format.shape();
        let boundary = if bytes < 8 { 1 } else { 8 };
        let here = self.begin(
            label,
            boundary,
            Attributes::new(format.letter(), bytes as u32),
        )?;
        let position = self.layout.emit(&[0; 16][..bytes], 1)?;
        let parts = format.operands();
        let mut operands = vec![self.expression(cursor)?];
        while operands.len() < parts.len() && cursor.eat(b',') {
            operands.push(self.expression_or_literal(cursor, here)?);
        }
        cursor.expect_end()?;
        if operands.len() < fields.len() {
            fail!(
                "`{}` needs {} next",
                format.name(),
                parts[operands.len()].name()
            );
        }
        let word = ControlWord {
            format,
            operands,
            position,
        };
        self.defer(Some(here), Task::ControlWord(Box::new(word)));
        Ok(())
    }

    pub fn complete_control_word(
        &mut self,
        word: &ControlWord,
        here: Option<Location>,
    ) -> Result<()> {
        let shape = word.format.shape();
        let mut bits = 0u128;
        let mut mode = shape.modes.first();
        let operands = word.operands.iter().zip(word.format.operands());
        for (index, (&expr, &part)) in operands.enumerate() {
            let what = part.name();
            let value = self.evaluate(expr, here)?;
            let mut number = match part {
                Part::Address => self.layout.storage_address(value)?,
                _ => value.number(what)?,
            };
            if let Some(&(first, width, used)) = shape.fields.get(index) {
                if part == Part::Flags && !(0..=0xFF).contains(&number) {
                    self.diagnostics.quirks.warn(Quirk::Overflow);
                    number &= 0xFF;
                }
                bits |= u128::from(unsigned(number, width, what)? & used) << (128 - first - width);
            } else if mode.is_some() {
                mode = (shape.modes.iter()).find(|mode| mode.spellings.contains(&number));
                if mode.is_none() {
                    fail!("`{}` has no addressing mode {number}", word.format.name());
                }
            }
        }
        for bit in shape
            .fixed
            .iter()
            .chain(mode.map_or(&[][..], |mode| mode.bits))
        {
            bits |= 1 << (127 - bit);
        }
        (self.layout).merge(word.position, &bits.to_be_bytes()[..shape.bytes]);
        Ok(())
    }
}
