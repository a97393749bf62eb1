//! A program between the host and the back ends, and what can be proved about it.

mod edit;
mod frames;
mod model;
mod prim;
mod reach;
mod return_stack;
mod return_stack_lint;

pub use model::*;
pub use prim::Prim;
pub use reach::Reach;

use crate::options::Options;
use crate::source::Diagnostic;

/// Makes an exported program ready for the back ends, and returns its errors and warnings.
pub fn prepare(program: &mut Program, options: &Options) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    frames::lower(program, options.return_stack, &mut diagnostics);
    diagnostics
}

/// "1 cell" or "n cells".
fn cells(count: i64) -> String {
    format!("{count} cell{}", if count == 1 { "" } else { "s" })
}
