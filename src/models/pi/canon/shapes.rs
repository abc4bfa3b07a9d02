//! Interned canonical terms. One table serves all threads.

use crate::algo::label::{Structure, Word};
use crate::base::id::{IndexVec, id_type};
use crate::base::mix;
use crate::base::name::{Connected, Name, Symbol, Symbols, connected};
use crate::models::pi::molecule::Molecule;
use crate::models::pi::program::Head;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::sync::{Mutex, OnceLock, PoisonError};

id_type! {
    /// It depends on the order in which shapes were met, and so on the timing of threads.
    pub struct ShapeId;
}

id_type! {
    /// A position in a row of names.
    pub struct NameIndex;
}

/// For each slot of a shape, where its name is in some row.
pub type Arrangement = SmallVec<[NameIndex; 4]>;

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

/// The groups of forms that hang together by the names that `is_link` accepts.
pub fn components_of(forms: Vec<Form>, is_link: impl Fn(Name) -> bool) -> Vec<Connected<Form>> {
    connected(forms, |form, link| {
        for &name in &form.args {
            if is_link(name) {
                link(name);
            }
        }
    })
}

/// What stands at the top of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Guard(Head),
    Sum,
    Replication,
    /// A whole solution.
    Whole,
}

/// A term up to structural congruence and a renaming of its free new names. Inside it, new names
/// are numbered from 1: first the slots, then the names received, then the names restricted over
/// the children.
#[derive(Debug)]
pub struct Shape {
    /// Unique in the table. It is a hash of the content, so that it does not depend on the order of
    /// interning.
    pub key: Word,
    pub operator: Operator,
    /// The names that the guard mentions.
    pub names: Vec<Name>,
    /// The spellings that the slots had when the shape was first met.
    pub slots: Vec<Symbol>,
    /// How many names the guard receives.
    pub received: usize,
    pub children: Vec<Form>,
    /// If some slots may be interchangeable: a structure with those symmetries, whose first
    /// vertices are the slots.
    pub gadget: Option<Structure>,
    /// For a branch, one template instance that has this shape.
    pub origin: Option<Molecule>,
}

impl Shape {
    pub fn is_replication(&self) -> bool {
        self.operator == Operator::Replication
    }

    /// Whether it is ω copies of a component that shares no new name with anything.
    pub fn is_closed_replication(&self) -> bool {
        self.is_replication() && self.slots.is_empty()
    }
}

/// The shapes met so far.
#[derive(Default)]
pub struct Shapes {
    shapes: boxcar::Vec<Shape>,
    index: Mutex<ShapeIndex>,
    symbol_keys: OnceLock<SymbolKeys>,
}

#[derive(Default)]
struct ShapeIndex {
    by_certificate: FxHashMap<Vec<u64>, ShapeId>,
    keys: FxHashSet<Word>,
    /// By shape and by the certificate of its gadget with ranked slots: the first order of slots
    /// that was seen to give it.
    settled: FxHashMap<(ShapeId, Vec<u64>), Arrangement>,
}

/// The first constant from `hash` on that is not in `taken`.
fn unique_key(mut hash: u64, taken: &mut FxHashSet<Word>) -> Word {
    /// Every key has this bit, which leaves the small constants for tags.
    const KEY_BIT: u64 = 1 << 61;

    loop {
        let key = Word::constant(hash | KEY_BIT);
        if taken.insert(key) {
            return key;
        }
        hash = hash.wrapping_add(1);
    }
}

/// The constants of a model's spellings.
struct SymbolKeys {
    written: IndexVec<Symbol, Word>,
    /// Those of the spellings that were made, as far as asked for, and all constants in use.
    made: Mutex<(FxHashMap<Symbol, Word>, FxHashSet<Word>)>,
}

fn text_key(text: &str, taken: &mut FxHashSet<Word>) -> Word {
    unique_key(text.bytes().map(u64::from).fold(0, mix), taken)
}

fn symbol_keys(symbols: &Symbols) -> SymbolKeys {
    let mut taken = FxHashSet::default();
    let written = symbols.iter().map(|text| text_key(text, &mut taken)).collect();
    SymbolKeys { written, made: Mutex::new((FxHashMap::default(), taken)) }
}

impl Shapes {
    /// A constant for a spelling, which depends on its text alone.
    pub(super) fn symbol_key(&self, symbols: &Symbols, symbol: Symbol) -> Word {
        let keys = self.symbol_keys.get_or_init(|| symbol_keys(symbols));
        keys.written.get(symbol).copied().unwrap_or_else(|| {
            let (made, taken) = &mut *keys.made.lock().unwrap_or_else(PoisonError::into_inner);
            *made.entry(symbol).or_insert_with(|| text_key(&symbols[symbol], taken))
        })
    }

    /// The shape with this certificate. If there is none yet, `build` makes it from its key.
    pub(super) fn intern(
        &self,
        certificate: Vec<u64>,
        build: impl FnOnce(Word) -> Shape,
    ) -> ShapeId {
        let mut index = self.index.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&id) = index.by_certificate.get(&certificate) {
            return id;
        }

        let key = unique_key(certificate.iter().copied().fold(0, mix), &mut index.keys);
        let id = ShapeId::new(self.shapes.push(build(key)));
        index.by_certificate.insert(certificate, id);
        id
    }

    /// The order of slots that stands for all those that give this certificate, as `ranks` does.
    pub(super) fn settled(
        &self,
        shape: ShapeId,
        certificate: Vec<u64>,
        ranks: &[NameIndex],
    ) -> Arrangement {
        let mut index = self.index.lock().unwrap_or_else(PoisonError::into_inner);
        index.settled.entry((shape, certificate)).or_insert_with(|| ranks.into()).clone()
    }
}

impl std::ops::Index<ShapeId> for Shapes {
    type Output = Shape;

    #[inline]
    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.index()]
    }
}
