//! Reads the small things in an operand field: names, numbers, strings and punctuation.

use crate::assembler::diagnostics::{Error, Result, fail};
use crate::assembler::names::{is_name_part, is_name_start};

/// A place in a text.
#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    rest: &'t str,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str) -> Self {
        Cursor { rest: text }
    }

    pub fn rest(self) -> &'t str {
        self.rest
    }

    /// What has been read since the cursor was `earlier`.
    pub fn since(self, earlier: Cursor<'t>) -> &'t str {
        &earlier.rest[..earlier.rest.len() - self.rest.len()]
    }

    /// The byte `ahead` places on, in upper case. The end of the text reads as a blank.
    pub fn look(self, ahead: usize) -> u8 {
        let byte = self.rest.as_bytes().get(ahead);
        byte.map_or(b' ', u8::to_ascii_uppercase)
    }

    pub fn peek(self) -> u8 {
        self.look(0)
    }

    pub fn take(&mut self, bytes: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }

    /// Takes bytes while they pass `test`, which must treat all beyond ASCII alike.
    pub fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'t str {
        let end = self.rest.bytes().position(|byte| !test(byte));
        self.take(end.unwrap_or(self.rest.len()))
    }

    pub fn skip_blanks(&mut self) {
        self.take_while(|byte| byte == b' ');
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        if found {
            self.take(1);
        }
        found
    }

    pub fn expect(&mut self, byte: u8) -> Result<()> {
        match self.eat(byte) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{}`", byte as char))),
        }
    }

    /// Has `item` read each of one or more things between commas.
    pub fn each(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        item(self)?;
        while self.eat(b',') {
            item(self)?;
        }
        Ok(())
    }

    /// Whether only a remark is left.
    pub fn at_end(self) -> bool {
        self.peek() == b' '
    }

    /// Whether the operand field is empty, or the lone comma that lets a remark follow.
    pub fn has_no_operands(self) -> bool {
        self.at_end() || (self.peek() == b',' && self.look(1) == b' ')
    }

    pub fn expect_end(self) -> Result<()> {
        match self.at_end() {
            true => Ok(()),
            false => Err(self.expected("the end of the operands")),
        }
    }

    pub fn expected(mut self, what: &str) -> Error {
        match self.take_while(|byte| byte != b' ') {
            "" => Error::new(format!("expected {what}, but the operands end")),
            found => Error::new(format!("expected {what}, found `{found}`")).at(found),
        }
    }

    pub fn name(&mut self) -> Option<&'t str> {
        is_name_start(self.peek()).then(|| self.take_while(is_name_part))
    }

    pub fn expect_name(&mut self, what: &str) -> Result<&'t str> {
        self.name().ok_or_else(|| self.expected(what))
    }

    /// A run of letters and digits, in upper case.
    pub fn word(&mut self) -> String {
        self.take_while(is_name_part).to_ascii_uppercase()
    }

    pub fn decimal(&mut self) -> Result<i128> {
        unsigned_number(self.take_while(|byte| byte.is_ascii_digit()), 10)
    }

    /// The inside of a quoted string, its doubled quotes still doubled.
    pub fn quoted(&mut self) -> Result<&'t str> {
        self.expect(b'\'')?;
        let start = *self;
        loop {
            self.take_while(|byte| byte != b'\'');
            let inside = self.since(start);
            if !self.eat(b'\'') {
                fail!("the string has no closing quote");
            }
            if !self.eat(b'\'') {
                return Ok(inside);
            }
        }
    }
}

/// The value of unsigned `digits`.
pub fn unsigned_number(digits: &str, radix: u32) -> Result<i128> {
    if digits.is_empty() {
        fail!("expected digits");
    }
    // Nearly every number is short, and arithmetic on 128 bits is slow.
    if digits.len() <= 15 {
        let append = |value, next| Ok(value * u64::from(radix) + u64::from(digit(next, radix)?));
        return digits.chars().try_fold(0, append).map(i128::from);
    }
    digits.chars().try_fold(0i128, |value, next| {
        let next = digit(next, radix)?;
        (value.checked_mul(radix.into()))
            .and_then(|value| value.checked_add(next.into()))
            .ok_or_else(|| Error::new("the number needs more than 127 bits").at(digits))
    })
}

pub fn digit(character: char, radix: u32) -> Result<u8> {
    match character.to_digit(radix) {
        Some(digit) => Ok(digit as u8),
        None => fail!("`{character}` is not a digit in base {radix}"),
    }
}
