//! The bounds that keep any source from exhausting time, memory or the stack.

/// How many macro calls and files may be open at once, unless the caller says otherwise.
pub const DEFAULT_NESTING: usize = 20;
/// The most that [`Options::nesting`](super::Options::nesting) counts for.
pub const MAX_NESTING: usize = 250;
/// Bytes in the image, and bytes of constants.
pub const MAX_IMAGE: u64 = 256 << 20;
/// The size of a dummy section.
pub const MAX_DUMMY: u64 = 1 << 48;
/// Parentheses and signs within each other.
pub const MAX_PARENTHESES: u32 = 100;
/// Operators in one statement of the macro language.
pub const MAX_OPERATORS: u32 = 300;
/// Bytes in a generated statement or a character variable.
pub const MAX_TEXT: usize = 256 << 10;
/// Elements in a macro array.
pub const MAX_ELEMENTS: usize = 65_536;
/// `PUSH USING`s that wait for their `POP`.
pub const MAX_PUSHES: usize = 65_536;
/// Errors after which assembly stops; warnings, and notes, after which no more are kept.
pub const MAX_DIAGNOSTICS: usize = 100;
/// Branches in one macro call, unless `ACTR` says otherwise.
pub const DEFAULT_BRANCHES: i128 = 4096;
/// Steps of work that can be saved up.
pub const MAX_STEPS: usize = 4_000_000;
/// Steps of work that each line of open code earns.
pub const STEPS_PER_LINE: usize = 2_000;
