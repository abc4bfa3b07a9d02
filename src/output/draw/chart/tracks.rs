//! Which line of its lane each strand runs down.
//!
//! The steps are taken from the top. A strand holds its track from its start to its end, and takes
//! the free one nearest to the strand that it comes from. So a sequential actor is a straight line,
//! and tokens that are there at once are side by side.

use super::model::{Chart, Course, LaneId, Start, StepId, StrandId};
use super::slots::Slots;
use crate::base::id::IndexVec;
use index_vec::index_vec;

/// The distance between two tracks of a lane.
pub const TRACK_PITCH: f32 = 20.0;

pub struct Tracks {
    /// Counted from the left of its lane. It is 0 for a strand that has no track.
    pub of_strand: IndexVec<StrandId, usize>,
    /// For each lane, whether each of its tracks is held.
    held: IndexVec<LaneId, Vec<bool>>,
}

impl Tracks {
    pub fn new(chart: &Chart, slots: &Slots) -> Tracks {
        let mut tracks = Tracks {
            of_strand: index_vec![0; chart.strands.len()],
            held: index_vec![vec![false]; chart.lanes.len()],
        };
        for (id, strand) in chart.strands.iter_enumerated() {
            if matches!(strand.start, Start::Top) {
                tracks.take(chart, id);
            }
        }

        for steps in &slots.steps {
            for &strand in steps.iter().flat_map(|&step| &slots.branches[step]) {
                tracks.take(chart, strand);
            }
            for &step in steps {
                tracks.pass(chart, step);
            }
        }
        tracks
    }

    /// How many tracks a lane has.
    pub fn count(&self, lane: LaneId) -> usize {
        self.held[lane].len()
    }

    /// How far a strand's track is from the first of its lane.
    pub fn offset(&self, strand: StrandId) -> f32 {
        self.of_strand[strand] as f32 * TRACK_PITCH
    }

    fn pass(&mut self, chart: &Chart, step: StepId) {
        for &id in &chart.steps[step].takes {
            if holds_track(chart, id) {
                self.held[chart.strands[id].lane][self.of_strand[id]] = false;
            }
        }
        for &id in &chart.steps[step].gives {
            self.take(chart, id);
        }
    }

    fn take(&mut self, chart: &Chart, id: StrandId) {
        if !holds_track(chart, id) {
            return;
        }
        let strand = &chart.strands[id];
        let parent = match strand.start {
            Start::Top => None,
            Start::Step { from, .. } => from,
            Start::Lent { source, .. } => source,
        };
        let parent = parent.filter(|&parent| chart.strands[parent].lane == strand.lane);
        let wished = parent.map_or(0, |parent| self.of_strand[parent]);

        let held = &mut self.held[strand.lane];
        let free = (0..held.len()).filter(|&track| !held[track]);
        let track = free.min_by_key(|track| track.abs_diff(wished)).unwrap_or_else(|| {
            held.push(false);
            held.len() - 1
        });
        held[track] = true;
        self.of_strand[id] = track;
    }
}

fn holds_track(chart: &Chart, strand: StrandId) -> bool {
    matches!(chart.strands[strand].course, Course::Token | Course::Source)
}
