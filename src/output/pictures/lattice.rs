//! The lattice of a run's cuts, in which each path down is an interleaving.

use crate::algo::order::Order;
use crate::base::id::{EventId, Interner};
use crate::base::text::joined;
use crate::output::draw::{Graph, Look, Node, NodeId, Shape};

/// `None` if there are more than `limit` cuts.
pub fn lattice(order: &Order, limit: usize) -> Option<Graph> {
    // Even a chain has one cut more than events.
    if order.len() >= limit {
        return None;
    }
    let mut cuts = Interner::<NodeId, Vec<EventId>>::from_iter([Vec::new()]);
    let mut graph = Graph::default();
    while let Some(cut) = cuts.get(graph.nodes.next_idx()).cloned() {
        let from = graph.add(node(graph.nodes.next_idx(), &cut));
        for (event, causes) in order.causes.iter_enumerated() {
            if let Err(position) = cut.binary_search(&event)
                && causes.iter().all(|cause| cut.contains(cause))
            {
                let mut next = cut.clone();
                next.insert(position, event);
                graph.link(from, cuts.intern(next), Look::Link, "");
            }
            if cuts.len() > limit {
                return None;
            }
        }
    }
    Some(graph)
}

fn node(id: NodeId, cut: &[EventId]) -> Node {
    let fired = joined(cut.iter().map(|event| format!("e{event}")), " ");
    let tooltip = if cut.is_empty() { "the start" } else { &fired };
    Node { label: String::new(), ..Node::new(format!("k{id}"), Shape::Dot, Look::Plain, tooltip) }
}
