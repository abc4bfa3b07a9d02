//! The line across the lanes that parts the steps that have fired from the others.
//!
//! Each track and each gap is a *column*, in which the line has to pass below the last step that
//! has fired, and above the next. It stays level for as long as the columns let it.
//! `web/src/lanes.js` draws it in the same way.

use super::grid::{Grid, LABEL_GAP, Span};
use super::model::{End, Start, StepId};
use crate::base::id::IndexVec;
use crate::output::draw::layout::Point;
use std::collections::BTreeMap;

pub struct Column {
    pub across: Span,
    /// Those that meet the track, or have their labels in the gap, from the top down.
    pub steps: Vec<StepId>,
}

/// All that is needed to draw any cut.
pub struct Crossing {
    /// From the left.
    pub columns: Vec<Column>,
    /// The heights between which each step stands.
    pub steps: IndexVec<StepId, Span>,
    /// The height of the cut at which nothing has fired.
    pub start: f32,
}

impl Crossing {
    pub fn new(grid: &Grid) -> Crossing {
        // By lane and track. The gap on the left of a lane has no track.
        let mut columns = BTreeMap::new();
        for (id, strand) in grid.chart.strands.iter_enumerated() {
            if !strand.has_track() {
                continue;
            }
            let column = columns
                .entry((strand.lane.index(), Some(grid.tracks.of_strand[id])))
                .or_insert_with(|| Column {
                    across: Span::around(grid.x(id), 0.0),
                    steps: Vec::new(),
                });
            if let Start::Step { step, .. } = strand.start {
                column.steps.push(step);
            }
            if let End::Step(step) = strand.end {
                column.steps.push(step);
            }
        }
        for (step, berth) in grid.slots.berths.iter_enumerated() {
            let column = columns.entry((berth.gap, None));
            let column = column
                .or_insert_with(|| Column { across: gap(grid, berth.gap), steps: Vec::new() });
            column.steps.push(step);
        }

        let mut columns: Vec<Column> = columns.into_values().collect();
        for column in &mut columns {
            column.steps.sort_by_key(|&step| (grid.slots.of_step[step], step));
            column.steps.dedup();
        }
        Crossing {
            columns,
            steps: grid.chart.steps.indices().map(|step| grid.slot(step).span).collect(),
            start: grid.heights.first().map_or(grid.bottom, |first| first.span.from),
        }
    }

    /// The line as a chain of curves, from 0 to `width`.
    pub fn line(&self, is_fired: &IndexVec<StepId, bool>, width: f32) -> Vec<Point> {
        let rooms: Vec<Span> =
            self.columns.iter().map(|column| self.room(column, is_fired)).collect();
        // Going through them from the right first finds the height to start at.
        let within = |y: f32, room: &Span| y.min(room.to).max(room.from);
        let mut y = rooms.iter().rev().fold(self.start, within);

        let mut points = vec![Point { x: 0.0, y }];
        for (Column { across, .. }, room) in self.columns.iter().zip(&rooms) {
            y = within(y, room);
            swing_to(&mut points, Point { x: across.from, y });
            swing_to(&mut points, Point { x: across.to, y });
        }
        swing_to(&mut points, Point { x: width, y });
        points
    }

    /// The heights between which the line can cross a column.
    fn room(&self, column: &Column, is_fired: &IndexVec<StepId, bool>) -> Span {
        let last = column.steps.iter().rposition(|&step| is_fired[step]);
        let next = column.steps.get(last.map_or(0, |last| last + 1));
        Span {
            from: last.map_or(self.start, |last| self.steps[column.steps[last]].to),
            to: next.map_or(f32::MAX, |&next| self.steps[next].from),
        }
    }
}

/// What the labels in a gap can cover.
fn gap(grid: &Grid, gap: usize) -> Span {
    let left = gap.checked_sub(1).map(|lane| grid.lanes.raw[lane].to + LABEL_GAP);
    let right = grid.lanes.raw.get(gap).map(|lane| lane.from - LABEL_GAP);
    Span { from: left.unwrap_or(0.0), to: right.unwrap_or(grid.width) }
}

/// Adds a curve that is level at both ends.
fn swing_to(points: &mut Vec<Point>, to: Point) {
    let from = points[points.len() - 1];
    let x = from.midpoint(to).x;
    if to != from {
        points.extend([Point { x, ..from }, Point { x, ..to }, to]);
    }
}
