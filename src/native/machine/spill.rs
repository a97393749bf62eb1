//! Moves virtual registers to the frame.
//!
//! A spilled register gets a second chance in each innermost loop that uses it: there a new
//! register stands in for it, loaded before the loop and stored after.

use rustc_hash::{FxHashMap, FxHashSet};

use super::interference::Liveness;
use super::ir::{Address, Code, Inst, Mb, Op, Operand, Registers, Role, Test};
use super::registers::Reg;
use crate::arch::CellWidth;
use crate::graph::Shape;

/// What has been spilled in one routine.
pub struct Spiller {
    cell: CellWidth,
    /// Where each spilled register, and each stand-in for one, lives when not in a register.
    homes: FxHashMap<Reg, Operand>,
    /// The registers that carry a spilled value to or from one operation.
    temporaries: FxHashSet<Reg>,
}

impl Spiller {
    pub fn new(cell: CellWidth) -> Self {
        Spiller {
            cell,
            homes: FxHashMap::default(),
            temporaries: FxHashSet::default(),
        }
    }

    pub fn is_temporary(&self, reg: Reg) -> bool {
        self.temporaries.contains(&reg)
    }

    /// Whether spilling made `reg`.
    pub fn has_touched(&self, reg: Reg) -> bool {
        self.is_temporary(reg) || self.homes.contains_key(&reg)
    }

    /// Removes the registers `spilled`, which are in order, from `code`.
    pub fn spill(&mut self, code: &mut Code, shape: &Shape<Mb>, spilled: &[Reg]) {
        let mut splittable = Vec::new();
        for &reg in spilled {
            self.homes
                .entry(reg)
                .or_insert_with(|| match code.registers[reg.number()].constant {
                    Some(constant) => Operand::Const(constant),
                    None => {
                        splittable.push(reg);
                        code.slots += 1;
                        Operand::Mem(Address::at(
                            Reg::RP,
                            ((code.slots - 1) * self.cell.bytes()).into(),
                        ))
                    }
                });
        }
        if !shape.loops.is_empty() {
            self.split_at_loops(code, shape, &splittable);
        }
        let homes: FxHashMap<Reg, Operand> =
            spilled.iter().map(|reg| (*reg, self.homes[reg])).collect();
        if let Some(Operand::Reg(link)) = code.link {
            code.link = homes.get(&link).copied().or(code.link);
        }
        for &block in &shape.order {
            let mut rewritten = Vec::new();
            for Inst { op, site } in std::mem::take(&mut code.blocks[block].insts) {
                rewritten.extend(
                    self.rewrite(code, op, &homes)
                        .into_iter()
                        .map(|op| Inst { op, site }),
                );
            }
            let (mut end, site) = (
                std::mem::take(&mut code.blocks[block].end),
                code.blocks[block].site,
            );
            let (loads, _) = self.through_temporaries(code, &mut end, &homes);
            rewritten.extend(loads.into_iter().map(|op| Inst { op, site }));
            (code.blocks[block].insts, code.blocks[block].end) = (rewritten, end);
        }
    }

    fn split_at_loops(&mut self, code: &mut Code, shape: &Shape<Mb>, spilled: &[Reg]) {
        let liveness = Liveness::of(code, shape);
        for (index, each) in shape.loops.iter().enumerate() {
            let innermost = each
                .nodes
                .iter()
                .all(|&block| shape.innermost(block) == Some(index));
            let Some(preheader) = shape.preheader(index).filter(|_| innermost) else {
                continue;
            };
            // Each spilled register that the loop names, with its stand-in and whether it is set.
            let mut stand_ins: Vec<(Reg, Reg, bool)> = Vec::new();
            for &id in &each.nodes {
                let mut block = std::mem::take(&mut code.blocks[id]);
                block.registers(|reg, role| {
                    if spilled.binary_search(reg).is_ok() {
                        let known = stand_ins.iter().position(|(original, ..)| original == reg);
                        let position = known.unwrap_or_else(|| {
                            stand_ins.push((*reg, code.fresh(None), false));
                            stand_ins.len() - 1
                        });
                        stand_ins[position].2 |= role == Role::Def;
                        *reg = stand_ins[position].1;
                    }
                });
                code.blocks[id] = block;
            }
            let exits = each
                .nodes
                .iter()
                .flat_map(|&block| code.blocks[block].end.successors());
            let exits: Vec<Mb> = exits.filter(|&next| !shape.in_loop(next, index)).collect();
            for (original, stand_in, is_set) in stand_ins {
                self.homes.insert(stand_in, self.homes[&original]);
                let copy = |to, from, site| Inst {
                    op: Op::Move {
                        to,
                        from: Operand::Reg(from),
                    },
                    site,
                };
                if liveness.is_live_in(each.header, original) {
                    let block = &mut code.blocks[preheader];
                    block.insts.push(copy(stand_in, original, block.site));
                }
                for &exit in exits
                    .iter()
                    .filter(|&&exit| is_set && liveness.is_live_in(exit, original))
                {
                    let block = &mut code.blocks[exit];
                    block.insts.insert(0, copy(original, stand_in, block.site));
                }
            }
        }
    }

    fn rewrite(&mut self, code: &mut Code, mut op: Op, homes: &FxHashMap<Reg, Operand>) -> Vec<Op> {
        let bytes = self.cell.bytes();
        match &mut op {
            Op::Move { to, from } => {
                let source = &if let Operand::Reg(reg) = *from {
                    homes.get(&reg).copied().unwrap_or(*from)
                } else {
                    *from
                };
                match homes.get(to) {
                    Some(Operand::Const(_)) => return Vec::new(),
                    Some(home) if home == source => return Vec::new(),
                    Some(&Operand::Mem(to)) => {
                        op = Op::Store {
                            bytes,
                            to,
                            from: *from,
                        }
                    }
                    _ => {}
                }
            }
            // Only a second operand can stay in storage.
            Op::Binary {
                op,
                a,
                b: Operand::Reg(b),
                ..
            } if op.commutes() && homes.contains_key(a) => {
                std::mem::swap(a, b);
            }
            Op::Select { test, .. } | Op::Bump { test, .. } => {
                if let Test::Cells(cond, a, Operand::Reg(b)) = test
                    && homes.contains_key(a)
                {
                    *cond = cond.swapped();
                    std::mem::swap(a, b);
                }
            }
            _ => {}
        }
        let (mut ops, stores) = self.through_temporaries(code, &mut op, homes);
        // What a loop's stand-in loads and stores comes to nothing if it is spilled in its turn.
        if matches!(op, Op::Store { to, from: Operand::Mem(from), bytes: stored } if to == from && stored == bytes && to.base == Some(Reg::RP))
        {
            return ops;
        }
        ops.push(op);
        ops.extend(stores);
        ops
    }

    /// Takes spilled registers out of `op`. Returns what must come before it and after it.
    fn through_temporaries(
        &mut self,
        code: &mut Code,
        op: &mut impl Registers,
        homes: &FxHashMap<Reg, Operand>,
    ) -> (Vec<Op>, Vec<Op>) {
        op.operands(&mut |operand| {
            if let Operand::Reg(reg) = operand {
                *operand = homes.get(reg).copied().unwrap_or(*operand);
            }
        });
        let (mut loads, mut stores) = (Vec::new(), Vec::new());
        let mut carriers: Vec<(Reg, Reg)> = Vec::new();
        op.registers(&mut |reg, role| {
            let Some(&home) = homes.get(reg) else { return };
            let known = carriers
                .iter()
                .find(|(spilled, _)| spilled == reg)
                .map(|&(_, carrier)| carrier);
            let carrier = known.unwrap_or_else(|| code.fresh(None));
            self.temporaries.insert(carrier);
            carriers.push((*reg, carrier));
            *reg = carrier;
            match (role, home) {
                (Role::Use, _) if known.is_none() => loads.push(Op::Move {
                    to: carrier,
                    from: home,
                }),
                (Role::Def, Operand::Mem(to)) => {
                    stores.push(Op::Store {
                        bytes: self.cell.bytes(),
                        to,
                        from: Operand::Reg(carrier),
                    });
                }
                _ => {}
            }
        });
        (loads, stores)
    }
}
