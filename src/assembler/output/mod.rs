//! What an assembly gives, and the files that can be made of it.

mod assembly;
mod formats;
mod hex;
mod listing;
mod regions;

pub use assembly::{Assembly, Symbol};
pub use formats::{OutOfReach, Script};
pub use regions::{Region, Section};
