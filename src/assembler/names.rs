//! What a name is made of, and when two are the same.

use std::borrow::Cow;

pub fn is_name_start(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || matches!(byte, b'$' | b'@' | b'_' | b'#')
}

pub fn is_name_part(byte: u8) -> bool {
    is_name_start(byte) || byte.is_ascii_digit()
}

/// Whether `text` can name a symbol, a macro or a variable.
pub fn is_name(text: &str) -> bool {
    text.bytes().next().is_some_and(is_name_start) && text.bytes().all(is_name_part)
}

/// `name` in upper case, copied only if need be.
pub fn upper(name: &str) -> Cow<'_, str> {
    match name.bytes().any(|byte| byte.is_ascii_lowercase()) {
        true => Cow::Owned(name.to_ascii_uppercase()),
        false => Cow::Borrowed(name),
    }
}

/// Whether case tells names apart.
#[derive(Clone, Copy, Debug)]
pub enum Case {
    Ignored,
    Significant,
}

impl Case {
    /// The spelling under which `name` is filed.
    pub fn fold(self, name: &str) -> Cow<'_, str> {
        match self {
            Case::Ignored => upper(name),
            Case::Significant => Cow::Borrowed(name),
        }
    }
}
