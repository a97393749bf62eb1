//! The types of constant, and the bytes of their values.

mod decimal;
mod decimal_float;
mod types;
mod values;

pub use types::{Content, Sizing, Type};
pub use values::{encode_value, fitted, scale_of};
