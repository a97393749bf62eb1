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

    /// Waits for the next line at the prompt, and gives it without its end.
    fn line(&mut self) -> Option<String> {
        line_of_keys(|| self.key())
    }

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

/// Gathers a line from `key`; `None` at the end of input.
pub fn line_of_keys(key: impl FnMut() -> Option<u8>) -> Option<String> {
    let mut keys = std::iter::from_fn(key).peekable();
    keys.peek()?;
    let line: Vec<u8> = keys.take_while(|&key| key != b'\n').collect();
    Some(String::from_utf8_lossy(line.strip_suffix(b"\r").unwrap_or(&line)).into_owned())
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
