//! Signs and digits, as constants spell them.

use crate::assembler::diagnostics::{Result, fail};
use crate::assembler::text::digit;

/// A sign, and its code in a decimal number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Plus = 0xC,
    Minus = 0xD,
    Unsigned = 0xF,
}

pub fn split_sign(text: &str) -> (Sign, &str) {
    match text.bytes().next() {
        Some(b'-') => (Sign::Minus, &text[1..]),
        Some(b'+') => (Sign::Plus, &text[1..]),
        Some(b'U' | b'u') => (Sign::Unsigned, &text[1..]),
        _ => (Sign::Plus, text),
    }
}

pub fn digits(text: &str, radix: u32) -> Result<Vec<u8>> {
    if text.is_empty() {
        fail!("the constant has an empty value");
    }
    text.chars().map(|next| digit(next, radix)).collect()
}
