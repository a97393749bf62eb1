//! The guest's standard streams. Nothing here blocks past the run's limits.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::os::fd::AsFd;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::channel::{Answer, PAYLOAD};
use super::process::{Await, poll};
use super::{Ending, Io, Machine};

/// What can end a run from outside.
pub struct Limits<'a> {
    deadline: Option<Instant>,
    stop: Option<&'a AtomicBool>,
}

impl<'a> Limits<'a> {
    /// A signal ends a wait at once; this bounds the delay when the flag is set in another way.
    const LONGEST_WAIT: Duration = Duration::from_millis(200);

    pub fn starting_now(machine: &Machine<'a>) -> Self {
        Limits {
            deadline: (machine.timeout).and_then(|limit| Instant::now().checked_add(limit)),
            stop: machine.stop,
        }
    }

    /// How long the next wait may take, or why the run is over.
    pub fn allowance(&self) -> Result<Duration, Ending> {
        if self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Err(Ending::Stopped);
        }
        let left = self.deadline.map_or(Some(Duration::MAX), |deadline| {
            deadline.checked_duration_since(Instant::now())
        });
        Ok(left.ok_or(Ending::TimedOut)?.min(Self::LONGEST_WAIT))
    }
}

/// Where input comes from.
pub enum Source<'a> {
    File(File),
    Bytes(&'a [u8]),
}

/// Where output goes.
pub enum Sink {
    File(File),
    Bytes(Vec<u8>),
}

/// Standard input, output and error. Files are unbuffered, so no input is read ahead.
pub fn open(io: Io<'_>) -> io::Result<(Source<'_>, Sink, Sink)> {
    fn duplicate(stream: impl AsFd) -> io::Result<File> {
        Ok(stream.as_fd().try_clone_to_owned()?.into())
    }
    Ok(match io {
        Io::Inherited => (
            Source::File(duplicate(io::stdin())?),
            Sink::File(duplicate(io::stdout())?),
            Sink::File(duplicate(io::stderr())?),
        ),
        Io::Captured(input) => (
            Source::Bytes(input),
            Sink::Bytes(Vec::new()),
            Sink::Bytes(Vec::new()),
        ),
    })
}

impl Source<'_> {
    /// What to wait for until there is input.
    pub fn awaited(&self) -> Await<'_> {
        match self {
            Source::File(file) => Await::Read(file.as_fd()),
            Source::Bytes(_) => Await::Nothing,
        }
    }

    /// Reads once, up to `limit` bytes; `None` if that would block.
    pub fn read(&mut self, limit: usize) -> io::Result<Option<(Answer, Vec<u8>)>> {
        let buffer = &mut [0; PAYLOAD][..limit];
        let (count, echoed) = match self {
            Source::Bytes(bytes) => (bytes.read(buffer)?, false),
            Source::File(file) => {
                if poll([Await::Read(file.as_fd())], Duration::ZERO)? == [false] {
                    return Ok(None);
                }
                match file.read(buffer) {
                    Err(error) if is_transient(&error) => return Ok(None),
                    count => (count?, file.is_terminal()),
                }
            }
        };
        let kind = match (count, echoed) {
            (0, _) => Answer::End,
            (_, false) => Answer::Input,
            (_, true) => Answer::Echoed,
        };
        Ok(Some((kind, buffer[..count].to_vec())))
    }
}

impl Sink {
    /// Writes all of `bytes`, unless the run ends first.
    pub fn write(&mut self, mut bytes: &[u8], limits: &Limits) -> io::Result<Result<(), Ending>> {
        let file = match self {
            Sink::File(file) => file,
            Sink::Bytes(collected) => return collected.write_all(bytes).map(Ok),
        };
        while !bytes.is_empty() {
            let allowance = limits.allowance();
            let wait = allowance.unwrap_or_default();
            if poll([Await::Write(file.as_fd())], wait)? == [false] {
                match allowance {
                    Ok(_) => continue,
                    Err(ending) => return Ok(Err(ending)),
                }
            }
            // A pipe that is ready takes this much without blocking.
            match file.write(&bytes[..bytes.len().min(libc::PIPE_BUF)]) {
                Ok(count) => bytes = &bytes[count..],
                Err(error) if is_transient(&error) => {}
                Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                    return Ok(Err(Ending::OutputClosed));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(Ok(()))
    }

    /// What was collected.
    pub fn into_bytes(self) -> Vec<u8> {
        match self {
            Sink::File(_) => Vec::new(),
            Sink::Bytes(bytes) => bytes,
        }
    }
}

fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock)
}
