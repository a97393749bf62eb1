//! The macro language. A definition is parsed once, with its variables resolved to slots and its
//! sequence symbols to statement numbers; each call then interprets that form.

pub mod arguments;
mod definition;
mod syntax;
mod tree;

pub use definition::{definition_lines, is_macro_directive, parse_macro};
pub use tree::{
    Action, Binary, Macro, Name, Piece, Reference, Sequence, Statement, System, Template, Term,
    VariableKind, Visibility,
};
