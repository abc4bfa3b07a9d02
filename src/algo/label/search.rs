//! The search for the canonical labelling, where refinement alone does not give it.

use super::refine::{Partition, refine};
use super::{Structure, Word};
use crate::base::deep;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

/// The canonical number of each vertex, and what the search learned about symmetry.
#[derive(Default)]
pub struct Labelling {
    pub labels: Vec<u32>,
    /// Whether refinement alone told the vertex from all others. Empty if it told all of them apart.
    fixed: Vec<bool>,
    /// Among parts that can be swapped with each other: 0 in the first, 1 in the second, 2 in any later one.
    twins: Vec<u8>,
    /// Pairs of vertices that an automorphism maps to each other.
    alike: Vec<(u32, u32)>,
    /// Whether a quick search took one of several vertices on trust.
    guessed: bool,
}

impl Labelling {
    pub fn is_fixed(&self, vertex: usize) -> bool {
        self.fixed.get(vertex).is_none_or(|&fixed| fixed)
    }

    /// Anything that involves two vertices whose ranks add up to more than 1 has a symmetric image whose ranks do not.
    pub fn twin_rank(&self, vertex: usize) -> u8 {
        self.twins.get(vertex).copied().unwrap_or(0)
    }
}

pub fn label(structure: &Structure) -> Labelling {
    solve(structure, &structure.colours, Search { depth: 0, quick: false })
}

#[derive(Clone, Copy)]
struct Search {
    depth: u64,
    /// Follow only the first choice. The result is some labelling, good for finding automorphisms.
    quick: bool,
}

fn solve(structure: &Structure, colours: &[u64], search: Search) -> Labelling {
    let partition = refine(structure, colours);
    if partition.is_discrete() {
        return Labelling { labels: partition.colour, ..Labelling::default() };
    }
    let search = Search { depth: search.depth + 1, ..search };
    let parts = loose_parts(structure, &partition);
    let mut labelling = deep(|| match &parts[..] {
        [only] if only.len() == colours.len() => branch(structure, &partition, search),
        _ => combine(structure, &partition, &parts, search),
    });
    labelling.fixed = (0..colours.len()).map(|vertex| partition.is_fixed(vertex)).collect();
    labelling
}

/// The components of the vertices that are not fixed.
fn loose_parts(structure: &Structure, partition: &Partition) -> Vec<Vec<u32>> {
    let count = partition.colour.len();
    let mut sets = UnionFind::<u32>::new(count);
    for atom in structure.atoms() {
        let mut loose = atom
            .iter()
            .filter_map(|word| word.vertex())
            .filter(|&vertex| !partition.is_fixed(vertex));
        if let Some(first) = loose.next() {
            loose.for_each(|other| _ = sets.union(first as u32, other as u32));
        }
    }
    let (mut parts, mut part_of) = (Vec::<Vec<u32>>::new(), vec![usize::MAX; count]);
    for vertex in (0..count as u32).filter(|&vertex| !partition.is_fixed(vertex as usize)) {
        let part = &mut part_of[sets.find_mut(vertex) as usize];
        if *part == usize::MAX {
            *part = parts.len();
            parts.push(Vec::new());
        }
        parts[*part].push(vertex);
    }
    parts
}

/// Each part as a structure of its own, with constants for the fixed vertices.
fn detach(
    structure: &Structure,
    partition: &Partition,
    parts: &[Vec<u32>],
    depth: u64,
) -> Vec<Structure> {
    let mut home = vec![None; partition.colour.len()];
    let mut pieces = vec![Structure::default(); parts.len()];
    for (index, part) in parts.iter().enumerate() {
        for vertex in part.iter().map(|&vertex| vertex as usize) {
            home[vertex] = Some((index, pieces[index].add_vertex(partition.colour[vertex].into())));
        }
    }
    let fixed = |vertex: usize| {
        Word(Word::CONSTANT | Word::FIXED | depth << 32 | u64::from(partition.colour[vertex]))
    };
    let rename = |word: &Word| {
        word.vertex().map_or(*word, |vertex| home[vertex].map_or(fixed(vertex), |(_, word)| word))
    };
    for atom in structure.atoms() {
        if let Some((index, _)) = atom.iter().find_map(|word| home[word.vertex()?]) {
            pieces[index].add_atom(atom.iter().map(rename));
        }
    }
    pieces
}

/// Labels the fixed vertices by colour, then each part by itself, in the order of their certificates.
fn combine(
    structure: &Structure,
    partition: &Partition,
    parts: &[Vec<u32>],
    search: Search,
) -> Labelling {
    let count = partition.colour.len();
    let mut whole =
        Labelling { labels: vec![0; count], twins: vec![0; count], ..Labelling::default() };
    let mut order: Vec<u32> =
        (0..count as u32).filter(|&vertex| partition.is_fixed(vertex as usize)).collect();
    order.sort_unstable_by_key(|&vertex| partition.colour[vertex as usize]);
    let label_piece = |(piece, part): (Structure, _)| {
        let labelling = solve(&piece, &piece.colours, search);
        (
            if parts.len() > 1 { piece.certificate(&labelling.labels) } else { Vec::new() },
            labelling,
            part,
        )
    };
    let mut solved: Vec<(_, _, &Vec<u32>)> = detach(structure, partition, parts, search.depth)
        .into_iter()
        .zip(parts)
        .map(label_piece)
        .collect();
    solved.sort_by(|a, b| a.0.cmp(&b.0));
    for twins in solved.chunk_by(|a, b| a.0 == b.0) {
        for (rank, (_, labelling, part)) in twins.iter().enumerate() {
            let start = order.len();
            order.resize(start + part.len(), 0);
            for (local, &vertex) in part.iter().enumerate() {
                let at = start + labelling.labels[local] as usize;
                order[at] = vertex;
                whole.twins[vertex as usize] = labelling.twin_rank(local).max(rank.min(2) as u8);
                whole.alike.extend((rank > 0).then(|| (order[at - part.len()], vertex)));
            }
            whole
                .alike
                .extend(labelling.alike.iter().map(|&(a, b)| (part[a as usize], part[b as usize])));
            whole.guessed |= labelling.guessed;
        }
    }
    order.iter().zip(0..).for_each(|(&vertex, label)| whole.labels[vertex as usize] = label);
    whole
}

/// Fixes each vertex of the smallest colour in turn, skipping those that an automorphism shows to be the same, and
/// keeps the least result.
fn branch(structure: &Structure, partition: &Partition, search: Search) -> Labelling {
    let count = partition.colour.len();
    let target =
        (0..partition.size.len()).min_by_key(|&colour| partition.size[colour]).unwrap_or(0) as u32;
    let fix = |vertex: u32, quick: bool| {
        let mut colours: Vec<u64> = partition.colour.iter().map(|&colour| colour.into()).collect();
        colours[vertex as usize] = count as u64;
        solve(structure, &colours, Search { quick, ..search })
    };
    let mut orbits =
        Orbits { sets: UnionFind::new(count), alike: Vec::new(), leaves: FxHashMap::default() };
    let (mut tried, mut best) = (Vec::new(), None::<(Vec<u64>, Labelling)>);
    for vertex in (0..count as u32).filter(|&vertex| partition.colour[vertex as usize] == target) {
        if tried.iter().any(|&other| orbits.sets.equiv(other, vertex)) {
            continue;
        }
        let mut leaf = fix(vertex, true);
        if search.quick {
            return Labelling { guessed: true, ..leaf };
        }
        let mut certificate = structure.certificate(&leaf.labels);
        orbits.learn(&certificate, &leaf);
        if tried.iter().any(|&other| orbits.sets.equiv(other, vertex)) {
            continue;
        }
        if leaf.guessed {
            leaf = fix(vertex, false);
            certificate = structure.certificate(&leaf.labels);
            orbits.learn(&certificate, &leaf);
        }
        tried.push(vertex);
        if best.as_ref().is_none_or(|(least, _)| certificate < *least) {
            best = Some((certificate, leaf));
        }
    }
    Labelling { alike: orbits.alike, ..best.unwrap_or_default().1 }
}

struct Orbits {
    sets: UnionFind<u32>,
    alike: Vec<(u32, u32)>,
    /// For some certificates seen, the vertices in the order of their labels.
    leaves: FxHashMap<Vec<u64>, Vec<u32>>,
}

impl Orbits {
    const KEPT_LEAVES: usize = 64;

    fn join(&mut self, a: u32, b: u32) {
        if self.sets.union(a, b) {
            self.alike.push((a, b));
        }
    }

    /// Two labellings with one certificate differ by an automorphism.
    fn learn(&mut self, certificate: &[u64], leaf: &Labelling) {
        leaf.alike.iter().for_each(|&(a, b)| self.join(a, b));
        let mut order = vec![0; leaf.labels.len()];
        leaf.labels.iter().zip(0..).for_each(|(&label, vertex)| order[label as usize] = vertex);
        match self.leaves.get(certificate).cloned() {
            Some(earlier) => earlier.into_iter().zip(order).for_each(|(a, b)| self.join(a, b)),
            None if self.leaves.len() < Self::KEPT_LEAVES => {
                _ = self.leaves.insert(certificate.to_vec(), order)
            }
            None => {}
        }
    }
}
