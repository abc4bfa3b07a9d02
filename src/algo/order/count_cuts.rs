//! Counting interleavings cut by cut. Good for long, narrow orders.
//!
//! An interleaving is a path through the sets of events that hold their own causes, from the empty
//! set to the full one. The paths to a set number the sum of those to the sets with one event less,
//! so the sets are gone through size by size. A set is known by the events that it enables: it is
//! all that lies at or above none of them. That key grows with the width, not with the length.

use super::effort::{Effort, Exhausted};
use super::poset::Order;
use crate::base::id::EventId;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The effort of firing one event at a cut, besides copying the cut and adding its count.
const STEPS_PER_FIRING: usize = 20;
/// Adding this many bits of a count is one step.
const BITS_PER_STEP: usize = 256;

/// What can happen after some events have fired. Both lists are ascending.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Cut {
    enabled: SmallVec<[EventId; 8]>,
    /// The events that still wait for some causes, once for each cause that has fired.
    waiting: SmallVec<[EventId; 8]>,
}

impl Cut {
    /// The cut after the enabled event at `position` has fired.
    #[inline]
    fn after(&self, position: usize, order: &Order) -> Cut {
        let mut next = self.clone();
        let event = next.enabled.remove(position);
        for &effect in &order.effects[event] {
            let start = next.waiting.partition_point(|&other| other < effect);
            let end = next.waiting.partition_point(|&other| other <= effect);
            let fired_causes = end - start + 1;
            if fired_causes == order.causes[effect].len() {
                next.waiting.drain(start..end);
                let place = next.enabled.partition_point(|&other| other < effect);
                next.enabled.insert(place, effect);
            } else {
                next.waiting.insert(start, effect);
            }
        }
        next
    }
}

/// The number of interleavings of any order.
pub fn count_by_cuts(order: &Order, effort: &mut Effort) -> Result<BigUint, Exhausted> {
    let start = Cut { enabled: order.minimal_events().collect(), waiting: SmallVec::new() };
    let mut paths_to = FxHashMap::from_iter([(start, BigUint::ONE)]);

    for _ in 0..order.len() {
        let mut next = FxHashMap::<Cut, BigUint>::default();
        for (cut, paths) in &paths_to {
            let copying = cut.enabled.len() + cut.waiting.len();
            let adding = paths.bits() as usize / BITS_PER_STEP;
            effort.spend(cut.enabled.len() * (STEPS_PER_FIRING + copying + adding))?;

            for position in 0..cut.enabled.len() {
                *next.entry(cut.after(position, order)).or_default() += paths;
            }
        }
        paths_to = next;
    }
    Ok(paths_to.into_values().next().expect("one cut is left when all events have fired"))
}
