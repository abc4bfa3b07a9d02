//! A map from port or rule numbers to ids: an array for small numbers, a hash map for the rest.

use super::id::Idx;
use rustc_hash::FxHashMap;

/// The array has at most this many entries, however many keys are said to be small.
const MAX_DENSE: usize = 1 << 22;
/// Stands in the array for no id.
const ABSENT: usize = u32::MAX as usize;

pub struct Table<I> {
    dense: Vec<I>,
    sparse: FxHashMap<u64, I>,
}

impl<I: Idx> Table<I> {
    /// Keys below `dense` are kept in the array.
    pub fn new(dense: usize) -> Table<I> {
        let dense = vec![I::from_usize(ABSENT); dense.min(MAX_DENSE)];
        Table { dense, sparse: FxHashMap::default() }
    }

    #[inline(always)]
    fn is_dense(&self, key: u64) -> bool {
        key < self.dense.len() as u64
    }

    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<I> {
        if self.is_dense(key) {
            Some(self.dense[key as usize]).filter(|id| id.index() != ABSENT)
        } else {
            self.sparse.get(&key).copied()
        }
    }

    #[inline(always)]
    pub fn set(&mut self, key: u64, id: I) {
        if self.is_dense(key) {
            self.dense[key as usize] = id;
        } else {
            self.sparse.insert(key, id);
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, key: u64) {
        if self.is_dense(key) {
            self.dense[key as usize] = I::from_usize(ABSENT);
        } else {
            self.sparse.remove(&key);
        }
    }
}
