//! Occurrence nets as graphs to draw.

use super::views::{self, View};
use crate::analysis::view::process::Process;
use crate::analysis::view::run::Recorded;
use crate::base::text::{counted, grouped};
use crate::output::draw::{Graph, Look, Node, Shape};

/// How many events a picture shows. They are the first ones, so every cause of a drawn event is drawn.
pub const MAX_EVENTS: usize = 10_000;
/// How many conditions that no drawn event consumes a picture shows.
const MAX_IDLE: usize = 20_000;

pub fn run(title: String, recorded: &Recorded, view: View, limit: usize) -> Graph {
    let process = &recorded.process;
    let mut graph = match view {
        View::Net => occurrence_net(process, limit),
        View::Hasse => views::hasse(process, limit),
        View::Links(at) => {
            views::links(process, at.unwrap_or(usize::MAX).min(process.events.len()))
        }
    };
    graph.notes.insert(0, super::run::figures(recorded));
    Graph { title, ..graph }
}

/// The node of an event. In every view, node `i` is event `i`.
pub fn event(process: &Process, id: usize) -> Node {
    let event = &process.events[id];
    let is_global = process.channel(event).is_some_and(|channel| !channel.private);
    Node::new(
        format!("e{id}"),
        Shape::Box,
        if is_global { Look::Event } else { Look::Private },
        &process.caption(event),
    )
    .detail(&format!("e{id}"))
}

/// The first `limit` events with no edges yet, and a note if there are more.
pub fn events(process: &Process, limit: usize) -> Graph {
    let count = process.events.len().min(limit);
    let mut graph =
        Graph { nodes: (0..count).map(|id| event(process, id)).collect(), ..Graph::default() };
    if count < process.events.len() {
        graph.notes.push(format!(
            "Only the first {} of {} are drawn.",
            grouped(count),
            counted(process.events.len(), "event")
        ));
    }
    graph.legend = vec![
        (Shape::Box, Look::Event, "event"),
        (Shape::Box, Look::Private, "private or silent event"),
    ];
    graph
}

pub fn occurrence_net(process: &Process, limit: usize) -> Graph {
    let mut graph = events(process, limit);
    let count = graph.nodes.len();
    let seen =
        process.events.get(count).map_or(process.conditions.len(), |next| next.first as usize);
    let mut is_consumed = vec![false; seen];
    process.events[..count]
        .iter()
        .flat_map(|event| &event.preset)
        .for_each(|&condition| is_consumed[condition as usize] = true);
    let (mut node_of, mut idle) = (vec![0; seen], 0);
    for (id, condition) in process.conditions[..seen].iter().enumerate() {
        idle += usize::from(!is_consumed[id]);
        if !is_consumed[id] && idle > MAX_IDLE {
            continue;
        }
        let molecule = process.molecule(id as u32);
        let look = match condition {
            _ if molecule.replicated && !(condition.source.is_some() && is_consumed[id]) => {
                Look::Source
            }
            _ if condition.source.is_some() => Look::Copy,
            _ if !is_consumed[id] && condition.consumer.is_none() => Look::Left,
            _ if condition.producer.is_none() => Look::Initial,
            _ => Look::Plain,
        };
        node_of[id] = graph.add(Node::new(format!("c{id}"), Shape::Oval, look, &molecule.text));
        if let Some(producer) = condition.producer {
            graph.link(producer as usize, node_of[id], Look::Plain, "");
        }
    }
    for (id, event) in process.events[..count].iter().enumerate() {
        event
            .preset
            .iter()
            .for_each(|&condition| graph.link(node_of[condition as usize], id, Look::Plain, ""));
    }
    if idle > MAX_IDLE {
        graph.notes.push(format!(
            "{} that no event takes are not drawn.",
            counted(idle - MAX_IDLE, "token")
        ));
    }
    // In πε the sources are bindings, `y := z`.
    let has_bindings = process
        .molecules
        .iter()
        .any(|molecule| molecule.replicated && molecule.text.contains(" := "));
    graph.legend.extend([
        (Shape::Oval, Look::Initial, "there at the start"),
        (Shape::Oval, Look::Left, "left at the end"),
        (
            Shape::Oval,
            Look::Source,
            if has_bindings { "a binding, never used up" } else { "replicated: ω copies" },
        ),
        (
            Shape::Oval,
            Look::Copy,
            if has_bindings { "one reading of it" } else { "from one of those copies" },
        ),
    ]);
    graph
}
