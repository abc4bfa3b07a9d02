//! The marking of a game, indexed by port so that a firing costs only what it touches.

use super::dice::Dice;
use super::table::Table;
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::net::record::Record;
use crate::net::{Firing, Input, MAX_TOKENS, Move, Net, Port, Rule};
use smallvec::SmallVec;

const TOO_MANY: Limit = Limit::Tokens(MAX_TOKENS as u64);

struct Slot<T> {
    token: Option<T>,
    /// Its number among all the tokens of the game, which in a recorded game is its condition.
    serial: u64,
    /// Each queue that the token stands in, and where.
    entries: SmallVec<[(u32, u32); 2]>,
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
    members: Vec<Member>,
    /// Whether it is listed in `changed`.
    changed: bool,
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
    queues: Vec<Queue>,
    free_queues: Vec<u32>,
    queue_of: Table,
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
        let mut board = Board {
            net,
            slots: Vec::new(),
            free_slots: Vec::new(),
            queues: Vec::new(),
            free_queues: Vec::new(),
            queue_of: Table::new(net.dense()),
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
        self.held.take().into_iter().flat_map(|held| held.tokens).for_each(|(token, serial)| self.put(token, serial));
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
        self.queue_of.get(port.0).map_or(&[], |queue| &self.queues[queue as usize].members)
    }

    /// Draws tokens for an enabled rule, uniformly. Fails if it drew one token for two ports.
    #[inline(always)]
    fn draw(&self, rule: Rule, with: Option<u32>, dice: &mut Dice, inputs: &mut Vec<Input>) -> bool {
        inputs.clear();
        // The wanted token may offer on both ends of a channel; it then takes one of them at random.
        let wanted = with.and_then(|slot| {
            let fits = |&&(queue, _): &&(u32, u32)| {
                self.net.needs(rule).any(|(port, _)| port == self.queues[queue as usize].port)
            };
            let entries: SmallVec<[_; 2]> = self.slots[slot as usize].entries.iter().filter(fits).collect();
            entries.get(dice.below(entries.len())).map(|&&(queue, at)| (self.queues[queue as usize].port, at as usize))
        });
        for (port, count) in self.net.needs(rule) {
            let members = self.members(port);
            let first = wanted.filter(|&(at, _)| at == port).map_or_else(|| dice.below(members.len()), |(_, at)| at);
            let mut take = |at: usize, dice: &mut Dice| {
                inputs.push(Input { token: members[at].slot, way: dice.below(members[at].ways as usize) as u32 });
            };
            take(first, dice);
            if count > 1 {
                // Floyd's sampling, among the members other than the first.
                let mut taken = rustc_hash::FxHashSet::default();
                for top in members.len() - count as usize..members.len() - 1 {
                    let pick = Some(dice.below(top + 1)).filter(|pick| !taken.contains(pick)).unwrap_or(top);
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
        let input = |input: &Input| Some((self.slots[input.token as usize].token.as_ref()?, input.way));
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
            let condition = |input: &Input| Input { token: self.slots[input.token as usize].serial as u32, ..*input };
            record.append(self.net, Move { rule, inputs: chosen.iter().map(condition).collect() }, firing);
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
            self.slots.push(Slot { token: None, serial, entries: SmallVec::new() });
            self.slots.len() as u32 - 1
        });
        self.net.offers(
            &token,
            #[inline(always)]
            |port, ways| {
                let queue = self.queue_of.get(port.0).unwrap_or_else(|| self.open_queue(port));
                self.touch(queue);
                let (entries, members) =
                    (&mut self.slots[slot as usize].entries, &mut self.queues[queue as usize].members);
                members.push(Member { slot, ways, entry: entries.len() as u32 });
                entries.push((queue, members.len() as u32 - 1));
            },
        );
        let slot = &mut self.slots[slot as usize];
        (slot.token, slot.serial) = (Some(token), serial);
    }

    fn open_queue(&mut self, port: Port) -> u32 {
        let queue = self.free_queues.pop().unwrap_or_else(|| {
            self.queues.push(Queue { port, members: Vec::new(), changed: false });
            self.queues.len() as u32 - 1
        });
        self.queues[queue as usize].port = port;
        self.queue_of.set(port.0, queue);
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
            members.swap_remove(at as usize);
            if let Some(moved) = members.get(at as usize) {
                self.slots[moved.slot as usize].entries[moved.entry as usize].1 = at;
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
            if queue.members.is_empty() && !self.queue_of.is_dense(port.0) {
                self.queue_of.remove(port.0);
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
            if (members.len() as u64) < count || matches!(members, [only] if lone.replace(only.slot) == Some(only.slot))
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
