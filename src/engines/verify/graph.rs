//! The state graph, built as far as it is asked for. All the searches for CTL and LTL share it, so
//! the edges of a state are worked out once.

use crate::base::budget::Budget;
use crate::base::id::{IndexVec, id_type};
use crate::base::limit::Limit;
use crate::engines::explore::{Handle, ShardId, StateHash, Store};
use crate::semantics::logic::formula::{Atoms, Facts};
use crate::semantics::logic::gauge::Gauge;
use crate::semantics::net::Observed;
use crate::semantics::space::{Reduction, Space, States, Successors};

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

pub struct Graph<'a, N: States> {
    pub net: &'a N,
    pub space: N::Space<'a>,
    pub budget: &'a Budget,
    pub max_states: u64,
    gauge: Gauge,
    store: Store,
    handles: IndexVec<StateId, Handle>,
    spans: IndexVec<StateId, Span>,
    edges: Vec<Edge>,
    /// In the order of their expansion.
    expanded: Vec<StateId>,
    /// Of the state that was expanded last.
    found: Successors,
    hashes: Vec<StateHash>,
}

impl<'a, N: States> Graph<'a, N> {
    pub fn new(net: &'a N, atoms: &Atoms, max_states: u64, budget: &'a Budget) -> Self {
        let mut space = net.space();
        space.tell_apart(&atoms.messages);
        let mut start = Vec::new();
        space.initial(&mut start);
        let mut store = Store::new(ShardId::new(0));
        let (first, _) = store.number(&start, StateHash::of(&start));
        Graph {
            net,
            space,
            budget,
            max_states: max_states.min(u64::from(u32::MAX / 2)),
            gauge: Gauge::new(atoms),
            store,
            handles: IndexVec::from_vec(vec![first]),
            spans: IndexVec::from_vec(vec![Span::NOT_EXPANDED]),
            hashes: Vec::new(),
            edges: Vec::new(),
            expanded: Vec::new(),
            found: Successors::new(budget),
        }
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
        self.store.state(self.handles[state])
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
        self.gauge.read(self.net, &mut self.space, self.store.state(self.handles[state]), labels)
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

        self.found.bytes.clear();
        self.found.edges.clear();
        self.space.successors(
            self.store.state(self.handles[state]),
            Reduction::None,
            &mut self.found,
        )?;
        if self.edges.len() + self.found.edges.len() >= u32::MAX as usize {
            return Err(Limit::Memory(size_of::<Edge>() as u64 * u64::from(u32::MAX)));
        }
        self.store.reserve(self.found.edges.len(), self.budget)?;

        self.hashes.clear();
        self.hashes.extend(self.found.iter().map(|(_, target)| StateHash::of(target)));
        self.store.prefetch(self.hashes.iter().copied());
        self.store.prefetch_states(self.hashes.iter().copied());

        let start = self.edges.len() as u32;
        for ((label, target), &hash) in self.found.iter().zip(&self.hashes) {
            let (handle, number) = self.store.number(target, hash);
            if number == self.handles.len() {
                self.handles.push(handle);
                self.spans.push(Span::NOT_EXPANDED);
            }
            self.edges.push(Edge { label, to: StateId::new(number) });
        }
        self.spans[state] = Span { start, end: self.edges.len() as u32 };
        self.expanded.push(state);
        Ok(())
    }
}
