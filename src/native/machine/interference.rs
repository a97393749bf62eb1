//! Finds which virtual registers are alive at once, and which would like to share a register.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;

use super::ir::{Code, End, Mb, Op, Operand, Registers, Role};
use super::registers::{Reg, RegSet};
use crate::graph::Shape;

/// The virtual registers that are alive at the start of each block.
pub struct Liveness(Vec<Vec<Reg>>);

impl Liveness {
    pub fn of(code: &mut Code, shape: &Shape<Mb>) -> Self {
        let count = code.registers.len();
        let mut defined: Vec<SmallVec<[Mb; 2]>> = vec![SmallVec::new(); count];
        let mut exposed: Vec<SmallVec<[Mb; 2]>> = vec![SmallVec::new(); count];
        for &block in &shape.order {
            code.blocks[block].registers(|reg, role| {
                let (defined, exposed) = (&mut defined[reg.number()], &mut exposed[reg.number()]);
                if defined.last() != Some(&block) {
                    let list = if role == Role::Def { defined } else { exposed };
                    list.extend((list.last() != Some(&block)).then_some(block));
                }
            });
        }
        let mut live_in = vec![Vec::new(); code.blocks.len()];
        let mut defines = vec![0; code.blocks.len()];
        for number in Reg::COUNT..count {
            let reg = Reg::numbered(number);
            defined[number]
                .iter()
                .for_each(|block| defines[block.index()] = number);
            let pending = &mut exposed[number];
            while let Some(block) = pending.pop() {
                if live_in[block.index()].last() != Some(&reg) {
                    live_in[block.index()].push(reg);
                    pending.extend(
                        shape
                            .predecessors(block)
                            .iter()
                            .copied()
                            .filter(|p| defines[p.index()] != number),
                    );
                }
            }
        }
        Liveness(live_in)
    }

    pub fn live_in(&self, block: Mb) -> &[Reg] {
        &self.0[block.index()]
    }

    pub fn is_live_in(&self, block: Mb, reg: Reg) -> bool {
        self.0[block.index()].binary_search(&reg).is_ok()
    }
}

/// Two registers that would save an instruction by being one.
#[derive(Clone, Copy)]
pub struct Affinity {
    pub pair: [Reg; 2],
    pub weight: f32,
    /// Whether it comes of a move and not of a two-address instruction.
    pub is_move: bool,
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
pub fn frequency(code: &Code, shape: &Shape<Mb>, block: Mb) -> f32 {
    if code.blocks[block].end == End::Stop {
        return 0.01;
    }
    let every_turn = shape.innermost(block).is_none_or(|index| {
        let mut latches = shape
            .predecessors(shape.loops[index].header)
            .iter()
            .filter(|&&p| shape.in_loop(p, index));
        latches.all(|&latch| shape.dominates(block, latch))
    });
    8f32.powi(shape.depth(block).min(12) as i32) * if every_turn { 1.0 } else { 0.5 }
}

struct Builder {
    graph: Interference,
    live: Vec<Reg>,
    live_machine: RegSet,
    weight: f32,
}

impl Interference {
    pub fn of(code: &mut Code, shape: &Shape<Mb>, liveness: &Liveness, cell: u32) -> Self {
        let ranges = vec![Range::default(); code.registers.len()];
        let graph = Interference {
            ranges,
            affinities: Vec::new(),
            pairs: Vec::new(),
        };
        let mut builder = Builder {
            graph,
            live: Vec::new(),
            live_machine: RegSet::EMPTY,
            weight: 0.0,
        };
        for &id in &shape.order {
            builder.weight = frequency(code, shape, id);
            let block = &mut code.blocks[id];
            builder.live_machine = RegSet::EMPTY;
            builder.live.clear();
            builder.live.extend(
                block
                    .end
                    .successors()
                    .iter()
                    .flat_map(|next| &liveness.0[next.index()]),
            );
            builder.live.sort_unstable();
            builder.live.dedup();
            builder.step(&mut block.end, None);
            if let End::Return {
                link: Some(link), ..
            }
            | End::TailCall {
                link: Some(link), ..
            } = block.end
            {
                builder.attract(link, Reg::LINK, false);
            }
            for (_, _, pair) in block
                .insts
                .windows(2)
                .filter_map(|two| two[0].op.pair(&two[1].op, cell))
            {
                builder.graph.pairs.push(Affinity {
                    pair,
                    weight: builder.weight,
                    is_move: false,
                });
            }
            for inst in block.insts.iter_mut().rev() {
                let copied = builder.note_affinities(&inst.op);
                builder.step(&mut inst.op, copied);
            }
        }
        for range in &mut builder.graph.ranges {
            range.neighbours.sort_unstable();
            range.neighbours.dedup();
        }
        builder.graph
    }
}

impl Builder {
    fn attract(&mut self, a: Reg, b: Reg, is_move: bool) {
        self.graph.affinities.push(Affinity {
            pair: [a, b],
            weight: self.weight,
            is_move,
        });
    }

    /// Returns the source of `op`, if it is a move between registers.
    fn note_affinities(&mut self, op: &Op) -> Option<Reg> {
        match *op {
            Op::Move {
                to,
                from: Operand::Reg(from),
            } => {
                self.attract(to, from, true);
                return Some(from);
            }
            Op::Binary { op, to, a, b } => {
                self.attract(to, a, false);
                if let (true, Operand::Reg(b)) = (op.commutes(), b) {
                    self.attract(to, b, false);
                }
            }
            Op::AddSigned { to, a, .. } | Op::Bump { to, a, .. } => self.attract(to, a, false),
            Op::Select { to, yes, no, .. } => {
                for arm in [no, yes] {
                    if let Operand::Reg(arm) = arm {
                        self.attract(to, arm, false);
                    }
                }
            }
            _ => {}
        }
        None
    }

    /// Steps backwards over one operation.
    fn step(&mut self, op: &mut impl Registers, copied: Option<Reg>) {
        let mut named: SmallVec<[(Reg, Role); 6]> = SmallVec::new();
        op.registers(&mut |reg, role| named.push((*reg, role)));
        let (reads, mut sets) = op.implicit();
        let defs = || {
            named
                .iter()
                .filter(|(_, role)| *role == Role::Def)
                .map(|&(reg, _)| reg)
        };
        for def in defs().filter(|def| def.is_virtual()) {
            self.make_live(def);
        }
        for def in defs() {
            if !def.is_virtual() {
                sets |= RegSet::of(def);
                continue;
            }
            let shared = copied
                .filter(|from| !from.is_virtual())
                .map_or(RegSet::EMPTY, RegSet::of);
            self.graph.ranges[def.number()].forbidden |= self.live_machine - shared;
            for &other in self
                .live
                .iter()
                .filter(|&&other| other != def && Some(other) != copied)
            {
                self.graph.ranges[def.number()].neighbours.push(other);
                self.graph.ranges[other.number()].neighbours.push(def);
            }
        }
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

    fn make_live(&mut self, reg: Reg) {
        if !self.live.contains(&reg) {
            self.live.push(reg);
        }
    }
}
