//! Words, and the word lists that name them.

use cranelift_entity::{PrimaryMap, entity_impl};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cell::{Cell, Xt};
use super::instruction::Instr;
use crate::program::{Effect, Line, Op, Prim};
use crate::source::Span;

/// One step of a colon definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Literal(Cell),
    Call(Xt),
    /// An op that names no word or region.
    Op(Op),
}

impl From<Prim> for Step {
    fn from(prim: Prim) -> Self {
        Step::Op(Op::Prim(prim))
    }
}

/// The body of a colon definition.
#[derive(Clone, Default)]
pub struct Thread {
    pub steps: Vec<Step>,
    /// The user's place for each step.
    pub spans: Vec<Span>,
    pub locals: u32,
}

/// A name after `DEPENDS-ON`.
pub struct Dependency {
    pub name: String,
    pub span: Span,
    /// `None` if it was not yet defined.
    pub word: Option<Xt>,
}

/// The text of a `CODE` word or an `ASSEMBLE` block.
#[derive(Default)]
pub struct Assembly {
    pub lines: Vec<Line>,
    pub dependencies: Vec<Dependency>,
    pub effect: Option<Effect>,
}

/// What a word is.
pub enum Body {
    /// Rust.
    Builtin,
    Primitive(Prim),
    Colon(Thread),
    /// A colon definition that has not reached its `;`, or that had an error.
    Unfinished,
    Constant(SmallVec<[Cell; 2]>),
    /// A variable or a created word, and its `DOES>` part.
    Created(Cell, Option<Xt>),
    /// A value, with the primitives that fetch and store it.
    Value(Cell, [Prim; 2]),
    Deferred(Cell),
    Code(Assembly),
    Synonym(Xt),
}

impl Body {
    /// What `>BODY` gives.
    pub fn data_field(&self) -> Option<Cell> {
        match *self {
            Body::Created(field, _) | Body::Value(field, _) | Body::Deferred(field) => Some(field),
            _ => None,
        }
    }

    /// The steps of a word that a defining word made.
    pub fn expansion(&self) -> Option<SmallVec<[Step; 3]>> {
        let field = self.data_field().map(Step::Literal).into_iter();
        Some(match *self {
            Body::Constant(ref cells) => cells.iter().map(|&cell| Step::Literal(cell)).collect(),
            Body::Created(_, does) => field.chain(does.map(Step::Call)).collect(),
            Body::Value(_, [fetch, _]) => field.chain([fetch.into()]).collect(),
            Body::Deferred(_) => field
                .chain([Prim::Fetch.into(), Prim::Execute.into()])
                .collect(),
            _ => return None,
        })
    }
}

/// One definition.
pub struct Word {
    pub name: Box<str>,
    pub span: Span,
    pub stack_comment: Option<Span>,
    pub library: bool,
    pub immediate: bool,
    pub compile_only: bool,
    pub body: Body,
    /// What running it on the host does.
    pub action: Instr,
    /// The word that stands for it on the target.
    pub twin: Option<Xt>,
}

/// Names a word list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WordList(u32);
entity_impl!(WordList, "wordlist");

impl WordList {
    /// All that the files that come with xforth see, so that no user's word disturbs them.
    pub const LIBRARY: WordList = WordList(0);
    pub const FORTH: WordList = WordList(1);
    /// The words that set the search order, which `ONLY` leaves in reach.
    pub const ROOT: WordList = WordList(2);
}

/// A name in a word list.
struct Entry {
    list: WordList,
    word: Xt,
    /// The older entry of the same name.
    hides: Option<usize>,
}

/// The state that a marker returns to.
#[derive(Clone)]
pub struct Mark {
    entries: usize,
    order: Vec<WordList>,
    current: WordList,
    latest: Option<Xt>,
}

/// Every word, and every way to find one.
pub struct Dictionary {
    pub words: PrimaryMap<Xt, Word>,
    /// For each list, the newest entry of each lower-case name.
    lists: PrimaryMap<WordList, FxHashMap<Box<[u8]>, usize>>,
    entries: Vec<Entry>,
    /// The search order; the last is searched first.
    pub order: Vec<WordList>,
    pub current: WordList,
    /// The word that `IMMEDIATE` and `DOES>` change.
    pub latest: Option<Xt>,
    /// The library's target name space, by lower-case name.
    pub target: IndexMap<String, Xt>,
}

fn key(name: &[u8]) -> SmallVec<[u8; 32]> {
    name.iter().map(u8::to_ascii_lowercase).collect()
}

impl Dictionary {
    pub fn new() -> Self {
        Dictionary {
            words: PrimaryMap::new(),
            lists: (0..3).map(|_| FxHashMap::default()).collect(),
            entries: Vec::new(),
            order: vec![WordList::ROOT, WordList::FORTH, WordList::FORTH],
            current: WordList::FORTH,
            latest: None,
            target: IndexMap::new(),
        }
    }

    pub fn add_list(&mut self) -> WordList {
        self.lists.push(FxHashMap::default())
    }

    /// Every list but the library's own.
    pub fn users_lists(&self) -> impl Iterator<Item = WordList> + use<> {
        self.lists.keys().filter(|&list| list != WordList::LIBRARY)
    }

    pub fn list_count(&self) -> usize {
        self.lists.len()
    }

    /// Makes `word` the newest of its name in `list`.
    pub fn enter(&mut self, list: WordList, word: Xt) {
        let name = key(self.words[word].name.as_bytes());
        let hides = self.lists[list].insert(name[..].into(), self.entries.len());
        self.entries.push(Entry { list, word, hides });
    }

    /// The word called `name` in the last of `lists` that has one.
    pub fn search(&self, lists: &[WordList], name: &[u8]) -> Option<Xt> {
        let name = key(name);
        let mut lists = lists.iter().rev();
        let entry = lists.find_map(|&list| self.lists[list].get(&name[..]))?;
        Some(self.entries[*entry].word)
    }

    /// The word that `word` is another name for, or else itself.
    pub fn original(&self, word: Xt) -> Xt {
        match self.words[word].body {
            Body::Synonym(original) => original,
            _ => word,
        }
    }

    /// The words of `list`, newest first.
    pub fn members(&self, list: WordList) -> impl Iterator<Item = Xt> {
        let entries = self.entries.iter().rev();
        entries.filter_map(move |entry| (entry.list == list).then_some(entry.word))
    }

    pub fn mark(&self) -> Mark {
        Mark {
            entries: self.entries.len(),
            order: self.order.clone(),
            current: self.current,
            latest: self.latest,
        }
    }

    /// Removes the names entered since `mark`. Their words stay, for the tokens that remain.
    pub fn forget(&mut self, mark: Mark) {
        let kept = mark.entries.min(self.entries.len());
        for entry in self.entries.drain(kept..).rev() {
            let name = key(self.words[entry.word].name.as_bytes());
            match entry.hides {
                Some(older) => self.lists[entry.list].insert(name[..].into(), older),
                None => self.lists[entry.list].remove(&name[..]),
            };
        }
        (self.order, self.current, self.latest) = (mark.order, mark.current, mark.latest);
    }
}
