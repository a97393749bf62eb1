//! What all back ends share: labels, the layout of RAM, sections, code words and data.

mod layout;
mod symbols;

pub use layout::{ContextField, Layout};
pub use symbols::Symbols;
