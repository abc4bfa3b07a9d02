//! Curves for edges. They bend only between ranks, where no node stands.

use super::layers::{Cell, LOOP_WIDTH, Layers, Track};
use super::{Point, Route, text_width};
use crate::output::draw::Shape;

/// Where an edge meets the top (`side` -1) or bottom (1) of a cell, on its way to `towards`.
fn anchor(cell: &Cell, towards: Point, side: f32) -> Point {
    let reach = (cell.size.x * 0.3).min(60.0);
    let away = towards.x - cell.centre.x;
    let shift = reach * away / (away.abs() + 2.0 * reach);
    let share = if matches!(cell.shape, Some(Shape::Oval | Shape::Dot)) {
        (1.0 - (2.0 * shift / cell.size.x).powi(2)).sqrt()
    } else {
        1.0
    };
    Point { x: cell.centre.x + shift, y: cell.centre.y + side * share * cell.size.y / 2.0 }
}

fn middle(a: Point, b: Point) -> Point {
    Point { x: (a.x + b.x) / 2.0, y: (a.y + b.y) / 2.0 }
}

pub fn along(layers: &Layers, track: &Track, label: &str) -> Route {
    let cells: Vec<_> = track.cells.iter().map(|&id| &layers.cells[id as usize]).collect();
    let [first, .., last] = cells[..] else { return looped(cells[0], label) };
    let (start, end) =
        (anchor(first, cells[1].centre, 1.0), anchor(last, cells[cells.len() - 2].centre, -1.0));
    // The corners: each bend is a vertical stretch as tall as its rank, and stretches in line are joined.
    let mut corners = vec![start];
    for bend in &cells[1..cells.len() - 1] {
        let (x, (top, bottom)) = (bend.centre.x, layers.bands[bend.rank]);
        let is_in_line =
            corners.len() > 1 && corners.last().is_some_and(|corner| (corner.x - x).abs() < 0.1);
        corners.truncate(corners.len() - usize::from(is_in_line));
        corners.extend(
            (!is_in_line)
                .then_some(Point { x, y: top })
                .into_iter()
                .chain([Point { x, y: bottom }]),
        );
    }
    corners.push(end);
    let mut points = vec![start];
    for (index, pair) in corners.windows(2).enumerate() {
        let (from, to, y) = (pair[0], pair[1], (pair[0].y + pair[1].y) / 2.0);
        // At a node the curve leans the way it goes, so that the arrowhead points along it.
        let lean = ((to.x - from.x) * 0.25).clamp(-24.0, 24.0);
        let leaving = Point { x: from.x + if index == 0 { lean } else { 0.0 }, y };
        points.extend([
            leaving,
            Point { x: to.x - if index + 2 == corners.len() { lean } else { 0.0 }, y },
            to,
        ]);
    }
    if track.upwards {
        points.reverse();
    }
    let label = cells
        .iter()
        .find(|cell| cell.shape.is_none() && cell.size.x > 0.0)
        .map_or(middle(start, end), |cell| cell.centre);
    Route { points, label, is_far: cells.len() - 1 < last.rank - first.rank }
}

fn looped(cell: &Cell, label: &str) -> Route {
    let at =
        |x: f32, y: f32| Point { x: cell.centre.x + cell.size.x / 2.0 + x, y: cell.centre.y + y };
    let points = vec![
        at(-2.0, -6.0),
        at(LOOP_WIDTH + 4.0, -18.0),
        at(LOOP_WIDTH + 4.0, 18.0),
        at(-1.0, 6.0),
    ];
    Route { points, label: at(LOOP_WIDTH + text_width(label) / 2.0, 0.0), is_far: false }
}

/// A slightly bowed line between two boxes, given by centre and size, that takes no notice of what lies between.
pub fn aside([(a, a_size), (b, b_size)]: [(Point, Point); 2]) -> Route {
    let (dx, dy) = (b.x - a.x, b.y - a.y);
    let bow = (24.0 / dx.hypot(dy).max(1.0)).min(0.15);
    let control = Point { x: middle(a, b).x + dy * bow * 2.0, y: middle(a, b).y - dx * bow * 2.0 };
    let border = |centre: Point, size: Point| {
        let (dx, dy) = (control.x - centre.x, control.y - centre.y);
        let share =
            (size.x / 2.0 / dx.abs().max(0.01)).min(size.y / 2.0 / dy.abs().max(0.01)).min(1.0);
        Point { x: centre.x + dx * share, y: centre.y + dy * share }
    };
    let (start, end) = (border(a, a_size), border(b, b_size));
    Route {
        points: vec![start, middle(start, control), middle(control, end), end],
        label: control,
        is_far: false,
    }
}
