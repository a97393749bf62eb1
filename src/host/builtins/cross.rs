//! The words that speak to the cross-compiler.

use super::colon::colon;
use super::{Entry, private, word};
use crate::host::Host;
use crate::host::cell::{Cell, Xt};
use crate::host::compiler::Purpose;
use crate::host::dictionary::{Assembly, Body, Dependency};
use crate::host::fault::Outcome;
use crate::host::parser::Name;
use crate::program::Exception;
use crate::program::stack_comment::stated_effect;
use crate::program::{Line, Prim, RegionKind, Section};
use crate::source::{Diagnostic, Span};

pub const WORDS: &[Entry] = &[
    word("code", code_word),
    word("assemble", assemble),
    word("depends-on", |host| {
        let more = dependencies(host);
        let assembly = match host.cross.last {
            Some(Block::Word(word)) => match &mut host.dictionary.words[word].body {
                Body::Code(assembly) => Some(assembly),
                _ => None,
            },
            Some(Block::Fragment) => host
                .cross
                .fragments
                .last_mut()
                .map(|fragment| &mut fragment.1),
            None => None,
        };
        let extended = assembly.map(|assembly| assembly.dependencies.extend(more));
        let message = "`DEPENDS-ON` belongs in a `CODE` word or an `ASSEMBLE` block";
        extended.ok_or_else(|| host.fail(Exception::Unsupported, message))
    }),
    word("cross-compile", |host| {
        let word = host.expect_word()?;
        host.cross.roots.push((word, host.token_span()));
        Ok(())
    }),
    word("rom", |host| place(host, RegionKind::Rom)),
    word("ram", |host| place(host, RegionKind::Common)),
    private("target:", |host| colon(host, Purpose::Target)),
    private("(entry)", |host| {
        let entry = host
            .entry()
            .map_err(|error| host.fail_with(Exception::UndefinedWord, error))?;
        host.push(Cell::xt(entry))?;
        host.primitive(Prim::Execute)
    }),
];

#[derive(Clone, Copy)]
enum Block {
    Word(Xt),
    Fragment,
}

/// What goes to the target though the entry word may not reach it.
#[derive(Default)]
pub struct Cross {
    pub roots: Vec<(Xt, Span)>,
    pub fragments: Vec<(Section, Assembly)>,
    /// What a `DEPENDS-ON` after its end adds to.
    last: Option<Block>,
}

fn place(host: &mut Host, kind: RegionKind) -> Outcome {
    host.placement.created = kind;
    host.end_region();
    Ok(())
}

fn code_word(host: &mut Host) -> Outcome {
    let name = host.expect_name()?;
    let comment = host.peek_stack_comment();
    let mut assembly = Assembly::default();
    end_of_heading(host, &mut assembly)?;
    read_lines(host, &mut assembly, name.span, "END-CODE")?;
    if host.visibility().is_some() {
        assembly.effect = comment.and_then(|comment| stated_effect(host.sources.slice(comment)));
    }
    host.end_region();
    let word = host.add_word(name, Body::Code(assembly))?;
    host.dictionary.words[word].stack_comment = comment;
    host.dictionary.latest = Some(word);
    host.cross.last = Some(Block::Word(word));
    host.reveal_for_target(word);
    Ok(())
}

/// The section's name stands after `ASSEMBLE`, or after `END-ASSEMBLE`.
fn assemble(host: &mut Host) -> Outcome {
    let (start, position) = (host.token_span(), host.position());
    let mut name = host.next_name();
    if name
        .as_ref()
        .is_some_and(|name| matches!(&*name.text, "(" | "\\"))
    {
        name = None;
        host.set_position(position);
    }
    let mut assembly = Assembly::default();
    end_of_heading(host, &mut assembly)?;
    read_lines(host, &mut assembly, start, "END-ASSEMBLE")?;
    let name = name.or_else(|| host.next_name());
    let is_named = |text: &str| {
        name.as_ref()
            .is_some_and(|name| name.text.eq_ignore_ascii_case(text))
    };
    let Some(section) = Section::ALL
        .into_iter()
        .find(|section| is_named(section.name()))
    else {
        let error = Diagnostic::error()
            .with_message("`ASSEMBLE` needs the name of a section")
            .with_label(name.map_or(start, |name| name.span).primary(""))
            .with_note(format!(
                "the sections are {}",
                Section::ALL.map(Section::name).join(", ")
            ));
        return Err(host.fail_with(Exception::InvalidName, error));
    };
    host.cross.fragments.push((section, assembly));
    host.cross.last = Some(Block::Fragment);
    Ok(())
}

/// Reads the rest of the line that opens a block, which may hold only comments and dependencies.
fn end_of_heading(host: &mut Host, assembly: &mut Assembly) -> Outcome {
    while let Some(name) = host.next_name() {
        match name.text.to_ascii_lowercase().as_str() {
            "(" => drop(host.parse(b')')),
            "\\" => host.skip_line(),
            "depends-on" => assembly.dependencies.extend(dependencies(host)),
            _ => {
                let error = Diagnostic::error()
                    .with_message("assembly language starts on the next line")
                    .with_label(
                        name.span
                            .primary("only comments and `DEPENDS-ON` may stand here"),
                    );
                return Err(host.fail_with(Exception::Unsupported, error));
            }
        }
    }
    Ok(())
}

fn read_lines(host: &mut Host, assembly: &mut Assembly, start: Span, end: &str) -> Outcome {
    while host.refill()? {
        let first = host.next_name().map(|name| name.text.to_ascii_uppercase());
        match first.as_deref() {
            Some(first) if first == end => return Ok(()),
            Some("DEPENDS-ON") => assembly.dependencies.extend(dependencies(host)),
            None | Some("\\") => {}
            Some(_) => assembly.lines.push(Line {
                text: String::from_utf8_lossy(host.line()).into_owned(),
                span: host.span_of(0..host.line().len()),
            }),
        }
    }
    let error = Diagnostic::error()
        .with_message(format!("no line that starts with `{end}` follows"))
        .with_label(start.primary("the assembly language starts here"));
    Err(host.fail_with(Exception::EndOfFile, error))
}

/// Parses the names on the rest of the line.
fn dependencies(host: &mut Host) -> Vec<Dependency> {
    let mut found = Vec::new();
    while let Some(Name { text, span }) = host.next_name().filter(|name| name.text != "\\") {
        let word = host.find(text.as_bytes());
        found.push(Dependency {
            name: text,
            span,
            word,
        });
    }
    host.skip_line();
    found
}
