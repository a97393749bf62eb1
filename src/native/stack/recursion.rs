//! Saves a recursive word some of its calls of itself.

use super::bodies::Bodies;
use super::inline::inline_recursion;
use super::tidy::tidy;
use crate::program::effects::Outcome;
use crate::program::flow::{Block, End, Flow};
use crate::program::{Op, WordId};

/// Turns the tail calls of `word` into a loop, and inlines the others if it is small.
pub fn unfold(word: WordId, bodies: &mut Bodies) {
    let Some(flow) = &mut bodies.flows[word] else {
        return;
    };
    // Recursion without a way out must still overflow the return stack.
    if !matches!(bodies.outcomes[word], Outcome::Never { .. }) {
        loop_tail_calls(word, flow);
        inline_recursion(word, flow, &mut bodies.sites);
    }
    tidy(flow, &bodies.outcomes);
}

fn loop_tail_calls(word: WordId, flow: &mut Flow) {
    let is_tail_call = |block: &Block| {
        let last = block.steps.last().map(|step| step.op);
        block.end == End::Exit && last == Some(Op::Call(word))
    };
    if flow.lends_locals() || !flow.blocks.values().any(is_tail_call) {
        return;
    }
    let start = flow.blocks.push(flow.blocks[Flow::ENTRY].clone());
    flow.blocks[Flow::ENTRY].steps.clear();
    flow.blocks[Flow::ENTRY].end = End::Jump(start);
    for block in flow.blocks.values_mut().filter(|block| is_tail_call(block)) {
        block.steps.pop();
        block.end = End::Jump(start);
    }
}
