//! The connected parts of a graph. Edges that are remarks connect nothing.

use crate::base::collections::OrderedMap;
use crate::base::id::id_type;
use crate::output::draw::graph::{Edge, Graph, NodeId};
use petgraph::unionfind::UnionFind;

id_type! {
    /// An edge of a [`Graph`], by its position.
    pub struct EdgeId;
}

/// The nodes and edges of one connected part, in the order of the graph.
#[derive(Default)]
pub struct Part<'a> {
    pub nodes: Vec<NodeId>,
    pub edges: Vec<PartEdge<'a>>,
}

#[derive(Clone, Copy)]
pub struct PartEdge<'a> {
    pub id: EdgeId,
    pub edge: &'a Edge,
}

/// The parts in the order of their first nodes, except that lone nodes come last.
pub fn connected_parts(graph: &Graph) -> Vec<Part<'_>> {
    let mut sets = UnionFind::new(graph.nodes.len());
    for edge in &graph.edges {
        if !edge.look.is_aside() {
            sets.union(edge.from.raw(), edge.to.raw());
        }
    }

    let mut by_root = OrderedMap::<_, Part>::default();
    for node in graph.nodes.indices() {
        by_root.entry(sets.find_mut(node.raw())).or_default().nodes.push(node);
    }
    for (position, edge) in graph.edges.iter().enumerate() {
        if !edge.look.is_aside() {
            let part = &mut by_root[&sets.find_mut(edge.from.raw())];
            part.edges.push(PartEdge { id: EdgeId::new(position), edge });
        }
    }

    let mut parts: Vec<Part> = by_root.into_values().collect();
    parts.sort_by_key(|part| part.edges.is_empty());
    parts
}
