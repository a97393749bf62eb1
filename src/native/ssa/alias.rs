//! Which nodes can read or change a place in memory.

use super::access::{Access, can_trap};
use super::facts::Facts;
use super::ir::{Function, Opcode, Val};
use crate::native::context::Context;
use crate::program::{Prim, Program, RegionId, Value, WordId};

/// Addresses of so many bits wrap round on the oldest machines, and so may meet.
const SHORTEST_ADDRESS: u32 = 24;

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
            has_assembly: context.bodies.has_user_assembly,
        }
    }

    fn private(&self, access: Access) -> Option<RegionId> {
        self.facts.private(self.program, access)
    }

    /// Whether something outside the routine may change `access` while a loop polls it.
    pub fn is_volatile(&self, access: Access) -> bool {
        self.program.concurrent
            || access.is_hardware()
            || self.has_assembly && self.private(access).is_none()
    }

    /// Whether the contents of `access` matter once an exception cuts the routine short.
    fn outlives_failure(&self, access: Access) -> bool {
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
            let unused = i64::BITS - SHORTEST_ADDRESS;
            let distance = distance << unused >> unused;
            return -i64::from(other.bytes) < distance && distance < i64::from(one.bytes);
        }
        let placed =
            |access: Access| access.region(self.program).is_some() || access.is_slot(function);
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
