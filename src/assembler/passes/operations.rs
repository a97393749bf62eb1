//! Looks up the name in an operation field, and defines macros.

use std::rc::Rc;

use crate::assembler::diagnostics::{Error, Result, fail};
use crate::assembler::directives::Directive;
use crate::assembler::instructions::Instruction;
use crate::assembler::macros::{definition_lines, is_macro_directive, parse_macro};
use crate::assembler::names::{is_name, upper};
use crate::assembler::state::{Assembler, Operation, searched};
use crate::assembler::text::{Fields, Line, Lines};
use crate::source::FileId;

impl Assembler<'_> {
    /// The operation `name`, without a search of the macro libraries.
    pub fn known_operation(&self, name: &str) -> Option<Operation> {
        let name = upper(name);
        if let Some(operation) = self.operations.get(&*name) {
            return operation.clone();
        }
        match Instruction::named(&name).filter(|found| found.exists_on(self.options.target)) {
            Some(instruction) => Some(Operation::Instruction(Rc::new(instruction))),
            None => Directive::named(&name).map(Operation::Directive),
        }
    }

    /// The operation `name`, from a macro library if need be.
    pub fn operation(&mut self, name: &str) -> Result<Operation> {
        let key = upper(name);
        if let Some(Some(operation)) = self.operations.get(&*key) {
            return Ok(operation.clone());
        }
        if let Some(operation) = self.known_operation(&key) {
            self.operations.insert(key.into(), Some(operation.clone()));
            return Ok(operation);
        }
        if is_name(name)
            && let Some(file) = self.files.library(name)?
        {
            self.budget.spend(self.files.sources.text(file).len())?;
            self.read_library(file);
            return self.known_operation(name).ok_or_else(|| {
                let file = self.files.sources.file_name(file);
                Error::new(format!("`{file}` does not define the macro `{name}`")).at(name)
            });
        }
        Err(self.unknown_operation(&key).at(name))
    }

    fn unknown_operation(&self, name: &str) -> Error {
        let target = self.options.target;
        if self.operations.contains_key(name) {
            Error::new(format!("`{name}` was deleted by `OPSYN`"))
        } else if let Some(instruction) = Instruction::named(name) {
            Error::new(format!("`{name}` is not an instruction of {target}"))
                .note(format!("it exists on {}", instruction.targets()))
        } else if is_macro_directive(name) {
            Error::new(format!("`{name}` can be used only within a macro"))
        } else {
            let mut known: Vec<&str> = (self.operations.iter())
                .filter_map(|(name, found)| found.as_ref().and(Some(&**name)))
                .collect();
            known.sort_unstable();
            known.extend(Directive::names());
            known.extend(Instruction::mnemonics(target));
            Error::new(format!("`{name}` is no instruction, directive or macro"))
                .suggest(name, known)
                .note(searched("MACLIB", &self.options.macro_folders))
        }
    }

    /// Defines the macro in `lines`, which follow its `MACRO`.
    pub fn define_macro(&mut self, lines: &[Line]) {
        let start = self.diagnostics.origin.span;
        let (definition, findings) = parse_macro(lines, self.options.case(), self.characters());
        for finding in findings {
            self.diagnostics.origin.span = finding.span;
            (finding.quirks.into_iter()).for_each(|quirk| self.diagnostics.quirks.warn(quirk));
            self.diagnostics.conclude(finding.outcome);
        }
        self.diagnostics.origin.span = start;
        let name = definition.name.as_str().into();
        (self.operations).insert(name, Some(Operation::Macro(Rc::new(definition))));
    }

    /// Defines the macros in a library file.
    fn read_library(&mut self, file: FileId) {
        self.diagnostics.conclude(Ok(()));
        let caller = self.diagnostics.origin;
        self.diagnostics.enter_call();
        let outcome = self.define_macros_in(file);
        self.diagnostics.conclude(outcome);
        self.diagnostics.origin = caller;
    }

    fn define_macros_in(&mut self, file: FileId) -> Result<()> {
        let text = self.files.sources.text(file).clone();
        let mut lines = Lines::new(file, &text, self.options.cards);
        while let Some(line) = lines.next() {
            self.diagnostics.origin.span = line.span;
            match Fields::of(&line.text) {
                None => {}
                Some(fields) if fields.is("MACRO") => {
                    self.define_macro(&definition_lines(&mut lines)?)
                }
                Some(_) => fail!("a library file may hold only macro definitions"),
            }
        }
        Ok(())
    }
}
