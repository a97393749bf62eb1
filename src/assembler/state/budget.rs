//! Stops a source that would run on without end.

use crate::assembler::diagnostics::{Error, Result};
use crate::assembler::limits::{MAX_STEPS, STEPS_PER_LINE};

/// The work that macros, repeated `COPY`s and long constants may still do. Each line of open code
/// earns some back, so the allowance grows with the program while a runaway is stopped at once.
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
            Error::fatal(format!(
                "the statement takes more than {MAX_STEPS} steps of work"
            ))
        })?;
        Ok(())
    }
}
