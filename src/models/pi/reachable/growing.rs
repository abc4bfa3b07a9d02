//! The part of the net that has been found so far.

use super::Purpose;
use super::marking::{Marking, OMEGA, Transition, plus};
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name, Numbered, OrderedMap};
use crate::models::pi::Pi;
use crate::models::pi::canon::{Canon, Form};
use crate::models::pi::item::Item;
use crate::semantics::moves::{each_move, fire};
use crate::semantics::{Move, Observed};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The default limits on places. An export has the higher one until a transition makes a name: such nets seldom end,
/// and their markings multiply with their places.
const SHOWN_PLACES: u32 = 100;
const EXPORTED_PLACES: u32 = 10_000;
/// How many transitions the limit allows for each place.
const TRANSITIONS_PER_PLACE: usize = 8;

pub struct GrowingNet<'a> {
    model: &'a Pi,
    canon: Canon<'a>,
    fresh: Fresh,
    /// The last of the names that the model starts with.
    first_names: u64,
    max_places: Option<u32>,
    pub purpose: Purpose,
    pub initial: Marking,
    /// Equal molecules that will make names are different places of Mπ; the number tells them apart.
    pub places: OrderedMap<(Form, usize), Item>,
    pub transitions: Vec<Transition>,
    by_effect: FxHashMap<(Marking, Marking, Observed), usize>,
    /// The transitions made so far for a move, whose tokens are places. They differ in the names that they make.
    pub instances: OrderedMap<Move, Vec<usize>>,
    /// How many instances there are in all.
    pub discoveries: usize,
    pub needs_more_names: bool,
}

impl<'a> GrowingNet<'a> {
    pub fn new(model: &'a Pi, max_places: Option<u32>, purpose: Purpose) -> Self {
        let mut fresh = Fresh::default();
        let items = model.solution(&mut fresh);
        let mut net = GrowingNet {
            model,
            canon: model.canon(),
            first_names: fresh.mark(),
            fresh,
            max_places,
            purpose,
            initial: Marking::new(),
            places: OrderedMap::default(),
            transitions: Vec::new(),
            by_effect: FxHashMap::default(),
            instances: OrderedMap::default(),
            discoveries: 0,
            needs_more_names: false,
        };
        net.initial = net.marking(items);
        net
    }

    /// Whether it is clear that there will be nothing to export.
    pub fn is_hopeless(&self) -> bool {
        self.purpose == Purpose::Export && self.needs_more_names
    }

    /// The places of some items, which are added if they are new.
    fn marking(&mut self, items: Vec<Item>) -> Marking {
        let mut marking = BTreeMap::new();
        let mut equal = OrderedMap::<Form, usize>::default();
        for item in items {
            let (item, count) = match item {
                Item::Generator(generator) if generator.locals.is_empty() => {
                    (generator.items[0].clone(), OMEGA)
                }
                Item::Generator(_) => (item, OMEGA),
                Item::Molecule(_) => (item, 1),
            };
            for mut form in self.canon.solution(&[&item], &|_| false) {
                self.canon.settle(&mut form);
                let number = if count == 1 && self.model.makes_names(&item) {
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

    /// Reports the moves of a marking, with places for tokens, until `each` returns false.
    pub fn each_move(&self, marking: &Marking, each: &mut dyn FnMut(Move) -> bool) {
        let mut places = Vec::new();
        for &(place, count) in marking {
            // Two tokens of a molecule are as many as a transition can take. A generator stands for all its copies.
            let is_generator = matches!(self.places[place as usize], Item::Generator(_));
            places.extend(std::iter::repeat_n(
                place,
                if is_generator { 1 } else { count.min(2) as usize },
            ));
        }

        let tokens: Vec<_> = places.iter().map(|&place| &self.places[place as usize]).collect();
        each_move(self.model, &tokens, |index| places[index], &mut |mut found| {
            for input in &mut found.inputs {
                input.token = places[input.token as usize];
            }
            each(found)
        });
    }

    /// The new names that the molecules on some places have.
    pub fn names_on(&self, places: impl Iterator<Item = u32>) -> Numbered<Name> {
        let mut names = Numbered::default();
        for place in places {
            self.places[place as usize].each_name(&mut |name| {
                if name.is_private() {
                    names.insert(name);
                }
            });
        }
        names
    }

    fn check_size(&self) -> Result<(), Limit> {
        let is_plain_export =
            self.purpose == Purpose::Export && self.fresh.mark() == self.first_names;
        let limit =
            self.max_places.unwrap_or(if is_plain_export { EXPORTED_PLACES } else { SHOWN_PLACES })
                as usize;
        if self.places.len() > limit || self.transitions.len() > TRANSITIONS_PER_PLACE * limit {
            return Err(Limit::Places(limit as u64));
        }
        Ok(())
    }

    /// The transition for a move that a reachable marking enables. It makes none of the names `in_use` there.
    pub fn transition(&mut self, chosen: &Move, in_use: &Numbered<Name>) -> Result<usize, Limit> {
        self.check_size()?;
        let known = self.instances.get(chosen).map_or(&[][..], Vec::as_slice);
        let is_usable = |&&index: &&usize| {
            self.transitions[index].names.iter().all(|name| !in_use.contains(name))
        };
        if let Some(&usable) = known.iter().find(is_usable) {
            return Ok(usable);
        }
        self.needs_more_names |= !known.is_empty();

        let transition = self.fire(chosen)?;
        let effect = (transition.pre.clone(), transition.post.clone(), transition.label.observed());
        let index = *self.by_effect.entry(effect).or_insert(self.transitions.len());
        if index == self.transitions.len() {
            self.transitions.push(transition);
        }
        self.instances.entry(chosen.clone()).or_default().push(index);
        self.discoveries += 1;
        Ok(index)
    }

    fn fire(&mut self, chosen: &Move) -> Result<Transition, Limit> {
        let older = self.fresh.mark();
        let mut firing =
            fire(self.model, chosen, |place| &self.places[place as usize], &mut self.fresh)?;
        let added: Vec<Item> = firing.added().collect();

        let mut names = Vec::new();
        for item in &added {
            item.each_name(&mut |name| {
                if name.serial() > older {
                    names.push(name);
                }
            });
        }
        Ok(Transition {
            label: firing.label,
            pre: preset(chosen),
            post: self.marking(added),
            names,
        })
    }
}

/// The tokens that a move takes, where its tokens are places.
pub fn preset(chosen: &Move) -> Marking {
    let mut preset = BTreeMap::new();
    for input in &chosen.inputs {
        *preset.entry(input.token).or_default() += 1;
    }
    preset.into_iter().collect()
}
