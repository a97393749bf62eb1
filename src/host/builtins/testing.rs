//! The host's part in `xforth test`; `src/base/xforth/tester.fs` has the rest.

use std::collections::BTreeSet;

use super::{Entry, private};
use crate::host::cell::Cell;
use crate::host::dictionary::Body;
use crate::host::fault::Outcome;
use crate::host::input::Home;
use crate::host::portable::Portability;
use crate::host::rehearsal::{note_changes, storing_words};
use crate::host::{Host, Stop};

pub const WORDS: &[Entry] = &[
    private("(place)", |host| {
        let place = host.sources.place(host.token_span());
        let string = host.keep_string(place.as_bytes())?;
        host.push_all(&string)
    }),
    private("(failure-text)", |host| {
        let code = host.context.data.peek(0)?;
        let Some(text) = host.take_detail(code).map(|error| error.message) else {
            host.execute(host.library_word("(exception-text)"));
            return Ok(());
        };
        let prefix = format!("uncaught exception {}: ", host.pop()?.value);
        let string = host.keep_string(text.trim_start_matches(&prefix).as_bytes())?;
        host.push_all(&string)
    }),
    private("(latest!)", |host| {
        host.dictionary.latest = host.pop()?.to_xt(host.dictionary.words.len());
        Ok(())
    }),
    // What moves `HERE` or reads the source belongs to the loading of the file.
    private("(compilable?)", |host| {
        let word = host.pop()?;
        let barred = ["dp", ">in", "state"].map(|name| host.library_word(name));
        let admitted = Portability::new(host, barred.to_vec()).admits(word);
        host.push(Cell::flag(admitted))
    }),
    // A later `DOES>` must not change what the test has called.
    private("(compile-as-now)", |host| {
        let word = host.pop_xt()?;
        match &host.dictionary.words[word].body {
            body @ Body::Created(..) => host.compile_all(&body.expansion().unwrap_or_default()),
            _ => host.compile_word(word),
        }
    }),
    private("(before-test)", |host| {
        let (test, changes) = (host.pop_xt()?, note_changes(host));
        let stores = storing_words(host, changes)?;
        host.tests.schedule.extend(stores.into_iter().chain([test]));
        Ok(())
    }),
    private("(after-test)", |host| {
        let was_cut_short = host.pop()?.value != 0;
        note_changes(host);
        if was_cut_short {
            host.tests.stores = Some(BTreeSet::new());
        }
        Ok(())
    }),
    private("(schedule)", schedule),
];

/// `( -- xt ... u )`: what the target is to run, the first on top.
fn schedule(host: &mut Host) -> Outcome {
    let mut words = Vec::new();
    if !host.tests.schedule.is_empty() {
        note_changes(host);
        let first_values = host.tests.first_values.drain(..).collect();
        words = storing_words(host, first_values)?;
        words.append(&mut host.tests.schedule);
    }
    (words.iter().rev()).try_for_each(|&word| host.push(Cell::xt(word)))?;
    host.push_number(words.len() as i64)
}

impl Host<'_> {
    /// The entry word that runs the compiled tests, sums up, and sets the exit status.
    pub const TEST_ENTRY: &'static str = "(run-tests)";

    /// Defines `T{`, `->` and `}T`. With `for_target`, tests that can be compiled are judged there.
    pub fn begin_tests(&mut self, for_target: bool) -> Result<(), Stop> {
        let start = self.here();
        let opened = self.open_library(Home::Base, "xforth/tester.fs", true);
        self.interpret_sources(opened.unwrap_or(Ok(())))?;
        self.tests.own_data = start..self.here();
        self.tests.words = (["t{", "->", "}t"].into_iter())
            .map(|name| (name, self.library_word(name)))
            .collect();
        match for_target {
            true => self.run_alone(self.library_word("(aim-at-target)")),
            false => Ok(()),
        }
    }

    /// Gives the tests that were compiled to [`Host::TEST_ENTRY`].
    pub fn end_tests(&mut self) -> Result<(), Stop> {
        self.run_alone(self.library_word("(end-tests)"))
    }
}
