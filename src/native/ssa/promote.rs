//! Keeps variables in registers for the length of a loop.
//!
//! A variable is loaded before the loop and passed from block to block. If nothing else in the
//! loop can look at it, it is stored only on the way out; otherwise its stores stay.

use rustc_hash::FxHashMap;

use super::access::{Access, can_trap};
use super::alias::Memory;
use super::ir::{Bb, Function, Opcode, Val};
use super::loops::{self, LoopView};

/// So many variables of one loop are promoted, and four times as many are considered.
const MOST_PROMOTED: usize = 8;
/// The blocks of a larger loop are not worth a parameter for each variable.
const LARGEST_LOOP: usize = 500;

struct Variable {
    address: Val,
    access: Access,
    /// Whether its stores are put off until the loop is left or a call needs them.
    deferred: bool,
    /// The loads and stores saved in a turn.
    gain: f32,
}

/// Returns whether anything changed.
pub fn promote(function: &mut Function, memory: &Memory) -> bool {
    let Some(shape) = loops::with_preheaders(function) else {
        return false;
    };
    let mut changed = false;
    // The shape serves throughout: a block on an exit lies only in outer loops, which are done.
    for id in shape.loops.keys() {
        let view = LoopView::new(&shape, id);
        let variables = choose(function, memory, &view);
        if variables.is_empty() {
            continue;
        }
        let exits = if variables.iter().any(|v| v.deferred) {
            split_exits(function, &view)
        } else {
            Vec::new()
        };
        for variable in &variables {
            rewrite(function, memory, &view, variable, &exits);
        }
        changed = true;
    }
    changed
}

/// The variables that gain most in the loop.
fn choose(function: &Function, memory: &Memory, view: &LoopView) -> Vec<Variable> {
    if view.blocks.len() > LARGEST_LOOP {
        return Vec::new();
    }
    let cell = function.cell.bytes();
    let mut addresses: Vec<Val> = Vec::new();
    for node in view.nodes(function).map(|value| &function.nodes[value]) {
        if node.op == Opcode::Load(cell)
            && Access::new(function, node.args[0], cell)
                .region(memory.program)
                .is_some()
            && !addresses.contains(&node.args[0])
            && addresses.len() < 4 * MOST_PROMOTED
        {
            addresses.push(node.args[0]);
        }
    }
    let mut variables: Vec<Variable> = addresses
        .into_iter()
        .filter_map(|address| assess(function, memory, view, address))
        .collect();
    variables.sort_by(|a, b| b.gain.total_cmp(&a.gain));
    variables.truncate(MOST_PROMOTED);
    variables
}

/// The cell at `address` as a variable, if promoting it is sound and gains anything.
fn assess(function: &Function, memory: &Memory, view: &LoopView, address: Val) -> Option<Variable> {
    let access = Access::new(function, address, function.cell.bytes());
    if memory.is_volatile(access) {
        return None;
    }
    // What the loads save, and what putting off the stores would save besides.
    let (mut by_loads, mut by_stores) = (0.0, 0.0);
    let mut may_defer = true;
    for value in view.nodes(function) {
        let node = &function.nodes[value];
        let frequency = || view.frequency(node.block);
        match node.op {
            Opcode::Load(bytes) if bytes == access.bytes && node.args[0] == address => {
                by_loads += frequency()
            }
            Opcode::Store(bytes) if bytes == access.bytes && node.args[0] == address => {
                by_stores += frequency();
                may_defer &= !can_trap(function, memory.program, value);
            }
            Opcode::Call(_) if memory.writes(function, value, access) => {
                by_loads -= frequency();
                by_stores -= frequency();
            }
            Opcode::Call(_) if memory.reads(function, value, access) => by_stores -= frequency(),
            _ if memory.writes(function, value, access) => return None,
            _ => may_defer &= !memory.reads(function, value, access),
        }
    }
    let deferred = may_defer && by_stores > 0.0;
    let gain = by_loads + if deferred { by_stores } else { 0.0 };
    (gain > 0.0).then_some(Variable {
        address,
        access,
        deferred,
        gain,
    })
}

/// Puts a block on each edge that leaves the loop. Returns each with the block before it.
fn split_exits(function: &mut Function, view: &LoopView) -> Vec<(Bb, Bb)> {
    let mut exits = Vec::new();
    for &block in view.blocks {
        for edge in 0..function.blocks[block].edges.len() {
            if !view.contains(function.blocks[block].edges[edge].to) {
                exits.push((block, function.split_edge(block, edge)));
            }
        }
    }
    exits
}

/// Passes `variable` through the loop as a parameter of each block.
fn rewrite(
    function: &mut Function,
    memory: &Memory,
    view: &LoopView,
    variable: &Variable,
    exits: &[(Bb, Bb)],
) {
    let &Variable {
        address,
        access,
        deferred,
        ..
    } = variable;
    let (load, store) = (Opcode::Load(access.bytes), Opcode::Store(access.bytes));
    let site = function.blocks[view.preheader].site;
    let initial = function.append(view.preheader, load, &[address], site);
    function.blocks[view.preheader].edges[0].args.push(initial);
    let mut at_end: FxHashMap<Bb, Val> = FxHashMap::default();
    for &block in view.blocks {
        let mut current = function.add_param(block);
        for value in std::mem::take(&mut function.blocks[block].nodes) {
            let node = function.nodes[value].clone();
            let is_own = node.args.first() == Some(&address);
            if node.op == load && is_own {
                function.replace(value, current);
                continue;
            }
            if node.op == store && is_own {
                current = node.args[1];
                if deferred {
                    continue;
                }
            }
            let is_call = node.op.is_call();
            let changes = is_call && memory.writes(function, value, access);
            if deferred && is_call && (changes || memory.reads(function, value, access)) {
                function.append(block, store, &[address, current], node.site);
            }
            function.blocks[block].nodes.push(value);
            if changes {
                current = function.append(block, load, &[address], node.site);
            }
        }
        let inward = function.blocks[block]
            .edges
            .iter_mut()
            .filter(|edge| view.contains(edge.to));
        inward.for_each(|edge| edge.args.push(current));
        at_end.insert(block, current);
    }
    for &(from, exit) in exits.iter().filter(|_| deferred) {
        let site = function.blocks[exit].site;
        function.append(exit, store, &[address, at_end[&from]], site);
    }
}
