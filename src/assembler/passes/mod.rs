//! The two passes, as methods of the [`Assembler`](super::state::Assembler).
//!
//! `first` gives each statement to the file for its kind, which assembles every bit that is known
//! and defers the rest; `second` hands those back to it. A macro call or a `COPY` yields statements,
//! and so leads back to `first`.

mod constants;
mod control_words;
mod directives;
mod expressions;
mod first;
mod instructions;
mod literals;
mod macro_calls;
mod macro_expressions;
mod operations;
mod second;
mod sections;
