//! This process's standard streams, as the host's console.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, IsTerminal};
use std::os::fd::RawFd;

use libc::{STDERR_FILENO, STDIN_FILENO, STDOUT_FILENO};
use xforth::host::{Terminal, line_of_keys};

use super::editor::LineEditor;
use super::interrupt;

const BUFFER: usize = 4096;

/// Writes each line as it ends. Unlike the standard library's streams, it gives way to a signal.
pub struct Streams {
    output: RawFd,
    unwritten: Vec<u8>,
    unread: VecDeque<u8>,
    read_size: usize,
    editor: Option<LineEditor>,
}

impl Streams {
    /// For a program that runs on the host alone.
    pub fn new() -> Self {
        Streams {
            output: STDOUT_FILENO,
            unwritten: Vec::new(),
            unread: VecDeque::new(),
            read_size: BUFFER,
            editor: None,
        }
    }

    /// Reads nothing ahead, so that the rest of the input is left for a machine.
    pub fn sharing_input(mut self) -> Self {
        self.read_size = 1;
        self
    }

    /// Has `editor`, if there is one, read the lines at the prompt.
    pub fn with_editor(self, editor: Option<LineEditor>) -> Self {
        Streams { editor, ..self }
    }

    /// Writes to standard error instead, since standard output carries a file.
    pub fn diverted(mut self) -> Self {
        self.output = STDERR_FILENO;
        self
    }
}

impl Terminal for Streams {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.unwritten.extend(bytes);
        if bytes.contains(&b'\n') || self.unwritten.len() >= BUFFER {
            self.flush()?;
        }
        Ok(())
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush()?;
        write_all(STDERR_FILENO, bytes)
    }

    fn key(&mut self) -> Option<u8> {
        if self.unread.is_empty() {
            // A failure here shows at the next write.
            let _ = self.flush();
            let mut buffer = [0; BUFFER];
            let count = retry(STDIN_FILENO, libc::POLLIN, || {
                // SAFETY: the buffer holds at least `read_size` bytes.
                unsafe { libc::read(STDIN_FILENO, buffer.as_mut_ptr().cast(), self.read_size) }
            });
            self.unread.extend(&buffer[..count.ok()?]);
        }
        self.unread.pop_front()
    }

    fn line(&mut self) -> Option<String> {
        // A failure here shows at the next write.
        let _ = self.flush();
        match &mut self.editor {
            Some(editor) if self.unread.is_empty() => editor.line(),
            _ => line_of_keys(|| self.key()),
        }
    }

    fn key_ready(&mut self) -> bool {
        let _ = self.flush();
        !self.unread.is_empty() || is_ready(STDIN_FILENO, libc::POLLIN, 0)
    }

    fn echoes(&self) -> bool {
        io::stdin().is_terminal()
    }

    fn flush(&mut self) -> io::Result<()> {
        let written = write_all(self.output, &self.unwritten);
        self.unwritten.clear();
        written
    }
}

fn write_all(file: RawFd, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        // SAFETY: the pointer and the length are a slice's.
        let write = || unsafe { libc::write(file, bytes.as_ptr().cast(), bytes.len()) };
        bytes = &bytes[retry(file, libc::POLLOUT, write)?..];
    }
    Ok(())
}

/// Makes a read or write until it moves something. Once interrupted, it no longer waits.
fn retry(file: RawFd, event: i16, mut call: impl FnMut() -> isize) -> io::Result<usize> {
    loop {
        if interrupt::is_raised() && !is_ready(file, event, 0) {
            return Err(io::Error::other("interrupted"));
        }
        if let Ok(count) = usize::try_from(call()) {
            return Ok(count);
        }
        let error = io::Error::last_os_error();
        match error.kind() {
            ErrorKind::Interrupted => {}
            ErrorKind::WouldBlock => _ = is_ready(file, event, -1),
            _ => return Err(error),
        }
    }
}

fn is_ready(fd: RawFd, events: i16, milliseconds: i32) -> bool {
    let revents = 0;
    // SAFETY: there is one entry, as said.
    unsafe {
        libc::poll(
            &mut libc::pollfd {
                fd,
                events,
                revents,
            },
            1,
            milliseconds,
        ) > 0
    }
}
