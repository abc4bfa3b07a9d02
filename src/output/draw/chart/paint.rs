//! The lines and nodes of lanes, on their grid.

use super::cut::Crossing;
use super::grid::{Grid, LABEL_GAP, SWING, Span};
use super::model::{Chart, Course, End, LaneId, Start, StepId, StrandId};
use super::tracks::TRACK_PITCH;
use crate::output::draw::graph::Node;
use crate::output::draw::layout::{Flow, Frame, Point};
use crate::output::draw::look::Look;
use crate::output::draw::scene::{Line, Placed, Scene};

/// An arrow stops this far from the middle of the foot that it points at.
const FOOT_RADIUS: f32 = 5.0;
/// A foot is a line with round ends, and so short that it is a disc.
const FOOT_LENGTH: Point = Point { x: 0.0, y: 0.2 };
/// How far the two lines of a source are from its track.
const SOURCE_SPREAD: f32 = 2.0;
/// The whole of a message that goes nowhere.
const STUB: Point = Point { x: 15.0, y: 15.0 };
/// How far the arrow of a wait dips below the feet. One to the left goes deeper, so that a circle
/// of waits is an open loop. Each leaves a little to the right of where one arrives.
const RIGHTWARD_DIP: f32 = 26.0;
const LEFTWARD_DIP: f32 = 64.0;
const WAIT_SPREAD: f32 = 7.0;
/// A browser dashes the whole of a line each time that it paints any of it, so a long lifeline is
/// drawn in pieces. Each holds a whole number of dashes.
const LIFELINE_PIECE: f32 = 490.0;
/// The space after a note, and around a shade.
const MARGIN: f32 = 2.0;

/// Lanes that have been laid out. A page keeps the headings in sight as the body moves.
pub struct Drawn {
    pub headings: Scene,
    pub body: Scene,
    pub crossing: Crossing,
}

impl Drawn {
    pub fn whole(mut self) -> Scene {
        self.body.add(self.headings, Point::default());
        self.body
    }
}

pub fn lay_out(chart: &Chart, flow: Flow) -> Drawn {
    let grid = Grid::new(chart, flow);
    let size = Point { x: grid.width, y: grid.bottom };
    let mut painter = Painter { grid: &grid, chart, scene: Scene { size, ..Scene::default() } };
    painter.paint();

    let crossing = Crossing::new(&grid);
    let mut body = painter.scene;
    if let Some(is_fired) = &chart.cut {
        body.lines.push(Line::new(Look::Cut, crossing.line(is_fired, grid.width)));
    }
    let mut headings = headings(&grid);
    body.turn(flow);
    headings.turn(flow);
    Drawn { headings, body, crossing }
}

fn headings(grid: &Grid) -> Scene {
    let mut scene = Scene { size: Point { x: grid.width, y: grid.top }, ..Scene::default() };
    for (lane, tracks) in grid.chart.lanes.iter().zip(&grid.lanes) {
        let mut size = grid.size(&lane.heading);
        size.x = size.x.max(tracks.to - tracks.from + TRACK_PITCH);
        let centre = Point { x: tracks.middle(), y: grid.top - size.y / 2.0 };
        scene.nodes.push(Placed { node: lane.heading.clone(), frame: Frame { centre, size } });
    }
    scene
}

struct Painter<'a> {
    grid: &'a Grid<'a>,
    chart: &'a Chart,
    scene: Scene,
}

impl Painter<'_> {
    fn paint(&mut self) {
        self.shade_rows();
        for lane in self.chart.lanes.indices() {
            self.lane(lane);
        }
        for (id, strand) in self.chart.strands.iter_enumerated() {
            match (strand.course, strand.start) {
                (Course::Touch, _) | (_, Start::Lent { .. }) => {}
                (Course::Token | Course::Source, _) => self.given_token(id),
                (Course::Message | Course::Reading, _) => self.message(id),
            }
        }
        for step in self.chart.steps.indices() {
            for &strand in &self.grid.slots.branches[step] {
                self.lent_token(strand, step);
            }
        }
        for &steps in &self.chart.precedences {
            self.precedence(steps);
        }
        for step in self.chart.steps.indices() {
            self.step(step);
        }
        self.waits();
    }

    fn put(&mut self, node: &Node, centre: Point) {
        let frame = Frame { centre, size: self.grid.size(node) };
        self.scene.size = self.scene.size.max(frame.corners()[1]);
        self.scene.nodes.push(Placed { node: node.clone(), frame });
    }

    fn shade_rows(&mut self) {
        let grid = self.grid;
        for row in &grid.slots.rows {
            if grid.slots.steps[row.clone()].iter().flatten().nth(1).is_some() {
                let last = grid.heights[row.end - 1];
                let span =
                    Span { to: last.labels.to + 2.0 * MARGIN, ..grid.heights[row.start].span };
                let centre = Point { x: grid.width / 2.0, y: span.middle() };
                let size = Point { x: grid.width, y: span.to - span.from };
                self.scene.shades.push(Frame { centre, size });
            }
        }
    }

    /// The lifeline, and what is left at its foot.
    fn lane(&mut self, id: LaneId) {
        let grid = self.grid;
        let lane = &self.chart.lanes[id];
        let bottom = Point { x: grid.lanes[id].from, y: grid.bottom };
        let look = if lane.is_folded { Look::Folded } else { Look::Lifeline };
        let tint = lane.heading.tint.filter(|_| lane.is_folded);
        let mut from = Point { y: grid.top, ..bottom };
        while from.y < bottom.y {
            let to = Point { y: bottom.y.min(from.y + LIFELINE_PIECE), ..bottom };
            self.scene.lines.push(Line { tint, ..Line::straight(look, from, to) });
            from = to;
        }

        for left in &grid.feet[id] {
            self.put(left.node, bottom + left.frame.centre);
        }
    }

    /// The top and the bottom of the node at the end of a strand that runs to the bottom.
    fn last_node(&self, id: StrandId) -> Span {
        let mut stair = self.grid.feet[self.chart.strands[id].lane].iter();
        let frame = stair.find(|left| left.strand == Some(id)).map(|left| left.frame);
        let frame = frame.unwrap_or_default();
        Span::around(self.grid.bottom + frame.centre.y, frame.size.y)
    }

    fn given_token(&mut self, id: StrandId) {
        let grid = self.grid;
        let x = grid.x(id);
        let (points, note_end) = match self.chart.strands[id].start {
            Start::Step { step, from: Some(from) } if grid.swings(id) => {
                let start = Point { x: grid.x(from), y: grid.y(step) };
                let end = Point { x, y: grid.slot(step).labels.to + SWING / 2.0 };
                (swing(start, end), grid.slot(step).span.to)
            }
            Start::Step { step, .. } => {
                (vec![Point { x, y: grid.y(step) }], grid.slot(step).span.to)
            }
            Start::Top | Start::Lent { .. } => {
                let first_row = grid.heights.first().map_or(grid.bottom, |slot| slot.span.from);
                (vec![Point { x, y: grid.top }], first_row - 4.0 * MARGIN)
            }
        };
        self.token(id, points, note_end);
    }

    fn lent_token(&mut self, id: StrandId, before: StepId) {
        let slot = self.grid.slot(before);
        let end = Point { x: self.grid.x(id), y: slot.span.from + SWING };
        let points = match self.chart.strands[id].start {
            Start::Lent { source: Some(source), .. } => {
                swing(Point { x: self.grid.x(source), y: slot.span.from }, end)
            }
            _ => vec![end],
        };
        self.token(id, points, slot.labels.from);
    }

    /// Runs a strand from the last of `points` down to its end. Its note ends at `note_end`.
    fn token(&mut self, id: StrandId, mut points: Vec<Point>, note_end: f32) {
        let strand = &self.chart.strands[id];
        let from = points[points.len() - 1];
        let y = match strand.end {
            End::Step(step) => self.grid.y(step),
            End::Bottom(_) | End::Stub => self.last_node(id).from,
        };
        points.extend(&Line::straight(Look::Strand, from, Point { y, ..from }).points[1..]);

        let line = Line { tint: strand.tint, ..self.line_of(id, Line::new(Look::Strand, points)) };
        if strand.course == Course::Source {
            for x in [-SOURCE_SPREAD, SOURCE_SPREAD] {
                let points = line.points.iter().map(|&point| point + Point { x, y: 0.0 }).collect();
                self.scene.lines.push(Line { look: Look::Source, points, ..line.clone() });
            }
        } else {
            self.scene.lines.push(line);
        }

        if let Some(note) = self.grid.note(id) {
            self.put(note, Point { y: note_end - MARGIN - self.grid.size(note).y / 2.0, ..from });
        }
    }

    fn line_of(&self, id: StrandId, line: Line) -> Line {
        let strand = &self.chart.strands[id];
        Line {
            id: strand.id.clone(),
            tooltip: strand.tooltip.clone(),
            ..line.belonging_to(&strand.id)
        }
    }

    /// Where a step meets the lane nearest to `x`.
    fn nearest_foot(&self, step: StepId, x: f32) -> Point {
        let feet = self.chart.feet(step).map(|foot| self.grid.x(foot));
        let nearest = feet.min_by(|a, b| (a - x).abs().total_cmp(&(b - x).abs()));
        Point { x: nearest.unwrap_or(x), y: self.grid.y(step) }
    }

    fn message(&mut self, id: StrandId) {
        let grid = self.grid;
        let strand = &self.chart.strands[id];
        let home = grid.lanes[strand.lane].middle();
        let from = match strand.start {
            Start::Step { step, from: Some(from) } => Point { x: grid.x(from), y: grid.y(step) },
            Start::Step { step, from: None } => self.nearest_foot(step, home),
            Start::Top | Start::Lent { .. } => Point { x: home, y: grid.top },
        };

        let line = match strand.end {
            End::Step(step) if strand.course == Course::Message => {
                let look = self.chart.steps[step].node.look;
                arrow(look, from, self.nearest_foot(step, from.x))
            }
            End::Step(step) => arrow(Look::Copy, from, self.nearest_foot(step, from.x)),
            End::Bottom(_) | End::Stub => arrow(Look::Plain, from, from + STUB),
        };
        self.scene.lines.push(self.line_of(id, line));
    }

    fn precedence(&mut self, [earlier, later]: [StepId; 2]) {
        let from = self.nearest_foot(earlier, self.label_x(later));
        let line = arrow(Look::Before, from, self.nearest_foot(later, from.x));
        let ends = [earlier, later].map(|step| self.chart.steps[step].node.id.clone());
        self.scene.lines.push(Line { ends, ..line });
    }

    fn step(&mut self, id: StepId) {
        let grid = self.grid;
        let step = &self.chart.steps[id];
        let at = |x| Point { x, y: grid.y(id) };
        let label = self.label_x(id);

        let mut bar = Span::around(label, 0.0);
        for foot in self.chart.feet(id) {
            bar = bar.joined(Span::around(grid.x(foot), 0.0));
        }
        let mut lines = vec![Line::straight(step.node.look, at(bar.from), at(bar.to))];
        if let Some([from, to]) = step.arrow
            && self.chart.strands[from].has_track()
            && grid.x(from) != grid.x(to)
        {
            let arrow = arrow(step.node.look, at(grid.x(from)), at(grid.x(to)));
            // Most arrows cover the whole bar.
            if (grid.x(from) - grid.x(to)).abs() >= bar.to - bar.from {
                lines.clear();
            }
            lines.push(arrow);
        }
        for foot in self.chart.feet(id) {
            let centre = at(grid.x(foot));
            let disc = Line::straight(Look::Foot, centre - FOOT_LENGTH, centre + FOOT_LENGTH);
            lines.push(Line { tint: self.chart.strands[foot].tint, ..disc });
        }

        self.scene.lines.extend(lines.into_iter().map(|line| line.belonging_to(&step.node.id)));
        self.put(&step.node, at(label));
    }

    fn label_x(&self, step: StepId) -> f32 {
        let lanes = &self.grid.lanes;
        let berth = self.grid.slots.berths[step];
        let reach = LABEL_GAP + self.grid.size(&self.chart.steps[step].node).x / 2.0;
        match berth.beside {
            Some(lane) if lane.index() == berth.gap => lanes[lane].from - reach,
            Some(lane) => lanes[lane].to + reach,
            None => (lanes.raw[berth.gap - 1].to + lanes.raw[berth.gap].from) / 2.0,
        }
    }

    fn waits(&mut self) {
        let floor = self.scene.size.y;
        for &[waiter, awaited] in &self.chart.waits {
            let is_rightward = self.grid.x(waiter) < self.grid.x(awaited);
            // The long way back passes outside the short ways there.
            let spread = if is_rightward { WAIT_SPREAD } else { WAIT_SPREAD / 2.0 };
            let from = Point { x: self.grid.x(waiter) + spread, y: self.last_node(waiter).to };
            let to = Point { x: self.grid.x(awaited) - spread, y: self.last_node(awaited).to };
            let y = floor + if is_rightward { RIGHTWARD_DIP } else { LEFTWARD_DIP };

            let points = vec![from, Point { y, ..from }, Point { y, ..to }, to];
            let ends = [waiter, awaited].map(|strand| self.chart.strands[strand].id.clone());
            self.scene.lines.push(Line { has_arrow: true, ends, ..Line::new(Look::Waits, points) });
            self.scene.size.y = self.scene.size.y.max(y);
        }
    }
}

/// A curve that is upright at both ends.
fn swing(from: Point, to: Point) -> Vec<Point> {
    let y = from.midpoint(to).y;
    vec![from, Point { y, ..from }, Point { y, ..to }, to]
}

/// A straight arrow that stops at the edge of the foot at `to`.
fn arrow(look: Look, from: Point, to: Point) -> Line {
    let way = to - from;
    let share = FOOT_RADIUS / way.x.hypot(way.y).max(2.0 * FOOT_RADIUS);
    let tip = to - Point { x: way.x * share, y: way.y * share };
    Line { has_arrow: true, ..Line::straight(look, from, tip) }
}
