//! Fills in what had to wait for the addresses of sections and for later symbols.

use super::constants::AddressConstant;
use super::control_words::ControlWord;
use super::diagnostics::{Origin, Result, fail};
use super::expression::{Expr, as_number, unsigned};
use super::first_pass::Assembler;
use super::instructions::PendingOperand;
use super::layout::Location;
use super::symbols::Value;
use super::using::REACH;

pub struct Deferred {
    pub origin: Origin,
    pub here: Option<Location>,
    pub task: Task,
}

pub enum Task {
    Operand(PendingOperand),
    Constant(AddressConstant),
    ControlWord(Box<ControlWord>),
    /// The `index`th register of a `USING`.
    Using {
        address: Expr,
        register: Expr,
        index: u32,
    },
    /// With no register, drops them all.
    Drop(Expr),
    PushUsing,
    PopUsing,
    Entry(Expr),
}

impl Assembler<'_> {
    pub fn second_pass(&mut self) {
        for Deferred { origin, here, task } in std::mem::take(&mut self.deferred) {
            if self.diagnostics.is_stopped() {
                return;
            }
            self.diagnostics.origin = origin;
            let outcome = self.perform(task, here);
            self.diagnostics.conclude(outcome);
        }
    }

    fn perform(&mut self, task: Task, here: Option<Location>) -> Result<()> {
        match task {
            Task::Operand(operand) => self.complete_operand(&operand, here)?,
            Task::Constant(constant) => self.complete_constant(&constant, here)?,
            Task::ControlWord(word) => self.complete_control_word(&word, here)?,
            Task::Using {
                address,
                register,
                index,
            } => {
                let Value::Address(location) = self.evaluate(address, here)? else {
                    fail!("`USING` needs an address, not a number");
                };
                let (register, beyond) =
                    (self.register(register, here)?, i128::from(index) * REACH);
                self.usings.assume(register, location, beyond, &self.layout);
            }
            Task::Drop(register) if register.is_omitted() => self.usings.drop_all(),
            Task::Drop(register) => self.usings.drop_register(self.register(register, here)?),
            Task::PushUsing => self.usings.push(),
            Task::PopUsing => self.usings.pop()?,
            Task::Entry(address) => {
                let address = self.address(self.evaluate(address, here)?)?;
                self.entry = Some(unsigned(address, 64, "the entry point")?);
            }
        }
        Ok(())
    }

    fn register(&self, expr: Expr, here: Option<Location>) -> Result<u8> {
        let number = as_number(self.evaluate(expr, here)?, "a register")?;
        Ok(unsigned(number, 4, "a register")? as u8)
    }

    /// A number, or the address in storage that `value` stands for.
    pub fn address(&self, value: Value) -> Result<i128> {
        let number = self.layout.absolute(value);
        match value {
            Value::Address(location) if self.layout.is_dummy(location.section) => {
                fail!("a place in a dummy section has no address; subtract the section's name")
            }
            Value::Address(_) if number < 0 => fail!("the address is negative"),
            _ => Ok(number),
        }
    }
}
