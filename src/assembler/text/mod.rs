//! Reads source text: its statements, their fields, and the terms within them.

mod characters;
mod cursor;
mod lines;
mod terms;

pub use characters::{CharacterSet, Characters};
pub use cursor::{Cursor, digit, unsigned_number};
pub use lines::{Fields, Line, Lines, Nesting, without_remark};
pub use terms::{Attribute, Operator, self_defining};
