//! Cuts a routine into pages that one base register reaches, each with its own literal pool.

use rustc_hash::FxHashSet;

use crate::native::machine::mnemonic::{Arg, Line};

/// What a base register reaches, less the jump to the next page, the page's own address and
/// alignment.
const PAGE: usize = 4096 - 48;
/// A branch to another page goes by a load of the base, a branch and the literal for the load.
const BRIDGE: usize = 12;
/// The most that a call takes with its literal: load, branch and link, load the base again.
const CALL: usize = 14;

/// The index of the first line of each page.
pub fn page_starts(lines: &[Line]) -> Vec<usize> {
    let whole = cut(lines, 0);
    if whole.len() == 1 {
        whole
    } else {
        cut(lines, BRIDGE)
    }
}

/// Cuts with `bridge` bytes set aside for each branch.
fn cut(lines: &[Line], bridge: usize) -> Vec<usize> {
    let mut starts = vec![0];
    let mut literals = FxHashSet::default();
    let mut used = 0;
    for (index, line) in lines.iter().enumerate() {
        let literal = match line {
            Line::Op(_, args) => args.iter().find_map(|arg| match arg {
                Arg::Literal(value) => Some(*value),
                _ => None,
            }),
            _ => None,
        };
        let size = match line {
            Line::Op(mnemonic, _) => mnemonic.length(),
            Line::Branch(..) => 4 + bridge,
            Line::Table(_, places) => 10 + places.len() * (4 + bridge),
            Line::Call { .. } => CALL,
            Line::Place(_) | Line::Source(_) | Line::Stop(..) => continue,
        };
        if used + size + 4 * (literals.len() + 1) > PAGE {
            // The labels before a statement stay with it.
            let heading = lines[..index]
                .iter()
                .rev()
                .take_while(|line| matches!(line, Line::Place(_) | Line::Source(_)));
            starts.push(index - heading.count());
            literals.clear();
            used = 0;
        }
        used += size;
        literals.extend(literal);
    }
    starts
}
