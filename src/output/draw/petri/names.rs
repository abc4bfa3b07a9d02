//! The place of each name: on the side of its node where it covers least.

use crate::base::text::shorten;
use crate::output::draw::graph::Node;
use crate::output::draw::layout::{Frame, Point, text_width};
use crate::output::draw::look::Look;
use rustc_hash::FxHashMap;

/// How many characters a line has, and how many lines a name.
const LINE_LENGTH: usize = 18;
const MAX_LINES: usize = 3;
pub const LINE_HEIGHT: f32 = 13.0;
/// The font of names, as a share of the usual one.
const NAME_SCALE: f32 = 0.92;
const GAP: f32 = 3.0;

/// What is covered is kept for cells of this size.
const CELL: f32 = 7.0;
/// What it costs to cover a cell of an arc, and one of a node or a name.
const ARC_COST: u32 = 3;
const SOLID_COST: u32 = 12;
/// A longer piece of an arc is followed only near its ends.
const MAX_ARC_CELLS: usize = 300;

/// The sides, best first. At a corner a name comes nearer, as the node is round or small there.
const SIDES: [[f32; 2]; 8] = [
    [0.0, 1.0],
    [0.0, -1.0],
    [1.0, 0.0],
    [-1.0, 0.0],
    [1.0, 1.0],
    [1.0, -1.0],
    [-1.0, 1.0],
    [-1.0, -1.0],
];
const CORNER_SHARE: f32 = 0.8;

/// The lines of a node's name. A silent transition shows none.
pub fn wrapped(node: &Node) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    if node.look == Look::Silent {
        return lines;
    }
    let name = shorten(&node.tooltip, 2 * MAX_LINES * LINE_LENGTH);
    for word in name.split_inclusive(' ').flat_map(pieces) {
        let is_full = lines.len() == MAX_LINES;
        match lines.last_mut() {
            Some(line)
                if is_full
                    || line.chars().chain(word.trim_end().chars()).count() <= LINE_LENGTH =>
            {
                *line += word;
            }
            _ => lines.push(word.into()),
        }
    }
    // A word that is only a little too long is better whole.
    lines
        .iter()
        .map(|line| shorten(line.trim_end(), LINE_LENGTH + LINE_LENGTH / 2).into())
        .collect()
}

/// A word is taken apart only if it is longer than a line.
fn pieces(word: &str) -> impl Iterator<Item = &str> {
    let is_long = word.trim_end().chars().count() > LINE_LENGTH;
    word.split_inclusive(move |letter| is_long && matches!(letter, '_' | '.'))
}

pub fn name_size(lines: &[String]) -> Point {
    let width = lines.iter().map(|line| text_width(line)).fold(0.0, f32::max);
    Point { x: width * NAME_SCALE, y: lines.len() as f32 * LINE_HEIGHT }
}

/// What it costs to cover each cell.
#[derive(Default)]
pub struct Ground(FxHashMap<[i32; 2], u32>);

fn cell(point: Point) -> [i32; 2] {
    [point.x, point.y].map(|coordinate| (coordinate / CELL).floor() as i32)
}

fn cells(frame: Frame) -> impl Iterator<Item = [i32; 2]> {
    let [[left, top], [right, bottom]] = frame.corners().map(cell);
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| [x, y]))
}

impl Ground {
    pub fn add_solid(&mut self, frame: Frame) {
        // Its rim is left out, since a name just beside it may share those cells.
        let size = (frame.size - Point { x: CELL, y: CELL }).max(Point::default());
        self.0.extend(cells(Frame { size, ..frame }).map(|cell| (cell, SOLID_COST)));
    }

    pub fn add_arc(&mut self, corners: &[Point]) {
        for piece in corners.windows(2) {
            let count = ((piece[1] - piece[0]).length() / CELL) as usize;
            for step in 0..=count.min(MAX_ARC_CELLS) / 2 {
                for [from, to] in [[piece[0], piece[1]], [piece[1], piece[0]]] {
                    self.0.entry(cell(from.towards(to, step as f32 * CELL))).or_insert(ARC_COST);
                }
            }
        }
    }

    /// Finds the place for a name of this size beside a node, and takes it.
    pub fn place_beside(&mut self, node: Frame, size: Point) -> Frame {
        let on_side = |[x, y]: [f32; 2]| {
            let own = node.size * if x * y == 0.0 { 1.0 } else { CORNER_SHARE };
            let reach = own.midpoint(size) + Point { x: GAP, y: GAP };
            Frame { centre: node.centre + Point { x: x * reach.x, y: y * reach.y }, size }
        };
        let cost = |frame: Frame| cells(frame).filter_map(|cell| self.0.get(&cell)).sum::<u32>();
        let ranked = SIDES.into_iter().map(on_side).zip(0..);
        let best = ranked.min_by_key(|&(frame, rank)| cost(frame) + rank / 2);
        let frame = best.map_or(node, |(frame, _)| frame);
        self.add_solid(frame);
        frame
    }
}
