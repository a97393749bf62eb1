//! The words that define data, and those that reach it by name.

use super::naming::{new_name, not_a};
use super::{Entry, immediate, private, word};
use crate::host::Host;
use crate::host::cell::{Cell, Meaning, Xt};
use crate::host::dictionary::{Body, Step};
use crate::host::fault::Outcome;
use crate::host::parser::Name;
use crate::program::Exception;
use crate::program::{Prim, RegionKind};
use smallvec::SmallVec;

pub const WORDS: &[Entry] = &[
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
            return Err(not_a(host, word, Exception::ArgumentType, "a structure"));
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
            _ => Err(not_a(host, word, Exception::InvalidName, "a deferred word")),
        }
    }),
    word(">body", |host| {
        let word = host.pop_xt()?;
        match host.dictionary.words[host.dictionary.original(word)]
            .body
            .data_field()
        {
            Some(field) => host.push(host.tasks.own(field)),
            None => Err(not_a(
                host,
                word,
                Exception::NotCreated,
                "a word with a data field",
            )),
        }
    }),
];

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
        return Err(Exception::ArgumentType.into());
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
            Exception::InvalidName,
            "a value, a local or a deferred word",
        )),
    }
}
