//! What stands at the foot of each lane: the tokens that are left.
//!
//! Their labels are too wide to stand side by side, so they form a stair. That of the rightmost
//! track is highest, and each starts at its track, so no strand has to pass behind one.

use super::model::{Chart, End, LaneId, StrandId};
use super::tracks::Tracks;
use crate::base::id::IndexVec;
use crate::output::draw::graph::Node;
use crate::output::draw::layout::{Flow, Frame, Point, node_size};

/// How far a label starts to the left of its track, and the space above each.
const OVERHANG: f32 = 11.0;
const STAIR_GAP: f32 = 6.0;

pub struct Leftover<'a> {
    pub node: &'a Node,
    /// The strand that leads to it.
    pub strand: Option<StrandId>,
    /// From the lane's first track, and from the end of the last row.
    pub frame: Frame,
}

pub type Feet<'a> = IndexVec<LaneId, Vec<Leftover<'a>>>;

pub fn feet<'a>(chart: &'a Chart, tracks: &Tracks, flow: Flow) -> Feet<'a> {
    let mut feet: Feet = chart.lanes.iter().map(|_| Vec::new()).collect();
    let leftover = |node, strand| Leftover { node, strand, frame: Frame::default() };
    for (id, strand) in chart.strands.iter_enumerated() {
        if let End::Bottom(node) = &strand.end {
            feet[strand.lane].push(leftover(node, Some(id)));
        }
    }

    for (lane, stair) in feet.iter_mut_enumerated() {
        stair.sort_by_key(|left| std::cmp::Reverse(left.strand.map(|id| tracks.of_strand[id])));
        stair.extend(chart.lanes[lane].leftovers.iter().map(|node| leftover(node, None)));

        let is_centred = tracks.count(lane) == 1 || stair.len() == 1;
        let mut bottom = 0.0;
        for left in stair {
            let size = flow.turn(node_size(left.node));
            let track = left.strand.map_or(0.0, |strand| tracks.offset(strand));
            let x = if is_centred { track } else { track - OVERHANG + size.x / 2.0 };
            bottom += STAIR_GAP + size.y;
            left.frame = Frame { centre: Point { x, y: bottom - size.y / 2.0 }, size };
        }
    }
    feet
}
