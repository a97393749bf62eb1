//! The macro language. A definition is parsed once, with its variables resolved to slots and its
//! sequence symbols to statement numbers; a call then interprets that form.

mod arguments;
mod definition;
mod evaluate;
mod expand;
mod syntax;
mod variables;

pub use definition::{Macro, is_directive};
pub use variables::Globals;
