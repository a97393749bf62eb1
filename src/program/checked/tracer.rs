//! Follows types through the blocks of one version of a word.
//!
//! A block gets one node for each shape of the return stack that it is reached with, so nearly
//! every exit and loop end is known to be right, or wrong, without a look at the stack.

use std::collections::BTreeSet;

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

use super::rules::{self, Failure};
use super::state::{Below, State};
use super::survey::Survey;
use super::types::{Entry, Helper, Home, Item, Slot, Trace, Type, VersionId, join_into};
use super::versions::Versions;
use crate::program::flow::{BlockId, Condition, End, Flow, SiteId, Step};
use crate::program::{Colon, Label, Op, Prim, Value, WordId};
use crate::source::Span;

/// Beyond so many shapes of the return stack at one block, its depth is left to run time.
const MOST_SHAPES: usize = 4;

struct Node {
    block: BlockId,
    label: Label,
    entry: State,
    items: Vec<(Item, Span)>,
    /// The ways out: the one that it falls into, then the one that it branches to.
    edges: Vec<Edge>,
}

struct Edge {
    /// What the branch names, until it is known whether the edge needs code.
    label: Option<Label>,
    node: usize,
    state: State,
}

pub struct Tracer<'v, 'a> {
    pub versions: &'v mut Versions<'a>,
    pub survey: &'a Survey<'a>,
    pub id: VersionId,
    pub state: State,
    pub site: SiteId,
    /// Whether the address of a local is taken, so that any store may change one.
    pub lends_locals: bool,
    pub frameless: bool,
    /// The steps that may change the depth by any amount.
    pub barriers: BTreeSet<SiteId>,
    word: WordId,
    flow: &'v Flow,
    colon: Option<&'a Colon>,
    trace: Trace,
    edges: Vec<Edge>,
    temporaries: usize,
    nodes: Vec<Node>,
    nodes_of: SecondaryMap<BlockId, Vec<usize>>,
    pending: BTreeSet<(SiteId, usize)>,
    /// The slots that a node begins with, and those of the loops' limits.
    named: FxHashMap<(Option<usize>, Home), Slot>,
    results: Option<Vec<Type>>,
}

impl<'v, 'a> Tracer<'v, 'a> {
    /// The code of a version, and the types that it leaves.
    pub fn run(versions: &mut Versions<'a>, id: VersionId) -> (Trace, Option<Vec<Type>>) {
        let (survey, word) = (versions.survey, versions.all[id].word);
        let entry = versions.all[id].entry.clone();
        let own = (survey.flows[word].as_ref()).filter(|_| !survey.opaque.contains(word));
        let mut stand_in = Flow::default();
        if own.is_none() {
            let op = survey.stand_in(word).expect("others get no versions");
            let site = SiteId::new(0);
            stand_in.add(vec![Step { op, site }], End::Exit, site);
            super::survey::split_query_dups(&mut stand_in);
        }
        let flow = own.unwrap_or(&stand_in);
        let mut tracer = Tracer {
            versions,
            survey,
            id,
            state: State::default(),
            site: SiteId::new(0),
            lends_locals: flow.lends_locals(),
            frameless: survey.is_frameless(word),
            barriers: BTreeSet::new(),
            word,
            flow,
            colon: own.and(survey.program.words[word].colon()),
            trace: Trace::default(),
            edges: Vec::new(),
            temporaries: 0,
            nodes: Vec::new(),
            nodes_of: SecondaryMap::new(),
            pending: BTreeSet::new(),
            named: FxHashMap::default(),
            results: None,
        };
        let prologue = tracer.enter(entry);
        while let Some((_, node)) = tracer.pending.pop_first() {
            tracer.visit(node);
        }
        tracer.trace.items = prologue;
        tracer.lay_out();
        (tracer.trace, tracer.results)
    }

    fn enter(&mut self, entry: Entry) -> Vec<(Item, Span)> {
        self.state.locals = vec![Type::Number; self.flow.locals as usize];
        match entry {
            Entry::Typed(inputs) => self.state.data = inputs,
            Entry::Stacked => {}
            Entry::Foreign => self.emit(Item::Helper(Helper::ForgetTypes)),
        }
        if self.survey.probes && self.survey.recursive.contains(self.word) {
            self.probe();
        }
        self.go(None, Flow::ENTRY);
        self.edges.clear();
        self.trace.inputs = self.entry_of(0).data.iter().map(|t| t.slot()).collect();
        std::mem::take(&mut self.trace.items)
    }

    pub fn emit(&mut self, item: Item) {
        let span = match self.colon {
            Some(colon) => colon.spans[self.site.index()],
            None => self.survey.program.words[self.word].span,
        };
        self.trace.items.push((item, span));
    }

    pub fn emit_ops<const N: usize>(&mut self, ops: [Op; N]) {
        ops.into_iter().for_each(|op| self.emit(Item::Op(op)));
    }

    pub fn label(&mut self) -> Label {
        self.trace.labels += 1;
        Label::new(self.trace.labels - 1)
    }

    pub fn temporary(&mut self) -> Slot {
        self.temporaries += 1;
        self.trace.homes.push(Home::Temporary(self.temporaries))
    }

    fn named(&mut self, node: Option<usize>, home: Home) -> Slot {
        let homes = &mut self.trace.homes;
        *(self.named.entry((node, home))).or_insert_with(|| homes.push(home))
    }

    /// The state in which `node` begins, with its own slots.
    fn entry_of(&mut self, node: usize) -> State {
        let mut state = self.nodes[node].entry.clone();
        for (home, cell) in state.cells().filter(|(_, cell)| cell.slot().is_some()) {
            *cell = Type::Dynamic(self.named(Some(node), home));
        }
        state
    }

    fn first_site(&self, id: BlockId) -> SiteId {
        let block = &self.flow.blocks[id];
        block.steps.first().map_or(block.site, |step| step.site)
    }

    /// Leaves the current node for `block`.
    fn go(&mut self, label: Option<Label>, block: BlockId) {
        let mut state = self.state.clone();
        let alike = |tracer: &Self, state: &State| {
            let mut nodes = tracer.nodes_of[block].iter().copied();
            nodes.find(|&node| tracer.nodes[node].entry.has_shape_of(state))
        };
        if self.nodes_of[block].len() >= MOST_SHAPES && alike(self, &state).is_none() {
            state.lose_returns(Below::Unknown);
        }
        let known = alike(self, &state);
        let node = known.unwrap_or(self.nodes.len());
        if known.is_none() {
            let label = self.label();
            self.nodes_of[block].push(node);
            self.nodes.push(Node {
                block,
                label,
                entry: state.clone(),
                items: Vec::new(),
                edges: Vec::new(),
            });
        }
        if self.nodes[node].entry.join(&state) || known.is_none() {
            self.pending.insert((self.first_site(block), node));
        }
        self.edges.push(Edge { label, node, state });
    }

    fn visit(&mut self, node: usize) {
        let block = &self.flow.blocks[self.nodes[node].block];
        self.state = self.entry_of(node);
        self.temporaries = 0;
        if (1..=block.steps.len()).all(|end| self.step(&block.steps[..end], block.end)) {
            self.site = block.site;
            self.finish(block.end);
        } else {
            self.emit(Item::Stop);
        }
        self.nodes[node].items = std::mem::take(&mut self.trace.items);
        self.nodes[node].edges = std::mem::take(&mut self.edges);
    }

    fn finish(&mut self, end: End) {
        let (condition, [yes, no]) = match end {
            End::Jump(next) => return self.go(None, next),
            End::Exit => return self.exit(),
            End::Stop => return self.emit(Item::Stop),
            End::Branch(condition, arms) => (condition, arms),
        };
        let taken = self.take(condition.inputs() as usize);
        let label = self.label();
        match condition {
            Condition::If => {
                self.emit_ops([Op::JumpIfZero(label)]);
                self.go(None, yes);
                self.go(Some(label), no);
            }
            Condition::QueryDo => {
                let skipping = self.state.clone();
                self.begin_loop(yes, &taken);
                self.emit_ops([Op::QueryDo(label)]);
                self.go(None, yes);
                self.state = skipping;
                self.go(Some(label), no);
            }
            Condition::Loop | Condition::PlusLoop => {
                if !self.check_loop(yes) {
                    return self.emit(Item::Fail(Failure::LoopFrame));
                }
                let step = taken.first().copied().unwrap_or(Type::Number);
                let index = self.sum(self.state.return_cell(0), step);
                self.emit_ops([match condition {
                    Condition::Loop => Op::Loop(label),
                    _ => Op::PlusLoop(label),
                }]);
                let mut looping = self.state.clone();
                if let Some(top) = looping.returns.last_mut() {
                    *top = index;
                }
                self.state.unloop();
                self.go(None, no);
                self.state = looping;
                self.go(Some(label), yes);
            }
        }
    }

    pub fn begin_loop(&mut self, body: BlockId, parameters: &[Type]) {
        let limit = self.named(None, Home::Limit(body));
        self.emit(Item::KeepLimit(limit));
        self.state.begin_loop(body, parameters);
    }

    /// Whether the return stack can hold the frame of the loop with `body` on top.
    fn check_loop(&mut self, body: BlockId) -> bool {
        let frames = &self.state.frames;
        let Some(place) = frames.loops.iter().position(|frame| frame.body == body) else {
            return frames.below != Below::ReturnAddress;
        };
        let frame = frames.loops[place];
        if !frame.intact && !self.frameless {
            let limit = self.named(None, Home::Limit(body));
            self.emit(Item::CheckLimit(limit));
        }
        self.state.frames.loops.truncate(place + 1);
        self.state.frames.loops[place].intact = true;
        frame.base + 2 == self.state.returns.len()
    }

    fn exit(&mut self) {
        if !self.check_exit() {
            return self.emit(Item::Fail(Failure::ReturnStack));
        }
        if !matches!(self.versions.all[self.id].entry, Entry::Typed(_)) {
            self.stack_types();
            return self.emit_ops([Op::Exit]);
        }
        let types = self.state.data.clone();
        join_into(self.results.get_or_insert_with(|| types.clone()), &types);
        self.emit(Item::Return(types));
    }

    /// Whether the word can return with the return stack as it is.
    fn check_exit(&mut self) -> bool {
        let (depth, below) = (self.state.returns.len(), self.state.frames.below);
        let Some(colon) = self
            .colon
            .filter(|_| depth > 0 || below != Below::ReturnAddress)
        else {
            return true;
        };
        if self.survey.classic {
            self.emit(Item::CheckReturn(self.state.return_cell(0)));
            let innermost = self.state.frames.loops.last();
            return !innermost.is_some_and(|frame| frame.intact && frame.base + 2 == depth);
        }
        let allowed = rules::loop_cells(colon, self.site.index());
        if below == Below::Unknown && !rules::sets_return_pointer(colon) {
            let bytes = allowed as i64 * i64::from(self.survey.program.cell.bytes());
            self.emit(Item::Helper(Helper::FrameBase));
            self.emit_ops([Op::Prim(Prim::RpFetch), Op::Prim(Prim::Subtract)]);
            self.emit_ops([Op::Literal(Value::Number(bytes + 1)), Op::Prim(Prim::Less)]);
            self.emit(Item::Require(Failure::ReturnStack));
        }
        below != Below::ReturnAddress || depth <= allowed
    }

    fn probe(&mut self) {
        self.emit(Item::Helper(Helper::DataRoom));
        self.emit(Item::Require(Failure::Overflow));
        self.emit(Item::Helper(Helper::ReturnRoom));
        self.emit(Item::Require(Failure::ReturnOverflow));
    }

    /// Strings the nodes together in the order of the source.
    fn lay_out(&mut self) {
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.sort_by_key(|&node| (node > 0, self.first_site(self.nodes[node].block), node));
        for node in order {
            self.site = self.flow.blocks[self.nodes[node].block].site;
            self.emit(Item::Label(self.nodes[node].label));
            let items = std::mem::take(&mut self.nodes[node].items);
            self.trace.items.extend(items);
            for edge in std::mem::take(&mut self.nodes[node].edges) {
                self.cross(edge);
            }
        }
    }

    /// Brings the types into the places where the edge's node expects them.
    fn cross(&mut self, mut edge: Edge) {
        if let Some(label) = edge.label {
            self.emit(Item::Label(label));
        }
        let mut expected = self.entry_of(edge.node);
        let surplus = edge.state.data.len() - expected.data.len();
        let start = self.first_site(self.nodes[edge.node].block);
        if start < self.site {
            let may_grow = expected.frames.below == Below::Unknown
                || self.barriers.range(start..=self.site).next().is_some();
            if surplus > 0 || may_grow && self.survey.probes {
                self.probe();
            }
        }
        self.emit(Item::Push(edge.state.data.drain(..surplus).collect()));
        let pairs = expected.cells().zip(edge.state.cells());
        let moves = pairs.filter_map(|((_, to), (_, from))| Some((to.slot()?, *from)));
        self.emit(Item::Assign(moves.collect()));
        self.emit_ops([Op::Jump(self.nodes[edge.node].label)]);
    }
}
