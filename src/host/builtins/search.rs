//! Word lists and the search order. A name token is the token of the word that has the name.

use cranelift_entity::EntityRef;

use super::{Entry, private, word};
use crate::host::Host;
use crate::host::cell::{Cell, Xt};
use crate::host::dictionary::WordList;
use crate::host::fault::Outcome;
use crate::host::input::Visibility;
use crate::program::Exception;

const MAX_ORDER: usize = 64;
const MAX_LISTS: usize = 1 << 16;

pub const WORDS: &[Entry] = &[
    word("forth-wordlist", |host| push_list(host, WordList::FORTH)),
    word("wordlist", |host| {
        if host.dictionary.list_count() >= MAX_LISTS {
            return Err(Exception::DictionaryOverflow.into());
        }
        let list = host.dictionary.add_list();
        push_list(host, list)
    }),
    word("get-current", |host| {
        push_list(host, host.dictionary.current)
    }),
    word("set-current", |host| {
        pop_list(host).map(|list| host.dictionary.current = list)
    }),
    word("get-order", |host| {
        let order = host.dictionary.order.clone();
        order.iter().try_for_each(|&list| push_list(host, list))?;
        host.push_number(order.len() as i64)
    }),
    word("set-order", |host| {
        host.dictionary.order = match host.pop()?.value {
            -1 => vec![WordList::ROOT; 2],
            count if count as usize > MAX_ORDER => return Err(Exception::OrderOverflow.into()),
            count => {
                let lists: Outcome<Vec<_>> = (0..count).map(|_| pop_list(host)).collect();
                lists?.into_iter().rev().collect()
            }
        };
        Ok(())
    }),
    word("find-name", |host| {
        let name = host.pop_string()?;
        push_name(host, host.find(&name))
    }),
    word("find-name-in", |host| {
        let (list, name) = (pop_list(host)?, host.pop_string()?);
        push_name(host, host.dictionary.search(&[list], &name))
    }),
    word("name>string", |host| {
        let word = host.pop_xt()?;
        let name = host.dictionary.words[word].name.clone();
        host.keep_string(name.as_bytes())
            .and_then(|string| host.push_all(&string))
    }),
    word("name>interpret", |host| {
        let word = host.pop_xt()?;
        host.push(Cell::xt(host.dictionary.original(word)))
    }),
    private("(immediate?)", |host| {
        let word = host.pop_xt()?;
        host.push(Cell::flag(host.dictionary.words[word].immediate))
    }),
    private("(members)", |host| {
        let list = pop_list(host)?;
        let members: Vec<_> = host.dictionary.members(list).map(Cell::xt).collect();
        members
            .iter()
            .rev()
            .try_for_each(|&member| host.push(member))?;
        host.push_number(members.len() as i64)
    }),
    private("(root)", |host| push_list(host, WordList::ROOT)),
    private("also-in-root", |host| {
        host.expect_word()
            .map(|word| host.dictionary.enter(WordList::ROOT, word))
    }),
    private("private", |host| show(host, Visibility::Private)),
    private("public", |host| show(host, Visibility::Public)),
    private("dialect", |host| show(host, Visibility::Dialect)),
];

fn show(host: &mut Host, visibility: Visibility) -> Outcome {
    host.set_visibility(visibility);
    Ok(())
}

fn push_list(host: &mut Host, list: WordList) -> Outcome {
    host.push_number(list.index() as i64)
}

fn pop_list(host: &mut Host) -> Outcome<WordList> {
    let index = host.pop_unsigned()?;
    if !(WordList::FORTH.index()..host.dictionary.list_count()).contains(&index) {
        return Err(host.fail(
            Exception::ArgumentType,
            format!("{index} is not a word list"),
        ));
    }
    Ok(WordList::new(index))
}

fn push_name(host: &mut Host, word: Option<Xt>) -> Outcome {
    host.push(word.map(Cell::xt).unwrap_or_default())
}
