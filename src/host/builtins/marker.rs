//! What `MARKER` is made of.

use super::{Entry, private};
use crate::host::Host;
use crate::host::dictionary::Mark;
use crate::host::fault::Outcome;
use crate::program::Exception;

pub const WORDS: &[Entry] = &[private("(mark)", mark), private("(forget)", forget)];

/// What a `MARKER` returns to.
pub struct Marker {
    names: Mark,
    here: u32,
    included: usize,
}

fn mark(host: &mut Host) -> Outcome {
    host.push_number(host.markers.len() as i64)?;
    host.markers.push(Marker {
        names: host.dictionary.mark(),
        here: host.here(),
        included: host.files.included.len(),
    });
    Ok(())
}

fn forget(host: &mut Host) -> Outcome {
    let index = host.pop_unsigned()?.min(host.markers.len());
    let marker = host
        .markers
        .drain(index..)
        .next()
        .ok_or(Exception::InvalidName)?;
    host.dictionary.forget(marker.names);
    host.files.included.truncate(marker.included);
    host.scoped.retain(|&address| address < marker.here);
    host.release_data(marker.here);
    Ok(())
}
