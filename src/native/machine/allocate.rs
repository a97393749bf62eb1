//! Gives each virtual register a machine register, by colouring the interference graph.

use super::interference::{Affinity, Interference, Liveness, Range};
use super::ir::{Code, Op, Operand, Registers};
use super::registers::{Reg, RegSet, RegisterPlan};
use super::spill::Spiller;
use crate::arch::CellWidth;

/// Replaces every virtual register in `code`.
pub fn allocate(code: &mut Code, plan: &RegisterPlan, cell: CellWidth) {
    let shape = code.shape();
    let mut spiller = Spiller::new(cell);
    loop {
        let liveness = Liveness::of(code, &shape);
        let graph = Interference::of(code, &shape, &liveness, cell.bytes());
        let mut colouring = Colouring::new(code, graph, plan, &spiller);
        colouring.coalesce(code, &spiller);
        let spilled = colouring.colour();
        if spilled.is_empty() {
            return rename(code, |reg| {
                colouring.colours[colouring.find(reg).number()].unwrap_or(reg)
            });
        }
        // Only what is spilled stays merged: the rest may pair up better in the next round.
        rename(code, |reg| {
            Some(colouring.find(reg))
                .filter(|root| spilled.binary_search(root).is_ok())
                .unwrap_or(reg)
        });
        spiller.spill(code, &shape, &spilled);
    }
}

fn rename(code: &mut Code, new_name: impl Fn(Reg) -> Reg) {
    for block in code.blocks.values_mut() {
        block.registers(|reg, _| *reg = new_name(*reg));
        block.insts.retain(
            |inst| !matches!(inst.op, Op::Move { to, from: Operand::Reg(from) } if to == from),
        );
    }
    if let Some(link) = &mut code.link {
        link.registers(&mut |reg, _| *reg = new_name(*reg));
    }
}

struct Colouring<'a> {
    plan: &'a RegisterPlan,
    ranges: Vec<Range>,
    affinities: Vec<Affinity>,
    pairs: Vec<Affinity>,
    /// The register that each has been merged into.
    merged: Vec<Reg>,
    colours: Vec<Option<Reg>>,
}

impl<'a> Colouring<'a> {
    fn new(code: &Code, graph: Interference, plan: &'a RegisterPlan, spiller: &Spiller) -> Self {
        let Interference {
            mut ranges,
            mut affinities,
            pairs,
        } = graph;
        for (number, range) in ranges
            .iter_mut()
            .enumerate()
            .filter(|(_, range)| range.cost > 0.0)
        {
            if spiller.is_temporary(Reg::numbered(number)) {
                range.cost = f32::INFINITY;
            } else if code.registers[number].constant.is_some() {
                range.cost *= 0.3;
            }
        }
        affinities.sort_by(|a, b| {
            b.is_move
                .cmp(&a.is_move)
                .then(b.weight.total_cmp(&a.weight))
        });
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

    fn find(&self, mut reg: Reg) -> Reg {
        while self.merged[reg.number()] != reg {
            reg = self.merged[reg.number()];
        }
        reg
    }

    fn allowed(&self, reg: Reg) -> RegSet {
        self.plan.allocatable - self.ranges[reg.number()].forbidden
    }

    fn coalesce(&mut self, code: &Code, spiller: &Spiller) {
        for index in 0..self.affinities.len() {
            let Affinity { pair, is_move, .. } = self.affinities[index];
            let mut pair = pair.map(|reg| self.find(reg));
            pair.sort_by_key(|reg| self.ranges[reg.number()].neighbours.len());
            let [small, large] = pair;
            let stays_apart = |reg: Reg| {
                !reg.is_virtual()
                    || code.registers[reg.number()].constant.is_some()
                    || spiller.has_touched(reg)
                    || code.registers[reg.number()].apart
            };
            if small == large || pair.into_iter().any(stays_apart) {
                continue;
            }
            let alike = is_move || self.allowed(small) == self.allowed(large);
            if !alike
                || self.ranges[small.number()]
                    .neighbours
                    .iter()
                    .any(|&n| self.find(n) == large)
            {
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
            range
                .neighbours
                .iter_mut()
                .for_each(|reg| *reg = self.merged[reg.number()]);
            range.neighbours.sort_unstable();
            range.neighbours.dedup();
        }
    }

    /// Briggs's optimistic order: the registers that are hardest to colour come first.
    fn order(&self) -> Vec<Reg> {
        let range = |reg: Reg| &self.ranges[reg.number()];
        let all = (Reg::COUNT..self.ranges.len()).map(Reg::numbered);
        let mut by_cost: Vec<Reg> = all.filter(|&reg| range(reg).cost > 0.0).collect();
        by_cost.sort_by(|&a, &b| range(a).cost.total_cmp(&range(b).cost));
        let mut victims = by_cost.clone();
        let worth = |reg: Reg| range(reg).cost / (range(reg).neighbours.len() as f32 + 1.0).sqrt();
        victims.sort_by(|&a, &b| worth(a).total_cmp(&worth(b)));

        let mut degrees: Vec<usize> = self
            .ranges
            .iter()
            .map(|range| range.neighbours.len())
            .collect();
        let mut queued = vec![false; self.ranges.len()];
        let mut order = Vec::with_capacity(by_cost.len());
        for &reg in by_cost
            .iter()
            .filter(|&&reg| degrees[reg.number()] < self.allowed(reg).len())
        {
            queued[reg.number()] = true;
            order.push(reg);
        }
        let mut victims = victims.into_iter();
        for next in 0..by_cost.len() {
            if next == order.len() {
                order.extend(
                    victims.find(|reg| !std::mem::replace(&mut queued[reg.number()], true)),
                );
            }
            for &neighbour in &range(order[next]).neighbours {
                degrees[neighbour.number()] -= 1;
                if degrees[neighbour.number()] < self.allowed(neighbour).len()
                    && !std::mem::replace(&mut queued[neighbour.number()], true)
                {
                    order.push(neighbour);
                }
            }
        }
        order.reverse();
        order
    }

    /// Returns the registers for which no colour is left, in order.
    fn colour(&mut self) -> Vec<Reg> {
        let mut partners: Vec<Vec<(Reg, f32)>> = vec![Vec::new(); self.ranges.len()];
        for affinity in &self.affinities {
            let [a, b] = affinity.pair.map(|reg| self.find(reg));
            let weight = affinity.weight * if affinity.is_move { 1.0 } else { 0.5 };
            if a != b {
                partners[a.number()].push((b, weight));
                partners[b.number()].push((a, weight));
            }
        }
        let mut beside: Vec<Vec<(Reg, isize, f32)>> = vec![Vec::new(); self.ranges.len()];
        for &Affinity { pair, weight, .. } in &self.pairs {
            let [low, high] = pair.map(|reg| self.find(reg));
            beside[low.number()].push((high, 1, weight));
            beside[high.number()].push((low, -1, weight));
        }
        let mut spilled = Vec::new();
        for reg in self.order() {
            self.colours[reg.number()] = self.best_colour(reg, &partners, &beside[reg.number()]);
            if self.colours[reg.number()].is_none() {
                spilled.push(self.victim(reg));
            }
        }
        spilled.sort_unstable();
        spilled.dedup();
        spilled
    }

    /// What to spill so that `reg` finds room: itself, unless it only carries a spilled value.
    fn victim(&self, reg: Reg) -> Reg {
        let cost = |reg: &Reg| self.ranges[reg.number()].cost;
        if cost(&reg).is_finite() {
            return reg;
        }
        let holds_colour = |n: &Reg| {
            self.colours[n.number()].is_some_and(|colour| self.allowed(reg).contains(colour))
        };
        let holders = self.ranges[reg.number()]
            .neighbours
            .iter()
            .copied()
            .filter(holds_colour);
        let cheapest = holders.min_by(|a, b| cost(a).total_cmp(&cost(b)));
        cheapest
            .filter(|victim| cost(victim).is_finite())
            .expect("no operation needs every register")
    }

    fn best_colour(
        &self,
        reg: Reg,
        partners: &[Vec<(Reg, f32)>],
        beside: &[(Reg, isize, f32)],
    ) -> Option<Reg> {
        let mut free = self.allowed(reg);
        let mut scores = [0f32; Reg::COUNT];
        let mut vote = |voter: Reg, factor: f32| {
            for &(partner, weight) in partners[voter.number()].iter().take(16) {
                if let Some(colour) = self.colours[partner.number()] {
                    scores[colour.number()] += factor * weight;
                }
            }
        };
        vote(reg, 1.0);
        for &(partner, _) in partners[reg.number()].iter().take(16) {
            if self.colours[partner.number()].is_none() {
                vote(partner, 0.3);
            }
        }
        for &neighbour in &self.ranges[reg.number()].neighbours {
            match self.colours[neighbour.number()] {
                Some(colour) => free = free - RegSet::of(colour),
                None => vote(neighbour, -0.4),
            }
        }
        for &(other, step, weight) in beside {
            // Either next to a register that is settled, or where the one beside is likely to be free.
            for colour in free.iter() {
                let next = Reg::numbered(colour.number().wrapping_add_signed(step));
                let fits = self.colours[other.number()].map_or(
                    free.contains(next) && self.allowed(other).contains(next),
                    |settled| settled == next,
                );
                scores[colour.number()] += if fits { 3.0 * weight } else { 0.0 };
            }
        }
        // A preserved register has to be saved, which is worth more than a move or two.
        let score = |colour: &Reg| {
            scores[colour.number()]
                - if self.plan.preserved.contains(*colour) {
                    1.5
                } else {
                    0.0
                }
        };
        let candidates = self
            .plan
            .order
            .iter()
            .copied()
            .filter(|&colour| free.contains(colour));
        candidates
            .rev()
            .max_by(|a, b| score(a).total_cmp(&score(b)))
    }
}
