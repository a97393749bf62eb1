//! Colon definitions, and the words that compile into them.

use super::naming::{anonymous, new_name, not_a};
use super::{Entry, compiler, immediate, private, word};
use crate::host::Host;
use crate::host::cell::{Cell, Xt};
use crate::host::compiler::Purpose;
use crate::host::dictionary::{Body, Step, Word};
use crate::host::fault::Outcome;
use crate::program::Exception;
use crate::source::Diagnostic;

pub const WORDS: &[Entry] = &[
    word(":", |host| colon(host, Purpose::Named)),
    word(":noname", noname),
    compiler(";", semicolon),
    immediate("[:", |host| match host.is_compiling() {
        true => host
            .begin_definition(anonymous(host, "[: ;]"), Purpose::Quotation)
            .map(drop),
        false => noname(host),
    }),
    compiler(";]", |host| match host.definition()?.purpose {
        Purpose::Quotation => {
            let word = host.finish_definition()?.word;
            host.compile(Step::Literal(Cell::xt(word)))
        }
        _ => semicolon(host),
    }),
    compiler("recursive", |host| {
        let definition = host.definition()?;
        if definition.purpose == Purpose::Named {
            definition.purpose = Purpose::Anonymous;
            let word = definition.word;
            host.reveal(word);
        }
        Ok(())
    }),
    immediate("does>", does),
    private("(does>)", |host| {
        host.pop_xt().and_then(|part| set_does(host, part))
    }),
    word("immediate", |host| {
        latest(host).map(|word| word.immediate = true)
    }),
    word("compile-only", |host| {
        latest(host).map(|word| word.compile_only = true)
    }),
    word("latestxt", |host| {
        host.push(host.dictionary.latest.map(Cell::xt).unwrap_or_default())
    }),
    word("nextname", |host| {
        let name = host.pop_string()?;
        host.compiler.next_name = Some(String::from_utf8_lossy(&name).into_owned());
        Ok(())
    }),
    word("compile,", |host| {
        host.pop_xt().and_then(|word| host.compile_word(word))
    }),
    compiler("literal", |host| {
        host.pop()
            .and_then(|cell| host.compile(Step::Literal(cell)))
    }),
    compiler("postpone", |host| {
        let word = host.expect_word()?;
        if host.dictionary.words[word].immediate {
            return host.compile_word(word);
        }
        host.compile_all(&[
            Step::Literal(Cell::xt(word)),
            Step::Call(host.library_word("compile,")),
        ])
    }),
];

fn latest<'a>(host: &'a mut Host) -> Outcome<&'a mut Word> {
    let word = host.dictionary.latest.ok_or(Exception::InvalidName)?;
    Ok(&mut host.dictionary.words[word])
}

pub(super) fn colon(host: &mut Host, purpose: Purpose) -> Outcome {
    let name = new_name(host)?;
    host.end_region();
    let word = host.begin_outer_definition(name, purpose)?;
    host.dictionary.words[word].stack_comment = host.peek_stack_comment();
    Ok(())
}

fn noname(host: &mut Host) -> Outcome {
    let word = host.begin_outer_definition(anonymous(host, ":noname"), Purpose::Anonymous)?;
    host.push(Cell::xt(word))
}

fn check_outside_quotation(host: &mut Host) -> Outcome {
    let definition = host.definition()?;
    if definition.purpose != Purpose::Quotation {
        return Ok(());
    }
    let word = definition.word;
    let error = Diagnostic::error()
        .with_message("the definition ends inside a quotation")
        .with_label(
            host.dictionary.words[word]
                .span
                .secondary("this needs `;]`"),
        );
    Err(host.fail_with(Exception::ControlMismatch, error))
}

fn semicolon(host: &mut Host) -> Outcome {
    check_outside_quotation(host)?;
    let definition = host.finish_definition()?;
    host.set_compiling(false);
    match definition
        .defining_word
        .unwrap_or((definition.word, definition.purpose))
    {
        (word, Purpose::Named) => host.reveal(word),
        (word, Purpose::Target) => host.reveal_for_target(word),
        _ => {}
    }
    Ok(())
}

/// What follows `DOES>` is a word of its own, which the children call.
fn does(host: &mut Host) -> Outcome {
    if host.compiler.definitions.is_empty() {
        let part = host.begin_definition(anonymous(host, "does>"), Purpose::Anonymous)?;
        return set_does(host, part);
    }
    check_outside_quotation(host)?;
    let part = host.add_word(anonymous(host, "does>"), Body::Unfinished)?;
    host.compile_all(&[
        Step::Literal(Cell::xt(part)),
        Step::Call(host.library_word("(does>)")),
    ])?;
    let head = host.finish_definition()?;
    let defining_word = head.defining_word.unwrap_or((head.word, head.purpose));
    let comment = host.peek_stack_comment();
    let words = &mut host.dictionary.words;
    words[part].name = format!("{} does>", words[defining_word.0].name).into();
    words[part].stack_comment = comment;
    host.open_definition(part, Purpose::Anonymous);
    let definition = host.definition()?;
    (definition.defining_word, definition.broken) = (Some(defining_word), head.broken);
    Ok(())
}

fn set_does(host: &mut Host, part: Xt) -> Outcome {
    let child = host.dictionary.latest.ok_or(Exception::NotCreated)?;
    let word = &host.dictionary.words[child];
    let field = match &word.body {
        // Older programs give a constant a `DOES>` part, which finds its value in the data field.
        Body::Constant(cells) => {
            let cells: Vec<_> = cells.iter().rev().copied().collect();
            let (name, span) = (word.name.clone(), word.span);
            host.begin_region(&name, span, host.placement.created, &cells)?
        }
        body => body.data_field().ok_or_else(|| {
            not_a(
                host,
                child,
                Exception::NotCreated,
                "a created word, as `DOES>` needs",
            )
        })?,
    };
    host.dictionary.words[child].body = Body::Created(field, Some(part));
    host.link_data_word(child);
    Ok(())
}
