//! The states nearest the start.

use super::occurrence::entry;
use crate::analysis::explore::Exploration;
use crate::analysis::shared::graph::{
    DRAWN_STATES, GraphEdge, GraphSize, GraphState, GraphStateId, WordedGraph,
};
use crate::base::text::counted;
use crate::engines::explore::StateKind;
use crate::models::petri::PetriNet;
use crate::output::draw::{Graph, Heading, Look, Node, NodeId, Shape};

const DRAWN_EDGES: usize = 1_500;
/// Up to this many states show their terms. More show only their numbers.
const LABELLED_STATES: usize = 40;

/// What is said around the picture.
pub struct Captions {
    pub title: String,
    pub size: String,
    /// What a state of the kind [`StateKind::Finished`] is.
    pub finished: &'static str,
}

/// `None` if the graph was not kept.
pub fn of_exploration(title: String, found: &Exploration) -> Option<Graph> {
    if found.options.graph == GraphSize::None {
        return None;
    }
    let mut size =
        format!("{}, {}", counted(found.states(), "state"), counted(found.edges(), "edge"));
    if !found.is_complete() {
        size += " so far; the search was not finished";
    }
    let captions = Captions { title, size, finished: "finished" };
    match found.model.petri_net() {
        Some(net) => Some(picture(captions, &with_titles(found, net))),
        None => Some(picture(captions, &found.graph)),
    }
}

/// As much of a plain net's graph as a picture looks at, with titles in place of ids.
fn with_titles(found: &Exploration, net: &PetriNet) -> WordedGraph {
    let mut graph = WordedGraph::default();
    for state in found.graph.states.iter().take(DRAWN_STATES) {
        graph.states.push(GraphState { text: net.state_title(&state.bytes), ..state.clone() });
    }
    for edge in found.graph.edges.iter().take(DRAWN_EDGES + 1) {
        graph.edges.push(GraphEdge { label: found.model.title_of(&edge.label).into(), ..*edge });
    }
    graph
}

pub fn picture(captions: Captions, worded: &WordedGraph) -> Graph {
    let is_drawn = |state: GraphStateId| state.index() < DRAWN_STATES.min(worded.states.len());
    let edge_count =
        worded.edges.iter().take(DRAWN_EDGES).take_while(|edge| is_drawn(edge.to)).count();
    let edges = &worded.edges[..edge_count];
    let count =
        edges.iter().map(|edge| edge.to.index() + 1).max().unwrap_or(1).min(worded.states.len());
    // Only the states before the source of the first edge left out have all their edges.
    let whole = worded.edges.get(edge_count).map_or(count, |edge| edge.from.index());

    let mut graph =
        Graph { heading: Heading::new(captions.title, vec![captions.size]), ..Graph::default() };
    for (number, state) in worded.states.iter().take(count).enumerate() {
        let look = match state.kind {
            StateKind::Stuck => Look::Stuck,
            StateKind::Finished => Look::Finished,
            StateKind::Open => Look::Open,
            StateKind::Live if number >= whole => Look::Open,
            StateKind::Live if number == 0 => Look::Initial,
            StateKind::Live => Look::Plain,
        };
        let name = format!("s{number}");
        let node = Node::new(name.clone(), Shape::Pill, look, &state.text);
        graph.add(node.detail(&name));
    }
    for edge in edges {
        graph.link(
            NodeId::new(edge.from.index()),
            NodeId::new(edge.to.index()),
            Look::Plain,
            &edge.label,
        );
    }

    if graph.has(Look::Open) {
        graph
            .heading
            .cautions
            .push(format!("Only the first {} are drawn.", counted(count, "state")));
    }
    graph.heading.legend = vec![
        entry(Shape::Pill, Look::Initial, "start"),
        entry(Shape::Pill, Look::Finished, captions.finished),
        entry(Shape::Pill, Look::Stuck, "stuck"),
        entry(Shape::Pill, Look::Open, "has edges that are not drawn"),
    ];
    if count <= LABELLED_STATES { graph } else { numbered(graph) }
}

/// The same picture with only the numbers of its states. Their tooltips have the terms.
pub fn numbered(mut graph: Graph) -> Graph {
    for node in &mut graph.nodes {
        node.label.clone_from(&node.id);
        node.detail.clear();
    }
    graph
}
