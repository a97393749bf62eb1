//! What the name in an operation field stands for.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::diagnostics::{Error, Result};
use super::directives::Directive;
use super::first_pass::Assembler;
use super::instructions::Instruction;
use super::macros::{self, Macro};
use super::symbols::upper;
use super::{cursor, files};

#[derive(Clone)]
pub enum Operation {
    Instruction(Rc<Instruction>),
    Directive(Directive),
    Macro(Rc<Macro>),
}

/// The operations used or defined so far, by upper-case name. `OPSYN` deletes one with `None`.
pub type Operations = FxHashMap<Box<str>, Option<Operation>>;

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
        if cursor::is_name(name)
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
        } else if macros::is_directive(name) {
            Error::new(format!("`{name}` can be used only within a macro"))
        } else {
            Error::new(format!("`{name}` is no instruction, directive or macro"))
                .note(files::searched("MACLIB", &self.options.macro_folders))
        }
    }
}
