//! The states of Mπ: multisets of connected components, whose steps are worked out once and
//! remembered.
//!
//! The edges of a state are the steps of each component alone, and those of each sender with each
//! receiver on its global channel. Once those are known, an edge costs a look-up and one pass over
//! the state, and no term is touched.

use super::components::{ComponentId, Entry};
use super::item::Item;
use super::model::Pi;
use super::outline::outline;
use super::ports::{GlobalRule, dense_rules};
use super::state::{self, Entries, EntryIndex, Taken};
use super::steps::{Abilities, Meeting, Outcome, Stepper};
use crate::algo::label::Structure;
use crate::base::budget::Budget;
use crate::base::id::{IndexVec, id_type};
use crate::base::limit::Limit;
use crate::base::multiplicity::Multiplicity;
use crate::base::name::{Fresh, Name, Symbol};
use crate::semantics::describe::Describe;
use crate::semantics::logic::steps::Messages;
use crate::semantics::net::{Halt, Label, MAX_TOKENS, Observed};
use crate::semantics::persistent::{self, PersistentSet};
use crate::semantics::record::Record;
use crate::semantics::space::{
    Census, Part, PartId, Reduction, Sample, Space, States, Successors, census_of, offers_send,
    successors_by_moves,
};
use index_vec::index_vec;
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl States for Pi {
    type Space<'a> = PiSpace<'a>;

    fn space(&self) -> PiSpace<'_> {
        PiSpace {
            stepper: Stepper { pi: self, canon: self.canon(), messages: Arc::default() },
            abilities: IndexVec::new(),
            meetings: FxHashMap::default(),
            entries: Entries::new(),
            receivers: Receivers::new(dense_rules(&self.program)),
        }
    }

    fn persistent(&self, tokens: &[&Item]) -> Option<PersistentSet> {
        persistent::by_names(self, tokens)
    }
}

id_type! {
    struct LinkId;
}

impl LinkId {
    /// Ends a list. No link has this id.
    const END: LinkId = LinkId::from_raw_unchecked(u32::MAX);
}

struct ReceiverLink {
    entry: EntryIndex,
    rule: GlobalRule,
    next: LinkId,
}

/// The entries of one state that receive on each rule. They are linked lists in one array, so that
/// a state needs no allocation.
struct Receivers {
    first: IndexVec<GlobalRule, LinkId>,
    links: IndexVec<LinkId, ReceiverLink>,
}

impl Receivers {
    fn new(rule_count: usize) -> Receivers {
        Receivers { first: index_vec![LinkId::END; rule_count], links: IndexVec::new() }
    }

    #[inline]
    fn clear(&mut self) {
        for link in &self.links {
            self.first[link.rule] = LinkId::END;
        }
        self.links.clear();
    }

    #[inline]
    fn add(&mut self, rule: GlobalRule, entry: EntryIndex) {
        if rule >= self.first.next_idx() {
            self.first.resize(rule.index() + 1, LinkId::END);
        }
        let next = self.first[rule];
        self.first[rule] = self.links.push(ReceiverLink { entry, rule, next });
    }

    /// The receivers on a rule, the last added first.
    #[inline]
    fn on(&self, rule: GlobalRule) -> impl Iterator<Item = EntryIndex> {
        let mut next = self.first.get(rule).copied().unwrap_or(LinkId::END);
        std::iter::from_fn(move || {
            let link = self.links.get(next)?;
            next = link.next;
            Some(link.entry)
        })
    }
}

/// The [`Space`] of Mπ.
pub struct PiSpace<'a> {
    stepper: Stepper<'a>,
    abilities: IndexVec<ComponentId, Option<Box<Abilities>>>,
    meetings: FxHashMap<Meeting, Box<[Outcome]>>,
    /// Those of the state that was read last.
    entries: Entries,
    receivers: Receivers,
}

/// Adds an edge for each outcome.
#[inline(always)]
fn add_edges(
    entries: &Entries,
    taken: Taken,
    outcomes: &[Outcome],
    out: &mut Successors,
) -> Result<(), Limit> {
    for outcome in outcomes {
        state::write_after(entries, taken, &outcome.made, &mut out.bytes)?;
        out.finish(outcome.label)?;
    }
    Ok(())
}

/// How many expansions make up an entry. One generator holds all ω copies.
fn expansions(entry: Entry) -> u64 {
    entry.count.finite().unwrap_or(1)
}

impl PiSpace<'_> {
    /// Adds the items of one copy of a component, or one generator of ω copies.
    fn expand(&self, entry: Entry, fresh: &mut Fresh, out: &mut Vec<Item>) {
        self.stepper.pi.components.expand(&self.stepper.canon, entry, fresh, out);
    }

    fn known_abilities(&self, component: ComponentId) -> Option<&Abilities> {
        self.abilities.get(component)?.as_deref()
    }

    fn learn(&mut self, component: ComponentId, budget: &Budget) -> Result<(), Limit> {
        if self.abilities.len() <= component.index() {
            self.abilities.resize_with(component.index() + 1, || None);
        }
        self.abilities[component] = Some(Box::new(self.stepper.abilities(component, budget)?));
        Ok(())
    }

    /// Learns what the components of `entries` can do, and lists those that receive.
    fn list_receivers(&mut self, budget: &Budget) -> Result<(), Limit> {
        self.receivers.clear();
        for index in self.entries.indices() {
            let component = self.entries[index].component;
            if self.known_abilities(component).is_none() {
                self.learn(component, budget)?;
            }
            if let Some(abilities) = &self.abilities[component] {
                for &rule in &abilities.receives {
                    self.receivers.add(rule, index);
                }
            }
        }
        Ok(())
    }

    /// All the edges of the state in `entries`.
    fn all_successors(&mut self, out: &mut Successors) -> Result<(), Limit> {
        if let [Entry { component, count: Multiplicity::ONE }] = self.entries.raw[..] {
            // Such a state is expanded only once, so nothing is gained by remembering its steps.
            let abilities = self.stepper.abilities(component, &out.budget)?;
            return add_edges(&self.entries, Taken::one(EntryIndex::new(0)), &abilities.alone, out);
        }

        self.list_receivers(&out.budget)?;
        for (index, entry) in self.entries.iter_enumerated() {
            let Some(abilities) = &self.abilities[entry.component] else { continue };
            add_edges(&self.entries, Taken::one(index), &abilities.alone, out)?;

            for &rule in &abilities.sends {
                for partner in self.receivers.on(rule) {
                    if partner == index && entry.count == Multiplicity::ONE {
                        continue;
                    }
                    let receiver = self.entries[partner].component;
                    let meeting = Meeting { sender: entry.component, receiver, rule };
                    let outcomes = if let Some(known) = self.meetings.get(&meeting) {
                        known
                    } else {
                        let found = self.stepper.meet(meeting, &out.budget)?;
                        &*self.meetings.entry(meeting).or_insert(found)
                    };
                    add_edges(&self.entries, Taken::two(index, partner), outcomes, out)?;
                }
            }
        }
        Ok(())
    }

    /// Whether a component offers a send on a global channel.
    fn sends_on(&self, entry: Entry, channel: Symbol) -> bool {
        let pi = self.stepper.pi;
        if let Some(abilities) = self.known_abilities(entry.component) {
            return abilities.sends.iter().any(|rule| rule.channel(&pi.program) == channel);
        }
        let mut items = Vec::new();
        self.expand(entry, &mut Fresh::default(), &mut items);
        offers_send(pi, &items, channel)
    }
}

impl Space<Item> for PiSpace<'_> {
    const HAS_PARTS: bool = true;

    #[inline]
    fn read_parts(&mut self, state: &[u8], parts: &mut Vec<Part>) {
        state::read(state, &mut self.entries);
        let part = |entry: &Entry| Part {
            id: PartId::from_raw(entry.component.raw()),
            copies: entry.count,
        };
        parts.clear();
        parts.extend(self.entries.iter().map(part));
    }

    fn write_parts(&mut self, parts: &[Part], out: &mut Vec<u8>) {
        let entry = |part: &Part| Entry {
            component: ComponentId::from_raw(part.id.raw()),
            count: part.copies,
        };
        state::write(&Vec::from_iter(parts.iter().map(entry)), out);
    }

    fn tell_apart(&mut self, messages: &Arc<Messages>) {
        self.stepper.messages = messages.clone();
    }

    fn edge_label(&self, label: &Label) -> Observed {
        self.stepper.messages.label(label)
    }

    fn initial(&mut self, out: &mut Vec<u8>) {
        let items = self.stepper.pi.solution(&mut Fresh::default());
        self.encode(&Vec::from_iter(&items), out);
    }

    fn encode(&mut self, tokens: &[&Item], out: &mut Vec<u8>) {
        state::write(&self.stepper.pi.components.split(&mut self.stepper.canon, tokens), out);
    }

    fn are_equal_fixing(
        &mut self,
        markings: [&[&Item]; 2],
        is_fixed: &dyn Fn(Name) -> bool,
    ) -> bool {
        let is_local = |name: Name| name.is_private() && !is_fixed(name);
        let [first, second] = markings.map(|tokens| self.stepper.canon.whole(tokens, &is_local));
        first == second
    }

    fn decode(&mut self, state: &[u8]) -> Result<Sample<Item>, Limit> {
        state::read(state, &mut self.entries);
        let mut tokens = Vec::new();
        let mut fresh = Fresh::default();
        for &entry in &self.entries {
            for _ in 0..expansions(entry) {
                self.expand(entry, &mut fresh, &mut tokens);
                if tokens.len() > MAX_TOKENS {
                    return Err(Halt::TooManyTokens.into());
                }
            }
        }
        Ok(Sample { tokens, fresh })
    }

    fn successors(
        &mut self,
        state: &[u8],
        reduction: Reduction,
        out: &mut Successors,
    ) -> Result<(), Limit> {
        match reduction {
            Reduction::Stubborn => {
                successors_by_moves(self.stepper.pi, self, state, reduction, out)
            }
            Reduction::None => {
                state::read(state, &mut self.entries);
                self.all_successors(out)
            }
        }
    }

    fn is_finished(&mut self, state: &[u8]) -> bool {
        // One copy of each component is enough to tell.
        state::read(state, &mut self.entries);
        let mut items = Vec::new();
        let mut fresh = Fresh::default();
        for &entry in &self.entries {
            self.expand(entry, &mut fresh, &mut items);
        }
        self.stepper.pi.is_finished(&Vec::from_iter(&items))
    }

    fn shows(&mut self, state: &[u8], target: Symbol) -> bool {
        state::read(state, &mut self.entries);
        self.entries.iter().any(|&entry| self.sends_on(entry, target))
    }

    fn text(&mut self, state: &[u8]) -> String {
        let pi = self.stepper.pi;
        let items = self.decode(state).map(|sample| sample.tokens).unwrap_or_default();
        pi.show_marking(&Vec::from_iter(&items), &pi.namer(&items))
    }

    fn census(&mut self, state: &[u8]) -> Census {
        state::read(state, &mut self.entries);
        let mut items = Vec::new();
        let mut counts = Vec::new();
        let mut fresh = Fresh::default();
        for &entry in &self.entries {
            self.expand(entry, &mut fresh, &mut items);
            counts.resize(items.len(), expansions(entry));
        }
        census_of(self.stepper.pi, items.iter().zip(counts))
    }

    fn outline(&mut self, record: &Record<Item>, structure: &mut Structure) {
        outline(&mut self.stepper.canon, record, structure);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::collections::Numbered;
    use crate::models::pi::testing::{definition, program};
    use std::collections::BTreeSet;

    /// Counts the states, and checks in each that the remembered steps are those of the token game.
    fn state_count(text: &str) -> usize {
        let program = program(text);
        let main = definition(&program, "Main");
        let pi = Pi::new(program, main);
        let mut space = pi.space();
        let mut first = Vec::new();
        space.initial(&mut first);

        let mut states = Numbered::from_iter([first]);
        let mut next = 0;
        while let Some(state) = states.get_index(next).cloned() {
            let mut remembered = Successors::new(&Budget::unlimited());
            let mut played = Successors::new(&Budget::unlimited());
            space.successors(&state, Reduction::None, &mut remembered).unwrap();
            successors_by_moves(&pi, &mut space, &state, Reduction::None, &mut played).unwrap();
            assert_eq!(BTreeSet::from_iter(remembered.iter()), BTreeSet::from_iter(played.iter()));

            states.extend(remembered.iter().map(|(_, target)| target.to_vec()));
            next += 1;
        }
        states.len()
    }

    #[test]
    fn like_clients_are_counted_and_not_told_apart() {
        // Each of three clients is in one of three phases.
        let clients = "C = new r. s<r>.r(); Main = C | C | C | !s(r).r<>;";
        assert_eq!(state_count(clients), 10);
        assert_eq!(
            state_count("C(s) = new r. s<r>.r(); Main = new s. (C(s) | C(s) | C(s) | !s(r).r<>);"),
            10
        );
    }

    #[test]
    fn a_component_meets_its_like_only_if_there_are_two() {
        assert_eq!(state_count("P = a<> + a(); Main = P | P | P;"), 2);
        assert_eq!(state_count("Main = !(a<> + a());"), 1);
    }
}
