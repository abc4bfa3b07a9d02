//! The states of Mπ: multisets of connected components, whose steps are worked out once and remembered.

use super::Pi;
use super::canon::Canon;
use super::components::{Entry, OMEGA, add};
use super::item::Item;
use crate::algo::label::Structure;
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, Name, Symbol};
use crate::base::varint;
use crate::semantics::moves::{after, each_move, fire};
use crate::semantics::record::Record;
use crate::semantics::space::{
    Space, States, Successors, census_of, offers_send, successors_by_moves,
};
use crate::semantics::{Describe, MAX_TOKENS, Move, Net, Observed, Port, Rule};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What a step leaves of the one or two components that take part.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Outcome {
    label: Observed,
    made: SmallVec<[Entry; 4]>,
}

/// What one component can do.
struct Abilities {
    alone: Box<[Outcome]>,
    /// The rules of the global channels that it sends on, and those that it receives on.
    sends: SmallVec<[u32; 2]>,
    receives: SmallVec<[u32; 2]>,
}

pub struct PiSpace<'a> {
    steps: Steps<'a>,
    abilities: Vec<Option<Box<Abilities>>>,
    /// By sender, receiver and rule.
    meetings: FxHashMap<(u32, u32, u32), Box<[Outcome]>>,
    entries: Vec<Entry>,
    /// The receivers of the current state as linked lists: the head for each rule, and (entry, rule, next) cells.
    first_receiver: Vec<u32>,
    receivers: Vec<(u32, u32, u32)>,
}

const END: u32 = u32::MAX;

/// Works out steps on instances of components.
struct Steps<'a> {
    net: &'a Pi,
    canon: Canon<'a>,
}

impl Steps<'_> {
    fn outcomes(
        &mut self,
        items: &[Item],
        moves: Vec<Move>,
        fresh: &Fresh,
        budget: &Budget,
    ) -> Result<Box<[Outcome]>, Limit> {
        let tokens: Vec<_> = items.iter().collect();
        let outcome = |chosen: Move| {
            budget.check()?;
            let firing =
                fire(self.net, &chosen, |index| tokens[index as usize], &mut fresh.clone())?;
            let made = self
                .net
                .components
                .split(&mut self.canon, &after(self.net, &tokens, &chosen, &firing));
            Ok(Outcome { label: firing.label.observed(), made: made.into() })
        };
        let mut outcomes = moves.into_iter().map(outcome).collect::<Result<Vec<_>, _>>()?;
        outcomes.sort_unstable();
        outcomes.dedup();
        Ok(outcomes.into())
    }

    /// The moves among the items of rank 0 and 1 that `wanted` accepts, by position in `items`.
    fn moves(&self, items: &[Item], ranks: &[u8], wanted: impl Fn(&Move) -> bool) -> Vec<Move> {
        let active: Vec<u32> =
            (0..items.len() as u32).filter(|&index| ranks[index as usize] < 2).collect();
        let (tokens, mut moves) =
            (active.iter().map(|&index| &items[index as usize]).collect::<Vec<_>>(), Vec::new());
        each_move(self.net, &tokens, |index| index, &mut |mut found| {
            found.inputs.iter_mut().for_each(|input| input.token = active[input.token as usize]);
            let rank: u8 = found.inputs.iter().map(|input| ranks[input.token as usize]).sum();
            moves.extend((rank <= 1 && wanted(&found)).then_some(found));
            true
        });
        moves
    }

    fn abilities(&mut self, component: u32, budget: &Budget) -> Result<Abilities, Limit> {
        let mut fresh = Fresh::default();
        let instance = self.net.components.instance(&self.canon, component, &mut fresh);
        let mut ends = [SmallVec::new(), SmallVec::new()];
        for item in &instance.items {
            self.net.offers(item, |Port(port), _| {
                ends[port as usize % 2].extend(
                    (2..self.net.dense() as u64).contains(&port).then_some((port / 2) as u32),
                )
            });
        }
        let [sends, receives] = ends
            .map(|mut rules: SmallVec<[u32; 2]>| (rules.sort_unstable(), rules.dedup(), rules).2);
        let moves = self.moves(&instance.items, &instance.ranks, |_| true);
        Ok(Abilities {
            alone: self.outcomes(&instance.items, moves, &fresh, budget)?,
            sends,
            receives,
        })
    }

    fn meeting(
        &mut self,
        (sender, receiver, rule): (u32, u32, u32),
        budget: &Budget,
    ) -> Result<Box<[Outcome]>, Limit> {
        let mut fresh = Fresh::default();
        let [mut both, mut other] = [sender, receiver]
            .map(|component| self.net.components.instance(&self.canon, component, &mut fresh));
        let border = both.items.len() as u32;
        both.items.append(&mut other.items);
        both.ranks.append(&mut other.ranks);
        let crosses = |found: &Move| {
            found.rule == Rule(rule.into())
                && found.inputs[0].token < border
                && found.inputs[1].token >= border
        };
        let moves = self.moves(&both.items, &both.ranks, crosses);
        self.outcomes(&both.items, moves, &fresh, budget)
    }
}

fn read(mut state: &[u8], entries: &mut Vec<Entry>) {
    entries.clear();
    let mut component = 0;
    while let Some(word) = varint::take(&mut state) {
        component += (word >> 1) as u32;
        entries.push((
            component,
            if word & 1 == 0 {
                1
            } else {
                (varint::take(&mut state).unwrap_or(0) as u32).wrapping_sub(1)
            },
        ));
    }
}

/// Writes entries in ascending order, each as its distance from the last, and a multiplicity if that is not 1.
struct Writer<'a> {
    out: &'a mut Vec<u8>,
    last: u32,
}

impl Writer<'_> {
    #[inline]
    fn entry(&mut self, (component, count): Entry) {
        if count != 0 {
            varint::put(u64::from(component - self.last) << 1 | u64::from(count != 1), self.out);
            self.last = component;
            if count != 1 {
                varint::put(count.wrapping_add(1).into(), self.out);
            }
        }
    }
}

/// Writes the state that is left when the entries at `taken` each lose a copy and `outcome` is added.
#[inline]
fn write_after(
    entries: &[Entry],
    taken: [usize; 2],
    outcome: &Outcome,
    out: &mut Successors,
) -> Result<(), Limit> {
    let (mut writer, mut made) = (Writer { out: &mut out.bytes, last: 0 }, &outcome.made[..]);
    for (index, &(component, mut count)) in entries.iter().enumerate() {
        if count != OMEGA {
            count -= u32::from(index == taken[0]) + u32::from(index == taken[1]);
        }
        while let Some((&next, rest)) = made.split_first().filter(|(next, _)| next.0 <= component) {
            made = rest;
            if next.0 == component {
                count = add(count, next.1).ok_or(Limit::Tokens(u64::from(OMEGA) - 1))?;
            } else {
                writer.entry(next);
            }
        }
        writer.entry((component, count));
    }
    made.iter().for_each(|&entry| writer.entry(entry));
    out.finish(outcome.label)
}

impl PiSpace<'_> {
    fn learn(&mut self, component: usize, budget: &Budget) -> Result<(), Limit> {
        if self.abilities.get(component).is_none_or(Option::is_none) {
            self.abilities.resize_with(self.abilities.len().max(component + 1), || None);
            self.abilities[component] =
                Some(Box::new(self.steps.abilities(component as u32, budget)?));
        }
        Ok(())
    }

    /// One copy of each component of the state, with its multiplicity; ω counts as 1.
    fn kinds(&mut self, state: &[u8]) -> Vec<(Vec<Item>, u64)> {
        read(state, &mut self.entries);
        let mut fresh = Fresh::default();
        let kind = |&entry: &Entry| {
            let mut items = Vec::new();
            self.steps.net.components.expand(&self.steps.canon, entry, &mut fresh, &mut items);
            (items, if entry.1 == OMEGA { 1 } else { entry.1.into() })
        };
        self.entries.iter().map(kind).collect()
    }

    fn samples(&mut self, state: &[u8]) -> Vec<Item> {
        self.kinds(state).into_iter().flat_map(|(items, _)| items).collect()
    }

    fn all_successors(&mut self, out: &mut Successors) -> Result<(), Limit> {
        if let [(component, 1)] = self.entries[..] {
            // Such a state is expanded only once, so nothing is gained by remembering its steps.
            return self
                .steps
                .abilities(component, &out.budget)?
                .alone
                .iter()
                .try_for_each(|outcome| write_after(&self.entries, [0, usize::MAX], outcome, out));
        }
        self.receivers.drain(..).for_each(|(_, rule, _)| self.first_receiver[rule as usize] = END);
        for index in 0..self.entries.len() {
            let component = self.entries[index].0 as usize;
            self.learn(component, &out.budget)?;
            for &rule in self.abilities[component].iter().flat_map(|abilities| &abilities.receives)
            {
                let next = std::mem::replace(
                    &mut self.first_receiver[rule as usize],
                    self.receivers.len() as u32,
                );
                self.receivers.push((index as u32, rule, next));
            }
        }
        for (index, &(component, count)) in self.entries.iter().enumerate() {
            let Some(abilities) = &self.abilities[component as usize] else { continue };
            abilities.alone.iter().try_for_each(|outcome| {
                write_after(&self.entries, [index, usize::MAX], outcome, out)
            })?;
            for &rule in &abilities.sends {
                let mut cell = self.first_receiver[rule as usize];
                while let Some(&(partner, _, next)) = self.receivers.get(cell as usize) {
                    cell = next;
                    if partner as usize == index && count < 2 {
                        continue;
                    }
                    let key = (component, self.entries[partner as usize].0, rule);
                    let outcomes = match self.meetings.get(&key) {
                        Some(known) => known,
                        None => &*self
                            .meetings
                            .entry(key)
                            .or_insert(self.steps.meeting(key, &out.budget)?),
                    };
                    outcomes.iter().try_for_each(|outcome| {
                        write_after(&self.entries, [index, partner as usize], outcome, out)
                    })?;
                }
            }
        }
        Ok(())
    }
}

impl Space<Item> for PiSpace<'_> {
    fn initial(&mut self, out: &mut Vec<u8>) {
        let items = self.steps.net.solution(&mut Fresh::default());
        self.encode(&items.iter().collect::<Vec<_>>(), out);
    }

    fn encode(&mut self, tokens: &[&Item], out: &mut Vec<u8>) {
        let mut writer = Writer { out, last: 0 };
        self.steps
            .net
            .components
            .split(&mut self.steps.canon, tokens)
            .into_iter()
            .for_each(|entry| writer.entry(entry));
    }

    fn are_equal_fixing(
        &mut self,
        markings: [&[&Item]; 2],
        is_fixed: &dyn Fn(Name) -> bool,
    ) -> bool {
        let canon = &mut self.steps.canon;
        let [first, second] = markings.map(|tokens| {
            let mut form = canon.whole(tokens, &|name| name.is_private() && !is_fixed(name));
            canon.settle(&mut form);
            form
        });
        first == second
    }

    fn decode(&mut self, state: &[u8]) -> Result<(Vec<Item>, Fresh), Limit> {
        read(state, &mut self.entries);
        let (mut items, mut fresh) = (Vec::new(), Fresh::default());
        for &entry in &self.entries {
            for _ in 0..if entry.1 == OMEGA { 1 } else { entry.1 } {
                self.steps.net.components.expand(&self.steps.canon, entry, &mut fresh, &mut items);
                if items.len() > MAX_TOKENS {
                    return Err(Limit::Tokens(MAX_TOKENS as u64));
                }
            }
        }
        Ok((items, fresh))
    }

    fn successors(
        &mut self,
        state: &[u8],
        stubborn: bool,
        out: &mut Successors,
    ) -> Result<(), Limit> {
        if stubborn {
            return successors_by_moves(self.steps.net, self, state, true, out);
        }
        read(state, &mut self.entries);
        self.all_successors(out)
    }

    fn is_finished(&mut self, state: &[u8]) -> bool {
        let items = self.samples(state);
        self.steps.net.is_finished(&items.iter().collect::<Vec<_>>())
    }

    fn shows(&mut self, state: &[u8], target: Symbol) -> bool {
        read(state, &mut self.entries);
        let classes = self.steps.net.program.arity_classes;
        (0..self.entries.len()).any(|index| {
            let component = self.entries[index].0 as usize;
            match self.abilities.get(component) {
                Some(Some(abilities)) => {
                    abilities.sends.iter().any(|rule| (rule - 1) / classes == target.0)
                }
                _ => {
                    let mut items = Vec::new();
                    self.steps.net.components.expand(
                        &self.steps.canon,
                        self.entries[index],
                        &mut Fresh::default(),
                        &mut items,
                    );
                    offers_send(self.steps.net, &items, target)
                }
            }
        })
    }

    fn text(&mut self, state: &[u8]) -> String {
        let items = self.decode(state).map(|(items, _)| items).unwrap_or_default();
        self.steps
            .net
            .show_marking(&items.iter().collect::<Vec<_>>(), &self.steps.net.namer(&items))
    }

    fn census(&mut self, state: &[u8]) -> Vec<(String, u64)> {
        let kinds = self.kinds(state);
        census_of(
            self.steps.net,
            kinds.iter().flat_map(|(items, count)| items.iter().map(|item| (item, *count))),
        )
    }

    fn outline(&mut self, record: &Record<Item>, structure: &mut Structure) {
        super::outline::outline(&mut self.steps.canon, record, structure);
    }
}

impl States for Pi {
    type Space<'a> = PiSpace<'a>;

    fn space(&self) -> PiSpace<'_> {
        PiSpace {
            steps: Steps { net: self, canon: self.canon() },
            abilities: Vec::new(),
            meetings: FxHashMap::default(),
            entries: Vec::new(),
            first_receiver: vec![END; self.dense() / 2],
            receivers: Vec::new(),
        }
    }

    fn persistent(&self, tokens: &[&Item]) -> Option<Vec<bool>> {
        crate::semantics::persistent::by_names(self, tokens)
    }
}
