//! The layout of a whole graph, from those of its parts.

use super::crossings::order_ranks;
use super::geometry::{Flow, Frame, Point};
use super::layers::Layers;
use super::measure::{label_size, node_size};
use super::parts::{EdgeId, Part, connected_parts};
use super::place::place;
use super::route::{self, Route};
use super::shelve::shelve;
use crate::base::id::IndexVec;
use crate::output::draw::graph::{Graph, NodeId};
use index_vec::index_vec;

/// The space between two parts.
const PART_GAP: f32 = 24.0;

/// Where everything in a graph is drawn.
pub struct Layout {
    pub frames: IndexVec<NodeId, Frame>,
    pub routes: IndexVec<EdgeId, Route>,
    /// All nodes lie between the origin and this point.
    pub size: Point,
}

/// Places the nodes without overlap, and routes the edges. If the graph has no cycle, all edges but
/// remarks go with the flow.
pub fn lay_out(graph: &Graph, flow: Flow) -> Layout {
    let frame = |node| Frame { centre: Point::default(), size: flow.turn(node_size(node)) };
    let mut layout = Layout {
        frames: graph.nodes.iter().map(frame).collect(),
        routes: index_vec![Route::default(); graph.edges.len()],
        size: Point::default(),
    };

    let parts = connected_parts(graph);
    let mut sizes = Vec::with_capacity(parts.len());
    for part in &parts {
        sizes.push(layout.add_part(graph, part, flow));
    }

    let shelved = shelve(&sizes, PART_GAP);
    layout.size = shelved.size;
    for (part, corner) in parts.iter().zip(shelved.corners) {
        layout.translate_part(part, corner);
    }
    layout.turn(flow);

    // A remark may join two parts, so it is routed last.
    for (edge, route) in graph.edges.iter().zip(&mut layout.routes) {
        if edge.look.is_aside() {
            *route = route::aside(layout.frames[edge.from], layout.frames[edge.to]);
        }
    }
    layout
}

impl Layout {
    /// Lays out a part with its top left corner at the origin, and returns its size.
    fn add_part(&mut self, graph: &Graph, part: &Part, flow: Flow) -> Point {
        let mut layers = Layers::new(graph, part, &self.frames, flow);
        order_ranks(&mut layers);
        let size = place(&mut layers);

        for (&node, cell) in part.nodes.iter().zip(&layers.cells) {
            self.frames[node].centre = cell.centre;
        }
        for (member, track) in part.edges.iter().zip(&layers.tracks) {
            let label = flow.turn(label_size(&member.edge.label));
            self.routes[member.id] = route::along(&layers, track, label);
        }
        size
    }

    fn turn(&mut self, flow: Flow) {
        self.size = flow.turn(self.size);
        for frame in &mut self.frames {
            *frame = Frame { centre: flow.turn(frame.centre), size: flow.turn(frame.size) };
        }
        for route in &mut self.routes {
            route.turn(flow);
        }
    }

    fn translate_part(&mut self, part: &Part, offset: Point) {
        for &node in &part.nodes {
            self.frames[node].centre += offset;
        }
        for member in &part.edges {
            self.routes[member.id].translate(offset);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::draw::graph::Node;
    use crate::output::draw::look::{Look, Shape};
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    /// What rounding may add to a coordinate.
    const TOLERANCE: f32 = 0.01;

    /// Graphs with cycles, loops, labels and several parts. They are the same on every call.
    fn random_graphs() -> Vec<Graph> {
        let shapes = [Shape::Oval, Shape::Box, Shape::Pill, Shape::Dot];
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut graphs = Vec::new();
        for count in 1..40 {
            let mut graph = Graph::default();
            for _ in 0..count {
                let shape = *shapes.choose(&mut rng).unwrap();
                let text = "x".repeat(rng.random_range(0..20));
                graph.add(Node::new(String::new(), shape, Look::Plain, &text));
            }
            for _ in 0..rng.random_range(0..2 * count) {
                let from = NodeId::new(rng.random_range(0..count));
                let to = NodeId::new(rng.random_range(0..count));
                let label = if rng.random_ratio(1, 20) { "label" } else { "" };
                graph.link(from, to, Look::Plain, label);
            }
            graphs.push(graph);
        }
        graphs
    }

    fn in_both_flows() -> impl Iterator<Item = (Graph, Flow)> {
        let both = |graph: Graph| [(graph.clone(), Flow::Down), (graph, Flow::Right)];
        random_graphs().into_iter().flat_map(both)
    }

    fn overlap(first: Frame, second: Frame) -> bool {
        let apart = first.centre - second.centre;
        let reach = first.size.midpoint(second.size);
        apart.x.abs() < reach.x - TOLERANCE && apart.y.abs() < reach.y - TOLERANCE
    }

    fn contains(outer: Frame, inner: Frame) -> bool {
        let apart = outer.centre - inner.centre;
        let slack = outer.size - inner.size;
        apart.x.abs() <= slack.x / 2.0 + TOLERANCE && apart.y.abs() <= slack.y / 2.0 + TOLERANCE
    }

    fn dot_at(centre: Point) -> Frame {
        Frame { centre, size: Point::default() }
    }

    #[test]
    fn nodes_lie_in_the_picture_and_do_not_overlap() {
        for (graph, flow) in in_both_flows() {
            let Layout { frames, size, .. } = lay_out(&graph, flow);
            let picture = Frame { centre: size.midpoint(Point::default()), size };
            for (node, &frame) in frames.iter_enumerated() {
                assert!(contains(picture, frame), "{graph:?}");
                assert!(!frames[..node].iter().any(|&other| overlap(frame, other)), "{graph:?}");
            }
        }
    }

    #[test]
    fn an_edge_runs_from_its_source_to_its_target() {
        for (graph, flow) in in_both_flows() {
            let Layout { frames, routes, .. } = lay_out(&graph, flow);
            for (edge, Route { points, .. }) in graph.edges.iter().zip(&routes) {
                assert_eq!(points.len() % 3, 1);
                assert!(contains(frames[edge.from], dot_at(points[0])), "{graph:?}");
                assert!(contains(frames[edge.to], dot_at(points[points.len() - 1])), "{graph:?}");
            }
        }
    }

    #[test]
    fn without_cycles_all_edges_go_with_the_flow() {
        for (mut graph, flow) in in_both_flows() {
            graph.edges.retain(|edge| edge.from > edge.to);
            for Route { points, .. } in lay_out(&graph, flow).routes {
                let times: Vec<f32> = points.iter().map(|&point| flow.turn(point).y).collect();
                assert!(times.is_sorted(), "{graph:?}");
                assert!(times[0] < times[times.len() - 1]);
            }
        }
    }
}
