//! What the resident system needs to know about the host's dictionary.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashSet;

use super::{Entry, private};
use crate::host::Host;
use crate::host::cell::{Cell, Xt};
use crate::host::dictionary::{Body, WordList};
use crate::host::fault::Outcome;
use crate::host::portable::Portability;
use crate::program::Prim;

pub const WORDS: &[Entry] = &[
    private("(exported-names)", exported_names),
    private("(compile-only?)", |host| {
        let name = host.pop_xt()?;
        host.push(Cell::flag(is_compile_only(host, name)))
    }),
];

const LONGEST_NAME: usize = 255;
/// Every word for tasks and service routines is one of these, or leads to one.
const CONTEXT_WORDS: &str = "(enter) (current) (sole) (class-table) (semaphore-mark) timer-code \
    restart-class external-class svc-class program-class machine-check-class io-class";

fn is_compile_only(host: &Host, name: Xt) -> bool {
    let body = &host.dictionary.words[host.dictionary.original(name)].body;
    host.dictionary.words[name].compile_only
        || matches!(body, Body::Primitive(prim) if prim.uses_return_stack())
}

/// The flags of a name, as `targets/resident/names.fs` has them.
fn flags(host: &Host, name: Xt) -> i64 {
    let body = &host.dictionary.words[host.dictionary.original(name)].body;
    let bits = [
        host.dictionary.words[name].immediate,
        is_compile_only(host, name),
        matches!(body, Body::Value(_, [Prim::Fetch, _])),
        matches!(body, Body::Value(_, [Prim::TwoFetch, _])),
        matches!(body, Body::Deferred(_)),
    ];
    let numbered = bits.into_iter().zip(0..);
    numbered.map(|(bit, place)| i64::from(bit) << place).sum()
}

/// Every name that can be found and whose word can run on the target, newest first.
fn findable_names(host: &Host) -> Vec<(Xt, WordList)> {
    // It would take the interpreter's own stacks away.
    let mut barred = vec![host.library_word(Prim::ResetSp.name())];
    // Only a program that has contexts pays for the words that work on them.
    if !host.has_contexts() {
        barred.extend(
            CONTEXT_WORDS
                .split_whitespace()
                .map(|name| host.library_word(name)),
        );
    }
    let mut portability = Portability::new(host, barred);
    let mut names = Vec::new();
    for list in host.dictionary.users_lists() {
        let mut seen = FxHashSet::default();
        let members = host.dictionary.members(list).filter(|&word| {
            let name = &host.dictionary.words[word].name;
            (1..=LONGEST_NAME).contains(&name.len())
                && seen.insert(name.to_ascii_lowercase())
                && portability.admits(Cell::xt(word))
        });
        names.extend(members.map(|word| (word, list)));
    }
    names.sort_by_key(|&(word, _)| std::cmp::Reverse(word.index()));
    names
}

/// `( -- {flags nt wid} u1 {flags nt} u2 )`: on top the library's names in `FORTH-WORDLIST`, which
/// come off in alphabetical order, and beneath them the others, which come off oldest first.
fn exported_names(host: &mut Host) -> Outcome {
    let words = &host.dictionary.words;
    let (mut library, others): (Vec<_>, Vec<_>) = (findable_names(host).into_iter())
        .partition(|&(word, list)| words[word].library && list == WordList::FORTH);
    library.sort_by_key(|&(word, _)| std::cmp::Reverse(words[word].name.to_ascii_uppercase()));
    for (names, cells) in [(others, 3), (library, 2)] {
        for &(word, list) in &names {
            let list = Cell::number(list.index() as i64);
            host.push_all(&[Cell::number(flags(host, word)), Cell::xt(word), list][..cells])?;
        }
        host.push_number(names.len() as i64)?;
    }
    Ok(())
}
