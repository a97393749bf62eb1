//! Turns a constant address that strays outside a task's own region into a sum.
//!
//! Such a region is found by LOAD ADDRESS from the context, which on the 32-bit machines keeps
//! only 24 or 31 bits. That serves for a place in storage, but not for any cell.

use super::ir::{Function, Opcode, Val};
use super::ops::Binary;
use crate::arch::CellWidth;
use crate::native::context::Context;
use crate::program::{RegionId, Value};

/// Computes each such address at the entry. No folding may follow.
pub fn compute(function: &mut Function, context: &Context) {
    if function.cell != CellWidth::Bits32 {
        return;
    }
    let stray = |value: Val| match function.as_const(value)? {
        Value::Address(region, offset)
            if !context.layout.is_absolute(region) && !context.program.holds(region, offset, 0) =>
        {
            Some((value, region, offset))
        }
        _ => None,
    };
    let strays: Vec<(Val, RegionId, i64)> = function.used().filter_map(stray).collect();
    if strays.is_empty() {
        return;
    }
    let entry = &mut function.blocks[Function::ENTRY];
    let (body, site) = (std::mem::take(&mut entry.nodes), entry.site);
    for (value, region, offset) in strays {
        if function.resolve(value) == value {
            let start = function.constant(Value::Address(region, 0));
            let operands = [start, function.number(offset)];
            let sum = function.append(
                Function::ENTRY,
                Opcode::Binary(Binary::Add),
                &operands,
                site,
            );
            function.replace(value, sum);
        }
    }
    function.blocks[Function::ENTRY].nodes.extend(body);
    for block in function.blocks.keys() {
        function.resolve_block(block);
    }
}
