//! Turns a chain of tests of one value against numbers, as `CASE` makes, into a search or a table.

use cranelift_entity::EntitySet;

use super::ir::{Bb, Block, Edge, Exit, Function, Opcode, Val};
use super::ops::{Binary, Cond};
use crate::arch::{Arch, Feature};
use crate::graph::Shape;

/// A chain shorter than this is as quick as a search.
const SHORTEST_SEARCH: usize = 5;
/// The most entries of a table; it must fit within the reach of a base register.
const LARGEST_TABLE: i64 = 128;
/// With compare-and-branch, a search is quicker than a table of fewer cases.
const SHORTEST_TABLE_ON_Z196: usize = 16;
/// So many cases are tested one after another.
const LONGEST_ROW: usize = 3;

/// A number, and where it leads.
type Case = (i64, Edge);

/// Blocks that each test one value for a number, and else go on to the next.
struct Chain {
    value: Val,
    cases: Vec<Case>,
    default: Edge,
    /// The blocks after the first. They do nothing else.
    links: Vec<Bb>,
}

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
    let shortest_table = if arch.has(Feature::Z196) {
        SHORTEST_TABLE_ON_Z196
    } else {
        SHORTEST_SEARCH
    };
    let mut linked = EntitySet::new();
    for &first in &shape.order {
        if linked.contains(first) {
            continue;
        }
        let Some(Chain {
            value,
            mut cases,
            default,
            links,
        }) = chain_from(function, &shape, first)
        else {
            continue;
        };
        linked.extend(links.iter().copied());
        if cases.len() < SHORTEST_SEARCH {
            continue;
        }
        for link in links {
            function.blocks[link] = Block::default();
        }
        // Of two cases for one number, the first counts.
        cases.sort_by_key(|(number, _)| *number);
        cases.dedup_by_key(|(number, _)| *number);
        let mut switch = Switch {
            function,
            value,
            default,
            shortest_table,
        };
        switch.dispatch(first, &cases, (i64::MIN, i64::MAX));
    }
}

fn chain_from(function: &Function, shape: &Shape<Bb>, first: Bb) -> Option<Chain> {
    let (value, case, mut default) = as_test(function, first)?;
    let (mut cases, mut links) = (vec![case], Vec::new());
    while let Some((tested, case, miss)) = as_test(function, default.to) {
        let link = &function.blocks[default.to];
        let alone = shape.predecessors(default.to).len() == 1 && link.params.is_empty();
        if tested != value || !alone || !link.nodes.is_empty() {
            break;
        }
        links.push(std::mem::replace(&mut default, miss).to);
        cases.push(case);
    }
    Some(Chain {
        value,
        cases,
        default,
        links,
    })
}

/// The value that `block` tests for a number, that case, and where it goes otherwise.
fn as_test(function: &Function, block: Bb) -> Option<(Val, Case, Edge)> {
    let block = &function.blocks[block];
    let (hit, miss) = match block.exit {
        Exit::Branch(Cond::EQ) => (&block.edges[0], &block.edges[1]),
        Exit::Branch(Cond::NE) => (&block.edges[1], &block.edges[0]),
        _ => return None,
    };
    let number = function.as_number(block.operands[1])?;
    Some((block.operands[0], (number, hit.clone()), miss.clone()))
}

impl Switch<'_> {
    /// Ends `block` by choosing among `cases`, for a value known to lie from `least` to `most`.
    fn dispatch(&mut self, block: Bb, cases: &[Case], (least, most): (i64, i64)) {
        let (low, high) = (cases[0].0, cases[cases.len() - 1].0);
        let widest = LARGEST_TABLE.min(3 * cases.len() as i64);
        let dense = high.checked_sub(low).is_some_and(|span| span < widest);
        if dense && cases.len() >= self.shortest_table {
            return self.table(block, cases);
        }
        let fill_range = cases.len() > 1 && dense && (least, most) == (low, high);
        if cases.len() > LONGEST_ROW || fill_range {
            let (below, above) = cases.split_at(cases.len() / 2);
            let pivot = above[0].0;
            let lower = self.edge(block, below, (least, pivot - 1));
            let upper = self.edge(block, above, (pivot, most));
            self.branch(block, Cond::LT, pivot, [lower, upper]);
        } else {
            let least = least.saturating_add((least == low).into());
            let rest = self.edge(block, &cases[1..], (least, most));
            self.branch(block, Cond::EQ, low, [cases[0].1.clone(), rest]);
        }
    }

    fn branch(&mut self, block: Bb, cond: Cond, number: i64, edges: [Edge; 2]) {
        let operands = [self.value, self.function.number(number)];
        self.function.blocks[block].end(Exit::Branch(cond), &operands, edges);
    }

    /// An edge from `from` to code that chooses among `cases`.
    fn edge(&mut self, from: Bb, cases: &[Case], range: (i64, i64)) -> Edge {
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

    fn table(&mut self, block: Bb, cases: &[Case]) {
        let (low, high) = (cases[0].0, cases[cases.len() - 1].0);
        let function = &mut *self.function;
        let site = function.blocks[block].site;
        let [shift, last] = [low.wrapping_neg(), high - low].map(|number| function.number(number));
        let add = Opcode::Binary(Binary::Add);
        let index = match low {
            0 => self.value,
            _ => function.append(block, add, &[self.value, shift], site),
        };
        let mut edges = vec![self.default.clone(); (high - low + 1) as usize];
        for (number, edge) in cases {
            edges[(number - low) as usize] = edge.clone();
        }
        let table = function.add_block(site);
        function.blocks[table].end(Exit::Table, &[index], edges);
        function.blocks[block].end(
            Exit::Branch(Cond::UGT),
            &[index, last],
            [self.default.clone(), Edge::to(table)],
        );
    }
}
