//! Coordinates for ordered ranks.

use super::Point;
use super::layers::{Cell, Layers};

/// The least distance between the centres of two neighbours in a rank.
fn distance(left: &Cell, right: &Cell) -> f32 {
    let gap = if left.shape.is_some() && right.shape.is_some() { 18.0 } else { 11.0 };
    (left.size.x + right.size.x) / 2.0 + left.margin + gap
}

/// Gives each cell its centre, and returns the size of the whole.
pub fn place(layers: &mut Layers) -> Point {
    let sweeps = if layers.cells.len() < 5_000 { 40 } else { 10 };
    for sweep in 0..sweeps {
        for step in 0..layers.ranks.len() {
            let rank =
                &layers.ranks[if sweep % 2 == 0 { step } else { layers.ranks.len() - 1 - step }];
            balance(&mut layers.cells, rank);
        }
    }
    straighten(layers);
    let left =
        layers.cells.iter().map(|cell| cell.centre.x - cell.size.x / 2.0).fold(f32::MAX, f32::min);
    let (mut size, mut top) = (Point::default(), 0.0);
    for rank in &layers.ranks {
        let cells = || rank.iter().map(|&id| &layers.cells[id as usize]);
        let height = cells().map(|cell| cell.size.y).fold(0.0, f32::max);
        // Edges that run far sideways get more room to do so.
        let sideways = |cell: &Cell| {
            cell.below
                .iter()
                .map(|&id| (layers.cells[id as usize].centre.x - cell.centre.x).abs())
                .fold(0.0, f32::max)
        };
        let gap = (20.0 + cells().map(sideways).fold(0.0, f32::max) * 0.09).min(90.0);
        for &id in rank {
            layers.cells[id as usize].centre.y = top + height / 2.0;
        }
        layers.bands.push((top, top + height));
        (size.y, top) = (top + height, top + height + gap);
    }
    for cell in &mut layers.cells {
        cell.centre.x -= left;
        size.x = size.x.max(cell.centre.x + cell.size.x / 2.0 + cell.margin);
    }
    size
}

/// Moves a rank as near to its neighbours as its order allows. This is isotonic regression: cells that would overlap
/// are pooled into a block, which stands at their weighted mean.
fn balance(cells: &mut [Cell], rank: &[u32]) {
    // Blocks as (sum of weighted wishes, sum of weights, number of cells).
    let (mut blocks, mut offsets) =
        (Vec::<(f32, f32, usize)>::new(), Vec::with_capacity(rank.len()));
    for (index, cell) in rank.iter().map(|&id| &cells[id as usize]).enumerate() {
        let offset = if index == 0 {
            0.0
        } else {
            offsets[index - 1] + distance(&cells[rank[index - 1] as usize], cell)
        };
        offsets.push(offset);
        // A slight pull to the middle keeps a long run from drifting sideways.
        let mut block = (-0.02 * offset, 0.02, 1);
        for other in cell.above.iter().chain(&cell.below).map(|&id| &cells[id as usize]) {
            let weight = if cell.shape.is_none() && other.shape.is_none() { 4.0 } else { 1.0 };
            block = (block.0 + weight * (other.centre.x - offset), block.1 + weight, 1);
        }
        while let Some(last) = blocks.pop_if(|last| last.0 / last.1 > block.0 / block.1) {
            block = (last.0 + block.0, last.1 + block.1, last.2 + block.2);
        }
        blocks.push(block);
    }
    let bases = blocks
        .into_iter()
        .flat_map(|(sum, weight, count)| std::iter::repeat_n(sum / weight, count));
    rank.iter()
        .zip(bases.zip(offsets))
        .for_each(|(&id, (base, offset))| cells[id as usize].centre.x = base + offset);
}

/// Makes long edges, and edges that are nearly upright, quite upright where there is room.
fn straighten(layers: &mut Layers) {
    let Layers { cells, ranks, tracks, .. } = layers;
    let mut position = vec![0; cells.len()];
    ranks.iter().for_each(|rank| {
        rank.iter().enumerate().for_each(|(index, &id)| position[id as usize] = index)
    });
    let room = |cells: &[Cell], id: u32| {
        let (cell, at) = (&cells[id as usize], position[id as usize]);
        let neighbour = |at: usize| ranks[cell.rank].get(at).map(|&other| &cells[other as usize]);
        let least = neighbour(at.wrapping_sub(1))
            .map_or(f32::MIN, |left| left.centre.x + distance(left, cell) - 5.0);
        (
            least,
            neighbour(at + 1)
                .map_or(f32::MAX, |right| right.centre.x - distance(cell, right) + 5.0),
        )
    };
    for _ in 0..2 {
        for track in tracks.iter().filter(|track| track.cells.len() > 3) {
            let mut bends = &track.cells[1..track.cells.len() - 1];
            while !bends.is_empty() {
                // The longest stretch that can stand on one line.
                let (mut range, mut length) = ((f32::MIN, f32::MAX), 0);
                for (least, most) in bends.iter().map(|&id| room(cells, id)) {
                    if length > 0 && range.0.max(least) > range.1.min(most) {
                        break;
                    }
                    (range, length) = ((range.0.max(least), range.1.min(most)), length + 1);
                }
                let mean =
                    bends[..length].iter().map(|&id| cells[id as usize].centre.x).sum::<f32>()
                        / length as f32;
                bends[..length]
                    .iter()
                    .for_each(|&id| cells[id as usize].centre.x = mean.max(range.0).min(range.1));
                bends = &bends[length..];
            }
        }
    }
    for &id in ranks.iter().flatten() {
        if let [parent] = cells[id as usize].above[..] {
            let (x, (least, most)) = (cells[parent as usize].centre.x, room(cells, id));
            if (x - cells[id as usize].centre.x).abs() < 12.0 && (least..=most).contains(&x) {
                cells[id as usize].centre.x = x;
            }
        }
    }
}
