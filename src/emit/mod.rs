//! What all back ends share: labels, the layout of RAM, sections, code words and data.

mod code;
mod code_line;
mod contexts;
mod data;
mod item;
mod layout;
mod limits;
mod sections;
mod site;
mod storage;
mod symbols;
mod text;

pub use item::{Item, ItemKind};
pub use layout::{ContextField, Layout};
pub use limits::refusals;
pub use sections::{Source, write};
pub use site::{Home, Site, Unwind};
pub use storage::Storage;
pub use symbols::Symbols;
pub use text::Text;

use crate::options::Options;
use crate::program::{Program, Reach, WordId};
use crate::source::SourceMap;

/// A prepared program, with all that a back end needs to know about it.
#[derive(Clone, Copy)]
pub struct Unit<'a> {
    /// The program.
    pub program: &'a Program,
    /// The part of it that can run.
    pub reach: &'a Reach,
    /// The places of its data.
    pub layout: &'a Layout,
    /// Its labels.
    pub symbols: &'a Symbols,
    /// What the user chose.
    pub options: &'a Options,
    /// The texts that its spans point into.
    pub sources: &'a SourceMap,
}

impl Unit<'_> {
    /// Whether a runner will make backtraces, and so needs the sites of every routine.
    pub fn wants_sites(&self) -> bool {
        self.options.console.is_run_channel()
    }
}

/// The assembly text of one colon word.
#[derive(Clone, Debug)]
pub struct Routine {
    /// The word.
    pub word: WordId,
    /// Its statements. If the word is ticked, the first byte is its generic entry.
    pub text: String,
    /// The words that it calls.
    pub uses: Vec<WordId>,
    /// The places in it that a backtrace can name.
    pub sites: Vec<Site>,
}

/// How an operand lies in a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Form {
    /// Its length.
    pub bytes: u8,
    /// Whether the rest of the cell is ones, and not zeros.
    pub negative: bool,
}

/// A word, and if it is a code word that takes operands from a thread, their forms. Such a word
/// is written once for each variant that is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variant {
    /// The word.
    pub word: WordId,
    /// The form of its operand.
    pub value: Option<Form>,
    /// The form of its branch address.
    pub target: Option<Form>,
}

impl From<WordId> for Variant {
    fn from(word: WordId) -> Self {
        Variant {
            word,
            value: None,
            target: None,
        }
    }
}

/// What a back end makes of a program.
#[derive(Clone, Debug, Default)]
pub struct Words {
    /// The colon words.
    pub routines: Vec<Routine>,
    /// The code words, the busiest first.
    pub code: Vec<Variant>,
    /// Statements that must lie in the first 4 KB.
    pub low_tables: String,
    /// Statements that may lie anywhere.
    pub tables: String,
}

/// The run-time's words that machine code starts: after the start word, and for an exception
/// without a `CATCH`.
pub const FINISH: &str = "(finish)";
/// See [`FINISH`].
pub const UNCAUGHT: &str = "(uncaught)";

/// The word of the target name space called `name`, which `targets/` must define.
pub fn runtime_word(program: &Program, name: &str) -> WordId {
    (program.target_word(name)).unwrap_or_else(|| panic!("targets/ defines no `{name}`"))
}
