//! Taking a refined structure apart.
//!
//! A fixed vertex is as good as a constant, so it connects nothing. The other vertices, the *loose*
//! ones, fall into components, and each atom holds loose vertices of at most one. So each component
//! can be labelled by itself.

use super::refine::Partition;
use super::structure::{Structure, Vertex, Word, vertices_in};
use crate::base::id::{IndexVec, id_type};
use index_vec::index_vec;
use petgraph::unionfind::UnionFind;

id_type! {
    /// A component of the loose vertices of a structure.
    pub struct ComponentId;
}

/// For each vertex of a detached component, the vertex of the whole that it stands for.
pub type Members = IndexVec<Vertex, Vertex>;

/// The components, in the order of their first vertices.
pub fn loose_components(
    structure: &Structure,
    partition: &Partition,
) -> IndexVec<ComponentId, Members> {
    let is_loose = |vertex: &Vertex| !partition.is_fixed(*vertex);
    let mut sets = UnionFind::new(partition.vertex_count());
    for atom in structure.atoms() {
        let mut loose = vertices_in(atom).filter(is_loose);
        let Some(first) = loose.next() else { continue };
        for other in loose {
            sets.union(first.raw(), other.raw());
        }
    }

    let mut components = IndexVec::new();
    let mut by_root: IndexVec<Vertex, Option<ComponentId>> =
        index_vec![None; partition.vertex_count()];
    for vertex in partition.vertices().filter(is_loose) {
        let root = Vertex::from_raw(sets.find_mut(vertex.raw()));
        let component = *by_root[root].get_or_insert_with(|| components.push(Members::new()));
        components[component].push(vertex);
    }
    components
}

/// Where a loose vertex is after detaching.
#[derive(Clone, Copy)]
struct Home {
    component: ComponentId,
    word: Word,
}

/// Each component as a structure of its own, with the refined colours, and with constants for the
/// fixed vertices. `depth` tells these constants from those of the enclosing levels of the search.
pub fn detach(
    structure: &Structure,
    partition: &Partition,
    components: &IndexVec<ComponentId, Members>,
    depth: u64,
) -> IndexVec<ComponentId, Structure> {
    let mut homes: IndexVec<Vertex, Option<Home>> = index_vec![None; partition.vertex_count()];
    let mut detached = index_vec![Structure::default(); components.len()];
    for (component, members) in components.iter_enumerated() {
        for &vertex in members {
            let word = detached[component].add_vertex(partition.colours[vertex].value());
            homes[vertex] = Some(Home { component, word });
        }
    }

    let rename = |&word: &Word| {
        let Some(vertex) = word.vertex() else { return word };
        match homes[vertex] {
            Some(home) => home.word,
            None => Word::of_fixed(depth, partition.colours[vertex].value()),
        }
    };
    for atom in structure.atoms() {
        if let Some(home) = vertices_in(atom).find_map(|vertex| homes[vertex]) {
            detached[home.component].add_atom(atom.iter().map(rename));
        }
    }
    detached
}
