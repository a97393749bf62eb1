//! Says where the program was, and how it came there.

use super::Host;
use super::cell::{Cell, Meaning, Xt};
use crate::source::{Diagnostic, Span};
use codespan_reporting::diagnostic::LabelStyle;
use codespan_reporting::files::Files;

/// How many lines of a long chain are shown at each of its ends.
const CHAIN_ENDS: usize = 8;

/// Joins the lines of a chain, leaving out repeats and the middle of a long one.
pub fn abridge(lines: impl IntoIterator<Item = String>) -> String {
    let mut runs: Vec<(String, usize)> = Vec::new();
    for line in lines {
        match runs.last_mut() {
            Some((last, count)) if *last == line => *count += 1,
            _ => runs.push((line, 1)),
        }
    }
    if runs.len() > 2 * CHAIN_ENDS + 1 {
        let middle = CHAIN_ENDS..runs.len() - CHAIN_ENDS;
        let gap = format!("... {} more ...", middle.len());
        runs.splice(middle, [(gap, 1)]);
    }
    let lines = runs.into_iter().map(|(line, count)| match count {
        1 => line,
        _ => format!("{line} ({count} times)"),
    });
    lines.collect::<Vec<_>>().join("\n")
}

impl Host<'_> {
    /// `file:line:column`
    pub(super) fn describe(&self, span: Span) -> String {
        let name = self.sources.file_name(span.file);
        match self.sources.location(span.file, span.start as usize) {
            Ok(place) => format!("{name}:{}:{}", place.line_number, place.column_number),
            Err(_) => name.to_owned(),
        }
    }

    /// The running words, innermost first, each with the place that it has come to.
    fn calls(&self) -> impl Iterator<Item = (Xt, Span)> {
        let returns = self.context.returns.cells();
        let returns = returns.filter(|cell| matches!(cell.tag.meaning(), Meaning::Return(_)));
        std::iter::once(self.context.ip)
            .chain(returns.map(Cell::return_ip))
            .filter_map(|ip| self.code.place_before(ip))
    }

    /// The innermost place in the user's code that is running.
    pub(super) fn user_place(&self) -> Span {
        let mut places = self.calls().map(|(_, span)| span);
        let place = places.find(|span| !self.files.is_library(span.file));
        place.unwrap_or(self.token_span())
    }

    /// Adds the place, the backtrace and the chain of includes.
    pub(super) fn locate(&self, mut error: Diagnostic) -> Diagnostic {
        let has_place = |span: Span| span != Span::default();
        let is_placed = error
            .labels
            .iter()
            .any(|label| label.style == LabelStyle::Primary);
        let (place, token) = (self.user_place(), self.token_span());
        if !is_placed && has_place(place) {
            error.labels.push(place.primary(""));
        }
        let calls: Vec<_> = self.calls().collect();
        if calls
            .iter()
            .any(|&(word, _)| !self.dictionary.words[word].library)
        {
            let is_marked = error
                .labels
                .iter()
                .any(|label| label.range == token.range());
            if !self.input.sources.is_empty() && !is_marked {
                error
                    .labels
                    .push(token.secondary("while this was interpreted"));
            }
            // The library's own words, whose names are in parentheses, mean nothing to the user.
            let is_shown = |run: &&[(Xt, Span)]| {
                let word = &self.dictionary.words[run[0].0];
                !(word.library && word.name.starts_with('('))
            };
            let runs = calls
                .chunk_by(|a, b| a == b)
                .filter(is_shown)
                .flat_map(|run| {
                    let (word, span) = run[0];
                    let word = &self.dictionary.words[word];
                    let line = match word.library {
                        true => format!("  in `{}`", word.name),
                        false => format!("  in `{}` at {}", word.name, self.describe(span)),
                    };
                    std::iter::repeat_n(line, run.len())
                });
            error.notes.push(format!("backtrace:\n{}", abridge(runs)));
        }
        self.with_include_chain(error)
    }

    pub(super) fn with_include_chain(&self, error: Diagnostic) -> Diagnostic {
        let nested = self.input.sources.windows(2).rev();
        let includes = nested.filter(|pair| pair[1].file.is_some());
        let lines = includes.map(|pair| format!("included from {}", self.describe(pair[0].token)));
        match abridge(lines) {
            chain if chain.is_empty() => error,
            chain => error.with_note(chain),
        }
    }
}
