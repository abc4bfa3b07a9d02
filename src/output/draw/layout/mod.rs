//! A layered layout made for occurrence nets, which also serves the other graphs. General layout libraries take tens
//! of seconds on a run of 5,000 events; this takes a fraction of one.
//!
//! Each connected part is ranked, ordered, placed and routed by itself, and the parts are then shelved.

mod layers;
mod place;
mod route;

use super::{Graph, Look, Node, Shape};
use layers::Layers;
pub use layers::discovery;
use petgraph::unionfind::UnionFind;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

impl std::ops::AddAssign for Point {
    fn add_assign(&mut self, other: Point) {
        (self.x, self.y) = (self.x + other.x, self.y + other.y);
    }
}

/// A chain of cubic curves: the start, then three points for each curve.
#[derive(Clone, Debug, Default)]
pub struct Route {
    pub points: Vec<Point>,
    pub label: Point,
    /// Whether the edge was too long to be led round the nodes in its way.
    pub is_far: bool,
}

pub struct Layout {
    pub centres: Vec<Point>,
    pub sizes: Vec<Point>,
    pub routes: Vec<Route>,
    pub size: Point,
}

/// The width of text in the 12-pixel monospaced font of pictures.
pub fn text_width(text: &str) -> f32 {
    text.width() as f32 * 7.25
}

fn node_size(node: &Node) -> Point {
    let (text, two_lines) =
        (text_width(&node.label).max(text_width(&node.detail) * 0.85), !node.detail.is_empty());
    let ring = if node.look == Look::Source { 6.0 } else { 0.0 };
    match node.shape {
        Shape::Dot => Point { x: 12.0, y: 12.0 },
        Shape::Oval if two_lines => {
            Point { x: (text * 1.2 + 22.0).max(44.0) + ring, y: 44.0 + ring }
        }
        Shape::Oval => Point { x: (text * 1.1 + 18.0).max(34.0) + ring, y: 30.0 + ring },
        Shape::Box | Shape::Pill => {
            Point { x: (text + 18.0).max(38.0), y: if two_lines { 36.0 } else { 26.0 } }
        }
    }
}

/// The nodes and edges of one connected part.
#[derive(Default)]
struct Part {
    nodes: Vec<usize>,
    edges: Vec<usize>,
}

fn parts(graph: &Graph) -> Vec<Part> {
    let mut sets = UnionFind::<usize>::new(graph.nodes.len());
    let solid = || graph.edges.iter().enumerate().filter(|(_, edge)| !edge.look.is_aside());
    solid().for_each(|(_, edge)| _ = sets.union(edge.from, edge.to));
    let mut parts = crate::base::name::OrderedMap::<usize, Part>::default();
    (0..graph.nodes.len())
        .for_each(|node| parts.entry(sets.find_mut(node)).or_default().nodes.push(node));
    solid().for_each(|(index, edge)| parts[&sets.find_mut(edge.from)].edges.push(index));
    let mut parts: Vec<_> = parts.into_values().collect();
    parts.sort_by_key(|part| part.edges.is_empty());
    parts
}

pub fn lay_out(graph: &Graph) -> Layout {
    let sizes = graph.nodes.iter().map(node_size).collect();
    let (centres, routes) =
        (vec![Point::default(); graph.nodes.len()], vec![Route::default(); graph.edges.len()]);
    let mut layout = Layout { centres, sizes, routes, size: Point::default() };
    let parts = parts(graph);
    let lay_part = |part: &Part| {
        let mut layers = Layers::new(graph, part, &layout.sizes);
        layers.order();
        let size = place::place(&mut layers);
        part.nodes
            .iter()
            .zip(&layers.cells)
            .for_each(|(&node, cell)| layout.centres[node] = cell.centre);
        for (&edge, track) in part.edges.iter().zip(&layers.tracks) {
            layout.routes[edge] = route::along(&layers, track, &graph.edges[edge].label);
        }
        size
    };
    let extents: Vec<_> = parts.iter().map(lay_part).collect();
    let (corners, size) = shelve(&extents, 24.0);
    for (part, corner) in parts.iter().zip(corners) {
        part.nodes.iter().for_each(|&node| layout.centres[node] += corner);
        for &edge in &part.edges {
            let Route { points, label, .. } = &mut layout.routes[edge];
            points.iter_mut().chain([label]).for_each(|point| *point += corner);
        }
    }
    for (edge, route) in
        graph.edges.iter().zip(&mut layout.routes).filter(|(edge, _)| edge.look.is_aside())
    {
        *route = route::aside(
            [edge.from, edge.to].map(|node| (layout.centres[node], layout.sizes[node])),
        );
    }
    Layout { size, ..layout }
}

/// Sets boxes in rows, left to right, and returns their top left corners and the size of the whole. Small boxes after
/// a tall one are stacked beside it.
pub fn shelve(sizes: &[Point], gap: f32) -> (Vec<Point>, Point) {
    let area: f32 = sizes.iter().map(|size| (size.x + gap) * (size.y + gap)).sum();
    let limit = sizes
        .iter()
        .map(|size| (size.x + 400.0).max(4.0 * size.y))
        .fold(1300f32.max(area.sqrt() * 1.5), f32::max);
    let (mut corners, mut whole) = (Vec::new(), Point::default());
    // The top and bottom of the current row, and the left edge, right edge and bottom of its last column.
    let (mut top, mut bottom, mut column) = (0.0, 0f32, (0.0, -gap, f32::MAX));
    for size in sizes {
        let (left, right, filled) = column;
        let corner =
            if size.y < 60.0 && filled + gap / 2.0 + size.y <= bottom && left + size.x <= limit {
                column.1 = right.max(left + size.x);
                Point { x: left, y: filled + gap / 2.0 }
            } else {
                let wraps = right + gap + size.x > limit;
                top = if wraps { bottom + gap } else { top };
                let left = if wraps { 0.0 } else { right + gap };
                (column.0, column.1) = (left, left + size.x);
                Point { x: left, y: top }
            };
        column.2 = corner.y + size.y;
        bottom = bottom.max(column.2);
        whole = Point { x: whole.x.max(corner.x + size.x), y: bottom };
        corners.push(corner);
    }
    (corners, whole)
}
