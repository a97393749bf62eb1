//! The operator at a 3215 console, who types standard input at the command line of Hercules.

use std::fs::File;
use std::io::Write;
use std::time::{Duration, Instant};

use super::Error;
use super::channel::Answer;
use super::hercules_log::CONSOLE_PREFIX;
use super::streams::{Sink, Source};

/// Hercules asks for a line just before it starts to wait, and loses one that comes in between.
const REACTION_TIME: Duration = Duration::from_millis(50);

/// The size of the keyboard buffer. The rest of a longer line must not pass for a command.
const LONGEST_LINE: usize = 150;

pub struct Console {
    /// The command line. It stays open even if unused, or Hyperion would quit.
    commands: File,
    /// Where the console prints, if not on standard output.
    pub paper: Option<Sink>,
    /// When the guest is ready for a line, if it has asked for one.
    ready_at: Option<Instant>,
    line: Vec<u8>,
}

impl Console {
    pub fn new(commands: File, paper: Option<File>) -> Self {
        Console {
            commands,
            paper: paper.map(Sink::File),
            ready_at: None,
            line: Vec::new(),
        }
    }

    /// Notes that the guest has asked for a line.
    pub fn prompt(&mut self) {
        self.ready_at = Some(Instant::now() + REACTION_TIME);
    }

    /// How long until a line can be typed, if one is wanted.
    pub fn delay(&self) -> Option<Duration> {
        Some(self.ready_at?.saturating_duration_since(Instant::now()))
    }

    /// Types what `input` has ready, up to the end of a line.
    pub fn type_from(&mut self, input: &mut Source) -> Result<(), Error> {
        while self.delay() == Some(Duration::ZERO)
            && let Some((kind, byte)) = input.read(1)?
        {
            if kind == Answer::End && self.line.is_empty() {
                return Err(Error::ConsoleInputEnded);
            }
            if kind == Answer::End || byte == b"\n" {
                let command = [CONSOLE_PREFIX.as_bytes(), &self.line, b"\n"].concat();
                self.commands.write_all(&command)?;
                self.line.clear();
                self.ready_at = None;
            } else if self.line.len() < LONGEST_LINE {
                match byte[0] {
                    b'\t' => self.line.push(b' '),
                    control if control.is_ascii_control() => {}
                    character => self.line.push(character),
                }
            }
        }
        Ok(())
    }
}
