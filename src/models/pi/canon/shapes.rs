//! Interned canonical terms. One table serves all threads.

use crate::algo::label::{Structure, Word};
use crate::base::mix;
use crate::base::name::{Name, Symbol, Symbols};
use crate::models::pi::item::Molecule;
use crate::models::pi::program::Head;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::sync::{Mutex, OnceLock, PoisonError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ShapeId(pub u32);

/// A shape with distinct new names for its slots.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Form {
    pub shape: ShapeId,
    pub args: SmallVec<[Name; 3]>,
}

impl Form {
    pub fn renamed(&self, rename: &mut impl FnMut(Name) -> Name) -> Form {
        Form { shape: self.shape, args: self.args.iter().map(|&name| rename(name)).collect() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Guard(Head),
    Sum,
    Replication,
    /// A whole solution.
    Whole,
}

/// A term up to structural congruence and a renaming of its free new names. Inside it, new names are numbered from 1:
/// first the slots, then the names received, then the names restricted over the children.
#[derive(Debug)]
pub struct Shape {
    /// Unique in the table. It is a hash of the content, so that it does not depend on the order of interning.
    pub key: Word,
    pub kind: Kind,
    pub names: Vec<Name>,
    /// The spellings that the slots had when the shape was first met.
    pub slots: Vec<Symbol>,
    pub received: usize,
    pub children: Vec<Form>,
    /// If some slots may be interchangeable: a structure with those symmetries, whose first vertices are the slots.
    pub gadget: Option<Structure>,
    /// For a branch, one template instance that has this shape.
    pub origin: Option<Molecule>,
}

impl Shape {
    pub fn is_replication(&self) -> bool {
        self.kind == Kind::Replication
    }
}

#[derive(Default)]
struct Index {
    by_certificate: FxHashMap<Vec<u64>, ShapeId>,
    keys: FxHashSet<Word>,
    /// For a gadget with ranked slots, the first order of slots that was seen to give it.
    settled: FxHashMap<(ShapeId, Vec<u64>), SmallVec<[u32; 4]>>,
}

#[derive(Default)]
pub struct Shapes {
    shapes: boxcar::Vec<Shape>,
    index: Mutex<Index>,
    symbol_keys: OnceLock<Vec<Word>>,
}

/// The first constant from `hash` on that is not in `taken`. Small constants are left for tags.
fn unique_key(mut hash: u64, taken: &mut FxHashSet<Word>) -> Word {
    loop {
        let key = Word::constant(hash | 1 << 61);
        if taken.insert(key) {
            return key;
        }
        hash = hash.wrapping_add(1);
    }
}

impl Shapes {
    /// A constant for a spelling, which depends on its text alone.
    pub fn symbol_key(&self, symbols: &Symbols, symbol: Symbol) -> Word {
        let keys = self.symbol_keys.get_or_init(|| {
            let mut taken = FxHashSet::default();
            symbols
                .iter()
                .map(|text| unique_key(text.bytes().map(u64::from).fold(0, mix), &mut taken))
                .collect()
        });
        keys[symbol.0 as usize]
    }

    pub fn intern(&self, certificate: Vec<u64>, build: impl FnOnce(Word) -> Shape) -> ShapeId {
        let mut index = self.index.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&id) = index.by_certificate.get(&certificate) {
            return id;
        }
        let key = unique_key(certificate.iter().copied().fold(0, mix), &mut index.keys);
        let id = ShapeId(self.shapes.push(build(key)) as u32);
        index.by_certificate.insert(certificate, id);
        id
    }

    pub fn settled(
        &self,
        shape: ShapeId,
        certificate: Vec<u64>,
        ranks: &[u32],
    ) -> SmallVec<[u32; 4]> {
        let mut index = self.index.lock().unwrap_or_else(PoisonError::into_inner);
        index.settled.entry((shape, certificate)).or_insert_with(|| ranks.into()).clone()
    }
}

impl std::ops::Index<ShapeId> for Shapes {
    type Output = Shape;

    #[inline]
    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0 as usize]
    }
}
