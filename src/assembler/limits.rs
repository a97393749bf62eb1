//! The bounds that keep any source from exhausting time, memory or the stack.

use super::diagnostics::{Error, Result};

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
/// Errors after which assembly stops, and warnings after which no more are kept.
pub const MAX_DIAGNOSTICS: usize = 100;
/// Branches in one macro call, unless `ACTR` says otherwise.
pub const DEFAULT_BRANCHES: i128 = 4096;

const MAX_STEPS: usize = 4_000_000;
const STEPS_PER_LINE: usize = 2_000;

/// The work that macros and repeated `COPY`s may still do. Each line of open code earns some back,
/// so the allowance grows with the program while a runaway is still stopped at once.
pub struct Budget(usize);

impl Budget {
    pub fn full() -> Self {
        Budget(MAX_STEPS)
    }

    pub fn earn(&mut self) {
        self.0 = MAX_STEPS.min(self.0 + STEPS_PER_LINE);
    }

    /// Pays for a small step, and leaves it to the next `spend` to notice if that was too much.
    pub fn tick(&mut self) {
        self.0 = self.0.saturating_sub(1);
    }

    /// Pays for one statement that handles `bytes` of text.
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.0 = self.0.checked_sub(1 + bytes / 16).ok_or_else(|| {
            Error::fatal(format!("macro expansion runs beyond {MAX_STEPS} steps"))
        })?;
        Ok(())
    }
}
