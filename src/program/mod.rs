//! A program between the host and the back ends, and what can be proved about it.

pub mod checked;
mod contents;
mod edit;
mod effect_lint;
pub mod effects;
mod exception;
pub mod flow;
mod frames;
mod model;
mod prim;
mod reach;
mod return_stack;
mod return_stack_lint;
pub mod stack_comment;

pub use exception::Exception;
pub use model::*;
pub use prim::Prim;
pub use reach::Reach;

use crate::options::Options;
use crate::source::{Diagnostic, SourceMap};

/// Makes an exported program ready for the back ends. Returns what it reaches, and its errors and
/// warnings.
pub fn prepare(
    program: &mut Program,
    options: &Options,
    sources: &SourceMap,
) -> (Reach, Vec<Diagnostic>) {
    let mut diagnostics = frames::lower(program, options.return_stack);
    let reach = Reach::of(program);
    diagnostics.extend(effect_lint::check(program, &reach, options, sources));
    (reach, diagnostics)
}

/// "1 cell" or "n cells".
fn cells(count: i64) -> String {
    format!("{count} cell{}", if count == 1 { "" } else { "s" })
}
