//! Finds whether the user's words can come by an address in the data stack. Any of them may then
//! reach a cell through it, and so none may keep cells in registers.

use cranelift_entity::EntitySet;

use super::fixed_cells::FixedCells;
use crate::graph::Component;
use crate::program::{Prim, WordId};

/// Whether a word of the user's leads to `SP@`; `groups` come callees first.
pub fn user_points_into_stack(fixed: &FixedCells, groups: &[Component<WordId>]) -> bool {
    let program = fixed.program;
    let mut pointing = EntitySet::new();
    pointing.extend(program.target_word(Prim::SpFetch.name()));
    for group in groups {
        let callees = |&word| (program.target_callees(word)).chain(fixed.possible_callees(word));
        let mut callees = group.nodes.iter().flat_map(callees);
        if callees.any(|callee| pointing.contains(callee)) {
            pointing.extend(group.nodes.iter().copied());
        }
    }
    pointing.iter().any(|word| !program.words[word].library)
}
