//! Reads one line of a `CODE` word or `ASSEMBLE` block, more leniently than ASMA does.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::{assembler, embedded};

/// What a line holds.
#[derive(Debug, PartialEq, Eq)]
pub enum CodeLine<'a> {
    /// Nothing for the assembler.
    Comment(&'a str),
    /// A statement.
    Statement(Statement<'a>),
}

/// The fields of a statement; any may be empty.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Statement<'a> {
    pub label: &'a str,
    pub operation: &'a str,
    pub operands: &'a str,
    pub remark: &'a str,
}

/// The names in the prototypes of `maclib/`.
static LIBRARY_MACROS: LazyLock<FxHashSet<&'static str>> = LazyLock::new(|| {
    let prototypes = embedded::MACLIB.files().flat_map(|(_, text)| {
        let pairs = text.lines().zip(text.lines().skip(1));
        pairs.filter(|(line, _)| line.trim() == "MACRO")
    });
    let name = |prototype: &'static str| prototype.split_whitespace().find(|f| !f.starts_with('&'));
    prototypes.filter_map(|(_, line)| name(line)).collect()
});

fn is_operation(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    name.starts_with('$') || LIBRARY_MACROS.contains(&*name) || assembler::is_operation(&name)
}

/// Whether `c` can be part of a symbol.
pub fn is_symbol_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || "$@_#".contains(c)
}

/// Splits `line` into fields. A label is known by its colon, by the operation after it, or by
/// standing in column 1 without being an operation.
pub fn parse(line: &str) -> CodeLine<'_> {
    let text = line.trim();
    if text.is_empty() || text.starts_with(['*', '\\']) || text.starts_with(".*") {
        return CodeLine::Comment(text.trim_start_matches(['*', '.', '\\']).trim_start());
    }
    let (first, after_first) = field(text);
    let second = field(after_first).0;
    let labelled = first.ends_with(':')
        || match line.starts_with(first) {
            true => !is_operation(first) || is_labelled_operation(first, after_first),
            false => !is_operation(first) && is_operation(second),
        };
    let (label, rest) = match labelled {
        true => (first.trim_end_matches(':'), after_first),
        false => ("", text),
    };
    let (operation, rest) = field(rest);
    let (operands, remark) = field(rest);
    CodeLine::Statement(Statement {
        label,
        operation,
        operands,
        remark: remark.trim_start_matches('\\').trim_start(),
    })
}

/// Whether an operation's name in column 1 is a label, as in `START LA 1,2` but not `B NEXT`.
fn is_labelled_operation(first: &str, rest: &str) -> bool {
    let (second, rest) = field(rest);
    let branches = first
        .trim_start_matches('$')
        .starts_with(['B', 'b', 'J', 'j']);
    is_operation(second) && !(branches && field(rest).0.is_empty())
}

/// The text up to the first blank outside quotes, and what follows. A Forth comment is no field.
fn field(text: &str) -> (&str, &str) {
    if text.starts_with('\\') {
        return ("", text);
    }
    let mut quoted = false;
    for (index, c) in text.char_indices() {
        match c {
            '\'' if quoted || !is_attribute_quote(text, index) => quoted = !quoted,
            _ if c.is_whitespace() && !quoted => {
                return (&text[..index], text[index..].trim_start());
            }
            _ => {}
        }
    }
    (text, "")
}

/// Whether the quote at `index` is that of `L'symbol`, and so opens no string.
fn is_attribute_quote(text: &str, index: usize) -> bool {
    let before = text[..index].strip_suffix(['L', 'l']);
    before.is_some_and(|before| !before.ends_with(is_symbol_char))
        && text[index + 1..].starts_with(|c: char| is_symbol_char(c) && !c.is_ascii_digit())
}

/// Rewrites the names in an operand field. `replace` is offered the text at each place where a
/// name can start, and answers with how much of it to replace, and by what.
pub fn substitute(
    statement: &Statement,
    mut replace: impl FnMut(&str) -> Option<(usize, String)>,
) -> String {
    let text = statement.operands;
    let defines = ["DC", "DS"].map(|name| name.eq_ignore_ascii_case(statement.operation));
    // Outside its parentheses, a constant has type letters and no names.
    let mut in_constant = defines.contains(&true);
    let (mut result, mut index, mut depth) = (String::new(), 0, 0);
    while let Some(c) = text[index..].chars().next() {
        let rest = &text[index..];
        let symbol = rest.find(|c| !is_symbol_char(c)).unwrap_or(rest.len());
        let is_type =
            (in_constant && depth == 0) || (symbol > 0 && rest[symbol..].starts_with('\''));
        if let Some((length, replacement)) = replace(rest).filter(|_| !is_type) {
            result.push_str(&replacement);
            index += length;
            continue;
        }
        let length = match c {
            '\'' if !is_attribute_quote(text, index) => {
                rest[1..].find('\'').map_or(rest.len(), |end| end + 2)
            }
            _ => symbol.max(c.len_utf8()),
        };
        match c {
            '(' => depth += 1,
            ')' => depth -= 1,
            '=' => in_constant |= index == 0 || text[..index].ends_with(','),
            ',' if depth == 0 => in_constant = defines.contains(&true),
            _ => {}
        }
        result.push_str(&rest[..length]);
        index += length;
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    fn statement(line: &str) -> Statement<'_> {
        match parse(line) {
            CodeLine::Statement(statement) => statement,
            CodeLine::Comment(_) => panic!("{line} is a comment"),
        }
    }

    fn fields(line: &str) -> [&str; 4] {
        let found = statement(line);
        [found.label, found.operation, found.operands, found.remark]
    }

    #[test]
    fn labels_are_told_from_operations_in_any_column() {
        assert_eq!(fields("LOOP LA 1,2 why"), ["LOOP", "LA", "1,2", "why"]);
        assert_eq!(fields("  loop: la 1,2"), ["loop", "la", "1,2", ""]);
        assert_eq!(fields("\tagain\tla\t1,2"), ["again", "la", "1,2", ""]);
        assert_eq!(fields("LR 1,2"), ["", "LR", "1,2", ""]);
        assert_eq!(fields("B NEXT"), ["", "B", "NEXT", ""]);
        assert_eq!(fields("START SIO 0(2)"), ["START", "SIO", "0(2)", ""]);
        assert_eq!(fields("DONE"), ["DONE", "", "", ""]);
        assert_eq!(fields("NEXT \\ done"), ["", "NEXT", "", "done"]);
    }

    #[test]
    fn blanks_in_quotes_do_not_end_the_operands() {
        assert_eq!(fields(" DC C'a b' c"), ["", "DC", "C'a b'", "c"]);
        assert_eq!(fields(" LA 1,L'x it's"), ["", "LA", "1,L'x", "it's"]);
    }

    #[test]
    fn only_names_are_replaced() {
        let rename = |line| {
            substitute(&statement(line), |text| {
                let name = text.split(|c| !is_symbol_char(c)).next()?;
                (name == "A").then(|| (1, "NEW".to_owned()))
            })
        };
        assert_eq!(rename(" L 1,=A(A+AA)"), "1,=A(NEW+AA)");
        assert_eq!(rename(" DC A(A),C'A',2A(L'A)"), "A(NEW),C'A',2A(L'NEW)");
        assert_eq!(rename(" MVC A(2),A"), "NEW(2),NEW");
    }
}
