//! Graph algorithms shared by the analyses and the optimiser. None recurses.

use std::iter;

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use smallvec::SmallVec;

/// The successors or predecessors of one node.
pub type Edges<N> = SmallVec<[N; 2]>;

const UNREACHED: u32 = u32::MAX;

/// The order, dominators and natural loops of a control-flow graph whose entry is node 0.
pub struct Shape<N> {
    /// The reachable nodes in reverse postorder.
    pub order: Vec<N>,
    /// The loops, each before those inside it.
    pub loops: PrimaryMap<LoopId, Loop<N>>,
    rank: Vec<u32>,
    predecessors: Vec<Edges<N>>,
    /// For each node, the interval that its subtree of the dominator tree takes in preorder.
    dominated: Vec<(u32, u32)>,
    innermost: Vec<Option<LoopId>>,
}

/// Names a loop of a [`Shape`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LoopId(u32);
entity_impl!(LoopId, "loop");

/// A natural loop.
pub struct Loop<N> {
    /// The one node by which it is entered.
    pub header: N,
    /// Its nodes in reverse postorder, those of inner loops included.
    pub nodes: Vec<N>,
    /// The loop around it.
    pub parent: Option<LoopId>,
    /// 1 for an outermost loop.
    pub depth: u32,
}

impl<N: EntityRef> Shape<N> {
    /// Analyses a graph of `count` nodes.
    pub fn new(count: usize, successors: impl Fn(N) -> Edges<N>) -> Self {
        let order = reverse_postorder(count, &successors);
        let mut rank = vec![UNREACHED; count];
        let mut predecessors = vec![Edges::new(); count];
        for (position, &node) in order.iter().enumerate() {
            rank[node.index()] = position as u32;
            for successor in successors(node) {
                predecessors[successor.index()].push(node);
            }
        }
        let mut shape = Shape {
            order,
            loops: PrimaryMap::new(),
            rank,
            predecessors,
            dominated: vec![(0, 0); count],
            innermost: vec![None; count],
        };
        shape.number_dominator_tree(&shape.immediate_dominators());
        shape.find_loops();
        shape
    }

    /// The reachable predecessors of `node`, once for each edge.
    pub fn predecessors(&self, node: N) -> &[N] {
        &self.predecessors[node.index()]
    }

    /// The place of `node` in [`Shape::order`].
    fn rank(&self, node: N) -> u32 {
        self.rank[node.index()]
    }

    /// Whether every path to `node` passes `above`.
    pub fn dominates(&self, above: N, node: N) -> bool {
        let (start, end) = self.dominated[above.index()];
        (start..end).contains(&self.dominated[node.index()].0)
    }

    /// Whether an edge leads back to `node`, in a natural loop or not.
    pub fn is_reentered(&self, node: N) -> bool {
        self.predecessors(node)
            .iter()
            .any(|&from| self.rank(from) >= self.rank(node))
    }

    /// The innermost loop around `node`. A node that was added since lies in none.
    pub fn innermost(&self, node: N) -> Option<LoopId> {
        self.innermost.get(node.index()).copied().flatten()
    }

    /// How many loops are around `node`.
    pub fn depth(&self, node: N) -> u32 {
        self.innermost(node).map_or(0, |id| self.loops[id].depth)
    }

    /// Whether `node` lies in the loop `id`.
    pub fn in_loop(&self, node: N, id: LoopId) -> bool {
        iter::successors(self.innermost(node), |&inner| self.loops[inner].parent)
            .any(|around| around == id)
    }

    /// Whether the loop `id` has others inside it.
    pub fn has_inner_loops(&self, id: LoopId) -> bool {
        (self.loops[id].nodes.iter()).any(|&node| self.innermost(node) != Some(id))
    }

    /// The only node outside the loop `id` that leads into it.
    pub fn preheader(&self, id: LoopId) -> Option<N> {
        let entries = self.predecessors(self.loops[id].header).iter();
        let mut outside = entries.filter(|&&node| !self.in_loop(node, id));
        outside.next().copied().filter(|_| outside.next().is_none())
    }

    /// The nodes that lead back to the header of the loop `id`, once for each edge.
    pub fn latches(&self, id: LoopId) -> impl Iterator<Item = N> {
        let entries = self.predecessors(self.loops[id].header).iter().copied();
        entries.filter(move |&node| self.in_loop(node, id))
    }

    /// Whether `node` runs in every turn of the loop `id` that is completed.
    pub fn runs_every_turn(&self, node: N, id: LoopId) -> bool {
        self.latches(id).all(|latch| self.dominates(node, latch))
    }

    /// The rank of each rank's immediate dominator, by Cooper, Harvey and Kennedy's iteration.
    fn immediate_dominators(&self) -> Vec<u32> {
        let mut parent = vec![UNREACHED; self.order.len()];
        parent[0] = 0;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rank, &node) in self.order.iter().enumerate().skip(1) {
                // The latest first, so that the many arms of a `CASE` climb the tree only once.
                let ranks = self
                    .predecessors(node)
                    .iter()
                    .rev()
                    .map(|&from| self.rank(from));
                let common = ranks
                    .filter(|&from| parent[from as usize] != UNREACHED)
                    .reduce(|left, right| common_ancestor(&parent, left, right))
                    .expect("a predecessor comes earlier in reverse postorder");
                changed |= std::mem::replace(&mut parent[rank], common) != common;
            }
        }
        parent
    }

    fn number_dominator_tree(&mut self, parent: &[u32]) {
        let mut size = vec![1; parent.len()];
        for rank in (1..parent.len()).rev() {
            size[parent[rank] as usize] += size[rank];
        }
        let mut next_free = vec![0; parent.len()];
        for (rank, &node) in self.order.iter().enumerate() {
            let start = next_free[parent[rank] as usize];
            next_free[parent[rank] as usize] += size[rank];
            next_free[rank] = start + 1;
            self.dominated[node.index()] = (start, start + size[rank]);
        }
    }

    fn find_loops(&mut self) {
        for position in 0..self.order.len() {
            let header = self.order[position];
            let latches = self.predecessors(header).iter().copied();
            let mut pending: Vec<N> = latches.filter(|&n| self.dominates(header, n)).collect();
            if pending.is_empty() {
                continue;
            }
            let id = Some(self.loops.next_key());
            let parent = std::mem::replace(&mut self.innermost[header.index()], id);
            let mut nodes = vec![header];
            while let Some(node) = pending.pop() {
                if std::mem::replace(&mut self.innermost[node.index()], id) != id {
                    nodes.push(node);
                    pending.extend_from_slice(self.predecessors(node));
                }
            }
            nodes.sort_unstable_by_key(|&node| self.rank(node));
            let depth = parent.map_or(1, |parent| self.loops[parent].depth + 1);
            self.loops.push(Loop {
                header,
                nodes,
                parent,
                depth,
            });
        }
    }
}

/// In a tree whose nodes are numbered after their parents.
fn common_ancestor(parent: &[u32], mut left: u32, mut right: u32) -> u32 {
    while left != right {
        let later = if left > right { &mut left } else { &mut right };
        *later = parent[*later as usize];
    }
    left
}

/// The nodes that node 0 reaches; of a node's successors, the first tends to come first.
pub fn reverse_postorder<N: EntityRef>(count: usize, successors: impl Fn(N) -> Edges<N>) -> Vec<N> {
    let mut seen = vec![false; count];
    let mut order = Vec::with_capacity(count);
    seen[0] = true;
    let mut path = vec![(N::new(0), successors(N::new(0)))];
    while let Some((node, unvisited)) = path.last_mut() {
        match unvisited.pop() {
            Some(next) if seen[next.index()] => {}
            Some(next) => {
                seen[next.index()] = true;
                path.push((next, successors(next)));
            }
            None => {
                order.push(*node);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

/// A set of nodes that all reach each other.
pub struct Component<N> {
    /// Its nodes.
    pub nodes: SmallVec<[N; 1]>,
    /// Whether it holds a cycle.
    pub cyclic: bool,
}

/// The strongly connected components that `roots` reach, each after those that it leads to.
pub fn components<N: EntityRef>(
    count: usize,
    roots: impl IntoIterator<Item = N>,
    successors: impl Fn(N) -> Vec<N>,
) -> Vec<Component<N>> {
    const DONE: usize = usize::MAX;
    // Tarjan's algorithm. `low` is 0 for a new node, else a position in `open`, counted from 1.
    let mut low = vec![0; count];
    let mut open: Vec<N> = Vec::new();
    let mut found = Vec::new();
    // Each node being searched: its position, its edges, and how many of them are done.
    let mut path: Vec<(N, usize, Vec<N>, usize)> = Vec::new();
    for root in roots {
        let mut entering = Some(root).filter(|root| low[root.index()] == 0);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node.index()] = open.len();
                path.push((node, open.len(), successors(node), 0));
            }
            let Some((node, position, edges, next)) = path.last_mut() else {
                break;
            };
            match edges.get(*next) {
                Some(&to) if low[to.index()] == 0 => entering = Some(to),
                Some(&to) => {
                    low[node.index()] = low[node.index()].min(low[to.index()]);
                    *next += 1;
                }
                None => {
                    if low[node.index()] == *position {
                        let nodes: SmallVec<[N; 1]> = open.drain(*position - 1..).collect();
                        let cyclic = nodes.len() > 1 || edges.contains(node);
                        nodes.iter().for_each(|member| low[member.index()] = DONE);
                        found.push(Component { nodes, cyclic });
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Label;

    fn edges(table: &[&[usize]], node: Label) -> Vec<Label> {
        table[node.index()]
            .iter()
            .map(|&to| Label::new(to))
            .collect()
    }

    #[test]
    fn nested_loops_and_dominators() {
        let table: &[&[usize]] = &[&[1], &[2, 5], &[3], &[2, 4], &[1], &[], &[5]];
        let shape = Shape::new(table.len(), |node| edges(table, node).into());
        let depths: Vec<u32> = (0..6).map(|node| shape.depth(Label::new(node))).collect();
        assert_eq!(depths, [0, 1, 2, 2, 1, 0]);
        assert!(shape.dominates(Label::new(1), Label::new(5)));
        assert!(!shape.dominates(Label::new(2), Label::new(5)));
        assert_eq!(shape.preheader(LoopId::new(1)), Some(Label::new(1)));
    }

    #[test]
    fn a_cycle_with_two_entries_is_no_natural_loop() {
        let table: &[&[usize]] = &[&[1, 2], &[2], &[1]];
        let shape = Shape::new(table.len(), |node| edges(table, node).into());
        assert!(shape.loops.is_empty());
        assert!((1..3).any(|node| shape.is_reentered(Label::new(node))));
    }

    #[test]
    fn components_come_callees_first() {
        let table: &[&[usize]] = &[&[1, 3], &[2], &[1, 3], &[3, 4], &[]];
        let found = components(table.len(), [Label::new(0)], |node| edges(table, node));
        let summary: Vec<(Vec<usize>, bool)> = found
            .iter()
            .map(|c| (c.nodes.iter().map(|node| node.index()).collect(), c.cyclic))
            .collect();
        let expected = [
            (vec![4], false),
            (vec![3], true),
            (vec![1, 2], true),
            (vec![0], false),
        ];
        assert_eq!(summary, expected);
    }
}
