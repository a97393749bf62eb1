//! Writes `CODE` words and `ASSEMBLE` blocks.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::code_line::{self, CodeLine, Statement, is_symbol_char};
use super::{Text, Unit, Variant};
use crate::program::{Code, Fragment, Section, Value};
use crate::source::Span;

/// A local label keeps this much of its name.
const LOCAL_LIMIT: usize = 14;

/// Bytes of the assembly text, and the Forth text that they were made from.
pub type Origin = (Range<usize>, Span);

/// Writes one variant of a code word. Its labels become its own.
pub fn word(
    unit: &Unit,
    variant: Variant,
    code: &Code,
    text: &mut Text,
    origins: &mut Vec<Origin>,
) {
    let word = &unit.program.words[variant.word];
    let label = unit.symbols.variant(variant);
    let mut keywords = Vec::new();
    for (form, length, fill) in [
        (variant.value, "VALUE", "VFILL"),
        (variant.target, "TARGET", "TFILL"),
    ] {
        let Some(form) = form else { continue };
        keywords.push(format!("{length}={}", form.bytes));
        keywords.extend(form.negative.then(|| format!("{fill}=1")));
    }
    let start = text.offset();
    text.statement(&label, "$CODE", keywords.join(","), "");
    if !word.library {
        text.op("$BASE", "");
    }
    let last = Writer::new(unit, code, Some(&label)).write(text, origins);
    if !word.library && !last.eq_ignore_ascii_case("NEXT") {
        text.op("NEXT", "");
    }
    text.op("$ENDCODE", "");
    origins.push((start..text.offset(), word.span));
}

/// Writes an `ASSEMBLE` block. Its labels are known everywhere.
pub fn fragment(
    unit: &Unit,
    Fragment { section, code }: &Fragment,
    text: &mut Text,
    origins: &mut Vec<Origin>,
) {
    text.op("PUSH", "USING");
    Writer::new(unit, code, None).write(text, origins);
    let start = text.offset();
    // The start-up code runs on, and has a pool of its own further down.
    if *section != Section::CpuInit {
        text.op("LTORG", "");
    }
    text.op("POP", "USING");
    origins.extend(
        code.lines
            .last()
            .map(|line| (start..text.offset(), line.span)),
    );
}

/// A line with its continuations joined, or a line of a macro definition.
struct Joined {
    text: String,
    span: Span,
    verbatim: bool,
}

struct Writer<'a> {
    unit: &'a Unit<'a>,
    code: &'a Code,
    lines: Vec<Joined>,
    /// The new name of each local label, by its name in upper case.
    locals: FxHashMap<String, String>,
}

impl<'a> Writer<'a> {
    fn new(unit: &'a Unit, code: &'a Code, owner: Option<&str>) -> Self {
        let lines = join(code);
        let mut locals = FxHashMap::default();
        for line in lines.iter().filter(|line| !line.verbatim) {
            let (Some(owner), CodeLine::Statement(statement)) =
                (owner, code_line::parse(&line.text))
            else {
                continue;
            };
            let name = statement.label.to_ascii_uppercase();
            let names_operation = statement.operation.eq_ignore_ascii_case("OPSYN");
            if name.is_empty() || !name.chars().all(is_symbol_char) || names_operation {
                continue;
            }
            let unique = match name.get(..LOCAL_LIMIT) {
                Some(stem) => format!("{owner}#{}{stem}", locals.len()),
                None => format!("{owner}#{name}"),
            };
            locals.entry(name).or_insert(unique);
        }
        Writer {
            unit,
            code,
            lines,
            locals,
        }
    }

    /// Returns the last operation.
    fn write(&self, text: &mut Text, origins: &mut Vec<Origin>) -> String {
        let mut last = "";
        for line in &self.lines {
            let start = text.offset();
            match code_line::parse(&line.text) {
                _ if line.verbatim => text.append(&format!("{}\n", line.text)),
                CodeLine::Comment("") => {}
                CodeLine::Comment(comment) => text.comment(comment),
                CodeLine::Statement(statement) => {
                    self.statement(&statement, text);
                    last = statement.operation;
                }
            }
            origins.push((start..text.offset(), line.span));
        }
        last.to_owned()
    }

    fn statement(&self, statement: &Statement, text: &mut Text) {
        let name = statement.label.to_ascii_uppercase();
        let local = self.locals.get(&name);
        let operation = statement.operation.to_ascii_uppercase();
        if local.is_none() && operation == "EQU" && name == format!("R{}", statement.operands) {
            return; // The run-time has named the registers already.
        }
        if operation == "END" {
            return; // It ends the user's lines, and not the program.
        }
        let label = local.map_or(statement.label, String::as_str);
        let operands = code_line::substitute(statement, |text| self.replacement(text));
        match (operation.as_str(), operands.as_str()) {
            ("", _) => text.statement(label, "DS", "0H", statement.remark),
            (_, "") => text.statement(label, &operation, "", ""),
            _ => text.statement(label, &operation, operands, statement.remark),
        }
    }

    /// What stands for the local label or the dependency with which `text` starts.
    fn replacement(&self, text: &str) -> Option<(usize, String)> {
        let symbol = text.find(|c| !is_symbol_char(c)).unwrap_or(text.len());
        let dependency = (self.code.depends_on.iter())
            .filter_map(|(name, value)| Some((mention(text, name)?, *value)))
            .max_by_key(|&(length, _)| length);
        let local = self.locals.get(&text[..symbol].to_ascii_uppercase());
        match (dependency, local) {
            (Some((length, value)), _) if length > symbol || local.is_none() => {
                let expression = self.unit.symbols.expression(value);
                Some(match value {
                    Value::Number(..0) => (length, format!("({expression})")),
                    _ => (length, expression),
                })
            }
            (_, local) => local.map(|local| (symbol, local.clone())),
        }
    }
}

/// The length of the Forth name `name` at the start of `text`. Any name may stand in braces, and
/// one that starts with a letter, or with a parenthesis and a letter, without them.
fn mention(text: &str, name: &str) -> Option<usize> {
    let after = |text: &str| {
        let head = text.get(..name.len())?;
        head.eq_ignore_ascii_case(name)
            .then(|| text[name.len()..].chars().next())
    };
    if let Some(braced) = text.strip_prefix('{') {
        return (after(braced)? == Some('}')).then_some(name.len() + 2);
    }
    let wordy = name
        .trim_start_matches('(')
        .starts_with(|c: char| c.is_alphabetic() || c == '_');
    (wordy && !after(text)?.is_some_and(is_symbol_char)).then_some(name.len())
}

fn join(code: &Code) -> Vec<Joined> {
    let mut lines: Vec<Joined> = Vec::new();
    let (mut in_macro, mut continued) = (false, false);
    for line in &code.lines {
        let text = line.text.trim_end();
        let has = |name: &str| {
            text.split_whitespace()
                .take(2)
                .any(|f| f.eq_ignore_ascii_case(name))
        };
        in_macro |= text.trim().eq_ignore_ascii_case("MACRO");
        match lines.last_mut() {
            Some(last) if continued => {
                last.text.pop();
                last.text.push_str(text.trim_start());
            }
            _ => lines.push(Joined {
                text: if in_macro {
                    text.replace('\t', " ")
                } else {
                    text.to_owned()
                },
                span: line.span,
                verbatim: in_macro,
            }),
        }
        continued = !in_macro
            && text.strip_suffix('\\').is_some_and(|rest| {
                rest.ends_with(|c: char| !c.is_whitespace())
                    && !text.trim_start().starts_with(['*', '\\'])
            });
        in_macro &= !has("MEND");
    }
    lines
}
