//! The assembler's own statements.

use codespan_reporting::diagnostic::Severity;

use super::control_words::{CcwFormat, Format, PswFormat};
use super::cursor::Cursor;
use super::diagnostics::{Error, Result, fail};
use super::expression::{Expr, Node, in_range, unsigned};
use super::first_pass::Assembler;
use super::layout::Location;
use super::lines::without_remark;
use super::quirks::Quirk;
use super::second_pass::Task;
use super::symbols::{Attributes, Definition, Role, Value, upper};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    /// `CCW`, in the format that `XMODE` chose.
    Ccw,
    Cnop,
    ControlWord(Format),
    Copy,
    Csect,
    Dc,
    Drop,
    Ds,
    Dsect,
    End,
    Entry,
    Equ,
    Ltorg,
    Mnote,
    /// Accepted for the sake of old sources, or a matter of page layout alone.
    NoEffect,
    Opsyn,
    Org,
    Pop,
    Print,
    /// `PSW`, in the format that `XMODE` chose.
    Psw,
    Push,
    Region,
    Start,
    Using,
    Xmode,
}

impl Directive {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "CCW" => Directive::Ccw,
            "CNOP" => Directive::Cnop,
            "COPY" => Directive::Copy,
            "CSECT" => Directive::Csect,
            "DC" => Directive::Dc,
            "DROP" => Directive::Drop,
            "DS" => Directive::Ds,
            "DSECT" => Directive::Dsect,
            "END" => Directive::End,
            "ENTRY" => Directive::Entry,
            "EQU" => Directive::Equ,
            "LTORG" => Directive::Ltorg,
            "MNOTE" => Directive::Mnote,
            "OPSYN" => Directive::Opsyn,
            "ORG" => Directive::Org,
            "POP" => Directive::Pop,
            "PRINT" => Directive::Print,
            "PSW" => Directive::Psw,
            "PUSH" => Directive::Push,
            "REGION" => Directive::Region,
            "START" => Directive::Start,
            "USING" => Directive::Using,
            "XMODE" => Directive::Xmode,
            "AMODE" | "ATRACEOFF" | "ATRACEON" | "EJECT" | "MHELP" | "RMODE" | "SPACE"
            | "TITLE" => Directive::NoEffect,
            _ => Directive::ControlWord(Format::named(name)?),
        })
    }
}

impl Assembler<'_> {
    pub fn directive(&mut self, which: Directive, label: &str, cursor: &mut Cursor) -> Result<()> {
        match which {
            Directive::Ccw => match self.ccw {
                Some(format) => self.control_word(Format::Ccw(format), label, cursor),
                None => fail!("`CCW` has no format; choose one with `XMODE CCW`"),
            },
            Directive::Cnop => self.cnop(label, cursor),
            Directive::ControlWord(format) => self.control_word(format, label, cursor),
            Directive::Copy => self.copy(cursor),
            Directive::Csect => self.section(label, false),
            Directive::Dc => self.constants(label, cursor, true),
            Directive::Drop => self.drop_registers(cursor),
            Directive::Ds => self.constants(label, cursor, false),
            Directive::Dsect => self.section(label, true),
            Directive::End => self.end(cursor),
            Directive::Entry => self.entry_point(cursor),
            Directive::Equ => self.equate(label, cursor),
            Directive::Ltorg => self.literal_pool(label),
            Directive::Mnote => self.mnote(cursor),
            Directive::NoEffect => Ok(()),
            Directive::Opsyn => self.opsyn(label, cursor),
            Directive::Org => self.org(label, cursor),
            Directive::Pop => self.push_or_pop(cursor, false),
            Directive::Print => self.listing.set_print(cursor),
            Directive::Psw => match self.psw {
                Some(format) => self.control_word(Format::Psw(format), label, cursor),
                None => fail!("`PSW` has no format; choose one with `XMODE PSW`"),
            },
            Directive::Push => self.push_or_pop(cursor, true),
            Directive::Region => self.region(label),
            Directive::Start => self.start(label, cursor),
            Directive::Using => self.using(label, cursor),
            Directive::Xmode => self.xmode(cursor),
        }
    }

    fn start(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        let mut address = None;
        if !cursor.at_end() && cursor.peek() != b',' {
            let number = self.number_now(cursor, "the start of a region")?;
            address = Some(unsigned(number, 64, "the start of a region")?);
        }
        let region = cursor.eat(b',').then(|| cursor.name()).flatten();
        cursor.expect_end()?;
        if address.is_none() && region.is_none() {
            return self.section(label, false);
        }
        let name = region.map(|name| self.label(name)).transpose()?;
        let address = address.unwrap_or(0);
        let index = self.layout.add_region(name, address);
        let opened = self.new_section(label, false);
        if let Some(name) = name {
            // The first section is aligned, which the region need not be.
            let value = Value::Address(
                self.layout
                    .here()
                    .plus(-((address.wrapping_neg() % 8) as i64)),
            );
            let definition = Definition {
                value,
                attributes: Attributes::new(b'2', 1),
                role: Role::Region(index),
            };
            self.symbols.define(name, definition)?;
        }
        opened
    }

    fn section(&mut self, label: &str, dummy: bool) -> Result<()> {
        match self.symbols.find(label).map(|found| found.role) {
            Some(Role::Section(id)) if self.layout.is_dummy(id) == dummy => self.layout.resume(id),
            None if label.is_empty() && dummy => fail!("`DSECT` needs a label"),
            None if label.is_empty() => drop(self.layout.resume_unnamed()),
            _ => self.new_section(label, dummy)?,
        }
        let here = self.layout.here();
        self.listing.note_location(here);
        Ok(())
    }

    fn new_section(&mut self, label: &str, dummy: bool) -> Result<()> {
        let name = (!label.is_empty()).then(|| self.symbols.intern(label));
        let section = self.layout.add_section(name, dummy);
        if name.is_none() {
            return Ok(());
        }
        let definition = Definition {
            value: Value::Address(Location { section, offset: 0 }),
            attributes: Attributes::new(if dummy { b'4' } else { b'J' }, 1),
            role: Role::Section(section),
        };
        let name = self.label(label)?;
        self.symbols.define(name, definition)
    }

    fn region(&mut self, label: &str) -> Result<()> {
        let regions = &self.layout.regions;
        let found = match self.symbols.find(label).map(|found| found.role) {
            Some(Role::Region(index)) => regions.get(index as usize),
            _ if label.is_empty() => regions.iter().find(|region| region.name.is_none()),
            _ => None,
        };
        match found {
            Some(region) => self.layout.resume(region.active),
            None => fail!("no `START` has opened the region `{label}`"),
        }
        Ok(())
    }

    fn org(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        let here = self.begin(label, 1, Attributes::PLAIN)?;
        if cursor.has_no_operands() {
            let end = self.layout.section(here.section).size;
            return self.layout.move_to(end).map(drop);
        }
        let Value::Address(target) = self.value_now(cursor)? else {
            let error = Error::new("`ORG` needs an address, not a number");
            return Err(error.note("add the number to the section's name"));
        };
        cursor.expect_end()?;
        if target.section != here.section && !self.diagnostics.quirks.tolerates() {
            let quirk = Quirk::ForeignOrigin;
            return Err(Error::new(quirk.describe().0).unlike(quirk));
        }
        let Ok(offset) = u64::try_from(target.offset) else {
            fail!("`ORG` goes below the start of the section");
        };
        self.listing.note_value(Value::Address(target));
        self.layout.move_to(offset).map(drop)
    }

    fn cnop(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        let byte = self.number_now(cursor, "the byte")?;
        cursor.expect(b',')?;
        let boundary = self.number_now(cursor, "the boundary")?;
        cursor.expect_end()?;
        if ![4, 8, 16].contains(&boundary) || byte % 2 != 0 || !(0..boundary).contains(&byte) {
            fail!("`CNOP` takes an even byte within a boundary of 4, 8 or 16");
        }
        let here = self.begin(label, 2, Attributes::PLAIN)?;
        let gap = (byte - i128::from(here.offset)).rem_euclid(boundary);
        self.layout.emit(&[0x07, 0x00], gap as u64 / 2).map(drop)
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
        let uses_here = self.expressions.nodes(address).contains(&Node::Here);
        let here = uses_here.then(|| self.layout.here());
        cursor.expect(b',')?;
        for index in 0.. {
            let register = self.expression(cursor)?;
            let task = Task::Using {
                address,
                register,
                index,
            };
            self.defer(here, task);
            if !cursor.eat(b',') {
                break;
            }
        }
        cursor.expect_end()
    }

    fn drop_registers(&mut self, cursor: &mut Cursor) -> Result<()> {
        if cursor.has_no_operands() {
            (self.diagnostics.quirks).unsupported("`DROP` without operands");
            self.defer(None, Task::Drop(Expr::default()));
            return Ok(());
        }
        loop {
            let register = self.expression(cursor)?;
            self.defer(None, Task::Drop(register));
            if !cursor.eat(b',') {
                return cursor.expect_end();
            }
        }
    }

    fn push_or_pop(&mut self, cursor: &mut Cursor, push: bool) -> Result<()> {
        loop {
            let start = *cursor;
            match cursor.word().as_str() {
                "USING" if push => self.defer(None, Task::PushUsing),
                "USING" => self.defer(None, Task::PopUsing),
                "PRINT" if push => self.listing.push_print(),
                "PRINT" => self.listing.pop_print()?,
                "NOPRINT" => self.listing.hide(),
                _ => return Err(start.expected("`USING` or `PRINT`")),
            }
            if !cursor.eat(b',') {
                return cursor.expect_end();
            }
        }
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
        let (file, new) = self.files.copy(name)?;
        if !new {
            self.budget.spend(2 * self.files.sources.text(file).len())?;
        }
        self.nested(|assembler| assembler.read(file, new))
    }

    fn opsyn(&mut self, label: &str, cursor: &mut Cursor) -> Result<()> {
        let operation = match cursor.has_no_operands() {
            true => None,
            false => {
                let name = cursor.expect_name("an operation")?;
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
