//! Replaces calls by the callee's steps, judged by size and by how often the call may run.

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};

use super::bodies::Bodies;
use crate::graph::Component;
use crate::program::flow::{Block, BlockId, End, Flow, Site, SiteId, Sites};
use crate::program::{LocalId, Op, Program, Reach, WordId};

/// Sizes, in rough machine instructions, up to which a callee is inlined.
mod limit {
    /// Anywhere: the call would cost as much.
    pub const ALWAYS: usize = 8;
    /// A library word, where the call runs often.
    pub const LIBRARY: usize = 20;
    /// In a word that runs often.
    pub const HOT: usize = 40;
    /// In a loop.
    pub const IN_LOOP: usize = 90;
    /// Where it runs often and is the callee's only call.
    pub const ONLY_CALL: usize = 250;
    /// The size of a caller that takes no more but the smallest.
    pub const CALLER: usize = 1000;
    /// The size to which a word may grow by inlining itself.
    pub const RECURSIVE: usize = 120;
}

/// What inlining knows of the whole program.
pub struct Inliner<'a> {
    program: &'a Program,
    /// How many places call each word.
    uses: SecondaryMap<WordId, u32>,
    /// The words that may run many times: those under a loop, a recursion or an `EXECUTE`.
    hot: EntitySet<WordId>,
    /// The words that call themselves.
    recursive: EntitySet<WordId>,
    /// Whether the library must stay small, though the resident interpreter's loop makes it all hot.
    compact_library: bool,
}

impl<'a> Inliner<'a> {
    /// Surveys the calls; `groups` come callees first.
    pub fn new(program: &'a Program, reach: &Reach, groups: &[Component<WordId>]) -> Self {
        let mut inliner = Inliner {
            program,
            uses: SecondaryMap::new(),
            hot: EntitySet::new(),
            recursive: EntitySet::new(),
            compact_library: program.target_word("(exit-step)").is_some(),
        };
        for group in groups.iter().rev() {
            for &word in &group.nodes {
                let ticked = reach.ticked.contains(word) && !program.words[word].library;
                inliner.uses[word] += u32::from(ticked);
                if group.cyclic || ticked {
                    inliner.hot.insert(word);
                }
                inliner.survey(word);
            }
        }
        inliner
    }

    /// Counts the calls in `word`, and notes those that run often.
    fn survey(&mut self, word: WordId) {
        let Some(colon) = self.program.words[word].colon() else {
            return;
        };
        let mut loop_start = if self.hot.contains(word) {
            0
        } else {
            usize::MAX
        };
        for (index, &op) in colon.ops.iter().enumerate().rev() {
            if let Some(target) = op.target().filter(|target| target.index() <= index) {
                loop_start = loop_start.min(target.index());
            }
            if let Op::Call(callee) = op {
                self.uses[callee] += 1;
                if callee == word {
                    self.recursive.insert(word);
                }
                if loop_start <= index {
                    self.hot.insert(callee);
                }
            }
        }
    }

    /// Inlines the calls in `flow`, the graph of `caller`, that are worth it.
    pub fn inline_calls(&self, caller: WordId, flow: &mut Flow, bodies: &mut Bodies) {
        // The entry word stays a routine, for those who look for it in the map.
        if !flow.steps().any(|step| matches!(step.op, Op::Call(_))) || caller == self.program.start
        {
            return;
        }
        let shape = flow.shape();
        let mut blocks = shape.order.clone();
        blocks.sort_by_key(|&block| std::cmp::Reverse(shape.depth(block)));
        let mut room = limit::CALLER.saturating_sub(size(flow));
        let flows = &bodies.flows;
        for block in blocks {
            let in_loop = shape.depth(block) > 0;
            inline_in_block(flow, block, &mut bodies.sites, |callee| {
                let body = flows[callee]
                    .as_ref()
                    .filter(|_| !self.recursive.contains(callee))?;
                let limit = self
                    .limit(caller, callee, in_loop)
                    .min(room)
                    .max(limit::ALWAYS);
                let size = size_within(body, limit)?;
                room = room.saturating_sub(size);
                Some(body)
            });
        }
    }

    fn limit(&self, caller: WordId, callee: WordId, in_loop: bool) -> usize {
        let compact = self.compact_library && self.program.words[caller].library;
        if compact || !in_loop && !self.hot.contains(caller) {
            limit::ALWAYS
        } else if self.program.words[callee].library {
            limit::LIBRARY
        } else if self.uses[callee] == 1 {
            limit::ONLY_CALL
        } else if in_loop {
            limit::IN_LOOP
        } else {
            limit::HOT
        }
    }
}

/// Inlines a small recursive word into itself, so that its base case needs no call.
pub fn inline_recursion(word: WordId, flow: &mut Flow, sites: &mut Sites) {
    // A loop needs the registers that a copy would take.
    if !flow.shape().loops.is_empty() {
        return;
    }
    let original = flow.clone();
    let calls = |flow: &Flow| {
        flow.steps()
            .filter(|step| step.op == Op::Call(word))
            .count()
    };
    for _ in 0..2 {
        if size(flow) + calls(flow) * size(&original) > limit::RECURSIVE {
            return;
        }
        for block in flow.blocks.keys() {
            inline_in_block(flow, block, sites, |callee| {
                (callee == word).then_some(&original)
            });
        }
    }
}

/// Replaces each call in `block` for which `choose` gives a graph.
fn inline_in_block<'a>(
    flow: &mut Flow,
    block: BlockId,
    sites: &mut Sites,
    mut choose: impl FnMut(WordId) -> Option<&'a Flow>,
) {
    let Block { end, site, .. } = flow.blocks[block];
    let mut current = block;
    for step in std::mem::take(&mut flow.blocks[block].steps) {
        let callee = match step.op {
            Op::Call(callee) => choose(callee),
            _ => None,
        };
        match callee {
            Some(callee) => current = splice(flow, current, callee, step.site, sites),
            None => flow.blocks[current].steps.push(step),
        }
    }
    flow.blocks[current].end = end;
    flow.blocks[current].site = site;
}

/// Continues `block` with a copy of `callee`, and returns the block in which the caller goes on.
fn splice(
    flow: &mut Flow,
    block: BlockId,
    callee: &Flow,
    call: SiteId,
    sites: &mut Sites,
) -> BlockId {
    let first_local = flow.locals as usize;
    flow.locals += callee.locals;
    let mut copy = |original: &Block| {
        let mut copy = original.clone();
        copy.site = call;
        for step in &mut copy.steps {
            if let Op::LocalFetch(local) | Op::LocalStore(local) | Op::LocalAddress(local) =
                &mut step.op
            {
                *local = LocalId::new(first_local + local.index());
            }
            step.site = if can_fail(step.op) {
                nest(sites, call, step.site)
            } else {
                call
            };
        }
        copy
    };
    let entry = &callee.blocks[Flow::ENTRY];
    if entry.end == End::Exit {
        flow.blocks[block].steps.extend(copy(entry).steps);
        return block;
    }
    let first = flow.blocks.len();
    let after = BlockId::new(first + callee.blocks.len());
    for original in callee.blocks.values() {
        let mut copy = copy(original);
        for next in copy.end.successors_mut() {
            *next = BlockId::new(first + next.index());
        }
        if copy.end == End::Exit {
            copy.end = End::Jump(after);
        }
        flow.blocks.push(copy);
    }
    flow.blocks[block].end = End::Jump(BlockId::new(first));
    flow.add(Vec::new(), End::Stop, call)
}

/// The site of `inner` when inlined at `call`, which may itself lie in inlined code.
fn nest(sites: &mut Sites, call: SiteId, inner: SiteId) -> SiteId {
    let site = sites[call];
    let inner = site
        .inner
        .expand()
        .map_or(inner, |between| nest(sites, between, inner));
    sites.push(Site {
        inner: inner.into(),
        ..site
    })
}

/// Whether a backtrace can name this op.
fn can_fail(op: Op) -> bool {
    matches!(op, Op::Call(_) | Op::Prim(_)) && op_size(op) > 0
}

fn op_size(op: Op) -> usize {
    match op {
        Op::Call(_) => 3,
        Op::Prim(prim) => usize::from(prim.shuffle().is_none() && !prim.uses_return_stack()),
        _ => 0,
    }
}

fn block_size(block: &Block) -> usize {
    let steps: usize = block.steps.iter().map(|step| op_size(step.op)).sum();
    steps + usize::from(matches!(block.end, End::Branch(..)))
}

fn size(flow: &Flow) -> usize {
    flow.blocks.values().map(block_size).sum()
}

/// The size of `flow`, unless it is over `limit` or has very many steps that cost nothing.
fn size_within(flow: &Flow, limit: usize) -> Option<usize> {
    let (mut size, mut steps) = (0, 0);
    for block in flow.blocks.values() {
        steps += block.steps.len();
        if steps > 5 * limit || size > limit {
            return None;
        }
        size += block_size(block);
    }
    (size <= limit).then_some(size)
}
