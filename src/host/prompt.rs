//! Lines that are typed at the host's prompt.

use super::input::Home;
use super::{Host, Stop};
use crate::source::FileId;

impl Host<'_> {
    /// Reads a line from the terminal, interprets it and answers. False at the end of input.
    pub fn converse(&mut self) -> Result<bool, Stop> {
        self.interactive = true;
        let Some(line) = self.typed_line() else {
            return Ok(false);
        };
        let opened = self.open_file(line, Home::Disk(Default::default()));
        self.interpret_sources(opened)?;
        let answer: &[u8] = match self.is_compiling() {
            true => b" compiled\n",
            false => b" ok\n",
        };
        self.terminal.write(answer).map_err(Stop::Output)?;
        Ok(true)
    }

    /// The next line, as a text of its own.
    pub(super) fn typed_line(&mut self) -> Option<FileId> {
        let line = self.terminal.line()? + "\n";
        self.input.typed_lines += 1;
        let name = format!("<line {}>", self.input.typed_lines);
        Some(self.sources.add(name, line))
    }
}
