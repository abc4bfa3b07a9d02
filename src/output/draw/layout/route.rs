//! Curves for edges.
//!
//! An edge runs upright through each rank that it passes, at the place of its bend. So it swerves
//! only between ranks, where no node stands.

use super::geometry::{Flow, Frame, Point};
use super::layers::{Cell, Direction, Layers, Track};
use super::measure::LOOP_WIDTH;
use crate::output::draw::look::Shape;

/// How far from the middle of a node an edge may meet it: a share of its width, up to a limit.
const ANCHOR_SHARE: f32 = 0.3;
const MAX_ANCHOR_SHIFT: f32 = 60.0;
/// Bends whose x differ by less than this are on one line.
const IN_LINE_TOLERANCE: f32 = 0.1;
/// At a node a curve leans the way it goes, so that the arrowhead points along it: by a share of
/// how far sideways it runs, up to a limit.
const LEAN_SHARE: f32 = 0.25;
const MAX_LEAN: f32 = 24.0;

/// The curve of a loop, from the middle of its node's right side.
const LOOP_POINTS: [Point; 4] = [
    Point { x: -2.0, y: -6.0 },
    Point { x: LOOP_WIDTH + 4.0, y: -18.0 },
    Point { x: LOOP_WIDTH + 4.0, y: 18.0 },
    Point { x: -1.0, y: 6.0 },
];

/// How far a remark bows out: a share of its length, up to a limit.
const BOW_SHARE: f32 = 0.15;
const MAX_BOW: f32 = 24.0;
/// The least lengths to divide by: of a remark, and of a step along one axis.
const MIN_LENGTH: f32 = 1.0;
const MIN_STEP: f32 = 0.01;

/// Where an edge runs.
#[derive(Clone, Debug, Default)]
pub struct Route {
    /// A chain of cubic curves: the start, then three points for each curve.
    pub points: Vec<Point>,
    /// The centre of its label.
    pub label: Point,
    /// Whether the edge was too long to be led round the nodes in its way.
    pub is_far: bool,
}

impl Route {
    pub fn turn(&mut self, flow: Flow) {
        for point in &mut self.points {
            *point = flow.turn(*point);
        }
        self.label = flow.turn(self.label);
    }

    pub fn translate(&mut self, offset: Point) {
        for point in &mut self.points {
            *point += offset;
        }
        self.label += offset;
    }
}

/// The route of an edge through the cells of its track, which have been placed. `label` is the
/// size of its label.
pub fn along(layers: &Layers, track: &Track, label: Point) -> Route {
    let cells: Vec<&Cell> = track.cells.iter().map(|&id| &layers.cells[id]).collect();
    let [first, ref bends @ .., last] = cells[..] else { return looped(cells[0], label) };
    let start = anchor(first, bends.first().unwrap_or(&last).centre, Direction::Down);
    let end = anchor(last, bends.last().unwrap_or(&first).centre, Direction::Up);

    let mut points = curves_through(&corners(layers, start, bends, end));
    if track.direction == Direction::Up {
        points.reverse();
    }

    let label_bend = bends.iter().find(|bend| bend.size.x > 0.0);
    Route {
        points,
        label: label_bend.map_or(start.midpoint(end), |bend| bend.centre),
        is_far: bends.len() + 1 < last.rank - first.rank,
    }
}

/// Where an edge meets a node that it leaves in this direction, on its way to `towards`.
fn anchor(node: &Cell, towards: Point, direction: Direction) -> Point {
    // The shift grows with the distance but never attains the reach, so edges fan out in order.
    let reach = (node.size.x * ANCHOR_SHARE).min(MAX_ANCHOR_SHIFT);
    let away = towards.x - node.centre.x;
    let shift = reach * away / (away.abs() + 2.0 * reach);

    let share_of_height = if matches!(node.shape, Some(Shape::Oval | Shape::Dot)) {
        (1.0 - (2.0 * shift / node.size.x).powi(2)).sqrt()
    } else {
        1.0
    };
    let drop = share_of_height * node.size.y / 2.0;
    let y = match direction {
        Direction::Down => node.centre.y + drop,
        Direction::Up => node.centre.y - drop,
    };
    Point { x: node.centre.x + shift, y }
}

/// The points that an edge passes. Each bend is an upright stretch as tall as its rank, and
/// stretches in line are joined.
fn corners(layers: &Layers, start: Point, bends: &[&Cell], end: Point) -> Vec<Point> {
    let mut corners = vec![start];
    for bend in bends {
        let x = bend.centre.x;
        let band = layers.bands[bend.rank];
        if let [_, .., previous] = corners[..]
            && (previous.x - x).abs() < IN_LINE_TOLERANCE
        {
            corners.pop();
        } else {
            corners.push(Point { x, y: band.top });
        }
        corners.push(Point { x, y: band.bottom });
    }
    corners.push(end);
    corners
}

/// One curve from each corner to the next, upright at all corners but the first and the last.
fn curves_through(corners: &[Point]) -> Vec<Point> {
    let mut points = vec![corners[0]];
    let last_curve = corners.len() - 2;
    for (curve, &[from, to]) in corners.array_windows().enumerate() {
        let lean = ((to.x - from.x) * LEAN_SHARE).clamp(-MAX_LEAN, MAX_LEAN);
        let leaving = from.x + if curve == 0 { lean } else { 0.0 };
        let arriving = to.x - if curve == last_curve { lean } else { 0.0 };
        let y = from.midpoint(to).y;
        points.extend([Point { x: leaving, y }, Point { x: arriving, y }, to]);
    }
    points
}

fn looped(node: &Cell, label: Point) -> Route {
    let side = Point { x: node.centre.x + node.size.x / 2.0, y: node.centre.y };
    let mut route = Route {
        points: LOOP_POINTS.to_vec(),
        label: Point { x: LOOP_WIDTH + label.x / 2.0, y: 0.0 },
        is_far: false,
    };
    route.translate(side);
    route
}

/// A slightly bowed line between two nodes, which takes no notice of what lies between.
pub fn aside(from: Frame, to: Frame) -> Route {
    let step = to.centre - from.centre;
    let bow = (MAX_BOW / step.x.hypot(step.y).max(MIN_LENGTH)).min(BOW_SHARE);
    let middle = from.centre.midpoint(to.centre);
    let control = Point { x: middle.x + step.y * bow * 2.0, y: middle.y - step.x * bow * 2.0 };

    let start = border_towards(from, control);
    let end = border_towards(to, control);
    let points = vec![start, start.midpoint(control), control.midpoint(end), end];
    Route { points, label: control, is_far: false }
}

/// Where the line from the centre of a frame to `target` leaves it, or `target` if it does not.
fn border_towards(Frame { centre, size }: Frame, target: Point) -> Point {
    let step = target - centre;
    let share_to_side = size.x / 2.0 / step.x.abs().max(MIN_STEP);
    let share_to_top = size.y / 2.0 / step.y.abs().max(MIN_STEP);
    let share = share_to_side.min(share_to_top).min(1.0);
    Point { x: centre.x + step.x * share, y: centre.y + step.y * share }
}
