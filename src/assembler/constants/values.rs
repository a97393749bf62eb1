//! The values that are written in quotes, character strings aside.

use std::borrow::Cow;

use super::decimal::{Sign, digits, split_sign};
use super::decimal_float;
use super::types::{Content, Sizing};
use crate::assembler::diagnostics::{Error, Quirk, Quirks, Result, fail};
use crate::assembler::text::unsigned_number;

/// Appends one value to `bytes`, in `length` bytes if that is given.
pub fn encode_value(
    content: Content,
    text: &str,
    length: Option<usize>,
    sizing: Sizing,
    quirks: &Quirks,
    bytes: &mut Vec<u8>,
) -> Result<()> {
    let text = &*match text.contains(' ') {
        true => Cow::Owned(text.replace(' ', "")),
        false => Cow::Borrowed(text),
    };
    let start = bytes.len();
    let mut padding = 0;
    match content {
        Content::Binary => pack(digits(text, 2)?, 1, bytes),
        Content::Hexadecimal => pack(digits(text, 16)?, 4, bytes),
        Content::Integer => {
            let (sign, digits) = split_sign(text);
            let size = unsigned_number(digits, 10).map_err(|error| match digits.contains('.') {
                true => error.note("F, H and D constants are integers, as in ASMA"),
                false => error,
            })?;
            let number = if sign == Sign::Minus { -size } else { size };
            bytes.extend(fitted(number, length.unwrap_or(8), sizing, quirks)?.to_be_bytes());
        }
        Content::Packed | Content::Zoned => {
            let (sign, text) = split_sign(text);
            let mut digits = digits(&text.replacen('.', "", 1), 10)?;
            if content == Content::Packed {
                digits.push(sign as u8);
                pack(digits, 4, bytes);
            } else {
                padding = 0xF0;
                let last = digits.pop().unwrap_or_default();
                bytes.extend(digits.iter().map(|digit| padding | digit));
                bytes.push((sign as u8) << 4 | last);
            }
        }
        Content::DecimalFloat => decimal_float::encode(text, length.unwrap_or(8), quirks, bytes)?,
        _ => fail!("hexadecimal floating point is not supported; `ED` and `LD` are decimal"),
    }
    let written = bytes.len() - start;
    match length {
        Some(length) if length < written => drop(bytes.drain(start..start + written - length)),
        Some(length) => drop(bytes.splice(start..start, vec![padding; length - written])),
        None => {}
    }
    Ok(())
}

/// The digits after the point in a decimal constant.
pub fn scale_of(content: Content, text: &str) -> u8 {
    match (content, text.split_once('.')) {
        (Content::Packed | Content::Zoned, Some((_, fraction))) => {
            fraction.bytes().filter(u8::is_ascii_digit).count() as u8
        }
        _ => 0,
    }
}

/// The low `length` bytes of `number`, which should fit them signed or unsigned. If a modifier
/// gives the length, the cut may be meant, and is only warned of.
pub fn fitted(number: i128, length: usize, sizing: Sizing, quirks: &Quirks) -> Result<u64> {
    let limit = 1i128 << (8 * length);
    if !(-limit / 2..limit).contains(&number) && !quirks.tolerates() {
        if sizing == Sizing::Implied {
            let error = Error::new(format!("{number} does not fit in {length} bytes"));
            return Err(error.unlike(Quirk::Overflow));
        }
        quirks.warn(Quirk::Overflow);
    }
    Ok((number & (limit - 1)) as u64)
}

/// Packs digits of `width` bits into bytes, from the right.
fn pack(digits: Vec<u8>, width: usize, bytes: &mut Vec<u8>) {
    let byte = |group: &[u8]| group.iter().fold(0, |byte, digit| byte << width | digit);
    bytes.extend(digits.rchunks(8 / width).rev().map(byte));
}
