//! The syntax of numbers.

/// A number as written, modulo 2 to the 128th.
#[derive(Debug, PartialEq, Eq)]
pub enum Number {
    Single(i128),
    Double(i128),
}

/// Reads `text` as the text interpreter does.
pub fn parse(text: &str, base: i64) -> Option<Number> {
    if let Some(quoted) = text.strip_prefix('\'') {
        let mut characters = quoted.chars();
        let character = characters.next()?;
        return matches!(characters.as_str(), "" | "'")
            .then_some(Number::Single(character as i128));
    }
    let (minus_first, text) = strip_sign(text);
    let (base, text) = match text.as_bytes() {
        [b'#' | b'&', ..] => (10, &text[1..]),
        [b'$', ..] => (16, &text[1..]),
        [b'%', ..] => (2, &text[1..]),
        [b'0', b'x' | b'X', _, ..] if base < 34 => (16, &text[2..]),
        _ => (base, text),
    };
    let (minus_second, text) = strip_sign(text);
    if minus_first && minus_second || text.starts_with('.') || text.is_empty() {
        return None;
    }
    let mut value: i128 = 0;
    for character in text.chars().filter(|&character| character != '.') {
        let digit = character
            .to_digit(36)
            .filter(|&digit| i64::from(digit) < base)?;
        value = value.wrapping_mul(base.into()).wrapping_add(digit.into());
    }
    if minus_first || minus_second {
        value = value.wrapping_neg();
    }
    Some(match text.contains('.') {
        true => Number::Double(value),
        false => Number::Single(value),
    })
}

fn strip_sign(text: &str) -> (bool, &str) {
    text.strip_prefix('-')
        .map_or((false, text), |rest| (true, rest))
}
