//! The layout of a graph that is one cycle: its nodes stand on an ellipse, clockwise from the top.

use super::assemble::Layout;
use super::geometry::{Frame, Point};
use super::measure::node_size;
use super::route;
use crate::output::draw::graph::Graph;
use std::f32::consts::{PI, TAU};

/// The room for an arrow between two neighbours.
const ARROW_ROOM: f32 = 44.0;
/// The room around the ring, into which the arrows bow.
const BOW_ROOM: f32 = 16.0;

pub fn ring(graph: &Graph) -> Layout {
    let sizes: Vec<Point> = graph.nodes.iter().map(node_size).collect();
    let largest = sizes.iter().copied().fold(Point::default(), Point::max);
    let count = sizes.len().max(2) as f32;
    // Neighbours on a circle of radius 1 are this far apart.
    let chord = 2.0 * (PI / count).sin();
    let radii = Point { x: (largest.x + ARROW_ROOM) / chord, y: (largest.y + ARROW_ROOM) / chord };

    let mut layout =
        Layout { frames: Default::default(), routes: Default::default(), size: Point::default() };
    let mut least = Point::default();
    for (position, &size) in sizes.iter().enumerate() {
        let (sine, cosine) = (TAU * position as f32 / count).sin_cos();
        let centre = Point { x: radii.x * sine, y: -radii.y * cosine };
        least.x = least.x.min(centre.x - size.x / 2.0 - BOW_ROOM);
        least.y = least.y.min(centre.y - size.y / 2.0 - BOW_ROOM);
        layout.frames.push(Frame { centre, size });
    }
    for Frame { centre, size } in &mut layout.frames {
        *centre = *centre - least;
        let reach = Point { x: size.x / 2.0 + BOW_ROOM, y: size.y / 2.0 + BOW_ROOM };
        layout.size = layout.size.max(*centre + reach);
    }
    for edge in &graph.edges {
        layout.routes.push(route::aside(layout.frames[edge.from], layout.frames[edge.to]));
    }
    layout
}
