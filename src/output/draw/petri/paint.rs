//! The nodes, arcs and names of a net, as a scene.

use super::arcs;
use super::arrange::Arrangement;
use super::model::NetPicture;
use super::names::{Ground, LINE_HEIGHT, name_size, wrapped};
use crate::base::id::IndexVec;
use crate::output::draw::graph::{Edge, NodeId};
use crate::output::draw::layout::{Flow, Frame, Point, node_size};
use crate::output::draw::look::Look;
use crate::output::draw::scene::{Line, Placed, Scene, Text, TextStyle};
use index_vec::index_vec;
use rustc_hash::FxHashMap;

/// The room that the weight of an arc takes.
const WEIGHT_SIZE: Point = Point { x: 16.0, y: 14.0 };

impl NetPicture {
    pub fn scene(&self, flow: Option<Flow>) -> Scene {
        let mut arrangement = self.arrange(flow);
        self.part_twins(&mut arrangement);
        let nodes = self.placed_nodes(&arrangement);

        let mut scene = Scene::default();
        let mut ground = Ground::default();
        let mut extent = Vec::from_iter(nodes.iter().flat_map(|placed| placed.frame.corners()));
        for (edge, bends) in self.graph.edges.iter().zip(&arrangement.bends) {
            let corners = arcs::corners(&nodes[edge.from], bends, &nodes[edge.to]);
            let ends = [edge.from, edge.to].map(|node| nodes[node].node.id.clone());
            scene.add_arc(Line { ends, ..Line::new(edge.look, arcs::rounded(&corners)) });
            ground.add_arc(&corners);
            if !edge.label.is_empty() {
                let centre = arcs::label_point(&corners);
                scene.add_text(TextStyle::Tag, &edge.label, centre);
                ground.add_solid(Frame { centre, size: WEIGHT_SIZE });
            }
            extent.extend(corners);
        }

        for placed in &nodes {
            ground.add_solid(placed.frame);
        }
        for placed in &nodes {
            extent.extend(add_name(&mut scene, &mut ground, placed).corners());
        }
        scene.nodes.extend(nodes);

        let corner = extent.iter().copied().reduce(Point::min).unwrap_or_default();
        scene.size = extent.into_iter().reduce(Point::max).unwrap_or_default() - corner;
        scene.move_points(|point| point - corner);
        scene
    }

    /// Bends the straight arcs that would lie on each other.
    fn part_twins(&self, Arrangement { centres, bends, .. }: &mut Arrangement) {
        let mut twins = FxHashMap::<[NodeId; 2], Vec<usize>>::default();
        for (number, &Edge { from, to, .. }) in self.graph.edges.iter().enumerate() {
            if bends[number].is_empty() {
                twins.entry([from.min(to), from.max(to)]).or_default().push(number);
            }
        }
        for (ends, numbers) in twins.into_iter().filter(|(_, numbers)| numbers.len() > 1) {
            for (rank, &number) in numbers.iter().enumerate() {
                bends[number].push(arcs::bow(ends.map(|end| centres[end]), rank, numbers.len()));
            }
        }
    }

    /// A bar stands across its arcs.
    fn placed_nodes(&self, arrangement: &Arrangement) -> IndexVec<NodeId, Placed> {
        let Arrangement { centres, bends, .. } = arrangement;
        let mut steepness: IndexVec<NodeId, f32> = index_vec![0.0; centres.len()];
        for (edge, bends) in self.graph.edges.iter().zip(bends) {
            let first = bends.first().unwrap_or(&centres[edge.to]);
            let last = bends.last().unwrap_or(&centres[edge.from]);
            for (node, &next) in [(edge.from, first), (edge.to, last)] {
                let way = next - centres[node];
                steepness[node] += (way.y.abs() - way.x.abs()) / way.length().max(1.0);
            }
        }

        let mut nodes = IndexVec::new();
        for (id, node) in self.graph.nodes.iter_enumerated() {
            let lies = node.look == Look::Silent && steepness[id] > 0.0;
            let size = if lies { Flow::Right.turn(node_size(node)) } else { node_size(node) };
            nodes.push(Placed { node: node.clone(), frame: Frame { centre: centres[id], size } });
        }
        nodes
    }
}

/// Returns the room that the name takes.
fn add_name(scene: &mut Scene, ground: &mut Ground, placed: &Placed) -> Frame {
    let lines = wrapped(&placed.node);
    if lines.is_empty() {
        return placed.frame;
    }
    let frame = ground.place_beside(placed.frame, name_size(&lines));
    let [top_left, _] = frame.corners();
    for (number, text) in lines.into_iter().enumerate() {
        let at = Point { x: frame.centre.x, y: top_left.y + (number as f32 + 0.5) * LINE_HEIGHT };
        let owner = Some(std::array::from_fn(|_| placed.node.id.clone()));
        scene.texts.push(Text { style: TextStyle::Name, text, at, owner });
    }
    frame
}
