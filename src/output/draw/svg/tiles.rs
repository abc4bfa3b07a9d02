//! A scene in pieces, so that a page need make only those that are in sight.
//!
//! A square grid lies over the scene. The elements of one layer whose boxes cover the same cells
//! form a tile. So an edge that only passes through the part in sight is in a tile that does too.

use super::elements::{Layer, each_element};
use crate::output::draw::layout::Point;
use crate::output::draw::scene::Scene;
use std::collections::BTreeMap;

const CELL_SIZE: f32 = 500.0;
/// What an outline, a glow or an arrowhead may add to the box of an element.
const BLEED: f32 = 10.0;

pub struct Tile {
    /// Left, top, right and bottom.
    pub bounds: [f32; 4],
    pub markup: String,
}

/// The tiles in the order of painting.
pub fn tiles(scene: &Scene) -> Vec<Tile> {
    let mut markups = BTreeMap::<(Layer, [i32; 4]), String>::new();
    each_element(scene, |element| {
        *markups.entry((element.layer, cells(element.points))).or_default() += element.markup;
    });

    let tile = |((_, cells), markup): ((Layer, [i32; 4]), String)| Tile {
        bounds: cells.map(|line| line as f32 * CELL_SIZE),
        markup,
    };
    markups.into_iter().map(tile).collect()
}

/// The lines of the grid that enclose some points: left, top, right and bottom.
fn cells(points: &[Point]) -> [i32; 4] {
    let before = |coordinate: f32| ((coordinate - BLEED) / CELL_SIZE).floor() as i32;
    let after = |coordinate: f32| ((coordinate + BLEED) / CELL_SIZE).ceil() as i32;

    let mut cells = [i32::MAX, i32::MAX, i32::MIN, i32::MIN];
    for &Point { x, y } in points {
        let [left, top, right, bottom] = cells;
        cells =
            [left.min(before(x)), top.min(before(y)), right.max(after(x)), bottom.max(after(y))];
    }
    cells
}
