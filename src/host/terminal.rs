//! Where the host's console words lead.

use std::collections::VecDeque;
use std::io;

/// Standard input, output and error, as a program on the host sees them.
pub trait Terminal {
    /// Writes to standard output. An error ends the program.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Writes to standard error.
    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Waits for the next byte of input; `None` at its end.
    fn key(&mut self) -> Option<u8>;

    /// Whether [`Terminal::key`] would return at once.
    fn key_ready(&mut self) -> bool {
        true
    }

    /// Whether the user already sees what is typed, so that `ACCEPT` need not echo it.
    fn echoes(&self) -> bool {
        false
    }

    /// Shows any buffered output; called before the host waits.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A terminal held in memory.
#[derive(Debug, Default)]
pub struct MemoryTerminal {
    /// What is still to be read.
    pub input: VecDeque<u8>,
    /// What was written to standard output.
    pub output: Vec<u8>,
    /// What was written to standard error.
    pub errors: Vec<u8>,
}

impl Terminal for MemoryTerminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.errors.extend_from_slice(bytes);
        Ok(())
    }

    fn key(&mut self) -> Option<u8> {
        self.input.pop_front()
    }
}
