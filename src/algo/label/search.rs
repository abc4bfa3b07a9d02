//! The search for the canonical labelling.
//!
//! It refines the colours, and then one of three things holds.
//!
//! - Every vertex has a colour of its own. The colours are the labels.
//! - The structure comes apart. The fixed vertices are labelled by colour, and then the components,
//!   each labelled by itself, in the order of their certificates. Components with one certificate,
//!   *twins*, can be swapped, so their order does not matter.
//! - It is one component without a fixed vertex. Each vertex of the smallest colour is fixed in
//!   turn, and the labelling with the least certificate wins. Symmetric vertices would give the
//!   same certificate, so only one of each known orbit is tried.
//!
//! No choice that shows in the certificate depends on how the vertices are numbered, so isomorphic
//! structures get the same one. A certificate spells out its structure, so no others do.

use super::components::{ComponentId, Members, detach, loose_components};
use super::labelling::{LAST_TWIN_RANK, Labelling, Symmetry};
use super::orbits::Orbits;
use super::refine::{Partition, refine};
use super::structure::{Labels, Structure, Vertex, inverse};
use crate::base::deep;
use crate::base::id::IndexVec;
use index_vec::index_vec;

/// The labels under which all structures isomorphic to this one have the same certificate.
pub fn label(structure: &Structure) -> Labelling {
    solve(structure, &structure.colours, Level { depth: 0, choices: Choices::All })
}

impl Structure {
    /// Equal for two structures exactly when they are isomorphic.
    pub fn canonical(&self) -> Vec<u64> {
        self.certificate(&label(self).labels)
    }
}

/// Which vertices are tried where one must be fixed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choices {
    All,
    /// A quick search. Its result is some labelling, good for finding automorphisms.
    First,
}

/// One level of the recursion.
#[derive(Clone, Copy)]
struct Level {
    depth: u64,
    choices: Choices,
}

/// A labelling with its certificate.
struct Leaf {
    certificate: Vec<u64>,
    labelling: Labelling,
}

/// Labels a structure that has `colours` in place of its own.
fn solve(structure: &Structure, colours: &IndexVec<Vertex, u64>, level: Level) -> Labelling {
    let partition = refine(structure, colours);
    if partition.is_discrete() {
        let labels = partition.colours.into_iter().map(|colour| Vertex::from_raw(colour.raw()));
        return Labelling { labels: labels.collect(), ..Labelling::default() };
    }

    let level = Level { depth: level.depth + 1, ..level };
    let components = loose_components(structure, &partition);
    let mut labelling = deep(|| match components.as_raw_slice() {
        [only] if only.len() == colours.len() => branch(structure, &partition, level),
        _ => combine(structure, &partition, &components, level),
    });
    labelling.fixed = partition.vertices().map(|vertex| partition.is_fixed(vertex)).collect();
    labelling
}

/// A component that has been labelled by itself.
struct LabelledComponent<'a> {
    members: &'a Members,
    labelling: Labelling,
    /// Empty if there is no other component to compare it with.
    certificate: Vec<u64>,
}

/// Labels the fixed vertices by colour, and then the components in the order of their certificates.
fn combine(
    structure: &Structure,
    partition: &Partition,
    components: &IndexVec<ComponentId, Members>,
    level: Level,
) -> Labelling {
    let mut labelled = Vec::with_capacity(components.len());
    let detached = detach(structure, partition, components, level.depth);
    for (component, members) in detached.into_iter().zip(components) {
        let labelling = solve(&component, &component.colours, level);
        let certificate = if components.len() > 1 {
            component.certificate(&labelling.labels)
        } else {
            Vec::new()
        };
        labelled.push(LabelledComponent { members, labelling, certificate });
    }
    labelled.sort_by(|left, right| left.certificate.cmp(&right.certificate));

    let mut by_label: Labels =
        partition.vertices().filter(|&vertex| partition.is_fixed(vertex)).collect();
    by_label.sort_unstable_by_key(|&vertex| partition.colours[vertex]);

    let twin_ranks = index_vec![0; partition.vertex_count()];
    let mut whole = Labelling { twin_ranks, ..Labelling::default() };
    for twins in labelled.chunk_by(|left, right| left.certificate == right.certificate) {
        for (rank, twin) in twins.iter().enumerate() {
            twin.append(rank, &mut by_label, &mut whole);
        }
    }
    whole.labels = inverse(&by_label);
    whole
}

impl LabelledComponent<'_> {
    /// Gives the members the next labels, and tells `whole` of their symmetries. The `rank` twins
    /// that come before this component have just been appended.
    fn append(&self, rank: usize, by_label: &mut Labels, whole: &mut Labelling) {
        let LabelledComponent { members, labelling, .. } = self;
        let start = by_label.len();
        by_label.resize(start + members.len(), Vertex::new(0));

        let own_rank = rank.min(LAST_TWIN_RANK) as u8;
        for (local, &vertex) in members.iter_enumerated() {
            let label = labelling.labels[local] + start;
            by_label[label] = vertex;
            whole.twin_ranks[vertex] = labelling.twin_rank(local).max(own_rank);
            if rank > 0 {
                let in_previous_twin = by_label[label - members.len()];
                whole.symmetries.push(Symmetry { vertex: in_previous_twin, image: vertex });
            }
        }

        let in_whole = |local: &Symmetry| Symmetry {
            vertex: members[local.vertex],
            image: members[local.image],
        };
        whole.symmetries.extend(labelling.symmetries.iter().map(in_whole));
        whole.is_guess |= labelling.is_guess;
    }
}

/// Fixes each vertex of the smallest colour in turn, skipping those that an automorphism shows to
/// be the same, and keeps the least result.
fn branch(structure: &Structure, partition: &Partition, level: Level) -> Labelling {
    let smallest = partition.sizes.indices().min_by_key(|&colour| partition.sizes[colour]);
    let candidates =
        partition.vertices().filter(|&vertex| Some(partition.colours[vertex]) == smallest);
    let quick = Level { choices: Choices::First, ..level };

    let mut orbits = Orbits::new(partition.vertex_count());
    let mut tried = Vec::new();
    let mut best: Option<Leaf> = None;
    for vertex in candidates {
        if orbits.is_like_any(vertex, &tried) {
            continue;
        }

        // A quick search often finds the automorphism that makes the full one needless.
        let guess = solve_with_fixed(structure, partition, vertex, quick);
        if level.choices == Choices::First {
            return Labelling { is_guess: true, ..guess };
        }
        let mut leaf = certify(structure, guess, &mut orbits);
        if orbits.is_like_any(vertex, &tried) {
            continue;
        }
        if leaf.labelling.is_guess {
            let labelling = solve_with_fixed(structure, partition, vertex, level);
            leaf = certify(structure, labelling, &mut orbits);
        }

        tried.push(vertex);
        if best.as_ref().is_none_or(|best| leaf.certificate < best.certificate) {
            best = Some(leaf);
        }
    }

    let best = best.expect("the first candidate is never skipped");
    Labelling { symmetries: orbits.into_symmetries(), ..best.labelling }
}

/// Labels the structure after giving `vertex` a colour that no other has.
fn solve_with_fixed(
    structure: &Structure,
    partition: &Partition,
    vertex: Vertex,
    level: Level,
) -> Labelling {
    let mut colours: IndexVec<Vertex, u64> =
        partition.colours.iter().map(|colour| colour.value()).collect();
    colours[vertex] = partition.vertex_count() as u64;
    solve(structure, &colours, level)
}

/// Writes the certificate of a labelling, and lets `orbits` learn from it.
fn certify(structure: &Structure, labelling: Labelling, orbits: &mut Orbits) -> Leaf {
    let certificate = structure.certificate(&labelling.labels);
    orbits.learn(&certificate, &labelling);
    Leaf { certificate, labelling }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algo::label::structure::Word;
    use rand::seq::SliceRandom;
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;
    use rustc_hash::FxHashSet;

    /// The undirected graph that joins two vertices if `is_edge` accepts them in either order.
    fn graph(count: usize, is_edge: impl Fn(usize, usize) -> bool) -> Structure {
        let mut graph = Structure::default();
        let vertices: Vec<Word> = (0..count).map(|_| graph.add_vertex(0)).collect();
        for from in 0..count {
            for to in 0..count {
                if from != to && (is_edge(from, to) || is_edge(to, from)) {
                    graph.add_atom([vertices[from], vertices[to]]);
                }
            }
        }
        graph
    }

    /// Rings of equal length.
    fn rings(count: usize, length: usize) -> Structure {
        graph(count * length, |from, to| to == from / length * length + (from + 1) % length)
    }

    /// The graph on a 4 × 4 torus in which these steps are edges.
    fn torus(steps: &[[usize; 2]]) -> Structure {
        graph(16, |from, to| steps.contains(&[(4 + to / 4 - from / 4) % 4, (16 + to - from) % 4]))
    }

    /// The Frucht graph: every vertex has three neighbours, and yet no two are symmetric.
    fn frucht() -> Structure {
        let chords = [7, 10, 8, 2, 5, 10, 2, 5, 10, 7, 4, 2];
        graph(12, |from, to| to == (from + 1) % 12 || to == (from + chords[from]) % 12)
    }

    /// An isomorphic structure, with its vertices and atoms in a random order.
    fn shuffled(structure: &Structure, rng: &mut ChaCha8Rng) -> Structure {
        let mut labels: Labels = structure.colours.indices().collect();
        labels.raw.shuffle(rng);
        let renamed = structure.relabelled(&labels);
        let mut atoms: Vec<&[Word]> = renamed.atoms().collect();
        atoms.shuffle(rng);

        let mut shuffled = Structure::default();
        shuffled.colours = renamed.colours.clone();
        for atom in atoms {
            shuffled.add_atom(atom.iter().copied());
        }
        shuffled
    }

    fn random_structure(rng: &mut ChaCha8Rng) -> Structure {
        let mut structure = Structure::default();
        let mut words = vec![Word::constant(0), Word::constant(1)];
        for _ in 0..rng.random_range(0..12) {
            words.push(structure.add_vertex(rng.random_range(0..2)));
        }
        for _ in 0..rng.random_range(0..10) {
            let length = rng.random_range(0..4);
            structure.add_atom((0..length).map(|_| words[rng.random_range(0..words.len())]));
        }
        structure
    }

    #[test]
    fn the_numbering_of_vertices_and_atoms_does_not_matter() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut structures = vec![rings(1, 9), rings(4, 3), frucht(), graph(7, |_, _| true)];
        for _ in 0..200 {
            structures.push(random_structure(&mut rng));
        }

        for structure in structures {
            let canonical = structure.canonical();
            for _ in 0..5 {
                assert_eq!(shuffled(&structure, &mut rng).canonical(), canonical, "{structure:?}");
            }
        }
    }

    #[test]
    fn structures_that_refinement_cannot_tell_apart_differ() {
        let rook = torus(&[[0, 1], [0, 2], [1, 0], [2, 0]]);
        let shrikhande = torus(&[[0, 1], [1, 0], [1, 1]]);

        let mut rng = ChaCha8Rng::seed_from_u64(2);
        for pair in [[rings(1, 6), rings(2, 3)], [rook, shrikhande]] {
            assert_eq!(pair[0].atoms().count(), pair[1].atoms().count());
            for structure in &pair {
                assert_eq!(refine(structure, &structure.colours).sizes.len(), 1);
                assert_eq!(shuffled(structure, &mut rng).canonical(), structure.canonical());
            }
            assert_ne!(pair[0].canonical(), pair[1].canonical());
        }
    }

    #[test]
    fn there_are_34_graphs_on_five_vertices() {
        let mut distinct = FxHashSet::default();
        for edges in 0..1 << 10 {
            let is_edge = |from, to| from < to && edges >> (to * (to - 1) / 2 + from) & 1 == 1;
            distinct.insert(graph(5, is_edge).canonical());
        }
        assert_eq!(distinct.len(), 34);
    }

    #[test]
    fn the_leaves_of_a_star_are_twins_around_a_fixed_centre() {
        let star = graph(5, |from, _| from == 0);
        let labelling = label(&star);

        let vertices = || star.colours.indices();
        let fixed: Vec<bool> = vertices().map(|vertex| labelling.is_fixed(vertex)).collect();
        let ranks: Vec<u8> = vertices().map(|vertex| labelling.twin_rank(vertex)).collect();
        assert_eq!(fixed, [true, false, false, false, false]);
        assert_eq!(ranks, [0, 0, 1, 2, 2]);
    }
}
