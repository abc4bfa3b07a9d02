//! Where each step stands within its row.
//!
//! A step takes up a stretch of lanes and of the gaps between them. Those of one row whose
//! stretches overlap get different *slots*, one below the other. Going from left to right, each
//! takes the first slot with room, which needs the fewest.

use super::model::{Chart, Course, End, LaneId, Start, StepId, Strand, StrandId};
use crate::base::id::{IndexVec, id_type};
use index_vec::index_vec;
use std::ops::Range;

id_type! {
    /// Slots are numbered from the top, through all rows.
    pub struct SlotId;
}

/// Where the label of a step stands. Gap `n` is on the left of lane `n`.
#[derive(Clone, Copy, Debug)]
pub struct Berth {
    pub gap: usize,
    /// The lane that it is close to. With none, the step spans the gap, and it is in the middle.
    pub beside: Option<LaneId>,
}

pub struct Slots {
    pub of_step: IndexVec<StepId, SlotId>,
    pub berths: IndexVec<StepId, Berth>,
    pub steps: IndexVec<SlotId, Vec<StepId>>,
    pub rows: Vec<Range<SlotId>>,
    /// For each step, the lent strands that branch off just before it, sources first.
    pub branches: IndexVec<StepId, Vec<StrandId>>,
}

impl Slots {
    pub fn new(chart: &Chart) -> Slots {
        let mut slots = Slots {
            of_step: index_vec![SlotId::new(0); chart.steps.len()],
            berths: chart.steps.indices().map(|step| berth(chart, step)).collect(),
            steps: IndexVec::new(),
            rows: Vec::new(),
            branches: index_vec![Vec::new(); chart.steps.len()],
        };

        let mut sorted: Vec<StepId> = chart.steps.indices().collect();
        sorted.sort_by_cached_key(|&step| (chart.steps[step].row, slots.stretch(chart, step)));
        for row in sorted.chunk_by(|&a, &b| chart.steps[a].row == chart.steps[b].row) {
            slots.add_row(chart, row);
        }
        slots.find_branches(chart);
        slots
    }

    /// Its first and last position, where gaps and lanes are counted in turn.
    fn stretch(&self, chart: &Chart, step: StepId) -> [usize; 2] {
        let gap = 2 * self.berths[step].gap;
        let mut stretch = [gap, gap];
        for &strand in chart.steps[step].takes.iter().chain(&chart.steps[step].gives) {
            if chart.strands[strand].has_track() {
                let lane = 2 * chart.strands[strand].lane.index() + 1;
                stretch = [stretch[0].min(lane), stretch[1].max(lane)];
            }
        }
        stretch
    }

    fn add_row(&mut self, chart: &Chart, row: &[StepId]) {
        let first = self.steps.next_idx();
        let mut last_taken = Vec::new();
        for &step in row {
            let [left, right] = self.stretch(chart, step);
            let free = last_taken.iter().position(|&taken| taken < left).unwrap_or_else(|| {
                self.steps.push(Vec::new());
                last_taken.push(0);
                last_taken.len() - 1
            });
            last_taken[free] = right;
            self.of_step[step] = first + free;
            self.steps[first + free].push(step);
        }
        self.rows.push(first..self.steps.next_idx());
    }

    /// A source that was itself lent must be there before any of its copies.
    fn find_branches(&mut self, chart: &Chart) {
        let mut earliest: IndexVec<StrandId, Option<StepId>> =
            index_vec![None; chart.strands.len()];
        for (id, strand) in chart.strands.iter_enumerated().rev() {
            let Start::Lent { source, before } = strand.start else { continue };
            let sooner = |known: Option<StepId>, step: StepId| {
                known
                    .filter(|&known| (self.of_step[known], known) < (self.of_step[step], step))
                    .unwrap_or(step)
            };
            let step = sooner(earliest[id], before);
            if let Some(source) = source {
                earliest[source] = Some(sooner(earliest[source], step));
            }
            self.branches[step].push(id);
        }
        for branches in &mut self.branches {
            branches.reverse();
        }
    }
}

/// The leftmost and the rightmost lane that a step meets.
fn outer_lanes(chart: &Chart, step: StepId) -> [LaneId; 2] {
    let lanes = chart.feet(step).map(|strand| chart.strands[strand].lane);
    [lanes.clone().min(), lanes.max()].map(|lane| lane.expect("every step has a foot"))
}

fn berth(chart: &Chart, id: StepId) -> Berth {
    let step = &chart.steps[id];
    let [left, right] = outer_lanes(chart, id);
    if left < right {
        // The label of an arrow is near its head.
        let points_right = step.arrow.is_some_and(|[_, to]| chart.strands[to].lane == right);
        let gap = if points_right { right.index() } else { left.index() + 1 };
        return Berth { gap, beside: None };
    }

    // The label keeps out of the way of messages: above all of one that arrives.
    let arriving = step.takes.iter().map(|&strand| &chart.strands[strand]);
    let arriving = arriving.filter(|strand| strand.course == Course::Message);
    let leaving = step.gives.iter().filter_map(|&strand| match chart.strands[strand] {
        Strand { course: Course::Message, end: End::Step(to), .. } => {
            Some(outer_lanes(chart, to)[0])
        }
        _ => None,
    });
    let other = arriving.map(|strand| strand.lane).chain(leaving).next();
    let is_right_clear = other.is_none_or(|other| other <= left);
    Berth { gap: left.index() + usize::from(is_right_clear), beside: Some(left) }
}
