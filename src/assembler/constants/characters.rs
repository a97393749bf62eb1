//! Character strings.

use crate::assembler::diagnostics::{Result, fail};
use crate::assembler::quirks::{Quirk, Quirks};
use crate::ebcdic::CodePage;

/// Turns the text of a string into bytes.
#[derive(Clone, Copy)]
pub struct Characters<'a> {
    pub page: Option<CodePage>,
    pub quirks: &'a Quirks,
}

impl Characters<'_> {
    /// Appends what stood between the quotes to `bytes`, in EBCDIC unless `ascii`.
    pub fn encode(self, text: &str, ascii: bool, bytes: &mut Vec<u8>) -> Result<()> {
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
            bytes.push(if ascii {
                latin1
            } else {
                self.translate(latin1)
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
