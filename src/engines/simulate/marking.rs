//! The marking of a game, indexed by port so that a firing costs only what it touches.
//!
//! Each token lies in a *slot*, and each port has a *queue* of the tokens that offer on it. A slot
//! has an *entry* for each queue that its token stands in, and the entry and the queue's *member*
//! point at each other. So a token leaves a queue in constant time: the last member fills the gap,
//! and that member's entry is corrected.
//!
//! Whether a rule is enabled depends only on the queues of its ports. Adding and removing tokens
//! notes the queues that change, and [`IndexedMarking::settle`] reviews just their rules.
//!
//! Ports with low numbers have a queue each for good. The others, such as the ends of private
//! channels, borrow one while a token offers there, so the index does not grow with the names made.

use crate::base::id::{IndexVec, id_type};
use crate::base::table::Table;
use crate::semantics::net::{Net, Port, Rule, WayCount};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// At most this many ports have a queue for good, since each is made before the first step.
const MAX_FIXED_QUEUES: usize = 1 << 18;

id_type! {
    /// Where a token lies. It is used again once the token is gone.
    pub struct SlotId;
}

id_type! {
    struct QueueId;
}

id_type! {
    /// A position among the members of a queue.
    struct MemberIndex;
}

id_type! {
    /// A position among the entries of a slot.
    struct EntryIndex;
}

id_type! {
    /// A position among the enabled rules.
    struct EnabledIndex;
}

/// A token's number among all the tokens of a game. In a recorded game it is that of its condition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(pub u64);

struct Slot<T> {
    token: Option<T>,
    serial: Serial,
    entries: IndexVec<EntryIndex, Entry>,
}

/// A queue that a token stands in, and where.
#[derive(Clone, Copy)]
struct Entry {
    queue: QueueId,
    member: MemberIndex,
}

/// One token in the queue of a port.
#[derive(Clone, Copy)]
pub struct Member {
    pub slot: SlotId,
    pub ways: WayCount,
    /// Which of the slot's entries points here.
    entry: EntryIndex,
}

/// A port that a token offers on, and the token's position in [`IndexedMarking::members`].
#[derive(Clone, Copy)]
pub struct Standing {
    pub port: Port,
    pub position: usize,
}

struct Queue {
    port: Port,
    members: SmallVec<[Member; 1]>,
    /// Whether it is listed in [`IndexedMarking::changed`].
    is_changed: bool,
}

impl Queue {
    fn new(port: Port) -> Queue {
        Queue { port, members: SmallVec::new(), is_changed: false }
    }
}

/// A marking that knows who offers on each port, and which rules are enabled.
pub struct IndexedMarking<'a, N: Net> {
    net: &'a N,
    slots: IndexVec<SlotId, Slot<N::Token>>,
    free_slots: Vec<SlotId>,
    /// The first `fixed_queues` belong to the ports with those numbers. The others are lent to any
    /// port that has a token.
    queues: IndexVec<QueueId, Queue>,
    fixed_queues: u64,
    free_queues: Vec<QueueId>,
    lent_queues: FxHashMap<Port, QueueId>,
    /// The queues whose rules are still to be reviewed.
    changed: Vec<QueueId>,
    enabled: IndexVec<EnabledIndex, Rule>,
    /// By rule: where it is in `enabled`.
    enabled_at: Table<EnabledIndex>,
}

impl<'a, N: Net> IndexedMarking<'a, N> {
    /// A settled marking of the tokens, whose serial numbers count from 0.
    pub fn new(net: &'a N, tokens: Vec<N::Token>) -> Self {
        let fixed_queues = net.dense().min(MAX_FIXED_QUEUES) as u64;
        let mut marking = IndexedMarking {
            net,
            slots: IndexVec::new(),
            free_slots: Vec::new(),
            queues: (0..fixed_queues).map(Port).map(Queue::new).collect(),
            fixed_queues,
            free_queues: Vec::new(),
            lent_queues: FxHashMap::default(),
            changed: Vec::new(),
            enabled: IndexVec::new(),
            enabled_at: Table::new(net.dense()),
        };

        for (token, serial) in tokens.into_iter().zip(0..) {
            marking.add(token, Serial(serial));
        }
        for &rule in net.unconditional() {
            marking.review(rule);
        }
        marking.settle();
        marking
    }

    #[inline(always)]
    pub fn net(&self) -> &'a N {
        self.net
    }

    #[inline(always)]
    pub fn token_count(&self) -> usize {
        self.slots.len() - self.free_slots.len()
    }

    #[inline(always)]
    pub fn token(&self, slot: SlotId) -> Option<&N::Token> {
        self.slots[slot].token.as_ref()
    }

    /// The serial number of the last token to lie in the slot.
    #[inline(always)]
    pub fn serial(&self, slot: SlotId) -> Serial {
        self.slots[slot].serial
    }

    /// The rules that were enabled when the marking was last settled.
    #[inline(always)]
    pub fn enabled(&self) -> &[Rule] {
        &self.enabled.raw
    }

    pub fn is_enabled(&self, rule: Rule) -> bool {
        self.enabled_at.get(rule.0).is_some()
    }

    /// The tokens that offer on a port.
    #[inline(always)]
    pub fn members(&self, port: Port) -> &[Member] {
        match self.queue(port) {
            Some(queue) => &self.queues[queue].members,
            None => &[],
        }
    }

    /// Everywhere that the token in a slot offers.
    #[inline]
    pub fn standings(&self, slot: SlotId) -> impl Iterator<Item = Standing> {
        let entries = self.slots[slot].entries.iter();
        entries.map(|entry| Standing {
            port: self.queues[entry.queue].port,
            position: entry.member.index(),
        })
    }

    /// The tokens, oldest first.
    pub fn into_tokens(mut self) -> Vec<N::Token> {
        self.slots.sort_by_key(|slot| slot.serial);
        self.slots.into_iter().filter_map(|slot| slot.token).collect()
    }

    #[inline(always)]
    pub fn add(&mut self, token: N::Token, serial: Serial) {
        let slot = match self.free_slots.pop() {
            Some(slot) => slot,
            None => self.slots.push(Slot { token: None, serial, entries: IndexVec::new() }),
        };
        self.net.offers(
            &token,
            #[inline(always)]
            |port, ways| self.join_queue(slot, port, ways),
        );

        let slot = &mut self.slots[slot];
        slot.token = Some(token);
        slot.serial = serial;
    }

    /// Removes a token, unless it is a source.
    #[inline(always)]
    pub fn consume(&mut self, slot: SlotId) {
        let token = &mut self.slots[slot].token;
        if token.as_ref().is_some_and(|token| self.net.is_source(token)) {
            return;
        }
        *token = None;

        while let Some(entry) = self.slots[slot].entries.pop() {
            self.leave_queue(entry);
        }
        self.free_slots.push(slot);
    }

    /// Reviews the rules of the queues that changed, and takes back the lent queues that are empty.
    #[inline(always)]
    pub fn settle(&mut self) {
        // The two ends of a channel usually change together, and have one rule.
        let mut last_reviewed = None;
        while let Some(id) = self.changed.pop() {
            let queue = &mut self.queues[id];
            queue.is_changed = false;
            let port = queue.port;
            if port.0 >= self.fixed_queues && queue.members.is_empty() {
                self.lent_queues.remove(&port);
                self.free_queues.push(id);
            }

            self.net.rules(
                port,
                #[inline(always)]
                |rule| {
                    if last_reviewed != Some(rule) {
                        last_reviewed = Some(rule);
                        self.review(rule);
                    }
                },
            );
        }
    }

    #[inline(always)]
    fn queue(&self, port: Port) -> Option<QueueId> {
        if port.0 < self.fixed_queues {
            Some(QueueId::new(port.0 as usize))
        } else {
            self.lent_queues.get(&port).copied()
        }
    }

    fn lend_queue(&mut self, port: Port) -> QueueId {
        let queue = match self.free_queues.pop() {
            Some(queue) => queue,
            None => self.queues.push(Queue::new(port)),
        };
        self.queues[queue].port = port;
        self.lent_queues.insert(port, queue);
        queue
    }

    #[inline(always)]
    fn join_queue(&mut self, slot: SlotId, port: Port, ways: WayCount) {
        let queue = match self.queue(port) {
            Some(queue) => queue,
            None => self.lend_queue(port),
        };
        self.note_change(queue);

        let entries = &mut self.slots[slot].entries;
        let members = &mut self.queues[queue].members;
        members.push(Member { slot, ways, entry: entries.next_idx() });
        entries.push(Entry { queue, member: MemberIndex::new(members.len() - 1) });
    }

    #[inline(always)]
    fn leave_queue(&mut self, entry: Entry) {
        self.note_change(entry.queue);

        // There is no gap if the last member is the one that leaves.
        let members = &mut self.queues[entry.queue].members;
        if let Some(last) = members.pop()
            && let Some(gap) = members.get_mut(entry.member.index())
        {
            *gap = last;
            self.slots[last.slot].entries[last.entry].member = entry.member;
        }
    }

    #[inline(always)]
    fn note_change(&mut self, id: QueueId) {
        let queue = &mut self.queues[id];
        if !queue.is_changed {
            queue.is_changed = true;
            self.changed.push(id);
        }
    }

    #[inline(always)]
    fn can_fire(&self, rule: Rule) -> bool {
        let mut lone_slot = None;
        for need in self.net.needs(rule) {
            let members = self.members(need.port);
            if (members.len() as u64) < need.count {
                return false;
            }

            // A choice may offer on both ends of a channel, but cannot talk to itself.
            if let [only] = members {
                if lone_slot == Some(only.slot) {
                    return false;
                }
                lone_slot = Some(only.slot);
            }
        }
        true
    }

    /// Lists the rule as enabled exactly if it can fire.
    #[inline(always)]
    fn review(&mut self, rule: Rule) {
        match (self.can_fire(rule), self.enabled_at.get(rule.0)) {
            (true, None) => {
                self.enabled_at.set(rule.0, self.enabled.next_idx());
                self.enabled.push(rule);
            }
            (false, Some(position)) => {
                self.enabled.swap_remove(position);
                self.enabled_at.remove(rule.0);
                if let Some(moved) = self.enabled.get(position) {
                    self.enabled_at.set(moved.0, position);
                }
            }
            (true, Some(_)) | (false, None) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::collections::sorted_unique;
    use crate::engines::simulate::rng::SeededRng;
    use crate::engines::simulate::test_net::{TestNet, port};
    use crate::semantics::moves::all_moves;

    type Marking<'a> = IndexedMarking<'a, TestNet>;

    /// Checks the index against the plain list of its tokens.
    fn assert_agrees(marking: &Marking, list: &[String]) {
        assert_eq!(marking.token_count(), list.len());
        let moves = all_moves(marking.net, &Vec::from_iter(list), |_| ());
        let mut enabled = marking.enabled().to_vec();
        enabled.sort();
        assert_eq!(enabled, sorted_unique(moves.iter().map(|found| found.rule).collect()));

        for letter in ['a', 'b', 'y', 'z'] {
            let offering = list.iter().filter(|token| token.contains(letter));
            assert_eq!(marking.members(port(letter)).len(), offering.count());
        }
        for slot in marking.slots.indices() {
            for standing in marking.standings(slot) {
                assert_eq!(marking.members(standing.port)[standing.position].slot, slot);
            }
        }
    }

    #[test]
    fn the_index_agrees_with_a_plain_list() {
        const TOKENS: [&str; 7] = ["a", "b", "y", "z", "ab", "yz", "az"];
        let rules = ["s: a b ->", "t: y z ->", "u: a a ->", "v: z ->", "w: ->"];
        let net = TestNet::new("", &rules);
        let mut marking = Marking::new(&net, Vec::new());
        let mut list = Vec::new();
        let mut rng = SeededRng::new(1);

        for serial in 0..2_000 {
            let mut full: Vec<SlotId> = marking.slots.indices().collect();
            full.retain(|&slot| marking.token(slot).is_some());
            full.sort_by_key(|&slot| marking.serial(slot));
            // The more tokens there are, the likelier it is that one goes.
            let position = rng.below(8);
            if position < list.len() {
                marking.consume(full[position]);
                list.remove(position);
            } else {
                let token = TOKENS[rng.below(TOKENS.len())];
                marking.add(token.into(), Serial(serial));
                list.push(token.to_string());
            }

            if rng.below(2) == 0 {
                marking.settle();
                assert_agrees(&marking, &list);
            }
        }
        assert_eq!(marking.queues.len(), net.dense() + 2, "lent queues are used again");
        assert_eq!(marking.into_tokens(), list);
    }

    #[test]
    fn a_source_is_never_consumed() {
        let net = TestNet::new("", &["t: a ->"]);
        let mut marking = Marking::new(&net, vec!["!a".into()]);
        marking.consume(SlotId::new(0));
        marking.settle();
        assert_agrees(&marking, &["!a".into()]);
    }
}
