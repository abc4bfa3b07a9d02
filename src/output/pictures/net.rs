//! A P/T net with its first marking.

use super::occurrence::entry;
use crate::analysis::net::{NetSummary, ShownArc};
use crate::base::id::{Interner, ids};
use crate::base::multiplicity::Multiplicity;
use crate::base::text::counted;
use crate::models::petri::PlaceId;
use crate::output::draw::{Graph, Look, Node, NodeId, Shape};

/// How many transitions are drawn, and how many places besides theirs.
const DRAWN: usize = 600;
/// Up to this many tokens are dots. More are a number.
const DOTTED_TOKENS: u64 = 4;

pub fn picture(net: &NetSummary) -> Graph {
    let transitions: Vec<_> = net.transitions().take(DRAWN).collect();
    // Marked places come first, so that the picture starts from them.
    let all = ids::<PlaceId>(0..net.place_count());
    let marked = all.clone().filter(|&place| net.initial(place) != Multiplicity::ZERO).take(DRAWN);
    let joined =
        transitions.iter().flat_map(|step| step.pre.iter().chain(&step.post)).map(|arc| arc.place);
    let mut places: Interner<NodeId, PlaceId> =
        marked.chain(joined).chain(all.take(DRAWN)).collect();

    let mut graph = Graph::default();
    for &place in places.iter() {
        graph.add(place_node(net, place));
    }
    for (number, transition) in transitions.iter().enumerate() {
        let node = graph.add(Node::new(
            format!("t{number}"),
            Shape::Box,
            Look::Event,
            transition.name.title(),
        ));
        for arc in &transition.pre {
            graph.link(places.intern(arc.place), node, Look::Plain, &weight(arc));
        }
        for arc in &transition.post {
            graph.link(node, places.intern(arc.place), Look::Plain, &weight(arc));
        }
    }

    if transitions.len() < net.transition_count() || places.len() < net.place_count() {
        let drawn = [counted(transitions.len(), "transition"), counted(places.len(), "place")];
        graph.heading.cautions.push(format!("Only {} are drawn.", drawn.join(" and ")));
    }
    graph.heading.legend = vec![
        entry(Shape::Oval, Look::Initial, "marked at the start"),
        entry(Shape::Oval, Look::Source, "ω tokens"),
        entry(Shape::Box, Look::Event, "transition"),
    ];
    graph
}

fn place_node(net: &NetSummary, place: PlaceId) -> Node {
    let initial = net.initial(place);
    let (look, tokens) = match initial.finite() {
        None => (Look::Source, initial.to_string()),
        Some(0) => (Look::Plain, String::new()),
        Some(count @ ..=DOTTED_TOKENS) => (Look::Initial, "●".repeat(count as usize)),
        Some(_) => (Look::Initial, format!("{initial} ●")),
    };
    Node::new(format!("p{place}"), Shape::Oval, look, net.place(place).title()).detail(&tokens)
}

fn weight(arc: &ShownArc) -> String {
    if arc.weight == Multiplicity::ONE { String::new() } else { arc.weight.to_string() }
}
