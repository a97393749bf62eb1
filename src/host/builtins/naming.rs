//! The names of new words, for the defining words to share.

use crate::host::Host;
use crate::host::cell::Xt;
use crate::host::fault::{Fault, Outcome};
use crate::host::parser::Name;
use crate::program::Exception;
use crate::source::Diagnostic;

/// A name that no text in the source spells.
pub fn anonymous(host: &Host, text: &str) -> Name {
    Name {
        text: text.to_owned(),
        span: host.token_span(),
    }
}

/// Parses the name of a new word, unless `NEXTNAME` has given it.
pub fn new_name(host: &mut Host) -> Outcome<Name> {
    match host.compiler.next_name.take() {
        Some(text) => Ok(anonymous(host, &text)),
        None => host.expect_name(),
    }
}

/// The error for a `word` that is of the wrong kind.
pub fn not_a(host: &mut Host, word: Xt, exception: Exception, what: &str) -> Fault {
    let word = &host.dictionary.words[word];
    let place = (!word.library).then(|| word.span.secondary("defined here"));
    let error = Diagnostic::error().with_message(format!("`{}` is not {what}", word.name));
    host.fail_with(exception, error.with_labels_iter(place))
}
