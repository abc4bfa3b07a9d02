//! The curve of an arc: straight from bend to bend, with the corners rounded.

use crate::output::draw::layout::{Frame, Point};
use crate::output::draw::look::Shape;
use crate::output::draw::scene::Placed;

/// The most that rounding takes from a straight piece, and the largest share of it.
const CORNER: f32 = 26.0;
const CORNER_SHARE: f32 = 0.45;
/// How far arcs between the same two nodes are from each other.
const BOW: f32 = 24.0;

/// The bend that sets an arc apart from others between the same nodes. It is the `rank`-th of
/// `count`, and `ends` are in the same order for them all.
pub fn bow([from, to]: [Point; 2], rank: usize, count: usize) -> Point {
    let way = to - from;
    let middle = from.midpoint(to);
    let offset = BOW * (rank as f32 - (count - 1) as f32 / 2.0);
    middle.towards(middle + Point { x: -way.y, y: way.x }, offset)
}

/// The corners of an arc, from the outline of one node to that of the other.
pub fn corners(from: &Placed, bends: &[Point], to: &Placed) -> Vec<Point> {
    let is_outside = |bend: Point, Frame { centre, size }: Frame| {
        (bend - centre).length() > size.x.max(size.y) / 2.0
    };
    let mut corners = vec![from.frame.centre];
    corners.extend(
        bends.iter().filter(|&&bend| is_outside(bend, from.frame) && is_outside(bend, to.frame)),
    );
    corners.dedup();
    corners.push(to.frame.centre);

    let last = corners.len() - 1;
    [corners[0], corners[last]] = [outline(from, corners[1]), outline(to, corners[last - 1])];
    corners
}

/// Where the way from the middle of a node to a point leaves the node.
fn outline(Placed { node, frame }: &Placed, target: Point) -> Point {
    let way = target - frame.centre;
    let across = (2.0 * way.x / frame.size.x).abs();
    let down = (2.0 * way.y / frame.size.y).abs();
    let times = if node.shape == Shape::Circle { across.hypot(down) } else { across.max(down) };
    frame.centre + way * (1.0 / times.max(1.0))
}

/// A chain of cubic curves, of which the last is straight.
pub fn rounded(corners: &[Point]) -> Vec<Point> {
    let mut points = vec![corners[0]];
    let straight_to = |points: &mut Vec<Point>, to: Point| {
        let middle = points[points.len() - 1].midpoint(to);
        points.extend([middle, middle, to]);
    };
    for turn in corners.windows(3) {
        let [enter, leave] = [turn[0], turn[2]].map(|other| {
            turn[1].towards(other, CORNER.min(CORNER_SHARE * (other - turn[1]).length()))
        });
        straight_to(&mut points, enter);
        points.extend([enter.midpoint(turn[1]), turn[1].midpoint(leave), leave]);
    }
    straight_to(&mut points, corners[corners.len() - 1]);
    points
}

/// The middle of the longest straight piece.
pub fn label_point(corners: &[Point]) -> Point {
    let length = |piece: &[Point]| (piece[1] - piece[0]).length();
    let longest = corners.windows(2).max_by(|one, other| length(one).total_cmp(&length(other)));
    longest.map_or(corners[0], |piece| piece[0].midpoint(piece[1]))
}
