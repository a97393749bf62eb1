//! The types of constant.

use std::ops::RangeInclusive;

use crate::assembler::diagnostics::Result;
use crate::assembler::instructions::Displacement;
use crate::assembler::text::{CharacterSet, Cursor};

/// How values are written and stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Address,
    /// A base and a displacement.
    Based(Displacement),
    Binary,
    Characters(CharacterSet),
    DecimalFloat,
    Hexadecimal,
    Integer,
    Packed,
    Zoned,
    /// Only room can be reserved for it.
    HexadecimalFloat,
}

/// What decides a value's length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sizing {
    /// Its type or its digits.
    Implied,
    /// A modifier, as in `AL1`.
    Explicit,
}

pub struct Type {
    name: &'static str,
    pub content: Content,
    /// The length without a modifier, unless the value decides it.
    pub length: Option<usize>,
    pub alignment: u64,
    shortest: i128,
    longest: i128,
}

const fn fixed(name: &'static str, content: Content, length: usize, longest: i128) -> Type {
    let exact = matches!(content, Content::Based(_) | Content::DecimalFloat);
    Type {
        name,
        content,
        length: Some(length),
        alignment: match length {
            3 => 1,
            16 => 8,
            _ => length as u64,
        },
        shortest: if exact { longest } else { 1 },
        longest,
    }
}

const fn varying(name: &'static str, content: Content, longest: i128) -> Type {
    Type {
        length: None,
        ..fixed(name, content, 1, longest)
    }
}

/// The names of two letters come first.
static TYPES: [Type; 21] = [
    fixed("AD", Content::Address, 8, 8),
    varying("CA", Content::Characters(CharacterSet::Ascii), 65_536),
    varying("CE", Content::Characters(CharacterSet::Ebcdic), 65_536),
    fixed("DD", Content::DecimalFloat, 8, 8),
    fixed("ED", Content::DecimalFloat, 4, 4),
    fixed("FD", Content::Integer, 8, 8),
    fixed("LD", Content::DecimalFloat, 16, 16),
    fixed("SY", Content::Based(Displacement::Long), 3, 3),
    fixed("A", Content::Address, 4, 4),
    varying("B", Content::Binary, 256),
    varying("C", Content::Characters(CharacterSet::Ebcdic), 65_536),
    fixed("D", Content::Integer, 8, 8),
    fixed("E", Content::HexadecimalFloat, 4, 8),
    fixed("F", Content::Integer, 4, 8),
    fixed("H", Content::Integer, 2, 8),
    fixed("L", Content::HexadecimalFloat, 16, 16),
    varying("P", Content::Packed, 16),
    fixed("S", Content::Based(Displacement::Short), 2, 2),
    varying("X", Content::Hexadecimal, 65_536),
    fixed("Y", Content::Address, 2, 2),
    varying("Z", Content::Zoned, 16),
];

impl Type {
    pub fn read(cursor: &mut Cursor) -> Result<&'static Type> {
        let next = [cursor.peek(), cursor.look(1)];
        let Some(kind) = TYPES.iter().find(|t| next.starts_with(t.name.as_bytes())) else {
            return Err(cursor.expected("a type of constant"));
        };
        cursor.take(kind.name.len());
        Ok(kind)
    }

    /// The lengths that a modifier may give.
    pub fn lengths(&self) -> RangeInclusive<i128> {
        self.shortest..=self.longest
    }

    /// What `T'` gives for its label.
    pub fn letter(&self, sizing: Sizing) -> u8 {
        match (self.content, sizing) {
            (Content::Address | Content::Based(_), Sizing::Explicit) => b'R',
            (Content::Integer, Sizing::Explicit) => b'U',
            _ => self.name.as_bytes()[0],
        }
    }
}
