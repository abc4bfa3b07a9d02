//! A strongly connected part of a graph of states, in which a loop is to be found.

use super::automaton::Pending;
use crate::base::id::{IndexVec, id_type};
use crate::engines::explore::State;
use crate::semantics::net::Observed;
use petgraph::graph::DiGraph;
use std::collections::VecDeque;
use std::hash::Hash;

id_type! {
    pub struct SpotId;
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub label: Observed,
    pub to: SpotId,
    pub pending: Pending,
}

#[derive(Debug)]
pub struct Spot {
    pub state: State,
    pub arcs: Vec<Arc>,
}

/// It has an arc, and for each until one that does not put it off.
#[derive(Debug)]
pub struct Region {
    pub spots: IndexVec<SpotId, Spot>,
}

impl Region {
    pub const ENTRY: SpotId = SpotId::from_raw_unchecked(0);

    /// A shortest path whose last arc is wanted.
    pub fn path(&self, from: SpotId, is_wanted: impl Fn(&Arc) -> bool) -> Option<Vec<Arc>> {
        let arcs = |spot: SpotId| self.spots[spot].arcs.iter().map(|&arc| (arc, arc.to));
        shortest_path(from, arcs, is_wanted)
    }
}

/// A shortest path of at least one arc, whose last is wanted.
pub fn shortest_path<V: Copy + Eq + Hash, A: Copy, I: Iterator<Item = (A, V)>>(
    from: V,
    arcs: impl Fn(V) -> I,
    is_wanted: impl Fn(&A) -> bool,
) -> Option<Vec<A>> {
    let mut ways_in = rustc_hash::FxHashMap::<V, Option<(V, A)>>::from_iter([(from, None)]);
    let mut queue = VecDeque::from([from]);
    while let Some(vertex) = queue.pop_front() {
        for (arc, to) in arcs(vertex) {
            if is_wanted(&arc) {
                let back = std::iter::successors(Some((vertex, arc)), |(at, _)| ways_in[at]);
                let mut path = Vec::from_iter(back.map(|(_, arc)| arc));
                path.reverse();
                return Some(path);
            }
            ways_in.entry(to).or_insert_with(|| {
                queue.push_back(to);
                Some((vertex, arc))
            });
        }
    }
    None
}

/// The strongly connected components of a graph whose vertices are numbered from 0.
pub struct Components {
    /// Each in ascending order, and all in the order of their first members.
    pub members: Vec<Vec<usize>>,
    /// For each vertex, the position of its component.
    pub of: Vec<usize>,
}

impl Components {
    pub fn new(vertices: usize, edges: impl Iterator<Item = [usize; 2]>) -> Components {
        let mut graph = DiGraph::<(), ()>::with_capacity(vertices, 0);
        for _ in 0..vertices {
            graph.add_node(());
        }
        graph.extend_with_edges(edges.map(|[from, to]| (from as u32, to as u32)));

        let mut members = Vec::new();
        for component in petgraph::algo::kosaraju_scc(&graph) {
            let mut own = Vec::from_iter(component.into_iter().map(|vertex| vertex.index()));
            own.sort_unstable();
            members.push(own);
        }
        members.sort_unstable_by_key(|own| own[0]);

        let mut of = vec![0; vertices];
        for (position, own) in members.iter().enumerate() {
            for &vertex in own {
                of[vertex] = position;
            }
        }
        Components { members, of }
    }
}
