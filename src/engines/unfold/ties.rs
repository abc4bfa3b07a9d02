//! Cut-offs among events whose local configurations tie: one size, one multiset of labels, one state.
//!
//! A cut-off is sound if each configuration that holds it can be traded for a *better* one with the
//! same state, in an order with no infinite descent. The best configuration of each state then has no
//! cut-off. The trade puts the companion's local configuration in place of the cut-off's, and repeats
//! the remaining steps from there, which is possible since the two states are equal.
//!
//! Nothing that is read off the tokens can break a tie, because the trade may swap like tokens. So
//! ties are broken by a list of *favourites*: events, in the order in which they first won one. Of two
//! tied configurations the better is the one that holds the first favourite in which they differ.
//!
//! An event `e` is cut off by a tied event `c` when the trade is sure to win a favourite `d` and to
//! lose none before it:
//!
//! - `d` is in `[c]` and in conflict with `e`. If there is no such favourite and `c` itself is in
//!   conflict with `e`, then `c` becomes the newest one.
//! - Each earlier favourite that can stand in one configuration with `e` survives the trade. Either it
//!   is in `[c]`; or it is concurrent with `e`, all that it needs is still there after `[c]`, and the two
//!   cuts are equal around those *pinned* conditions, so that the trade need not touch them.
//!
//! So of n like users of one lock only the first takes it first, and of two like branches only one
//! goes on. Events that are concurrent never cut each other off: both may be needed.

use super::extend::Concurrency;
use super::past::Past;
use super::{NONE, Prefix};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// How many of the tied events that were kept are tried as a companion. Trying all is quadratic.
pub const CANDIDATES: usize = 48;

/// A favourite's place in the list. The lower one counts for more.
type Rank = usize;

/// The events that have won a tie.
#[derive(Default)]
pub struct Favourites {
    ranks: FxHashMap<u32, Rank>,
    /// By the first slot of their presets, so that those concurrent with an event are quick to find.
    by_slot: FxHashMap<u32, SmallVec<[u32; 1]>>,
}

/// The local configuration of a tied event.
pub struct Local {
    pub event: u32,
    events: FxHashSet<u32>,
    /// The slots that its events have used up.
    consumed: FxHashSet<u32>,
    /// The favourites among its events, in their order.
    favourites: Vec<(Rank, u32)>,
}

/// The favourites that can stand in one configuration with a tied event.
pub struct Stakes {
    pub local: Local,
    /// Those that are not in its local configuration, in their order.
    concurrent: Vec<(Rank, u32)>,
}

/// What is left to do before an event may be cut off.
pub struct Trade {
    /// The slots around which the two cuts must be equal.
    pub pinned: Vec<u32>,
    /// Whether the companion must become a favourite.
    pub needs_favour: bool,
}

impl Favourites {
    /// Puts a tied event at the end of the list.
    pub fn add<T>(&mut self, local: &mut Local, prefix: &Prefix<T>) {
        let rank = self.ranks.len();
        self.ranks.insert(local.event, rank);
        local.favourites.push((rank, local.event));

        let first_slot = prefix.presets[local.event as usize][0];
        self.by_slot.entry(first_slot).or_default().push(local.event);
    }

    /// What must not be lost if `event` is cut off.
    pub fn stakes<T>(
        &self,
        event: u32,
        prefix: &Prefix<T>,
        past: &mut Past,
        concurrency: &Concurrency,
    ) -> Stakes {
        let local = self.local(event, prefix, past);
        let beside = concurrency.common(&prefix.presets[event as usize]);

        let mut concurrent = Vec::new();
        beside.each(|slot| {
            for &favourite in self.by_slot.get(&slot).into_iter().flatten() {
                let is_enabled_beside =
                    prefix.presets[favourite as usize].iter().all(|&slot| beside.contains(slot));
                // An event that only reads sources seems enabled even after it has happened.
                if is_enabled_beside && !local.events.contains(&favourite) {
                    concurrent.push((self.ranks[&favourite], favourite));
                }
            }
        });
        concurrent.sort_unstable();
        Stakes { local, concurrent }
    }

    fn local<T>(&self, event: u32, prefix: &Prefix<T>, past: &mut Past) -> Local {
        past.find(event);
        let mut consumed = FxHashSet::default();
        let mut favourites = Vec::new();
        for &member in past.events() {
            for &slot in &prefix.presets[member as usize] {
                if !prefix.slots[slot as usize].is_source {
                    consumed.insert(slot);
                }
            }
            if let Some(&rank) = self.ranks.get(&member) {
                favourites.push((rank, member));
            }
        }
        favourites.sort_unstable();
        Local { event, events: past.events().iter().copied().collect(), consumed, favourites }
    }
}

impl Local {
    fn holds_in_cut<T>(&self, slot: u32, prefix: &Prefix<T>) -> bool {
        self.has_made(slot, prefix) && !self.consumed.contains(&slot)
    }

    fn has_made<T>(&self, slot: u32, prefix: &Prefix<T>) -> bool {
        let gate = prefix.slots[slot as usize].gate;
        gate == NONE || self.events.contains(&gate)
    }

    /// Whether no configuration holds both: an event of the other wants a slot that this has used up.
    fn conflicts_with<T>(&self, other: &Local, prefix: &Prefix<T>) -> bool {
        let mut others = other.events.iter().filter(|event| !self.events.contains(event));
        others.any(|&event| {
            prefix.presets[event as usize].iter().any(|slot| self.consumed.contains(slot))
        })
    }
}

impl Stakes {
    /// How the event could be traded for `companion`, unless that might lose a favourite.
    pub fn trade<T>(&self, companion: &Local, prefix: &Prefix<T>) -> Option<Trade> {
        let is_in_conflict = |favourite: &&(Rank, u32)| {
            !self.local.events.contains(&favourite.1)
                && self.concurrent.binary_search(favourite).is_err()
        };
        let won = companion.favourites.iter().find(is_in_conflict).map(|&(rank, _)| rank);
        let is_at_risk = |&&(rank, favourite): &&(Rank, u32)| {
            won.is_none_or(|won| rank < won) && !companion.events.contains(&favourite)
        };

        if self.local.favourites.iter().any(|favourite| is_at_risk(&favourite)) {
            return None;
        }
        if won.is_none() && !self.local.conflicts_with(companion, prefix) {
            return None;
        }
        let at_risk = self.concurrent.iter().filter(is_at_risk).map(|&(_, favourite)| favourite);
        let pinned = self.pinned(at_risk.collect(), companion, prefix)?;
        Some(Trade { pinned, needs_favour: won.is_none() })
    }

    /// The slots of the event's cut that some concurrent events stem from, if the companion's cut has
    /// them all.
    fn pinned<T>(
        &self,
        mut waiting: Vec<u32>,
        companion: &Local,
        prefix: &Prefix<T>,
    ) -> Option<Vec<u32>> {
        let mut seen: FxHashSet<u32> = waiting.iter().copied().collect();
        let mut pinned = Vec::new();
        while let Some(event) = waiting.pop() {
            if companion.events.contains(&event) {
                return None;
            }
            for &slot in &prefix.presets[event as usize] {
                if !self.local.has_made(slot, prefix) {
                    let gate = prefix.slots[slot as usize].gate;
                    if seen.insert(gate) {
                        waiting.push(gate);
                    }
                } else if companion.holds_in_cut(slot, prefix) {
                    pinned.push(slot);
                } else {
                    return None;
                }
            }
        }
        Some(pinned)
    }
}
