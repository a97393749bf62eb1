//! Which bits of a value can be set.

use super::ir::{Function, Opcode, Val};
use super::ops::Binary::{Add, And, Mul, Or, Shl, Shr, Xor};
use crate::program::Value;

/// So many levels of operands are looked at.
const DEPTH: u32 = 6;

impl Function {
    /// Whether `value` is surely not negative.
    pub fn is_natural(&self, value: Val) -> bool {
        self.possible_ones(value) >> (self.cell.bits() - 1) == 0
    }

    /// The bits of `value` that may be set.
    pub fn possible_ones(&self, value: Val) -> u64 {
        self.ones_within(value, DEPTH)
    }

    fn ones_within(&self, value: Val, depth: u32) -> u64 {
        let all = self.cell.unsigned(-1);
        let node = &self.nodes[value];
        let ones = |index: usize| match depth {
            0 => all,
            _ => self.ones_within(node.args[index], depth - 1),
        };
        let up_to = |bound: u64| u64::MAX.checked_shr(bound.leading_zeros()).unwrap_or(0);
        let count = || self.as_number(node.args[1]).map(|count| count & 63);
        all & match node.op {
            Opcode::Const(Value::Number(number)) => number as u64,
            Opcode::Load(bytes) => u64::MAX >> (64 - 8 * bytes),
            Opcode::Binary(And) => ones(0) & ones(1),
            Opcode::Binary(Or | Xor) => ones(0) | ones(1),
            Opcode::Binary(Add) => up_to(ones(0).saturating_add(ones(1))),
            Opcode::Binary(Mul) => up_to(ones(0).saturating_mul(ones(1))),
            Opcode::Binary(Shl) => count().map_or(all, |count| ones(0) << count),
            Opcode::Binary(Shr) => count().map_or(all, |count| ones(0) >> count),
            Opcode::Select(_) => ones(2) | ones(3),
            _ => all,
        }
    }
}
