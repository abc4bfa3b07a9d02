//! The width of an order: the largest number of pairwise concurrent events.
//!
//! By Dilworth's theorem it is the least number of chains that cover the events. A cover is a
//! matching of events with their followers, and has one chain less for each matched pair. A greedy
//! cover is improved by augmenting paths until there is none, and then it is least. A follower may
//! be any later event: the paths follow effects as far as they go, so the order is never closed.
//!
//! The events of a layer are concurrent. So the largest layer is a lower bound, as every cover is
//! an upper bound, and the work ends early if the two meet.

use super::effort::Effort;
use super::poset::{Neighbours, Order};
use crate::base::id::{EventId, IndexVec};
use index_vec::index_vec;
use std::collections::VecDeque;

/// The effort of one phase of augmenting, for each event.
const STEPS_PER_EVENT: usize = 2;

/// Bounds on the largest number of pairwise concurrent events. They meet unless the effort ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    /// So many events are known to be pairwise concurrent.
    pub at_least: usize,
    /// So many chains are known to cover the events.
    pub at_most: usize,
}

impl Width {
    /// The width, if it is known.
    pub fn exact(self) -> Option<usize> {
        (self.at_least == self.at_most).then_some(self.at_least)
    }
}

impl Order {
    /// The width, or bounds on it if `effort` runs out.
    pub fn width(&self, mut effort: Effort) -> Width {
        let largest_layer = self.layers().iter().map(Neighbours::len).max().unwrap_or(0);
        let mut cover = ChainCover::greedy(self);
        while cover.chain_count > largest_layer {
            if effort.spend(STEPS_PER_EVENT * self.len()).is_err() {
                return Width { at_least: largest_layer, at_most: cover.chain_count };
            }

            let count_before = cover.chain_count;
            cover.improve();
            if cover.chain_count == count_before {
                break;
            }
        }
        Width { at_least: cover.chain_count, at_most: cover.chain_count }
    }
}

/// Chains that hold each event once.
struct ChainCover<'a> {
    order: &'a Order,
    chain_count: usize,
    /// The neighbours of each event in its chain.
    next: IndexVec<EventId, Option<EventId>>,
    previous: IndexVec<EventId, Option<EventId>>,
    /// The event that would like to be followed by this one, in this phase's search.
    claimants: IndexVec<EventId, Option<EventId>>,
}

/// `claimant` seeks a new follower among the direct effects of `from`, which is at or above it.
struct Claim {
    claimant: EventId,
    from: EventId,
}

impl<'a> ChainCover<'a> {
    /// Puts each event after the last of its direct causes that has no follower yet.
    fn greedy(order: &'a Order) -> ChainCover<'a> {
        let mut cover = ChainCover {
            order,
            chain_count: order.len(),
            next: index_vec![None; order.len()],
            previous: index_vec![None; order.len()],
            claimants: index_vec![None; order.len()],
        };
        for (event, causes) in order.causes.iter_enumerated() {
            if let Some(&cause) = causes.iter().rfind(|&&cause| cover.next[cause].is_none()) {
                cover.next[cause] = Some(event);
                cover.previous[event] = Some(cause);
                cover.chain_count -= 1;
            }
        }
        cover
    }

    /// One phase: tries to give the last event of each chain a follower. The searches share their
    /// marks, so that together they visit each event once.
    fn improve(&mut self) {
        self.claimants.raw.fill(None);
        for end in self.order.events().rev() {
            if self.next[end].is_none()
                && let Some(start) = self.find_augmenting_path(end)
            {
                self.augment(start);
            }
        }
    }

    /// Seeks a follower for `end`. An event that would lose its follower seeks another in turn,
    /// until one claims the start of a chain, which is returned.
    fn find_augmenting_path(&mut self, end: EventId) -> Option<EventId> {
        let mut queue = VecDeque::from([Claim { claimant: end, from: end }]);
        while let Some(Claim { claimant, from }) = queue.pop_front() {
            for &later in &self.order.effects[from] {
                if self.claimants[later].is_some() {
                    continue;
                }
                self.claimants[later] = Some(claimant);

                let Some(holder) = self.previous[later] else { return Some(later) };
                queue.push_back(Claim { claimant, from: later });
                queue.push_back(Claim { claimant: holder, from: holder });
            }
        }
        None
    }

    /// Gives each event on the path from `start` to its claimant.
    fn augment(&mut self, start: EventId) {
        let mut released = Some(start);
        while let Some(event) = released {
            let claimant = self.claimants[event].expect("the events on a path are claimed");
            self.previous[event] = Some(claimant);
            released = self.next[claimant].replace(event);
        }
        self.chain_count -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algo::order::samples::{order, random_orders};

    /// The most events from `candidates`, which are ascending, that are pairwise concurrent.
    fn brute_force(order: &Order, candidates: &[EventId]) -> usize {
        let Some((&first, rest)) = candidates.split_first() else { return 0 };
        let mut concurrent = rest.to_vec();
        concurrent.retain(|&other| !order.precedes(first, other));
        brute_force(order, rest).max(1 + brute_force(order, &concurrent))
    }

    #[test]
    fn the_width_agrees_with_brute_force() {
        for order in random_orders(12) {
            let expected = brute_force(&order, &Vec::from_iter(order.events()));
            assert_eq!(order.width(Effort::RUN).exact(), Some(expected), "{order:?}");
        }
    }

    #[test]
    fn too_little_effort_gives_bounds() {
        // Two events join in a third, which forks. One chain of a least cover must leap over it.
        let cross = order(5, |early, late| early == 2 || late == 2);
        assert_eq!(cross.width(Effort(1)), Width { at_least: 2, at_most: 3 });
        assert_eq!(cross.width(Effort::RUN).exact(), Some(2));
    }
}
