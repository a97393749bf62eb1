//! What an emulator's log says about the guest.

use std::collections::VecDeque;

use super::Error;

/// Something that the runner must act on.
#[derive(Debug, PartialEq, Eq)]
pub enum Event {
    /// The guest is in a disabled wait at this address.
    Wait(u64),
    /// The guest printed this on a 3215.
    ConsoleOutput(String),
    /// The guest waits for a line from a 3215.
    ConsolePrompt,
}

/// Reads one emulator's messages.
pub trait Dialect {
    /// What a line, without its end, means.
    fn line(&mut self, line: &[u8]) -> Result<Vec<Event>, Error>;
}

/// Cuts a log into lines, and remembers the last few for an error message.
pub struct Log {
    dialect: Box<dyn Dialect>,
    unfinished: Vec<u8>,
    recent: VecDeque<String>,
}

impl Log {
    const REMEMBERED_LINES: usize = 8;

    pub fn new(dialect: impl Dialect + 'static) -> Self {
        Log {
            dialect: Box::new(dialect),
            unfinished: Vec::new(),
            recent: VecDeque::new(),
        }
    }

    /// Takes the next bytes of the log; none means its end.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<Vec<Event>, Error> {
        if bytes.is_empty() {
            let mut lines = Vec::from(self.recent.clone());
            lines.push(String::from_utf8_lossy(&self.unfinished).into());
            return Err(Error::Died(lines.join("\n").trim_end().to_owned()));
        }
        let mut events = Vec::new();
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.unfinished.extend(piece);
            if let Some(line) = self.unfinished.strip_suffix(b"\n") {
                events.extend(self.dialect.line(line)?);
                if self.recent.len() == Self::REMEMBERED_LINES {
                    self.recent.pop_front();
                }
                self.recent.push_back(String::from_utf8_lossy(line).into());
                self.unfinished.clear();
            }
        }
        Ok(events)
    }
}

/// Tells a loop of program checks from a program that handles many.
#[derive(Default)]
pub struct LoopDetector {
    address: u64,
    repeats: u32,
}

impl LoopDetector {
    /// Below this lie PSWs and no code: a zero new PSW leads here.
    const LOW_STORAGE: u64 = 0x200;
    const REPEATS_IN_LOW_STORAGE: u32 = 10;
    const REPEATS_ELSEWHERE: u32 = 20_000;

    /// Notes an invalid instruction or PSW at `address`.
    pub fn fault_at(&mut self, address: u64) -> Result<(), Error> {
        if address != self.address {
            (self.address, self.repeats) = (address, 0);
        }
        self.repeats += 1;
        let limit = match address {
            ..Self::LOW_STORAGE => Self::REPEATS_IN_LOW_STORAGE,
            _ => Self::REPEATS_ELSEWHERE,
        };
        if self.repeats < limit {
            return Ok(());
        }
        Err(Error::ProgramCheckLoop(format!(
            "the program new PSW leads to no valid instruction, near address X'{address:X}'"
        )))
    }
}
