//! Decides which events are cut-offs.
//!
//! Local configurations are ordered by size, then by their multisets of labels. Equal states take
//! the same labelled steps to equal states, so both survive putting a companion in place of a
//! cut-off: they are adequate for every kind of model. On safe plain nets Foata normal forms then
//! make the order total. Elsewhere `ties` decides.
//!
//! Events come size by size. So one that leads to the state of an earlier size is a cut-off at
//! once, and only those of one size that lead to the same new state are ever compared.

use super::draft::Draft;
use super::options::{Markings, TieBreak};
use super::prefix::{Companion, SlotId};
use super::ties::{Favourites, Stakes, TiedEvent};
use crate::base::budget::Budget;
use crate::base::id::{ConditionId, EventId, IndexVec, Interner, id_type};
use crate::semantics::net::Net;

/// How many of the tied events that were kept are tried as a companion. Trying all is quadratic.
const COMPANIONS_TRIED: usize = 48;

/// Room for the bytes of most states.
const STATE_BYTES: usize = 64;

id_type! {
    /// A state that some local configuration leads to.
    struct ReachedState;
}

/// An event with the state that its local configuration leads to. The order is by state first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Arrival {
    state: ReachedState,
    event: EventId,
}

pub struct CutOffs<'a, N: Net> {
    net: &'a N,
    markings: &'a mut dyn Markings<N::Token>,
    tie_break: TieBreak,
    budget: &'a Budget,
    states: Interner<ReachedState, Box<[u8]>>,
    /// For each state, the least event that leads to it.
    leaders: IndexVec<ReachedState, Companion>,
    favourites: Favourites,
}

impl<'a, N: Net> CutOffs<'a, N> {
    /// Knows only the initial state of the draft.
    pub fn new(
        net: &'a N,
        markings: &'a mut dyn Markings<N::Token>,
        tie_break: TieBreak,
        budget: &'a Budget,
        draft: &mut Draft<N::Token>,
    ) -> CutOffs<'a, N> {
        let mut cut_offs = CutOffs {
            net,
            markings,
            tie_break,
            budget,
            states: Interner::default(),
            leaders: IndexVec::new(),
            favourites: Favourites::default(),
        };
        cut_offs.state_after(None, draft);
        cut_offs.leaders.push(Companion::Start);
        cut_offs
    }

    /// Whether the order is adequate only if the net is safe.
    pub fn needs_safety(&self) -> bool {
        self.tie_break == TieBreak::Foata
    }

    /// Finds the state of a new event, which must go to [`CutOffs::decide`] with all of its size.
    pub fn arrival(&mut self, event: EventId, draft: &mut Draft<N::Token>) -> Arrival {
        Arrival { state: self.state_after(Some(event), draft), event }
    }

    fn state_after(&mut self, event: Option<EventId>, draft: &mut Draft<N::Token>) -> ReachedState {
        let cut = draft.cut(event);
        let mut bytes = Vec::with_capacity(STATE_BYTES);
        self.markings.encode(&draft.prefix.tokens_on(&cut), &mut bytes);
        match self.states.find(&bytes[..]) {
            Some(state) => state,
            None => self.states.intern(bytes[..].into()),
        }
    }

    /// Gives a companion to each cut-off among the events of one size.
    pub fn decide(&mut self, mut arrivals: Vec<Arrival>, draft: &mut Draft<N::Token>) {
        // New states then come in the order of their ids, as `leaders` needs.
        arrivals.sort_unstable();
        for group in arrivals.chunk_by(|first, second| first.state == second.state) {
            let Some(&leader) = self.leaders.get(group[0].state) else {
                self.elect_leader(group, draft);
                continue;
            };
            for arrival in group {
                draft.prefix.companions[arrival.event] = Some(leader);
            }
        }
    }

    /// Decides among the events that are the first to lead to some state.
    fn elect_leader(&mut self, group: &[Arrival], draft: &mut Draft<N::Token>) {
        let mut least: Vec<EventId> = group.iter().map(|arrival| arrival.event).collect();
        keep_least(&mut least, |event| draft.locals.parikh_key(event));
        if self.tie_break == TieBreak::Foata {
            keep_least(&mut least, |event| draft.locals.foata_key(event));
        }

        let leader = Companion::Event(least[0]);
        self.leaders.push(leader);
        for arrival in group {
            if least.binary_search(&arrival.event).is_err() {
                draft.prefix.companions[arrival.event] = Some(leader);
            }
        }

        if self.tie_break == TieBreak::Favourites && least.len() > 1 {
            self.break_ties(&least, draft);
        }
    }

    /// Cuts off those of the tied events that can be traded for an earlier one.
    fn break_ties(&mut self, tied: &[EventId], draft: &mut Draft<N::Token>) {
        let mut kept = Vec::new();
        for &event in tied {
            // An event that is left as it is makes the prefix larger, never wrong. The builder
            // reports the limit.
            if self.budget.check().is_err() {
                return;
            }

            let stakes = self.favourites.stakes(event, draft);
            match self.trade(&stakes, &mut kept, draft) {
                Some(companion) => draft.prefix.companions[event] = Some(companion),
                None => kept.push(stakes.tied),
            }
        }
    }

    /// The latest of the kept events that can be the companion of the one that has these stakes.
    fn trade(
        &mut self,
        stakes: &Stakes,
        kept: &mut [TiedEvent],
        draft: &mut Draft<N::Token>,
    ) -> Option<Companion> {
        for candidate in kept.iter_mut().rev().take(COMPANIONS_TRIED) {
            if let Some(trade) = stakes.trade(candidate, &draft.prefix)
                && self.are_equal_around([stakes.tied.event, candidate.event], &trade.pinned, draft)
            {
                if trade.needs_favour {
                    self.favourites.add(candidate, &draft.prefix);
                }
                return Some(Companion::Event(candidate.event));
            }
        }
        None
    }

    /// Whether the cuts of two events with one state are still equal with the pinned slots held in
    /// place.
    fn are_equal_around(
        &mut self,
        events: [EventId; 2],
        pinned: &[SlotId],
        draft: &mut Draft<N::Token>,
    ) -> bool {
        let mut held: Vec<ConditionId> =
            pinned.iter().filter_map(|&slot| draft.prefix.slots[slot].condition()).collect();
        if held.is_empty() {
            return true;
        }
        held.sort_unstable();

        let mut cuts = events.map(|event| draft.cut(Some(event)));
        let prefix = &draft.prefix;
        // A source stays whatever happens, and copies beside it are still its copies.
        let is_source = |condition| self.net.is_source(prefix.record.token(condition));
        for cut in &mut cuts {
            cut.retain(|condition| is_source(*condition) || held.binary_search(condition).is_err());
        }

        let [first, second] = cuts.map(|cut| prefix.tokens_on(&cut));
        self.markings.are_equal_around([&first, &second], &prefix.tokens_on(&held))
    }
}

/// Keeps the events that have the lowest key, in their order.
fn keep_least<K: Ord>(events: &mut Vec<EventId>, key: impl FnMut(EventId) -> K) {
    if events.len() > 1 {
        let keys: Vec<K> = events.iter().copied().map(key).collect();
        let lowest = keys.iter().min();
        let mut keys_in_turn = keys.iter();
        events.retain(|_| keys_in_turn.next() == lowest);
    }
}
