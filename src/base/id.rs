//! Typed ids, so that the number of one kind of thing cannot be taken for that of another.

use super::collections::Numbered;
use indexmap::Equivalent;
use std::hash::Hash;
use std::marker::PhantomData;

pub use index_vec::{Idx, IndexSlice, IndexVec};

/// Declares a 32-bit id that indexes an [`IndexVec`]. It shows and serializes as its number.
///
/// Limits on input and on searches keep every count below 2^32, so only debug builds check that.
macro_rules! id_type {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        index_vec::define_index_type! {
            $(#[$attribute])*
            $visibility struct $name = u32;
            DISABLE_MAX_INDEX_CHECK = cfg!(not(debug_assertions));
            DISPLAY_FORMAT = "{}";
        }
    };
}
pub(crate) use id_type;

id_type! {
    /// An event of a run or of an unfolding. Causes have lower numbers than their effects.
    pub struct EventId;
}

id_type! {
    /// A condition of a run or of an unfolding.
    pub struct ConditionId;
}

/// The ids in a range of numbers.
#[inline]
pub fn ids<I: Idx>(
    numbers: std::ops::Range<usize>,
) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
    numbers.map(I::from_usize)
}

/// Consecutive ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IdRange<I> {
    pub start: I,
    pub end: I,
}

impl<I: Idx> IdRange<I> {
    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
        ids(self.start.index()..self.end.index())
    }

    #[inline]
    pub fn len(self) -> usize {
        self.end.index() - self.start.index()
    }

    #[inline]
    pub fn contains(self, id: I) -> bool {
        self.start <= id && id < self.end
    }
}

/// Gives each different value an id, in the order of their first coming.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    values: Numbered<T>,
    id: PhantomData<I>,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Interner { values: Numbered::default(), id: PhantomData }
    }
}

impl<I: Idx, T: Hash + Eq> Interner<I, T> {
    #[inline]
    pub fn intern(&mut self, value: T) -> I {
        I::from_usize(self.values.insert_full(value).0)
    }

    #[inline]
    pub fn find<Q: ?Sized + Hash + Equivalent<T>>(&self, value: &Q) -> Option<I> {
        self.values.get_index_of(value).map(I::from_usize)
    }

    #[inline]
    pub fn get(&self, id: I) -> Option<&T> {
        self.values.get_index(id.index())
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The values, in the order of their ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &T> + Clone {
        self.values.iter()
    }

    pub fn into_values(self) -> impl ExactSizeIterator<Item = T> {
        self.values.into_iter()
    }
}

impl<I, T: Hash + Eq> FromIterator<T> for Interner<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Interner { values: values.into_iter().collect(), id: PhantomData }
    }
}

impl<I: Idx, T> std::ops::Index<I> for Interner<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.values[id.index()]
    }
}
