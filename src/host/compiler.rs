//! Colon definitions in the making, and new names.

use cranelift_entity::EntityRef;

use super::Host;
use super::cell::Xt;
use super::dictionary::{Body, Step, Thread, Word, WordList};
use super::fault::Outcome;
use super::input::Visibility;
use super::instruction::Instr;
use super::locals::Locals;
use super::parser::Name;
use super::structures::Control;
use crate::program::Exception;
use crate::program::{Effect, Label, Op, Prim};
use crate::source::{Diagnostic, Span};

/// The most words that a program may define, and the most steps that they may have in all.
const MAX_WORDS: usize = 1_000_000;
const MAX_STEPS: usize = 8_000_000;

/// What becomes of a definition at its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Its name is entered.
    Named,
    /// Its name is entered in the target name space.
    Target,
    /// Nothing: it has no name, or its name is known already.
    Anonymous,
    /// Its token is compiled into the definition around it.
    Quotation,
}

/// A colon definition that is being compiled.
pub struct Definition {
    pub word: Xt,
    pub thread: Thread,
    pub purpose: Purpose,
    /// For a `DOES>` part: the word that it is part of, and what becomes of that.
    pub defining_word: Option<(Xt, Purpose)>,
    /// The index of its first entry in [`Compiler::controls`].
    pub first_control: usize,
    pub locals: Locals,
    /// The last place that a forward jump was made to go to.
    pub last_landing: Option<Label>,
    /// Whether an error in it has been reported, so that further ones may only follow from that.
    pub broken: bool,
    /// `HERE` at its start.
    here: u32,
}

/// The compiler's state.
#[derive(Default)]
pub struct Compiler {
    /// The open definition, and the quotations open within it.
    pub definitions: Vec<Definition>,
    /// What the entries of the control-flow stack stand for.
    pub controls: Vec<Control>,
    /// The name that `NEXTNAME` has given to the next definition.
    pub next_name: Option<String>,
    steps: usize,
}

impl Compiler {
    /// Whether an error in the open definition has been reported.
    pub fn is_broken(&self) -> bool {
        self.definitions.iter().any(|open| open.broken)
    }
}

impl Thread {
    /// The label of the next step.
    pub fn end(&self) -> Label {
        Label::new(self.steps.len())
    }

    /// Whether it plainly uses its return address, other than to drop it.
    fn reads_return_address(&self) -> bool {
        let is_returns =
            |step: &Step| matches!(step, Step::Op(op) if op.return_effect() != Effect::default());
        let from_first = self
            .steps
            .iter()
            .position(is_returns)
            .map(|first| &self.steps[first..]);
        matches!(from_first, Some([Step::Op(Op::Prim(Prim::RFrom | Prim::RFetch)), next, ..]) if *next != Prim::Drop.into())
    }

    /// Whether it plainly takes its return address.
    fn backtracks(&self) -> bool {
        let mut depth = 0;
        self.steps.iter().any(|step| {
            if let Step::Op(Op::Prim(prim)) = step {
                depth += prim.return_effect().net();
            }
            depth < 0
        })
    }
}

impl Host<'_> {
    /// Adds a word that no name leads to yet.
    pub(super) fn add_word(&mut self, name: Name, body: Body) -> Outcome<Xt> {
        if self.dictionary.words.len() >= MAX_WORDS {
            let message = format!("a program may define at most {MAX_WORDS} words");
            return Err(self.fail(Exception::DictionaryOverflow, message));
        }
        let word = self.dictionary.words.next_key();
        self.dictionary.words.push(Word {
            library: self.files.is_library(name.span.file),
            name: name.text.into(),
            span: name.span,
            stack_comment: None,
            immediate: false,
            compile_only: false,
            body,
            action: Instr::Late(word),
            twin: None,
        });
        self.link_data_word(word);
        Ok(word)
    }

    /// Adds a word that can be found at once.
    pub(super) fn define(&mut self, name: Name, body: Body) -> Outcome<Xt> {
        let word = self.add_word(name, body)?;
        self.dictionary.latest = Some(word);
        self.reveal(word);
        Ok(word)
    }

    pub(super) fn reveal(&mut self, word: Xt) {
        let lists: &[WordList] = match self.visibility() {
            None => &[self.dictionary.current],
            Some(Visibility::Private) => &[WordList::LIBRARY],
            Some(Visibility::Public) => &[WordList::LIBRARY, WordList::FORTH],
            Some(Visibility::Dialect) => &[WordList::FORTH],
        };
        for &list in lists {
            self.dictionary.enter(list, word);
        }
    }

    /// Enters a word that is meant for the target. The host goes on running the word that had
    /// its name before.
    pub(super) fn reveal_for_target(&mut self, word: Xt) {
        let name = self.dictionary.words[word].name.to_ascii_lowercase();
        let earlier = self
            .find(name.as_bytes())
            .map(|found| self.dictionary.original(found));
        if self.dictionary.words[word].library {
            self.dictionary.target.insert(name, word);
            if let Some(earlier) = earlier {
                self.dictionary.words[earlier].twin = Some(word);
                return;
            }
        } else if let Some(earlier) = earlier {
            self.dictionary.words[word].action = self.dictionary.words[earlier].action;
        }
        self.reveal(word);
    }

    pub(super) fn begin_definition(&mut self, name: Name, purpose: Purpose) -> Outcome<Xt> {
        let word = self.add_word(name, Body::Unfinished)?;
        self.open_definition(word, purpose);
        Ok(word)
    }

    pub(super) fn open_definition(&mut self, word: Xt, purpose: Purpose) {
        self.compiler.definitions.push(Definition {
            word,
            thread: Thread::default(),
            purpose,
            defining_word: None,
            first_control: self.compiler.controls.len(),
            locals: Locals::default(),
            last_landing: None,
            broken: false,
            here: self.here(),
        });
        self.set_compiling(true);
    }

    /// Starts a definition that is not part of another.
    pub(super) fn begin_outer_definition(&mut self, name: Name, purpose: Purpose) -> Outcome<Xt> {
        // After a caught error, or a `[` with no `]`, an open definition is only abandoned.
        if self.is_compiling()
            && let Some(error) = self.nested_definition(self.token_span())
        {
            return Err(self.fail_with(Exception::CompilerNesting, error));
        }
        self.compiler.definitions.clear();
        self.compiler.controls.clear();
        let word = self.begin_definition(name, purpose)?;
        self.dictionary.latest = Some(word);
        Ok(word)
    }

    /// The error for a definition that starts at `start`, if another is open.
    pub(super) fn nested_definition(&self, start: Span) -> Option<Diagnostic> {
        let open = &self.dictionary.words[self.compiler.definitions.first()?.word];
        let error = Diagnostic::error()
            .with_message(format!(
                "a definition starts inside that of `{}`",
                open.name
            ))
            .with_label(start.primary("the new definition"))
            .with_label(open.span.secondary("this has no `;`"));
        Some(error)
    }

    /// Makes a colon word that no name leads to, and that no backtrace shows.
    pub(super) fn define_hidden(&mut self, name: &str, steps: &[Step]) -> Outcome<Xt> {
        let (text, span) = (name.to_owned(), Span::default());
        let word = self.begin_definition(Name { text, span }, Purpose::Anonymous)?;
        self.compile_all(steps)?;
        self.finish_definition()?;
        self.set_compiling(false);
        Ok(word)
    }

    /// Ends the innermost definition and makes it runnable.
    pub(super) fn finish_definition(&mut self) -> Outcome<Definition> {
        self.compile(Step::Op(Op::Exit))?;
        self.check_structures_closed()?;
        self.refuse_inline_data()?;
        let mut definition = self
            .compiler
            .definitions
            .pop()
            .expect("it was compiled into");
        self.compiler.controls.truncate(definition.first_control);
        if !definition.broken {
            let thread = std::mem::take(&mut definition.thread);
            self.link(definition.word, &thread);
            self.protect_strings(&thread);
            self.dictionary.words[definition.word].body = Body::Colon(thread);
        }
        Ok(definition)
    }

    /// Refuses the old way to lay data into a thread, for a word that finds it by its return address.
    fn refuse_inline_data(&mut self) -> Outcome {
        let (here, words) = (self.here(), &self.dictionary.words);
        let Some(open) = self
            .compiler
            .definitions
            .last()
            .filter(|open| open.here != here)
        else {
            return Ok(());
        };
        let reads_thread = |step: &Step| matches!(step, &Step::Call(word) if matches!(&words[word].body, Body::Colon(callee) if callee.reads_return_address()));
        let Some(index) = open.thread.steps.iter().position(reads_thread) else {
            return Ok(());
        };
        let error = Diagnostic::error()
            .with_message(format!(
                "`{}` lays data into its own code",
                words[open.word].name
            ))
            .with_label(open.thread.spans[index].primary("this would look for it after the call"))
            .with_note(
                "code and data space lie apart; compile the data with `LITERAL` or `SLITERAL`",
            );
        Err(self.fail_with(Exception::Unsupported, error))
    }

    /// The innermost open definition.
    pub(super) fn definition(&mut self) -> Outcome<&mut Definition> {
        if self.compiler.definitions.is_empty() {
            let word = self.sources.slice(self.token_span());
            let error = Diagnostic::error()
                .with_message(format!(
                    "`{word}` compiles something, but no definition is open"
                ))
                .with_notes_iter(self.is_compiling().then(|| {
                    format!("`]` cannot fill a table with execution tokens; write `' {word} ,`")
                }));
            return Err(self.fail_with(Exception::CompileOnly, error));
        }
        Ok(self
            .compiler
            .definitions
            .last_mut()
            .expect("it is not empty"))
    }

    pub(super) fn compile(&mut self, step: Step) -> Outcome {
        self.compiler.steps += 1;
        if self.compiler.steps > MAX_STEPS {
            let message = format!("a program may compile at most {MAX_STEPS} words and literals");
            return Err(self.fail(Exception::DictionaryOverflow, message));
        }
        let span = self.token_span();
        let thread = &mut self.definition()?.thread;
        thread.steps.push(step);
        thread.spans.push(span);
        Ok(())
    }

    pub(super) fn compile_all(&mut self, steps: &[Step]) -> Outcome {
        steps.iter().try_for_each(|&step| self.compile(step))
    }

    /// `COMPILE,`
    pub(super) fn compile_word(&mut self, word: Xt) -> Outcome {
        let word = self.dictionary.original(word);
        let words = &self.dictionary.words;
        match words[word].body {
            Body::Primitive(prim) => self.compile(prim.into()),
            // The return address that such a `DOES>` part takes is that of the child.
            Body::Created(field, Some(does)) if matches!(&words[does].body, Body::Colon(part) if part.backtracks()) => {
                self.compile_all(&[Step::Literal(field), Step::Call(does)])
            }
            _ => self.compile(Step::Call(word)),
        }
    }

    /// The library's word called `name`.
    pub(super) fn library_word(&self, name: &str) -> Xt {
        let word = self
            .dictionary
            .search(&[WordList::LIBRARY], name.as_bytes());
        word.unwrap_or_else(|| panic!("the base name space defines `{name}`"))
    }
}
