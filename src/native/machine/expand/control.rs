//! The instructions that end a block.

use super::calls::FrameState;
use super::{Expander, place};
use crate::native::machine::ir::{End, Inst, Mb, Op, Operand, Test};
use crate::native::machine::mnemonic::{Line, When};
use crate::native::machine::visit::Registers;
use crate::native::ssa::ops::{Binary, Cond, Mask};

impl Expander<'_> {
    /// Ends the block, which `next` follows. `count` is what [`Expander::count_down`] has found.
    pub(super) fn expand_end(&mut self, count: Option<usize>, next: Option<Mb>) {
        let block = &self.code.blocks[self.block];
        self.source(block.site);
        let otherwise = match block.end {
            End::Jump(to) => {
                if !self.has_frame() && self.frame.inside.contains(to) {
                    self.open_frame();
                }
                to
            }
            End::Branch(Test::Cells(cond, counter, _), arms) if count.is_some() => {
                let again = usize::from(cond == Cond::EQ);
                self.go(When::Count(counter), arms[again]);
                arms[1 - again]
            }
            End::Branch(test, [yes, no]) => {
                let (test, taken, other) = if self.prefers_second(yes, no, next) {
                    (test.negated(), no, yes)
                } else {
                    (test, yes, no)
                };
                self.branch(test, place(taken));
                if matches!(test, Test::Byte(..) | Test::Cells(_, _, Operand::Mem(_))) {
                    self.mark(block.site, FrameState::Usual);
                }
                other
            }
            End::NoOverflow([yes, no]) if next == Some(yes) => {
                self.go(When::Mask(Mask::OVERFLOW), no);
                yes
            }
            End::NoOverflow([yes, no]) => {
                self.go(When::Mask(Mask::NO_OVERFLOW), yes);
                no
            }
            End::Table(index, ref arms) => {
                let places = arms.iter().copied().map(place).collect();
                return self.lines.push(Line::Table(index, places));
            }
            End::Return { link, .. } => return self.return_by(link),
            End::TailCall { link, target, .. } => return self.tail_call(block.site, link, target),
            End::Stop => return,
        };
        if next != Some(otherwise) {
            self.go(When::ALWAYS, otherwise);
        }
    }

    fn go(&mut self, when: When, to: Mb) {
        self.lines.push(Line::Branch(when, place(to)));
    }

    /// Whether to branch to `no` and fall or jump to `yes`. Of two branches, the first goes back.
    fn prefers_second(&self, yes: Mb, no: Mb, next: Option<Mb>) -> bool {
        let behind = |block: Mb| self.expanded.contains(block);
        next == Some(yes) || next != Some(no) && behind(no) && !behind(yes)
    }

    /// The operation that takes one from what the block's last test compares with zero. BRANCH ON
    /// COUNT does both.
    pub(super) fn count_down(&self) -> Option<usize> {
        let block = &self.code.blocks[self.block];
        let End::Branch(Test::Cells(cond, counter, zero), _) = block.end else {
            return None;
        };
        if !cond.is_equality() || zero.number() != Some(0) {
            return None;
        }
        let touches = |inst: &Inst| {
            let mut named = matches!(inst.op, Op::Call { .. });
            (inst.op.clone()).registers(&mut |reg, _| named |= *reg == counter);
            named
        };
        let decrement = Op::Binary {
            op: Binary::Add,
            to: counter,
            a: counter,
            b: Operand::of_number(-1),
        };
        let index = block.insts.iter().rposition(touches)?;
        (block.insts[index].op == decrement).then_some(index)
    }
}
