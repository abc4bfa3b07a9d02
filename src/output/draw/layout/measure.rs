//! How much room texts and nodes take.

use super::geometry::Point;
use crate::output::draw::graph::Node;
use crate::output::draw::look::{Look, Shape};
use unicode_width::UnicodeWidthStr;

/// The width of one column of the 12-pixel monospaced font of pictures.
const COLUMN_WIDTH: f32 = 7.25;
/// The font of a node's second line, as a share of the usual one.
const DETAIL_SCALE: f32 = 0.85;
/// The space between the two outlines of a source.
pub const RING_GAP: f32 = 3.0;
/// The room that a loop takes beside its node, apart from its label.
pub const LOOP_WIDTH: f32 = 26.0;

/// The space between a chip's detail and its label.
pub const CHIP_GAP: f32 = 5.0;
const LABEL_HEIGHT: f32 = 12.0;

const DOT_SIZE: Point = Point { x: 12.0, y: 12.0 };
const CIRCLE_WIDTH: f32 = 34.0;
const SQUARE_SIZE: Point = Point { x: 28.0, y: 28.0 };
const BAR_SIZE: Point = Point { x: 10.0, y: 30.0 };

/// How a shape fits around its text.
struct Fit {
    /// An oval narrows above and below its middle, so it grows faster than its text.
    stretch: f32,
    padding: f32,
    min_width: f32,
    height: f32,
}

impl Fit {
    const OVAL: Fit = Fit { stretch: 1.1, padding: 18.0, min_width: 34.0, height: 30.0 };
    const TALL_OVAL: Fit = Fit { stretch: 1.2, padding: 22.0, min_width: 44.0, height: 44.0 };
    const BOX: Fit = Fit { stretch: 1.0, padding: 18.0, min_width: 38.0, height: 26.0 };
    const TALL_BOX: Fit = Fit { height: 36.0, ..Fit::BOX };
    const CHIP: Fit = Fit { stretch: 1.0, padding: 14.0, min_width: 22.0, height: 20.0 };
    const NOTE: Fit = Fit { stretch: DETAIL_SCALE, padding: 8.0, min_width: 15.0, height: 15.0 };

    fn around(&self, text_width: f32) -> Point {
        Point { x: (text_width * self.stretch + self.padding).max(self.min_width), y: self.height }
    }
}

/// The width of text in the font of pictures.
pub fn text_width(text: &str) -> f32 {
    text.width() as f32 * COLUMN_WIDTH
}

/// The room that the label of an edge takes.
pub fn label_size(label: &str) -> Point {
    Point { x: text_width(label), y: LABEL_HEIGHT }
}

/// How much of a chip's width its detail takes.
pub fn chip_indent(node: &Node) -> f32 {
    if node.detail.is_empty() { 0.0 } else { text_width(&node.detail) * DETAIL_SCALE + CHIP_GAP }
}

pub fn node_size(node: &Node) -> Point {
    let width = text_width(&node.label).max(text_width(&node.detail) * DETAIL_SCALE);
    let has_detail = !node.detail.is_empty();
    let mut size = match node.shape {
        Shape::Dot => DOT_SIZE,
        Shape::Circle => Point { x: CIRCLE_WIDTH.max(width + RING_GAP), y: CIRCLE_WIDTH },
        Shape::Square if node.look == Look::Silent => BAR_SIZE,
        Shape::Square => SQUARE_SIZE,
        Shape::Chip => Fit::CHIP.around(chip_indent(node) + text_width(&node.label)),
        Shape::Note => Fit::NOTE.around(width),
        Shape::Oval if has_detail => Fit::TALL_OVAL.around(width),
        Shape::Oval => Fit::OVAL.around(width),
        Shape::Box | Shape::Pill if has_detail => Fit::TALL_BOX.around(width),
        Shape::Box | Shape::Pill => Fit::BOX.around(width),
    };

    if matches!(node.shape, Shape::Oval | Shape::Chip) && node.look == Look::Source {
        size += Point { x: 2.0 * RING_GAP, y: 2.0 * RING_GAP };
    }
    size
}
