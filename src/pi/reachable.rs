//! The reachable part of Mπ as a P/T net: molecules are places, and the communications that can happen are
//! transitions. It is found by Karp and Miller's search, which ends even where tokens pile up without bound.

use super::Pi;
use super::canon::{Canon, Form};
use super::item::Item;
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, Name, Numbered, OrderedMap};
use crate::net::moves::{each_move, fire};
use crate::net::{Describe, Label, Move};
use std::collections::BTreeMap;

/// Replicated: ω tokens.
pub const OMEGA: u64 = u64::MAX;
/// As many as one likes, but finitely many.
pub const MANY: u64 = u64::MAX - 1;

const SHOWN_PLACES: u32 = 100;
const EXPORTED_PLACES: u32 = 10_000;

/// Places with their tokens, in ascending order.
pub type Marking = Vec<(u32, u64)>;

pub struct Transition {
    pub label: Label,
    pub pre: Marking,
    pub post: Marking,
    /// The new names that it makes.
    names: Vec<Name>,
}

pub struct Reachable {
    /// A molecule, or a generator whose copies have names of their own.
    pub places: Vec<Item>,
    pub transitions: Vec<Transition>,
    /// The first is the initial one.
    pub markings: Vec<Marking>,
    /// The limit at which the search was cut off.
    pub limit: Option<Limit>,
    /// Whether some transition has to make a name while the last one that it made is still in use. No finite net with
    /// these places then behaves as the model does.
    pub needs_more_names: bool,
}

fn plus(a: u64, b: u64) -> u64 {
    if a.max(b) >= MANY { a.max(b) } else { a.saturating_add(b).min(MANY) }
}

pub fn tokens_on(marking: &[(u32, u64)], place: u32) -> u64 {
    marking.binary_search_by_key(&place, |entry| entry.0).map_or(0, |at| marking[at].1)
}

impl Transition {
    /// The tokens on a place after a firing.
    pub fn after(&self, place: u32, before: u64) -> u64 {
        plus(if before >= MANY { before } else { before - tokens_on(&self.pre, place) }, tokens_on(&self.post, place))
    }
}

struct Search<'a> {
    net: &'a Pi,
    canon: Canon<'a>,
    fresh: Fresh,
    /// Equal molecules that will make names are different places of Mπ; the number tells them apart.
    places: OrderedMap<(Form, usize), Item>,
    transitions: Vec<Transition>,
    /// The transitions made so far for a move, whose tokens are places.
    instances: OrderedMap<Move, Vec<usize>>,
    needs_more_names: bool,
}

impl Search<'_> {
    fn marking(&mut self, items: impl Iterator<Item = Item>) -> Marking {
        let (mut marking, mut equal) = (BTreeMap::new(), OrderedMap::<Form, usize>::default());
        for item in items {
            let (item, count) = match item {
                Item::Generator(generator) if generator.locals.is_empty() => (generator.items[0].clone(), OMEGA),
                Item::Generator(_) => (item, OMEGA),
                Item::Molecule(_) => (item, 1),
            };
            for mut form in self.canon.solution(&[&item], &|_| false) {
                self.canon.settle(&mut form);
                let is_numbered = count == 1 && self.net.makes_names(&item);
                let number = if is_numbered {
                    *equal.entry(form.clone()).and_modify(|number| *number += 1).or_default()
                } else {
                    0
                };
                let entry = self.places.entry((form, number));
                let tokens = marking.entry(entry.index() as u32).or_default();
                *tokens = plus(*tokens, count);
                entry.or_insert_with(|| item.clone());
            }
        }
        marking.into_iter().collect()
    }

    /// The transition for a move, whose tokens are places.
    fn transition(&mut self, chosen: &Move, in_use: &Numbered<Name>) -> Result<usize, Limit> {
        let known = self.instances.get(chosen).map_or(&[][..], Vec::as_slice);
        if let Some(&usable) =
            known.iter().find(|&&index| self.transitions[index].names.iter().all(|name| !in_use.contains(name)))
        {
            return Ok(usable);
        }
        self.needs_more_names |= !known.is_empty();
        let older = self.fresh.mark();
        let mut firing = fire(self.net, chosen, |place| &self.places[place as usize], &mut self.fresh)?;
        let (mut names, mut pre) = (Vec::new(), BTreeMap::new());
        let made: Vec<_> = firing
            .added()
            .inspect(|item| item.each_name(&mut |name| names.extend((name.serial() > older).then_some(name))))
            .collect();
        chosen.inputs.iter().for_each(|input| *pre.entry(input.token).or_default() += 1);
        let made = Transition {
            label: firing.label,
            pre: pre.into_iter().collect(),
            post: self.marking(made.into_iter()),
            names,
        };
        let is_same = |other: &Transition| {
            other.pre == made.pre && other.post == made.post && other.label.observed() == made.label.observed()
        };
        let index = self.transitions.iter().position(is_same).unwrap_or(self.transitions.len());
        self.transitions.extend((index == self.transitions.len()).then_some(made));
        self.instances.entry(chosen.clone()).or_default().push(index);
        Ok(index)
    }

    fn successors(&mut self, marking: &Marking, max_places: usize) -> Result<Vec<Marking>, Limit> {
        // Two tokens of a molecule are as many as a transition can take. A generator stands for all its copies.
        let copies = |&(place, count): &(u32, u64)| {
            std::iter::repeat_n(
                place,
                if matches!(self.places[place as usize], Item::Generator(_)) { 1 } else { count.min(2) as usize },
            )
        };
        let places: Vec<u32> = marking.iter().flat_map(copies).collect();
        let (tokens, mut moves, mut in_use) = (
            places.iter().map(|&place| &self.places[place as usize]).collect::<Vec<_>>(),
            Vec::new(),
            Numbered::default(),
        );
        tokens.iter().for_each(|token| self.net.names(token, &mut |name| _ = name.is_private() && in_use.insert(name)));
        each_move(self.net, &tokens, |index| places[index], &mut |found| (moves.push(found), true).1);
        let successor = |mut chosen: Move| {
            if self.places.len() > max_places || self.transitions.len() > 8 * max_places {
                return Err(Limit::Places(max_places as u64));
            }
            chosen.inputs.iter_mut().for_each(|input| input.token = places[input.token as usize]);
            let index = self.transition(&chosen, &in_use)?;
            let transition = &self.transitions[index];
            let mut touched: Vec<u32> = marking.iter().chain(&transition.post).map(|entry| entry.0).collect();
            touched.sort_unstable();
            touched.dedup();
            Ok(touched
                .into_iter()
                .map(|place| (place, transition.after(place, tokens_on(marking, place))))
                .filter(|entry| entry.1 > 0)
                .collect())
        };
        moves.into_iter().map(successor).collect()
    }
}

/// Where a marking has all of an ancestor's tokens and more, the way between them can be repeated.
fn accelerate(marking: &mut Marking, ancestor: &Marking) {
    if ancestor.len() <= marking.len() && ancestor.iter().all(|&(place, count)| tokens_on(marking, place) >= count) {
        // A step that released a replication has changed what the way does, so it must be seen to repeat again.
        if marking.iter().all(|&(place, count)| count != OMEGA || tokens_on(ancestor, place) == OMEGA) {
            marking
                .iter_mut()
                .filter(|(place, count)| *count > tokens_on(ancestor, *place))
                .for_each(|entry| entry.1 = MANY);
        }
    }
}

/// With `is_for_export`, the search stops as soon as it is clear that no finite net will do. An export has a higher
/// default limit until a transition makes a name: such nets seldom end, and their markings multiply with their places.
pub fn reachable(net: &Pi, max_places: Option<u32>, is_for_export: bool, budget: &Budget) -> Reachable {
    let (places, instances) = (OrderedMap::default(), OrderedMap::default());
    let mut search = Search {
        net,
        canon: net.canon(),
        fresh: Fresh::default(),
        places,
        transitions: Vec::new(),
        instances,
        needs_more_names: false,
    };
    let items = net.solution(&mut search.fresh);
    let first_names = search.fresh.mark();
    // Each marking with the position of the one that it was found from.
    let mut markings = OrderedMap::from_iter([(search.marking(items.into_iter()), None)]);
    let mut explore = || {
        for at in 0.. {
            let Some((marking, _)) = markings.get_index(at).filter(|_| !(is_for_export && search.needs_more_names))
            else {
                break;
            };
            budget.progress(at, markings.len())?;
            let usual =
                if is_for_export && search.fresh.mark() == first_names { EXPORTED_PLACES } else { SHOWN_PLACES };
            for mut next in search.successors(marking, max_places.unwrap_or(usual) as usize)? {
                if !markings.contains_key(&next) {
                    let ancestors =
                        std::iter::successors(markings.get_index(at), |(_, parent)| markings.get_index((**parent)?));
                    ancestors.for_each(|(ancestor, _)| accelerate(&mut next, ancestor));
                    markings.entry(next).or_insert(Some(at));
                }
            }
        }
        Ok(())
    };
    let limit = explore().err();
    let Search { places, transitions, needs_more_names, .. } = search;
    Reachable {
        places: places.into_values().collect(),
        transitions,
        markings: markings.into_keys().collect(),
        limit,
        needs_more_names,
    }
}
