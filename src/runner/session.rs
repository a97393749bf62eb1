//! The loop that serves a running guest.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::time::Duration;

use super::channel::{Answer, PAYLOAD, RECORD, Request};
use super::console::Console;
use super::log::{Event, Log};
use super::process::{Await, Process, poll};
use super::streams::{self, Limits, Sink, Source};
use super::{Ending, Error, Io, Machine, Outcome};

/// A started emulator.
pub struct Connection {
    pub process: Process,
    /// Records from the guest.
    pub requests: File,
    /// Records to the guest.
    pub answers: File,
    /// The emulator's log.
    pub messages: File,
    pub console: Option<Console>,
    pub log: Log,
}

/// Why the loop ends.
enum Stop {
    Ended(Ending),
    Failed(Error),
}

impl From<Ending> for Stop {
    fn from(ending: Ending) -> Self {
        Stop::Ended(ending)
    }
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Stop::Failed(error.into())
    }
}

struct Session<'a> {
    guest: Connection,
    limits: Limits<'a>,
    stdin: Source<'a>,
    stdout: Sink,
    stderr: Sink,
    report: Vec<u8>,
    /// The start of a record whose end has not come.
    received: Vec<u8>,
    wants_input: bool,
}

pub fn serve<'a>(machine: &Machine<'a>, guest: Connection, io: Io<'a>) -> Result<Outcome, Error> {
    let (stdin, stdout, stderr) = streams::open(io)?;
    let mut session = Session {
        guest,
        limits: Limits::starting_now(machine),
        stdin,
        stdout,
        stderr,
        report: Vec::new(),
        received: Vec::new(),
        wants_input: false,
    };
    let ending = loop {
        match session.step() {
            Ok(()) => {}
            Err(Stop::Ended(ending)) => break ending,
            Err(Stop::Failed(error)) => return Err(error),
        }
    };
    Ok(Outcome {
        ending,
        cpu_time: session.guest.process.kill(),
        stdout: session.stdout.into_bytes(),
        stderr: session.stderr.into_bytes(),
        report: session.report,
    })
}

impl Session<'_> {
    fn step(&mut self) -> Result<(), Stop> {
        let console_delay = self.guest.console.as_ref().and_then(Console::delay);
        let awaited = [
            Await::Read(self.guest.requests.as_fd()),
            Await::Read(self.guest.messages.as_fd()),
            match self.wants_input || console_delay == Some(Duration::ZERO) {
                true => self.stdin.awaited(),
                false => Await::Nothing,
            },
        ];
        let pause = console_delay
            .filter(|delay| !delay.is_zero())
            .unwrap_or(Duration::MAX);
        let [requests, messages, _] = poll(awaited, self.limits.allowance()?.min(pause))?;
        if requests {
            self.take_requests()?;
        }
        if self.wants_input {
            self.wants_input = !self.answer_with_input()?;
        }
        if messages {
            self.take_messages()?;
        }
        if let Some(console) = &mut self.guest.console {
            console.type_from(&mut self.stdin)?;
        }
        Ok(())
    }

    fn take_messages(&mut self) -> Result<(), Stop> {
        let mut bytes = Vec::new();
        read_some(&mut self.guest.messages, &mut bytes)?;
        let events = self.guest.log.feed(&bytes);
        // What the guest sent before the message was logged comes first.
        while poll([Await::Read(self.guest.requests.as_fd())], Duration::ZERO)? == [true]
            && self.take_requests()?
        {
            self.limits.allowance()?;
        }
        for event in events? {
            match (event, &mut self.guest.console) {
                (Event::Wait(address), _) => return Err(Ending::Wait(address).into()),
                (Event::ConsolePrompt, Some(console)) => console.prompt(),
                (Event::ConsoleOutput(text), Some(console)) => {
                    let paper = console.paper.as_mut().unwrap_or(&mut self.stdout);
                    paper.write(text.as_bytes(), &self.limits)??;
                }
                (_, None) => {}
            }
        }
        Ok(())
    }

    /// Serves the records that have come; false at the end of the stream.
    fn take_requests(&mut self) -> Result<bool, Stop> {
        let count = read_some(&mut self.guest.requests, &mut self.received)?;
        let whole = self.received.len() / RECORD * RECORD;
        let records: Vec<u8> = self.received.drain(..whole).collect();
        let mut output = Vec::new();
        for record in records.chunks(RECORD) {
            let request = Request::decode(record);
            if !matches!(request, Ok((Request::Stdout, _))) {
                (self.stdout).write(&std::mem::take(&mut output), &self.limits)??;
            }
            match request? {
                (Request::Stdout, payload) => output.extend(payload),
                (Request::Stderr, payload) => self.stderr.write(payload, &self.limits)??,
                (Request::Report, payload) => self.report.extend(payload),
                (Request::Input, _) => self.wants_input = true,
                (Request::Poll, _) => {
                    if !self.answer_with_input()? {
                        self.guest.answers.write_all(&Answer::Input.encode(&[]))?;
                    }
                }
            }
        }
        self.stdout.write(&output, &self.limits)??;
        Ok(count > 0)
    }

    /// Sends a record of input; false if there is none yet.
    fn answer_with_input(&mut self) -> io::Result<bool> {
        let Some((kind, payload)) = self.stdin.read(PAYLOAD)? else {
            return Ok(false);
        };
        self.guest.answers.write_all(&kind.encode(&payload))?;
        Ok(true)
    }
}

/// Appends what one read of `file` gives.
fn read_some(file: &mut File, bytes: &mut Vec<u8>) -> io::Result<usize> {
    let mut buffer = [0; 16 << 10];
    let count = file.read(&mut buffer)?;
    bytes.extend(&buffer[..count]);
    Ok(count)
}
