//! Errors, warnings and notes.

mod collector;
mod error;
mod quirks;

pub use collector::{Diagnostics, Origin};
pub(super) use error::fail;
pub use error::{Error, Result};
pub use quirks::{Quirk, Quirks};
