//! Cut-offs among events whose local configurations tie: one size, one multiset of labels, one
//! state.
//!
//! A cut-off is sound if each configuration that holds it can be traded for a *better* one with the
//! same state, in an order with no infinite descent. The best configuration of each state then has
//! no cut-off. The trade puts the companion's local configuration in place of the cut-off's, and
//! repeats the remaining steps from there, which is possible since the two states are equal.
//!
//! Nothing that is read off the tokens can break a tie, because the trade may swap like tokens. So
//! ties are broken by a list of *favourites*: events, in the order in which they first won one. Of
//! two tied configurations the better is the one that holds the first favourite in which they
//! differ.
//!
//! An event `e` is cut off by a tied event `c` when the trade is sure to win a favourite `d` and to
//! lose none before it:
//!
//! - `d` is in `[c]` and in conflict with `e`. If there is no such favourite and `c` itself is in
//!   conflict with `e`, then `c` becomes the newest one.
//! - Each earlier favourite that can stand in one configuration with `e` survives the trade. Either
//!   it is in `[c]`; or it is concurrent with `e`, all that it needs is still there after `[c]`,
//!   and the two cuts are equal around those *pinned* conditions, so that the trade need not touch
//!   them.
//!
//! So of n like users of one lock only the first takes it first, and of two like branches only one
//! goes on. Events that are concurrent never cut each other off: both may be needed.

use super::draft::Draft;
use super::prefix::{Prefix, SlotId};
use crate::base::id::{EventId, id_type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

id_type! {
    /// A favourite's place in the list. The lower one counts for more.
    struct Rank;
}

/// The order is by rank.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Favourite {
    rank: Rank,
    event: EventId,
}

/// The events that have won a tie.
#[derive(Default)]
pub struct Favourites {
    ranks: FxHashMap<EventId, Rank>,
    /// By the first slot of their presets, so that those concurrent with an event are quick to
    /// find.
    by_slot: FxHashMap<SlotId, SmallVec<[EventId; 1]>>,
}

/// A tied event with its local configuration.
pub struct TiedEvent {
    pub event: EventId,
    members: FxHashSet<EventId>,
    /// The slots that the members have used up.
    consumed: FxHashSet<SlotId>,
    /// The favourites among the members, in their order.
    favourites: Vec<Favourite>,
}

/// The favourites that can stand in one configuration with a tied event.
pub struct Stakes {
    pub tied: TiedEvent,
    /// Those that are not in its local configuration, in their order.
    concurrent: Vec<Favourite>,
}

/// What is left to do before an event may be cut off.
pub struct Trade {
    /// The slots around which the two cuts must be equal.
    pub pinned: Vec<SlotId>,
    /// Whether the companion must become a favourite.
    pub needs_favour: bool,
}

impl Favourites {
    /// Puts a tied event at the end of the list.
    pub fn add<T>(&mut self, tied: &mut TiedEvent, prefix: &Prefix<T>) {
        let event = tied.event;
        let rank = Rank::new(self.ranks.len());
        self.ranks.insert(event, rank);
        tied.favourites.push(Favourite { rank, event });

        let first_slot = prefix.presets[event][0];
        self.by_slot.entry(first_slot).or_default().push(event);
    }

    /// What must not be lost if `event` is cut off.
    pub fn stakes<T>(&self, event: EventId, draft: &mut Draft<T>) -> Stakes {
        let tied = self.tied_event(event, draft);
        let presets = &draft.prefix.presets;
        let beside = draft.concurrency.common(&presets[event]);

        let mut concurrent = Vec::new();
        beside.each(|first_slot| {
            for &other in self.by_slot.get(&first_slot).into_iter().flatten() {
                let is_enabled_beside = presets[other].iter().all(|&slot| beside.contains(slot));
                // An event that only reads sources seems enabled even after it has happened.
                if is_enabled_beside && !tied.members.contains(&other) {
                    concurrent.push(Favourite { rank: self.ranks[&other], event: other });
                }
            }
        });
        concurrent.sort_unstable();
        Stakes { tied, concurrent }
    }

    fn tied_event<T>(&self, event: EventId, draft: &mut Draft<T>) -> TiedEvent {
        draft.locals.select(Some(event));
        let members = draft.locals.members();

        let mut consumed = FxHashSet::default();
        let mut favourites = Vec::new();
        for &member in members {
            for &slot in &draft.prefix.presets[member] {
                if !draft.prefix.slots[slot].is_source() {
                    consumed.insert(slot);
                }
            }
            if let Some(&rank) = self.ranks.get(&member) {
                favourites.push(Favourite { rank, event: member });
            }
        }
        favourites.sort_unstable();
        TiedEvent { event, members: members.iter().copied().collect(), consumed, favourites }
    }
}

impl TiedEvent {
    /// The event that brings a slot to light, if this local configuration lacks it.
    fn missing_gate<T>(&self, slot: SlotId, prefix: &Prefix<T>) -> Option<EventId> {
        prefix.slots[slot].gate.filter(|gate| !self.members.contains(gate))
    }

    fn holds_in_cut<T>(&self, slot: SlotId, prefix: &Prefix<T>) -> bool {
        self.missing_gate(slot, prefix).is_none() && !self.consumed.contains(&slot)
    }

    /// Whether no configuration holds both: an event of the other wants a slot that this has used
    /// up.
    fn conflicts_with<T>(&self, other: &TiedEvent, prefix: &Prefix<T>) -> bool {
        let mut others = other.members.iter().filter(|event| !self.members.contains(event));
        others.any(|&event| prefix.presets[event].iter().any(|slot| self.consumed.contains(slot)))
    }
}

impl Stakes {
    /// How the event could be traded for `companion`, unless that might lose a favourite.
    pub fn trade<T>(&self, companion: &TiedEvent, prefix: &Prefix<T>) -> Option<Trade> {
        let won = companion.favourites.iter().find(|favourite| self.excludes(favourite));
        let is_at_risk = |favourite: &Favourite| {
            let counts_for_more = won.is_none_or(|won| favourite.rank < won.rank);
            counts_for_more && !companion.members.contains(&favourite.event)
        };

        if self.tied.favourites.iter().any(is_at_risk) {
            return None;
        }
        if won.is_none() && !self.tied.conflicts_with(companion, prefix) {
            return None;
        }

        let at_risk = self.concurrent.iter().filter(|favourite| is_at_risk(favourite));
        let at_risk = at_risk.map(|favourite| favourite.event).collect();
        let pinned = self.pinned(at_risk, companion, prefix)?;
        Some(Trade { pinned, needs_favour: won.is_none() })
    }

    /// Whether a favourite is in conflict with the event.
    fn excludes(&self, favourite: &Favourite) -> bool {
        !self.tied.members.contains(&favourite.event)
            && self.concurrent.binary_search(favourite).is_err()
    }

    /// The slots of the event's cut that some concurrent events stem from, if the companion's cut
    /// has them all.
    fn pinned<T>(
        &self,
        mut waiting: Vec<EventId>,
        companion: &TiedEvent,
        prefix: &Prefix<T>,
    ) -> Option<Vec<SlotId>> {
        let mut seen: FxHashSet<EventId> = waiting.iter().copied().collect();
        let mut pinned = Vec::new();
        while let Some(event) = waiting.pop() {
            if companion.members.contains(&event) {
                return None;
            }
            for &slot in &prefix.presets[event] {
                if let Some(gate) = self.tied.missing_gate(slot, prefix) {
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
