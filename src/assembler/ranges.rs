//! Checks that a number fits its field. `what` names it in the message.

use super::diagnostics::{Result, fail};

/// `number` as the bits of a field, if it lies in `range`.
pub fn in_range(number: i128, range: std::ops::RangeInclusive<i128>, what: &str) -> Result<u64> {
    if !range.contains(&number) {
        let (low, high) = range.into_inner();
        fail!("{what} must be from {low} to {high}, not {number}");
    }
    Ok(number as u64)
}

/// `number` as an unsigned field of `bits`.
pub fn unsigned(number: i128, bits: u8, what: &str) -> Result<u64> {
    in_range(number, 0..=(1 << bits) - 1, what)
}

/// `number` as a signed field of `bits`.
pub fn signed(number: i128, bits: u8, what: &str) -> Result<u64> {
    let half = 1 << (bits - 1);
    Ok(in_range(number, -half..=half - 1, what)? & ((1 << bits) - 1))
}
