//! What is wrong with a statement.

use super::quirks::Quirk;
use crate::spelling;

pub type Result<T> = std::result::Result<T, Error>;

/// What is wrong with a statement. Whoever catches it knows where the statement is.
#[derive(Debug)]
pub struct Error(pub(super) Box<Detail>);

#[derive(Debug)]
pub(super) struct Detail {
    pub message: String,
    /// The part of the statement to point at, if not all of it.
    pub culprit: String,
    pub notes: Vec<String>,
    pub fatal: bool,
}

/// Returns an [`Error`] with a formatted message.
macro_rules! fail {
    ($($argument:tt)*) => {
        return Err($crate::assembler::diagnostics::Error::new(format!($($argument)*)))
    };
}
pub(crate) use fail;

impl Error {
    #[cold]
    pub fn new(message: impl ToString) -> Self {
        Error(Box::new(Detail {
            message: shorten(message.to_string()),
            culprit: String::new(),
            notes: Vec::new(),
            fatal: false,
        }))
    }

    /// An error after which nothing more is assembled.
    pub fn fatal(message: impl ToString) -> Self {
        let mut error = Error::new(message);
        error.0.fatal = true;
        error
    }

    /// Names the part of the statement to point at.
    pub fn at(mut self, culprit: &str) -> Self {
        self.0.culprit = culprit.to_owned();
        self
    }

    pub fn note(mut self, note: impl ToString) -> Self {
        self.0.notes.push(shorten(note.to_string()));
        self
    }

    /// Suggests the one of the `known` names that is nearest to `name`, if any is near.
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match spelling::nearest(name, known) {
            Some(near) => self.note(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// Says what ASMA would silently do with the statement.
    pub fn unlike(self, quirk: Quirk) -> Self {
        self.note(format!(
            "{}; `xforth asm --mimic` does the same",
            quirk.describe().1
        ))
    }
}

/// Messages quote the source, which may be of any length.
fn shorten(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(300) {
        text.replace_range(end.., "...");
    }
    text
}
