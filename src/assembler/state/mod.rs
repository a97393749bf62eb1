//! All that one assembly knows at a moment.

mod assembler;
mod budget;
mod deferred;
mod expressions;
mod files;
mod layout;
mod listing;
mod operations;
mod pool;
mod symbols;
mod using;
mod value;
mod variables;

pub use assembler::Assembler;
pub use deferred::{AddressConstant, ControlWord, Deferred, PendingOperand, Task, Written};
pub use expressions::{Expr, Node};
pub use files::{Reading, searched};
pub use layout::{Contents, Layout, SECTION_ALIGNMENT, Section, SectionKind};
pub use listing::Entry;
pub use operations::Operation;
pub use pool::{Constant, Literal};
pub use symbols::{Attributes, Definition, Role, SymbolId, Symbols};
pub use value::{Location, Value};
pub use variables::{Datum, Frame, Slot, Variable};
