//! The order of a run's events.
//!
//! An event comes after the producers of its tokens. With read, inhibitor and reset arcs that is
//! not enough: a test may pass in one order and fail in another. So the events that have to do with
//! a tested port fall into *phases*, in the order in which they fired: those that only test it,
//! then those that only change its count, and so on. An event that does both is a phase by itself.
//! Each phase comes after the one before.
//!
//! In any order that respects this, a test comes after just the changes that it came after in the
//! run. So it sees the same count, and the order is a firing sequence. Events that only test a port
//! are not ordered by it, so readers are concurrent. All those orders have the same phases.

use super::moves::port_of;
use super::net::{Net, Port};
use super::record::Record;
use crate::algo::order::{Neighbours, Order};
use crate::base::collections::OrderedMap;
use crate::base::id::{EventId, IndexVec};
use rustc_hash::FxHashSet;
use std::hash::Hash;

/// Two phases that would need more pairs than this are joined through one of their changes.
const MAX_PAIRS: usize = 1_000_000;

/// One event must come before another, since one tests a port that the other changes.
#[derive(Clone, Copy, Debug)]
pub struct Precedence {
    pub earlier: EventId,
    pub later: EventId,
    pub port: Port,
}

/// What an event has to do with a port.
#[derive(Clone, Copy)]
struct Contact {
    event: EventId,
    tests: bool,
    /// The tokens that it gives, less those that it takes.
    gain: i64,
}

impl Contact {
    fn shares_phase_with(&self, other: &Contact) -> bool {
        let only_tests = |contact: &Contact| contact.tests && contact.gain == 0;
        (only_tests(self) && only_tests(other)) || (!self.tests && !other.tests)
    }
}

impl<T: Clone + Eq + Hash> Record<T> {
    /// The causal order.
    pub fn order<N: Net<Token = T>>(&self, net: &N) -> Order {
        self.order_with(&self.precedences(net))
    }

    /// The same, from the run's own [`Record::precedences`].
    pub fn order_with(&self, precedences: &[Precedence]) -> Order {
        let mut causes = self.producers();
        for same in precedences.chunk_by(|one, next| one.later == next.later) {
            let own = &mut causes[same[0].later];
            own.extend(same.iter().map(|precedence| precedence.earlier));
            own.sort_unstable();
        }
        Order::new(causes)
    }

    /// The pairs that tests order and no token joins, each once, by their later events.
    pub fn precedences<N: Net<Token = T>>(&self, net: &N) -> Vec<Precedence> {
        if !net.has_test_arcs() {
            return Vec::new();
        }
        let producers = self.producers();
        let mut precedences = Vec::new();
        for (port, contacts) in self.contacts(net) {
            let phases = Vec::from_iter(contacts.chunk_by(Contact::shares_phase_with));
            for pair in phases.windows(2) {
                for [earlier, later] in joins(pair[0], pair[1], &producers) {
                    if producers[later].binary_search(&earlier).is_err() {
                        precedences.push(Precedence { earlier, later, port });
                    }
                }
            }
        }
        precedences.sort_by_key(|precedence| (precedence.later, precedence.earlier));
        precedences.dedup_by_key(|precedence| (precedence.later, precedence.earlier));
        precedences
    }

    /// For each port that some event tests, the events that test it or change its count.
    fn contacts<N: Net<Token = T>>(&self, net: &N) -> OrderedMap<Port, Vec<Contact>> {
        let arcs = self.events.iter().flat_map(|event| net.test_arcs(event.cause.rule));
        let mut contacts: OrderedMap<Port, Vec<Contact>> =
            arcs.map(|arc| (arc.port, Vec::new())).collect();

        for (id, event) in self.events.iter_enumerated() {
            let mut note = |port: Option<Port>, tests: bool, gain: i64| {
                let Some(list) = port.and_then(|port| contacts.get_mut(&port)) else { return };
                match list.last_mut().filter(|contact| contact.event == id) {
                    Some(contact) => contact.gain += gain,
                    None => list.push(Contact { event: id, tests, gain }),
                }
            };
            for arc in net.test_arcs(event.cause.rule) {
                note(Some(arc.port), true, 0);
            }
            for taken in event.cause.tokens() {
                note(port_of(net, self.token(taken)), false, -1);
            }
            for given in self.batch(id).iter() {
                note(port_of(net, self.token(given)), false, 1);
            }
        }
        for list in contacts.values_mut() {
            list.retain(|contact| contact.tests || contact.gain != 0);
        }
        contacts
    }
}

/// Pairs that put one phase before the next. Tokens order some events within each, so it is enough
/// to join the last of the one to the first of the other.
fn joins(
    before: &[Contact],
    after: &[Contact],
    producers: &IndexVec<EventId, Neighbours>,
) -> Vec<[EventId; 2]> {
    let events = |phase: &[Contact]| Vec::from_iter(phase.iter().map(|contact| contact.event));
    let mut last = events(before);
    let causes: FxHashSet<EventId> =
        last.iter().flat_map(|&event| &producers[event]).copied().collect();
    last.retain(|event| !causes.contains(event));

    let members = events(after);
    let is_member = |cause: &EventId| members.binary_search(cause).is_ok();
    let mut first = members.clone();
    first.retain(|&event| !producers[event].iter().any(is_member));

    if last.len() * first.len() <= MAX_PAIRS {
        return last.iter().flat_map(|&one| first.iter().map(move |&other| [one, other])).collect();
    }
    let hub = if before[0].tests { first.remove(0) } else { last.remove(last.len() - 1) };
    let inward = last.into_iter().map(|event| [event, hub]);
    inward.chain(first.into_iter().map(|event| [hub, event])).collect()
}
