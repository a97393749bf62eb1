//! Reads the statements in order, defines their labels, and assembles all that is already known.

use codespan_reporting::diagnostic::Severity;

use crate::assembler::diagnostics::{Error, Result};
use crate::assembler::macros::definition_lines;
use crate::assembler::names::is_name;
use crate::assembler::state::{Assembler, Attributes, Operation, Reading, Value};
use crate::assembler::text::{Cursor, Fields, Line, Lines};
use crate::source::FileId;

impl Assembler<'_> {
    pub fn first_pass(&mut self, main: FileId) {
        self.read(main, Reading::First);
        let outcome = self.last_pool().and_then(|()| self.layout.place());
        self.diagnostics.conclude(outcome);
    }

    /// Assembles the statements of `file`.
    pub fn read(&mut self, file: FileId, reading: Reading) {
        let text = self.files.sources.text(file).clone();
        let mut lines = Lines::new(file, &text, self.options.cards);
        while !self.diagnostics.is_stopped()
            && let Some(line) = lines.next()
        {
            self.diagnostics.origin.span = line.span;
            if reading == Reading::First {
                self.budget.earn();
            }
            self.list(&line.text);
            match Fields::of(&line.text) {
                None => {}
                Some(_) if self.ended => {
                    let warning = Error::new("statements after `END` are ignored");
                    return self.diagnostics.add(Severity::Warning, warning);
                }
                Some(fields) if fields.is("MACRO") => self.macro_in_open_code(&mut lines),
                Some(fields) => self.written_statement(&line, fields),
            }
        }
    }

    fn macro_in_open_code(&mut self, lines: &mut Lines) {
        let outcome = definition_lines(lines).map(|body| {
            body.iter().for_each(|line| self.list(&line.text));
            self.define_macro(&body);
        });
        self.diagnostics.conclude(outcome);
    }

    fn written_statement(&mut self, line: &Line, fields: Fields) {
        let errors = self.diagnostics.error_count();
        let outcome = line.check().and_then(|()| self.statement(fields));
        self.diagnostics.conclude(outcome);
        // The error may have come from deep within a macro, which saw only an empty operand.
        if self.diagnostics.error_count() > errors && fields.has_blank_beside_comma() {
            let note = "the blank beside the comma ends the operands, and the rest is a remark";
            self.diagnostics.explain_last_error(note);
        }
    }

    /// Assembles a statement, written or generated.
    pub fn statement(&mut self, mut fields: Fields) -> Result<()> {
        if fields.operation.is_empty() {
            let error = Error::new(format!("the label `{}` needs an operation", fields.label));
            return Err(error.note("whatever starts in column 1 is a label"));
        }
        if fields.label.starts_with('.') {
            fields.label = "";
        }
        let cursor = &mut Cursor::new(fields.operands);
        let outcome = self
            .operation(fields.operation)
            .and_then(|operation| match operation {
                Operation::Instruction(found) => self.instruction(&found, fields.label, cursor),
                Operation::Directive(found) => self.directive(found, fields.label, cursor),
                Operation::Macro(found) => self.call_macro(&found, fields),
            });
        if outcome.is_err() && is_name(fields.label) {
            // Defining the label anyway spares an error at each use of it.
            let here = Value::Address(self.layout.here());
            let value = if fields.is("EQU") {
                Value::Number(0)
            } else {
                here
            };
            let _ = self.define(fields.label, value, Attributes::PLAIN);
        }
        outcome
    }
}
