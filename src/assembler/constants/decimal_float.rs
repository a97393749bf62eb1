//! IEEE 754 decimal floating point, in the densely packed encoding.

use super::decimal::{Sign, digits, split_sign};
use crate::assembler::diagnostics::{Error, Quirks, Result, fail};

struct Format {
    bits: u32,
    precision: usize,
    /// The bits of the exponent that follow the combination field.
    continuation: u32,
    bias: i64,
}

impl Format {
    fn of_length(bytes: usize) -> Self {
        let (precision, continuation, bias) = match bytes {
            4 => (7, 6, 101),
            8 => (16, 8, 398),
            _ => (34, 12, 6176),
        };
        Format {
            bits: 8 * bytes as u32,
            precision,
            continuation,
            bias,
        }
    }

    fn highest_exponent(&self) -> i64 {
        (3 << self.continuation) - 1 - self.bias
    }

    /// An infinity or NaN, from the six bits after the sign.
    fn special(&self, bits: u128) -> u128 {
        bits << (self.bits - 7)
    }

    /// The bits for `digits` times ten to the `exponent`, both of which fit.
    fn finite(&self, digits: &[u8], exponent: i64) -> u128 {
        let mut all = vec![0; self.precision - digits.len()];
        all.extend(digits);
        let biased = (exponent + self.bias) as u128;
        let (high, lead) = (biased >> self.continuation, u128::from(all[0]));
        let combination = match lead {
            0..8 => high << 3 | lead,
            _ => 0b11000 | high << 1 | lead & 1,
        };
        let head = combination << self.continuation | biased & ((1 << self.continuation) - 1);
        (all[1..].chunks(3)).fold(head, |bits, three| bits << 10 | u128::from(declet(three)))
    }
}

/// Three digits in ten bits.
fn declet(three: &[u8]) -> u16 {
    let [a, b, c] = [0, 1, 2].map(|index| u16::from(three[index]));
    let (first, second, last) = match (a > 7, b > 7, c > 7) {
        (false, false, false) => (a & 6, b & 6, c & 6),
        (false, false, true) => (a & 6, b & 6, 0b1000),
        (false, true, false) => (a & 6, c & 6, 0b1010),
        (true, false, false) => (c & 6, b & 6, 0b1100),
        (true, true, false) => (c & 6, 0, 0b1110),
        (true, false, true) => (b & 6, 2, 0b1110),
        (false, true, true) => (a & 6, 4, 0b1110),
        (true, true, true) => (0, 6, 0b1110),
    };
    (first | a & 1) << 7 | (second | b & 1) << 4 | last | c & 1
}

/// Appends the `length` bytes of the value `text`.
pub fn encode(text: &str, length: usize, quirks: &Quirks, bytes: &mut Vec<u8>) -> Result<()> {
    let format = Format::of_length(length);
    let text = text.to_ascii_uppercase();
    let (sign, text) = split_sign(&text);
    let negative = sign == Sign::Minus;
    let magnitude = match text {
        "(INF)" => format.special(0b111100),
        "(NAN)" | "(QNAN)" => format.special(0b111110),
        "(SNAN)" => format.special(0b111111),
        "(MAX)" => format.finite(&vec![9; format.precision], format.highest_exponent()),
        "(MIN)" => format.finite(
            &[vec![1], vec![0; format.precision - 1]].concat(),
            -format.bias,
        ),
        "(DMIN)" => format.finite(&[1], -format.bias),
        _ => match number(text, negative, &format)? {
            Some(bits) => bits,
            None if quirks.tolerates() => format.special(0b111100),
            None => fail!("`{text}` is too large for its type; `(INF)` is infinity"),
        },
    };
    let bits = u128::from(negative) << (format.bits - 1) | magnitude;
    bytes.extend(&bits.to_be_bytes()[16 - length..]);
    Ok(())
}

/// The bits of `digits[.digits][Eexponent][Rmode]`, unless it overflows.
fn number(text: &str, negative: bool, format: &Format) -> Result<Option<u128>> {
    let (text, mode) = text.split_once('R').unwrap_or((text, "12"));
    let (text, exponent) = text.split_once('E').unwrap_or((text, "0"));
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let exponent: i32 = (exponent.parse()).map_err(|_| Error::new("the exponent is malformed"))?;
    let mut exponent = i64::from(exponent) - fraction.len() as i64;
    let mut digits = digits(&[whole, fraction].concat(), 10)?;
    digits.drain(..digits.iter().take_while(|&&digit| digit == 0).count());

    let excess = (digits.len() as i64 - format.precision as i64).max(-format.bias - exponent);
    let dropped = digits.split_off(digits.len().saturating_sub(excess.max(0) as usize));
    let half = match dropped.split_first() {
        Some((&first, rest)) if dropped.len() as i64 == excess => {
            (first, rest.iter().any(|&digit| digit != 0)).cmp(&(5, false))
        }
        _ => std::cmp::Ordering::Less,
    };
    let inexact = dropped.iter().any(|&digit| digit != 0);
    let last = digits.last().copied().unwrap_or(0);
    let round_up = match mode {
        "8" => half.is_gt() || (half.is_eq() && last % 2 == 1),
        "9" => false,
        "10" => inexact && !negative,
        "11" => inexact && negative,
        "12" => half.is_ge(),
        "13" => half.is_gt(),
        "14" => inexact,
        "15" => inexact && last % 5 == 0,
        _ => fail!("the rounding mode must be from 8 to 15"),
    };
    exponent += excess.max(0);
    if round_up {
        increment(&mut digits);
        if digits.len() > format.precision {
            digits.pop();
            exponent += 1;
        }
    }
    let zeros = (exponent - format.highest_exponent()).max(0);
    if !digits.is_empty() {
        if digits.len() as i64 + zeros > format.precision as i64 {
            return Ok(None);
        }
        digits.resize(digits.len() + zeros as usize, 0);
    }
    Ok(Some(format.finite(&digits, exponent - zeros)))
}

fn increment(digits: &mut Vec<u8>) {
    for digit in digits.iter_mut().rev() {
        *digit = (*digit + 1) % 10;
        if *digit != 0 {
            return;
        }
    }
    digits.insert(0, 1);
}
