//! Says why something that the entry word reaches cannot go to the target.

use super::walk::{Item, Link, Walk};
use crate::host::backtrace::abridge;
use crate::host::cell::{Meaning, Tag, Xt};
use crate::host::diagnose::MAX_ERRORS;
use crate::host::dictionary::{Body, Dependency};
use crate::host::parser::Name;
use crate::source::{Diagnostic, Span};

impl Walk<'_, '_> {
    /// Adds an error, unless one is known at the same place.
    pub(super) fn report(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if self.errors.len() < MAX_ERRORS {
            let error = error(self);
            if !self
                .errors
                .iter()
                .any(|known| known.labels.first() == error.labels.first())
            {
                self.errors.push(error);
            }
        }
    }

    fn name(&self, item: Item) -> String {
        let host = self.view.host;
        match item {
            Item::Word(word) => match &*host.dictionary.words[word].name {
                "(does>)" => "`DOES>`".to_owned(),
                name => format!("`{name}`"),
            },
            Item::Group(group) => match &*host.regions.all[self.view.groups[group].first].name {
                "" => "unnamed data".to_owned(),
                name => format!("the data of `{name}`"),
            },
        }
    }

    pub(super) fn is_users(&self, span: Span) -> bool {
        !self.view.host.files.is_library(span.file)
    }

    /// The items that lead to `item`, each with the link to it, from a root on.
    fn chain(&self, item: Option<Item>) -> Vec<(Item, Link)> {
        let items = std::iter::successors(item, |item| self.links[item].from);
        let mut chain: Vec<_> = items.map(|item| (item, self.links[&item])).collect();
        chain.reverse();
        chain
    }

    fn with_chain(&self, error: Diagnostic, chain: &[(Item, Link)]) -> Diagnostic {
        let words = &self.view.host.dictionary.words;
        let is_own_data = |item, from| matches!((item, from), (Item::Group(_), Some(Item::Word(word))) if words[word].body.data_field().is_some());
        let links = chain
            .iter()
            .filter(|&&(item, link)| !is_own_data(item, link.from));
        let lines = links.filter_map(|&(item, link)| {
            let verb = if link.is_call { "calls" } else { "refers to" };
            let place = match self.is_users(link.span) {
                true => format!(" at {}", self.view.host.describe(link.span)),
                false => String::new(),
            };
            Some(format!(
                "{} {verb} {}{place}",
                self.name(link.from?),
                self.name(item)
            ))
        });
        error.with_notes_iter(Some(abridge(lines)).filter(|lines| !lines.is_empty()))
    }

    pub(super) fn host_only(&self, word: Xt) -> Diagnostic {
        let chain = self.chain(Some(Item::Word(word)));
        // The word to blame is the last one that the user wrote the name of.
        let blamed = chain.iter().rposition(|(_, link)| self.is_users(link.span));
        let blamed = blamed.filter(|&last| {
            chain[last..]
                .iter()
                .all(|(item, _)| matches!(item, Item::Word(_)))
        });
        let blamed = blamed.unwrap_or(chain.len() - 1);
        let (item, link) = chain[blamed];
        let name = self.name(item);
        let error = match self.view.host.dictionary.words[word].body {
            Body::Unfinished => Diagnostic::error().with_message(format!("the definition of {name} is not complete")),
            _ => Diagnostic::error()
                .with_message(format!("{name} is host-only, but the program reaches it"))
                .with_note(match name.as_str() {
    "`'`" => "`['] name` compiles the token of a word that is known now",
    "`char`" => "`[CHAR] x` compiles a character that is known now",
    _ => "the target has neither a dictionary nor source text; use it only while loading,\nor give the program both with `REQUIRE xforth/resident.fs`",
}),
        };
        let place = chain
            .iter()
            .rev()
            .map(|(_, link)| link.span)
            .find(|&span| self.is_users(span));
        let label = if link.is_call {
            "called here"
        } else {
            "its execution token is kept here"
        };
        self.with_chain(
            error.with_labels_iter(place.map(|span| span.primary(label))),
            &chain[..=blamed],
        )
    }

    fn with_origin(&self, error: Diagnostic, tag: Tag, link: Link, label: &str) -> Diagnostic {
        let chain = self.chain(link.from);
        let mut spans =
            std::iter::once(link.span).chain(chain.iter().rev().map(|(_, link)| link.span));
        let place = spans.find(|&span| self.is_users(span));
        let error = match tag.whole().meaning() {
            Meaning::Derived(index) => error
                .with_label(self.view.host.derivations[index].origin.primary("computed here, while loading"))
                .with_labels_iter(place.map(|span| span.secondary(label)))
                .with_note("addresses differ on the target; compute it when the program runs, or from an offset"),
            _ => error.with_labels_iter(place.map(|span| span.primary(label))),
        };
        self.with_chain(error, &chain)
    }

    pub(super) fn unrelocatable(&self, tag: Tag, link: Link) -> Diagnostic {
        let host = self.view.host;
        let what = match (tag.meaning(), tag.whole().meaning()) {
            (_, Meaning::Derived(_)) => "a value that depends on a host address".to_owned(),
            (Meaning::Address(region), _) => {
                format!("an address in {}", host.regions.all[region].name)
            }
            (Meaning::Xt(word), _) => format!(
                "an altered execution token of `{}`",
                host.dictionary.words[word].name
            ),
            (Meaning::Return(_), _) => "a return address of the host".to_owned(),
            (Meaning::Control, _) => "an entry of the control-flow stack".to_owned(),
            _ => "part of an address".to_owned(),
        };
        let holder = link
            .from
            .map_or("an `ASSEMBLE` block".to_owned(), |item| self.name(item));
        let error = Diagnostic::error().with_message(format!(
            "{holder} holds {what}, which cannot go to the target"
        ));
        self.with_origin(error, tag, link, "kept here")
    }

    pub(super) fn tainted(&self, tag: Tag, link: Link) -> Diagnostic {
        let holder = link.from.map(|item| self.name(item)).unwrap_or_default();
        let message = format!("{holder} was written at a place that depends on a host address");
        self.with_origin(
            Diagnostic::error().with_message(message),
            tag,
            link,
            "this data",
        )
    }

    pub(super) fn return_stack_token(&self, word: Xt, link: Link) -> Diagnostic {
        let name = self.name(Item::Word(word));
        let error = Diagnostic::error()
            .with_message(format!("{name} cannot be run by its execution token"))
            .with_label(link.span.primary("the token is kept here"))
            .with_note("it works on the return stack of the word that names it, which may lie in registers");
        self.with_chain(error, &self.chain(link.from))
    }

    pub(super) fn no_data_field(&self, word: Xt, link: Link) -> Diagnostic {
        let word = &self.view.host.dictionary.words[word];
        let error = Diagnostic::error()
            .with_message(format!("`{}` is not a word with a data field", word.name))
            .with_label(link.span.primary("its data field is asked for"))
            .with_labels_iter((!word.library).then(|| word.span.secondary("defined here")));
        self.with_chain(error, &self.chain(link.from))
    }

    pub(super) fn undefined(&self, dependency: &Dependency) -> Diagnostic {
        self.view.host.undefined(&Name {
            text: dependency.name.clone(),
            span: dependency.span,
        })
    }
}
