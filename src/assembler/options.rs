//! What the caller chooses.

use std::path::PathBuf;

use super::control_words::{CcwFormat, PswFormat};
use super::instructions::InstructionSet;
use super::limits::DEFAULT_NESTING;
use super::names::Case;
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
    /// The values of variables that a macro can declare with `GBLC`, named without `&`.
    pub defines: Vec<(String, String)>,
    /// The values of variables that are read-only and need no declaration, such as `SYSDATE`.
    pub system_variables: Vec<(String, String)>,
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
            system_variables: Vec::new(),
            case_sensitive: false,
            cards: false,
            code_page: None,
            nesting: DEFAULT_NESTING,
            mimic: false,
            listing: false,
            list_inner_calls: false,
            list_dump: false,
        }
    }

    pub(super) fn case(&self) -> Case {
        match self.case_sensitive {
            true => Case::Significant,
            false => Case::Ignored,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Options::new(InstructionSet::S390x)
    }
}
