//! Builds a prefix size by size. All events of one size are known before any is added, so only those that also have
//! the same marking ever need to be compared.

use super::extend::Concurrency;
use super::past::{Node, Past};
use super::ties::{self, Favourites, Local, Stakes};
use super::{Companion, NONE, Options, Prefix, Slot, Slots};
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, Numbered};
use crate::semantics::record::Record;
use crate::semantics::{Input, Move, Net};
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::ops::Range;

/// How the unfolder compares markings.
pub trait Markings<T> {
    /// Adds the bytes of a marking's state.
    fn encode(&mut self, tokens: &[&T], out: &mut Vec<u8>);

    /// Whether two markings are one state by a renaming that keeps the names of `pinned` as they are.
    fn are_equal_around(&mut self, markings: [&[&T]; 2], pinned: &[&T]) -> bool;
}

/// What decides between local configurations with one size, one multiset of labels and one state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TieBreak {
    /// Their Foata normal forms, which make the order total. It needs labels that tell all transitions apart, and a
    /// safe net: the work stops as soon as the net proves unsafe.
    Foata,
    /// The events that have won ties before, which is sound on every net.
    Favourites,
}

/// Fails only if the initial marking is too large.
pub fn unfold<N: Net>(
    net: &N,
    markings: &mut dyn Markings<N::Token>,
    tie_break: TieBreak,
    options: Options,
    budget: &Budget,
) -> Result<Prefix<N::Token>, Limit> {
    Builder::run(net, markings, tie_break, options, budget)
}

/// An event that could be added. Its tokens are slots.
struct Extension {
    chosen: Move,
    permit: Option<u32>,
    depth: u32,
}

impl Extension {
    fn preset(&self) -> Slots {
        self.chosen.inputs.iter().map(|input| input.token).chain(self.permit).collect()
    }
}

fn tokens_on<'a, T>(conditions: &[u32], record: &'a Record<T>) -> Vec<&'a T> {
    conditions.iter().map(|&id| &record.conditions[id as usize].token).collect()
}

struct Builder<'a, N: Net> {
    net: &'a N,
    markings: &'a mut dyn Markings<N::Token>,
    tie_break: TieBreak,
    favourites: Favourites,
    options: Options,
    budget: &'a Budget,
    prefix: Prefix<N::Token>,
    fresh: Fresh,
    initial: Range<u32>,
    past: Past,
    concurrency: Concurrency,
    /// Extensions by the size of their local configuration.
    queue: BTreeMap<usize, Vec<Extension>>,
    queued: u64,
    states: Numbered<Box<[u8]>>,
    /// For each state, the least event that leads to it.
    leaders: Vec<Companion>,
    /// For each condition, the last search in which it was consumed.
    consumed: Vec<u32>,
}

impl<'a, N: Net> Builder<'a, N> {
    fn run(
        net: &'a N,
        markings: &'a mut dyn Markings<N::Token>,
        tie_break: TieBreak,
        options: Options,
        budget: &'a Budget,
    ) -> Result<Prefix<N::Token>, Limit> {
        let mut fresh = Fresh::default();
        let record = Record::start(net, &mut fresh)?;
        // The first conditions are all concurrent with each other, which takes a quarter of a byte for each pair.
        budget.reserve(record.conditions.len().pow(2) / 4)?;
        let initial = 0..record.conditions.len() as u32;
        let prefix = Prefix {
            record,
            companions: Vec::new(),
            limit: None,
            is_unsafe: false,
            slots: Vec::new(),
            presets: Vec::new(),
            is_extended: Vec::new(),
            pending: Vec::new(),
        };
        let mut builder = Builder {
            net,
            markings,
            tie_break,
            favourites: Favourites::default(),
            options,
            budget,
            prefix,
            fresh,
            initial,
            past: Past::default(),
            concurrency: Concurrency::new(net.dense()),
            queue: BTreeMap::new(),
            queued: 0,
            states: Numbered::default(),
            leaders: vec![Companion::Start],
            consumed: Vec::new(),
        };
        builder.state(NONE);
        builder.extend(NONE, None)?;
        let limit = builder.grow().err();
        let mut prefix = builder.prefix;
        prefix.limit = limit.or(prefix.limit);
        prefix.pending.extend(builder.queue.values().flatten().map(Extension::preset));
        for input in prefix.record.events.iter().flat_map(|event| &event.cause.inputs) {
            prefix.record.conditions[input.token as usize].consumer = None;
        }
        Ok(prefix)
    }

    fn grow(&mut self) -> Result<(), Limit> {
        while let Some((size, mut extensions)) =
            self.queue.pop_first().filter(|_| !self.prefix.is_unsafe)
        {
            let (first, mut added, mut result) =
                (self.prefix.presets.len() as u32, Vec::new(), Ok(()));
            for extension in &extensions {
                match self.add(extension) {
                    Ok(state) => added.push(state),
                    Err(limit) => {
                        result = Err(limit);
                        break;
                    }
                }
            }
            self.cut_off(first, &added);
            let left_out = extensions.split_off(added.len());
            self.queued -= added.len() as u64;
            if let Err(limit) = result {
                self.queue.insert(size, left_out);
                return Err(limit);
            }
            for (event, extension) in (first..).zip(extensions) {
                if self.prefix.companions[event as usize].is_none() && !self.prefix.is_unsafe {
                    self.extend(event, Some(extension))?;
                    self.prefix.is_extended[event as usize] = true;
                }
            }
        }
        Ok(())
    }

    /// Adds an event, and returns the number of its state.
    fn add(&mut self, extension: &Extension) -> Result<usize, Limit> {
        let (event, prefix) = (self.prefix.presets.len(), &mut self.prefix);
        if event as u64 >= self.options.max_events {
            return Err(Limit::Events(self.options.max_events));
        } else if event % 16 == 0 {
            self.budget.progress(event, event + self.queued as usize)?;
        }
        let condition =
            |input: &Input| Input { token: prefix.slots[input.token as usize].condition, ..*input };
        let cause = Move {
            rule: extension.chosen.rule,
            inputs: extension.chosen.inputs.iter().map(condition).collect(),
        };
        let added = prefix.record.fire(self.net, cause, &mut self.fresh)?;
        let key = prefix.record.events[event].label.observed().0.into();
        let preset = extension.preset();
        let mut gates: SmallVec<[u32; 4]> = preset
            .iter()
            .map(|&slot| prefix.slots[slot as usize].gate)
            .filter(|&gate| gate != NONE)
            .collect();
        gates.sort_unstable();
        gates.dedup();
        self.past.push(Node { added, key, depth: extension.depth }, &gates);
        prefix.presets.push(preset);
        prefix.is_extended.push(false);
        prefix.companions.push(None);
        Ok(self.state(event as u32))
    }

    /// The conditions of the cut that an event's local configuration leads to.
    fn cut(&mut self, event: u32) -> Vec<u32> {
        self.past.find(event);
        let visit = self.past.visit;
        self.consumed.resize(self.prefix.record.conditions.len(), 0);
        for &member in self.past.events() {
            for &slot in &self.prefix.presets[member as usize] {
                let slot = self.prefix.slots[slot as usize];
                if !slot.is_source && slot.condition != NONE {
                    self.consumed[slot.condition as usize] = visit;
                }
            }
        }

        let mut cut = Vec::with_capacity(self.initial.len() + 8);
        let added =
            self.past.events().iter().map(|&member| &self.past.nodes[member as usize].added);
        for conditions in added.chain([&self.initial]) {
            cut.extend(conditions.clone().filter(|&id| self.consumed[id as usize] != visit));
        }
        cut
    }

    /// The number of the state that an event's local configuration leads to.
    fn state(&mut self, event: u32) -> usize {
        let cut = self.cut(event);
        let mut bytes = Vec::with_capacity(64);
        self.markings.encode(&tokens_on(&cut, &self.prefix.record), &mut bytes);
        self.states
            .get_index_of(&bytes[..])
            .unwrap_or_else(|| self.states.insert_full(bytes[..].into()).0)
    }

    /// Decides which of the events from `first` on, which have one size and the given states, are cut-offs.
    fn cut_off(&mut self, first: u32, states: &[usize]) {
        let mut events: Vec<_> = states.iter().copied().zip(first..).collect();
        events.sort_unstable();
        for group in events.chunk_by(|a, b| a.0 == b.0) {
            let members: Vec<u32> = group.iter().map(|&(_, event)| event).collect();
            if let Some(&leader) = self.leaders.get(group[0].0) {
                for event in members {
                    self.prefix.companions[event as usize] = Some(leader);
                }
                continue;
            }

            let mut least = self.least_by(Past::parikh, members.clone());
            if self.tie_break == TieBreak::Foata {
                least = self.least_by(Past::foata, least);
            }
            let leader = Companion::Event(least[0]);
            self.leaders.push(leader);
            for event in members {
                if least.binary_search(&event).is_err() {
                    self.prefix.companions[event as usize] = Some(leader);
                }
            }
            if self.tie_break == TieBreak::Favourites && least.len() > 1 {
                self.break_ties(&least);
            }
        }
    }

    /// The events whose local configurations have the lowest rank.
    fn least_by(&mut self, rank: fn(&mut Past, u32) -> Vec<u64>, mut events: Vec<u32>) -> Vec<u32> {
        if events.len() > 1 {
            let ranks: Vec<_> = events.iter().map(|&event| rank(&mut self.past, event)).collect();
            let lowest = ranks.iter().min();
            let mut each_rank = ranks.iter();
            events.retain(|_| each_rank.next() == lowest);
        }
        events
    }

    /// Cuts off those of the tied events that can be traded for an earlier one.
    fn break_ties(&mut self, tied: &[u32]) {
        let mut kept: Vec<Local> = Vec::new();
        for &event in tied {
            // An event that is left as it is makes the prefix larger, never wrong. The caller reports the limit.
            if self.budget.check().is_err() {
                return;
            }
            let stakes =
                self.favourites.stakes(event, &self.prefix, &mut self.past, &self.concurrency);
            let mut candidates = kept.iter_mut().rev().take(ties::CANDIDATES);
            match candidates.find_map(|candidate| self.trade(&stakes, candidate)) {
                Some(companion) => self.prefix.companions[event as usize] = Some(companion),
                None => kept.push(stakes.local),
            }
        }
    }

    /// The candidate, if it can be the companion of the event that has these stakes.
    fn trade(&mut self, stakes: &Stakes, candidate: &mut Local) -> Option<Companion> {
        let trade = stakes.trade(candidate, &self.prefix)?;
        if !self.are_equal_around([stakes.local.event, candidate.event], &trade.pinned) {
            return None;
        }
        if trade.needs_favour {
            self.favourites.add(candidate, &self.prefix);
        }
        Some(Companion::Event(candidate.event))
    }

    /// Whether the cuts of two events with one state are still equal with the pinned slots held in place.
    fn are_equal_around(&mut self, events: [u32; 2], pinned: &[u32]) -> bool {
        let mut held: Vec<u32> =
            pinned.iter().map(|&slot| self.prefix.slots[slot as usize].condition).collect();
        held.retain(|&condition| condition != NONE);
        if held.is_empty() {
            return true;
        }
        held.sort_unstable();

        let mut cuts = events.map(|event| self.cut(event));
        let record = &self.prefix.record;
        for cut in &mut cuts {
            // A source stays whatever happens, and copies beside it are still its copies.
            let is_source = |id: u32| self.net.is_source(&record.conditions[id as usize].token);
            cut.retain(|&id| is_source(id) || held.binary_search(&id).is_err());
        }
        let [first, second] = cuts.map(|cut| tokens_on(&cut, record));
        self.markings.are_equal_around([&first, &second], &tokens_on(&held, record))
    }

    /// Makes slots of an event's conditions, or of the first ones, and queues what they make possible.
    fn extend(&mut self, event: u32, cause: Option<Extension>) -> Result<(), Limit> {
        let Prefix { record, slots, pending, limit, .. } = &mut self.prefix;
        let (net, first) = (self.net, slots.len() as u32);
        let conditions =
            self.past.nodes.get(event as usize).map_or(&self.initial, |node| &node.added).clone();
        let common =
            self.concurrency.common(&cause.as_ref().map(Extension::preset).unwrap_or_default());
        let mut tokens: Vec<_> =
            conditions.clone().map(|id| Some(&record.conditions[id as usize].token)).collect();
        slots.extend(conditions.zip(&tokens).map(|(condition, token)| Slot {
            condition,
            gate: event,
            is_source: token.is_some_and(|token| net.is_source(token)),
        }));
        // Moves that consume nothing can happen any number of times, each time with a permit from the last.
        let repeats: Vec<_> = match cause {
            Some(cause)
                if cause
                    .chosen
                    .inputs
                    .iter()
                    .all(|input| slots[input.token as usize].is_source) =>
            {
                vec![cause.chosen]
            }
            Some(_) => Vec::new(),
            None => net
                .unconditional()
                .iter()
                .map(|&rule| Move { rule, inputs: SmallVec::new() })
                .collect(),
        };
        let permits = first + tokens.len() as u32..;
        tokens.extend(repeats.iter().map(|_| None));
        slots.extend(repeats.iter().map(|_| Slot {
            condition: NONE,
            gate: event,
            is_source: false,
        }));
        // Every new extension comes after this event.
        self.past.find(event);
        let mut result = Ok(());
        let mut enqueue = |chosen: &Move, permit: Option<u32>| {
            let gates = || {
                chosen
                    .inputs
                    .iter()
                    .map(|input| input.token)
                    .chain(permit)
                    .map(|slot| slots[slot as usize].gate)
            };
            let depth = gates()
                .filter_map(|gate| self.past.nodes.get(gate as usize))
                .map(|node| node.depth)
                .max()
                .unwrap_or(0)
                + 1;
            let extension = Extension { chosen: chosen.clone(), permit, depth };
            if u64::from(depth) > self.options.depth {
                *limit = Some(Limit::Depth(self.options.depth));
                pending.push(extension.preset());
            } else {
                self.queue.entry(self.past.size_with(gates())).or_default().push(extension);
            }
            self.queued += 1;
            if self.queued > self.options.max_events.saturating_mul(4).saturating_add(100_000) {
                result = Err(Limit::Events(self.options.max_events));
            } else if self.queued.is_multiple_of(1024) {
                result = self.budget.check();
            }
            result.is_ok()
        };
        if repeats.iter().zip(permits).all(|(chosen, permit)| enqueue(chosen, Some(permit))) {
            let is_shared =
                self.concurrency.add(net, &tokens, &common, &mut |chosen| enqueue(chosen, None));
            self.prefix.is_unsafe = is_shared && self.tie_break == TieBreak::Foata;
        }
        result
    }
}
