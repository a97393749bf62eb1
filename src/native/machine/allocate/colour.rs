//! One round of colouring: merges registers that attract each other, then chooses for each.

use super::interference::{Affinity, Cause, Interference, Range};
use super::spill::Spiller;
use crate::native::machine::ir::Code;
use crate::native::machine::registers::{Reg, RegSet, RegisterPlan};

/// The weights of a choice, with 1 for a move that is saved.
mod weight {
    /// Making a constant again, beside storing and loading a value.
    pub const CONSTANT: f32 = 0.3;
    /// Suiting a two-address instruction.
    pub const FORM: f32 = 0.5;
    /// What a partner that has no colour yet would like.
    pub const PARTNER: f32 = 0.3;
    /// What a neighbour that has no colour yet would like.
    pub const NEIGHBOUR: f32 = -0.4;
    /// Allowing an LM or STM.
    pub const PAIR: f32 = 3.0;
    /// Having to save a preserved register.
    pub const SAVING: f32 = -1.5;
}

/// So many of a register's partners are heard.
const MOST_VOTERS: usize = 16;

/// What one register would like of its colour.
#[derive(Clone, Default)]
struct Wishes {
    /// The same as each of these, with a weight.
    partners: Vec<(Reg, f32)>,
    /// That each of these has the next colour up (1) or down (-1), with a weight.
    beside: Vec<(Reg, isize, f32)>,
}

pub struct Colouring<'a> {
    plan: &'a RegisterPlan,
    ranges: Vec<Range>,
    affinities: Vec<Affinity>,
    pairs: Vec<Affinity>,
    /// The register that each has been merged into.
    merged: Vec<Reg>,
    colours: Vec<Option<Reg>>,
}

impl<'a> Colouring<'a> {
    pub fn new(
        code: &Code,
        graph: Interference,
        plan: &'a RegisterPlan,
        spiller: &Spiller,
    ) -> Self {
        let Interference {
            mut ranges,
            mut affinities,
            pairs,
        } = graph;
        let numbered = ranges.iter_mut().enumerate();
        for (number, range) in numbered.filter(|(_, range)| range.cost > 0.0) {
            if spiller.is_temporary(Reg::numbered(number)) {
                range.cost = f32::INFINITY;
            } else if code.registers[number].constant.is_some() {
                range.cost *= weight::CONSTANT;
            }
        }
        affinities.sort_by(|a, b| a.cause.cmp(&b.cause).then(b.weight.total_cmp(&a.weight)));
        let merged: Vec<Reg> = (0..ranges.len()).map(Reg::numbered).collect();
        let colours = merged
            .iter()
            .map(|&reg| Some(reg).filter(|reg| !reg.is_virtual()))
            .collect();
        Colouring {
            plan,
            ranges,
            affinities,
            pairs,
            merged,
            colours,
        }
    }

    /// The register that stands for `reg` after merging.
    pub fn find(&self, mut reg: Reg) -> Reg {
        while self.merged[reg.number()] != reg {
            reg = self.merged[reg.number()];
        }
        reg
    }

    pub fn colour_of(&self, reg: Reg) -> Option<Reg> {
        self.colours[reg.number()]
    }

    fn range(&self, reg: Reg) -> &Range {
        &self.ranges[reg.number()]
    }

    fn allowed(&self, reg: Reg) -> RegSet {
        self.plan.allocatable - self.range(reg).forbidden
    }

    /// Merges the registers of each affinity that do not interfere, the strongest first.
    pub fn coalesce(&mut self, code: &Code, spiller: &Spiller) {
        let stays_apart = |reg: Reg| {
            let known = code.registers[reg.number()];
            !reg.is_virtual() || known.constant.is_some() || known.apart || spiller.has_touched(reg)
        };
        for index in 0..self.affinities.len() {
            let Affinity { pair, cause, .. } = self.affinities[index];
            let mut pair = pair.map(|reg| self.find(reg));
            pair.sort_by_key(|&reg| self.range(reg).neighbours.len());
            let [small, large] = pair;
            if small == large || pair.into_iter().any(stays_apart) {
                continue;
            }
            let alike = cause == Cause::Move || self.allowed(small) == self.allowed(large);
            let mut neighbours = self.range(small).neighbours.iter();
            if !alike || neighbours.any(|&reg| self.find(reg) == large) {
                continue;
            }
            let absorbed = std::mem::take(&mut self.ranges[small.number()]);
            let range = &mut self.ranges[large.number()];
            range.neighbours.extend(absorbed.neighbours);
            range.forbidden |= absorbed.forbidden;
            range.cost += absorbed.cost;
            self.merged[small.number()] = large;
        }
        for number in 0..self.ranges.len() {
            self.merged[number] = self.find(Reg::numbered(number));
        }
        for range in &mut self.ranges {
            for reg in &mut range.neighbours {
                *reg = self.merged[reg.number()];
            }
            range.neighbours.sort_unstable();
            range.neighbours.dedup();
        }
    }

    /// Briggs's optimistic order: the registers that are hardest to colour come first.
    fn order(&self) -> Vec<Reg> {
        let cost = |reg: Reg| self.range(reg).cost;
        let all = (Reg::COUNT..self.ranges.len()).map(Reg::numbered);
        let mut by_cost: Vec<Reg> = all.filter(|&reg| cost(reg) > 0.0).collect();
        by_cost.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let mut victims = by_cost.clone();
        let worth = |reg: Reg| cost(reg) / (self.range(reg).neighbours.len() as f32 + 1.0).sqrt();
        victims.sort_by(|&a, &b| worth(a).total_cmp(&worth(b)));

        // Take registers out of the graph: one that is sure of a colour if there is one, else a victim.
        let mut degrees: Vec<usize> = self.ranges.iter().map(|r| r.neighbours.len()).collect();
        let mut queued = vec![false; self.ranges.len()];
        let mut is_new = |reg: &Reg| !std::mem::replace(&mut queued[reg.number()], true);
        let is_sure = |reg: Reg, degrees: &[usize]| degrees[reg.number()] < self.allowed(reg).len();
        let sure = by_cost
            .iter()
            .copied()
            .filter(|&reg| is_sure(reg, &degrees));
        let mut order: Vec<Reg> = sure.filter(&mut is_new).collect();
        let mut victims = victims.into_iter();
        for next in 0..by_cost.len() {
            if next == order.len() {
                order.extend(victims.find(&mut is_new));
            }
            for &neighbour in &self.range(order[next]).neighbours {
                degrees[neighbour.number()] -= 1;
                if is_sure(neighbour, &degrees) && is_new(&neighbour) {
                    order.push(neighbour);
                }
            }
        }
        order.reverse();
        order
    }

    fn wishes(&self) -> Vec<Wishes> {
        let mut wishes = vec![Wishes::default(); self.ranges.len()];
        for &Affinity {
            pair,
            weight,
            cause,
        } in &self.affinities
        {
            let [a, b] = pair.map(|reg| self.find(reg));
            let weight = match cause {
                Cause::Move => weight,
                Cause::Form => weight * weight::FORM,
            };
            if a != b {
                wishes[a.number()].partners.push((b, weight));
                wishes[b.number()].partners.push((a, weight));
            }
        }
        for &Affinity { pair, weight, .. } in &self.pairs {
            let [low, high] = pair.map(|reg| self.find(reg));
            wishes[low.number()].beside.push((high, 1, weight));
            wishes[high.number()].beside.push((low, -1, weight));
        }
        wishes
    }

    /// Returns the registers to spill because some found no colour, in order.
    pub fn colour(&mut self) -> Vec<Reg> {
        let wishes = self.wishes();
        let mut spilled = Vec::new();
        for reg in self.order() {
            self.colours[reg.number()] = self.best_colour(reg, &wishes);
            if self.colour_of(reg).is_none() {
                spilled.push(self.victim(reg));
            }
        }
        spilled.sort_unstable();
        spilled.dedup();
        spilled
    }

    /// What to spill so that `reg` finds room: itself, unless it only carries a spilled value.
    fn victim(&self, reg: Reg) -> Reg {
        let cost = |&reg: &Reg| self.range(reg).cost;
        if cost(&reg).is_finite() {
            return reg;
        }
        let is_in_the_way = |&other: &Reg| {
            self.colour_of(other)
                .is_some_and(|colour| self.allowed(reg).contains(colour))
        };
        let neighbours = self.range(reg).neighbours.iter().copied();
        neighbours
            .filter(is_in_the_way)
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .filter(|victim| cost(victim).is_finite())
            .expect("no operation needs every register")
    }

    fn best_colour(&self, reg: Reg, wishes: &[Wishes]) -> Option<Reg> {
        let neighbours = self.range(reg).neighbours.iter();
        let free = self.allowed(reg) - neighbours.filter_map(|&n| self.colour_of(n)).collect();
        let mut scores = self.votes(reg, wishes);
        for &(other, step, weight) in &wishes[reg.number()].beside {
            // Either next to a register that is settled, or where the one beside is likely to be free.
            let fits = |colour: &Reg| {
                let next = Reg::numbered(colour.number().wrapping_add_signed(step));
                let likely = (free & self.allowed(other)).contains(next);
                self.colour_of(other)
                    .map_or(likely, |settled| settled == next)
            };
            for colour in free.iter().filter(fits) {
                scores[colour.number()] += weight::PAIR * weight;
            }
        }
        for colour in self.plan.preserved.iter() {
            scores[colour.number()] += weight::SAVING;
        }
        let candidates = self.plan.order.iter().rev().copied();
        candidates
            .filter(|&colour| free.contains(colour))
            .max_by(|a, b| scores[a.number()].total_cmp(&scores[b.number()]))
    }

    /// How many moves each colour is likely to save if `reg` takes it.
    fn votes(&self, reg: Reg, wishes: &[Wishes]) -> [f32; Reg::COUNT] {
        let partners = |of: Reg| wishes[of.number()].partners.iter().take(MOST_VOTERS);
        let mut scores = [0.0; Reg::COUNT];
        let mut vote = |voter: Reg, factor: f32| {
            for &(partner, weight) in partners(voter) {
                if let Some(colour) = self.colour_of(partner) {
                    scores[colour.number()] += factor * weight;
                }
            }
        };
        let is_open = |other: Reg| self.colour_of(other).is_none();
        vote(reg, 1.0);
        for &(partner, _) in partners(reg).filter(|&&(partner, _)| is_open(partner)) {
            vote(partner, weight::PARTNER);
        }
        for &neighbour in self.range(reg).neighbours.iter().filter(|&&n| is_open(n)) {
            vote(neighbour, weight::NEIGHBOUR);
        }
        scores
    }
}
