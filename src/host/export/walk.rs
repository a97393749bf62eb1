//! Finds the words and data that go to the target, and what among them cannot.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::View;
use super::data::GroupId;
use crate::host::cell::{Cell, Meaning, Xt};
use crate::host::dictionary::{Assembly, Body, Step};
use crate::program::Op;
use crate::source::{Diagnostic, Span};

/// Something that a program can reach.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    Word(Xt),
    Group(GroupId),
}

/// How an item was first reached.
#[derive(Clone, Copy, Default)]
pub struct Link {
    /// `None` for a root.
    pub from: Option<Item>,
    pub span: Span,
    pub is_call: bool,
}

/// A breadth-first walk, so that the chain that an error shows is a shortest one.
pub struct Walk<'h, 'a> {
    pub view: &'h View<'h, 'a>,
    pub links: FxHashMap<Item, Link>,
    pending: VecDeque<Item>,
    pub errors: Vec<Diagnostic>,
    /// Whether the program itself, and not only the rest of the library, reaches `DP`.
    pub uses_data_pointer: bool,
    /// The target's `(TYPE)`, if it must go through `EMIT`.
    pub vectored_type: Option<Xt>,
    /// Whether it stopped because the program needs contexts, and was not viewed as having them.
    pub lacks_contexts: bool,
}

impl<'h, 'a> Walk<'h, 'a> {
    fn new(view: &'h View<'h, 'a>) -> Self {
        Walk {
            view,
            links: FxHashMap::default(),
            pending: VecDeque::new(),
            errors: Vec::new(),
            uses_data_pointer: false,
            vectored_type: None,
            lacks_contexts: false,
        }
    }

    /// Walks from `roots` and the target name space, whatever it meets that cannot go there.
    pub fn regardless(view: &'h View<'h, 'a>, roots: &[Xt]) -> Self {
        let (host, mut walk) = (view.host, Walk::new(view));
        let kept = host.cross.roots.iter().map(|(word, _)| word);
        for &word in roots
            .iter()
            .chain(kept)
            .chain(host.dictionary.target.values())
        {
            walk.word(word, Link::default());
        }
        for (_, assembly) in &host.cross.fragments {
            walk.assembly(assembly, None);
        }
        walk.drain();
        walk
    }

    /// Walks the program, and then the rest of the target name space, from which the back ends
    /// take what they need.
    pub fn from_start(view: &'h View<'h, 'a>, start: Xt) -> Result<Self, Vec<Diagnostic>> {
        let host = view.host;
        let mut walk = Walk::new(view);
        let root = Link::default();
        walk.word(view.entry, root);
        walk.word(start, root);
        for &(word, span) in &host.cross.roots {
            walk.cell(Cell::xt(word), Link { span, ..root });
        }
        for (_, assembly) in &host.cross.fragments {
            walk.assembly(assembly, None);
        }
        walk.drain();
        let plain_type = view.resolve(host.library_word("(type)"));
        if walk.has(Item::Word(plain_type)) && walk.is_emit_vectored() {
            walk.vectored_type = Some(plain_type);
            walk.word(host.library_word("(type-by-emit)"), root);
            walk.drain();
        }
        walk.lacks_contexts = walk.has(Item::Word(host.library_word("(enter)")));
        if walk.lacks_contexts {
            return Ok(walk);
        }
        if !walk.errors.is_empty() {
            return Err(walk.errors);
        }
        walk.uses_data_pointer = walk.has(Item::Group(
            view.groups.holding(host.known.data_pointer_region),
        ));
        for &word in host.dictionary.target.values() {
            walk.word(word, root);
        }
        walk.drain();
        Ok(walk)
    }

    pub fn has(&self, item: Item) -> bool {
        self.links.contains_key(&item)
    }

    /// The action of a deferred word, if nothing on the target can change it.
    pub fn fixed_action(&self, body: &Body) -> Option<Xt> {
        let &Body::Deferred(field) = body else {
            return None;
        };
        let action = self.view.host.memory.cell(field.value as u32);
        match (field.tag.meaning(), action.tag.meaning()) {
            (Meaning::Address(region), Meaning::Xt(word)) if action == Cell::xt(word) => {
                (!self.has(Item::Group(self.view.groups.holding(region)))).then_some(word)
            }
            _ => None,
        }
    }

    fn is_emit_vectored(&self) -> bool {
        let host = self.view.host;
        let emit = &host.dictionary.words[host.library_word("emit")];
        self.fixed_action(&emit.body) != Some(host.library_word("(emit)"))
    }

    fn reach(&mut self, item: Item, link: Link) {
        if !self.has(item) {
            self.links.insert(item, link);
            self.pending.push_back(item);
        }
    }

    fn word(&mut self, word: Xt, link: Link) {
        self.reach(Item::Word(self.view.resolve(word)), link);
    }

    fn cell(&mut self, cell: Cell, link: Link) {
        let link = Link {
            is_call: false,
            ..link
        };
        match cell.tag.meaning() {
            Meaning::Number => {}
            Meaning::Xt(word) if cell == Cell::xt(word) => {
                self.word(word, link);
                let word = &self.view.host.dictionary.words[self.view.resolve(word)];
                if let Some(field) = word.body.data_field() {
                    self.cell(field, link);
                }
            }
            Meaning::Address(region) if self.view.host.regions.all[region].kind.is_some() => {
                self.reach(Item::Group(self.view.groups.holding(region)), link);
            }
            _ => self.report(|walk| walk.unrelocatable(cell.tag, link)),
        }
    }

    fn assembly(&mut self, assembly: &Assembly, from: Option<Item>) {
        for dependency in &assembly.dependencies {
            let span = dependency.span;
            match self.view.dependency(dependency) {
                Some(cell) => self.cell(
                    cell,
                    Link {
                        from,
                        span,
                        is_call: false,
                    },
                ),
                None => self.report(|walk| walk.undefined(dependency)),
            }
        }
    }

    fn step(&mut self, step: Step, link: Link) {
        match step {
            Step::Literal(cell) => self.cell(cell, link),
            Step::Call(callee) => self.word(callee, link),
            Step::Op(Op::Prim(prim)) => {
                if let Some(&word) = self.view.host.dictionary.target.get(prim.name()) {
                    self.word(word, link);
                }
            }
            Step::Op(_) => {}
        }
    }

    fn drain(&mut self) {
        while let Some(item) = self.pending.pop_front() {
            match item {
                Item::Word(word) => self.visit_word(word),
                Item::Group(group) => self.visit_group(group),
            }
        }
    }

    fn visit_word(&mut self, id: Xt) {
        let host = self.view.host;
        let word = &host.dictionary.words[id];
        let from = Some(Item::Word(id));
        let call = |span| Link {
            from,
            span,
            is_call: true,
        };
        // The cell of a deferred word goes to the target only if something else reaches it.
        if let Some(action) = self.fixed_action(&word.body) {
            self.check_token(Cell::xt(action), None, call(word.span));
            return self.word(action, call(word.span));
        }
        match &word.body {
            Body::Colon(thread) => {
                for (index, (&step, &span)) in thread.steps.iter().zip(&thread.spans).enumerate() {
                    self.step(step, call(span));
                    if let Step::Literal(cell) = step {
                        self.check_token(cell, thread.steps.get(index + 1), call(span));
                    }
                }
            }
            Body::Code(assembly) => self.assembly(assembly, from),
            &Body::Primitive(prim) => self.step(prim.into(), call(word.span)),
            body => match body.expansion() {
                Some(steps) => steps
                    .iter()
                    .for_each(|&step| self.step(step, call(word.span))),
                None => self.report(|walk| walk.host_only(id)),
            },
        }
    }

    /// Refuses the user's tokens that would go wrong without a fault. `next` is the step that takes it.
    fn check_token(&mut self, cell: Cell, next: Option<&Step>, link: Link) {
        let host = self.view.host;
        let (Meaning::Xt(word), true) = (cell.tag.meaning(), self.is_users(link.span)) else {
            return;
        };
        let goes_to = |name: &str| next == Some(&Step::Call(host.library_word(name)));
        match &host.dictionary.words[word].body {
            Body::Primitive(prim) if prim.uses_return_stack() && !goes_to("compile,") => {
                self.report(|walk| walk.return_stack_token(word, link));
            }
            body if body.data_field().is_none()
                && [">body", "defer@", "defer!"].into_iter().any(goes_to) =>
            {
                self.report(|walk| walk.no_data_field(word, link));
            }
            _ => {}
        }
    }

    fn visit_group(&mut self, id: GroupId) {
        let (host, group) = (self.view.host, &self.view.groups[id]);
        let link = Link {
            from: Some(Item::Group(id)),
            span: host.regions.all[group.first].span,
            is_call: false,
        };
        if let Some(tag) = group.tainted_by {
            self.report(|walk| walk.tainted(tag, link));
        }
        for (_, cell) in group.tagged_cells(host) {
            self.check_token(cell, None, link);
            self.cell(cell, link);
        }
    }
}
