//! Sets boxes side by side, in their order.
//!
//! They fill rows from left to right, and each starts a column in its row. Only a small box is
//! stacked under the one before it, if that does not make the row taller. A column starts to the
//! right of all earlier ones in its row, and a row below all earlier rows, so no boxes overlap.

use super::geometry::Point;

/// A row may be as wide as the largest of: a screen; a multiple of the side of a square with the
/// area of all boxes; any box with room for small ones beside it; a multiple of any box's height.
const SCREEN_WIDTH: f32 = 1300.0;
const WIDTH_PER_SIDE: f32 = 1.5;
const ROOM_BESIDE: f32 = 400.0;
const WIDTH_PER_HEIGHT: f32 = 4.0;

/// A box lower than this, such as a lone node, may be stacked.
const SMALL_HEIGHT: f32 = 60.0;

pub struct Shelved {
    /// The top left corner of each box.
    pub corners: Vec<Point>,
    /// The size of the whole.
    pub size: Point,
}

/// Sets boxes of these sizes `gap` apart, or half of that where they are stacked.
pub fn shelve(sizes: &[Point], gap: f32) -> Shelved {
    // An empty column before the first, under which nothing fits.
    let column = Column { left: 0.0, right: -gap, bottom: f32::MAX };
    let max_width = max_width(sizes, gap);
    let mut shelves = Shelves { gap, max_width, row_top: 0.0, column, size: Point::default() };

    let mut corners = Vec::with_capacity(sizes.len());
    for &size in sizes {
        corners.push(shelves.add(size));
    }
    Shelved { corners, size: shelves.size }
}

fn max_width(sizes: &[Point], gap: f32) -> f32 {
    let area: f32 = sizes.iter().map(|size| (size.x + gap) * (size.y + gap)).sum();
    let mut width = SCREEN_WIDTH.max(area.sqrt() * WIDTH_PER_SIDE);
    for size in sizes {
        width = width.max(size.x + ROOM_BESIDE).max(WIDTH_PER_HEIGHT * size.y);
    }
    width
}

struct Column {
    left: f32,
    right: f32,
    bottom: f32,
}

struct Shelves {
    gap: f32,
    max_width: f32,
    row_top: f32,
    /// The last column of the last row.
    column: Column,
    /// The size of the whole so far. So its y is the bottom of the last row.
    size: Point,
}

impl Shelves {
    /// Finds a place for a box, and returns its top left corner.
    fn add(&mut self, size: Point) -> Point {
        let mut corner = Point { x: self.column.left, y: self.column.bottom + self.gap / 2.0 };
        let fits_in_column =
            corner.y + size.y <= self.size.y && corner.x + size.x <= self.max_width;
        if size.y < SMALL_HEIGHT && fits_in_column {
            self.column.right = self.column.right.max(corner.x + size.x);
        } else {
            corner = self.start_column(size.x);
        }

        self.column.bottom = corner.y + size.y;
        self.size.x = self.size.x.max(corner.x + size.x);
        self.size.y = self.size.y.max(self.column.bottom);
        corner
    }

    /// Starts a column, in a new row if need be, and returns its top left corner.
    fn start_column(&mut self, width: f32) -> Point {
        let mut left = self.column.right + self.gap;
        if left + width > self.max_width {
            left = 0.0;
            self.row_top = self.size.y + self.gap;
        }
        self.column = Column { left, right: left + width, bottom: self.row_top };
        Point { x: left, y: self.row_top }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_boxes_are_stacked_beside_a_tall_one_and_a_full_row_wraps() {
        let point = |[x, y]: [f32; 2]| Point { x, y };
        let sizes = [[800.0, 100.0], [50.0, 30.0], [70.0, 30.0], [800.0, 100.0]].map(point);
        let shelved = shelve(&sizes, 20.0);

        let corners = [[0.0, 0.0], [820.0, 0.0], [820.0, 40.0], [0.0, 120.0]].map(point);
        assert_eq!(shelved.corners, corners);
        assert_eq!(shelved.size, point([890.0, 220.0]));
    }
}
