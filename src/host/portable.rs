//! Tells the words that can run on the target from those that need the host.

use rustc_hash::FxHashSet;

use super::Host;
use super::cell::{Cell, Meaning, Xt};
use super::dictionary::{Body, Step};

/// Answers for one state of the dictionary.
pub struct Portability<'h, 'a> {
    host: &'h Host<'a>,
    /// Words that count as needing the host, whatever they are made of.
    barred: Vec<Xt>,
    portable: FxHashSet<Xt>,
}

impl<'h, 'a> Portability<'h, 'a> {
    pub fn new(host: &'h Host<'a>, barred: Vec<Xt>) -> Self {
        Portability {
            host,
            barred,
            portable: FxHashSet::default(),
        }
    }

    /// Whether `cell`, and every word that it leads to, means something on the target.
    pub fn admits(&mut self, cell: Cell) -> bool {
        let (host, dictionary) = (self.host, &self.host.dictionary);
        let (mut pending, mut seen) = (vec![cell], FxHashSet::default());
        while let Some(cell) = pending.pop() {
            let word = match cell.tag.meaning() {
                Meaning::Number => continue,
                Meaning::Address(region) if host.regions.all[region].kind.is_some() => continue,
                Meaning::Xt(word) if !self.barred.contains(&word) => dictionary.original(word),
                _ => return false,
            };
            if self.portable.contains(&word) || !seen.insert(word) {
                continue;
            }
            let used = |step: &Step| match *step {
                Step::Literal(cell) => Some(cell),
                Step::Call(callee) => Some(Cell::xt(callee)),
                Step::Op(_) => None,
            };
            let twin = dictionary.words[word].twin.unwrap_or(word);
            let replacement = host
                .tasks
                .replacements
                .get(&twin)
                .filter(|_| host.has_contexts());
            match &dictionary.words[*replacement.unwrap_or(&twin)].body {
                Body::Builtin | Body::Unfinished => return false,
                Body::Colon(thread) => pending.extend(thread.steps.iter().filter_map(used)),
                Body::Deferred(field) | Body::Value(field, _) => {
                    pending.push(host.memory.cell(field.value as u32));
                }
                body => pending.extend(body.expansion().iter().flatten().filter_map(used)),
            }
        }
        self.portable.extend(seen);
        true
    }
}
