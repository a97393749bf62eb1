//! A colon word as a control-flow graph of stack operations.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use smallvec::smallvec;

use super::{Colon, FrameOp, LocalId, Op, Prim, Value, WordId};
use crate::graph::{Edges, Shape, reverse_postorder};
use crate::source::Span;

/// The blocks of one word. Block 0 is the entry, and nothing jumps to it.
#[derive(Clone, Debug, Default)]
pub struct Flow {
    /// The blocks; some may be unreachable.
    pub blocks: PrimaryMap<BlockId, Block>,
    /// How many locals it has. The steps themselves set them to zero.
    pub locals: u32,
}

/// Names a block of a [`Flow`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(u32);
entity_impl!(BlockId, "b");

/// Steps that run in order, and where control goes next.
#[derive(Clone, Debug)]
pub struct Block {
    /// The steps: any op that neither jumps, returns nor works on a frame.
    pub steps: Vec<Step>,
    /// Where control goes.
    pub end: End,
    /// The source of the end.
    pub site: SiteId,
}

/// An op and its source.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// What it does.
    pub op: Op,
    /// Where it comes from.
    pub site: SiteId,
}

/// How a block ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Goes on in another block.
    Jump(BlockId),
    /// Goes to the first block if the condition holds, else to the second.
    Branch(Condition, [BlockId; 2]),
    /// Returns.
    Exit,
    /// The last step never returns.
    Stop,
}

/// What a branch asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// `( flag -- )` Is it non-zero?
    If,
    /// `( limit index -- )` Is the loop entered?
    QueryDo,
    /// Does the loop go round again?
    Loop,
    /// `( step -- )` Does the loop go round again?
    PlusLoop,
}

/// Names a [`Site`].
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SiteId(u32);
entity_impl!(SiteId, "site");

/// A place in a word's source, and the place in the word inlined there, if any.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The word.
    pub word: WordId,
    /// The place in it.
    pub span: Span,
    /// The place within the callee.
    pub inner: PackedOption<SiteId>,
}

/// The sites of a whole program.
pub type Sites = PrimaryMap<SiteId, Site>;

impl Flow {
    /// The block in which the word starts.
    pub const ENTRY: BlockId = BlockId(0);

    /// Cuts the ops of `word` into blocks.
    pub fn of(word: WordId, colon: &Colon, sites: &mut Sites) -> Self {
        let first_site = sites.len();
        for &span in &colon.spans {
            sites.push(Site {
                word,
                span,
                inner: None.into(),
            });
        }
        let site_of = |index: usize| SiteId::new(first_site + index.min(colon.ops.len() - 1));

        let mut flow = Flow {
            blocks: PrimaryMap::new(),
            locals: colon.locals,
        };
        flow.add(Vec::new(), End::Stop, site_of(0));
        let mut starts: Vec<Option<BlockId>> = vec![None; colon.ops.len() + 1];
        let mut start = |flow: &mut Flow, index: usize| {
            *starts[index].get_or_insert_with(|| flow.add(Vec::new(), End::Stop, site_of(index)))
        };
        let ends: Vec<Option<End>> = (colon.ops.iter().enumerate())
            .map(|(index, &op)| End::of(op, index, |index| start(&mut flow, index)))
            .collect();

        let mut current = Flow::ENTRY;
        for (index, &op) in colon.ops.iter().enumerate() {
            let site = site_of(index);
            if let Some(next) = starts[index] {
                if index == 0 || ends[index - 1].is_none() {
                    flow.blocks[current].end = End::Jump(next);
                }
                current = next;
            }
            flow.blocks[current].site = site;
            match ends[index] {
                Some(end) => flow.blocks[current].end = end,
                None => current = flow.append(current, Step { op, site }),
            }
        }
        flow
    }

    /// Adds a block.
    pub fn add(&mut self, steps: Vec<Step>, end: End, site: SiteId) -> BlockId {
        self.blocks.push(Block { steps, end, site })
    }

    /// Its order and loops.
    pub fn shape(&self) -> Shape<BlockId> {
        Shape::new(self.blocks.len(), |block| {
            self.blocks[block].end.successors()
        })
    }

    /// The blocks that can run, in reverse postorder.
    pub fn order(&self) -> Vec<BlockId> {
        reverse_postorder(self.blocks.len(), |block| {
            self.blocks[block].end.successors()
        })
    }

    /// Takes the last step that runs `op` out of `block`, and moves what followed it to a new block.
    /// Returns the step and that block; the caller must give `block` an end that leads there.
    pub fn split_at_last(&mut self, block: BlockId, op: Op) -> Option<(Step, BlockId)> {
        let Block { steps, end, site } = &mut self.blocks[block];
        let index = steps.iter().rposition(|step| step.op == op)?;
        let rest = Block {
            steps: steps.split_off(index + 1),
            end: *end,
            site: *site,
        };
        let step = steps.remove(index);
        Some((step, self.blocks.push(rest)))
    }

    /// The steps of all blocks.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.blocks.values().flat_map(|block| &block.steps)
    }

    /// Whether the address of a local is ever taken.
    pub fn lends_locals(&self) -> bool {
        self.steps()
            .any(|step| matches!(step.op, Op::LocalAddress(_)))
    }

    /// Gives the arms of `?DUP IF` and `?DUP 0= IF` a fixed stack effect. Returns whether it did.
    pub fn fuse_query_dup(&mut self, id: BlockId) -> bool {
        let Block {
            steps,
            end: End::Branch(Condition::If, [yes, no]),
            site,
        } = &mut self.blocks[id]
        else {
            return false;
        };
        let (yes, no, site) = (*yes, *no, *site);
        let is = |back: usize, prim| {
            steps.len() >= back && steps[steps.len() - back].op == Op::Prim(prim)
        };
        let (length, nonzero, zero) = if is(1, Prim::QueryDup) {
            (1, yes, no)
        } else if is(2, Prim::QueryDup) && is(1, Prim::ZeroEqual) {
            (2, no, yes)
        } else {
            return false;
        };
        steps.truncate(steps.len() - length);
        steps.push(Step::prim(Prim::Dup, site));
        let zero = self.add(vec![Step::prim(Prim::Drop, site)], End::Jump(zero), site);
        self.blocks[id].end = End::Branch(Condition::If, [nonzero, zero]);
        true
    }

    /// Adds `step` to `block`, and returns the block in which the next step belongs.
    fn append(&mut self, block: BlockId, step: Step) -> BlockId {
        let site = step.site;
        let steps = &mut self.blocks[block].steps;
        // A `THROW` that may meet a zero becomes a branch, so that the step itself never returns.
        let throws = matches!(steps.last(), Some(last) if last.number().is_some_and(|n| n != 0));
        match step.op {
            Op::Frame(FrameOp::Open) => {
                for local in (0..self.locals as usize).map(LocalId::new) {
                    let zero = [Op::Literal(Value::Number(0)), Op::LocalStore(local)];
                    steps.extend(zero.map(|op| Step { op, site }));
                }
            }
            Op::Frame(_) => {}
            Op::Prim(Prim::Throw) if !throws => {
                steps.push(Step::prim(Prim::Dup, site));
                let thrown = self.add(vec![step], End::Stop, site);
                let next = self.add(vec![Step::prim(Prim::Drop, site)], End::Stop, site);
                self.blocks[block].end = End::Branch(Condition::If, [thrown, next]);
                return next;
            }
            Op::Prim(Prim::Throw | Prim::Halt) => {
                steps.push(step);
                return self.add(Vec::new(), End::Stop, site);
            }
            _ => steps.push(step),
        }
        block
    }
}

impl Step {
    /// The step that runs `prim`.
    pub fn prim(prim: Prim, site: SiteId) -> Self {
        Step {
            op: Op::Prim(prim),
            site,
        }
    }

    /// Steps from the same source that run `ops`.
    pub fn replaced_by(self, ops: impl IntoIterator<Item = Op>) -> Vec<Step> {
        ops.into_iter().map(|op| Step { op, ..self }).collect()
    }

    /// The number that it pushes, if it is such a literal.
    pub fn number(&self) -> Option<i64> {
        match self.op {
            Op::Literal(Value::Number(number)) => Some(number),
            _ => None,
        }
    }
}

impl End {
    /// How `op`, the op at `index`, ends its block, if it does. `block_at` starts a block at an op.
    fn of(op: Op, index: usize, mut block_at: impl FnMut(usize) -> BlockId) -> Option<End> {
        if op == Op::Exit {
            block_at(index + 1);
            return Some(End::Exit);
        }
        let (target, next) = (block_at(op.target()?.index()), block_at(index + 1));
        Some(match op {
            Op::JumpIfZero(_) => End::Branch(Condition::If, [next, target]),
            Op::QueryDo(_) => End::Branch(Condition::QueryDo, [next, target]),
            Op::Loop(_) => End::Branch(Condition::Loop, [target, next]),
            Op::PlusLoop(_) => End::Branch(Condition::PlusLoop, [target, next]),
            _ => End::Jump(target),
        })
    }

    /// The blocks that it may go to.
    pub fn successors(self) -> Edges<BlockId> {
        match self {
            End::Jump(next) => smallvec![next],
            End::Branch(_, arms) => Edges::from_buf(arms),
            End::Exit | End::Stop => Edges::new(),
        }
    }

    /// The blocks that it may go to, for changing.
    pub fn successors_mut(&mut self) -> &mut [BlockId] {
        match self {
            End::Jump(next) => std::slice::from_mut(next),
            End::Branch(_, arms) => arms,
            End::Exit | End::Stop => &mut [],
        }
    }
}

impl Condition {
    /// The cells that it takes from the data stack.
    pub fn inputs(self) -> u32 {
        match self {
            Condition::Loop => 0,
            Condition::If | Condition::PlusLoop => 1,
            Condition::QueryDo => 2,
        }
    }
}
