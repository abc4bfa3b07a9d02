//! Taking an order apart: into parts that are independent, or into parts that follow each other.
//!
//! The independent parts are the components of the graph of direct causes.
//!
//! Parts that follow each other are ranges of numbers, since causes come first. So one sweep finds
//! them, moving the events one by one from the *rest* to the *front*. The whole front precedes the
//! whole rest exactly when every last event of the front precedes every first event of the rest.
//! Nothing lies between two such events, so one precedes the other only as a direct cause, and it
//! is enough to count those links.

use super::poset::Order;
use crate::base::id::{EventId, IndexVec};
use index_vec::index_vec;
use petgraph::unionfind::UnionFind;

/// Some events of an order, ascending.
pub type Part = Vec<EventId>;

/// The smallest sets of events with no order between them.
pub fn independent_parts(order: &Order) -> Vec<Part> {
    let mut sets = UnionFind::new(order.len());
    for (event, causes) in order.causes.iter_enumerated() {
        for cause in causes {
            sets.union(event.raw(), cause.raw());
        }
    }

    let roots = sets.into_labeling();
    let root = |event: &EventId| roots[event.index()];
    let mut events: Vec<EventId> = order.events().collect();
    events.sort_by_key(root);
    events.chunk_by(|left, right| root(left) == root(right)).map(Part::from).collect()
}

/// The smallest sets of events such that each is wholly before the next.
pub fn consecutive_parts(order: &Order) -> Vec<Part> {
    let mut sweep = Sweep::new(order);
    let mut parts = Vec::new();
    let mut part = Part::new();
    for event in order.events() {
        sweep.move_to_front(event);
        part.push(event);
        if sweep.is_between_parts() {
            parts.push(std::mem::take(&mut part));
        }
    }
    parts.push(part);
    parts
}

/// A division of the events into a front and a rest.
struct Sweep<'a> {
    order: &'a Order,
    /// How many direct causes of each event are in the rest.
    waiting: IndexVec<EventId, usize>,
    /// Whether an event is in the front and has no effect there.
    is_last: IndexVec<EventId, bool>,
    last_count: usize,
    /// How many events of the rest have no cause there.
    first_count: usize,
    /// How many direct links lead from a last event to a first one.
    link_count: usize,
}

impl<'a> Sweep<'a> {
    fn new(order: &'a Order) -> Sweep<'a> {
        Sweep {
            order,
            waiting: order.cause_counts(),
            is_last: index_vec![false; order.len()],
            last_count: 0,
            first_count: order.minimal_events().count(),
            link_count: 0,
        }
    }

    /// `event` is the lowest of the rest.
    fn move_to_front(&mut self, event: EventId) {
        let Order { causes, effects } = self.order;
        for &cause in &causes[event] {
            if self.is_last[cause] {
                let is_first = |effect: &&EventId| **effect >= event && self.waiting[**effect] == 0;
                self.link_count -= effects[cause].iter().filter(is_first).count();
                self.is_last[cause] = false;
                self.last_count -= 1;
            }
        }

        self.is_last[event] = true;
        self.last_count += 1;
        self.first_count -= 1;

        for &effect in &effects[event] {
            self.waiting[effect] -= 1;
            if self.waiting[effect] == 0 {
                let last_causes = causes[effect].iter().filter(|&&cause| self.is_last[cause]);
                self.link_count += last_causes.count();
                self.first_count += 1;
            }
        }
    }

    fn is_between_parts(&self) -> bool {
        self.first_count > 0 && self.link_count == self.last_count * self.first_count
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algo::order::samples::order;

    #[test]
    fn a_diamond_has_three_consecutive_parts() {
        let diamond = order(4, |early, late| (early == 0) != (late == 3));
        assert_eq!(consecutive_parts(&diamond), [vec![0], vec![1, 2], vec![3]]);
        assert_eq!(independent_parts(&diamond), [[0, 1, 2, 3]]);
    }

    #[test]
    fn two_chains_are_independent() {
        let chains = order(4, |early, late| late == early + 2);
        assert_eq!(consecutive_parts(&chains), [[0, 1, 2, 3]]);
        assert_eq!(independent_parts(&chains), [[0, 2], [1, 3]]);
    }
}
