//! Turns exceptions into diagnostics: where the program was, and how it came there.

use codespan_reporting::diagnostic::LabelStyle;
use codespan_reporting::files::Files;

use super::cell::{Cell, Meaning, Xt};
use super::code::routine;
use super::dictionary::Body;
use super::fault::{Fault, Outcome, code};
use super::input::Name;
use super::{Host, Stop, advice};
use crate::source::{Diagnostic, Span};

/// How many errors are reported before loading stops.
pub const MAX_ERRORS: usize = 20;
/// How many lines of a long chain are shown at each of its ends.
const CHAIN_ENDS: usize = 8;

/// What has gone wrong so far.
#[derive(Default)]
pub struct Findings {
    /// Errors after which loading went on, only to find more.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// What the host knows about the last exception that it threw.
    detail: Option<(i64, Diagnostic)>,
    /// The undefined names that have been reported.
    undefined: Vec<Name>,
}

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
    /// An exception that says more than its code if nothing catches it.
    pub(super) fn fail(&mut self, code: i64, message: impl ToString) -> Fault {
        self.fail_with(code, Diagnostic::error().with_message(message.to_string()))
    }

    pub(super) fn fail_with(&mut self, code: i64, error: Diagnostic) -> Fault {
        self.findings.detail = Some((code, error));
        code.into()
    }

    pub(super) fn warn(&mut self, span: Span, message: &str) {
        if self.findings.warnings.len() < MAX_ERRORS {
            let warning = Diagnostic::warning().with_message(message);
            self.findings
                .warnings
                .push(warning.with_label(span.primary("")));
        }
    }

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
    fn locate(&self, mut error: Diagnostic) -> Diagnostic {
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
            let runs = calls.chunk_by(|a, b| a == b).flat_map(|run| {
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

    fn with_include_chain(&self, error: Diagnostic) -> Diagnostic {
        let nested = self.input.sources.windows(2).rev();
        let includes = nested.filter(|pair| pair[1].file.is_some());
        let lines = includes.map(|pair| format!("included from {}", self.describe(pair[0].token)));
        match abridge(lines) {
            chain if chain.is_empty() => error,
            chain => error.with_note(chain),
        }
    }

    pub(super) fn interruption(&self) -> Diagnostic {
        self.locate(Diagnostic::error().with_message("interrupted"))
    }

    /// The error for an exception that nothing caught. The stacks must be as they were at it.
    pub(super) fn uncaught(&mut self, code: Cell) -> Diagnostic {
        if let Some((_, error)) = self
            .findings
            .detail
            .take()
            .filter(|(of, _)| *of == code.value)
        {
            return self.locate(error);
        }
        let error = self.locate(Diagnostic::error());
        let message = match self.exception_text(code) {
            Some(text) if code.value == code::ABORT_QUOTE => text,
            Some(text) => format!("uncaught exception {}: {text}", code.value),
            None => format!("uncaught exception {}", code.value),
        };
        error.with_message(message)
    }

    /// Asks the base name space, which tells the target the same.
    fn exception_text(&mut self, code: Cell) -> Option<String> {
        let word = self
            .dictionary
            .search(&[super::WordList::LIBRARY], b"(detailed-text)")?;
        self.context.data.top = super::context::DEPTH;
        self.push_all(&[code, Cell::xt(word)]).ok()?;
        self.run(routine::GUARD).ok()?;
        let text = self.pop_string().ok().filter(|text| !text.is_empty())?;
        Some(String::from_utf8_lossy(&text).into_owned())
    }

    pub(super) fn cannot_run(&mut self, word: Xt) -> Fault {
        let word = &self.dictionary.words[word];
        let error = match word.body {
            Body::Code(_) => Diagnostic::error()
                .with_message(format!("`{}` is a code word, which cannot run on the host", word.name))
                .with_note("a colon word of the same name just before it would run on the host in its place"),
            _ => Diagnostic::error().with_message(format!("`{}` is run before its definition is complete", word.name)),
        };
        let error = error.with_label(word.span.secondary("defined here"));
        self.fail_with(code::UNSUPPORTED, error)
    }

    pub(super) fn undefined(&self, name: &Name) -> Diagnostic {
        let error = Diagnostic::error().with_message(format!("undefined word `{}`", name.text));
        let is_evaluated = self.text_at(name.span) != name.text;
        let label = if is_evaluated {
            "in a string that this evaluates"
        } else {
            ""
        };
        let open = self
            .compiler
            .definitions
            .last()
            .map(|open| &self.dictionary.words[open.word]);
        let advice = if open.is_some_and(|open| open.name.eq_ignore_ascii_case(&name.text)) {
            Some("a word cannot be found until its `;`; `RECURSE` calls it".to_owned())
        } else {
            advice::for_undefined(&name.text, &self.names())
        };
        error
            .with_label(name.span.primary(label))
            .with_notes_iter(advice)
    }

    /// Deals with a name in the text that is neither a word nor a number. Within a definition
    /// nothing depends on it yet, so loading can go on and find more.
    pub(super) fn undefined_in_text(&mut self, name: Name) -> Outcome {
        if self.is_compiling() && self.compile_hidden_local(&name.text)? {
            return Ok(());
        }
        let error = self.undefined(&name);
        let can_go_on = self.is_compiling()
            && self.context.catches.is_empty()
            && !self.interactive
            && !self.compiler.definitions.is_empty();
        if !can_go_on {
            return Err(self.fail_with(code::UNDEFINED_WORD, error));
        }
        for definition in &mut self.compiler.definitions {
            definition.broken = true;
        }
        // The rest of the line may be text that the unknown word would have parsed.
        let line = |span: Span| (span.file, self.sources.line_number(span));
        let follows = |earlier: &Name| {
            earlier.text.eq_ignore_ascii_case(&name.text) || line(earlier.span) == line(name.span)
        };
        if !self.findings.undefined.iter().any(follows) {
            let error = self.with_include_chain(error);
            self.findings.errors.push(error);
            self.findings.undefined.push(name);
        }
        match self.findings.errors.len() {
            MAX_ERRORS.. => Err(Stop::Failed(Vec::new()).into()),
            _ => Ok(()),
        }
    }

    /// Everything to report when a run ends in `outcome`.
    pub(super) fn conclude(&mut self, outcome: Outcome) -> Result<(), Stop> {
        let mut errors = std::mem::take(&mut self.findings.errors);
        let is_new = |host: &Self, code: Cell| {
            let definitions = &host.compiler.definitions;
            match code.value {
                code::UNDEFINED_WORD => !definitions.iter().any(|open| open.broken),
                code::CONTROL_MISMATCH => definitions.last().is_some_and(|open| !open.broken),
                _ => false,
            }
        };
        let stop = match outcome {
            Err(Fault::Throw(code)) if errors.is_empty() || is_new(self, code) => {
                errors.push(self.uncaught(code));
                None
            }
            Err(Fault::Stop(stop)) => Some(*stop),
            _ => None,
        };
        while !self.input.sources.is_empty() {
            self.close_source();
        }
        self.pending = None;
        self.leave_tasks();
        let flushed = self.terminal.flush();
        if errors.is_empty() {
            flushed.map_err(Stop::Output)?;
            return stop.map_or(Ok(()), Err);
        }
        self.findings.undefined.clear();
        self.compiler.definitions.clear();
        self.skipping = None;
        self.set_compiling(false);
        self.context.data.top = super::context::DEPTH;
        Err(Stop::Failed(errors))
    }
}
