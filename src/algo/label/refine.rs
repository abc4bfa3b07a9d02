//! Colour refinement.
//!
//! In each round, a vertex gets a signature: a sum of hashes, one for each place that it has in an
//! atom, of that place and of the colours in the atom. Colours are split by signature until none
//! splits. Only the atoms around recoloured vertices are looked at again, so a long ring costs no
//! more than its length.
//!
//! Sums ignore the order of atoms, and new colours are numbered by old colour and signature, never
//! by vertex. So an isomorphism keeps the colours. A clash of hashes can leave a colour coarser
//! than it might be; it cannot make a result wrong.

use super::structure::{AtomId, Structure, Vertex, Word, vertices_in};
use crate::base::id::{IndexVec, id_type, ids};
use crate::base::mix;
use index_vec::index_vec;

id_type! {
    /// A class of vertices that refinement has not told apart.
    pub struct Colour;
}

impl Colour {
    /// The colour as a [`Structure`] holds it.
    #[inline]
    pub fn value(self) -> u64 {
        self.raw().into()
    }
}

/// A colouring that every isomorphism keeps: its colours are numbered by structure alone.
pub struct Partition {
    pub colours: IndexVec<Vertex, Colour>,
    /// How many vertices have each colour.
    pub sizes: IndexVec<Colour, u32>,
}

/// A vertex whose colour may split in this round. The fields are in the order of sorting.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Touched {
    colour: Colour,
    signature: u64,
    vertex: Vertex,
}

impl Partition {
    /// One colour for all.
    fn unit(vertex_count: usize) -> Partition {
        let mut sizes = IndexVec::with_capacity(vertex_count);
        if vertex_count > 0 {
            sizes.push(vertex_count as u32);
        }
        Partition { colours: index_vec![Colour::new(0); vertex_count], sizes }
    }

    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.colours.len()
    }

    #[inline]
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + use<> {
        ids(0..self.vertex_count())
    }

    /// Whether every vertex is fixed.
    #[inline]
    pub fn is_discrete(&self) -> bool {
        self.sizes.len() == self.colours.len()
    }

    /// Whether no other vertex has the same colour.
    #[inline]
    pub fn is_fixed(&self, vertex: Vertex) -> bool {
        self.sizes[self.colours[vertex]] == 1
    }

    /// A hash of an atom with colours in place of its vertices.
    #[inline]
    fn hash(&self, atom: &[Word]) -> u64 {
        let mut hash = 0;
        for word in atom {
            let value = match word.vertex() {
                Some(vertex) => self.colours[vertex].value(),
                None => word.bits(),
            };
            hash = mix(hash, value);
        }
        hash
    }

    /// Splits each colour by the signatures of `touched`, and lists the vertices that this
    /// recolours. The untouched vertices keep their colour, or else the largest group does.
    fn split(&mut self, touched: &mut [Touched], recoloured: &mut Vec<Vertex>) {
        touched.sort_unstable();
        recoloured.clear();

        for class in touched.chunk_by(|left, right| left.colour == right.colour) {
            let colour = class[0].colour;
            let groups = || class.chunk_by(|left, right| left.signature == right.signature);
            let kept_signature = if class.len() == self.sizes[colour] as usize {
                groups().max_by_key(|group| group.len()).map(|group| group[0].signature)
            } else {
                None
            };

            for group in groups() {
                if Some(group[0].signature) == kept_signature {
                    continue;
                }
                self.sizes[colour] -= group.len() as u32;
                let new_colour = self.sizes.push(group.len() as u32);
                for member in group {
                    self.colours[member.vertex] = new_colour;
                    recoloured.push(member.vertex);
                }
            }
        }
    }
}

/// For each vertex, the atoms that hold it.
struct Incidence {
    /// Where in `atoms` the list of each vertex starts, and where the last list ends.
    starts: IndexVec<Vertex, u32>,
    atoms: Vec<AtomId>,
}

impl Incidence {
    /// A counting sort: each entry of `starts` is first the end of its list, and moves down as the
    /// list is filled.
    fn of(structure: &Structure) -> Incidence {
        let mut starts: IndexVec<Vertex, u32> = index_vec![0; structure.colours.len() + 1];
        for vertex in structure.occurrences() {
            starts[vertex] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }

        let mut atoms = vec![AtomId::new(0); total as usize];
        for atom in structure.atom_ids() {
            for vertex in vertices_in(structure.atom(atom)) {
                starts[vertex] -= 1;
                atoms[starts[vertex] as usize] = atom;
            }
        }
        Incidence { starts, atoms }
    }

    #[inline]
    fn around(&self, vertex: Vertex) -> &[AtomId] {
        &self.atoms[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }
}

/// A refinement under way.
struct Refinement<'a> {
    structure: &'a Structure,
    partition: Partition,
    /// Counts from 1.
    round: u32,
    /// The atoms to look at in the next round.
    pending: Vec<AtomId>,
    touched: Vec<Touched>,
    recoloured: Vec<Vertex>,
    /// Valid for the vertices that this round has touched.
    signatures: IndexVec<Vertex, u64>,
    /// The last round that touched each vertex or queued each atom, so that none does so twice.
    touched_in: IndexVec<Vertex, u32>,
    queued_in: IndexVec<AtomId, u32>,
    /// Made only when a second round needs it.
    incidence: Option<Incidence>,
}

impl<'a> Refinement<'a> {
    /// Starts from the partition by `colours`, with all atoms pending.
    fn new(structure: &'a Structure, colours: &IndexVec<Vertex, u64>) -> Refinement<'a> {
        let mut partition = Partition::unit(colours.len());
        let touch = |(vertex, &signature)| Touched { colour: Colour::new(0), signature, vertex };
        let mut touched: Vec<Touched> = ids(0..colours.len()).zip(colours).map(touch).collect();
        let mut recoloured = Vec::with_capacity(colours.len());
        partition.split(&mut touched, &mut recoloured);

        Refinement {
            structure,
            partition,
            round: 0,
            pending: structure.atom_ids().collect(),
            touched,
            recoloured,
            signatures: colours.clone(),
            touched_in: index_vec![0; colours.len()],
            queued_in: index_vec![0; structure.atom_ids().len()],
            incidence: None,
        }
    }

    fn run(mut self) -> Partition {
        loop {
            self.round += 1;
            self.sign_pending_atoms();
            self.partition.split(&mut self.touched, &mut self.recoloured);
            if self.recoloured.is_empty() || self.partition.is_discrete() {
                return self.partition;
            }
            self.queue_atoms_of_recoloured();
        }
    }

    /// Lists in `touched` the vertices of the pending atoms that are not fixed, with signatures.
    fn sign_pending_atoms(&mut self) {
        self.touched.clear();
        for &atom in &self.pending {
            let atom = self.structure.atom(atom);
            let hash = self.partition.hash(atom);
            for (position, word) in atom.iter().enumerate() {
                let Some(vertex) = word.vertex() else { continue };
                if self.partition.is_fixed(vertex) {
                    continue;
                }

                let signature = &mut self.signatures[vertex];
                if self.touched_in[vertex] != self.round {
                    self.touched_in[vertex] = self.round;
                    *signature = 0;
                    let colour = self.partition.colours[vertex];
                    self.touched.push(Touched { colour, signature: 0, vertex });
                }
                *signature = signature.wrapping_add(mix(hash, position as u64));
            }
        }

        for touched in &mut self.touched {
            touched.signature = self.signatures[touched.vertex];
        }
    }

    fn queue_atoms_of_recoloured(&mut self) {
        let incidence = self.incidence.get_or_insert_with(|| Incidence::of(self.structure));
        self.pending.clear();
        for &vertex in &self.recoloured {
            for &atom in incidence.around(vertex) {
                if self.queued_in[atom] != self.round {
                    self.queued_in[atom] = self.round;
                    self.pending.push(atom);
                }
            }
        }
    }
}

/// Refines `colours` until vertices of one colour lie alike in the atoms.
pub fn refine(structure: &Structure, colours: &IndexVec<Vertex, u64>) -> Partition {
    if colours.len() <= 1 {
        return Partition::unit(colours.len());
    }
    Refinement::new(structure, colours).run()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_coloured_by_the_distance_from_its_ends() {
        let mut path = Structure::default();
        let vertices: Vec<Word> = (0..7).map(|_| path.add_vertex(0)).collect();
        for pair in vertices.windows(2) {
            path.add_atom([pair[0], pair[1]]);
            path.add_atom([pair[1], pair[0]]);
        }

        let partition = refine(&path, &path.colours);
        assert_eq!(partition.sizes.len(), 4);
        assert!(partition.colours.iter().eq(partition.colours.iter().rev()));
        assert!(partition.is_fixed(Vertex::new(3)));
    }
}
