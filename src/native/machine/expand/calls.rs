//! The instructions for calls and returns, and for the frame that they need.

use super::Expander;
use crate::emit::{Home, Unwind};
use crate::native::convention::{ARGUMENT_REGISTERS, Convention};
use crate::native::machine::forms;
use crate::native::machine::ir::{Address, Direction, End, Op, Operand, Target};
use crate::native::machine::mnemonic::{Arg, CallKind, Line, Mnemonic};
use crate::native::machine::registers::Reg;
use crate::program::flow::SiteId;

/// How the return stack stands at a statement, beside what its block has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FrameState {
    Usual,
    /// The registers are being saved.
    Opening,
    /// The return address lies on top, for a call that never returns.
    LinkPushed,
}

impl Expander<'_> {
    pub fn call(&mut self, site: SiteId, target: Target) {
        self.transfer(target, CallKind::Returning);
        self.mark(site, FrameState::Usual);
    }

    pub fn last_call(&mut self, site: SiteId, target: Target, link: Option<Reg>) {
        if let Some(link) = link {
            self.step_pointer(Reg::RP, -self.cell());
            self.store_cell(Address::at(Reg::RP, 0), link);
        }
        self.transfer(target, CallKind::Last);
        self.mark(
            site,
            link.map_or(FrameState::Usual, |_| FrameState::LinkPushed),
        );
    }

    pub fn tail_call(&mut self, site: SiteId, link: Option<Reg>, mut target: Target) {
        let link = self.store_link(link);
        let last_argument = Reg::argument(ARGUMENT_REGISTERS as usize - 1);
        if let Some(token) = target.token.filter(|&token| token > last_argument) {
            self.copy(Reg::ADDRESS, Operand::Reg(token));
            target.token = Some(Reg::ADDRESS);
        }
        self.close_frame(Reg::LINK, link);
        self.transfer(target, CallKind::Tail);
        self.mark(site, FrameState::Usual);
    }

    pub fn return_by(&mut self, link: Option<Reg>) {
        let (through, link) = match link {
            // The caller finds its base again from R14.
            _ if self.forms.based => (Reg::LINK, self.store_link(link)),
            Some(reg) if self.will_restore(reg) => (Reg::ADDRESS, link),
            _ => (link.unwrap_or(Reg::LINK), link),
        };
        self.close_frame(through, link);
        self.op(Mnemonic::BR, [Arg::Reg(through)]);
    }

    fn transfer(&mut self, Target { callee, token, .. }: Target, kind: CallKind) {
        self.lines.push(Line::Call {
            callee,
            token,
            kind,
        });
    }

    /// Whether the block runs with the frame.
    pub fn has_frame(&self) -> bool {
        self.frame.inside.contains(self.block)
    }

    fn will_restore(&self, reg: Reg) -> bool {
        self.has_frame() && self.frame.restores(reg)
    }

    /// If restoring passes over R14, puts the return address where that finds it. This may change
    /// R1. Returns the register from which R14 has yet to be set.
    fn store_link(&mut self, link: Option<Reg>) -> Option<Reg> {
        if !self.will_restore(Reg::LINK) {
            return link;
        }
        self.store_cell(self.frame.place_of(Reg::LINK), link?);
        None
    }

    /// How far the return stack pointer is above the frame's start while registers are saved
    /// and restored. If that is the whole frame, restoring the pointer pops it for nothing.
    fn save_point(&self) -> i64 {
        let frame = self.frame;
        if self.forms.z196 && frame.restores(Reg::RP) && self.forms.is_displacement(frame.size) {
            frame.size
        } else if forms::is_short(frame.saved_at) {
            0
        } else {
            frame.saved_at
        }
    }

    pub fn open_frame(&mut self) {
        let point = self.save_point();
        self.step_pointer(Reg::RP, point - self.frame.size);
        let area = Address::at(Reg::RP, self.frame.saved_at - point);
        match self.frame.saved {
            Some((first, last)) if first == last => self.store_cell(area, first),
            Some((first, last)) => self.multiple(Direction::Store, [first, last], area),
            None => {}
        }
        self.mark(self.site.unwrap_or_default(), FrameState::Opening);
        self.step_pointer(Reg::RP, -point);
    }

    /// Moves `link`, if there is one, to `through`, then restores what the frame saved and pops it.
    fn close_frame(&mut self, through: Reg, link: Option<Reg>) {
        if let Some(link) = link {
            self.copy(through, Operand::Reg(link));
        }
        if !self.has_frame() {
            return;
        }
        let point = self.save_point();
        let pops_itself = point == self.frame.size && self.frame.restores(Reg::RP);
        let moved = if pops_itself { 0 } else { point };
        self.step_pointer(Reg::RP, moved);
        let area = Address::at(Reg::RP, self.frame.saved_at - moved);
        match self.frame.saved {
            Some((first, last)) if first == last => self.copy(first, Operand::Mem(area)),
            Some((first, last)) if self.frame.restores(Reg::SP) && self.has_moved_stack() => {
                self.copy(Reg::SCRATCH, Operand::Reg(Reg::SP));
                self.multiple(Direction::Load, [first, last], area);
                self.copy(Reg::SP, Operand::Reg(Reg::SCRATCH));
            }
            Some((first, last)) => self.multiple(Direction::Load, [first, last], area),
            None => {}
        }
        self.step_pointer(Reg::RP, self.frame.size - point);
    }

    /// Whether the data stack pointer may differ at the block's end from the one that was saved.
    fn has_moved_stack(&self) -> bool {
        // A tail call may pass cells in memory, whatever the routine's own convention.
        let block = &self.code.blocks[self.block];
        let mut ops = block.insts.iter().map(|inst| &inst.op);
        self.entry.convention == Convention::Generic
            || matches!(block.end, End::TailCall { .. })
                && ops.any(|op| matches!(op, Op::LoadAddress { to: Reg::SP, .. }))
    }

    /// Marks the last statement as one that a backtrace may start from or pass through.
    pub fn mark(&mut self, site: SiteId, state: FrameState) {
        if self.context.unit.wants_sites() {
            self.lines.push(Line::Stop(site, self.unwind(state)));
        }
    }

    fn unwind(&self, state: FrameState) -> Unwind {
        let cells = |bytes: i64| (bytes / self.cell()) as usize;
        let inside = state != FrameState::Opening && self.has_frame();
        let pushed = usize::from(state == FrameState::LinkPushed);
        let link = match self.code.link {
            _ if state == FrameState::LinkPushed => Some(Home::Frame(0)),
            Some(Operand::Reg(reg)) => {
                Some(Home::Register(reg.number())).filter(|_| !reg.is_virtual())
            }
            Some(Operand::Mem(slot)) if inside => Some(Home::Frame(cells(slot.offset))),
            None if inside => Some(Home::Frame(cells(self.frame.place_of(Reg::LINK).offset))),
            _ => Some(Home::Register(Reg::LINK.number())),
        };
        let size = match state {
            FrameState::Opening => self.frame.size - self.save_point(),
            _ if inside => self.frame.size,
            _ => 0,
        };
        let saved = self.frame.saved.filter(|_| inside);
        Unwind {
            link,
            size: pushed + cells(size),
            saved: saved.map_or(0..0, |(first, last)| first.number()..last.number() + 1),
            saved_at: saved.map_or(0, |_| pushed + cells(self.frame.saved_at)),
        }
    }
}
