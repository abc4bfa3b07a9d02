//! A partial order of events, as a graph of direct causes.
//!
//! Events are numbered so that causes come first. So one pass in the order of the numbers sees all
//! the causes of an event before the event, and a search for a cause need not look below it.

use crate::base::id::{EventId, IndexVec, ids};
use index_vec::index_vec;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// The direct causes or effects of an event. Most have at most two.
pub type Neighbours = SmallVec<[EventId; 2]>;

/// A partial order, given by the direct causes of each event.
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub causes: IndexVec<EventId, Neighbours>,
    /// The converse of `causes`. Each list is ascending.
    pub effects: IndexVec<EventId, Neighbours>,
}

impl Order {
    /// The order that these causes generate. Each must have a lower number than its effect.
    pub fn new(causes: IndexVec<EventId, Neighbours>) -> Order {
        let mut effects = index_vec![Neighbours::new(); causes.len()];
        for (event, causes) in causes.iter_enumerated() {
            for &cause in causes {
                effects[cause].push(event);
            }
        }
        Order { causes, effects }
    }

    /// The number of events.
    #[inline]
    pub fn len(&self) -> usize {
        self.causes.len()
    }

    /// All events, causes first.
    #[inline]
    pub(super) fn events(&self) -> impl DoubleEndedIterator<Item = EventId> + use<> {
        ids(0..self.len())
    }

    /// The events that have no cause, ascending.
    pub(super) fn minimal_events(&self) -> impl Iterator<Item = EventId> {
        self.events().filter(|&event| self.causes[event].is_empty())
    }

    /// How many direct causes each event has.
    pub(super) fn cause_counts(&self) -> IndexVec<EventId, usize> {
        self.causes.iter().map(Neighbours::len).collect()
    }

    /// For each event, the length of the longest chain before it.
    fn depths(&self) -> IndexVec<EventId, usize> {
        let mut depths = IndexVec::with_capacity(self.len());
        for causes in &self.causes {
            let depth = causes.iter().map(|&cause| depths[cause] + 1).max().unwrap_or(0);
            depths.push(depth);
        }
        depths
    }

    /// The events of each depth: the steps of the most parallel way to fire them.
    pub fn layers(&self) -> Vec<Neighbours> {
        let mut layers = Vec::new();
        for (event, depth) in self.events().zip(self.depths()) {
            // An event is at most one deeper than the deepest before it.
            if depth == layers.len() {
                layers.push(Neighbours::new());
            }
            layers[depth].push(event);
        }
        layers
    }

    /// The number of events in a longest chain.
    pub fn height(&self) -> usize {
        self.depths().into_iter().max().map_or(0, |depth| depth + 1)
    }

    /// Whether a chain of causes leads from `early` to `late`. No event precedes itself.
    pub fn precedes(&self, early: EventId, late: EventId) -> bool {
        let mut stack = vec![late];
        let mut seen = FxHashSet::default();
        while let Some(event) = stack.pop() {
            for &cause in &self.causes[event] {
                if cause == early {
                    return true;
                }
                if cause > early && seen.insert(cause) {
                    stack.push(cause);
                }
            }
        }
        false
    }

    /// The same order with no edge that others imply: its Hasse diagram.
    pub fn reduced(&self) -> Order {
        Order::new(self.causes.iter().map(|causes| self.maximal_among(causes)).collect())
    }

    /// Those of `events` that precede none of the others.
    fn maximal_among(&self, events: &[EventId]) -> Neighbours {
        let mut maximal = Neighbours::new();
        for &early in events {
            if !events.iter().any(|&late| early < late && self.precedes(early, late)) {
                maximal.push(early);
            }
        }
        maximal
    }

    /// The order among `events`, which are ascending, and between which no other event lies.
    pub(super) fn among(&self, events: &[EventId]) -> Order {
        let renumbered = |event: &EventId| events.binary_search(event).ok().map(EventId::new);
        let causes = |&event: &EventId| self.causes[event].iter().filter_map(renumbered).collect();
        Order::new(events.iter().map(causes).collect())
    }
}
