//! The state graph, built as far as it is asked for. All the searches for CTL and LTL share it, so
//! the edges of a state are worked out once.

use crate::base::GOLDEN_RATIO;
use crate::base::budget::Budget;
use crate::base::id::{IndexVec, id_type};
use crate::base::limit::Limit;
use crate::semantics::logic::formula::{Atoms, Facts};
use crate::semantics::logic::gauge::Gauge;
use crate::semantics::net::Observed;
use crate::semantics::space::{Reduction, Space, States, Successors};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// A check of the budget reads the clock, which is too slow to do for every state.
const STATES_PER_CHECK: usize = 32;

id_type! {
    /// States are numbered as they are found.
    pub struct StateId;
}

impl StateId {
    pub const START: StateId = StateId::from_raw_unchecked(0);
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub label: Observed,
    pub to: StateId,
}

/// Where a state's edges are among all of them.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    const NOT_EXPANDED: Span = Span { start: u32::MAX, end: u32::MAX };
}

/// It keeps a part of the state's hash, so that the table can grow without reading any state.
#[derive(Clone, Copy)]
struct Bucket {
    hash: u32,
    state: StateId,
}

/// The table takes bits from both ends of a word.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(GOLDEN_RATIO)
}

/// The bytes of states, end to end.
#[derive(Default)]
struct Arena {
    bytes: Vec<u8>,
    ends: IndexVec<StateId, usize>,
}

impl Arena {
    #[inline]
    fn get(&self, state: StateId) -> &[u8] {
        let start = if state == StateId::START { 0 } else { self.ends[state - 1] };
        &self.bytes[start..self.ends[state]]
    }
}

pub struct Graph<'a, N: States> {
    pub net: &'a N,
    pub space: N::Space<'a>,
    pub budget: &'a Budget,
    pub max_states: u64,
    gauge: Gauge,
    arena: Arena,
    table: HashTable<Bucket>,
    spans: IndexVec<StateId, Span>,
    edges: Vec<Edge>,
    /// In the order of their expansion.
    expanded: Vec<StateId>,
    found: Successors,
}

impl<'a, N: States> Graph<'a, N> {
    pub fn new(net: &'a N, atoms: &Atoms, max_states: u64, budget: &'a Budget) -> Self {
        let mut space = net.space();
        space.tell_apart(&atoms.messages);
        let mut start = Vec::new();
        space.initial(&mut start);
        let mut graph = Graph {
            net,
            space,
            budget,
            max_states: max_states.min(u64::from(u32::MAX / 2)),
            gauge: Gauge::new(atoms),
            arena: Arena::default(),
            table: HashTable::new(),
            spans: IndexVec::new(),
            edges: Vec::new(),
            expanded: Vec::new(),
            found: Successors::new(budget),
        };
        graph.intern(&start);
        graph
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn atoms(&self) -> &Atoms {
        self.gauge.atoms()
    }

    pub fn bytes(&self, state: StateId) -> &[u8] {
        self.arena.get(state)
    }

    pub fn expanded(&self) -> &[StateId] {
        &self.expanded
    }

    #[inline]
    pub fn is_expanded(&self, state: StateId) -> bool {
        self.spans[state] != Span::NOT_EXPANDED
    }

    /// None if the state is dead, or not expanded.
    #[inline]
    pub fn edges(&self, state: StateId) -> &[Edge] {
        let Span { start, end } = self.spans[state];
        self.edges.get(start as usize..end as usize).unwrap_or_default()
    }

    /// The state is expanded.
    pub fn facts(&mut self, state: StateId) -> impl Facts {
        let Span { start, end } = self.spans[state];
        let labels = self.edges[start as usize..end as usize].iter().map(|edge| edge.label);
        self.gauge.read(self.net, &mut self.space, self.arena.get(state), labels)
    }

    /// Works out the edges of a state, unless they are known.
    pub fn expand(&mut self, state: StateId) -> Result<(), Limit> {
        if self.is_expanded(state) {
            return Ok(());
        }
        if self.len() as u64 > self.max_states {
            return Err(Limit::States(self.max_states));
        }
        if self.expanded.len().is_multiple_of(STATES_PER_CHECK) {
            self.budget.progress(self.expanded.len(), self.len())?;
        }

        let mut found = std::mem::replace(&mut self.found, Successors::new(self.budget));
        found.bytes.clear();
        found.edges.clear();
        self.space.successors(self.arena.get(state), Reduction::None, &mut found)?;
        self.reserve(found.edges.len())?;

        let start = self.edges.len() as u32;
        for (label, target) in found.iter() {
            let to = self.intern(target);
            self.edges.push(Edge { label, to });
        }
        self.spans[state] = Span { start, end: self.edges.len() as u32 };
        self.expanded.push(state);
        self.found = found;
        Ok(())
    }

    fn reserve(&self, more: usize) -> Result<(), Limit> {
        if self.edges.len() + more >= u32::MAX as usize {
            return Err(Limit::Memory(size_of::<Edge>() as u64 * u64::from(u32::MAX)));
        }
        if self.table.len() + more > self.table.capacity() {
            return self.budget.reserve(2 * self.table.allocation_size());
        }
        Ok(())
    }

    #[inline]
    fn intern(&mut self, bytes: &[u8]) -> StateId {
        // The middle bits are well mixed.
        let hash = (FxBuildHasher.hash_one(bytes) >> 16) as u32;
        let entry = self.table.entry(
            spread(hash),
            |bucket| bucket.hash == hash && self.arena.get(bucket.state) == bytes,
            |bucket| spread(bucket.hash),
        );
        let add = || {
            self.arena.bytes.extend_from_slice(bytes);
            self.arena.ends.push(self.arena.bytes.len());
            Bucket { hash, state: self.spans.push(Span::NOT_EXPANDED) }
        };
        entry.or_insert_with(add).get().state
    }
}
