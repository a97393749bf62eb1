//! What the caller chooses.

use std::path::PathBuf;

use super::{CcwFormat, InstructionSet, PswFormat};
use crate::ebcdic::CodePage;

/// How to assemble.
#[derive(Clone, Debug)]
pub struct Options {
    /// The instructions that may be used.
    pub target: InstructionSet,
    /// What plain `PSW` means at first.
    pub psw: Option<PswFormat>,
    /// What plain `CCW` means at first.
    pub ccw: Option<CcwFormat>,
    /// Whether xforth's own macro library is searched before `macro_folders`, not after them.
    pub embedded_macros: bool,
    /// Where `NAME.mac` is sought.
    pub macro_folders: Vec<PathBuf>,
    /// Where `COPY` seeks files.
    pub copy_folders: Vec<PathBuf>,
    /// Global character variables, named without `&`. Those whose names start with `SYS` are
    /// read-only and need no declaration, which is how the date and the file's name get in.
    pub defines: Vec<(String, String)>,
    /// Whether case tells symbols apart.
    pub case_sensitive: bool,
    /// Whether every line of 80 characters is a card, numbered or not.
    pub cards: bool,
    /// The code page of character constants, if not ASMA's 94C.
    pub code_page: Option<CodePage>,
    /// How many macro calls and files may be open at once.
    pub nesting: usize,
    /// Whether to give ASMA's bytes even where they are wrong.
    pub mimic: bool,
    /// Whether to make a listing.
    pub listing: bool,
    /// Whether the listing shows the macro calls that macros make.
    pub list_inner_calls: bool,
    /// Whether the listing ends with a dump of storage.
    pub list_dump: bool,
}

impl Options {
    /// ASMA's defaults for `target`, with no folders to search.
    pub fn new(target: InstructionSet) -> Self {
        Options {
            target,
            psw: Some(target.psw()),
            ccw: Some(target.ccw()),
            embedded_macros: false,
            macro_folders: Vec::new(),
            copy_folders: Vec::new(),
            defines: Vec::new(),
            case_sensitive: false,
            cards: false,
            code_page: None,
            nesting: 20,
            mimic: false,
            listing: false,
            list_inner_calls: false,
            list_dump: false,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Options::new(InstructionSet::S390x)
    }
}

/// A name that is not among the choices.
#[derive(Debug, thiserror::Error)]
#[error("unknown {what} `{name}`; choose one of {choices}")]
pub struct UnknownName {
    what: &'static str,
    name: String,
    choices: String,
}

/// Finds `name` among `choices`, in any case.
pub(super) fn choose<T: Copy>(
    what: &'static str,
    name: &str,
    choices: &[(&str, T)],
) -> Result<T, UnknownName> {
    let mut all = choices.iter();
    match all.find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some(&(_, choice)) => Ok(choice),
        None => {
            let names: Vec<&str> = choices.iter().map(|(known, _)| *known).collect();
            Err(UnknownName {
                what,
                name: name.to_owned(),
                choices: names.join(", "),
            })
        }
    }
}
