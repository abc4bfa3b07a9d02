//! The edges that one worker has found in a round, on their way to the owners of their targets.

use super::store::{Handle, ShardId, StateHash};
use crate::base::budget::Budget;
use crate::base::id::IndexVec;
use crate::base::limit::Limit;
use crate::semantics::net::Observed;
use crate::semantics::space::{ByteIndex, Reduction, Space, Successors};

/// Up to this many edges of one state, comparing all pairs of hashes is cheaper than sorting.
const MAX_PAIRWISE: usize = 24;

/// An edge whose target is not yet looked up.
#[derive(Clone, Copy)]
pub struct PendingEdge {
    /// The hash of the target.
    pub hash: StateHash,
    pub from: Handle,
    pub label: Observed,
    /// Where the target is among the bytes of the outbox.
    start: ByteIndex,
    end: ByteIndex,
}

impl PendingEdge {
    #[inline]
    fn target<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.start as usize..self.end as usize]
    }
}

/// Aligned so that no two threads write to one cache line.
#[repr(align(128))]
pub struct Outbox {
    /// The targets of the whole round, and the edges of the last state.
    found: Successors,
    /// The edges of the last state, with their hashes.
    latest: Vec<PendingEdge>,
    by_owner: IndexVec<ShardId, Vec<PendingEdge>>,
}

impl Outbox {
    pub fn new(shards: usize, budget: &Budget) -> Outbox {
        Outbox {
            found: Successors::new(budget),
            latest: Vec::new(),
            by_owner: IndexVec::from_vec(vec![Vec::new(); shards]),
        }
    }

    pub fn clear(&mut self) {
        self.found.bytes.clear();
        for edges in &mut self.by_owner {
            edges.clear();
        }
    }

    /// How many bytes the targets take.
    #[inline]
    pub fn size(&self) -> usize {
        self.found.bytes.len()
    }

    #[inline]
    pub fn edges_for(&self, owner: ShardId) -> &[PendingEdge] {
        &self.by_owner[owner]
    }

    #[inline]
    pub fn target(&self, edge: &PendingEdge) -> &[u8] {
        edge.target(&self.found.bytes)
    }

    /// Those of the edges that were posted last.
    #[inline]
    pub fn latest_labels(&self) -> impl Iterator<Item = Observed> + Clone {
        self.latest.iter().map(|edge| edge.label)
    }

    /// The states whose edges are here.
    pub fn senders(&self) -> impl Iterator<Item = Handle> {
        self.by_owner.iter().flatten().map(|edge| edge.from)
    }

    /// Adds the different edges of `state`, which is stored at `from`, and returns their number.
    #[inline]
    pub fn post_edges<T, S: Space<T>>(
        &mut self,
        space: &mut S,
        state: &[u8],
        from: Handle,
        reduction: Reduction,
    ) -> Result<usize, Limit> {
        let mut start = self.found.bytes.len() as ByteIndex;
        self.found.edges.clear();
        space.successors(state, reduction, &mut self.found)?;

        self.latest.clear();
        for edge in &self.found.edges {
            let hash = StateHash::of(&self.found.bytes[start as usize..edge.end as usize]);
            self.latest.push(PendingEdge { hash, from, label: edge.label, start, end: edge.end });
            start = edge.end;
        }
        if S::MAY_REPEAT_EDGES && may_repeat(&self.latest) {
            self.drop_repeats();
        }

        let shards = self.by_owner.len();
        for &edge in &self.latest {
            self.by_owner[edge.hash.owner(shards)].push(edge);
        }
        Ok(self.latest.len())
    }

    #[inline]
    fn drop_repeats(&mut self) {
        let bytes = &self.found.bytes[..];
        self.latest.sort_unstable_by_key(|edge| (edge.label, edge.target(bytes)));
        self.latest.dedup_by(|one, other| {
            one.label == other.label && one.target(bytes) == other.target(bytes)
        });
    }
}

/// False only if no two edges have the same hash.
#[inline]
fn may_repeat(edges: &[PendingEdge]) -> bool {
    if edges.len() > MAX_PAIRWISE {
        return true;
    }
    for (index, edge) in edges.iter().enumerate() {
        if edges[..index].iter().any(|earlier| earlier.hash == edge.hash) {
            return true;
        }
    }
    false
}
