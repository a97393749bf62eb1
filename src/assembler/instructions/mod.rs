//! Machine instructions, and the targets that have them.

mod operands;
mod set;
mod table;

pub use operands::{Bits, Displacement, Field, Kind, Operand};
pub use set::InstructionSet;
pub use table::Instruction;
