//! A number for each node of a product that has been seen.
//!
//! Most formulas have few modes, and states that are found together are met together. So the first
//! modes have arrays by state, in pages, and only the others are hashed.

use super::product::Node;
use rustc_hash::FxHashMap;

const PAGED_MODES: usize = 8;
const PAGE_LENGTH: usize = 1024;

/// A position among the live nodes, or [`FINISHED`].
pub type Rank = u32;
pub const FINISHED: Rank = Rank::MAX - 1;
const UNSEEN: Rank = Rank::MAX;

type Page = Box<[Rank; PAGE_LENGTH]>;

#[derive(Default)]
pub struct Ranks {
    pages: [Vec<Option<Page>>; PAGED_MODES],
    others: FxHashMap<Node, Rank>,
}

impl Ranks {
    #[inline]
    pub fn get(&self, node: Node) -> Option<Rank> {
        let Some(pages) = self.pages.get(node.mode.index()) else {
            return self.others.get(&node).copied();
        };
        let state = node.state.index();
        let page = pages.get(state / PAGE_LENGTH)?.as_ref()?;
        Some(page[state % PAGE_LENGTH]).filter(|&rank| rank != UNSEEN)
    }

    pub fn set(&mut self, node: Node, rank: Rank) {
        let Some(pages) = self.pages.get_mut(node.mode.index()) else {
            self.others.insert(node, rank);
            return;
        };
        let state = node.state.index();
        pages.resize(pages.len().max(state / PAGE_LENGTH + 1), None);
        let page =
            pages[state / PAGE_LENGTH].get_or_insert_with(|| Box::new([UNSEEN; PAGE_LENGTH]));
        page[state % PAGE_LENGTH] = rank;
    }

    /// How many bytes it takes at once if the next node makes its table grow.
    pub fn next_growth(&self) -> Option<usize> {
        let is_full = !self.others.is_empty() && self.others.len() == self.others.capacity();
        is_full.then(|| 2 * self.others.len() * size_of::<(Node, Rank)>())
    }
}
