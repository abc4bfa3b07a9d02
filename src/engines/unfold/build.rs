//! Builds a prefix size by size.
//!
//! An event has a larger local configuration than each of its causes. So all events of one size are
//! known once the smaller ones have been extended, and a round can take them together: it adds them
//! all, decides which are cut-offs, and extends the others. To *extend* an event is to give slots
//! to its conditions, and to queue every move that uses one of them.

use super::concurrency::Concurrency;
use super::cutoffs::{Arrival, CutOffs};
use super::draft::Draft;
use super::local::EventSummary;
use super::options::{Markings, Options, TieBreak};
use super::prefix::{Content, Prefix, Slot, SlotId};
use super::queue::{Extension, Generation, Queue};
use super::sparse::SparseSet;
use crate::base::budget::Budget;
use crate::base::id::{EventId, ids};
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::semantics::net::{Move, Net};
use crate::semantics::record::Record;
use smallvec::SmallVec;

/// The first conditions are all concurrent with each other, and a byte holds this many such pairs.
const PAIRS_PER_BYTE: usize = 4;

/// Progress is reported, and the budget checked, once for this many events.
const EVENTS_PER_CHECK: usize = 16;

/// A complete prefix of the net's unfolding, or as much of one as the limits allow. Fails only if
/// a limit is reached before the first event, as when the initial marking is too large.
pub fn unfold<N: Net>(
    net: &N,
    markings: &mut dyn Markings<N::Token>,
    tie_break: TieBreak,
    options: Options,
    budget: &Budget,
) -> Result<Prefix<N::Token>, Limit> {
    let mut fresh = Fresh::default();
    let record = Record::start(net, &mut fresh)?;
    budget.reserve(record.conditions.len().pow(2) / PAIRS_PER_BYTE)?;

    let mut draft = Draft::new(record, Concurrency::new(net.dense()));
    let cut_offs = CutOffs::new(net, markings, tie_break, budget, &mut draft);
    let queue = Queue::new(options, budget);
    let mut builder = Builder { net, options, budget, fresh, draft, cut_offs, queue };

    builder.extend_start()?;
    let limit = builder.grow().err();
    Ok(builder.finish(limit))
}

struct Builder<'a, N: Net> {
    net: &'a N,
    options: Options,
    budget: &'a Budget,
    fresh: Fresh,
    draft: Draft<N::Token>,
    cut_offs: CutOffs<'a, N>,
    queue: Queue<'a>,
}

impl<N: Net> Builder<'_, N> {
    fn grow(&mut self) -> Result<(), Limit> {
        while let Some(generation) = self.queue.pop()
            && !self.draft.prefix.is_unsafe
        {
            self.add_generation(generation)?;
        }
        Ok(())
    }

    fn add_generation(&mut self, mut generation: Generation) -> Result<(), Limit> {
        let first = self.draft.prefix.presets.len();
        let mut arrivals = Vec::new();
        let result = self.add_events(&generation.extensions, &mut arrivals);

        // The events that came before a limit are judged like any others.
        let added = arrivals.len();
        self.cut_offs.decide(arrivals, &mut self.draft);
        self.queue.settle(&mut generation, added);
        result?;

        for (event, extension) in ids::<EventId>(first..first + added).zip(generation.extensions) {
            let prefix = &self.draft.prefix;
            if prefix.companions[event].is_none() && !prefix.is_unsafe {
                self.extend_event(event, extension.chosen)?;
                self.draft.prefix.is_extended[event] = true;
            }
        }
        Ok(())
    }

    fn add_events(
        &mut self,
        extensions: &[Extension],
        arrivals: &mut Vec<Arrival>,
    ) -> Result<(), Limit> {
        for extension in extensions {
            self.check_limits()?;
            let event = self.add_event(extension)?;
            arrivals.push(self.cut_offs.arrival(event, &mut self.draft));
        }
        Ok(())
    }

    fn check_limits(&self) -> Result<(), Limit> {
        let events = self.draft.prefix.presets.len();
        if events as u64 >= self.options.max_events {
            return Err(Limit::Events(self.options.max_events));
        }
        if events.is_multiple_of(EVENTS_PER_CHECK) {
            self.budget.progress(events, events + self.queue.waiting())?;
        }
        Ok(())
    }

    fn add_event(&mut self, extension: &Extension) -> Result<EventId, Limit> {
        let prefix = &mut self.draft.prefix;
        let event = prefix.presets.next_idx();
        let condition = |slot: SlotId| prefix.slots[slot].condition().expect("permits never offer");
        let cause = extension.chosen.map_tokens(condition);
        let added = prefix.record.fire(self.net, cause, &mut self.fresh)?;

        let preset = extension.preset();
        let mut causes: SmallVec<[EventId; 4]> =
            preset.iter().filter_map(|&slot| prefix.slots[slot].gate).collect();
        causes.sort_unstable();
        causes.dedup();
        let label = prefix.record.events[event].label.observed();
        self.draft.locals.push(EventSummary { added, label, depth: extension.depth }, &causes);

        prefix.presets.push(preset);
        prefix.is_extended.push(false);
        prefix.companions.push(None);
        Ok(event)
    }

    fn extend_start(&mut self) -> Result<(), Limit> {
        let rules = self.net.unconditional().iter();
        let repeats: Vec<_> = rules.map(|&rule| Move { rule, inputs: SmallVec::new() }).collect();
        self.extend(None, &SparseSet::default(), &repeats)
    }

    fn extend_event(&mut self, event: EventId, chosen: Move<SlotId>) -> Result<(), Limit> {
        let prefix = &self.draft.prefix;
        let common = self.draft.concurrency.common(&prefix.presets[event]);
        if chosen.tokens().all(|slot| prefix.slots[slot].is_source()) {
            self.extend(Some(event), &common, &[chosen])
        } else {
            self.extend(Some(event), &common, &[])
        }
    }

    /// Makes slots of an event's conditions, or of the first ones, and queues what they make
    /// possible. `common` has the older slots that are concurrent with them. The `repeats` consume
    /// nothing, so they can happen any number of times, each time with a permit from the last.
    fn extend(
        &mut self,
        gate: Option<EventId>,
        common: &SparseSet,
        repeats: &[Move<SlotId>],
    ) -> Result<(), Limit> {
        let conditions = self.draft.added_by(gate);
        let Draft { prefix, locals, concurrency, .. } = &mut self.draft;
        for condition in conditions.iter() {
            let content = if self.net.is_source(prefix.record.token(condition)) {
                Content::Source(condition)
            } else {
                Content::Token(condition)
            };
            prefix.slots.push(Slot { content, gate });
        }

        // Every new extension comes after the gate.
        locals.select(gate);
        for chosen in repeats {
            let permit = prefix.slots.push(Slot { content: Content::Permit, gate });
            self.queue.push(chosen, Some(permit), prefix, locals)?;
        }

        let batch = concurrency.add(self.net, prefix, common);
        prefix.is_unsafe = batch.shares_port && self.cut_offs.needs_safety();
        let mut enqueue = |chosen: &Move<SlotId>| self.queue.push(chosen, None, prefix, locals);
        concurrency.each_move(self.net, batch, &mut enqueue)
    }

    fn finish(self, limit: Option<Limit>) -> Prefix<N::Token> {
        let mut prefix = self.draft.prefix;
        prefix.limit = limit.or(self.queue.depth_limit());
        prefix.pending = self.queue.into_pending();

        // The record has noted only the last of each condition's consumers.
        for event in &prefix.record.events {
            for input in event.cause.tokens() {
                prefix.record.conditions[input].consumer = None;
            }
        }
        prefix
    }
}

#[cfg(test)]
mod tests {
    use super::super::prefix::Companion;
    use super::super::test_net::{ByPlaces, TestNet};
    use super::*;

    const AMPLE: Options = Options { max_events: 100, depth: 100 };

    fn prefix_of(net: &TestNet, tie_break: TieBreak, options: Options) -> Prefix<u8> {
        unfold(net, &mut ByPlaces, tie_break, options, &Budget::unlimited()).unwrap()
    }

    fn companion(event: usize) -> Option<Companion> {
        Some(Companion::Event(EventId::new(event)))
    }

    #[test]
    fn independent_cycles_unfold_side_by_side() {
        let net = TestNet::new("ac", &["a>b", "b>a", "c>d", "d>c"]);
        let prefix = prefix_of(&net, TieBreak::Foata, AMPLE);
        let start = Some(Companion::Start);
        assert_eq!(prefix.companions, [None, None, start, start]);
        assert_eq!(prefix.limit, None);
    }

    #[test]
    fn of_two_ways_to_one_state_the_lesser_label_goes_on() {
        let net = TestNet::new("a", &["a>b", "a>b", "b>c"]);
        let prefix = prefix_of(&net, TieBreak::Foata, AMPLE);
        assert_eq!(prefix.companions, [None, companion(0), None]);
    }

    #[test]
    fn the_total_order_refuses_an_unsafe_net() {
        let net = TestNet::new("ab", &["a>c", "b>c"]);
        assert!(prefix_of(&net, TieBreak::Foata, AMPLE).is_unsafe);
        assert!(!prefix_of(&net, TieBreak::Favourites, AMPLE).is_unsafe);
    }

    #[test]
    fn only_the_first_of_like_users_takes_a_lock_first() {
        let net = TestNet::new("uuul", &["ul>c"]);
        let prefix = prefix_of(&net, TieBreak::Favourites, AMPLE);
        assert_eq!(prefix.companions, [None, companion(0), companion(0)]);
    }

    #[test]
    fn concurrent_events_never_cut_each_other_off() {
        let net = TestNet::new("aa", &["a>b", "bb>c"]);
        let prefix = prefix_of(&net, TieBreak::Favourites, AMPLE);
        assert_eq!(prefix.companions, [None, None, None]);
    }

    #[test]
    fn a_move_that_consumes_nothing_repeats_until_a_limit() {
        let net = TestNet::new("", &[">a"]);
        let shallow = prefix_of(&net, TieBreak::Favourites, Options { depth: 3, ..AMPLE });
        assert_eq!((shallow.record.events.len(), shallow.limit), (3, Some(Limit::Depth(3))));

        let small = prefix_of(&net, TieBreak::Favourites, Options { max_events: 5, ..AMPLE });
        assert_eq!((small.record.events.len(), small.limit), (5, Some(Limit::Events(5))));
        assert_eq!((shallow.pending.len(), small.pending.len()), (1, 1));
    }
}
