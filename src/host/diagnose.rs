//! Turns exceptions into diagnostics, and decides after which ones loading can go on.

use super::cell::{Cell, Xt};
use super::code::routine;
use super::context::DEPTH;
use super::dictionary::Body;
use super::fault::{Fault, Outcome};
use super::parser::Name;
use super::segment::Segment;
use super::undefined::may_parse_line;
use super::{Host, Stop};
use crate::program::Exception;
use crate::source::{Diagnostic, Span};

/// How many errors are reported before loading stops.
pub const MAX_ERRORS: usize = 20;

/// What has gone wrong so far.
#[derive(Default)]
pub struct Findings {
    /// Errors after which loading went on, only to find more.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// What the host knows about the last exception that it threw.
    detail: Option<(Exception, Diagnostic)>,
    /// The undefined names that have been reported.
    undefined: Vec<Name>,
}

/// The limit that an exception may have come from.
fn limit(code: i64) -> Option<String> {
    let is = |exception: Exception| code == exception.code();
    if is(Exception::StackOverflow) || is(Exception::ReturnOverflow) {
        return Some(format!("on the host, each stack holds {DEPTH} cells"));
    }
    let megabytes = Segment::SIZE >> 20;
    is(Exception::DictionaryOverflow)
        .then(|| format!("on the host, data space and the strings each hold {megabytes} MB"))
}

impl Host<'_> {
    /// An exception that says more than its code if nothing catches it.
    pub(super) fn fail(&mut self, exception: Exception, message: impl ToString) -> Fault {
        self.fail_with(
            exception,
            Diagnostic::error().with_message(message.to_string()),
        )
    }

    pub(super) fn fail_with(&mut self, exception: Exception, error: Diagnostic) -> Fault {
        self.findings.detail = Some((exception, error));
        exception.into()
    }

    /// Whether an error now would spoil only the open definition. Nothing depends on that yet, so
    /// loading can go on and find more.
    fn can_go_on(&self) -> bool {
        self.is_compiling()
            && self.context.catches.is_empty()
            && !self.interactive
            && !self.compiler.definitions.is_empty()
    }

    /// Gives up the open definition, and notes `error` if there is one.
    fn spoil_definition(&mut self, error: Option<Diagnostic>) -> Fault {
        for definition in &mut self.compiler.definitions {
            definition.broken = true;
        }
        self.findings.errors.extend(error);
        match self.findings.errors.len() {
            MAX_ERRORS.. => Stop::Failed(Vec::new()).into(),
            _ => Fault::Noted,
        }
    }

    /// Deals with control structures that do not match. Only a definition's first error is sure.
    pub(super) fn mismatch(&mut self, error: Diagnostic) -> Fault {
        if !self.can_go_on() {
            return self.fail_with(Exception::ControlMismatch, error);
        }
        let is_first = !self.compiler.is_broken();
        self.spoil_definition(is_first.then(|| self.locate(error)))
    }

    pub(super) fn warn(&mut self, span: Span, message: &str) {
        if self.findings.warnings.len() < MAX_ERRORS {
            let warning = Diagnostic::warning().with_message(message);
            self.findings
                .warnings
                .push(warning.with_label(span.primary("")));
        }
    }

    /// What the host has said of the last exception, if that was `code`.
    pub(super) fn take_detail(&mut self, code: Cell) -> Option<Diagnostic> {
        let (exception, error) = self.findings.detail.take()?;
        (exception.code() == code.value).then_some(error)
    }

    pub(super) fn interruption(&self) -> Diagnostic {
        self.locate(Diagnostic::error().with_message("interrupted"))
    }

    /// The error for an exception that nothing caught. The stacks must be as they were at it.
    pub(super) fn uncaught(&mut self, code: Cell) -> Diagnostic {
        if let Some(error) = self.take_detail(code) {
            return self.locate(error);
        }
        let error = self.locate(Diagnostic::error());
        let message = match self.exception_text(code) {
            Some(text) if code.value == Exception::AbortQuote.code() => text,
            Some(text) => format!("uncaught exception {}: {text}", code.value),
            None => format!("uncaught exception {}", code.value),
        };
        error
            .with_message(message)
            .with_notes_iter(limit(code.value))
    }

    /// Asks the base name space, which tells the target the same.
    fn exception_text(&mut self, code: Cell) -> Option<String> {
        let word = self
            .dictionary
            .search(&[super::WordList::LIBRARY], b"(detailed-text)")?;
        self.context.data.top = DEPTH;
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
        self.fail_with(Exception::Unsupported, error)
    }

    /// Deals with a name in the text that is neither a word nor a number.
    pub(super) fn undefined_in_text(&mut self, name: Name) -> Outcome {
        if self.is_compiling() && self.compile_hidden_local(&name.text)? {
            return Ok(());
        }
        if let Some(error) = self.missing_semicolon() {
            return Err(self.fail_with(Exception::UndefinedWord, error));
        }
        if !self.can_go_on() {
            return Err(self.fail_with(Exception::UndefinedWord, self.undefined(&name)));
        }
        let is_new = !(self.findings.undefined.iter()).any(|earlier| self.explains(earlier, &name));
        let error = is_new.then(|| self.with_include_chain(self.undefined(&name)));
        self.findings.undefined.extend(is_new.then_some(name));
        Err(self.spoil_definition(error))
    }

    /// Whether `name` is the `earlier` unknown word again, or text that it might have parsed.
    fn explains(&self, earlier: &Name, name: &Name) -> bool {
        let text = self.sources.text(name.span.file);
        let between = (text.get(earlier.span.end as usize..name.span.start as usize))
            .filter(|between| earlier.span.file == name.span.file && !between.contains('\n'));
        earlier.text.eq_ignore_ascii_case(&name.text)
            || between
                .is_some_and(|between| between.trim().is_empty() || may_parse_line(&earlier.text))
    }

    /// Everything to report when a run ends in `outcome`.
    pub(super) fn conclude(&mut self, outcome: Outcome) -> Result<(), Stop> {
        let mut errors = std::mem::take(&mut self.findings.errors);
        // Any other exception may only follow from the errors before it.
        let is_new = |host: &Self, code: Cell| {
            code.value == Exception::UndefinedWord.code() && !host.compiler.is_broken()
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
        self.context.data.top = DEPTH;
        Err(Stop::Failed(errors))
    }
}
