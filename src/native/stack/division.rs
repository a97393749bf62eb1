//! Gives `SM/REM` a quick path on z/Architecture, which has no signed division of 128 bits.

use crate::arch::CellWidth;
use crate::program::Prim::{ArShift, DivideMod, Drop, Equal, Over, RFrom, SmSlashRem, ToR};
use crate::program::flow::{Condition, End, Flow};
use crate::program::{Op, Prim, Value};

/// A dividend that fits one cell, as nearly all do, takes `/MOD`; only the rest call the code word.
pub fn split(flow: &mut Flow, cell: CellWidth) {
    if cell != CellWidth::Bits64 {
        return;
    }
    for id in flow.blocks.keys() {
        while let Some((division, after)) = flow.split_at_last(id, Op::Prim(SmSlashRem)) {
            let steps = |prims: &[Prim]| division.replaced_by(prims.iter().copied().map(Op::Prim));
            let (after, site) = (End::Jump(after), division.site);
            let narrow = flow.add(steps(&[Drop, RFrom, DivideMod]), after, site);
            let wide = flow.add(steps(&[RFrom, SmSlashRem]), after, site);
            // Is the high cell only the sign of the low one?
            let block = &mut flow.blocks[id];
            block.steps.extend(steps(&[ToR, Over]));
            block
                .steps
                .extend(division.replaced_by([Op::Literal(Value::Number(63))]));
            block.steps.extend(steps(&[ArShift, Over, Equal]));
            block.end = End::Branch(Condition::If, [narrow, wide]);
        }
    }
}
