//! Defining words, and the words that compile.

use smallvec::SmallVec;

use super::{Entry, compiler, immediate, private, word};
use crate::host::Host;
use crate::host::cell::{Cell, Meaning, Xt};
use crate::host::compiler::Purpose;
use crate::host::dictionary::{Body, Mark, Step, Word};
use crate::host::fault::{Fault, Outcome, code};
use crate::host::input::Name;
use crate::program::{Prim, RegionKind};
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
    word("create", |host| {
        data(host, host.placement.created, &[], created)
    }),
    word("variable", |host| {
        variable(host, &[Cell::default()], created)
    }),
    word("2variable", |host| {
        variable(host, &[Cell::default(); 2], created)
    }),
    word("value", |host| {
        let cells = host.take::<1>()?;
        variable(host, &cells, |field| {
            Body::Value(field, [Prim::Fetch, Prim::Store])
        })
    }),
    word("2value", |host| {
        let [low, high] = host.take()?;
        variable(host, &[high, low], |field| {
            Body::Value(field, [Prim::TwoFetch, Prim::TwoStore])
        })
    }),
    word("defer", |host| {
        let unset = Cell::xt(host.library_word("(unset-defer)"));
        data(host, RegionKind::Common, &[unset], Body::Deferred)
    }),
    word("constant", constant::<1>),
    word("2constant", constant::<2>),
    private("(set-constant)", |host| {
        let (word, value) = (host.pop_xt()?, host.take::<1>()?);
        let Body::Constant(cells) = &mut host.dictionary.words[word].body else {
            return Err(not_a(host, word, code::ARGUMENT_TYPE, "a structure"));
        };
        *cells = SmallVec::from_slice(&value);
        host.link_data_word(word);
        Ok(())
    }),
    word("shared", |host| {
        host.placement.shared = true;
        Ok(())
    }),
    private("(private)", |host| set_kind(host, RegionKind::Private)),
    private("(scoped)", |host| set_kind(host, RegionKind::Scoped)),
    private("scratch", |host| {
        let (size, name) = (host.pop_unsigned()?, host.expect_name()?);
        let field = host.scratch_area(&name.text, name.span, size)?;
        host.define(name, created(field)).map(drop)
    }),
    word("synonym", |host| {
        let (name, original) = (new_name(host)?, host.expect_word()?);
        let word = synonym(host, name, original)?;
        let words = &mut host.dictionary.words;
        words[word].immediate = words[original].immediate;
        words[word].compile_only = words[original].compile_only;
        Ok(())
    }),
    word("alias", |host| {
        let (original, name) = (host.pop_xt()?, new_name(host)?);
        synonym(host, name, original).map(drop)
    }),
    immediate("to", |host| to(host, false)),
    immediate("+to", |host| to(host, true)),
    immediate("action-of", |host| {
        let word = host.expect_word()?;
        match host.dictionary.words[host.dictionary.original(word)].body {
            Body::Deferred(field) => access(host, field, Prim::Fetch),
            _ => Err(not_a(host, word, code::INVALID_NAME, "a deferred word")),
        }
    }),
    word(">body", |host| {
        let word = host.pop_xt()?;
        match host.dictionary.words[host.dictionary.original(word)]
            .body
            .data_field()
        {
            Some(field) => host.push(field),
            None => Err(not_a(
                host,
                word,
                code::NOT_CREATED,
                "a word with a data field",
            )),
        }
    }),
    private("(mark)", mark),
    private("(forget)", forget),
];

/// What a `MARKER` returns to.
pub struct Marker {
    names: Mark,
    here: u32,
    included: usize,
}

fn anonymous(host: &Host, text: &str) -> Name {
    Name {
        text: text.to_owned(),
        span: host.token_span(),
    }
}

fn new_name(host: &mut Host) -> Outcome<Name> {
    match host.compiler.next_name.take() {
        Some(text) => Ok(anonymous(host, &text)),
        None => host.expect_name(),
    }
}

fn latest<'a>(host: &'a mut Host) -> Outcome<&'a mut Word> {
    let word = host.dictionary.latest.ok_or(code::INVALID_NAME)?;
    Ok(&mut host.dictionary.words[word])
}

fn not_a(host: &mut Host, word: Xt, code: i64, what: &str) -> Fault {
    let word = &host.dictionary.words[word];
    let place = (!word.library).then(|| word.span.secondary("defined here"));
    let error = Diagnostic::error().with_message(format!("`{}` is not {what}", word.name));
    host.fail_with(code, error.with_labels_iter(place))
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
    Err(host.fail_with(code::CONTROL_MISMATCH, error))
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
    let child = host.dictionary.latest.ok_or(code::NOT_CREATED)?;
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
                code::NOT_CREATED,
                "a created word, as `DOES>` needs",
            )
        })?,
    };
    host.dictionary.words[child].body = Body::Created(field, Some(part));
    host.link_data_word(child);
    Ok(())
}

fn created(field: Cell) -> Body {
    Body::Created(field, None)
}

fn data(host: &mut Host, kind: RegionKind, cells: &[Cell], body: fn(Cell) -> Body) -> Outcome {
    let name = new_name(host)?;
    let field = host.begin_region(&name.text, name.span, kind, cells)?;
    host.define(name, body(field)).map(drop)
}

fn variable(host: &mut Host, cells: &[Cell], body: fn(Cell) -> Body) -> Outcome {
    let kind = host.variable_kind();
    data(host, kind, cells, body)
}

fn constant<const N: usize>(host: &mut Host) -> Outcome {
    let (cells, name, here) = (host.take::<N>()?, new_name(host)?, host.here());
    // Data that only a constant names is known by that name.
    if let Meaning::Address(region) = cells[0].tag.meaning() {
        let region = &mut host.regions.all[region];
        if region.name.is_empty() && region.extent.start < here {
            (region.name, region.span) = (name.text.as_str().into(), name.span);
        }
    }
    host.end_region();
    host.define(name, Body::Constant(SmallVec::from_slice(&cells)))
        .map(drop)
}

/// Changes the kind of the variable whose address is on the stack.
fn set_kind(host: &mut Host, kind: RegionKind) -> Outcome {
    let address = host.pop()?;
    let Meaning::Address(region) = address.tag.meaning() else {
        return Err(code::ARGUMENT_TYPE.into());
    };
    let before = host.regions.all[region].kind.replace(kind);
    if kind == RegionKind::Scoped && before != Some(kind) {
        host.scoped.push(address.value as u32);
    }
    Ok(())
}

fn synonym(host: &mut Host, name: Name, original: Xt) -> Outcome<Xt> {
    let original = host.dictionary.original(original);
    let word = host.define(name, Body::Synonym(original))?;
    host.dictionary.words[word].action = host.dictionary.words[original].action;
    Ok(word)
}

/// Compiles or does `field prim`.
fn access(host: &mut Host, field: Cell, prim: Prim) -> Outcome {
    if host.is_compiling() {
        return host.compile_all(&[Step::Literal(field), prim.into()]);
    }
    host.push(field)?;
    host.primitive(prim)
}

fn to(host: &mut Host, adds: bool) -> Outcome {
    let name = host.expect_name()?;
    if host.is_compiling() && host.compile_local_store(&name.text, adds)? {
        return Ok(());
    }
    let word = host.find_or_fail(&name)?;
    match (
        &host.dictionary.words[host.dictionary.original(word)].body,
        adds,
    ) {
        (&Body::Value(field, [_, store]), false) => access(host, field, store),
        (&Body::Value(field, [_, Prim::Store]), true) => access(host, field, Prim::PlusStore),
        (&Body::Deferred(field), false) => access(host, field, Prim::Store),
        _ => Err(not_a(
            host,
            word,
            code::INVALID_NAME,
            "a value, a local or a deferred word",
        )),
    }
}

fn mark(host: &mut Host) -> Outcome {
    host.push_number(host.markers.len() as i64)?;
    host.markers.push(Marker {
        names: host.dictionary.mark(),
        here: host.here(),
        included: host.files.included.len(),
    });
    Ok(())
}

fn forget(host: &mut Host) -> Outcome {
    let index = host.pop_unsigned()?.min(host.markers.len());
    let marker = host
        .markers
        .drain(index..)
        .next()
        .ok_or(code::INVALID_NAME)?;
    host.dictionary.forget(marker.names);
    host.files.included.truncate(marker.included);
    host.scoped.retain(|&address| address < marker.here);
    host.release_data(marker.here);
    Ok(())
}
