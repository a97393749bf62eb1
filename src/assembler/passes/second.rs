//! Fills in what had to wait for the addresses of sections and for later symbols.

use crate::assembler::diagnostics::{Result, fail};
use crate::assembler::instructions::Displacement;
use crate::assembler::ranges::unsigned;
use crate::assembler::state::{Assembler, Deferred, Location, Task, Value};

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
                let register = self.register(register, here, "a register")?;
                let beyond = i128::from(index) * Displacement::Short.reach().end;
                self.usings.assume(register, location, beyond, &self.layout);
            }
            Task::Drop(register) if register.is_omitted() => self.usings.drop_all(),
            Task::Drop(register) => {
                let register = self.register(register, here, "a register")?;
                self.usings.drop_register(register);
            }
            Task::PushUsing => self.usings.push()?,
            Task::PopUsing => self.usings.pop()?,
            Task::Entry(address) => {
                let address = self.layout.storage_address(self.evaluate(address, here)?)?;
                self.entry = Some(unsigned(address, 64, "the entry point")?);
            }
        }
        Ok(())
    }
}
