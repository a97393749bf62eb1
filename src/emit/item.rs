//! The labels of the assembly text that the map shows.

use crate::program::{Body, Region, RegionKind, Word, WordId};

/// What a label of the assembly text stands for.
#[derive(Clone, Debug)]
pub struct Item {
    pub label: String,
    pub name: String,
    pub kind: ItemKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Colon(WordId),
    Code(WordId),
    /// A region in the image, and its size.
    Rom(u64),
    /// A region in RAM, and its size.
    Ram(u64),
    /// Only the end of the word before it.
    Boundary,
}

impl Item {
    pub(super) fn word(label: String, id: WordId, word: &Word) -> Self {
        let kind = match word.body {
            Body::Colon(_) => ItemKind::Colon(id),
            Body::Code(_) => ItemKind::Code(id),
        };
        let name = word.name.clone();
        Item { label, name, kind }
    }

    pub(super) fn region(label: &str, region: &Region) -> Self {
        let kind = match region.kind {
            RegionKind::Rom => ItemKind::Rom(region.size),
            _ => ItemKind::Ram(region.size),
        };
        let (label, name) = (label.to_owned(), region.name.clone());
        Item { label, name, kind }
    }

    pub(super) fn boundary(label: &str) -> Self {
        let (label, name, kind) = (label.to_owned(), String::new(), ItemKind::Boundary);
        Item { label, name, kind }
    }
}
