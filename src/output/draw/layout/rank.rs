//! The row of each node.
//!
//! A node's rank is the length of the longest path to it, so every edge leads to a higher rank. If
//! the graph has cycles, the edges that run against a breadth-first order are turned round first.
//! All edges then follow that one order, so no cycle is left. Loops are ignored.
//!
//! Edges are given as pairs of the node that they leave and the one that they enter.

use crate::base::collections::Numbered;
use crate::base::id::{Idx, IndexVec, ids};
use index_vec::index_vec;

/// The rank of each of `count` nodes. Edges are turned round where they must point up.
pub fn rank<I: Idx>(count: usize, edges: &mut [(I, I)]) -> IndexVec<I, usize> {
    if let Some(ranks) = rank_acyclic(count, edges) {
        return ranks;
    }

    let positions = discovery(count, edges);
    for (from, to) in edges.iter_mut() {
        if positions[*from] > positions[*to] {
            std::mem::swap(from, to);
        }
    }
    rank_acyclic(count, edges).expect("edges that follow one order form no cycle")
}

/// `None` if there is a cycle.
fn rank_acyclic<I: Idx>(count: usize, edges: &[(I, I)]) -> Option<IndexVec<I, usize>> {
    let mut successors: IndexVec<I, Vec<I>> = index_vec![Vec::new(); count];
    let mut waiting: IndexVec<I, usize> = index_vec![0; count];
    for &(from, to) in edges {
        if from != to {
            successors[from].push(to);
            waiting[to] += 1;
        }
    }

    let mut sorted: Vec<I> = ids(0..count).filter(|&node: &I| waiting[node] == 0).collect();
    let start_count = sorted.len();
    let mut ranks: IndexVec<I, usize> = index_vec![0; count];
    for next in 0..count {
        let node = *sorted.get(next)?;
        for &to in &successors[node] {
            ranks[to] = ranks[to].max(ranks[node] + 1);
            waiting[to] -= 1;
            if waiting[to] == 0 {
                sorted.push(to);
            }
        }
    }

    // A start moves down to just above its first successor, which keeps its edges short.
    for &start in &sorted[..start_count] {
        ranks[start] = successors[start].iter().map(|&to| ranks[to] - 1).min().unwrap_or(0);
    }
    Some(ranks)
}

/// The position of each of `count` nodes in a breadth-first search, which starts anew at the first
/// node that it has not reached.
pub fn discovery<I: Idx>(count: usize, edges: &[(I, I)]) -> IndexVec<I, usize> {
    let mut successors: IndexVec<I, Vec<I>> = index_vec![Vec::new(); count];
    for &(from, to) in edges {
        successors[from].push(to);
    }

    let mut reached = Numbered::<I>::default();
    let mut positions = index_vec![0; count];
    let mut next = 0;
    for start in ids(0..count) {
        reached.insert(start);
        while let Some(&node) = reached.get_index(next) {
            positions[node] = next;
            next += 1;
            reached.extend(&successors[node]);
        }
    }
    positions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::draw::graph::NodeId;

    fn edge((from, to): (usize, usize)) -> (NodeId, NodeId) {
        (NodeId::new(from), NodeId::new(to))
    }

    #[test]
    fn a_start_stands_just_above_its_first_successor() {
        let mut edges = [(0, 1), (1, 2), (0, 2), (3, 2)].map(edge);
        assert_eq!(rank(4, &mut edges), vec![0, 1, 2, 1]);
    }

    #[test]
    fn only_the_edge_that_closes_a_ring_is_turned() {
        let mut edges = [(0, 2), (2, 1), (1, 1), (1, 0)].map(edge);
        assert_eq!(rank(3, &mut edges), vec![0, 2, 1]);
        assert_eq!(edges, [(0, 2), (2, 1), (1, 1), (0, 1)].map(edge));
    }
}
