//! The result of labelling.

use super::structure::{Labels, Vertex};
use crate::base::id::IndexVec;

/// Twins after the second need not be told apart: callers combine at most two vertices.
pub(super) const LAST_TWIN_RANK: usize = 2;

/// Two vertices, of which some automorphism maps one to the other.
#[derive(Clone, Copy)]
pub(super) struct Symmetry {
    pub vertex: Vertex,
    pub image: Vertex,
}

/// The canonical number of each vertex, and what the search learned about symmetry.
#[derive(Default)]
pub struct Labelling {
    pub labels: Labels,
    /// Whether refinement alone told the vertex from all others. Empty if it told all apart.
    pub(super) fixed: IndexVec<Vertex, bool>,
    /// Empty if all are 0.
    pub(super) twin_ranks: IndexVec<Vertex, u8>,
    pub(super) symmetries: Vec<Symmetry>,
    /// Whether a quick search took one of several vertices on trust. Then the labels may not be
    /// the canonical ones.
    pub(super) is_guess: bool,
}

impl Labelling {
    /// Whether refinement alone told the vertex from all others. No automorphism moves such a one.
    #[inline]
    pub fn is_fixed(&self, vertex: Vertex) -> bool {
        self.fixed.get(vertex).is_none_or(|&is_fixed| is_fixed)
    }

    /// Among components that can be swapped with each other: 0 in the first, 1 in the second, and 2
    /// in any later one.
    ///
    /// Anything that involves two vertices whose ranks add up to more than 1 has a symmetric image
    /// whose ranks do not.
    #[inline]
    pub fn twin_rank(&self, vertex: Vertex) -> u8 {
        self.twin_ranks.get(vertex).copied().unwrap_or(0)
    }
}
