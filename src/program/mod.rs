//! A program between the host and the back ends, and what can be proved about it.

pub mod checked;
mod contents;
mod edit;
mod effect_lint;
pub mod effects;
pub mod flow;
mod frames;
mod model;
mod prim;
mod reach;
mod return_stack;
mod return_stack_lint;

pub use model::*;
pub use prim::Prim;
pub use reach::Reach;

use codespan_reporting::diagnostic::Severity;

use crate::options::Options;
use crate::source::{Diagnostic, SourceMap};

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

/// The warnings about a prepared program's use of the data stack.
pub fn lint(program: &Program, options: &Options, sources: &SourceMap) -> Vec<Diagnostic> {
    effect_lint::check(program, options, sources)
}

/// The warnings about a program that is not going to be compiled.
pub fn warnings(mut program: Program, options: &Options, sources: &SourceMap) -> Vec<Diagnostic> {
    let mut found = prepare(&mut program, options);
    found.retain(|diagnostic| diagnostic.severity == Severity::Warning);
    found.extend(lint(&program, options, sources));
    found
}
