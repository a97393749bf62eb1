//! Turns allocated blocks into statements: the frame, control flow and calls.

use cranelift_entity::EntityRef;

use super::forms::{self, Forms};
use super::frame::Frame;
use super::ir::{Address, Code, End, Inst, Mb, Op, Operand, Registers, Target, Test};
use super::mnemonic::Mnemonic::{self, *};
use super::mnemonic::{Arg, CallKind, Line, Place, When};
use super::registers::Reg;
use crate::emit::{Home, Unwind};
use crate::native::Context;
use crate::native::convention::{ARGUMENT_REGISTERS, Convention, Entry};
use crate::native::ssa::ops::{Binary, Cond};
use crate::program::flow::SiteId;

pub(super) struct Expander<'a> {
    pub context: &'a Context<'a>,
    pub forms: Forms,
    pub lines: Vec<Line>,
    code: &'a Code,
    frame: &'a Frame,
    entry: Entry,
    block: Mb,
    expanded: Vec<bool>,
    places: u32,
    site: Option<SiteId>,
}

/// The statements of `code`, whose blocks lie in `order`.
pub fn expand(
    context: &Context,
    entry: Entry,
    code: &Code,
    frame: &Frame,
    order: &[Mb],
) -> Vec<Line> {
    let mut expander = Expander {
        context,
        forms: Forms::of(context.arch),
        lines: Vec::new(),
        code,
        frame,
        entry,
        block: Code::ENTRY,
        expanded: vec![false; code.blocks.len()],
        places: code.blocks.len() as u32,
        site: None,
    };
    // The frame is made on the way from the blocks without it to those with it.
    let mut opens = vec![false; code.blocks.len()];
    opens[0] = frame.inside.contains(Code::ENTRY);
    for &block in order.iter().filter(|&&block| !frame.inside.contains(block)) {
        let successors = code.blocks[block].end.successors();
        if successors.len() > 1 {
            successors
                .iter()
                .for_each(|&next| opens[next.index()] = frame.inside.contains(next));
        }
    }
    for (position, &block) in order.iter().enumerate() {
        expander.expand_block(
            block,
            opens[block.index()],
            order.get(position + 1).copied(),
        );
    }
    expander.lines
}

/// How the return stack stands at a statement, beside what its block has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FrameState {
    Usual,
    Opening,
    LinkPushed,
}

fn place(block: Mb) -> Place {
    Place(block.index() as u32)
}

impl Expander<'_> {
    pub fn op<const N: usize>(&mut self, mnemonic: Mnemonic, args: [Arg; N]) {
        self.lines
            .push(Line::Op(mnemonic, args.into_iter().collect()));
    }

    /// An instruction on two registers.
    pub fn rr(&mut self, mnemonic: Mnemonic, a: Reg, b: Reg) {
        self.op(mnemonic, [Arg::Reg(a), Arg::Reg(b)]);
    }

    /// An instruction on a register and a number.
    pub fn ri(&mut self, mnemonic: Mnemonic, a: Reg, number: i64) {
        self.op(mnemonic, [Arg::Reg(a), Arg::Number(number)]);
    }

    /// The instruction for the cell width.
    pub fn sized(&self, narrow: Mnemonic, wide: Mnemonic) -> Mnemonic {
        if self.forms.z196 { wide } else { narrow }
    }

    pub fn new_place(&mut self) -> Place {
        self.places += 1;
        Place(self.places - 1)
    }

    fn cell(&self) -> i64 {
        self.context.program.cell.bytes().into()
    }

    fn source(&mut self, site: SiteId) {
        if self.site.replace(site) != Some(site) {
            self.lines.push(Line::Source(site));
        }
    }

    /// Marks the last statement as one that a backtrace may start from or pass through.
    fn mark(&mut self, site: SiteId, frame: FrameState) {
        if !self.context.unit.wants_sites() {
            return;
        }
        let cells = |bytes: i64| (bytes / self.cell()) as usize;
        let inside = frame != FrameState::Opening && self.frame.inside.contains(self.block);
        let extra = usize::from(frame == FrameState::LinkPushed);
        let link = match self
            .frame
            .link(self.code, inside, self.context.program.cell)
        {
            _ if frame == FrameState::LinkPushed => Some(Home::Frame(0)),
            Operand::Mem(address) if inside => Some(Home::Frame(cells(address.offset))),
            Operand::Reg(reg) => Some(Home::Register(reg.number())).filter(|_| !reg.is_virtual()),
            _ => Some(Home::Register(Reg::LINK.number())),
        };
        let size = match frame {
            FrameState::Opening => self.frame.size - self.save_point(),
            _ if inside => self.frame.size,
            _ => 0,
        };
        let saved = self.frame.saved.filter(|_| inside);
        let unwind = Unwind {
            link,
            size: extra + cells(size),
            saved: saved.map_or(0..0, |(first, last)| first.number()..last.number() + 1),
            saved_at: saved.map_or(0, |_| extra + cells(self.frame.saved_at)),
        };
        self.lines.push(Line::Stop(site, unwind));
    }

    fn expand_block(&mut self, id: Mb, opens_frame: bool, next: Option<Mb>) {
        let block = &self.code.blocks[id];
        self.block = id;
        self.expanded[id.index()] = true;
        self.lines.push(Line::Place(place(id)));
        self.source(block.insts.first().map_or(block.site, |inst| inst.site));
        if opens_frame {
            self.open_frame();
        }
        let count = self.count_down(id);
        let mut skip = false;
        for (index, inst) in block
            .insts
            .iter()
            .enumerate()
            .filter(|&(index, _)| Some(index) != count)
        {
            if !std::mem::take(&mut skip) {
                self.source(inst.site);
                let follower = block
                    .insts
                    .get(index + 1)
                    .filter(|_| Some(index + 1) != count);
                skip = self.expand_inst(inst, follower);
            }
        }
        self.source(block.site);
        let fallen_into = match block.end {
            End::Jump(to) => {
                if !self.frame.inside.contains(id) && self.frame.inside.contains(to) {
                    self.open_frame();
                }
                to
            }
            End::Branch(Test::Cells(cond, counter, _), arms) if count.is_some() => {
                let again = usize::from(cond == Cond::EQ);
                self.lines
                    .push(Line::Branch(When::Count(counter), place(arms[again])));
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
            End::NoOverflow([yes, no]) => {
                let (mask, taken, other) = if next == Some(yes) {
                    (1, no, yes)
                } else {
                    (14, yes, no)
                };
                self.lines
                    .push(Line::Branch(When::Mask(mask), place(taken)));
                other
            }
            End::Table(index, ref arms) => {
                return self.lines.push(Line::Table(
                    index,
                    arms.iter().copied().map(place).collect(),
                ));
            }
            End::Return { link, .. } => {
                let link = self.close_frame(link);
                return self.op(BR, [Arg::Reg(link)]);
            }
            End::TailCall { link, target, .. } => return self.tail_call(block.site, link, target),
            End::Stop => return,
        };
        if next != Some(fallen_into) {
            self.lines
                .push(Line::Branch(When::ALWAYS, place(fallen_into)));
        }
    }

    /// Whether to branch to `no` and fall or jump to `yes`. Of two branches, the first goes back.
    fn prefers_second(&self, yes: Mb, no: Mb, next: Option<Mb>) -> bool {
        let behind = |block: Mb| self.expanded[block.index()];
        next == Some(yes) || next != Some(no) && behind(no) && !behind(yes)
    }

    /// The operation that takes one from what the block's last test compares with zero.
    fn count_down(&self, id: Mb) -> Option<usize> {
        let block = &self.code.blocks[id];
        let End::Branch(Test::Cells(cond, counter, zero), _) = block.end else {
            return None;
        };
        let touches = |inst: &Inst| {
            let mut named = matches!(inst.op, Op::Call { .. });
            inst.op
                .clone()
                .registers(&mut |reg, _| named |= *reg == counter);
            named
        };
        let index = block
            .insts
            .iter()
            .rposition(touches)
            .filter(|_| cond.is_equality() && zero.number() == Some(0))?;
        let Op::Binary {
            op: Binary::Add,
            to,
            a,
            b,
        } = block.insts[index].op
        else {
            return None;
        };
        (to == counter && a == counter && b.number() == Some(-1)).then_some(index)
    }

    /// Returns whether it took in `follower` too.
    fn expand_inst(&mut self, inst: &Inst, follower: Option<&Inst>) -> bool {
        match inst.op {
            Op::Call { target, .. } => self.call(inst.site, target, CallKind::Returning, false),
            Op::LastCall { target, link } => {
                if let Some(link) = link {
                    self.step_pointer(Reg::RP, -self.cell());
                    self.store(
                        self.cell() as u32,
                        Address::at(Reg::RP, 0),
                        Operand::Reg(link),
                    );
                }
                self.call(inst.site, target, CallKind::Last, link.is_some());
            }
            _ => {
                let paired = follower.is_some_and(|follower| self.pair(&inst.op, &follower.op));
                if !paired {
                    self.operation(&inst.op);
                }
                if can_fail(&inst.op) {
                    self.mark(inst.site, FrameState::Usual);
                }
                return paired;
            }
        }
        false
    }

    fn call(&mut self, site: SiteId, target: Target, kind: CallKind, pushed_link: bool) {
        self.lines.push(Line::Call {
            callee: target.callee,
            token: target.token,
            kind,
        });
        self.mark(
            site,
            if pushed_link {
                FrameState::LinkPushed
            } else {
                FrameState::Usual
            },
        );
    }

    fn tail_call(&mut self, site: SiteId, link: Option<Reg>, mut target: Target) {
        let link = self.store_link(link);
        let last_argument = Reg::argument(ARGUMENT_REGISTERS as usize - 1);
        if let Some(token) = target
            .token
            .as_mut()
            .filter(|token| **token > last_argument)
        {
            self.copy(Reg::ADDRESS, Operand::Reg(*token));
            *token = Reg::ADDRESS;
        }
        self.close_frame_with_link(link);
        self.call(site, target, CallKind::Tail, false);
    }

    /// If restoring passes over R14, puts the return address where that finds it. This may change
    /// R1. Returns the register from which R14 has yet to be set.
    fn store_link(&mut self, link: Option<Reg>) -> Option<Reg> {
        let link = link?;
        if !(self.frame.inside.contains(self.block) && self.frame.restores(Reg::LINK)) {
            return Some(link);
        }
        let place = self.frame.place_of(Reg::LINK, self.context.program.cell);
        self.store(self.cell() as u32, place, Operand::Reg(link));
        None
    }

    /// Restores what the frame saved, and leaves the return address in R14.
    fn close_frame_with_link(&mut self, link: Option<Reg>) {
        if let Some(link) = link {
            self.copy(Reg::LINK, Operand::Reg(link));
        }
        self.restore();
    }

    /// How far the return stack pointer is above the frame's start while registers are saved
    /// and restored. If that is the whole frame, restoring the pointer pops it for nothing.
    fn save_point(&self) -> i64 {
        if self.forms.z196
            && self.frame.restores(Reg::RP)
            && self.forms.is_displacement(self.frame.size)
        {
            self.frame.size
        } else if forms::is_short(self.frame.saved_at) {
            0
        } else {
            self.frame.saved_at
        }
    }

    fn open_frame(&mut self) {
        let point = self.save_point();
        self.step_pointer(Reg::RP, point - self.frame.size);
        let area = Address::at(Reg::RP, self.frame.saved_at - point);
        match self.frame.saved {
            Some((first, last)) if first == last => {
                self.store(self.cell() as u32, area, Operand::Reg(first))
            }
            Some((first, last)) => self.multiple(self.sized(STM, STMG), first, last, area),
            None => {}
        }
        self.mark(self.site.unwrap_or_default(), FrameState::Opening);
        self.step_pointer(Reg::RP, -point);
    }

    /// Restores what the frame saved. Returns the register that then holds the return address.
    fn close_frame(&mut self, mut link: Option<Reg>) -> Reg {
        if self.forms.based {
            // The caller finds its base again from R14.
            let link = self.store_link(link);
            self.close_frame_with_link(link);
            return Reg::LINK;
        }
        if let Some(reg) = link
            .as_mut()
            .filter(|reg| self.frame.inside.contains(self.block) && self.frame.restores(**reg))
        {
            self.copy(Reg::ADDRESS, Operand::Reg(*reg));
            *reg = Reg::ADDRESS;
        }
        self.restore();
        link.unwrap_or(Reg::LINK)
    }

    fn restore(&mut self) {
        if !self.frame.inside.contains(self.block) {
            return;
        }
        let point = self.save_point();
        let pops_itself = point == self.frame.size && self.frame.restores(Reg::RP);
        let moved = if pops_itself { 0 } else { point };
        self.step_pointer(Reg::RP, moved);
        let area = Address::at(Reg::RP, self.frame.saved_at - moved);
        match self.frame.saved {
            Some((first, last)) if first == last => self.copy(first, Operand::Mem(area)),
            Some((first, last)) => {
                // A tail call may pass cells in memory, whatever the routine's own convention.
                let block = &self.code.blocks[self.block];
                let passes_cells = matches!(block.end, End::TailCall { .. })
                    && block
                        .insts
                        .iter()
                        .any(|inst| matches!(inst.op, Op::LoadAddress { to: Reg::SP, .. }));
                let keeps_stack = (self.entry.convention == Convention::Generic || passes_cells)
                    && self.frame.restores(Reg::SP);
                if keeps_stack {
                    self.copy(Reg::SCRATCH, Operand::Reg(Reg::SP));
                }
                self.multiple(self.sized(LM, LMG), first, last, area);
                if keeps_stack {
                    self.copy(Reg::SP, Operand::Reg(Reg::SCRATCH));
                }
            }
            None => {}
        }
        self.step_pointer(Reg::RP, self.frame.size - point);
    }

    pub fn multiple(&mut self, mnemonic: Mnemonic, first: Reg, last: Reg, address: Address) {
        self.op(
            mnemonic,
            [Arg::Reg(first), Arg::Reg(last), Arg::Based(address)],
        );
    }

    /// Moves a stack pointer.
    pub fn step_pointer(&mut self, pointer: Reg, bytes: i64) {
        if bytes == 0 {
            return;
        }
        if forms::is_short(bytes) {
            self.op(
                LA,
                [Arg::Reg(pointer), Arg::Indexed(Address::at(pointer, bytes))],
            );
        } else {
            self.add_number(pointer, pointer, bytes);
        }
    }
}

/// Whether `op` can cause a program check.
fn can_fail(op: &Op) -> bool {
    let mut reads_storage = matches!(
        op,
        Op::Load { .. } | Op::Store { .. } | Op::Wide { .. } | Op::Block { .. }
    );
    op.clone()
        .operands(&mut |operand| reads_storage |= matches!(operand, Operand::Mem(_)));
    reads_storage
        || matches!(
            op,
            Op::Select {
                test: Test::Byte(..),
                ..
            } | Op::Bump {
                test: Test::Byte(..),
                ..
            }
        )
}
