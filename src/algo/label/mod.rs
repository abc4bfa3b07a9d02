//! Canonical labelling of finite structures: the same numbering of vertices for all isomorphic ones.
//!
//! It decides "equal up to a renaming of new names" for solutions, runs and causal orders alike. Colours are refined;
//! what is still symmetric is split into components, and only a component that will not split has a vertex fixed.

mod refine;
mod search;

pub use search::label;

/// A vertex or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Word(u64);

impl Word {
    const CONSTANT: u64 = 1 << 63;
    /// Constants with this bit stand for vertices that the search has fixed.
    const FIXED: u64 = 1 << 62;
    /// The bits that a caller's constant may use.
    pub const VALUE: u64 = Word::FIXED - 1;

    pub fn constant(value: u64) -> Word {
        Word(Word::CONSTANT | value & Word::VALUE)
    }

    pub fn of_vertex(vertex: u32) -> Word {
        Word(vertex.into())
    }

    pub fn vertex(self) -> Option<usize> {
        (self.0 < Word::CONSTANT).then_some(self.0 as usize)
    }
}

/// Coloured vertices and a multiset of atoms, which are tuples of words.
#[derive(Clone, Debug, Default)]
pub struct Structure {
    pub colours: Vec<u64>,
    words: Vec<Word>,
    ends: Vec<u32>,
}

impl Structure {
    pub fn add_vertex(&mut self, colour: u64) -> Word {
        self.colours.push(colour);
        Word(self.colours.len() as u64 - 1)
    }

    pub fn add_atom(&mut self, words: impl IntoIterator<Item = Word>) {
        self.words.extend(words);
        self.ends.push(self.words.len() as u32);
    }

    pub fn atom(&self, index: usize) -> &[Word] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.words[start as usize..self.ends[index] as usize]
    }

    pub fn atoms(&self) -> impl Iterator<Item = &[Word]> {
        (0..self.ends.len()).map(|index| self.atom(index))
    }

    /// The same structure with vertex `v` renamed to `labels[v]`.
    pub fn relabelled(&self, labels: &[u32]) -> Structure {
        let mut colours = vec![0; labels.len()];
        labels
            .iter()
            .zip(&self.colours)
            .for_each(|(&label, &colour)| colours[label as usize] = colour);
        let rename =
            |word: &Word| word.vertex().map_or(*word, |vertex| Word::of_vertex(labels[vertex]));
        Structure {
            colours,
            words: self.words.iter().map(rename).collect(),
            ends: self.ends.clone(),
        }
    }

    /// The structure under `labels`, written out exactly. Two are equal only for isomorphic structures.
    pub fn certificate(&self, labels: &[u32]) -> Vec<u64> {
        let renamed = self.relabelled(labels);
        let mut atoms: Vec<_> = renamed.atoms().collect();
        atoms.sort_unstable();
        let mut out = Vec::with_capacity(1 + labels.len() + atoms.len() + self.words.len());
        out.push(labels.len() as u64);
        out.extend(&renamed.colours);
        for atom in atoms {
            out.push(atom.len() as u64);
            out.extend(atom.iter().map(|word| word.0));
        }
        out
    }

    /// Equal for two structures exactly when they are isomorphic.
    pub fn canonical(&self) -> Vec<u64> {
        self.certificate(&label(self).labels)
    }
}
