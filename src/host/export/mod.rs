//! Turns what the entry word reaches into a [`Program`].

mod data;
mod errors;
#[cfg(test)]
mod tests;
mod walk;
mod words;

use codespan_reporting::diagnostic::Severity;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::cell::{Cell, Meaning, Xt};
use super::dictionary::{Body, Dependency, WordList};
use super::{Host, Stop};
use crate::program::{self, Fragment, Program, RegionId, Value, WordId};
use crate::source::Diagnostic;
use data::{GroupId, Groups};
use walk::{Item, Walk};

/// The host's state, read with the target in mind.
struct View<'h, 'a> {
    host: &'h Host<'a>,
    groups: Groups,
    entry: Xt,
    /// The built-in word that stands for the entry word.
    entry_placeholder: Xt,
    /// Whether the program has contexts, and so runs the words that `STANDS-FOR` names.
    concurrent: bool,
}

/// The numbers that the reached words and regions have in the program.
struct Numbering<'h, 'a> {
    view: &'h View<'h, 'a>,
    walk: &'h Walk<'h, 'a>,
    words: FxHashMap<Xt, WordId>,
    regions: SecondaryMap<GroupId, Option<RegionId>>,
}

impl<'a> Host<'a> {
    /// The program that the entry word starts, with data space and the stack as they are now.
    pub fn export(&mut self) -> Result<Program, Stop> {
        let entry = self.entry_with_stack()?;
        // The resident system lays down its names once all are known.
        if let Some(word) = (self.dictionary).search(&[WordList::LIBRARY], b"(before-export)") {
            self.run_alone(word)?;
        }
        match self.unfinished_task() {
            Some(error) => Err(vec![error]),
            None => self.export_as(
                entry,
                self.tasks.needs_contexts || self.options.secure_tasks,
            ),
        }
        .map_err(Stop::Failed)
    }

    fn export_as(&self, entry: Xt, concurrent: bool) -> Result<Program, Vec<Diagnostic>> {
        let view = View {
            concurrent,
            ..self.view(entry)
        };
        let start = self.dictionary.target.get("(start)").copied();
        let start = start.unwrap_or(view.entry);
        let walk = Walk::from_start(&view, start)?;
        if walk.lacks_contexts {
            return self.export_as(entry, true);
        }
        Ok(Numbering::new(&view, &walk).program(start))
    }

    /// The warnings about all the user's colon words, whether or not the entry word reaches them.
    pub fn lint(&self) -> Vec<Diagnostic> {
        let Some(mut program) = self.export_for_warnings() else {
            return Vec::new();
        };
        let (_, mut found) = program::prepare(&mut program, &self.options, &self.sources);
        found.retain(|diagnostic| diagnostic.severity == Severity::Warning);
        found
    }

    /// A program with all the user's colon words as roots, only to be analysed. What cannot run on
    /// the target throws in it, so nothing is concluded from a path that needs the host.
    fn export_for_warnings(&self) -> Option<Program> {
        let view = self.view(self.entry().ok()?);
        let users = (self.dictionary.words.iter())
            .filter(|(_, word)| !word.library && matches!(word.body, Body::Colon(_)));
        let roots: Vec<Xt> = users.map(|(id, _)| id).chain([view.entry]).collect();
        let walk = Walk::regardless(&view, &roots);
        let numbering = Numbering::new(&view, &walk);
        let mut program = numbering.program(view.entry);
        (program.roots).extend(roots.iter().map(|&word| Value::Xt(numbering.word(word))));
        Some(program)
    }

    fn view(&self, entry: Xt) -> View<'_, 'a> {
        View {
            concurrent: false,
            host: self,
            groups: Groups::of(self),
            entry,
            entry_placeholder: self.library_word("(entry)"),
        }
    }
}

impl View<'_, '_> {
    /// The word that runs on the target when the host would run `word`.
    fn resolve(&self, word: Xt) -> Xt {
        let word = self.twin(word);
        let replacement = self
            .concurrent
            .then(|| self.host.tasks.replacements.get(&word));
        replacement.flatten().copied().unwrap_or(word)
    }

    fn twin(&self, word: Xt) -> Xt {
        let dictionary = &self.host.dictionary;
        let word = dictionary.original(word);
        let word = if word == self.entry_placeholder {
            self.entry
        } else {
            word
        };
        dictionary.words[word].twin.unwrap_or(word)
    }

    /// What a code word gets for a name that it depends on; `None` if the name is undefined.
    fn dependency(&self, dependency: &Dependency) -> Option<Cell> {
        let dictionary = &self.host.dictionary;
        let lists = match self.host.files.is_library(dependency.span.file) {
            true => vec![WordList::LIBRARY],
            false => [&[WordList::LIBRARY, WordList::FORTH], &dictionary.order[..]].concat(),
        };
        let later = || dictionary.search(&lists, dependency.name.as_bytes());
        let word = self.twin(dependency.word.or_else(later)?);
        Some(match &dictionary.words[word].body {
            Body::Constant(cells) if cells.len() == 1 => cells[0],
            &Body::Created(field, None) => field,
            _ => Cell::xt(word),
        })
    }
}

impl<'h, 'a> Numbering<'h, 'a> {
    fn new(view: &'h View<'h, 'a>, walk: &'h Walk<'h, 'a>) -> Self {
        let words = view.host.dictionary.words.keys();
        let words = words.filter(|&word| walk.has(Item::Word(word)));
        let mut regions = SecondaryMap::new();
        let groups = view
            .groups
            .in_target_order()
            .filter(|&group| walk.has(Item::Group(group)));
        for (group, number) in groups.zip(0..) {
            regions[group] = Some(RegionId::from_u32(number));
        }
        Numbering {
            view,
            walk,
            words: words.zip((0..).map(WordId::from_u32)).collect(),
            regions,
        }
    }

    fn word(&self, word: Xt) -> WordId {
        self.words[&self.view.resolve(word)]
    }

    /// What cannot go to the target becomes zero; the walk has shown that nothing runs into it.
    fn value(&self, cell: Cell) -> Value {
        match cell.tag.meaning() {
            Meaning::Number => Value::Number(cell.value),
            Meaning::Xt(word) if cell == Cell::xt(word) => Value::Xt(self.word(word)),
            Meaning::Address(region) => {
                let group = self.view.groups.holding(region);
                let offset = cell
                    .value
                    .wrapping_sub(self.view.groups[group].origin().into());
                self.regions[group].map_or(Value::Number(0), |id| Value::Address(id, offset))
            }
            _ => Value::Number(0),
        }
    }

    fn program(&self, start: Xt) -> Program {
        let host = self.view.host;
        let words = host
            .dictionary
            .words
            .keys()
            .filter(|word| self.words.contains_key(word));
        let groups = self
            .view
            .groups
            .in_target_order()
            .filter(|&group| self.regions[group].is_some());
        let fragments: Vec<_> = (host.cross.fragments.iter())
            .map(|(section, assembly)| Fragment {
                section: *section,
                code: self.code(assembly),
            })
            .collect();
        let needed = fragments
            .iter()
            .flat_map(|fragment| &fragment.code.depends_on);
        let roots = host
            .cross
            .roots
            .iter()
            .map(|&(word, _)| Value::Xt(self.word(word)));
        let target = host.dictionary.target.iter();
        let tasks = host.tasks.defined.iter();
        let tasks: Vec<_> = tasks
            .filter_map(|&block| self.regions[self.view.groups.holding(block)])
            .collect();
        let devices = host.tasks.devices.iter();
        let mut devices: Vec<_> = devices
            .map(|&(block, number)| (self.value(block), number))
            .collect();
        devices.retain(|&(block, _)| matches!(block, Value::Address(..)));
        // The kernel reaches these through CADS and IODS.
        let blocks = (tasks.iter().map(|&task| Value::Address(task, 0)))
            .chain(devices.iter().map(|&(block, _)| block))
            .filter(|_| self.view.concurrent);
        let roots = roots.chain(blocks);
        Program {
            cell: host.width,
            words: words.map(|word| self.export_word(word)).collect(),
            regions: groups.map(|group| self.export_region(group)).collect(),
            start: self.word(start),
            roots: roots.chain(needed.map(|&(_, value)| value)).collect(),
            fragments,
            target_words: target
                .map(|(name, &word)| (name.clone(), self.word(word)))
                .collect(),
            concurrent: self.view.concurrent,
            tasks,
            devices,
        }
    }
}
