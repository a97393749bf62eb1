//! Reads the log of Hercules 3, whose messages are numbered like `HHCCP011I`, or of Hyperion,
//! whose are like `HHC00809I`. A console's output is in the log too.

use super::Error;
use super::log::{Dialect, Event, LoopDetector};
use crate::arch::{Arch, IoStyle};

const FAILED_IPL: [&str; 8] = [
    "HHCCP027E",
    "HHCCP029E",
    "HHCCP030E",
    "HHCSC0",
    "HHC00810E",
    "HHC00828E",
    "HHC00839E",
    "HHC0060",
];
const INTERRUPTION_LOOP: [&str; 2] = ["HHCCP016I", "HHC00803I"];
const DISABLED_WAIT: [&str; 2] = ["HHCCP011I CPU####: Disabled wait", "HHC00809I"];
const CONSOLE_PROMPT: [&str; 2] = ["HHC1C001A", "HHC00010A"];
/// How the lines start that Hercules 3 logs without a number once a program runs: the rest of a
/// late start-up message, a dump after a program check, a SIGP, and the echo of console input.
/// Any other line is the console's, so these are as exact as they can be. `#` is a hexadecimal digit.
const UNNUMBERED: [&str; 11] = [
    "          tid=#",
    "PSW=######## ########",
    "GR##=########  GR",
    "CR##=########  CR",
    "AR##=########  AR",
    "R#=################ R",
    "C#=################ C",
    "R:########",
    "V:########",
    "CPU0000: SIGP ",
    "/(####) ",
];
/// Starts each line that Hyperion's console prints, and each line of input for either version.
pub const CONSOLE_PREFIX: &str = "/";

pub struct Messages {
    /// The bits of an 8-byte PSW that hold the address.
    address_mask: u64,
    has_console: bool,
    is_hyperion: bool,
    booted: bool,
    /// Hyperion repeats console input, bare, after the message that announces it.
    echo_follows: bool,
    /// Hercules 3 gives the PSW of a wait on a line of its own.
    waiting: bool,
    checks: LoopDetector,
}

impl Dialect for Messages {
    fn line(&mut self, line: &[u8]) -> Result<Vec<Event>, Error> {
        let line = String::from_utf8_lossy(line);
        if std::mem::replace(&mut self.echo_follows, line.starts_with("HHC00013I")) {
            return Ok(Vec::new());
        }
        self.is_hyperion |= !self.booted && line.starts_with("HHC0");
        let (printed, message) = self.split_console_output(&line);
        self.booted |= message.starts_with("ipl ") || message.starts_with("HHC01603I ipl ");
        let printed = printed.map(Event::ConsoleOutput);
        Ok(printed.into_iter().chain(self.message(message)?).collect())
    }
}

impl Messages {
    pub fn new(arch: Arch, has_console: bool) -> Self {
        Messages {
            address_mask: match arch.io {
                IoStyle::Sio => 0x00FF_FFFF,
                IoStyle::Ssch => 0x7FFF_FFFF,
            },
            has_console,
            is_hyperion: false,
            booted: false,
            echo_follows: false,
            waiting: false,
            checks: LoopDetector::default(),
        }
    }

    /// What the console printed in `line`, and what Hercules said.
    fn split_console_output<'a>(&self, line: &'a str) -> (Option<String>, &'a str) {
        if !self.has_console || !self.booted || self.waiting {
            return (None, line);
        }
        if self.is_hyperion {
            return match line.strip_prefix(CONSOLE_PREFIX) {
                Some(text) => (Some(format!("{text}\n")), ""),
                None => (None, line),
            };
        }
        if UNNUMBERED.iter().any(|start| starts_like(line, start)) {
            return (None, line);
        }
        // A message goes on where an unfinished line of the console stops.
        let mut starts = line.match_indices("HHC").map(|(start, _)| start);
        match starts.find(|&start| is_numbered(&line[start..])) {
            Some(start) => (Some(line[..start].to_owned()), &line[start..]),
            None => (Some(format!("{line}\n")), ""),
        }
    }

    fn message(&mut self, message: &str) -> Result<Option<Event>, Error> {
        let is_one_of = |codes: &[&str]| codes.iter().any(|code| starts_like(message, code));
        if is_one_of(&FAILED_IPL) {
            return Err(Error::Ipl(message.into()));
        }
        if is_one_of(&INTERRUPTION_LOOP) {
            return Err(Error::ProgramCheckLoop(message.into()));
        }
        if is_one_of(&CONSOLE_PROMPT) {
            return Ok(Some(Event::ConsolePrompt));
        }
        self.waiting |= is_one_of(&DISABLED_WAIT);
        let psw = (message.split_once("PSW=")).or(message.split_once("wait state "));
        match psw.and_then(|(_, psw)| self.address(psw)) {
            Some(address) if self.waiting => return Ok(Some(Event::Wait(address))),
            Some(address) => self.checks.fault_at(address)?,
            None => {}
        }
        Ok(None)
    }

    /// The address in the PSW with which `text` starts.
    fn address(&self, text: &str) -> Option<u64> {
        let is_hex = |word: &&str| word.bytes().all(|byte| byte.is_ascii_hexdigit());
        let digits: String = text.split_whitespace().take_while(is_hex).collect();
        let psw = u128::from_str_radix(&digits, 16).ok()? as u64;
        Some(if digits.len() > 16 {
            psw
        } else {
            psw & self.address_mask
        })
    }
}

fn starts_like(text: &str, pattern: &str) -> bool {
    let fits = |(found, wanted): (u8, u8)| match wanted {
        b'#' => found.is_ascii_hexdigit(),
        _ => found == wanted,
    };
    text.len() >= pattern.len() && text.bytes().zip(pattern.bytes()).all(fits)
}

/// Whether `text` starts with the number of a message.
fn is_numbered(text: &str) -> bool {
    let number = text.split(' ').next().unwrap_or_default().as_bytes();
    number.len() == 9
        && number[5..8].iter().all(u8::is_ascii_digit)
        && number[8].is_ascii_uppercase()
}
