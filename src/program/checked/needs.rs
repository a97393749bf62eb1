//! Finds the dynamic types that a check can come to look at. No code keeps the others.

use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::types::{Item, Slot, Type, Version, VersionId};

/// Something that holds a dynamic type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holder {
    Slot(VersionId, Slot),
    /// The result of a version at this place.
    Result(VersionId, usize),
}

pub fn find(versions: &PrimaryMap<VersionId, Version>) -> FxHashSet<Holder> {
    let mut sources: FxHashMap<Holder, Vec<Holder>> = FxHashMap::default();
    let mut pending = Vec::new();
    for (id, version) in versions {
        let own = |slot| Holder::Slot(id, slot);
        let holder = |cell: &Type| cell.slot().map(own);
        let mut flow =
            |to: Holder, from: Option<Holder>| sources.entry(to).or_default().extend(from);
        for (item, _) in &version.trace.items {
            match item {
                Item::Combine(slot, parts) => {
                    (parts.iter()).for_each(|&part| flow(own(*slot), Some(own(part))));
                }
                Item::Assign(moves) => {
                    (moves.iter()).for_each(|(slot, from)| flow(own(*slot), holder(from)));
                }
                Item::Return(types) => {
                    for (place, result) in types.iter().enumerate() {
                        flow(Holder::Result(id, place), holder(result));
                    }
                }
                &Item::Call(callee, ref inputs, ref results) => {
                    for (slot, input) in versions[callee].trace.inputs.iter().zip(inputs) {
                        if let &Some(slot) = slot {
                            flow(Holder::Slot(callee, slot), holder(input));
                        }
                    }
                    for (place, slot) in results.iter().enumerate() {
                        if let &Some(slot) = slot {
                            flow(own(slot), Some(Holder::Result(callee, place)));
                        }
                    }
                }
                Item::Push(types) => pending.extend(types.iter().filter_map(holder)),
                Item::CheckAddress(_, cell) | Item::CheckReturn(cell) => {
                    pending.extend(holder(cell))
                }
                Item::CheckLimit(slot) => pending.push(own(*slot)),
                _ => {}
            }
        }
    }
    let mut needed = FxHashSet::default();
    while let Some(holder) = pending.pop() {
        if needed.insert(holder) {
            pending.extend(sources.remove(&holder).unwrap_or_default());
        }
    }
    needed
}
