//! Coordinates for ordered ranks.
//!
//! Sweeps move each rank as near to its neighbours as its order allows, in the sense of least
//! squares. Take from each cell's x the *offset* that it has when its rank is packed tight; then no
//! cells overlap exactly if what is left never falls from left to right. So this is isotonic
//! regression: cells that would overlap are pooled into a block, which stands at their weighted
//! mean. Afterwards edges are straightened, and the ranks are stacked.

use super::geometry::Point;
use super::layers::{Band, Cell, CellId, Cells, Direction, Layers};
use super::straighten::straighten;

/// The number of sweeps, for a usual part and for a large one.
const SWEEPS: usize = 40;
const SWEEPS_IF_LARGE: usize = 10;

/// How hard a link pulls. One between two bends pulls harder, which keeps long edges straight.
const LINK_WEIGHT: f32 = 1.0;
const BEND_LINK_WEIGHT: f32 = 4.0;
/// A slight pull to the middle keeps a long run from drifting sideways.
const MIDDLE_WEIGHT: f32 = 0.02;

/// The space between two ranks. Edges that run far sideways get more room to do so: this share of
/// how far they run.
const MIN_RANK_GAP: f32 = 20.0;
const MAX_RANK_GAP: f32 = 90.0;
const RANK_GAP_SLOPE: f32 = 0.09;

/// Gives each cell its centre and each rank its band, and returns the size of the whole.
pub fn place(layers: &mut Layers) -> Point {
    let sweeps = if layers.is_large() { SWEEPS_IF_LARGE } else { SWEEPS };
    for sweep in 0..sweeps {
        for rank in Direction::of_sweep(sweep).ranks(layers.ranks.len()) {
            balance(&mut layers.cells, &layers.ranks[rank]);
        }
    }
    straighten(layers);

    let height = stack_ranks(layers);
    let width = align_left(&mut layers.cells);
    Point { x: width, y: height }
}

/// Neighbouring cells that stand packed tight, and move as one.
struct Block {
    /// The sum of the positions that its links wish for, less offsets, each times its weight.
    weighted_sum: f32,
    weight: f32,
    cell_count: usize,
}

impl Block {
    fn of_cell(cell: &Cell, offset: f32, cells: &Cells) -> Block {
        let mut weighted_sum = -MIDDLE_WEIGHT * offset;
        let mut weight = MIDDLE_WEIGHT;
        for &other in cell.above.iter().chain(&cell.below) {
            let other = &cells[other];
            let pull =
                if cell.is_bend() && other.is_bend() { BEND_LINK_WEIGHT } else { LINK_WEIGHT };
            weighted_sum += pull * (other.centre.x - offset);
            weight += pull;
        }
        Block { weighted_sum, weight, cell_count: 1 }
    }

    fn mean(&self) -> f32 {
        self.weighted_sum / self.weight
    }

    fn absorb(&mut self, other: Block) {
        self.weighted_sum += other.weighted_sum;
        self.weight += other.weight;
        self.cell_count += other.cell_count;
    }
}

/// Moves one rank as near to its neighbours as its order allows.
fn balance(cells: &mut Cells, rank: &[CellId]) {
    let mut blocks: Vec<Block> = Vec::new();
    let mut offsets = Vec::with_capacity(rank.len());
    let mut offset = 0.0;
    for (position, &id) in rank.iter().enumerate() {
        let cell = &cells[id];
        if position > 0 {
            offset += cells[rank[position - 1]].distance_to(cell);
        }
        offsets.push(offset);

        let mut block = Block::of_cell(cell, offset, cells);
        while let Some(left) = blocks.pop_if(|left| left.mean() > block.mean()) {
            block.absorb(left);
        }
        blocks.push(block);
    }

    let mut members = rank.iter().zip(offsets);
    for block in blocks {
        let mean = block.mean();
        for (&id, offset) in members.by_ref().take(block.cell_count) {
            cells[id].centre.x = mean + offset;
        }
    }
}

/// Sets the ranks one below another, and returns their height in all.
fn stack_ranks(layers: &mut Layers) -> f32 {
    let Layers { cells, ranks, bands, .. } = layers;
    let mut top = 0.0;
    let mut bottom = 0.0;
    for rank in ranks.iter() {
        let height = rank.iter().map(|&id| cells[id].size.y).fold(0.0, f32::max);
        for &id in rank {
            cells[id].centre.y = top + height / 2.0;
        }

        bottom = top + height;
        bands.push(Band { top, bottom });
        top = bottom + gap_below(cells, rank);
    }
    bottom
}

fn gap_below(cells: &Cells, rank: &[CellId]) -> f32 {
    let mut sideways: f32 = 0.0;
    for &id in rank {
        let cell = &cells[id];
        for &lower in &cell.below {
            sideways = sideways.max((cells[lower].centre.x - cell.centre.x).abs());
        }
    }
    (MIN_RANK_GAP + sideways * RANK_GAP_SLOPE).min(MAX_RANK_GAP)
}

/// Moves all cells so that the leftmost starts at 0, and returns their width in all.
fn align_left(cells: &mut Cells) -> f32 {
    let left = cells.iter().map(|cell| cell.centre.x - cell.size.x / 2.0).fold(f32::MAX, f32::min);
    let mut width: f32 = 0.0;
    for cell in cells {
        cell.centre.x -= left;
        width = width.max(cell.centre.x + cell.size.x / 2.0 + cell.margin);
    }
    width
}
