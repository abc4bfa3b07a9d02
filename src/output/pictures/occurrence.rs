//! An occurrence net, with its conditions or without. In both pictures, node `i` is event `i`.

use super::actors::{event_node, explain_tints, token_node};
use crate::algo::order::Order;
use crate::analysis::shared::actors::Actors;
use crate::analysis::shared::occurrence::{OccurrenceNet, Precedence};
use crate::base::id::{ConditionId, EventId, IndexVec, ids};
use crate::base::text::{counted, grouped};
use crate::models::vocabulary::Vocabulary;
use crate::output::draw::{Graph, LegendEntry, Look, Node, NodeId, Shape};
use rustc_hash::FxHashMap;

/// How many events a picture shows. They are the first ones, so every cause of a drawn event is
/// drawn.
pub const DRAWN_EVENTS: usize = 10_000;
/// How many conditions that no drawn event consumes a picture shows.
const DRAWN_IDLE: usize = 20_000;
/// How many edges for the order that tests give.
const DRAWN_PRECEDENCES: usize = 20_000;
/// How many causes of an event are tried for a way round such an edge.
const TRIED_CAUSES: usize = 4;

pub fn node_of(event: EventId) -> NodeId {
    NodeId::new(event.index())
}

pub fn entry(shape: Shape, look: Look, meaning: &'static str) -> LegendEntry {
    LegendEntry { shape, look, meaning }
}

pub fn precedence_entry() -> LegendEntry {
    entry(Shape::Box, Look::Before, "one tests a place that the other changes")
}

/// Those that other lines imply are left out.
pub fn drawn_precedences(net: &OccurrenceNet, limit: usize) -> impl Iterator<Item = &Precedence> {
    net.precedences_among(limit).iter().take(DRAWN_PRECEDENCES).filter(|pair| {
        let mut others = net.order.causes[pair.later].iter().rev().take(TRIED_CAUSES);
        !others.any(|&other| other > pair.earlier && net.order.precedes(pair.earlier, other))
    })
}

pub fn bare_event_node(net: &OccurrenceNet, id: EventId) -> Node {
    let event = &net.events[id];
    let is_global =
        net.channel(event).is_some_and(|channel| !channel.is_private && !channel.is_silent);
    let look = if is_global { Look::Event } else { Look::Private };
    Node::new(format!("e{id}"), Shape::Box, look, &net.caption(event))
}

/// What to say of a picture of the first `limit` events, if there are more.
pub fn cut_short(net: &OccurrenceNet, limit: usize) -> Option<String> {
    let all = counted(net.events.len(), "event");
    (limit < net.events.len())
        .then(|| format!("Only the first {} of {all} are drawn.", grouped(limit)))
}

/// The first `limit` events with no edges yet, and a note if there are more.
fn events(net: &OccurrenceNet, actors: Option<&Actors>, limit: usize) -> Graph {
    let mut graph = Graph::default();
    for id in net.events.indices().take(limit) {
        let node = bare_event_node(net, id);
        graph.add(match actors {
            Some(actors) => event_node(node, actors, id),
            None => node.detail(&format!("e{id}")),
        });
    }

    graph.heading.cautions.extend(cut_short(net, limit));
    graph.heading.legend = vec![
        entry(Shape::Box, Look::Event, "event"),
        entry(Shape::Box, Look::Private, "private or silent event"),
    ];
    graph
}

/// The first `limit` events, with an edge to each from its immediate causes.
pub fn hasse(net: &OccurrenceNet, actors: Option<&Actors>, limit: usize) -> Graph {
    let mut graph = events(net, actors, limit);
    let order = Order::new(net.order.causes.iter().take(limit).cloned().collect()).reduced();
    for (event, causes) in order.causes.iter_enumerated() {
        for &cause in causes {
            graph.link(node_of(cause), node_of(event), Look::Plain, "");
        }
    }
    graph
}

/// The first `limit` events, with the conditions that they have brought to light. Also the node of
/// each of those that is drawn.
pub fn with_conditions(
    net: &OccurrenceNet,
    actors: Option<&Actors>,
    words: &Vocabulary,
    limit: usize,
) -> (Graph, FxHashMap<ConditionId, NodeId>) {
    let mut graph = events(net, actors, limit);
    let drawn_events = net.events.iter_enumerated().take(limit);
    let seen = net.conditions_after(limit).len();
    let mut is_consumed = IndexVec::<ConditionId, _>::from_vec(vec![false; seen]);
    for &condition in drawn_events.clone().flat_map(|(_, event)| &event.preset) {
        is_consumed[condition] = true;
    }

    let mut nodes = FxHashMap::default();
    let mut idle = 0;
    for id in ids::<ConditionId>(0..seen) {
        if !is_consumed[id] {
            idle += 1;
            if idle > DRAWN_IDLE {
                continue;
            }
        }
        let look = look_of(net, id, is_consumed[id]);
        let node = Node::new(format!("c{id}"), Shape::Oval, look, &net.molecule(id).text);
        let node = graph.add(match actors {
            Some(actors) => token_node(node, net, actors, id),
            None => node,
        });
        nodes.insert(id, node);
        if let Some(producer) = net.conditions[id].producer {
            graph.link(node_of(producer), node, Look::Plain, "");
        }
    }
    for (id, event) in drawn_events {
        for &condition in &event.preset {
            graph.link(nodes[&condition], node_of(id), Look::Plain, "");
        }
    }
    for pair in drawn_precedences(net, limit) {
        graph.link(node_of(pair.earlier), node_of(pair.later), Look::Before, "");
    }

    if net.precedences_among(limit).len() > DRAWN_PRECEDENCES {
        let caution =
            format!("Only the first {} dashed edges are drawn.", grouped(DRAWN_PRECEDENCES));
        graph.heading.cautions.push(caution);
    }
    if idle > DRAWN_IDLE {
        let left_out = counted(idle - DRAWN_IDLE, "token");
        graph.heading.cautions.push(format!("{left_out} that no event takes are not drawn."));
    }
    graph.heading.legend.extend([
        entry(Shape::Oval, Look::Initial, "there at the start"),
        entry(Shape::Oval, Look::Left, "left at the end"),
        entry(Shape::Oval, Look::Source, words.source),
        entry(Shape::Oval, Look::Copy, words.lent),
        precedence_entry(),
    ]);
    if let Some(actors) = actors {
        explain_tints(&mut graph, actors);
    }
    (graph, nodes)
}

/// `is_consumed` speaks of the drawn events.
fn look_of(net: &OccurrenceNet, id: ConditionId, is_consumed: bool) -> Look {
    let condition = &net.conditions[id];
    let is_lent = condition.source.is_some();
    // In πε a reading of a binding has the binding's own text, but is used up.
    if net.molecule(id).is_replicated && !(is_lent && is_consumed) {
        Look::Source
    } else if is_lent {
        Look::Copy
    } else if !is_consumed && condition.consumer.is_none() {
        Look::Left
    } else if condition.producer.is_none() {
        Look::Initial
    } else {
        Look::Plain
    }
}
