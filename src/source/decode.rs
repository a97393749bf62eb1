//! Turns the bytes of a user's file into text.

use crate::ebcdic::CodePage;

/// Why a file cannot be read as text.
#[derive(Debug, thiserror::Error)]
pub enum DecodeError {
    /// It has zero bytes among its characters.
    #[error("it is not text: line {0} holds a zero byte")]
    Binary(usize),
    /// It starts as UTF-16 or UTF-32 and does not go on so.
    #[error("it starts as UTF-{0}, but is cut short or damaged")]
    Damaged(usize),
}

/// The length of a record in a file that has no line ends.
const CARD: usize = 80;

/// Decodes a source file: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, Latin-1 or
/// EBCDIC. Lines in the result end in `\n`, and a `#!` line is empty.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => wide(bytes, 4, false)?,
        [0, 0, 0xFE, 0xFF, ..] => wide(bytes, 4, true)?,
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, 1..=0xFF, 0, ..] => wide(bytes, 2, false)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, 0, 1..=0xFF, ..] => wide(bytes, 2, true)?,
        _ if is_ebcdic(bytes) => ebcdic(bytes),
        _ => narrow(bytes),
    };
    // Ctrl-Z ends a DOS file, and zeros may fill its last record.
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches(['\x1A', '\0']);
    let mut text = text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    if let Some(zero) = text.find('\0') {
        return Err(DecodeError::Binary(text[..zero].split('\n').count()));
    }
    if text.starts_with("#!") {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    Ok(text)
}

fn wide(bytes: &[u8], size: usize, big_endian: bool) -> Result<String, DecodeError> {
    let chunks = bytes.chunks_exact(size);
    let is_whole = matches!(chunks.remainder(), [] | [0x1A]);
    let units = chunks.map(|chunk| {
        let append = |unit, &byte| unit << 8 | u32::from(byte);
        match big_endian {
            true => chunk.iter().fold(0, append),
            false => chunk.iter().rfold(0, append),
        }
    });
    let text: Option<String> = match size {
        2 => char::decode_utf16(units.map(|unit| unit as u16))
            .map(Result::ok)
            .collect(),
        _ => units.map(char::from_u32).collect(),
    };
    text.filter(|_| is_whole)
        .ok_or(DecodeError::Damaged(8 * size))
}

/// UTF-8, and Latin-1 for the bytes that are not, as in a file that two editors have saved.
fn narrow(bytes: &[u8]) -> String {
    /// What Windows puts where Latin-1 has control characters.
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let latin = |&byte: &u8| {
        let windows = WINDOWS.chars().nth(usize::from(byte).wrapping_sub(0x80));
        windows.unwrap_or(byte.into())
    };
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(latin));
    }
    text
}

/// EBCDIC text has its own space and never ASCII's, and its letters are not UTF-8.
fn is_ebcdic(bytes: &[u8]) -> bool {
    bytes.contains(&CodePage::Cp1047.encode(b' '))
        && !bytes.contains(&b' ')
        && std::str::from_utf8(bytes).is_err()
}

fn ebcdic(bytes: &[u8]) -> String {
    // The two code pages differ only in `[`, `]`, `^` and three characters that no source needs.
    let score = |page: &CodePage| {
        bytes
            .iter()
            .filter(|&&byte| page.decode(byte).is_ascii())
            .count()
    };
    let pages = [CodePage::Cp037, CodePage::Cp1047];
    let page = pages
        .into_iter()
        .max_by_key(score)
        .unwrap_or(CodePage::Cp1047);
    let decoded = |bytes: &[u8]| -> String {
        let characters = bytes.iter().map(|&byte| char::from(page.decode(byte)));
        characters
            .map(|character| {
                if character == '\u{85}' {
                    '\n'
                } else {
                    character
                }
            })
            .collect()
    };
    let text = decoded(bytes);
    if text.contains(['\n', '\r']) || !bytes.len().is_multiple_of(CARD) {
        return text;
    }
    bytes
        .chunks(CARD)
        .map(|card| decoded(card) + "\n")
        .collect()
}
