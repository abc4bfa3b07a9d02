//! Collections whose order never depends on a hash, and small helpers for lists.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::Hash;

/// A set that keeps the order of insertion and numbers its members.
pub type Numbered<T> = IndexSet<T, FxBuildHasher>;
/// A map that keeps the order of insertion.
pub type OrderedMap<K, V> = IndexMap<K, V, FxBuildHasher>;

/// The items in ascending order, each once.
#[inline]
pub fn sorted_unique<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// The first item whose key an earlier one has too.
pub fn first_repeat<T: Copy, K: Hash + Eq>(items: &[T], key: impl Fn(T) -> K) -> Option<T> {
    let mut seen = FxHashSet::default();
    items.iter().copied().find(|&item| !seen.insert(key(item)))
}
