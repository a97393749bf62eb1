//! Finds which virtual registers are alive at once, and which would like to share a register.

use smallvec::SmallVec;

use crate::graph::Shape;
use crate::native::machine::ir::{Block, Code, End, Mb, Op, Operand};
use crate::native::machine::liveness::Liveness;
use crate::native::machine::registers::{Reg, RegSet};
use crate::native::machine::visit::{Registers, Role};

/// A block in a loop is taken to run so many times as often as one outside it, up to a depth.
const TURNS: f32 = 8.0;
const DEEPEST: u32 = 12;
/// The frequency of a block that ends in an exception.
const RARELY: f32 = 0.01;

/// Two registers that would save an instruction by being one.
#[derive(Clone, Copy)]
pub struct Affinity {
    pub pair: [Reg; 2],
    pub weight: f32,
    pub cause: Cause,
}

/// Why two registers attract each other, the strongest reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Move,
    /// An instruction's form: it takes two addresses, or a run of registers.
    Form,
}

/// What the allocator knows of one virtual register.
#[derive(Clone, Default)]
pub struct Range {
    pub neighbours: Vec<Reg>,
    /// The machine registers that are in use, or changed by a call, during its life.
    pub forbidden: RegSet,
    /// How often it is read and written.
    pub cost: f32,
}

/// The interference graph of a routine.
pub struct Interference {
    pub ranges: Vec<Range>,
    pub affinities: Vec<Affinity>,
    /// The registers of which the second should follow the first, for LM or STM.
    pub pairs: Vec<Affinity>,
}

/// A guess at how often `block` runs.
fn frequency(code: &Code, shape: &Shape<Mb>, block: Mb) -> f32 {
    if code.blocks[block].end == End::Stop {
        return RARELY;
    }
    let every_turn = shape
        .innermost(block)
        .is_none_or(|id| shape.runs_every_turn(block, id));
    TURNS.powi(shape.depth(block).min(DEEPEST) as i32) * if every_turn { 1.0 } else { 0.5 }
}

/// A walk backwards through one block.
struct Walk<'a> {
    graph: &'a mut Interference,
    live: Vec<Reg>,
    live_machine: RegSet,
    weight: f32,
}

impl Interference {
    pub fn of(code: &mut Code, shape: &Shape<Mb>, cell: u32) -> Self {
        let liveness = Liveness::of(code, shape);
        let mut graph = Interference {
            ranges: vec![Range::default(); code.registers.len()],
            affinities: Vec::new(),
            pairs: Vec::new(),
        };
        for &id in &shape.order {
            let successors = code.blocks[id].end.successors().into_iter();
            let mut live: Vec<Reg> = successors
                .flat_map(|next| liveness.live_in(next))
                .copied()
                .collect();
            live.sort_unstable();
            live.dedup();
            let mut walk = Walk {
                graph: &mut graph,
                live,
                live_machine: RegSet::EMPTY,
                weight: frequency(code, shape, id),
            };
            walk.through(&mut code.blocks[id], cell);
        }
        for range in &mut graph.ranges {
            range.neighbours.sort_unstable();
            range.neighbours.dedup();
        }
        graph
    }
}

impl Walk<'_> {
    fn through(&mut self, block: &mut Block, cell: u32) {
        self.step(&mut block.end, None);
        if let End::Return { link, .. } | End::TailCall { link, .. } = block.end
            && let Some(link) = link
        {
            self.attract(link, Reg::LINK, Cause::Form);
        }
        for two in block.insts.windows(2) {
            if let Some(moves) = two[0].op.pair(&two[1].op, cell) {
                self.graph.pairs.push(Affinity {
                    pair: moves.registers,
                    weight: self.weight,
                    cause: Cause::Form,
                });
            }
        }
        for inst in block.insts.iter_mut().rev() {
            let copied = self.note_affinities(&inst.op);
            self.step(&mut inst.op, copied);
        }
    }

    fn attract(&mut self, a: Reg, b: Reg, cause: Cause) {
        self.graph.affinities.push(Affinity {
            pair: [a, b],
            weight: self.weight,
            cause,
        });
    }

    /// Returns the source of `op`, if it is a move between registers.
    fn note_affinities(&mut self, op: &Op) -> Option<Reg> {
        match *op {
            Op::Move {
                to,
                from: Operand::Reg(from),
            } => {
                self.attract(to, from, Cause::Move);
                return Some(from);
            }
            Op::Binary { op, to, a, b } => {
                self.attract(to, a, Cause::Form);
                if let (true, Operand::Reg(b)) = (op.commutes(), b) {
                    self.attract(to, b, Cause::Form);
                }
            }
            Op::AddSigned { to, a, .. } | Op::Bump { to, a, .. } => {
                self.attract(to, a, Cause::Form)
            }
            Op::Select { to, yes, no, .. } => {
                for arm in [no, yes] {
                    if let Operand::Reg(arm) = arm {
                        self.attract(to, arm, Cause::Form);
                    }
                }
            }
            _ => {}
        }
        None
    }

    /// Steps backwards over one operation. What it sets may share a register with `copied`.
    fn step(&mut self, op: &mut impl Registers, copied: Option<Reg>) {
        let mut named: SmallVec<[(Reg, Role); 6]> = SmallVec::new();
        op.registers(&mut |reg, role| named.push((*reg, role)));
        let defs = || {
            named
                .iter()
                .filter(|(_, role)| *role == Role::Def)
                .map(|&(reg, _)| reg)
        };
        let (reads, sets) = op.implicit();
        let sets = sets | defs().filter(|def| !def.is_virtual()).collect();
        // Even a result that nothing uses needs a register, and not that of the other result.
        let virtual_defs = || defs().filter(|def| def.is_virtual());
        virtual_defs().for_each(|def| self.make_live(def));
        virtual_defs().for_each(|def| self.define(def, copied));
        self.live.retain(|&reg| defs().all(|def| def != reg));
        if !sets.is_empty() {
            for &reg in self.live.iter().filter(|&&reg| Some(reg) != copied) {
                self.graph.ranges[reg.number()].forbidden |= sets;
            }
        }
        self.live_machine = (self.live_machine - sets) | reads;
        for &(reg, role) in &named {
            self.graph.ranges[reg.number()].cost += self.weight;
            match role {
                Role::Use if reg.is_virtual() => self.make_live(reg),
                Role::Use => self.live_machine |= RegSet::of(reg),
                Role::Def => {}
            }
        }
    }

    /// Keeps `def` apart from all that is alive, but for `copied`.
    fn define(&mut self, def: Reg, copied: Option<Reg>) {
        let ranges = &mut self.graph.ranges;
        let shared = copied
            .into_iter()
            .filter(|from| !from.is_virtual())
            .collect();
        ranges[def.number()].forbidden |= self.live_machine - shared;
        for &other in &self.live {
            if other != def && Some(other) != copied {
                ranges[def.number()].neighbours.push(other);
                ranges[other.number()].neighbours.push(def);
            }
        }
    }

    fn make_live(&mut self, reg: Reg) {
        if !self.live.contains(&reg) {
            self.live.push(reg);
        }
    }
}
