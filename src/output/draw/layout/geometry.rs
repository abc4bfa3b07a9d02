//! Points and boxes.

/// A position, or a width and a height.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

impl Point {
    pub fn midpoint(self, other: Point) -> Point {
        Point { x: (self.x + other.x) / 2.0, y: (self.y + other.y) / 2.0 }
    }

    pub fn length(self) -> f32 {
        self.x.hypot(self.y)
    }

    /// The point at this distance on the way to another.
    pub fn towards(self, other: Point, distance: f32) -> Point {
        let way = other - self;
        self + way * (distance / way.length().max(f32::EPSILON))
    }

    /// The smaller of each coordinate.
    pub fn min(self, other: Point) -> Point {
        Point { x: self.x.min(other.x), y: self.y.min(other.y) }
    }

    /// The larger of each coordinate.
    pub fn max(self, other: Point) -> Point {
        Point { x: self.x.max(other.x), y: self.y.max(other.y) }
    }
}

impl std::ops::Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point { x: self.x + other.x, y: self.y + other.y }
    }
}

impl std::ops::AddAssign for Point {
    fn add_assign(&mut self, other: Point) {
        self.x += other.x;
        self.y += other.y;
    }
}

impl std::ops::Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point { x: self.x - other.x, y: self.y - other.y }
    }
}

impl std::ops::Mul<f32> for Point {
    type Output = Point;

    fn mul(self, factor: f32) -> Point {
        Point { x: self.x * factor, y: self.y * factor }
    }
}

/// The box around a shape.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub centre: Point,
    pub size: Point,
}

impl Frame {
    /// The top left one, and the bottom right one.
    pub fn corners(self) -> [Point; 2] {
        let half = self.size.midpoint(Point::default());
        [self.centre - half, self.centre + half]
    }
}

/// The way that time runs in a picture.
///
/// Layouts know only the way down. For the other, they are given all sizes turned, and their result
/// is turned back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    Down,
    Right,
}

impl Flow {
    /// From the layout's axes to the picture's, or back.
    pub fn turn(self, point: Point) -> Point {
        match self {
            Flow::Down => point,
            Flow::Right => Point { x: point.y, y: point.x },
        }
    }
}
