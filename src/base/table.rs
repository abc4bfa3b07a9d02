//! A map from port or rule numbers to positions: an array for small numbers, a hash map for the rest.

use rustc_hash::FxHashMap;

const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub struct Table {
    dense: Vec<u32>,
    sparse: FxHashMap<u64, u32>,
}

impl Table {
    pub fn new(dense: usize) -> Table {
        Table { dense: vec![ABSENT; dense.min(1 << 22)], sparse: FxHashMap::default() }
    }

    #[inline(always)]
    fn is_dense(&self, key: u64) -> bool {
        key < self.dense.len() as u64
    }

    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<u32> {
        if self.is_dense(key) {
            Some(self.dense[key as usize]).filter(|&value| value != ABSENT)
        } else {
            self.sparse.get(&key).copied()
        }
    }

    #[inline(always)]
    pub fn set(&mut self, key: u64, value: u32) {
        if self.is_dense(key) {
            self.dense[key as usize] = value;
        } else {
            self.sparse.insert(key, value);
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, key: u64) {
        if self.is_dense(key) {
            self.dense[key as usize] = ABSENT;
        } else {
            self.sparse.remove(&key);
        }
    }
}
