//! Where a node touches memory, and whether it can fail.

use super::ir::{Function, Opcode, Val};
use super::ops::Wide;
use crate::program::{Program, RegionId, RegionKind, Value};

/// Some bytes of memory: a value that varies, if any, plus a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub base: Option<Val>,
    pub offset: Value,
    pub bytes: u32,
}

impl Access {
    pub fn new(function: &Function, address: Val, bytes: u32) -> Self {
        let (base, offset) = function.split_offset(address);
        Access {
            base,
            offset,
            bytes,
        }
    }

    /// The region that it surely lies in.
    pub fn region(self, program: &Program) -> Option<RegionId> {
        match (self.base, self.offset) {
            (None, Value::Address(region, at)) if program.holds(region, at, self.bytes) => {
                Some(region)
            }
            _ => None,
        }
    }

    /// Whether it is at a cell of the routine's frame.
    pub fn is_slot(self, function: &Function) -> bool {
        let base = self.base.map(|base| function.nodes[base].op);
        matches!(base, Some(Opcode::Slot(_))) && self.offset == Value::Number(0)
    }

    /// Whether it is to a hardware location, which every fetch must really read.
    pub fn is_hardware(self) -> bool {
        self.base.is_none() && matches!(self.offset, Value::Number(_))
    }
}

/// Whether a node can cause a program check, calls aside.
pub fn can_trap(function: &Function, program: &Program, value: Val) -> bool {
    let node = &function.nodes[value];
    match node.op {
        Opcode::Load(bytes) | Opcode::Store(bytes) => {
            let access = Access::new(function, node.args[0], bytes);
            let is_refused = |region: RegionId| {
                node.op == Opcode::Store(bytes) && program.regions[region].kind == RegionKind::Rom
            };
            !access.is_slot(function) && access.region(program).is_none_or(is_refused)
        }
        Opcode::Copy(_) | Opcode::Clear(_) => true,
        Opcode::Wide(wide) if wide.divides() => division_can_fail(function, wide, &node.args),
        _ => false,
    }
}

fn division_can_fail(function: &Function, wide: Wide, args: &[Val]) -> bool {
    let divisor = function.as_number(args[args.len() - 1]);
    match (wide, divisor) {
        (Wide::Div, Some(divisor)) if divisor != -1 => divisor == 0,
        (Wide::DivUnsigned, Some(divisor)) if function.as_number(args[1]) == Some(0) => {
            divisor == 0
        }
        _ => (function.as_numbers(args))
            .is_none_or(|numbers| wide.apply(function.cell, &numbers).is_none()),
    }
}
