//! Which nodes can read or change a place in memory, and which can fail.

use super::facts::Facts;
use super::ir::{Function, Opcode, Val};
use super::ops::Wide;
use crate::native::Context;
use crate::program::{Prim, Program, RegionId, RegionKind, Value, WordId};

/// Some bytes of memory: a value that varies, if any, plus a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    base: Option<Val>,
    offset: Value,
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
}

/// Whether a node can cause a program check, calls aside.
pub fn can_trap(function: &Function, program: &Program, value: Val) -> bool {
    let node = &function.nodes[value];
    match node.op {
        Opcode::Load(bytes) | Opcode::Store(bytes) => {
            let in_frame = matches!(function.nodes[node.args[0]].op, Opcode::Slot(_));
            let is_store = matches!(node.op, Opcode::Store(_));
            let is_protected =
                |region: RegionId| is_store && program.regions[region].kind == RegionKind::Rom;
            let region = Access::new(function, node.args[0], bytes).region(program);
            !in_frame && region.is_none_or(is_protected)
        }
        Opcode::Copy(_) | Opcode::Clear(_) => true,
        Opcode::Wide(wide) if wide.divides() => {
            let numbers: Vec<Option<i64>> = node
                .args
                .iter()
                .map(|&arg| function.as_number(arg))
                .collect();
            match (wide, numbers.as_slice()) {
                (Wide::Div, &[_, Some(divisor)]) if divisor != -1 => divisor == 0,
                (Wide::DivUnsigned, &[_, Some(0), Some(divisor)]) => divisor == 0,
                _ => {
                    let numbers: Option<Vec<i64>> = numbers.into_iter().collect();
                    numbers.is_none_or(|numbers| wide.apply(function.cell, &numbers).is_none())
                }
            }
        }
        _ => false,
    }
}

/// What one routine may assume about memory.
pub struct Memory<'a> {
    pub program: &'a Program,
    facts: &'a Facts,
    /// Whether a `CATCH` may go on after the routine is cut short.
    caught: bool,
    /// Whether the program can point into the data stack.
    stack_exposed: bool,
    /// Whether the user's own assembly code may have set a channel or an interruption to work.
    has_assembly: bool,
}

impl<'a> Memory<'a> {
    pub fn new(context: &'a Context, facts: &'a Facts, word: WordId) -> Self {
        Memory {
            program: context.program,
            facts,
            caught: context.conventions.is_caught(word),
            stack_exposed: context.reach.uses(Prim::SpFetch),
            has_assembly: context.has_user_assembly,
        }
    }

    /// The region of `access`, if no pointer can reach it.
    fn private(&self, access: Access) -> Option<RegionId> {
        access
            .region(self.program)
            .filter(|&region| !self.facts.escapes(region))
    }

    /// Whether `access` is to a hardware location, which every fetch must really read.
    pub fn is_hardware(&self, access: Access) -> bool {
        access.base.is_none() && matches!(access.offset, Value::Number(_))
    }

    /// Whether something outside the routine may change `access` while a loop polls it.
    pub fn is_volatile(&self, access: Access) -> bool {
        self.program.concurrent
            || self.is_hardware(access)
            || self.has_assembly && self.private(access).is_none()
    }

    /// Whether the contents of `access` matter once an exception cuts the routine short.
    pub fn outlives_failure(&self, access: Access) -> bool {
        self.caught
            || self
                .private(access)
                .is_none_or(|r| self.facts.read_by_handlers.contains(r))
    }

    pub fn is_caught(&self) -> bool {
        self.caught
    }

    fn overlap(&self, function: &Function, one: Access, other: Access) -> bool {
        let distance = match (one.offset, other.offset) {
            (Value::Number(a), Value::Number(b)) => Some(b.wrapping_sub(a)),
            (Value::Address(r, a), Value::Address(s, b)) if r == s => Some(b.wrapping_sub(a)),
            _ => None,
        };
        if let Some(distance) = distance.filter(|_| one.base == other.base) {
            // Machines with short addresses wrap round.
            let distance = distance << 40 >> 40;
            return -i64::from(other.bytes) < distance && distance < i64::from(one.bytes);
        }
        let placed = |access: Access| {
            let in_frame = access
                .base
                .is_some_and(|b| matches!(function.nodes[b].op, Opcode::Slot(_)));
            access.region(self.program).is_some() || in_frame && access.offset == Value::Number(0)
        };
        !(placed(one) && placed(other)
            || self.private(one).is_some()
            || self.private(other).is_some())
    }

    /// Whether the node `value` may change `access`.
    pub fn writes(&self, function: &Function, value: Val, access: Access) -> bool {
        let node = &function.nodes[value];
        match node.op {
            Opcode::Store(bytes) | Opcode::Copy(bytes) | Opcode::Clear(bytes) => {
                self.overlap(function, Access::new(function, node.args[0], bytes), access)
            }
            Opcode::StackStore(_) => self.stack_exposed && access.region(self.program).is_none(),
            Opcode::Call(call) => {
                let summary = self.facts.summary(call.callee);
                self.program.concurrent
                    || self
                        .private(access)
                        .map_or(summary.writes_shared || self.stack_exposed, |region| {
                            summary.writes.contains(region)
                        })
            }
            _ => false,
        }
    }

    /// Whether the node `value` may look at `access`, or fail in a way that lets others look.
    pub fn reads(&self, function: &Function, value: Val, access: Access) -> bool {
        let node = &function.nodes[value];
        let overlaps = |arg: usize, bytes| {
            self.overlap(
                function,
                Access::new(function, node.args[arg], bytes),
                access,
            )
        };
        let directly = match node.op {
            Opcode::Load(bytes) => overlaps(0, bytes),
            Opcode::Copy(bytes) => overlaps(1, bytes),
            Opcode::Call(call) => {
                let reads = &self.facts.summary(call.callee).reads;
                self.outlives_failure(access)
                    || self.private(access).is_none_or(|r| reads.contains(r))
            }
            _ => false,
        };
        directly || self.outlives_failure(access) && can_trap(function, self.program, value)
    }
}
