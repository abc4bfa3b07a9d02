//! Colour refinement. Only the neighbours of recoloured vertices are looked at again, so a long ring costs no more
//! than its length. A clash of hashes can leave a colour coarser than it might be; it cannot make a result wrong.

use super::Structure;
use crate::base::mix;

/// A colouring that no isomorphism can tell from another: colours are numbered by structure alone.
#[derive(Default)]
pub struct Partition {
    pub colour: Vec<u32>,
    pub size: Vec<u32>,
}

impl Partition {
    pub fn is_discrete(&self) -> bool {
        self.size.len() == self.colour.len()
    }

    pub fn is_fixed(&self, vertex: usize) -> bool {
        self.size[self.colour[vertex] as usize] == 1
    }

    /// Splits each colour by the signatures of `touched`, which is sorted. The untouched vertices keep their colour,
    /// or else the largest group does.
    fn split(&mut self, touched: &[(u32, u64, u32)], recoloured: &mut Vec<u32>) {
        for class in touched.chunk_by(|a, b| a.0 == b.0) {
            let groups = || class.chunk_by(|a, b| a.1 == b.1);
            let colour = class[0].0 as usize;
            let whole = class.len() == self.size[colour] as usize;
            let keeps =
                groups().filter(|_| whole).max_by_key(|group| group.len()).map(|group| group[0].1);
            for group in groups().filter(|group| Some(group[0].1) != keeps) {
                for &(_, _, vertex) in group {
                    self.colour[vertex as usize] = self.size.len() as u32;
                    recoloured.push(vertex);
                }
                self.size[colour] -= group.len() as u32;
                self.size.push(group.len() as u32);
            }
        }
    }
}

/// For each vertex, the atoms that hold it.
struct Incidence {
    starts: Vec<u32>,
    atoms: Vec<u32>,
}

impl Incidence {
    fn of(structure: &Structure) -> Incidence {
        let mut starts = vec![0u32; structure.colours.len() + 1];
        structure
            .words
            .iter()
            .filter_map(|word| word.vertex())
            .for_each(|vertex| starts[vertex] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut atoms = vec![0; starts[starts.len() - 1] as usize];
        for (index, atom) in structure.atoms().enumerate() {
            for vertex in atom.iter().filter_map(|word| word.vertex()) {
                starts[vertex] -= 1;
                atoms[starts[vertex] as usize] = index as u32;
            }
        }
        Incidence { starts, atoms }
    }
}

/// Refines `colours` until vertices of one colour lie alike in the atoms.
pub fn refine(structure: &Structure, colours: &[u64]) -> Partition {
    let count = colours.len();
    if count <= 1 {
        return Partition { colour: vec![0; count], size: vec![1; count] };
    }
    let mut partition = Partition { colour: vec![0; count], size: Vec::with_capacity(count) };
    partition.size.push(count as u32);
    let mut signature: Vec<u64> = colours.to_vec();
    let mut touched: Vec<(u32, u64, u32)> =
        (0..count as u32).map(|vertex| (0, signature[vertex as usize], vertex)).collect();
    let mut recoloured = Vec::with_capacity(count);
    touched.sort_unstable();
    partition.split(&touched, &mut recoloured);
    let mut atoms: Vec<u32> = (0..structure.ends.len() as u32).collect();
    let mut incidence = None;
    let (mut vertex_round, mut atom_round) = (vec![0u32; count], vec![0u32; atoms.len()]);
    for round in 1.. {
        touched.clear();
        for atom in atoms.drain(..).map(|index| structure.atom(index as usize)) {
            let hash = atom.iter().fold(0, |hash, word| {
                mix(hash, word.vertex().map_or(word.0, |v| partition.colour[v].into()))
            });
            for (position, word) in atom.iter().enumerate() {
                let Some(vertex) = word.vertex().filter(|&vertex| !partition.is_fixed(vertex))
                else {
                    continue;
                };
                if std::mem::replace(&mut vertex_round[vertex], round) != round {
                    signature[vertex] = 0;
                    touched.push((partition.colour[vertex], 0, vertex as u32));
                }
                signature[vertex] = signature[vertex].wrapping_add(mix(hash, position as u64));
            }
        }
        touched.iter_mut().for_each(|entry| entry.1 = signature[entry.2 as usize]);
        touched.sort_unstable();
        recoloured.clear();
        partition.split(&touched, &mut recoloured);
        if recoloured.is_empty() || partition.is_discrete() {
            break;
        }
        let incidence = incidence.get_or_insert_with(|| Incidence::of(structure));
        for vertex in recoloured.iter().map(|&vertex| vertex as usize) {
            let around = &incidence.atoms
                [incidence.starts[vertex] as usize..incidence.starts[vertex + 1] as usize];
            atoms.extend(around.iter().filter(|&&atom| {
                std::mem::replace(&mut atom_round[atom as usize], round) != round
            }));
        }
    }
    partition
}
