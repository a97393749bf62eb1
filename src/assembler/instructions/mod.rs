//! Machine instructions.

mod encode;
mod set;
mod table;

pub use encode::PendingOperand;
pub use set::InstructionSet;
pub use table::Instruction;
