//! Moves virtual registers to the frame.
//!
//! A spilled register gets a second chance in each innermost loop that uses it: there a new
//! register stands in for it, loaded before the loop and stored after.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::arch::CellWidth;
use crate::graph::{LoopId, Shape};
use crate::native::machine::ir::{Address, Code, Inst, Mb, Op, Operand, Test};
use crate::native::machine::liveness::Liveness;
use crate::native::machine::registers::Reg;
use crate::native::machine::visit::{Registers, Role};

/// Where registers live when they are spilled: in a cell of the frame, or as a constant.
type Homes = FxHashMap<Reg, Operand>;

/// The register that takes the place of a spilled one in a loop.
struct StandIn {
    original: Reg,
    reg: Reg,
    /// Whether the loop changes it.
    is_set: bool,
}

/// What has been spilled in one routine.
pub struct Spiller {
    cell: CellWidth,
    /// Of each spilled register, and each stand-in for one.
    homes: Homes,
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
        // Those that are neither constants nor stand-ins.
        let mut splittable = Vec::new();
        for &reg in spilled {
            if self.homes.contains_key(&reg) {
                continue;
            }
            let constant = code.registers[reg.number()].constant;
            let home = constant.map(Operand::Const).unwrap_or_else(|| {
                splittable.push(reg);
                code.slots += 1;
                Operand::Mem(Address::slot(code.slots - 1, self.cell))
            });
            self.homes.insert(reg, home);
        }
        if !shape.loops.is_empty() {
            let liveness = Liveness::of(code, shape);
            for id in shape.loops.keys().filter(|&id| !shape.has_inner_loops(id)) {
                self.split_at_loop(code, shape, id, &liveness, &splittable);
            }
        }
        let homes: Homes = spilled.iter().map(|reg| (*reg, self.homes[reg])).collect();
        code.link = code.link.map(|link| at_home(link, &homes));
        for &block in &shape.order {
            self.rewrite_block(code, block, &homes);
        }
    }

    fn split_at_loop(
        &mut self,
        code: &mut Code,
        shape: &Shape<Mb>,
        id: LoopId,
        liveness: &Liveness,
        spilled: &[Reg],
    ) {
        let Some(preheader) = shape.preheader(id) else {
            return;
        };
        let (header, blocks) = (shape.loops[id].header, &shape.loops[id].nodes);
        let successors = blocks
            .iter()
            .flat_map(|&block| code.blocks[block].end.successors());
        let exits: Vec<Mb> = successors
            .filter(|&next| !shape.in_loop(next, id))
            .collect();
        for StandIn {
            original,
            reg,
            is_set,
        } in stand_ins(code, blocks, spilled)
        {
            self.homes.insert(reg, self.homes[&original]);
            if liveness.is_live_in(header, original) {
                let block = &mut code.blocks[preheader];
                let (op, site) = (Op::copy(reg, original), block.site);
                block.insts.push(Inst { op, site });
            }
            for &exit in &exits {
                if is_set && liveness.is_live_in(exit, original) {
                    let block = &mut code.blocks[exit];
                    let (op, site) = (Op::copy(original, reg), block.site);
                    block.insts.insert(0, Inst { op, site });
                }
            }
        }
    }

    fn rewrite_block(&mut self, code: &mut Code, id: Mb, homes: &Homes) {
        let mut block = std::mem::take(&mut code.blocks[id]);
        for Inst { op, site } in std::mem::take(&mut block.insts) {
            let ops = self.rewrite(code, op, homes).into_iter();
            block.insts.extend(ops.map(|op| Inst { op, site }));
        }
        let (loads, _) = self.through_temporaries(code, &mut block.end, homes);
        let site = block.site;
        block
            .insts
            .extend(loads.into_iter().map(|op| Inst { op, site }));
        code.blocks[id] = block;
    }

    /// The operations that do `op` without the spilled registers.
    fn rewrite(&mut self, code: &mut Code, mut op: Op, homes: &Homes) -> Vec<Op> {
        let bytes = self.cell.bytes();
        match &mut op {
            &mut Op::Move { to, from } => match homes.get(&to) {
                Some(Operand::Const(_)) => return Vec::new(),
                Some(&home) if home == at_home(from, homes) => return Vec::new(),
                Some(&Operand::Mem(to)) => op = Op::Store { bytes, to, from },
                _ => {}
            },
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
        if let Op::Store {
            bytes: stored,
            to,
            from,
        } = op
            && stored == bytes
            && from == Operand::Mem(to)
            && to.base == Some(Reg::RP)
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
        homes: &Homes,
    ) -> (Vec<Op>, Vec<Op>) {
        op.operands(&mut |operand| *operand = at_home(*operand, homes));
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

/// Where `operand` is found after spilling.
fn at_home(operand: Operand, homes: &Homes) -> Operand {
    match operand {
        Operand::Reg(reg) => homes.get(&reg).copied().unwrap_or(operand),
        _ => operand,
    }
}

/// Gives each of the `spilled` registers that `blocks` name a new name there.
fn stand_ins(code: &mut Code, blocks: &[Mb], spilled: &[Reg]) -> Vec<StandIn> {
    let mut stand_ins: Vec<StandIn> = Vec::new();
    for &id in blocks {
        let mut block = std::mem::take(&mut code.blocks[id]);
        block.registers(|reg, role| {
            if spilled.binary_search(reg).is_err() {
                return;
            }
            let known = stand_ins.iter().position(|each| each.original == *reg);
            let position = known.unwrap_or_else(|| {
                stand_ins.push(StandIn {
                    original: *reg,
                    reg: code.fresh(None),
                    is_set: false,
                });
                stand_ins.len() - 1
            });
            stand_ins[position].is_set |= role == Role::Def;
            *reg = stand_ins[position].reg;
        });
        code.blocks[id] = block;
    }
    stand_ins
}
