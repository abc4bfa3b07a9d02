//! Where the nodes of a net go.
//!
//! The author's positions are used if most nodes have one of their own, and are only scaled, since
//! each editor has its own size of node. Otherwise a net that runs from a start to an end is laid
//! out in layers, and one that goes round by the distances between its nodes.

use super::model::NetPicture;
use super::names::{name_size, wrapped};
use super::stress;
use crate::base::id::IndexVec;
use crate::output::draw::graph::{Graph, Node, NodeId};
use crate::output::draw::layout::{Flow, Point, lay_out};
use crate::output::draw::look::{Look, Shape};
use petgraph::algo::is_cyclic_directed;
use petgraph::graph::DiGraph;

/// The author's positions are used if no more than one node in this many lacks one.
const MOST_MISSING: usize = 5;
/// Spacing goes by how near its neighbour a crowded node is. One node in this many may be nearer.
const CROWDED: usize = 8;
/// The bounds on that distance. A share of the width of a usual name is added to both.
const LEAST_SPACING: f32 = 50.0;
const MOST_SPACING: f32 = 85.0;
const NAME_SHARE: f32 = 0.3;
/// Layers are made for boxes. They are pulled apart by this much to let names stand between them.
const ROW_STRETCH: f32 = 1.5;
/// Where a node with no position goes from the middle of its neighbours, once or more.
const ASIDE: Point = Point { x: 14.0, y: -34.0 };
/// A bend that is nearer than this to the line through its neighbours is none.
const BEND_TOLERANCE: f32 = 3.0;

pub struct Arrangement {
    pub centres: IndexVec<NodeId, Point>,
    /// By edge.
    pub bends: Vec<Vec<Point>>,
    /// What the author's coordinates were multiplied by, if they are used.
    pub given_scale: Option<f32>,
}

impl NetPicture {
    /// `flow` asks for layers, unless the author has placed the nodes.
    pub fn arrange(&self, flow: Option<Flow>) -> Arrangement {
        if let Some(given) = self.as_given() {
            return given;
        }
        if flow.is_none()
            && !self.is_workflow
            && self.has_cycle()
            && let Some(centres) = stress::lay_out(&self.graph)
            && let Some(scale) = self.spacing_scale(&centres.raw)
        {
            let centres = centres.into_iter().map(|centre| centre * scale).collect();
            let bends = vec![Vec::new(); self.graph.edges.len()];
            return Arrangement { centres, bends, given_scale: None };
        }
        self.in_layers(flow.unwrap_or(Flow::Right))
    }

    fn has_cycle(&self) -> bool {
        let edges = self.graph.edges.iter().map(|edge| (edge.from.raw(), edge.to.raw()));
        is_cyclic_directed(&DiGraph::<(), ()>::from_edges(edges))
    }

    /// What some points must be multiplied by to leave room for the nodes. `None` if too many of
    /// them coincide.
    fn spacing_scale(&self, points: &[Point]) -> Option<f32> {
        let mut gaps = nearest_gaps(points);
        gaps.sort_by(f32::total_cmp);
        let Some(&gap) = gaps.get(gaps.len() / CROWDED).filter(|gap| gap.is_finite()) else {
            return Some(1.0);
        };

        let nodes = self.graph.nodes.iter();
        let mut widths = Vec::from_iter(nodes.map(|node| name_size(&wrapped(node)).x));
        widths.sort_by(f32::total_cmp);
        let room = NAME_SHARE * widths[widths.len() / 2];
        (gap > f32::EPSILON).then(|| gap.clamp(LEAST_SPACING + room, MOST_SPACING + room) / gap)
    }

    fn as_given(&self) -> Option<Arrangement> {
        let given = Vec::from_iter(self.positions.iter().flatten().copied());
        let missing = self.positions.len() - given.len();
        if given.is_empty() || missing * MOST_MISSING > self.positions.len() {
            return None;
        }
        let scale = self.spacing_scale(&given)?;

        let mut centres: IndexVec<NodeId, Option<Point>> =
            self.positions.iter().map(|given| given.map(|point| point * scale)).collect();
        for node in self.positions.indices().filter(|&node| self.positions[node].is_none()) {
            centres[node] = Some(self.spare_place(node, &centres).unwrap_or(given[0] * scale));
        }
        let scaled = |bends: &Vec<Point>| bends.iter().map(|&bend| bend * scale).collect();
        Some(Arrangement {
            centres: centres.into_iter().flatten().collect(),
            bends: self.bends.iter().map(scaled).collect(),
            given_scale: Some(scale),
        })
    }

    /// A free spot near the neighbours of a node.
    fn spare_place(
        &self,
        node: NodeId,
        centres: &IndexVec<NodeId, Option<Point>>,
    ) -> Option<Point> {
        let own = self.graph.edges.iter().filter(|edge| edge.from == node || edge.to == node);
        let mut near =
            Vec::from_iter(own.filter_map(|edge| centres[edge.from].or(centres[edge.to])));
        if near.is_empty() {
            near.extend(centres.iter().flatten().take(1));
        }
        let sum = near.iter().fold(Point::default(), |sum, &point| sum + point);
        let middle = sum * (1.0 / near.len() as f32);
        let is_free = |&spot: &Point| {
            centres.iter().flatten().all(|&other| (other - spot).length() >= LEAST_SPACING)
        };
        (1..=4 * centres.len()).map(|steps| middle + ASIDE * steps as f32).find(is_free)
    }

    fn in_layers(&self, flow: Flow) -> Arrangement {
        // Each node is laid out as a box that is as wide as its name.
        let mut boxes = Graph::default();
        for node in &self.graph.nodes {
            let lines = wrapped(node);
            let widest = lines.iter().max_by_key(|line| line.chars().count());
            let text = widest.map_or("", String::as_str);
            boxes
                .add(Node::new(String::new(), Shape::Box, Look::Plain, "").detail(text).label(" "));
        }
        for edge in &self.graph.edges {
            boxes.link(edge.from, edge.to, Look::Plain, "");
        }

        let layout = lay_out(&boxes, flow);
        let stretched = |point: Point| Point { y: point.y * ROW_STRETCH, ..point };
        let centres: IndexVec<NodeId, Point> =
            layout.frames.iter().map(|frame| stretched(frame.centre)).collect();
        let mut bends = Vec::new();
        for (edge, route) in boxes.edges.iter().zip(&layout.routes) {
            let joints = Vec::from_iter(route.points.iter().step_by(3).copied().map(stretched));
            let inner = joints.get(1..joints.len() - 1).unwrap_or_default();
            bends.push(true_bends(centres[edge.from], inner, centres[edge.to]));
        }
        Arrangement { centres, bends, given_scale: None }
    }
}

/// For each point, how far the nearest other one is.
fn nearest_gaps(points: &[Point]) -> Vec<f32> {
    let mut sorted = points.to_vec();
    sorted.sort_by(|one, other| one.x.total_cmp(&other.x));
    let mut gaps = vec![f32::INFINITY; sorted.len()];
    for (position, gap) in gaps.iter_mut().enumerate() {
        let own = sorted[position];
        let mut scan = |others: &mut dyn Iterator<Item = &Point>| {
            for &other in others {
                if (other.x - own.x).abs() >= *gap {
                    break;
                }
                *gap = gap.min((other - own).length());
            }
        };
        scan(&mut sorted[position + 1..].iter());
        scan(&mut sorted[..position].iter().rev());
    }
    gaps
}

/// Those of some points on a way at which it turns.
fn true_bends(start: Point, inner: &[Point], end: Point) -> Vec<Point> {
    let mut bends: Vec<Point> = Vec::new();
    for (position, &point) in inner.iter().enumerate() {
        let before = bends.last().copied().unwrap_or(start);
        let way = inner.get(position + 1).copied().unwrap_or(end) - before;
        let own = point - before;
        if (way.x * own.y - way.y * own.x).abs() > BEND_TOLERANCE * way.length() {
            bends.push(point);
        }
    }
    bends
}
