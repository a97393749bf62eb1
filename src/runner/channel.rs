//! The run channel: 80-byte records that hold a kind, a length and a payload.
//!
//! Under Hercules the records are cards. Under QEMU they are a byte stream on the SCLP ASCII
//! console. The runner sends a record only in answer to [`Request::Input`] or [`Request::Poll`].

use super::Error;
use crate::media::DeviceNumber;

/// The card reader from which the guest takes answers under Hercules.
pub const READER: DeviceNumber = DeviceNumber(0x00FC);
/// The card punch to which the guest sends requests under Hercules.
pub const PUNCH: DeviceNumber = DeviceNumber(0x00FD);
/// The bytes in a record.
pub const RECORD: usize = 80;
/// The most bytes that a record carries.
pub const PAYLOAD: usize = RECORD - 2;

/// The kind of a record from the guest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// Bytes for standard output.
    Stdout = 1,
    /// Bytes for standard error.
    Stderr = 2,
    /// Asks for input; the answer waits until there is some.
    Input = 3,
    /// Bytes for the caller of the runner.
    Report = 4,
    /// Asks for input; the answer comes at once, and is empty if there is none.
    Poll = 5,
}

/// The kind of a record to the guest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The input has ended.
    End = 0,
    /// Input.
    Input = 1,
    /// Input that a terminal has already shown.
    Echoed = 2,
}

impl Request {
    /// Splits a record into its kind and its payload.
    pub(super) fn decode(record: &[u8]) -> Result<(Request, &[u8]), Error> {
        use Request::*;
        let (kind, length) = (record[0], record[1]);
        [Stdout, Stderr, Input, Report, Poll]
            .into_iter()
            .find(|&request| request as u8 == kind)
            .zip(record[2..].get(..length.into()))
            .ok_or(Error::BadRecord(kind, length))
    }
}

impl Answer {
    pub(super) fn encode(self, payload: &[u8]) -> [u8; RECORD] {
        let mut record = [0; RECORD];
        record[0] = self as u8;
        record[1] = payload.len() as u8;
        record[2..][..payload.len()].copy_from_slice(payload);
        record
    }
}
