//! Writes a thread, whatever its steps are made of.

use super::steps::{Step, Thread};
use crate::arch::Threading;
use crate::emit::{Routine, Site, Text, Unit};

/// The label of step `index`.
pub fn step_label(unit: &Unit, thread: &Thread, index: usize) -> String {
    unit.symbols.derived(thread.word, index)
}

/// Writes one `DC` for each step. `encode` gives its operands and its length in bytes.
pub fn write(
    unit: &Unit,
    thread: &Thread,
    encode: impl Fn(usize, &Step) -> (String, u32),
) -> Routine {
    let mut text = Text::default();
    let mut sites = Vec::new();
    let mut labelled = thread.targets();
    labelled[0] |= unit.wants_sites();
    let mut offset = 0;
    text.statement(unit.symbols.word(thread.word), "ENTER", "", "");
    for (index, step) in thread.steps.iter().enumerate() {
        show_source(unit, step, &mut text);
        let (operands, length) = encode(index, step);
        // A token's branch counts from its own label.
        let counts = step.target.is_some() && unit.options.threading == Threading::Token;
        let label = if labelled[index] || counts {
            step_label(unit, thread, index)
        } else {
            String::new()
        };
        text.statement(&label, "DC", operands, &unit.program.words[step.word].name);
        offset += length;
        if unit.wants_sites() {
            sites.push(site(unit, step, step_label(unit, thread, 0), offset));
        }
    }
    Routine {
        word: thread.word,
        text: text.finish(),
        uses: Vec::new(),
        sites,
    }
}

/// Shows the line on which `step` stands in the word being written.
pub fn show_source(unit: &Unit, step: &Step, text: &mut Text) {
    if let Some(&(_, span)) = step.chain.last() {
        text.source_line(unit.sources, span);
    }
}

/// The site that follows `step`.
pub fn site(unit: &Unit, step: &Step, label: String, offset: u32) -> Site {
    Site {
        label,
        offset,
        returns: step.nests(unit),
        chain: step.chain.to_vec(),
        callee: None,
        unwind: None,
    }
}
