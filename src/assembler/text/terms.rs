//! What the expressions of statements and those of the macro language have in common.

use super::characters::{CharacterSet, Characters};
use super::cursor::{Cursor, unsigned_number};
use crate::assembler::diagnostics::{Error, Quirk, Result, fail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    /// The operator that `byte` stands for, and how tightly it binds.
    pub fn of(byte: u8) -> Option<(Operator, u8)> {
        Some(match byte {
            b'+' => (Operator::Add, 0),
            b'-' => (Operator::Subtract, 0),
            b'*' => (Operator::Multiply, 1),
            b'/' => (Operator::Divide, 1),
            _ => return None,
        })
    }

    /// As in ASMA, division rounds down, and by zero gives zero.
    pub fn apply(self, left: i128, right: i128) -> Result<i128> {
        let result = match self {
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide if right == 0 => Some(0),
            Operator::Divide => left.checked_div(right).map(|quotient| {
                quotient - i128::from(left % right != 0 && (left < 0) != (right < 0))
            }),
        };
        result.ok_or_else(|| Error::new("the result needs more than 127 bits"))
    }
}

/// What a letter and a quote ask about a name, as in `L'NAME`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Attribute {
    Defined = b'D',
    /// The digits before the point.
    Integer = b'I',
    CharacterCount = b'K',
    Length = b'L',
    /// Where a section or region starts in the image.
    Position = b'M',
    ElementCount = b'N',
    /// What kind of operation the name is.
    Operation = b'O',
    /// The digits after the point.
    Scale = b'S',
    Type = b'T',
}

impl Attribute {
    pub fn of(letter: u8) -> Option<Attribute> {
        Some(match letter {
            b'D' => Attribute::Defined,
            b'I' => Attribute::Integer,
            b'K' => Attribute::CharacterCount,
            b'L' => Attribute::Length,
            b'M' => Attribute::Position,
            b'N' => Attribute::ElementCount,
            b'O' => Attribute::Operation,
            b'S' => Attribute::Scale,
            b'T' => Attribute::Type,
            _ => return None,
        })
    }

    /// The attribute whose letter and quote are next, if one is.
    pub fn ahead(cursor: Cursor) -> Option<Attribute> {
        (cursor.look(1) == b'\'').then(|| Attribute::of(cursor.peek()))?
    }

    pub fn letter(self) -> char {
        char::from(self as u8)
    }

    pub fn is_for_macros_only(self) -> bool {
        matches!(
            self,
            Attribute::CharacterCount | Attribute::ElementCount | Attribute::Operation
        )
    }
}

/// Reads a decimal, `X''`, `B''` or `C''` term, if one is next.
pub fn self_defining(cursor: &mut Cursor, characters: Characters) -> Result<Option<i128>> {
    let (letters, radix) = match (cursor.peek(), cursor.look(1), cursor.look(2)) {
        (b'0'..=b'9', ..) => return cursor.decimal().map(Some),
        (b'X', b'\'', _) => (1, Some(16)),
        (b'B', b'\'', _) => (1, Some(2)),
        (b'C', b'\'', _) => (1, None),
        (b'C', b'A' | b'E', b'\'') => (2, None),
        _ => return Ok(None),
    };
    let set = match cursor.take(letters).eq_ignore_ascii_case("CA") {
        true => CharacterSet::Ascii,
        false => CharacterSet::Ebcdic,
    };
    let text = cursor.quoted()?;
    if let Some(radix) = radix {
        return unsigned_number(text, radix).map(Some);
    }
    let mut bytes = Vec::new();
    if text.contains("&&") && characters.quirks.mimics(Quirk::AmpersandsInTerm) {
        for part in text.split_inclusive('&') {
            characters.encode(part, set, &mut bytes)?;
        }
    } else {
        characters.encode(text, set, &mut bytes)?;
    }
    if !(1..=4).contains(&bytes.len()) {
        fail!("a character term holds 1 to 4 characters");
    }
    Ok(Some(bytes.iter().fold(0, |v, &b| v << 8 | i128::from(b))))
}
