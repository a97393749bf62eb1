//! Carries out the assembler's own statements.

use codespan_reporting::diagnostic::Severity;

use super::constants::Purpose;
use crate::assembler::control_words::{CcwFormat, PswFormat, WordFormat};
use crate::assembler::diagnostics::{Error, Result, fail};
use crate::assembler::directives::Directive;
use crate::assembler::names::upper;
use crate::assembler::ranges::{in_range, unsigned};
use crate::assembler::state::{
    Assembler, Attributes, Expr, Node, Reading, SectionKind, Task, Value,
};
use crate::assembler::text::{Cursor, without_remark};

/// What `PUSH` saves and `POP` restores.
enum Setting {
    Using,
    Print,
}

impl Assembler<'_> {
    pub fn directive(&mut self, which: Directive, label: &str, cursor: &mut Cursor) -> Result<()> {
        match which {
            Directive::Ccw => match self.ccw {
                Some(format) => self.control_word(WordFormat::Ccw(format), label, cursor),
                None => fail!("`CCW` has no format; choose one with `XMODE CCW`"),
            },
            Directive::Cnop => self.cnop(label, cursor),
            Directive::ControlWord(format) => self.control_word(format, label, cursor),
            Directive::Copy => self.copy(cursor),
            Directive::Csect => self.section(label, SectionKind::Control),
            Directive::Dc => self.constants(label, cursor, Purpose::Define),
            Directive::Drop => self.drop_registers(cursor),
            Directive::Ds => self.constants(label, cursor, Purpose::Reserve),
            Directive::Dsect => self.section(label, SectionKind::Dummy),
            Directive::End => self.end(cursor),
            Directive::Entry => self.entry_point(cursor),
            Directive::Equ => self.equate(label, cursor),
            Directive::Ltorg => self.literal_pool(label),
            Directive::Mnote => self.mnote(cursor),
            Directive::NoEffect => Ok(()),
            Directive::Opsyn => self.opsyn(label, cursor),
            Directive::Org => self.org(label, cursor),
            Directive::Pop => self.pop(cursor),
            Directive::Print => self.listing.set_print(cursor),
            Directive::Psw => match self.psw {
                Some(format) => self.control_word(WordFormat::Psw(format), label, cursor),
                None => fail!("`PSW` has no format; choose one with `XMODE PSW`"),
            },
            Directive::Push => self.push(cursor),
            Directive::Region => self.region(label),
            Directive::Start => self.start(label, cursor),
            Directive::Using => self.using(label, cursor),
            Directive::Xmode => self.xmode(cursor),
        }
    }

    fn equate(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        if label.is_empty() {
            fail!("`EQU` needs a label");
        }
        let expr = self.expression(cursor)?;
        let value = self.evaluate(expr, self.layout.location())?;
        let first = (self.expressions.nodes(expr).iter()).find_map(|node| match node {
            Node::Symbol(id) => self.symbols.get(*id).map(|s| self.layout.length_of(s)),
            Node::Here => Some(1),
            _ => None,
        });
        self.expressions.release(expr);
        let mut length = first
            .filter(|_| matches!(value, Value::Address(_)))
            .unwrap_or(1);
        if cursor.eat(b',') && !cursor.at_end() {
            length = unsigned(self.number_now(cursor, "the length")?, 32, "the length")?;
        }
        cursor.expect_end()?;
        self.listing.note_value(value);
        self.define(label, value, Attributes::new(b'U', length as u32))
    }

    fn using(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        if !label.is_empty() {
            fail!("`USING` takes no label");
        }
        let address = self.expression(cursor)?;
        let uses_here = self.expressions.uses_here(address);
        let here = uses_here.then(|| self.layout.here());
        cursor.expect(b',')?;
        let mut index = 0;
        cursor.each(|cursor| {
            let register = self.expression(cursor)?;
            self.defer(
                here,
                Task::Using {
                    address,
                    register,
                    index,
                },
            );
            index += 1;
            Ok(())
        })?;
        cursor.expect_end()
    }

    fn drop_registers(&mut self, cursor: &mut Cursor) -> Result<()> {
        if cursor.has_no_operands() {
            (self.diagnostics.quirks).unsupported("`DROP` without operands");
            self.defer(None, Task::Drop(Expr::default()));
            return Ok(());
        }
        cursor.each(|cursor| {
            let register = self.expression(cursor)?;
            self.defer(None, Task::Drop(register));
            Ok(())
        })?;
        cursor.expect_end()
    }

    fn push(&mut self, cursor: &mut Cursor) -> Result<()> {
        self.each_setting(cursor, |assembler, setting| {
            match setting {
                Setting::Using => assembler.defer(None, Task::PushUsing),
                Setting::Print => assembler.listing.push_print(),
            }
            Ok(())
        })
    }

    fn pop(&mut self, cursor: &mut Cursor) -> Result<()> {
        self.each_setting(cursor, |assembler, setting| {
            match setting {
                Setting::Using => assembler.defer(None, Task::PopUsing),
                Setting::Print => assembler.listing.pop_print()?,
            }
            Ok(())
        })
    }

    fn each_setting(
        &mut self,
        cursor: &mut Cursor,
        act: fn(&mut Self, Setting) -> Result<()>,
    ) -> Result<()> {
        cursor.each(|cursor| {
            let start = *cursor;
            match cursor.word().as_str() {
                "USING" => act(self, Setting::Using)?,
                "PRINT" => act(self, Setting::Print)?,
                "NOPRINT" => self.listing.hide(),
                _ => return Err(start.expected("`USING` or `PRINT`")),
            }
            Ok(())
        })?;
        cursor.expect_end()
    }

    fn entry_point(&mut self, cursor: &mut Cursor) -> Result<()> {
        let address = self.expression(cursor)?;
        self.defer(self.layout.location(), Task::Entry(address));
        cursor.expect_end()
    }

    fn end(&mut self, cursor: &mut Cursor) -> Result<()> {
        self.ended = true;
        if !cursor.has_no_operands() {
            self.entry_point(cursor)?;
        }
        self.last_pool()
    }

    fn copy(&mut self, cursor: &mut Cursor) -> Result<()> {
        let name = match cursor.peek() {
            b'\'' => cursor.quoted()?,
            _ => return Err(cursor.expected("a file name in quotes")),
        };
        let (file, reading) = self.files.copy(name)?;
        if reading == Reading::Again {
            self.budget.spend(2 * self.files.sources.text(file).len())?;
        }
        self.nested(|assembler| assembler.read(file, reading))
    }

    fn opsyn(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        let operation = match cursor.has_no_operands() {
            true => None,
            false => {
                let name = cursor.expect_name("an operation")?;
                if !cursor.has_no_operands() {
                    cursor.expect_end()?;
                }
                let from_library = self.known_operation(name).is_none();
                if from_library {
                    (self.diagnostics.quirks).unsupported("`OPSYN` for an unused library macro");
                }
                Some(self.operation(name)?)
            }
        };
        if label.is_empty() && operation.is_some() {
            fail!("`OPSYN` needs a label");
        }
        self.operations.insert(upper(label).into(), operation);
        Ok(())
    }

    fn xmode(&mut self, cursor: &mut Cursor) -> Result<()> {
        let start = *cursor;
        let mode = cursor.word();
        cursor.expect(b',')?;
        let setting = without_remark(cursor.rest());
        match mode.as_str() {
            "PSW" => self.psw = PswFormat::setting(setting).map_err(Error::new)?,
            "CCW" => self.ccw = CcwFormat::setting(setting).map_err(Error::new)?,
            _ => return Err(start.expected("`PSW` or `CCW`")),
        }
        Ok(())
    }

    fn mnote(&mut self, cursor: &mut Cursor) -> Result<()> {
        let level = if cursor.eat(b'*') {
            0
        } else if matches!(cursor.peek(), b'\'' | b',') {
            (self.diagnostics.quirks).unsupported("`MNOTE` without a severity");
            i128::from(cursor.peek() == b',')
        } else {
            self.number_now(cursor, "the severity")?
        };
        let severity = match in_range(level, 0..=i128::from(u32::MAX), "the severity")? {
            0 => Severity::Note,
            1..8 => Severity::Warning,
            _ => Severity::Error,
        };
        cursor.eat(b',');
        let message = cursor.quoted()?.replace("''", "'").replace("&&", "&");
        self.diagnostics.add(severity, Error::new(message));
        Ok(())
    }
}
