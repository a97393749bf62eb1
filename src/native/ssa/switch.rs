//! Turns a chain of tests of one value against numbers, as `CASE` makes, into a search or a table.

use cranelift_entity::EntityRef;

use super::ir::{Bb, Block, Edge, Exit, Function, Opcode, Val};
use super::ops::{Binary, Cond};
use crate::arch::{Arch, Feature};

/// A chain shorter than this is as quick as a search.
const SHORTEST_SEARCH: usize = 5;
/// The most entries of a table; it must fit within the reach of a base register.
const LARGEST_TABLE: i64 = 128;

struct Switch<'a> {
    function: &'a mut Function,
    value: Val,
    default: Edge,
    /// The fewest cases for which a table beats a search.
    shortest_table: usize,
}

/// Converts every long chain in `function`.
pub fn convert(function: &mut Function, arch: Arch) {
    if function.blocks.len() < SHORTEST_SEARCH {
        return;
    }
    let shape = function.shape();
    // Without compare-and-branch, each step of a search reads a constant from storage.
    let shortest_table = if arch.has(Feature::Z196) {
        16
    } else {
        SHORTEST_SEARCH
    };
    let mut seen = vec![false; function.blocks.len()];
    for &first in &shape.order {
        let Some((value, number, hit, mut default)) =
            as_test(function, first).filter(|_| !seen[first.index()])
        else {
            continue;
        };
        let mut cases = vec![(number, hit)];
        let mut links = Vec::new();
        while let Some((tested, number, hit, miss)) = as_test(function, default.to) {
            let link = &function.blocks[default.to];
            let alone = shape.predecessors(default.to).len() == 1 && link.params.is_empty();
            if tested != value || !alone || !link.nodes.is_empty() {
                break;
            }
            seen[default.to.index()] = true;
            links.push(std::mem::replace(&mut default, miss).to);
            cases.push((number, hit));
        }
        if cases.len() < SHORTEST_SEARCH {
            continue;
        }
        links
            .into_iter()
            .for_each(|link| function.blocks[link] = Block::default());
        cases.sort_by_key(|(number, _)| *number);
        cases.dedup_by_key(|(number, _)| *number);
        Switch {
            function,
            value,
            default,
            shortest_table,
        }
        .dispatch(first, &cases, (i64::MIN, i64::MAX));
    }
}

/// What a block tests against which number, and where it goes if they are equal and if not.
fn as_test(function: &Function, block: Bb) -> Option<(Val, i64, Edge, Edge)> {
    let Block {
        exit: Exit::Branch(cond),
        operands,
        edges,
        ..
    } = function.blocks.get(block)?
    else {
        return None;
    };
    let number = function
        .as_number(operands[1])
        .filter(|_| cond.is_equality())?;
    let hit = usize::from(*cond == Cond::NE);
    Some((
        operands[0],
        number,
        edges[hit].clone(),
        edges[1 - hit].clone(),
    ))
}

impl Switch<'_> {
    /// Ends `block` by choosing among `cases`, for a value known to lie within `range`.
    fn dispatch(&mut self, block: Bb, cases: &[(i64, Edge)], range: (i64, i64)) {
        let (low, high) = (cases[0].0, cases[cases.len() - 1].0);
        let dense = high
            .checked_sub(low)
            .is_some_and(|span| span < LARGEST_TABLE.min(3 * cases.len() as i64));
        if dense && cases.len() >= self.shortest_table {
            return self.table(block, cases);
        }
        let (cond, number, edges) =
            if cases.len() > 3 || cases.len() > 1 && range == (low, high) && dense {
                let (below, above) = cases.split_at(cases.len() / 2);
                let pivot = above[0].0;
                (
                    Cond::LT,
                    pivot,
                    [
                        self.edge(block, below, (range.0, pivot - 1)),
                        self.edge(block, above, (pivot, range.1)),
                    ],
                )
            } else {
                let rest = (
                    if range.0 == low {
                        low.saturating_add(1)
                    } else {
                        range.0
                    },
                    range.1,
                );
                (
                    Cond::EQ,
                    low,
                    [cases[0].1.clone(), self.edge(block, &cases[1..], rest)],
                )
            };
        let number = self.function.number(number);
        self.function.blocks[block].end(Exit::Branch(cond), &[self.value, number], edges);
    }

    fn edge(&mut self, from: Bb, cases: &[(i64, Edge)], range: (i64, i64)) -> Edge {
        match cases {
            [] => self.default.clone(),
            [(number, edge)] if range == (*number, *number) => edge.clone(),
            _ => {
                let block = self.function.add_block(self.function.blocks[from].site);
                self.dispatch(block, cases, range);
                Edge::to(block)
            }
        }
    }

    fn table(&mut self, block: Bb, cases: &[(i64, Edge)]) {
        let (low, high) = (cases[0].0, cases[cases.len() - 1].0);
        let function = &mut *self.function;
        let site = function.blocks[block].site;
        let [shift, last] = [low.wrapping_neg(), high - low].map(|number| function.number(number));
        let index = match low {
            0 => self.value,
            _ => function.append(
                block,
                Opcode::Binary(Binary::Add),
                &[self.value, shift],
                site,
            ),
        };
        let mut edges = vec![self.default.clone(); (high - low + 1) as usize];
        cases
            .iter()
            .for_each(|(number, edge)| edges[(number - low) as usize] = edge.clone());
        let table = function.add_block(site);
        function.blocks[table].end(Exit::Table, &[index], edges);
        function.blocks[block].end(
            Exit::Branch(Cond::UGT),
            &[index, last],
            [self.default.clone(), Edge::to(table)],
        );
    }
}
