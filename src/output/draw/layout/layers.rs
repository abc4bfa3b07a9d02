//! Ranks the nodes of one part, leads long edges through the ranks, and orders each rank to avoid crossings.

use super::{Part, Point, text_width};
use crate::output::draw::{Graph, Shape};
use smallvec::SmallVec;

/// How many bends all the long edges of one part may have. The longest edges beyond that are drawn straight.
const MAX_BENDS: usize = 150_000;
/// The room that a loop takes beside its node, apart from its label.
pub const LOOP_WIDTH: f32 = 26.0;

/// A node, or a point that a long edge passes.
#[derive(Clone, Default)]
pub struct Cell {
    pub rank: usize,
    pub size: Point,
    /// Room kept free on its right, for a loop.
    pub margin: f32,
    pub centre: Point,
    /// `None` for a bend.
    pub shape: Option<Shape>,
    pub above: SmallVec<[u32; 2]>,
    pub below: SmallVec<[u32; 2]>,
}

/// The cells of one edge, from the top down.
pub struct Track {
    pub cells: Vec<u32>,
    pub upwards: bool,
}

pub struct Layers {
    /// First the part's nodes, in its order.
    pub cells: Vec<Cell>,
    pub ranks: Vec<Vec<u32>>,
    pub tracks: Vec<Track>,
    /// The top and bottom of each rank.
    pub bands: Vec<(f32, f32)>,
}

/// Ranks by the longest path, with each start just above its first successor. `None` if there is a cycle.
fn rank(count: usize, edges: &[(usize, usize)]) -> Option<Vec<usize>> {
    let (mut successors, mut waiting) = (vec![Vec::new(); count], vec![0; count]);
    for &(from, to) in edges.iter().filter(|(from, to)| from != to) {
        successors[from].push(to);
        waiting[to] += 1;
    }
    let mut order: Vec<_> = (0..count).filter(|&node| waiting[node] == 0).collect();
    let (starts, mut ranks) = (order.len(), vec![0; count]);
    for next in 0..count {
        let node = *order.get(next)?;
        for &to in &successors[node] {
            ranks[to] = ranks[to].max(ranks[node] + 1);
            waiting[to] -= 1;
            order.extend((waiting[to] == 0).then_some(to));
        }
    }
    for &start in &order[..starts] {
        ranks[start] = successors[start].iter().map(|&to| ranks[to] - 1).min().unwrap_or(0);
    }
    Some(ranks)
}

/// The position of each node in a breadth-first search, which starts anew at the first node that it has not reached.
pub fn discovery(count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut successors = vec![Vec::new(); count];
    edges.iter().for_each(|&(from, to)| successors[from].push(to));
    let mut order = crate::base::name::Numbered::default();
    let mut next = 0;
    for start in 0..count {
        order.insert(start);
        while let Some(&node) = order.get_index(next) {
            order.extend(&successors[node]);
            next += 1;
        }
    }
    (0..count).filter_map(|node| order.get_index_of(&node)).collect()
}

impl Layers {
    pub fn new(graph: &Graph, part: &Part, sizes: &[Point]) -> Layers {
        let local = |node: usize| part.nodes.partition_point(|&other| other < node);
        let edges = || part.edges.iter().map(|&edge| &graph.edges[edge]);
        let mut ends: Vec<_> = edges().map(|edge| (local(edge.from), local(edge.to))).collect();
        let mut ranks = rank(part.nodes.len(), &ends).unwrap_or_else(|| {
            let found = discovery(part.nodes.len(), &ends);
            ends.iter_mut()
                .filter(|(from, to)| found[*from] > found[*to])
                .for_each(|(from, to)| std::mem::swap(from, to));
            rank(part.nodes.len(), &ends).unwrap_or(found)
        });
        // A label needs a rank of its own.
        if edges().any(|edge| !edge.label.is_empty() && edge.from != edge.to) {
            ranks.iter_mut().for_each(|rank| *rank *= 2);
        }
        let node = |(&node, &rank): (&usize, &usize)| Cell {
            rank,
            size: sizes[node],
            shape: Some(graph.nodes[node].shape),
            ..Cell::default()
        };
        let mut cells: Vec<_> = part.nodes.iter().zip(&ranks).map(node).collect();
        let mut spans: Vec<_> =
            ends.iter().map(|&(from, to)| (ranks[to] - ranks[from]).saturating_sub(1)).collect();
        spans.sort_unstable();
        let mut total = 0;
        let too_long = spans
            .into_iter()
            .find(|span| (total += span, total > MAX_BENDS).1)
            .unwrap_or(usize::MAX)
            .max(2);
        let mut tracks = Vec::new();
        for (edge, &(top, bottom)) in edges().zip(&ends) {
            let mut track = vec![top as u32];
            let between = ranks[top] + 1..ranks[bottom];
            if top == bottom {
                cells[top].margin =
                    cells[top].margin.max(LOOP_WIDTH + text_width(&edge.label) + 4.0);
            } else if between.len() < too_long {
                for rank in between.clone() {
                    let labelled =
                        !edge.label.is_empty() && rank == between.start + between.len() / 4 * 2;
                    let size = if labelled {
                        Point { x: text_width(&edge.label), y: 12.0 }
                    } else {
                        Point::default()
                    };
                    track.push(cells.len() as u32);
                    cells.push(Cell { rank, size, ..Cell::default() });
                }
            }
            track.extend((top != bottom).then_some(bottom as u32));
            for pair in track.windows(2).filter(|_| between.len() < too_long) {
                cells[pair[0] as usize].below.push(pair[1]);
                cells[pair[1] as usize].above.push(pair[0]);
            }
            tracks.push(Track { cells: track, upwards: local(edge.from) != top });
        }
        Layers {
            ranks: vec![Vec::new(); ranks.iter().max().map_or(0, |last| last + 1)],
            cells,
            tracks,
            bands: Vec::new(),
        }
    }

    /// Starts from a depth-first order, sweeps by barycentres, and keeps the order with the fewest crossings.
    pub fn order(&mut self) {
        let (mut seen, mut stack) =
            (vec![false; self.cells.len()], (0..self.cells.len() as u32).rev().collect::<Vec<_>>());
        while let Some(id) = stack.pop() {
            if !std::mem::replace(&mut seen[id as usize], true) {
                let cell = &self.cells[id as usize];
                self.ranks[cell.rank].push(id);
                stack.extend(cell.above.iter().rev().chain(cell.below.iter().rev()));
            }
        }
        let mut position = vec![0.0; self.cells.len()];
        self.ranks.iter().for_each(|rank| number(rank, &mut position));
        let mut best = (self.crossings(&position), self.ranks.clone());
        for sweep in 0..if self.cells.len() < 5_000 { 24 } else { 6 } {
            if best.0 == 0 {
                break;
            }
            self.sweep(sweep % 2 == 0, sweep % 4 >= 2, &mut position);
            let crossings = self.crossings(&position);
            if crossings < best.0 {
                best = (crossings, self.ranks.clone());
            }
        }
        self.ranks = best.1;
    }

    fn sweep(&mut self, downwards: bool, swaps_ties: bool, position: &mut [f32]) {
        for step in 0..self.ranks.len() {
            let index = if downwards { step } else { self.ranks.len() - 1 - step };
            let rank = &mut self.ranks[index];
            let side = |id: u32| {
                if downwards {
                    &self.cells[id as usize].above
                } else {
                    &self.cells[id as usize].below
                }
            };
            let mean = |id: u32| {
                side(id).iter().map(|&other| position[other as usize]).sum::<f32>()
                    / side(id).len() as f32
            };
            let mut moving: Vec<_> =
                rank.iter().filter(|&&id| !side(id).is_empty()).map(|&id| (mean(id), id)).collect();
            if swaps_ties {
                moving.reverse();
            }
            moving.sort_by(|a, b| a.0.total_cmp(&b.0));
            // A cell with no neighbour on that side keeps its place.
            rank.iter_mut()
                .filter(|id| !side(**id).is_empty())
                .zip(moving)
                .for_each(|(slot, (_, id))| *slot = id);
            number(rank, position);
        }
    }

    fn crossings(&self, position: &[f32]) -> u64 {
        let mut total = 0;
        for pair in self.ranks.windows(2) {
            // A Fenwick tree counts the edges so far that end further right.
            let mut tree = vec![0u64; pair[1].len() + 1];
            for cell in pair[0].iter().map(|&id| &self.cells[id as usize]) {
                let from_right =
                    || cell.below.iter().map(|&id| pair[1].len() - position[id as usize] as usize);
                for end in from_right() {
                    let steps =
                        std::iter::successors(Some(end - 1), |&at| (at > 0).then(|| at & (at - 1)));
                    total += steps.map(|at| tree[at]).sum::<u64>();
                }
                for mut at in from_right() {
                    while at < tree.len() {
                        tree[at] += 1;
                        at += at & at.wrapping_neg();
                    }
                }
            }
        }
        total
    }
}

fn number(rank: &[u32], position: &mut [f32]) {
    rank.iter().enumerate().for_each(|(index, &id)| position[id as usize] = index as f32);
}
