//! The positions of a file, whose pages or components each have their own origin.

use super::net::{ArcEnds, Node, Position, Sketch};
use rustc_hash::FxHashMap;

/// The space between one sheet and the next, below it.
const GAP: f64 = 120.0;
/// No editor has a canvas this large, so such a number is no position.
const MAX_COORDINATE: f64 = 1e7;

impl Position {
    /// `None` unless both are numbers of a sensible size.
    pub(super) fn parse(x: &str, y: &str) -> Option<Position> {
        let number = |text: &str| {
            text.trim().parse::<f64>().ok().filter(|number| number.abs() <= MAX_COORDINATE)
        };
        Some(Position { x: number(x)?, y: number(y)? })
    }
}

#[derive(Default)]
pub struct Sheets {
    sketch: Sketch,
    sheet_of: FxHashMap<Node, usize>,
    /// For each sheet that has a node, the least and the greatest `y`.
    spans: Vec<[f64; 2]>,
    is_started: bool,
}

impl Sheets {
    pub fn start(&mut self) {
        self.is_started = false;
    }

    pub fn put(&mut self, node: Node, position: Position) {
        match self.spans.last_mut().filter(|_| self.is_started) {
            Some([top, bottom]) => [*top, *bottom] = [top.min(position.y), bottom.max(position.y)],
            None => self.spans.push([position.y; 2]),
        }
        self.is_started = true;
        self.sheet_of.insert(node, self.spans.len() - 1);
        self.sketch.positions.insert(node, position);
    }

    pub fn bend(&mut self, ends: ArcEnds, bends: Vec<Position>) {
        if !bends.is_empty() {
            self.sketch.bends.insert(ends, bends);
        }
    }

    /// One drawing, with each sheet below the one before. An arc between sheets loses its bends.
    pub fn stacked(self) -> Sketch {
        let Sheets { mut sketch, sheet_of, spans, .. } = self;
        let mut drops = vec![0.0];
        for (above, pair) in spans.windows(2).enumerate() {
            let [[_, bottom], [top, _]] = [pair[0], pair[1]];
            drops.push(drops[above] + bottom + GAP - top);
        }

        for (node, position) in &mut sketch.positions {
            position.y += drops[sheet_of[node]];
        }
        sketch.bends.retain(|ends, bends| {
            let Some(&sheet) = sheet_of.get(&Node::Place(ends.place)) else { return false };
            for bend in bends {
                bend.y += drops[sheet];
            }
            sheet_of.get(&Node::Transition(ends.transition)) == Some(&sheet)
        });
        sketch
    }
}
