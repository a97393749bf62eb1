//! Comments, and text that is left out.

use super::{Entry, immediate};
use crate::host::Host;
use crate::host::cell::Cell;
use crate::host::fault::Outcome;
use crate::host::interpreter::Skipping;

pub const WORDS: &[Entry] = &[
    immediate("(", comment),
    immediate("\\", line_comment),
    immediate("\\g", line_comment),
    immediate("[if]", |host| match host.pop()?.value {
        0 => start_skipping(host),
        _ => Ok(()),
    }),
    immediate("[else]", start_skipping),
    immediate("[then]", |_| Ok(())),
    immediate("[defined]", |host| {
        let name = host.expect_name()?;
        host.push(Cell::flag(host.find(name.text.as_bytes()).is_some()))
    }),
];

fn comment(host: &mut Host) -> Outcome {
    let start = host.token_span();
    while !host.parse(b')').1 {
        if !host.refill()? {
            if host.current_file().is_some() && !host.interactive {
                host.warn(
                    start,
                    "this comment has no `)`, so it takes the rest of the file",
                );
            }
            break;
        }
    }
    Ok(())
}

/// An evaluated string may hold several lines.
fn line_comment(host: &mut Host) -> Outcome {
    if !host.line()[..host.position()].ends_with(b"\n") {
        host.parse(b'\n');
    }
    Ok(())
}

fn start_skipping(host: &mut Host) -> Outcome {
    let start = host.token_span();
    host.skipping = Some(Skipping { start, nesting: 0 });
    Ok(())
}
