//! A prefix: an occurrence net with conflicts, cut-offs and their companions.

use super::occurrence::{self, entry, node_of};
use crate::analysis::shared::occurrence::OccurrenceNet;
use crate::analysis::unfold::Unfolding;
use crate::base::collections::sorted_unique;
use crate::engines::unfold::Companion;
use crate::output::draw::{Graph, Look, Shape};
use crate::output::format::Diagram;
use rustc_hash::FxHashMap;

/// The first `limit` events. A prefix has no one cut, so it has no link graph, and no lanes.
pub fn picture(
    unfolding: &Unfolding,
    net: &OccurrenceNet,
    diagram: Diagram,
    limit: usize,
) -> Graph {
    let mut graph = match diagram {
        Diagram::Hasse => occurrence::hasse(net, None, limit),
        Diagram::Net | Diagram::Links(_) | Diagram::Lanes(_) => {
            occurrence::with_conditions(net, None, unfolding.model.vocabulary(), limit).0
        }
    };

    // The events that want one condition are drawn as a chain, since all pairs would be too many.
    let mut last_consumers = FxHashMap::default();
    for (id, event) in net.events.iter_enumerated().take(limit) {
        let mut rivals = Vec::new();
        for &condition in &event.preset {
            if let Some(rival) = last_consumers.insert(condition, id) {
                rivals.push(rival);
            }
        }
        for rival in sorted_unique(rivals) {
            graph.link(node_of(rival), node_of(id), Look::Conflict, "");
        }

        let Some(companion) = unfolding.companions[id] else { continue };
        let node = &mut graph.nodes[node_of(id)];
        node.look = Look::Cutoff;
        match companion {
            Companion::Start => node.detail = format!("e{id} ≈ start"),
            Companion::Event(other) => {
                node.detail = format!("e{id} ≈ e{other}");
                if other.index() < limit {
                    graph.link(node_of(id), node_of(other), Look::Companion, "");
                }
            }
        }
    }

    graph.heading.legend.extend([
        entry(Shape::Box, Look::Cutoff, "cut-off: its state was seen before"),
        entry(Shape::Box, Look::Companion, "to its companion"),
        entry(Shape::Box, Look::Conflict, "in conflict"),
    ]);
    graph
}
