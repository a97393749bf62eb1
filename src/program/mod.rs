//! A program between the host and the back ends, and what can be proved about it.

mod model;
mod prim;
mod reach;

pub use model::*;
pub use prim::Prim;
pub use reach::Reach;
