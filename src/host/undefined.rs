//! The error for an undefined name, with what the text around it suggests.

use super::cell::Xt;
use super::dictionary::{Step, WordList};
use super::parser::Name;
use super::{Host, advice};
use crate::source::{Diagnostic, Span};

/// The words after which a name is being defined.
const DEFINERS: &str =
    ": create variable 2variable constant 2constant value 2value defer buffer: code task semaphore";

fn is_definer(word: &str) -> bool {
    DEFINERS
        .split(' ')
        .any(|definer| definer.eq_ignore_ascii_case(word))
}

/// Whether an unknown word may be one that parses the rest of its line.
pub fn may_parse_line(name: &str) -> bool {
    name.contains(['"', '(', '\\', '{', '\u{201C}', '\u{201D}'])
}

impl Host<'_> {
    pub(super) fn undefined(&self, name: &Name) -> Diagnostic {
        let is_evaluated = self.sources.slice(name.span) != name.text;
        let label = match is_evaluated {
            true => "in a string that this evaluates",
            false => "",
        };
        let error = Diagnostic::error()
            .with_message(format!("undefined word `{}`", name.text))
            .with_label(name.span.primary(label));
        if let Some(note) = self
            .misused_parsing_word(name)
            .or_else(|| self.out_of_sight(name))
        {
            return error.with_note(note);
        }
        if let Some(later) = self.later_definition(name) {
            return error
                .with_label(later.secondary("it is defined here"))
                .with_note("a word must be defined before it is used; `DEFER` declares one ahead");
        }
        let advice = advice::for_undefined(&name.text, &self.names());
        error.with_notes_iter(advice.or_else(|| as_hexadecimal(&name.text)))
    }

    /// The error for a name that follows a `:` which has been compiled and not run.
    pub(super) fn missing_semicolon(&self) -> Option<Diagnostic> {
        let is_colon = |&(word, _): &(Xt, Span)| word == self.library_word(":");
        let (_, colon) = self.just_compiled().filter(is_colon)?;
        self.nested_definition(colon)
    }

    /// The word that the last step of the open definition calls, and its place.
    fn just_compiled(&self) -> Option<(Xt, Span)> {
        let thread = &self.compiler.definitions.last()?.thread;
        match (thread.steps.last()?, thread.spans.last()?) {
            (&Step::Call(word), &span) if self.is_compiling() => Some((word, span)),
            _ => None,
        }
    }

    fn misused_parsing_word(&self, name: &Name) -> Option<String> {
        let (word, span) = self.just_compiled()?;
        let between = self
            .sources
            .text(span.file)
            .get(span.end as usize..name.span.start as usize);
        if span.file != name.span.file || !between?.trim().is_empty() {
            return None;
        }
        let (word, name) = (self.dictionary.words[word].name.to_uppercase(), &name.text);
        match word.as_str() {
            "CHAR" | "'" => Some(format!("inside a definition, write `[{word}] {name}`")),
            _ => is_definer(&word).then(|| {
                format!("inside a definition, `{word}` takes its name only when that runs; define `{name}` before it, or use a local")
            }),
        }
    }

    /// Why a word that exists is not found.
    fn out_of_sight(&self, name: &Name) -> Option<String> {
        let mut open = self.compiler.definitions.iter();
        if open.any(|open| {
            self.dictionary.words[open.word]
                .name
                .eq_ignore_ascii_case(&name.text)
        }) {
            return Some("a word cannot be found until its `;`; `RECURSE` calls it".to_owned());
        }
        let lists: Vec<WordList> = self.dictionary.users_lists().collect();
        let word = &self.dictionary.words[self.dictionary.search(&lists, name.text.as_bytes())?];
        let place = match word.library {
            true => "in `FORTH-WORDLIST`".to_owned(),
            false => format!("defined at {} in a word list", self.describe(word.span)),
        };
        Some(format!("it is {place}, which is not in the search order"))
    }

    /// Where the rest of the file seems to define `name`.
    fn later_definition(&self, name: &Name) -> Option<Span> {
        let text = self.sources.text(name.span.file);
        let words = || text[name.span.end as usize..].split_whitespace();
        let (_, found) = words()
            .zip(words().skip(1))
            .find(|(before, word)| word.eq_ignore_ascii_case(&name.text) && is_definer(before))?;
        let start = found.as_ptr().addr() - text.as_ptr().addr();
        Some(Span::new(name.span.file, start..start + found.len()))
    }
}

fn as_hexadecimal(name: &str) -> Option<String> {
    let is_bare = name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_bare && name.parse::<u64>().is_err())
        .then(|| format!("a hexadecimal number is written `${name}`"))
}
