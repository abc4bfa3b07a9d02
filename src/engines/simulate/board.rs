//! The marking of a game, indexed by port so that a firing costs only what it touches.

use super::dice::Dice;
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::base::table::Table;
use crate::semantics::record::Record;
use crate::semantics::{Firing, Input, MAX_TOKENS, Move, Net, Port, Rule};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const TOO_MANY: Limit = Limit::Tokens(MAX_TOKENS as u64);

struct Slot<T> {
    token: Option<T>,
    /// Its number among all the tokens of the game, which in a recorded game is its condition.
    serial: u64,
    /// Each queue that the token stands in, and where.
    entries: Vec<(u32, u32)>,
}

/// One token in the queue of a port.
#[derive(Clone, Copy)]
struct Member {
    slot: u32,
    ways: u32,
    /// Which of the slot's entries points here.
    entry: u32,
}

struct Queue {
    port: Port,
    members: SmallVec<[Member; 1]>,
    /// Whether it is listed in `changed`.
    changed: bool,
}

impl Queue {
    fn new(port: Port) -> Queue {
        Queue { port, members: SmallVec::new(), changed: false }
    }
}

/// The tokens that a round has made, which wait for the next one.
struct Held<T> {
    tokens: Vec<(T, u64)>,
    /// The first serial number given out in the round.
    since: u64,
}

/// The buffers of a firing, kept for the next one.
type Scratch<T> = (Vec<Input>, Firing<T>);

pub struct Board<'a, N: Net> {
    net: &'a N,
    slots: Vec<Slot<N::Token>>,
    free_slots: Vec<u32>,
    /// The first `fixed` belong to the ports with those numbers. The others are lent to any port that has a token.
    queues: Vec<Queue>,
    fixed: u64,
    free_queues: Vec<u32>,
    lent_queues: FxHashMap<Port, u32>,
    changed: Vec<u32>,
    enabled: Vec<Rule>,
    enabled_at: Table,
    fresh: Fresh,
    serial: u64,
    held: Option<Held<N::Token>>,
    record: Option<Record<N::Token>>,
    scratch: Option<Box<Scratch<N::Token>>>,
}

impl<'a, N: Net> Board<'a, N> {
    pub fn new(net: &'a N, records: bool) -> Result<Self, Limit> {
        let mut fresh = Fresh::default();
        let initial = net.initial(&mut fresh).ok_or(TOO_MANY)?;
        let fixed = net.dense().min(1 << 18) as u64;
        let mut board = Board {
            net,
            slots: Vec::new(),
            free_slots: Vec::new(),
            queues: (0..fixed).map(|port| Queue::new(Port(port))).collect(),
            fixed,
            free_queues: Vec::new(),
            lent_queues: FxHashMap::default(),
            changed: Vec::new(),
            enabled: Vec::new(),
            enabled_at: Table::new(net.dense()),
            fresh,
            serial: initial.len() as u64,
            held: None,
            record: records.then(|| Record::new(initial.iter().cloned())),
            scratch: None,
        };
        initial.into_iter().zip(0..).for_each(|(token, serial)| board.put(token, serial));
        net.unconditional().iter().for_each(|&rule| board.review(rule));
        board.settle();
        Ok(board)
    }

    pub fn enabled(&self) -> &[Rule] {
        &self.enabled
    }

    pub fn is_enabled(&self, rule: Rule) -> bool {
        self.enabled_at.get(rule.0).is_some()
    }

    /// The marking, oldest token first, and the record.
    pub fn finish(mut self) -> (Vec<N::Token>, Option<Record<N::Token>>) {
        self.slots.sort_by_key(|slot| slot.serial);
        (self.slots.into_iter().filter_map(|slot| slot.token).collect(), self.record)
    }

    /// Starts a round: what firings make is held back until [`Self::release`].
    pub fn hold(&mut self) {
        self.held = Some(Held { tokens: Vec::new(), since: self.serial });
    }

    pub fn release(&mut self) {
        self.held
            .take()
            .into_iter()
            .flat_map(|held| held.tokens)
            .for_each(|(token, serial)| self.put(token, serial));
        self.settle();
    }

    /// Whether the slot holds a single token from before this round.
    fn is_waiting(&self, slot: u32) -> bool {
        let slot = &self.slots[slot as usize];
        let old = self.held.as_ref().is_none_or(|held| slot.serial < held.since);
        old && slot.token.as_ref().is_some_and(|token| !self.net.is_source(token))
    }

    /// The single tokens from before this round that offer on a port of `rule`.
    pub fn waiting_for(&self, rule: Rule) -> impl Iterator<Item = (Rule, u32)> {
        let members = self.net.needs(rule).flat_map(|(port, _)| self.members(port));
        members.filter(|member| self.is_waiting(member.slot)).map(move |member| (rule, member.slot))
    }

    pub fn can_fire_with(&self, rule: Rule, slot: u32) -> bool {
        self.is_enabled(rule) && self.is_waiting(slot)
    }

    #[inline(always)]
    fn members(&self, port: Port) -> &[Member] {
        match self.queue(port) {
            Some(queue) => &self.queues[queue as usize].members,
            None => &[],
        }
    }

    #[inline(always)]
    fn queue(&self, port: Port) -> Option<u32> {
        if port.0 < self.fixed { Some(port.0 as u32) } else { self.lent_queues.get(&port).copied() }
    }

    /// Draws tokens for an enabled rule, uniformly. Fails if it drew one token for two ports.
    #[inline(always)]
    fn draw(
        &self,
        rule: Rule,
        with: Option<u32>,
        dice: &mut Dice,
        inputs: &mut Vec<Input>,
    ) -> bool {
        inputs.clear();
        // The wanted token may offer on both ends of a channel; it then takes one of them at random.
        let wanted = with.and_then(|slot| {
            let fits = |&&(queue, _): &&(u32, u32)| {
                self.net.needs(rule).any(|(port, _)| port == self.queues[queue as usize].port)
            };
            let entries: SmallVec<[_; 2]> =
                self.slots[slot as usize].entries.iter().filter(fits).collect();
            entries
                .get(dice.below(entries.len()))
                .map(|&&(queue, at)| (self.queues[queue as usize].port, at as usize))
        });
        for (port, count) in self.net.needs(rule) {
            let members = self.members(port);
            let first = wanted
                .filter(|&(at, _)| at == port)
                .map_or_else(|| dice.below(members.len()), |(_, at)| at);
            let mut take = |at: usize, dice: &mut Dice| {
                inputs.push(Input {
                    token: members[at].slot,
                    way: dice.below(members[at].ways as usize) as u32,
                });
            };
            take(first, dice);
            if count > 1 {
                // Floyd's sampling, among the members other than the first.
                let mut taken = rustc_hash::FxHashSet::default();
                for top in members.len() - count as usize..members.len() - 1 {
                    let pick = Some(dice.below(top + 1))
                        .filter(|pick| !taken.contains(pick))
                        .unwrap_or(top);
                    taken.insert(pick);
                    take(pick + usize::from(pick >= first), dice);
                }
            }
        }
        !matches!(inputs[..], [a, b] if a.token == b.token)
    }

    /// Fires an enabled rule on random tokens, and returns how many tokens that added.
    #[inline(always)]
    pub fn fire(&mut self, rule: Rule, with: Option<u32>, dice: &mut Dice) -> Result<usize, Limit> {
        let mut scratch = self.scratch.take().unwrap_or_default();
        let (chosen, firing) = &mut *scratch;
        while !self.draw(rule, with, dice, chosen) {}
        firing.clear();
        let input =
            |input: &Input| Some((self.slots[input.token as usize].token.as_ref()?, input.way));
        let fired = if let [a, b] = &chosen[..]
            && let (Some(a), Some(b)) = (input(a), input(b))
        {
            self.net.fire(rule, &[a, b], &mut self.fresh, firing)
        } else {
            let inputs: SmallVec<[_; 4]> = chosen.iter().filter_map(input).collect();
            self.net.fire(rule, &inputs, &mut self.fresh, firing)
        };
        let added = firing.spare.len() + firing.made.len();
        let waiting = self.held.as_ref().map_or(0, |held| held.tokens.len());
        if !fired || self.slots.len() - self.free_slots.len() + waiting + added > MAX_TOKENS {
            return Err(TOO_MANY);
        } else if self.fresh.is_spent() {
            return Err(Limit::Names);
        }
        if let Some(record) = &mut self.record {
            let condition = |input: &Input| Input {
                token: self.slots[input.token as usize].serial as u32,
                ..*input
            };
            record.append(
                self.net,
                Move { rule, inputs: chosen.iter().map(condition).collect() },
                firing,
            );
        }
        for input in &*chosen {
            self.take(input.token);
        }
        self.serial += firing.drawn.len() as u64;
        if !firing.spare.is_empty() {
            for (_, token) in firing.spare.drain(..) {
                self.put(token, self.serial);
                self.serial += 1;
            }
        }
        for token in firing.made.drain(..) {
            match &mut self.held {
                Some(held) => held.tokens.push((token, self.serial)),
                None => self.put(token, self.serial),
            }
            self.serial += 1;
        }
        self.scratch = Some(scratch);
        self.settle();
        Ok(added)
    }

    #[inline(always)]
    fn put(&mut self, token: N::Token, serial: u64) {
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.slots.push(Slot { token: None, serial, entries: Vec::new() });
            self.slots.len() as u32 - 1
        });
        self.net.offers(
            &token,
            #[inline(always)]
            |port, ways| {
                let queue = self.queue(port).unwrap_or_else(|| self.open_queue(port));
                self.touch(queue);
                let (entries, members) = (
                    &mut self.slots[slot as usize].entries,
                    &mut self.queues[queue as usize].members,
                );
                members.push(Member { slot, ways, entry: entries.len() as u32 });
                entries.push((queue, members.len() as u32 - 1));
            },
        );
        let slot = &mut self.slots[slot as usize];
        (slot.token, slot.serial) = (Some(token), serial);
    }

    fn open_queue(&mut self, port: Port) -> u32 {
        let queue = self.free_queues.pop().unwrap_or_else(|| {
            self.queues.push(Queue::new(port));
            self.queues.len() as u32 - 1
        });
        self.queues[queue as usize].port = port;
        self.lent_queues.insert(port, queue);
        queue
    }

    /// Removes a token, unless it is a source.
    #[inline(always)]
    fn take(&mut self, slot: u32) {
        let held = &mut self.slots[slot as usize].token;
        if held.as_ref().is_some_and(|token| self.net.is_source(token)) {
            return;
        }
        *held = None;
        while let Some((queue, at)) = self.slots[slot as usize].entries.pop() {
            self.touch(queue);
            let members = &mut self.queues[queue as usize].members;
            if let Some(last) = members.pop()
                && let Some(gap) = members.get_mut(at as usize)
            {
                *gap = last;
                self.slots[last.slot as usize].entries[last.entry as usize].1 = at;
            }
        }
        self.free_slots.push(slot);
    }

    #[inline(always)]
    fn touch(&mut self, queue: u32) {
        if !std::mem::replace(&mut self.queues[queue as usize].changed, true) {
            self.changed.push(queue);
        }
    }

    /// Reviews the rules of the queues that changed, and forgets the empty queues of private channels.
    #[inline(always)]
    fn settle(&mut self) {
        // The two ends of a channel usually change together, and have one rule.
        let mut last = None;
        while let Some(index) = self.changed.pop() {
            let queue = &mut self.queues[index as usize];
            queue.changed = false;
            let port = queue.port;
            if port.0 >= self.fixed && queue.members.is_empty() {
                self.lent_queues.remove(&port);
                self.free_queues.push(index);
            }
            self.net.rules(
                port,
                #[inline(always)]
                |rule| {
                    if last.replace(rule) != Some(rule) {
                        self.review(rule)
                    }
                },
            );
        }
    }

    #[inline(always)]
    fn can_fire(&self, rule: Rule) -> bool {
        // A choice may offer on both ends of a channel, but cannot talk to itself.
        let mut lone = None;
        for (port, count) in self.net.needs(rule) {
            let members = self.members(port);
            if (members.len() as u64) < count
                || matches!(members, [only] if lone.replace(only.slot) == Some(only.slot))
            {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn review(&mut self, rule: Rule) {
        match (self.can_fire(rule), self.enabled_at.get(rule.0)) {
            (true, None) => {
                self.enabled_at.set(rule.0, self.enabled.len() as u32);
                self.enabled.push(rule);
            }
            (false, Some(at)) => {
                self.enabled.swap_remove(at as usize);
                self.enabled_at.remove(rule.0);
                if let Some(moved) = self.enabled.get(at as usize) {
                    self.enabled_at.set(moved.0, at);
                }
            }
            _ => {}
        }
    }
}
