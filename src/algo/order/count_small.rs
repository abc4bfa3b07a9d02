//! Counting the interleavings of an order whose sets of events fit in a word.
//!
//! Every interleaving starts with one first event and ends with one last event. So the count of a
//! set is the sum, over the events at one of its ends, of the count without that event. What is
//! left often falls into independent parts, which are counted apart and merged. Each set is counted
//! once. No event between two members of a set is ever taken off, so direct links tell its order.

use super::effort::{Effort, Exhausted};
use super::poset::{Neighbours, Order};
use crate::base::id::{EventId, IndexVec};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// One bit for each event.
type EventSet = u128;

pub const MAX_SMALL_EVENTS: usize = EventSet::BITS as usize;

/// The effort of counting one set, besides a step for each member.
const STEPS_PER_SET: usize = 60;

/// The number of interleavings of an order of 1 to [`MAX_SMALL_EVENTS`] events.
pub fn count_small(order: &Order, effort: &mut Effort) -> Result<BigUint, Exhausted> {
    let mut outward: IndexVec<EventId, EventSet> = order.causes.iter().map(set_of).collect();
    let mut inward: IndexVec<EventId, EventSet> = order.effects.iter().map(set_of).collect();

    // Always from the same end, so that few different sets arise: the end with fewer events.
    if empty_count(&inward) < empty_count(&outward) {
        std::mem::swap(&mut outward, &mut inward);
    }

    let all = EventSet::MAX >> (MAX_SMALL_EVENTS - order.len());
    SetCounter { outward, inward, known: FxHashMap::default(), effort }.count(all)
}

struct SetCounter<'a> {
    /// The neighbours of each event towards the end from which events are taken off.
    outward: IndexVec<EventId, EventSet>,
    /// Its neighbours towards the other end.
    inward: IndexVec<EventId, EventSet>,
    known: FxHashMap<EventSet, BigUint>,
    effort: &'a mut Effort,
}

impl SetCounter<'_> {
    fn count(&mut self, set: EventSet) -> Result<BigUint, Exhausted> {
        if set.count_ones() <= 1 {
            return Ok(BigUint::ONE);
        }
        if let Some(known) = self.known.get(&set) {
            return Ok(known.clone());
        }
        self.effort.spend(STEPS_PER_SET + set.count_ones() as usize)?;

        let part = self.first_component(set);
        let total = if part == set {
            self.count_connected(set)?
        } else {
            self.count_independent(part, set & !part)?
        };
        self.known.insert(set, total.clone());
        Ok(total)
    }

    /// The members that links within the set connect to its lowest member.
    fn first_component(&self, set: EventSet) -> EventSet {
        let mut component = 0;
        let mut frontier: EventSet = 1 << set.trailing_zeros();
        while frontier != 0 {
            component |= frontier;
            let mut neighbours = 0;
            for event in members(frontier) {
                neighbours |= self.outward[event] | self.inward[event];
            }
            frontier = neighbours & set & !component;
        }
        component
    }

    fn count_connected(&mut self, set: EventSet) -> Result<BigUint, Exhausted> {
        let mut total = BigUint::ZERO;
        for event in members(set) {
            let is_at_end = self.outward[event] & set == 0;
            if is_at_end {
                total += self.count(set & !singleton(event))?;
            }
        }
        Ok(total)
    }

    fn count_independent(&mut self, part: EventSet, rest: EventSet) -> Result<BigUint, Exhausted> {
        let mut total = self.count(part)? * self.count(rest)?;

        // Times a binomial coefficient, factor by factor. Each division is exact.
        let size = (part | rest).count_ones();
        for chosen in 0..part.count_ones().min(rest.count_ones()) {
            total = total * (size - chosen) / (chosen + 1);
        }
        Ok(total)
    }
}

#[inline]
fn singleton(event: EventId) -> EventSet {
    1 << event.index()
}

fn set_of(events: &Neighbours) -> EventSet {
    events.iter().fold(0, |set, &event| set | singleton(event))
}

fn empty_count(sets: &IndexVec<EventId, EventSet>) -> usize {
    sets.iter().filter(|&&set| set == 0).count()
}

#[inline]
fn members(mut set: EventSet) -> impl Iterator<Item = EventId> {
    std::iter::from_fn(move || {
        if set == 0 {
            return None;
        }
        let lowest = EventId::from_raw(set.trailing_zeros());
        set &= set - 1;
        Some(lowest)
    })
}
