//! `SEE`: shows what a word was compiled to.

use std::ops::Range;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;

use super::{Entry, word};
use crate::host::Host;
use crate::host::cell::{Cell, Meaning, Xt};
use crate::host::dictionary::{Body, Step, Thread};
use crate::host::segment::Segment;
use crate::program::{Op, Prim};

pub const WORDS: &[Entry] = &[word("see", |host| {
    let word = host.expect_word()?;
    let immediate = if host.dictionary.words[word].immediate {
        " immediate"
    } else {
        ""
    };
    host.write(format!("\n{}{immediate}\n", definition(host, word)).as_bytes())
})];

fn definition(host: &Host, word: Xt) -> String {
    let name_of = |word: Xt| &host.dictionary.words[word].name;
    let name = name_of(word);
    let stored = |field: Cell| literal(host, host.memory.cell(field.value as u32));
    match &host.dictionary.words[word].body {
        Body::Builtin => format!("\\ {name} is built in"),
        Body::Primitive(_) => format!("\\ {name} is a primitive"),
        Body::Unfinished => format!("\\ {name} is not complete"),
        Body::Colon(thread) => format!(": {name}{}", steps(host, thread)),
        Body::Constant(cells) => {
            let values: String = cells
                .iter()
                .map(|&cell| literal(host, cell) + " ")
                .collect();
            format!(
                "{values}{}constant {name}",
                if cells.len() > 1 { "2" } else { "" }
            )
        }
        Body::Created(_, None) => format!("create {name}"),
        &Body::Created(_, Some(part)) => match &host.dictionary.words[part].body {
            Body::Colon(thread) => format!("create {name} does>{}", steps(host, thread)),
            _ => format!("create {name} does> ..."),
        },
        &Body::Value(field, [Prim::Fetch, _]) => format!("{} value {name}", stored(field)),
        &Body::Value(field, _) => {
            let low = stored(field.offset(host.cell_size() as i64));
            format!("{low} {} 2value {name}", stored(field))
        }
        &Body::Deferred(field) => format!("defer {name}  {} is {name}", stored(field)),
        Body::Code(assembly) => {
            let lines: String = assembly
                .lines
                .iter()
                .map(|line| line.text.clone() + "\n")
                .collect();
            format!("code {name}\n{lines}end-code")
        }
        &Body::Synonym(original) => format!("synonym {name} {}", name_of(original)),
    }
}

fn literal(host: &Host, cell: Cell) -> String {
    match cell.tag.meaning() {
        Meaning::Xt(word) => format!("['] {}", host.dictionary.words[word].name),
        Meaning::Address(region) => {
            let region = &host.regions.all[region];
            let start = region.extent.start;
            match cell.value.wrapping_sub(start.into()) {
                0 if Segment::Strings.holds(start) => quoted(host, &region.extent) + " drop",
                _ if region.name.is_empty() => format!("${:X}", cell.value),
                0 => region.name.to_string(),
                offset => format!("{}{offset:+}", region.name),
            }
        }
        _ => cell.value.to_string(),
    }
}

/// The string literal with which `steps` start, if they push both its address and its length.
fn string(host: &Host, steps: &[Step]) -> Option<String> {
    let &[Step::Literal(address), Step::Literal(length), ..] = steps else {
        return None;
    };
    let Meaning::Address(region) = address.tag.meaning() else {
        return None;
    };
    let bytes = &host.regions.all[region].extent;
    let is_whole =
        (address.value, length) == (bytes.start.into(), Cell::number(bytes.len() as i64));
    (is_whole && Segment::Strings.holds(bytes.start)).then(|| quoted(host, bytes))
}

fn quoted(host: &Host, bytes: &Range<u32>) -> String {
    let text = host
        .memory
        .bytes(bytes.start, bytes.len())
        .escape_ascii()
        .to_string();
    let opener = if text.contains('\\') { "s\\\"" } else { "s\"" };
    format!("{opener} {text}\"")
}

/// The steps in order, with a numbered line for each place that a jump goes to.
fn steps(host: &Host, thread: &Thread) -> String {
    let target = |step: &Step| match step {
        Step::Op(op) => op.target(),
        _ => None,
    };
    let targets: FxHashSet<_> = thread
        .steps
        .iter()
        .filter_map(target)
        .map(|label| label.index())
        .collect();
    let mut text = String::from("\n ");
    for (index, step) in thread.steps.iter().enumerate() {
        if targets.contains(&index) {
            text += &format!("\n L{index}:");
        }
        let before = index.checked_sub(1).map(|before| &thread.steps[before..]);
        if before.is_some_and(|steps| string(host, steps).is_some()) {
            continue;
        }
        let name = match *step {
            Step::Literal(cell) => {
                string(host, &thread.steps[index..]).unwrap_or_else(|| literal(host, cell))
            }
            Step::Call(word) => host.dictionary.words[word].name.to_string(),
            Step::Op(Op::Exit) if index + 1 == thread.steps.len() => ";".to_owned(),
            Step::Op(op) => op_name(op),
        };
        let label = target(step).map(|label| format!(" L{}", label.index()));
        text += &format!(" {name}{}", label.unwrap_or_default());
    }
    text
}

fn op_name(op: Op) -> String {
    match op {
        Op::Prim(prim) => prim.name(),
        Op::Jump(_) => "branch",
        Op::JumpIfZero(_) => "?branch",
        Op::Do => "do",
        Op::QueryDo(_) => "?do",
        Op::Loop(_) => "loop",
        Op::PlusLoop(_) => "+loop",
        Op::LocalFetch(local) => return local.to_string(),
        Op::LocalStore(local) => return format!("to {local}"),
        Op::LocalAddress(local) => return format!("&{local}"),
        _ => "exit",
    }
    .to_owned()
}
