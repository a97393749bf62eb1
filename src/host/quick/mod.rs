//! The quick loop: the common cases of the common instructions.
//!
//! It only saves time. At anything else, a tag that needs following or a fault, it stops before it
//! has changed anything, and the engine runs that one instruction.

mod forms;
mod machine;

pub use forms::{Quick, quicken};
