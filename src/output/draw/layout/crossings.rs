//! The order of the cells in each rank, chosen to avoid crossings.
//!
//! Finding the best order is NP-hard, so this is the barycentre heuristic. It starts from a
//! depth-first order, in which a tree has no crossings. Then it sweeps down and up, sorting each
//! rank by the mean position of each cell's neighbours in the rank just passed. A sweep can make
//! things worse, so the order with the fewest crossings is kept.

use super::layers::{Cell, CellId, Cells, Direction, Layers};
use crate::base::id::IndexVec;
use index_vec::index_vec;

/// The most sweeps, for a usual part and for a large one.
const SWEEPS: usize = 24;
const SWEEPS_IF_LARGE: usize = 6;

/// The position of each cell in its rank. It is a float because means are taken of it.
type Positions = IndexVec<CellId, f32>;

/// What a sweep does with cells of equal barycentre. Reversing them leads out of local minima.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ties {
    Keep,
    Reverse,
}

impl Ties {
    /// Each is used for one sweep down and one up, in turn.
    fn of_sweep(sweep: usize) -> Ties {
        if sweep % 4 < 2 { Ties::Keep } else { Ties::Reverse }
    }
}

/// Fills the ranks with their cells, from left to right.
pub fn order_ranks(layers: &mut Layers) {
    order_depth_first(layers);
    let mut positions = index_vec![0.0; layers.cells.len()];
    for rank in &layers.ranks {
        note_positions(rank, &mut positions);
    }

    let mut fewest = count_crossings(layers, &positions);
    let mut best = layers.ranks.clone();
    let sweeps = if layers.is_large() { SWEEPS_IF_LARGE } else { SWEEPS };
    for sweep in 0..sweeps {
        if fewest == 0 {
            break;
        }

        let direction = Direction::of_sweep(sweep);
        for index in direction.ranks(layers.ranks.len()) {
            let rank = &mut layers.ranks[index];
            sort_by_barycentre(rank, &layers.cells, &positions, direction, Ties::of_sweep(sweep));
            note_positions(rank, &mut positions);
        }

        let crossings = count_crossings(layers, &positions);
        if crossings < fewest {
            fewest = crossings;
            best = layers.ranks.clone();
        }
    }
    layers.ranks = best;
}

fn order_depth_first(layers: &mut Layers) {
    let mut is_seen: IndexVec<CellId, bool> = index_vec![false; layers.cells.len()];
    let mut stack: Vec<CellId> = layers.cells.indices().rev().collect();
    while let Some(id) = stack.pop() {
        if is_seen[id] {
            continue;
        }
        is_seen[id] = true;

        let cell = &layers.cells[id];
        layers.ranks[cell.rank].push(id);
        stack.extend(cell.above.iter().rev());
        stack.extend(cell.below.iter().rev());
    }
}

fn note_positions(rank: &[CellId], positions: &mut Positions) {
    for (position, &id) in rank.iter().enumerate() {
        positions[id] = position as f32;
    }
}

/// The neighbours of a cell in the rank that a sweep has just passed.
#[inline]
fn neighbours_behind(cell: &Cell, direction: Direction) -> &[CellId] {
    match direction {
        Direction::Down => &cell.above,
        Direction::Up => &cell.below,
    }
}

struct MovingCell {
    id: CellId,
    barycentre: f32,
}

/// A cell with no neighbour in the rank just passed keeps its place.
fn sort_by_barycentre(
    rank: &mut [CellId],
    cells: &Cells,
    positions: &Positions,
    direction: Direction,
    ties: Ties,
) {
    let mut moving = Vec::with_capacity(rank.len());
    for &id in rank.iter() {
        let neighbours = neighbours_behind(&cells[id], direction);
        if !neighbours.is_empty() {
            let sum: f32 = neighbours.iter().map(|&neighbour| positions[neighbour]).sum();
            moving.push(MovingCell { id, barycentre: sum / neighbours.len() as f32 });
        }
    }

    if ties == Ties::Reverse {
        moving.reverse();
    }
    moving.sort_by(|left, right| left.barycentre.total_cmp(&right.barycentre));

    let slots = rank.iter_mut().filter(|id| !neighbours_behind(&cells[**id], direction).is_empty());
    for (slot, cell) in slots.zip(moving) {
        *slot = cell.id;
    }
}

/// Takes the links between two ranks from left to right by their upper ends. Each crosses those
/// from earlier cells that end further right.
fn count_crossings(layers: &Layers, positions: &Positions) -> u64 {
    let mut total = 0;
    for [upper, lower] in layers.ranks.array_windows() {
        let place_from_right = |id: CellId| lower.len() - positions[id] as usize;
        let mut earlier_ends = FenwickTree::new(lower.len());
        for &id in upper {
            let ends = &layers.cells[id].below;
            for &end in ends {
                total += earlier_ends.count_below(place_from_right(end));
            }
            for &end in ends {
                earlier_ends.insert(place_from_right(end));
            }
        }
    }
    total
}

/// A multiset of numbers from 1 up. Entry `n` counts those in the range that ends at `n` and is as
/// long as the lowest bit of `n`.
struct FenwickTree(Vec<u64>);

impl FenwickTree {
    fn new(largest: usize) -> FenwickTree {
        FenwickTree(vec![0; largest + 1])
    }

    fn insert(&mut self, number: usize) {
        let mut entry = number;
        while entry < self.0.len() {
            self.0[entry] += 1;
            entry += entry & entry.wrapping_neg();
        }
    }

    fn count_below(&self, number: usize) -> u64 {
        let mut count = 0;
        let mut entry = number - 1;
        while entry > 0 {
            count += self.0[entry];
            entry &= entry - 1;
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use super::FenwickTree;

    #[test]
    fn a_fenwick_tree_counts_the_smaller_numbers() {
        let mut tree = FenwickTree::new(7);
        for number in [3, 1, 7, 3, 4] {
            tree.insert(number);
        }
        let counts: Vec<u64> = (1..=7).map(|number| tree.count_below(number)).collect();
        assert_eq!(counts, [0, 1, 1, 3, 4, 4, 4]);
    }
}
