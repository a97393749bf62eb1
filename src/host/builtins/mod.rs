//! The built-in name space: words written in Rust, which run on the host only.

mod colon;
mod conditions;
mod control;
mod cross;
mod data;
mod locals;
mod marker;
mod naming;
mod parsing;
mod resident;
mod search;
mod see;
mod system;
mod tasks;
mod testing;

pub use cross::Cross;
pub use marker::Marker;

use crate::host::instruction::Builtin;

/// One built-in word.
pub struct Entry {
    pub name: &'static str,
    pub run: Builtin,
    pub immediate: bool,
    pub compile_only: bool,
    /// Whether only the library sees it.
    pub private: bool,
}

const fn word(name: &'static str, run: Builtin) -> Entry {
    Entry {
        name,
        run,
        immediate: false,
        compile_only: false,
        private: false,
    }
}

const fn immediate(name: &'static str, run: Builtin) -> Entry {
    Entry {
        immediate: true,
        ..word(name, run)
    }
}

/// An immediate word with no meaning outside a definition.
const fn compiler(name: &'static str, run: Builtin) -> Entry {
    Entry {
        compile_only: true,
        ..immediate(name, run)
    }
}

const fn private(name: &'static str, run: Builtin) -> Entry {
    Entry {
        private: true,
        ..word(name, run)
    }
}

pub fn all() -> impl Iterator<Item = &'static Entry> {
    [
        conditions::WORDS,
        control::WORDS,
        cross::WORDS,
        colon::WORDS,
        data::WORDS,
        marker::WORDS,
        locals::WORDS,
        parsing::WORDS,
        resident::WORDS,
        search::WORDS,
        see::WORDS,
        system::WORDS,
        testing::WORDS,
        tasks::WORDS,
    ]
    .into_iter()
    .flatten()
}
