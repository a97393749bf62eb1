//! Character strings.

use crate::assembler::diagnostics::{Quirk, Quirks, Result, fail};
use crate::ebcdic::CodePage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CharacterSet {
    Ascii,
    Ebcdic,
}

impl CharacterSet {
    pub fn blank(self) -> u8 {
        match self {
            CharacterSet::Ascii => b' ',
            CharacterSet::Ebcdic => CodePage::Cp1047.encode(b' '),
        }
    }
}

/// Turns the text of a string into bytes.
#[derive(Clone, Copy)]
pub struct Characters<'a> {
    pub page: Option<CodePage>,
    pub quirks: &'a Quirks,
}

impl Characters<'_> {
    /// Appends what stood between the quotes to `bytes`.
    pub fn encode(self, text: &str, set: CharacterSet, bytes: &mut Vec<u8>) -> Result<()> {
        let halved;
        let mut text = text;
        if text.contains("&&&") && self.quirks.mimics(Quirk::Ampersands) {
            halved = text.replace("&&", "&");
            text = &halved;
        }
        let mut characters = text.chars().peekable();
        while let Some(character) = characters.next() {
            if matches!(character, '\'' | '&') {
                characters.next_if_eq(&character);
            }
            let Ok(latin1) = u8::try_from(character) else {
                fail!("`{character}` is not in the code page");
            };
            bytes.push(match set {
                CharacterSet::Ascii => latin1,
                CharacterSet::Ebcdic => self.translate(latin1),
            });
        }
        Ok(())
    }

    fn translate(self, latin1: u8) -> u8 {
        let translated = self.page.unwrap_or(CodePage::Cp1047).encode(latin1);
        let in_94c = matches!(latin1, b' '..=b'Z' | b'_' | b'a'..=b'z' | b'|' | 0xA2);
        match in_94c || self.page.is_some() {
            true => translated,
            false => self.quirks.choose(Quirk::Untranslated, translated, latin1),
        }
    }
}
