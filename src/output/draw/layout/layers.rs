//! One part of a graph as rows of cells.
//!
//! Each node is a cell, and an edge gets a cell of its own, a *bend*, in each rank that it passes.
//! So links join only neighbouring ranks, and whatever keeps cells apart also keeps edges off the
//! nodes. The label of an edge is a bend with a size.

use super::geometry::{Flow, Frame, Point};
use super::measure::{LOOP_WIDTH, label_size};
use super::parts::{Part, PartEdge};
use super::rank::rank;
use crate::base::id::{IndexVec, id_type};
use crate::output::draw::graph::{Edge, Graph, NodeId};
use crate::output::draw::look::Shape;
use smallvec::SmallVec;

/// How many bends all the long edges of one part may have. The longest edges beyond that are drawn
/// straight.
const MAX_BENDS: usize = 150_000;
/// An edge with fewer bends than this always gets them, since one may be its label.
const MIN_FAR_SPAN: usize = 2;
/// A part with this many cells gets fewer sweeps of each kind, to bound the time.
const MANY_CELLS: usize = 5_000;

/// The space between two nodes of a rank, and beside a bend.
const NODE_GAP: f32 = 18.0;
const BEND_GAP: f32 = 11.0;
/// The space after the label of a loop.
const LOOP_PADDING: f32 = 4.0;

id_type! {
    /// A cell of one part. First come the part's nodes, in its order.
    pub struct CellId;
}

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
    /// The cells that it is linked to in the rank above, and in the rank below.
    pub above: SmallVec<[CellId; 2]>,
    pub below: SmallVec<[CellId; 2]>,
}

impl Cell {
    #[inline]
    pub fn is_bend(&self) -> bool {
        self.shape.is_none()
    }

    /// The least distance between its centre and that of its right neighbour in a rank.
    #[inline]
    pub fn distance_to(&self, right: &Cell) -> f32 {
        let gap = if self.is_bend() || right.is_bend() { BEND_GAP } else { NODE_GAP };
        (self.size.x + right.size.x) / 2.0 + self.margin + gap
    }
}

pub type Cells = IndexVec<CellId, Cell>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Down,
    Up,
}

impl Direction {
    /// Sweeps go down and up in turn.
    pub fn of_sweep(sweep: usize) -> Direction {
        if sweep.is_multiple_of(2) { Direction::Down } else { Direction::Up }
    }

    /// The ranks below `count`, in this direction.
    pub fn ranks(self, count: usize) -> impl Iterator<Item = usize> {
        (0..count).map(move |step| match self {
            Direction::Down => step,
            Direction::Up => count - 1 - step,
        })
    }
}

/// The way of one edge through the ranks.
pub struct Track {
    /// From the top down. A loop has one cell, and an edge that is too long has only its ends.
    pub cells: Vec<CellId>,
    /// Where the edge points.
    pub direction: Direction,
}

/// The vertical extent of a rank.
#[derive(Clone, Copy)]
pub struct Band {
    pub top: f32,
    pub bottom: f32,
}

pub struct Layers {
    pub cells: Cells,
    /// The cells of each rank, from left to right. Each is empty until the ranks are ordered.
    pub ranks: Vec<Vec<CellId>>,
    /// One for each of the part's edges, in its order.
    pub tracks: Vec<Track>,
    /// One for each rank, once the cells are placed.
    pub bands: Vec<Band>,
}

impl Layers {
    /// Ranks the nodes of a part, whose sizes `frames` gives, and adds the bends.
    pub fn new(graph: &Graph, part: &Part, frames: &IndexVec<NodeId, Frame>, flow: Flow) -> Layers {
        let cell_of = |node| CellId::new(part.nodes.partition_point(|&other| other < node));
        let ends_of = |PartEdge { edge, .. }: &PartEdge| (cell_of(edge.from), cell_of(edge.to));
        let mut ends: Vec<(CellId, CellId)> = part.edges.iter().map(ends_of).collect();
        let mut ranks = rank(part.nodes.len(), &mut ends);

        // A label needs a rank of its own, so nodes take only the even ones.
        if part.edges.iter().any(|member| has_label_between_ranks(member.edge)) {
            for rank in &mut ranks {
                *rank *= 2;
            }
        }

        let rank_count = ranks.iter().max().map_or(0, |last| last + 1);
        let mut layers = Layers {
            cells: Cells::with_capacity(part.nodes.len()),
            ranks: vec![Vec::new(); rank_count],
            tracks: Vec::with_capacity(part.edges.len()),
            bands: Vec::with_capacity(rank_count),
        };
        for (&node, &rank) in part.nodes.iter().zip(&ranks) {
            let shape = Some(graph.nodes[node].shape);
            layers.cells.push(Cell { rank, size: frames[node].size, shape, ..Cell::default() });
        }

        let far_span = layers.far_span(&ends);
        for (&PartEdge { edge, .. }, &(top, bottom)) in part.edges.iter().zip(&ends) {
            let label = (!edge.label.is_empty()).then(|| flow.turn(label_size(&edge.label)));
            let label = label.unwrap_or_default();
            let cells = if top == bottom {
                layers.add_loop(top, label)
            } else if layers.span(top, bottom) < far_span {
                layers.add_bends(top, bottom, label)
            } else {
                vec![top, bottom]
            };
            let is_turned = part.nodes[top.index()] != edge.from;
            let direction = if is_turned { Direction::Up } else { Direction::Down };
            layers.tracks.push(Track { cells, direction });
        }
        layers
    }

    pub fn is_large(&self) -> bool {
        self.cells.len() >= MANY_CELLS
    }

    /// How many ranks lie between two cells.
    fn span(&self, top: CellId, bottom: CellId) -> usize {
        (self.cells[bottom].rank - self.cells[top].rank).saturating_sub(1)
    }

    /// The least span of the edges that get no bends.
    fn far_span(&self, ends: &[(CellId, CellId)]) -> usize {
        let mut spans: Vec<usize> =
            ends.iter().map(|&(top, bottom)| self.span(top, bottom)).collect();
        spans.sort_unstable();

        let mut bend_count = 0;
        for span in spans {
            bend_count += span;
            if bend_count > MAX_BENDS {
                return span.max(MIN_FAR_SPAN);
            }
        }
        usize::MAX
    }

    /// Makes room for a loop, and returns the cells of its track.
    fn add_loop(&mut self, node: CellId, label: Point) -> Vec<CellId> {
        let cell = &mut self.cells[node];
        cell.margin = cell.margin.max(LOOP_WIDTH + label.x + LOOP_PADDING);
        vec![node]
    }

    /// Links two nodes through a bend in each rank between them, and returns the cells on the way.
    fn add_bends(&mut self, top: CellId, bottom: CellId, label: Point) -> Vec<CellId> {
        let between = self.cells[top].rank + 1..self.cells[bottom].rank;
        // Near the middle, and in an odd rank, which holds no node.
        let label_rank = between.start + between.len() / 4 * 2;

        let mut track = Vec::with_capacity(between.len() + 2);
        track.push(top);
        for rank in between {
            let mut bend = Cell { rank, ..Cell::default() };
            if rank == label_rank {
                bend.size = label;
            }
            track.push(self.cells.push(bend));
        }
        track.push(bottom);

        for &[upper, lower] in track.array_windows() {
            self.cells[upper].below.push(lower);
            self.cells[lower].above.push(upper);
        }
        track
    }
}

/// The label of a loop stands beside its node instead.
fn has_label_between_ranks(edge: &Edge) -> bool {
    !edge.label.is_empty() && edge.from != edge.to
}
