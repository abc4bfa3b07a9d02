//! Which vertices are known to be symmetric.
//!
//! Two labellings that give one certificate differ by an automorphism, which maps each vertex to
//! the one that has its label in the other. Classes are joined only along such maps, so they may be
//! finer than the true orbits but never coarser.

use super::labelling::{Labelling, Symmetry};
use super::structure::{Labels, Vertex, inverse};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

/// A certificate is as large as the structure, so only this many are kept.
const KEPT_LEAVES: usize = 64;

pub struct Orbits {
    sets: UnionFind<u32>,
    /// Enough pairs to make `sets` again.
    symmetries: Vec<Symmetry>,
    /// For some certificates seen, the vertices in the order of their labels.
    leaves: FxHashMap<Vec<u64>, Labels>,
}

impl Orbits {
    pub fn new(vertex_count: usize) -> Orbits {
        let sets = UnionFind::new(vertex_count);
        Orbits { sets, symmetries: Vec::new(), leaves: FxHashMap::default() }
    }

    /// Whether `vertex` is known to be symmetric to one of `others`.
    pub fn is_like_any(&self, vertex: Vertex, others: &[Vertex]) -> bool {
        others.iter().any(|other| self.sets.equiv(other.raw(), vertex.raw()))
    }

    /// Takes in the symmetries that a labelling found, and those between it and an earlier one.
    pub fn learn(&mut self, certificate: &[u64], labelling: &Labelling) {
        for &symmetry in &labelling.symmetries {
            self.join(symmetry);
        }

        let by_label = inverse(&labelling.labels);
        if let Some(earlier) = self.leaves.get(certificate).cloned() {
            for (vertex, image) in earlier.into_iter().zip(by_label) {
                self.join(Symmetry { vertex, image });
            }
        } else if self.leaves.len() < KEPT_LEAVES {
            self.leaves.insert(certificate.to_vec(), by_label);
        }
    }

    pub fn into_symmetries(self) -> Vec<Symmetry> {
        self.symmetries
    }

    fn join(&mut self, symmetry: Symmetry) {
        let is_new = self.sets.union(symmetry.vertex.raw(), symmetry.image.raw());
        if is_new {
            self.symmetries.push(symmetry);
        }
    }
}
