//! The outer interpreter. It is a routine of the inner one, so nested sources take no Rust stack.

use super::Host;
use super::cell::{Cell, Xt};
use super::dictionary::{Step, WordList};
use super::fault::Outcome;
use super::input::system;
use super::number::{self, Number};
use super::parser::Name;
use crate::program::Exception;
use crate::source::{Diagnostic, Span};

/// Text that `[IF]` or `[ELSE]` is leaving out.
pub struct Skipping {
    pub start: Span,
    /// How many `[IF]`s are open within it.
    pub nesting: usize,
}

impl Host<'_> {
    pub(super) fn is_compiling(&self) -> bool {
        self.memory.value(system::STATE, self.cell_size()) != 0
    }

    pub(super) fn set_compiling(&mut self, compiling: bool) {
        self.memory.set_cell(system::STATE, Cell::flag(compiling));
    }

    /// Interprets one word, or returns from the interpreter at the end of the source.
    pub(super) fn interpret_next(&mut self) -> Outcome {
        let Some(name) = self.next_name_after(Self::next_line)? else {
            self.check_end_of_file()?;
            self.close_source();
            return self.exit();
        };
        if let Some(source) = self.input.sources.last_mut() {
            source.token = name.span;
        }
        if self.skipping.is_some() {
            self.skip(&name.text);
            return Ok(());
        }
        if self.is_compiling() && self.compile_local(&name.text)? {
            return Ok(());
        }
        match self.find(name.text.as_bytes()) {
            Some(word) => self.interpret_word(word),
            None => self.interpret_number(name),
        }
    }

    fn interpret_word(&mut self, word: Xt) -> Outcome {
        let entry = &self.dictionary.words[word];
        if self.is_compiling() && !entry.immediate {
            return self.compile_word(word);
        }
        if entry.compile_only && !self.is_compiling() && self.compiler.definitions.is_empty() {
            let message = format!("`{}` can be used only inside a definition", entry.name);
            return Err(self.fail(Exception::CompileOnly, message));
        }
        self.execute(self.dictionary.original(word));
        Ok(())
    }

    fn interpret_number(&mut self, name: Name) -> Outcome {
        let base = self.memory.cell(self.known.base).value;
        let (halves, count) = match number::parse(&name.text, base) {
            Some(Number::Single(value)) => {
                let bits = self.width.bits();
                if !(-1 << (bits - 1)..1 << bits).contains(&value) {
                    let message =
                        format!("this number does not fit a cell of {bits} bits, and is cut");
                    self.warn(name.span, &message);
                }
                (self.split_double(value), 1)
            }
            Some(Number::Double(value)) => (self.split_double(value), 2),
            None => return self.undefined_in_text(name),
        };
        for &half in &halves[..count] {
            match self.is_compiling() {
                true => self.compile(Step::Literal(Cell::number(half)))?,
                false => self.push(Cell::number(half))?,
            }
        }
        Ok(())
    }

    fn skip(&mut self, name: &str) {
        let Some(skipping) = &mut self.skipping else {
            return;
        };
        match name.to_ascii_lowercase().as_str() {
            "[if]" | "[ifdef]" | "[ifundef]" => skipping.nesting += 1,
            "[else]" | "[then]" | "[endif]" if skipping.nesting == 0 => self.skipping = None,
            "[then]" | "[endif]" => skipping.nesting -= 1,
            _ => {}
        }
    }

    fn check_end_of_file(&mut self) -> Outcome {
        if self.is_typed() || self.current_file().is_none() {
            return Ok(());
        }
        if let Some(skipping) = self.skipping.take() {
            let error = Diagnostic::error()
                .with_message("the file ends before `[THEN]`")
                .with_label(skipping.start.primary("the text from here on is left out"));
            return Err(self.fail_with(Exception::EndOfFile, error));
        }
        match self.compiler.definitions.first() {
            Some(open) if self.input.sources.len() == 1 => {
                let word = &self.dictionary.words[open.word];
                let error = Diagnostic::error()
                    .with_message(format!(
                        "the file ends inside the definition of `{}`",
                        word.name
                    ))
                    .with_label(word.span.primary("this has no `;`"));
                Err(self.fail_with(Exception::EndOfFile, error))
            }
            _ => Ok(()),
        }
    }

    /// The word lists that names are looked for in, the first to be searched last.
    pub(super) fn search_order(&self) -> &[WordList] {
        match self.visibility() {
            Some(_) => &[WordList::LIBRARY],
            None => &self.dictionary.order,
        }
    }

    pub(super) fn find(&self, name: &[u8]) -> Option<Xt> {
        (self.tests.word(name)).or_else(|| self.dictionary.search(self.search_order(), name))
    }

    /// Parses the name of a word.
    pub(super) fn expect_word(&mut self) -> Outcome<Xt> {
        let name = self.expect_name()?;
        self.find_or_fail(&name)
    }

    pub(super) fn find_or_fail(&mut self, name: &Name) -> Outcome<Xt> {
        self.find(name.text.as_bytes())
            .ok_or_else(|| self.fail_with(Exception::UndefinedWord, self.undefined(name)))
    }
}
