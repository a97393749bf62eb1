//! Turns allocated blocks into statements.

mod arithmetic;
mod calls;
mod control;
mod transfer;
mod wide;

use cranelift_entity::{EntityRef, EntitySet};

use super::forms::Forms;
use super::frame::Frame;
use super::ir::{Code, Inst, Mb, Op, Operand, Test};
use super::mnemonic::{Arg, Line, Mnemonic, Place};
use super::registers::Reg;
use super::visit::Registers;
use crate::native::context::Context;
use crate::native::convention::Entry;
use crate::program::flow::SiteId;
use calls::FrameState;

struct Expander<'a> {
    context: &'a Context<'a>,
    forms: Forms,
    lines: Vec<Line>,
    code: &'a Code,
    frame: &'a Frame,
    entry: Entry,
    block: Mb,
    expanded: EntitySet<Mb>,
    /// How many places there are. The first are the blocks.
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
        expanded: EntitySet::new(),
        places: code.blocks.len() as u32,
        site: None,
    };
    // The frame is made on the way from the blocks without it to those with it: before a jump,
    // but after a branch.
    let mut arrivals = EntitySet::new();
    arrivals.insert(Code::ENTRY);
    for &block in order.iter().filter(|&&block| !frame.inside.contains(block)) {
        let successors = code.blocks[block].end.successors();
        if successors.len() > 1 {
            arrivals.extend(successors);
        }
    }
    for (position, &block) in order.iter().enumerate() {
        expander.begin_block(block);
        if arrivals.contains(block) && expander.has_frame() {
            expander.open_frame();
        }
        let count = expander.count_down();
        expander.expand_insts(count);
        expander.expand_end(count, order.get(position + 1).copied());
    }
    expander.lines
}

fn place(block: Mb) -> Place {
    Place(block.index() as u32)
}

impl Expander<'_> {
    fn op<const N: usize>(&mut self, mnemonic: Mnemonic, args: [Arg; N]) {
        self.lines
            .push(Line::Op(mnemonic, args.into_iter().collect()));
    }

    /// An instruction on two registers.
    fn rr(&mut self, mnemonic: Mnemonic, a: Reg, b: Reg) {
        self.op(mnemonic, [Arg::Reg(a), Arg::Reg(b)]);
    }

    /// An instruction on a register and a number.
    fn ri(&mut self, mnemonic: Mnemonic, a: Reg, number: i64) {
        self.op(mnemonic, [Arg::Reg(a), Arg::Number(number)]);
    }

    /// The instruction for the cell width.
    fn sized(&self, narrow: Mnemonic, wide: Mnemonic) -> Mnemonic {
        if self.forms.z196 { wide } else { narrow }
    }

    fn new_place(&mut self) -> Place {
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

    fn begin_block(&mut self, id: Mb) {
        self.block = id;
        self.expanded.insert(id);
        self.lines.push(Line::Place(place(id)));
        self.source(self.code.blocks[id].first_site());
    }

    /// Expands the block's operations, but for the one at `count`, which its end does.
    fn expand_insts(&mut self, count: Option<usize>) {
        let insts = &self.code.blocks[self.block].insts;
        let (before, after) = match count {
            Some(index) => (&insts[..index], &insts[index + 1..]),
            None => (&insts[..], &[][..]),
        };
        for mut run in [before, after] {
            while !run.is_empty() {
                run = &run[self.expand_first(run)..];
            }
        }
    }

    /// Expands the first of `insts`, or the first two as one. Returns how many.
    fn expand_first(&mut self, insts: &[Inst]) -> usize {
        let Inst { ref op, site } = insts[0];
        self.source(site);
        let mut count = 1;
        match *op {
            Op::Call { target, .. } => self.call(site, target),
            Op::LastCall { target, link } => self.last_call(site, target, link),
            _ if insts.get(1).is_some_and(|next| self.pair(op, &next.op)) => count = 2,
            _ => self.operation(op),
        }
        if can_fail(op) {
            self.mark(site, FrameState::Usual);
        }
        count
    }
}

/// Whether `op` can cause a program check, calls aside.
fn can_fail(op: &Op) -> bool {
    let mut fails = match op {
        Op::Load { .. } | Op::Store { .. } | Op::Wide { .. } | Op::Block { .. } => true,
        Op::Select { test, .. } | Op::Bump { test, .. } => matches!(test, Test::Byte(..)),
        _ => false,
    };
    op.clone()
        .operands(&mut |operand| fails |= matches!(operand, Operand::Mem(_)));
    fails
}
