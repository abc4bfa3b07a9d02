//! The workers of a search, seen as one store between rounds.

use super::exploration::State;
use super::store::{Handle, ShardId};
use super::worker::{Findings, Worker};
use crate::base::id::IndexVec;

pub struct Shards<S> {
    /// There is at least one.
    pub workers: IndexVec<ShardId, Worker<S>>,
}

impl<S> Shards<S> {
    /// A space for questions about any state, since all of them agree on its bytes.
    pub fn space(&mut self) -> &mut S {
        &mut self.workers[ShardId::new(0)].space
    }

    pub fn findings(&self) -> impl Iterator<Item = &Findings> {
        self.workers.iter().map(|worker| &worker.findings)
    }

    pub fn stored_count(&self) -> usize {
        self.workers.iter().map(|worker| worker.store.len()).sum()
    }

    pub fn expanded_count(&self) -> usize {
        self.findings().map(|findings| findings.expanded).sum()
    }

    pub fn state(&self, handle: Handle) -> &[u8] {
        self.workers[handle.shard()].store.state(handle)
    }

    /// From a state back to the start.
    pub fn ancestors(&self, handle: Handle) -> impl Iterator<Item = Handle> {
        std::iter::successors(Some(handle), |&child| {
            self.workers[child.shard()].store.parent(child)
        })
    }

    /// A shortest path from the start to a state.
    pub fn path(&self, handle: Handle) -> Vec<State> {
        let states = self.ancestors(handle).map(|ancestor| self.state(ancestor));
        let mut path: Vec<State> = states.map(State::from).collect();
        path.reverse();
        path
    }
}
