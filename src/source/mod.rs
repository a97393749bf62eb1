//! Source text: where it comes from, and how a place in it is named and shown.

mod cards;
mod decode;
mod excerpts;
mod loader;
mod map;
mod report;

pub(crate) use cards::as_lines;
pub use decode::{DecodeError, decode};
pub use loader::{DiskLoader, Loader, MemoryLoader};
pub use map::{FileId, SourceMap, Span};
pub use report::{Diagnostic, Report};
