//! Finds which virtual registers are alive at the start of each block.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;

use super::ir::{Code, Mb};
use super::registers::Reg;
use super::visit::Role;
use crate::graph::Shape;

/// For each block, those registers in order.
pub struct Liveness(Vec<Vec<Reg>>);

/// The blocks that name one register.
#[derive(Clone, Default)]
struct Mentions {
    /// Those that set it.
    defined: SmallVec<[Mb; 2]>,
    /// Those that read it before they set it.
    exposed: SmallVec<[Mb; 2]>,
}

impl Liveness {
    /// Walks back from the uses of each register to where it is set.
    pub fn of(code: &mut Code, shape: &Shape<Mb>) -> Self {
        let mut live_in = vec![Vec::new(); code.blocks.len()];
        // For each block, the last register walked so far that it sets.
        let mut defines = vec![None; code.blocks.len()];
        let numbered = mentions(code, shape).into_iter().enumerate();
        for (number, mentions) in numbered.skip(Reg::COUNT) {
            let reg = Reg::numbered(number);
            for block in mentions.defined {
                defines[block.index()] = Some(reg);
            }
            let mut pending = mentions.exposed;
            while let Some(block) = pending.pop() {
                if live_in[block.index()].last() != Some(&reg) {
                    live_in[block.index()].push(reg);
                    let before = shape.predecessors(block).iter().copied();
                    pending.extend(before.filter(|block| defines[block.index()] != Some(reg)));
                }
            }
        }
        Liveness(live_in)
    }

    pub fn live_in(&self, block: Mb) -> &[Reg] {
        &self.0[block.index()]
    }

    pub fn is_live_in(&self, block: Mb, reg: Reg) -> bool {
        self.live_in(block).binary_search(&reg).is_ok()
    }
}

fn mentions(code: &mut Code, shape: &Shape<Mb>) -> Vec<Mentions> {
    let mut all = vec![Mentions::default(); code.registers.len()];
    for &block in &shape.order {
        code.blocks[block].registers(|reg, role| {
            let Mentions { defined, exposed } = &mut all[reg.number()];
            match role {
                _ if defined.last() == Some(&block) => {}
                Role::Def => defined.push(block),
                Role::Use if exposed.last() != Some(&block) => exposed.push(block),
                Role::Use => {}
            }
        });
    }
    all
}
