//! Makes long edges, and edges that are nearly upright, quite upright where there is room.
//!
//! A cell moves only within the room that its two neighbours leave it, so the order of a rank stays
//! and no cells come to overlap.

use super::layers::{CellId, Cells, Layers};
use crate::base::id::IndexVec;
use index_vec::index_vec;

/// How much nearer than usual a cell may come to its neighbour. It is less than any gap.
const SQUEEZE: f32 = 5.0;
/// A cell that is less than this to the side of its only parent moves right below it.
const SNAP_DISTANCE: f32 = 12.0;
/// Straightening one edge can make room for another that came before it.
const PASSES: usize = 2;

/// Where the centre of a cell may be.
#[derive(Clone, Copy)]
struct Room {
    least: f32,
    most: f32,
}

impl Room {
    const ALL: Room = Room { least: f32::MIN, most: f32::MAX };

    fn intersection(self, other: Room) -> Room {
        Room { least: self.least.max(other.least), most: self.most.min(other.most) }
    }

    fn is_empty(self) -> bool {
        self.least > self.most
    }

    fn contains(self, x: f32) -> bool {
        (self.least..=self.most).contains(&x)
    }

    /// Unlike `clamp`, this bears a room that rounding has left empty.
    fn nearest_to(self, x: f32) -> f32 {
        x.max(self.least).min(self.most)
    }
}

/// Moves cells sideways, after the ranks have been balanced.
pub fn straighten(layers: &mut Layers) {
    let Layers { cells, ranks, tracks, .. } = layers;
    let mut straightener = Straightener::new(cells, ranks);

    for _ in 0..PASSES {
        for track in tracks.iter() {
            if let [_, bends @ .., _] = &track.cells[..]
                && bends.len() > 1
            {
                straightener.align_bends(bends);
            }
        }
    }
    for &id in ranks.iter().flatten() {
        straightener.snap_to_parent(id);
    }
}

struct Straightener<'a> {
    cells: &'a mut Cells,
    ranks: &'a [Vec<CellId>],
    /// The position of each cell in its rank.
    positions: IndexVec<CellId, usize>,
}

impl<'a> Straightener<'a> {
    fn new(cells: &'a mut Cells, ranks: &'a [Vec<CellId>]) -> Straightener<'a> {
        let mut positions = index_vec![0; cells.len()];
        for rank in ranks {
            for (position, &id) in rank.iter().enumerate() {
                positions[id] = position;
            }
        }
        Straightener { cells, ranks, positions }
    }

    fn room(&self, id: CellId) -> Room {
        let cell = &self.cells[id];
        let rank = &self.ranks[cell.rank];
        let position = self.positions[id];

        let mut room = Room::ALL;
        if position > 0 {
            let left = &self.cells[rank[position - 1]];
            room.least = left.centre.x + left.distance_to(cell) - SQUEEZE;
        }
        if let Some(&right) = rank.get(position + 1) {
            let right = &self.cells[right];
            room.most = right.centre.x - cell.distance_to(right) + SQUEEZE;
        }
        room
    }

    /// Cuts the bends of an edge into the longest stretches that can stand on one line, and sets
    /// each on the line nearest to its mean.
    fn align_bends(&mut self, mut bends: &[CellId]) {
        while let [first, rest @ ..] = bends {
            let mut room = self.room(*first);
            let mut length = 1;
            for &bend in rest {
                let shared = room.intersection(self.room(bend));
                if shared.is_empty() {
                    break;
                }
                room = shared;
                length += 1;
            }

            let stretch = &bends[..length];
            let sum: f32 = stretch.iter().map(|&bend| self.cells[bend].centre.x).sum();
            let x = room.nearest_to(sum / length as f32);
            for &bend in stretch {
                self.cells[bend].centre.x = x;
            }
            bends = &bends[length..];
        }
    }

    fn snap_to_parent(&mut self, id: CellId) {
        let [parent] = self.cells[id].above[..] else { return };
        let x = self.cells[parent].centre.x;
        if (x - self.cells[id].centre.x).abs() < SNAP_DISTANCE && self.room(id).contains(x) {
            self.cells[id].centre.x = x;
        }
    }
}
