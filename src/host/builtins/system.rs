//! The console, the clock and the ends of memory. Each of these has a twin on the target.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant, SystemTime};

use super::{Entry, private, word};
use crate::host::cell::Cell;
use crate::host::fault::{Fault, Outcome};
use crate::host::segment::Segment;
use crate::host::{Host, Stop};
use crate::program::Prim;

pub const WORDS: &[Entry] = &[
    word("(write)", |host| {
        host.pop_string().and_then(|text| host.write(&text))
    }),
    word("(write-error)", |host| {
        let text = host.pop_string()?;
        host.flush()?;
        host.terminal
            .write_error(&text)
            .map_err(|error| Stop::Output(error).into())
    }),
    word("(key)", |host| unless_tasks(host, "(host-key)", key)),
    private("(plain-key)", key),
    word("(key?)", |host| {
        host.flush()?;
        let ready = host.terminal.key_ready();
        host.push(Cell::flag(ready))
    }),
    word("(echo?)", |host| {
        host.push(Cell::flag(!host.terminal.echoes()))
    }),
    word("(bye)", |host| {
        unless_tasks(host, "(host-bye)", |host| host.primitive(Prim::Halt))
    }),
    word("quit", |_| Err(Fault::Quit)),
    word("utime", |host| {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        host.push_all(&host.split_double(now.as_micros() as i128).map(Cell::number))
    }),
    word("ms", |host| unless_tasks(host, "(sleep)", wait)),
    private("(plain-ms)", wait),
    private("(storage-end)", |host| {
        host.push(Cell::address(host.known.heap, Segment::Heap.end()))
    }),
    private("(return-origin)", |host| host.push(host.return_origin())),
    // With the tag of `HERE`, so that `UNUSED` glues nothing.
    private("(data-end)", |host| {
        let tag = host.memory.cell(host.known.data_pointer).tag;
        let value = i64::from(Segment::Data.end()) - 0xFFF;
        host.push(Cell { value, tag })
    }),
];

/// Runs `plain`, or once there are tasks, the library's word `name`.
fn unless_tasks(host: &mut Host, name: &str, plain: fn(&mut Host) -> Outcome) -> Outcome {
    if host.divert_to(name) {
        Ok(())
    } else {
        plain(host)
    }
}

fn key(host: &mut Host) -> Outcome {
    host.flush()?;
    let key = host.terminal.key();
    host.push_number(key.map_or(-1, i64::from))
}

fn wait(host: &mut Host) -> Outcome {
    let (start, wanted) = (
        Instant::now(),
        Duration::from_millis(host.pop()?.value.max(0) as u64),
    );
    host.flush()?;
    while let Some(left) = wanted.checked_sub(start.elapsed())
        && !host.interrupt.load(Ordering::Relaxed)
    {
        std::thread::sleep(left.min(Duration::from_millis(20)));
    }
    Ok(())
}

impl Host<'_> {
    /// Writes to standard output, unless loading goes on only to find more errors.
    pub(super) fn write(&mut self, text: &[u8]) -> Outcome {
        if !self.findings.errors.is_empty() {
            return Ok(());
        }
        self.terminal
            .write(text)
            .map_err(|error| Stop::Output(error).into())
    }

    fn flush(&mut self) -> Outcome {
        self.terminal
            .flush()
            .map_err(|error| Stop::Output(error).into())
    }
}
