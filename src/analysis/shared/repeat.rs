//! The part of a witness that repeats for ever, and who is left out of it.

use crate::base::budget::Budget;
use crate::base::id::{ConditionId, EventId};
use crate::base::name::Name;
use crate::engines::verify::Duty;
use crate::semantics::logic::testimony::{cut_at, each_cut};
use crate::semantics::net::{Direction, RuleShape};
use crate::semantics::record::Record;
use crate::semantics::space::{Space, States};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug)]
pub struct Repeat {
    /// This event and all later ones repeat.
    pub first: EventId,
    /// Tokens at the end, each with the equal one that the loop began by taking.
    pub returns: Vec<[ConditionId; 2]>,
    /// The tokens of a step that is possible all along, and is never taken.
    pub ignored: Vec<ConditionId>,
    /// The other tokens that wait, and are never taken.
    pub starved: Vec<ConditionId>,
}

impl Repeat {
    /// `None` unless the run ends in the state that it had after `stem` events.
    pub fn of_loop<N: States>(net: &N, record: &Record<N::Token>, stem: usize) -> Option<Repeat> {
        let [before, after] = states_round(&mut net.space(), record, stem)?;
        if before != after {
            return None;
        }
        let mut repeat = Repeat::new(record, stem);
        repeat.add_idle(net, record);
        Some(repeat)
    }

    /// `None` unless the run ends with all that it had after `stem` events, and more.
    pub fn of_pump<N: States>(net: &N, record: &Record<N::Token>, stem: usize) -> Option<Repeat> {
        let mut space = net.space();
        let [before, after] = states_round(&mut space, record, stem)?.map(|state| {
            let mut parts = Vec::new();
            space.read_parts(&state, &mut parts);
            FxHashMap::from_iter(parts.into_iter().map(|part| (part.id, part.copies)))
        });
        let keeps_all = before.iter().all(|(part, copies)| after.get(part) >= Some(copies));
        let mut gains = after.iter().filter(|&(part, copies)| before.get(part) != Some(copies));
        let is_pump = keeps_all
            && gains.clone().all(|(&part, _)| !space.is_fragile(part))
            && gains.any(|(_, copies)| !copies.is_omega());
        is_pump.then(|| Repeat::new(record, stem))
    }

    fn new<T: Clone + Eq + std::hash::Hash>(record: &Record<T>, stem: usize) -> Repeat {
        let first = EventId::new(stem);
        let mut taken = FxHashMap::<&T, Vec<ConditionId>>::default();
        for id in cut_at(record, stem).into_iter().rev() {
            if record.conditions[id].consumer.is_some() {
                taken.entry(record.token(id)).or_default().push(id);
            }
        }
        let made =
            record.cut().into_iter().filter(|&id| record.conditions[id].producer >= Some(first));
        let returns =
            made.filter_map(|id| Some([id, taken.get_mut(record.token(id))?.pop()?])).collect();
        Repeat { first, returns, ignored: Vec::new(), starved: Vec::new() }
    }

    pub fn has(&self, event: EventId) -> bool {
        event >= self.first
    }

    /// The tokens that the loop makes and does not give back for one that it took.
    pub fn surplus<T: Clone + Eq + std::hash::Hash>(&self, record: &Record<T>) -> Vec<ConditionId> {
        let returned: FxHashSet<ConditionId> = self.returns.iter().map(|&[end, _]| end).collect();
        let is_new = |id: &ConditionId| record.conditions[*id].producer >= Some(self.first);
        record.cut().into_iter().filter(|id| is_new(id) && !returned.contains(id)).collect()
    }

    fn add_idle<N: States>(&mut self, net: &N, record: &Record<N::Token>) {
        let events = record.events.iter().skip(self.first.index());
        let taken = events.flat_map(|event| event.cause.tokens()).map(|id| record.token(id));
        let taken: FxHashSet<&N::Token> = taken.collect();
        let start = cut_at(record, self.first.index());
        let marking = Vec::from_iter(start.iter().map(|&id| record.token(id)));
        let idle =
            Vec::from_iter(start.iter().copied().filter(|&id| !taken.contains(record.token(id))));

        // If the loop ends with the roles of some names changed, it may come to these next time.
        let mut names = FxHashSet::<Name>::default();
        for &id in &idle {
            net.names(record.token(id), &mut |name| {
                names.insert(name);
            });
        }
        if !net
            .space()
            .are_equal_fixing([&marking, &record.marking()], &|name| names.contains(&name))
        {
            return;
        }

        let mut unmet = Duty::all_of(net, &marking);
        let token = |condition| record.token(condition);
        let _ = each_cut(record, self.first.index(), &Budget::unlimited(), |event, cut| {
            let taken = || event.cause.tokens().map(token);
            unmet.retain(|duty| {
                !duty.is_met(net, event.cause.rule, taken(), cut.iter().copied().map(token))
            });
        });
        let mut wanted = Vec::from_iter(unmet.iter().take(1).flat_map(|duty| &duty.tokens));
        for id in idle {
            let token = record.token(id);
            if let Some(position) = wanted.iter().position(|&other| other == token) {
                wanted.remove(position);
                self.ignored.push(id);
            } else if is_waiting(net, token)
                && !unmet.iter().any(|duty| duty.tokens.contains(token))
            {
                self.starved.push(id);
            }
        }
    }
}

/// The states after `stem` events and at the end, if there are events between them.
fn states_round<T: Clone + Eq + std::hash::Hash>(
    space: &mut impl Space<T>,
    record: &Record<T>,
    stem: usize,
) -> Option<[Vec<u8>; 2]> {
    (stem < record.events.len()).then(|| {
        [stem, record.events.len()].map(|fired| {
            let tokens =
                Vec::from_iter(cut_at(record, fired).into_iter().map(|id| record.token(id)));
            let mut state = Vec::new();
            space.encode(&tokens, &mut state);
            state
        })
    })
}

/// Whether it has more to do than to be a server, or a message that is left for the outside.
fn is_waiting<N: States>(net: &N, token: &N::Token) -> bool {
    if N::RULES == RuleShape::Transitions {
        let mut has_consumer = false;
        net.offers(token, |port, _| net.rules(port, |_| has_consumer = true));
        return has_consumer;
    }
    let mut receives = false;
    net.waits(token, &mut |wait| receives |= wait.direction == Direction::Receive);
    let goes_on = || net.branches(token, &net.namer([token])).iter().any(|branch| branch.goes_on);
    !net.is_source(token) && (receives || goes_on())
}
