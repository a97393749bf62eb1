//! Bytes as text.

/// Bytes in hexadecimal, with a blank after each `group`.
pub fn grouped(bytes: &[u8], group: usize) -> String {
    let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value)]);
    let mut text = String::with_capacity(3 * bytes.len());
    for chunk in bytes.chunks(group) {
        text.extend(chunk.iter().flat_map(|b| [digit(b >> 4), digit(b & 15)]));
        text.push(' ');
    }
    text
}
