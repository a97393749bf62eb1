//! The operands of a macro call, and the sublists within them.

use crate::assembler::diagnostics::{Result, fail};
use crate::assembler::text::Nesting;

/// The operand field without its remark.
pub fn field(operands: &str) -> Result<&str> {
    let mut nesting = Nesting::default();
    let end = nesting.find(operands, |byte, _| byte == b' ');
    if nesting.quoted {
        fail!("the string has no closing quote");
    }
    if nesting.depth != 0 {
        fail!("the parentheses do not match");
    }
    Ok(&operands[..end.unwrap_or(operands.len())])
}

/// The parts of `text` between the commas that are outside quotes and parentheses.
pub fn split(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text).filter(|text| !text.is_empty());
    std::iter::from_fn(move || {
        let text = rest?;
        let comma = Nesting::default().find(text, |byte, depth| byte == b',' && depth == 0);
        rest = comma.map(|comma| &text[comma + 1..]);
        Some(&text[..comma.unwrap_or(text.len())])
    })
}

/// What is within the parentheses, if `argument` is a sublist.
pub fn sublist(argument: &str) -> Option<&str> {
    let close = Nesting::default().find(argument, |byte, depth| byte == b')' && depth == 1)?;
    (argument.starts_with('(') && close + 1 == argument.len()).then(|| &argument[1..close])
}
