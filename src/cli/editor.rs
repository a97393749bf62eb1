//! Line editing, history and completion for the host's prompt.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

const HISTORY_LINES: usize = 1000;

/// The names that Tab completes.
pub type Names = Rc<RefCell<Vec<String>>>;

/// Reads lines from the user's terminal.
pub struct LineEditor {
    editor: Editor<Completion, FileHistory>,
    history: Option<PathBuf>,
}

impl LineEditor {
    /// `None` unless standard input is a terminal.
    pub fn new(names: Names) -> Option<Self> {
        if !io::stdin().is_terminal() {
            return None;
        }
        let config = (Config::builder().completion_type(CompletionType::List))
            .auto_add_history(true)
            .max_history_size(HISTORY_LINES);
        let mut editor = Editor::with_config(config.ok()?.build()).ok()?;
        editor.set_helper(Some(Completion(names)));
        let history = history_file();
        if let Some(file) = &history {
            // There is none at first.
            let _ = editor.load_history(file);
        }
        Some(LineEditor { editor, history })
    }

    /// The next line; `None` after Ctrl-D. Ctrl-C starts the line again.
    pub fn line(&mut self) -> Option<String> {
        let line = loop {
            match self.editor.readline("> ") {
                Err(ReadlineError::Interrupted) => {}
                line => break line.ok()?,
            }
        };
        if let Some(file) = &self.history {
            // The prompt works as well without a history.
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(file);
        }
        Some(line)
    }
}

fn history_file() -> Option<PathBuf> {
    let folder = |name| Some(PathBuf::from(std::env::var_os(name)?)).filter(|it| it.is_absolute());
    let state = folder("XDG_STATE_HOME").or_else(|| Some(folder("HOME")?.join(".local/state")))?;
    Some(state.join("xforth/history"))
}

struct Completion(Names);

impl Completer for Completion {
    type Candidate = String;

    /// Keeps what is typed as it is, and goes on in upper case if that is.
    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..end].rsplit(char::is_whitespace).next().unwrap_or("");
        let has = |case: fn(&u8) -> bool| typed.as_bytes().iter().any(case);
        let shouts = has(u8::is_ascii_uppercase) && !has(u8::is_ascii_lowercase);
        let completed = |name: &String| {
            let (start, rest) = name.split_at_checked(typed.len())?;
            start.eq_ignore_ascii_case(typed).then(|| match shouts {
                true => format!("{typed}{}", rest.to_ascii_uppercase()),
                false => format!("{typed}{rest}"),
            })
        };
        let mut names: Vec<_> = self.0.borrow().iter().filter_map(completed).collect();
        names.sort();
        Ok((end - typed.len(), names))
    }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completion {}
impl rustyline::validate::Validator for Completion {}
impl rustyline::Helper for Completion {}
