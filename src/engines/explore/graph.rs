//! Joins the states and edges that the workers have kept into one graph. It is numbered by a
//! breadth-first walk of its own, since handles say only where a state is stored.

use super::exploration::{GraphEdge, GraphState, StateGraph, StateKind, StateNumber};
use super::shards::Shards;
use super::store::Handle;
use super::worker::KeptEdge;
use crate::base::id::Interner;
use rustc_hash::{FxHashMap, FxHashSet};

/// What is known of the edges out of a state.
struct Expansion<'a> {
    kind: StateKind,
    edges: Vec<&'a KeptEdge>,
}

/// The kept part of the graph. The states in `cut_short` may have lost edges to a limit.
pub fn kept_graph<S>(
    shards: &Shards<S>,
    start: Handle,
    cut_short: &FxHashSet<Handle>,
) -> StateGraph {
    let mut expansions = expansions(shards);
    let mut numbers = Interner::<StateNumber, Handle>::from_iter([start]);
    let mut graph = StateGraph::default();
    while let Some(&handle) = numbers.get(graph.states.next_idx()) {
        let unexpanded = Expansion { kind: StateKind::Open, edges: Vec::new() };
        let expansion = expansions.remove(&handle).unwrap_or(unexpanded);
        let kind = if cut_short.contains(&handle) { StateKind::Open } else { expansion.kind };

        let from = graph.states.push(GraphState { bytes: shards.state(handle).into(), kind });
        for edge in expansion.edges {
            let to = numbers.intern(edge.to);
            graph.edges.push(GraphEdge { from, label: edge.label, to });
        }
    }
    graph
}

fn expansions<S>(shards: &Shards<S>) -> FxHashMap<Handle, Expansion<'_>> {
    let mut expansions = FxHashMap::default();
    for state in shards.findings().flat_map(|findings| &findings.kept_states) {
        expansions.insert(state.handle, Expansion { kind: state.kind, edges: Vec::new() });
    }
    for edge in shards.findings().flat_map(|findings| &findings.kept_edges) {
        if let Some(expansion) = expansions.get_mut(&edge.from) {
            expansion.edges.push(edge);
        }
    }
    expansions
}
