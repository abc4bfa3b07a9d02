//! A layout in which nodes are about as far apart as in the graph, so that a ring is round.
//!
//! It lowers the stress by stochastic gradient descent (Zheng, Pawar and Goodman): each pair of
//! nodes in turn is moved towards its ideal distance, by less in each round. A small part is tried
//! from several starts, and the one with the fewest crossings is kept. The starts are fixed, so a
//! net always gets the same picture. Stress lets a node lie on an arc or on another node, so such
//! nodes are then pushed aside.

use crate::base::id::IndexVec;
use crate::base::mix;
use crate::output::draw::graph::{Graph, NodeId};
use crate::output::draw::layout::{Point, shelve};
use index_vec::index_vec;

/// The work grows with the square of a part's size, so a larger one gets no such layout.
const MAX_NODES: usize = 2_500;
const ROUNDS: usize = 24;
/// The last round's share of the way for neighbours.
const LAST_STEP: f32 = 0.03;
/// A part gets as many starts as this many pairs allow, from 1 to `MAX_STARTS`.
const PAIRS_FOR_STARTS: usize = 100_000;
const MAX_STARTS: usize = 12;
/// How near a node may be to another, and to an arc, as shares of the length of an edge.
const NODE_CLEARANCE: f32 = 0.7;
const ARC_CLEARANCE: f32 = 0.36;
const PUSHES: usize = 40;
/// Only nodes this near in the graph are kept apart, and arcs are kept clear only while there are
/// no more than so many pairs of a node and an arc.
const PUSHED_DISTANCE: u16 = 6;
const MAX_NODES_BY_ARCS: usize = 100_000;
/// The ideal length of an edge, and the space between two parts.
const EDGE_LENGTH: f32 = 60.0;
const PART_GAP: f32 = 90.0;

/// Two nodes of a part, by their positions in it.
#[derive(Clone, Copy)]
struct Pair {
    ends: [u16; 2],
    distance: u16,
}

/// `None` if a connected part is too large.
pub fn lay_out(graph: &Graph) -> Option<IndexVec<NodeId, Point>> {
    let mut neighbours: IndexVec<NodeId, Vec<NodeId>> = index_vec![Vec::new(); graph.nodes.len()];
    for edge in &graph.edges {
        neighbours[edge.from].push(edge.to);
        neighbours[edge.to].push(edge.from);
    }

    let mut is_seen: IndexVec<NodeId, bool> = index_vec![false; neighbours.len()];
    let mut parts = Vec::new();
    for start in neighbours.indices() {
        if !is_seen[start] {
            let mut members =
                Vec::from_iter(distances(&neighbours, start).into_iter().map(|(node, _)| node));
            if members.len() > MAX_NODES {
                return None;
            }
            members.sort_unstable();
            for &member in &members {
                is_seen[member] = true;
            }
            let points = lay_out_part(pairs_of(&neighbours, &members), members.len());
            parts.push((members, points));
        }
    }

    let size = |points: &Vec<Point>| points.iter().copied().fold(Point::default(), Point::max);
    let sizes = Vec::from_iter(parts.iter().map(|(_, points)| size(points)));
    let mut centres = index_vec![Point::default(); neighbours.len()];
    for ((members, points), corner) in parts.into_iter().zip(shelve(&sizes, PART_GAP).corners) {
        for (member, point) in members.into_iter().zip(points) {
            centres[member] = point + corner;
        }
    }
    Some(centres)
}

/// The nodes that a walk from `start` reaches, each with its distance.
fn distances(neighbours: &IndexVec<NodeId, Vec<NodeId>>, start: NodeId) -> Vec<(NodeId, u16)> {
    let mut is_reached: IndexVec<NodeId, bool> = index_vec![false; neighbours.len()];
    is_reached[start] = true;
    let mut reached = vec![(start, 0u16)];
    let mut next = 0;
    while let Some(&(node, distance)) = reached.get(next) {
        for &other in &neighbours[node] {
            if !std::mem::replace(&mut is_reached[other], true) {
                reached.push((other, distance.saturating_add(1)));
            }
        }
        next += 1;
    }
    reached
}

/// `members` ascend.
fn pairs_of(neighbours: &IndexVec<NodeId, Vec<NodeId>>, members: &[NodeId]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (own, &member) in members.iter().enumerate() {
        for (other, distance) in distances(neighbours, member) {
            if other < member {
                let ends = [own, members.partition_point(|&before| before < other)];
                pairs.push(Pair { ends: ends.map(|end| end as u16), distance });
            }
        }
    }
    pairs
}

/// The points have their top left corner at the origin.
fn lay_out_part(mut pairs: Vec<Pair>, count: usize) -> Vec<Point> {
    let edges = Vec::from_iter(pairs.iter().filter(|pair| pair.distance == 1).copied());
    let starts = (PAIRS_FOR_STARTS / (1 + pairs.len() + edges.len().pow(2))).clamp(1, MAX_STARTS);
    let attempts = (0..starts as u64).map(|seed| descend(&mut pairs, count, seed));
    let best = attempts.min_by_key(|points| if starts > 1 { crossings(&edges, points) } else { 0 });

    let mut points = best.unwrap_or_default();
    pairs.retain(|pair| pair.distance <= PUSHED_DISTANCE);
    for _ in 0..PUSHES {
        if count * edges.len() <= MAX_NODES_BY_ARCS {
            clear_arcs(&edges, &mut points);
        }
        part_nodes(&pairs, &mut points);
    }
    lay_flat(&mut points);
    let corner = points.iter().copied().reduce(Point::min).unwrap_or_default();
    points.into_iter().map(|point| (point - corner) * EDGE_LENGTH).collect()
}

fn descend(pairs: &mut [Pair], count: usize, seed: u64) -> Vec<Point> {
    let mut drawn = 0;
    let mut below = |bound: usize| {
        drawn += 1;
        (mix(seed, drawn) % bound as u64) as usize
    };
    let mut unit = || below(1 << 16) as f32 / (1 << 16) as f32;
    let mut points = Vec::from_iter((0..count).map(|_| Point { x: unit(), y: unit() }));
    for last in (1..pairs.len()).rev() {
        pairs.swap(last, below(last + 1));
    }

    // In the first round even the farthest pair goes all the way.
    let farthest = f32::from(pairs.iter().map(|pair| pair.distance).max().unwrap_or(1));
    let first_step = farthest * farthest;
    let decay = (LAST_STEP / first_step).powf(1.0 / (ROUNDS - 1) as f32);
    for round in 0..ROUNDS {
        let step = first_step * decay.powi(round as i32);
        // Starting elsewhere is much cheaper than shuffling again, and serves as well.
        let (head, tail) = pairs.split_at(below(pairs.len() + 1));
        for &Pair { ends: [one, other], distance } in tail.iter().chain(head) {
            let [one, other] = [usize::from(one), usize::from(other)];
            let ideal = f32::from(distance);
            let way = points[one] - points[other];
            let length = (way.x * way.x + way.y * way.y).sqrt().max(f32::EPSILON);
            let shift =
                way * ((step / (ideal * ideal)).min(1.0) * (length - ideal) / (2.0 * length));
            points[one] = points[one] - shift;
            points[other] += shift;
        }
    }
    points
}

fn part_nodes(pairs: &[Pair], points: &mut [Point]) {
    for pair in pairs {
        let [one, other] = pair.ends.map(usize::from);
        let way = points[one] - points[other];
        let length = way.length().max(f32::EPSILON);
        if length < NODE_CLEARANCE {
            let shift = way * ((NODE_CLEARANCE - length) / (2.0 * length));
            points[one] += shift;
            points[other] = points[other] - shift;
        }
    }
}

/// The node and the arc each go half of the way.
fn clear_arcs(edges: &[Pair], points: &mut [Point]) {
    for edge in edges {
        let [from, to] = edge.ends.map(usize::from);
        for node in (0..points.len()).filter(|&node| node != from && node != to) {
            let way = points[to] - points[from];
            let own = points[node] - points[from];
            let length = way.length().max(f32::EPSILON);
            let along = (own.x * way.x + own.y * way.y) / (length * length);
            let aside = (own.y * way.x - own.x * way.y) / length;
            if (0.0..=1.0).contains(&along) && aside.abs() < ARC_CLEARANCE {
                let lacking = ARC_CLEARANCE.copysign(aside) - aside;
                let shift = Point { x: -way.y, y: way.x } * (lacking / (2.0 * length));
                points[node] += shift;
                points[from] = points[from] - shift * (1.0 - along);
                points[to] = points[to] - shift * along;
            }
        }
    }
}

fn crossings(edges: &[Pair], points: &[Point]) -> usize {
    let ends = |edge: &Pair| edge.ends.map(|end| points[usize::from(end)]);
    let parts = |[from, to]: [Point; 2], others: [Point; 2]| {
        let way = to - from;
        let [one, other] =
            others.map(|point| way.x * (point.y - from.y) - way.y * (point.x - from.x));
        one * other < 0.0
    };
    let mut count = 0;
    for (position, edge) in edges.iter().enumerate() {
        for other in &edges[..position] {
            count += usize::from(parts(ends(edge), ends(other)) && parts(ends(other), ends(edge)));
        }
    }
    count
}

/// Turns the points so that their longest axis is level, as a screen's is.
fn lay_flat(points: &mut [Point]) {
    let sum = points.iter().fold(Point::default(), |sum, &point| sum + point);
    let middle = sum * (1.0 / points.len() as f32);
    let offsets = points.iter().map(|&point| point - middle);
    let stretch: f32 = offsets.clone().map(|Point { x, y }| x * x - y * y).sum();
    let shear: f32 = offsets.map(|Point { x, y }| 2.0 * x * y).sum();
    let (sine, cosine) = (shear.atan2(stretch) / 2.0).sin_cos();
    for point in points {
        *point =
            Point { x: point.x * cosine + point.y * sine, y: point.y * cosine - point.x * sine };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::draw::graph::Node;
    use crate::output::draw::look::{Look, Shape};

    #[test]
    fn a_ring_is_round() {
        for count in [4, 12, 200] {
            let mut graph = Graph::default();
            for number in 0..count {
                let node = graph.add(Node::new(String::new(), Shape::Circle, Look::Plain, ""));
                graph.link(node, NodeId::new((number + 1) % count), Look::Plain, "");
            }
            let centres = lay_out(&graph).unwrap();
            let middle = centres[0].midpoint(centres[count / 2]);
            let radius = (centres[0] - middle).length();
            assert!(
                centres
                    .iter()
                    .all(|&centre| ((centre - middle).length() / radius - 1.0).abs() < 0.1)
            );
        }
    }
}
