//! A text file as the card reader of Hercules needs it.

use std::io;

use crate::source;

const COLUMNS: usize = 80;
const UTF8_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The bytes of `text` with no byte-order mark and with `\n` after each card. Wide text becomes
/// UTF-8; other bytes stay as they are, whatever they stand for.
pub fn clean(mut text: Vec<u8>) -> io::Result<Vec<u8>> {
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = text[..] {
        text = source::decode(&text).map_err(io::Error::other)?.into();
    }
    let mut rest = text.strip_prefix(UTF8_MARK).unwrap_or(&text);
    // Ctrl-Z ends a DOS file.
    rest = rest.strip_suffix(b"\x1A").unwrap_or(rest);
    let mut cards = Vec::with_capacity(rest.len());
    let mut number = 0;
    while !rest.is_empty() {
        number += 1;
        let end = rest.iter().position(|byte| b"\r\n".contains(byte));
        let (line, after) = rest.split_at(end.unwrap_or(rest.len()));
        rest = without_line_end(after);
        let blanks = line.iter().rev().take_while(|byte| b" \t".contains(byte));
        let line = &line[..line.len() - blanks.count()];
        let width = line.iter().fold(0, |column, &byte| match byte {
            b'\t' => column / 8 * 8 + 8,
            _ => column + 1,
        });
        if width > COLUMNS {
            let message = format!("line {number} takes {width} columns, and a card has {COLUMNS}");
            return Err(io::Error::other(message));
        }
        cards.extend(line);
        cards.push(b'\n');
    }
    Ok(cards)
}

fn without_line_end(text: &[u8]) -> &[u8] {
    match text {
        [b'\r', b'\r', b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] | [_, rest @ ..] => rest,
        [] => text,
    }
}
