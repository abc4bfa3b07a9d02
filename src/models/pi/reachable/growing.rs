//! The part of the net that has been found so far.
//!
//! A place is a molecule up to congruence, with its new names as they are. A move is fired once and
//! its transition is used again, which keeps the net finite. That is right only while the names
//! that the transition makes are not in use. Otherwise the move is fired anew, and gets a further
//! *instance* with other names.

use super::marking::{Count, Marking, PlaceId, Spare, Transition};
use crate::base::collections::Numbered;
use crate::base::id::{IndexVec, Interner, id_type};
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name};
use crate::models::pi::canon::{Canon, Form};
use crate::models::pi::item::{Item, collect_names};
use crate::models::pi::model::Pi;
use crate::semantics::moves::{each_move, fire};
use crate::semantics::net::{Move, Observed, TokenIndex};
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

/// The default limits on places. An export has the higher one until a transition makes a name: such
/// nets seldom end, and their markings multiply with their places.
const SHOWN_PLACES: u32 = 100;
const EXPORTED_PLACES: u32 = 10_000;
/// How many transitions the limit allows for each place.
const TRANSITIONS_PER_PLACE: usize = 8;
/// No move takes more tokens than this.
pub const MAX_INPUTS: u64 = 2;

/// What the net is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Show,
    /// It must be finite, and each count that a place has before it is replicated must be known.
    Export,
}

id_type! {
    pub struct TransitionId;
}

id_type! {
    /// A move that has been fired, in the order of discovery.
    pub struct MoveId;
}

#[derive(PartialEq, Eq, Hash)]
struct PlaceKey {
    form: Form,
    /// Equal molecules that will make names are different places of Mπ. This tells them apart.
    number: usize,
}

/// Moves with one effect share a transition.
#[derive(PartialEq, Eq, Hash)]
struct Effect {
    pre: Marking,
    post: Marking,
    label: Observed,
}

pub struct GrowingNet<'a> {
    model: &'a Pi,
    canon: Canon<'a>,
    fresh: Fresh,
    /// The serial number of the last name that the model starts with.
    last_initial_name: u64,
    max_places: Option<u32>,
    pub purpose: Purpose,
    pub initial: Marking,
    pub places: IndexVec<PlaceId, Item>,
    place_keys: Interner<PlaceId, PlaceKey>,
    pub transitions: IndexVec<TransitionId, Transition>,
    by_effect: FxHashMap<Effect, TransitionId>,
    pub moves: Interner<MoveId, Move<PlaceId>>,
    /// The transitions made so far for each move. They differ in the names that they make.
    pub instances: IndexVec<MoveId, Vec<TransitionId>>,
    /// How many instances there are in all.
    pub discoveries: usize,
    pub needs_more_names: bool,
}

impl<'a> GrowingNet<'a> {
    /// The places of the first marking, and no transition.
    pub fn new(model: &'a Pi, max_places: Option<u32>, purpose: Purpose) -> Self {
        let mut fresh = Fresh::default();
        let items = model.solution(&mut fresh);
        let mut net = GrowingNet {
            model,
            canon: model.canon(),
            last_initial_name: fresh.mark(),
            fresh,
            max_places,
            purpose,
            initial: Marking::default(),
            places: IndexVec::new(),
            place_keys: Interner::default(),
            transitions: IndexVec::new(),
            by_effect: FxHashMap::default(),
            moves: Interner::default(),
            instances: IndexVec::new(),
            discoveries: 0,
            needs_more_names: false,
        };
        net.initial = marking_of(&net.placed(items));
        net
    }

    /// Whether it is clear that there will be nothing to export.
    pub fn is_hopeless(&self) -> bool {
        self.purpose == Purpose::Export && self.needs_more_names
    }

    /// The places of each item, which are added if they are new.
    fn placed(&mut self, items: Vec<Item>) -> Vec<Marking> {
        let mut placed = Vec::new();
        let mut name_makers = FxHashMap::<Form, usize>::default();
        for item in items {
            let (item, count) = match item {
                Item::Generator(generator) if generator.locals.is_empty() => {
                    (generator.items[0].clone(), Count::Omega)
                }
                Item::Generator(_) => (item, Count::Omega),
                Item::Molecule(_) => (item, Count::ONE),
            };

            let mut marking = Marking::default();
            for mut form in self.canon.solution(&[&item], &|_| false) {
                self.canon.settle(&mut form);
                let mut number = 0;
                if count == Count::ONE && self.model.makes_names(&item) {
                    let seen = name_makers.entry(form.clone()).or_default();
                    number = *seen;
                    *seen += 1;
                }
                marking.add(self.place(PlaceKey { form, number }, &item), count);
            }
            placed.push(marking);
        }
        placed
    }

    fn place(&mut self, key: PlaceKey, item: &Item) -> PlaceId {
        let place = self.place_keys.intern(key);
        if place == self.places.next_idx() {
            self.places.push(item.clone());
        }
        place
    }

    /// Reports the moves of a marking until `each` breaks, and returns what it broke with.
    pub fn each_move<B>(
        &self,
        marking: &Marking,
        each: &mut dyn FnMut(Move<PlaceId>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut places = IndexVec::<TokenIndex, PlaceId>::new();
        for (place, count) in marking.iter() {
            let copies = match (&self.places[place], count) {
                // A generator stands for all its copies.
                (Item::Generator(_), _) => 1,
                (Item::Molecule(_), Count::Finite(count)) => count.min(MAX_INPUTS),
                (Item::Molecule(_), Count::Many | Count::Omega) => MAX_INPUTS,
            };
            places.extend(std::iter::repeat_n(place, copies as usize));
        }

        let tokens: Vec<&Item> = places.iter().map(|&place| &self.places[place]).collect();
        let place_of = |token: TokenIndex| places[token];
        each_move(self.model, &tokens, place_of, &mut |found| each(found.map_tokens(place_of)))
    }

    /// The new names that the molecules on some places have.
    pub fn names_on(&self, places: impl Iterator<Item = PlaceId>) -> Numbered<Name> {
        let mut names = Numbered::default();
        collect_names(places.map(|place| &self.places[place]), Name::is_private, &mut names);
        names
    }

    /// The transitions made so far for a move.
    pub fn instances_of(&self, chosen: &Move<PlaceId>) -> &[TransitionId] {
        self.moves.find(chosen).map_or(&[], |id| &self.instances[id])
    }

    fn check_size(&self) -> Result<(), Limit> {
        let has_made_names = self.fresh.mark() != self.last_initial_name;
        let limit = match self.max_places {
            Some(limit) => limit,
            None if self.purpose == Purpose::Export && !has_made_names => EXPORTED_PLACES,
            None => SHOWN_PLACES,
        };

        let max_transitions = TRANSITIONS_PER_PLACE * limit as usize;
        if self.places.len() > limit as usize || self.transitions.len() > max_transitions {
            return Err(Limit::Places(limit.into()));
        }
        Ok(())
    }

    /// The transition for a move that a reachable marking enables. It makes none of the names
    /// `in_use` there.
    pub fn transition(
        &mut self,
        chosen: &Move<PlaceId>,
        in_use: &Numbered<Name>,
    ) -> Result<TransitionId, Limit> {
        self.check_size()?;
        let known = self.instances_of(chosen);
        for &instance in known {
            if self.transitions[instance].names.iter().all(|name| !in_use.contains(name)) {
                return Ok(instance);
            }
        }
        self.needs_more_names |= !known.is_empty();

        let transition = self.fire(chosen)?;
        let effect = Effect {
            pre: transition.pre.clone(),
            post: transition.post.clone(),
            label: transition.label.observed(),
        };
        let id = *self.by_effect.entry(effect).or_insert_with(|| self.transitions.push(transition));

        let move_id = self.moves.intern(chosen.clone());
        self.instances.resize_with(self.moves.len(), Vec::new);
        self.instances[move_id].push(id);
        self.discoveries += 1;
        Ok(id)
    }

    fn fire(&mut self, chosen: &Move<PlaceId>) -> Result<Transition, Limit> {
        let older = self.fresh.mark();
        let mut firing = fire(self.model, chosen, |place| &self.places[place], &mut self.fresh)?;
        let lenders =
            Vec::from_iter(firing.spare.iter().map(|loan| chosen.inputs[loan.lender].token));
        let added: Vec<Item> = firing.added().collect();

        let mut names = Vec::new();
        for item in &added {
            item.each_name(&mut |name| {
                if name.serial() > older {
                    names.push(name);
                }
            });
        }
        let placed = self.placed(added);
        let mut spare = Vec::new();
        for (own, lender) in placed.iter().zip(lenders) {
            spare.extend(own.iter().map(|(place, count)| Spare { place, count, lender }));
        }
        let post = marking_of(&placed);
        Ok(Transition { label: firing.label, pre: preset(chosen), post, names, spare })
    }
}

fn marking_of(parts: &[Marking]) -> Marking {
    parts.iter().flat_map(Marking::iter).collect()
}

/// The tokens that a move takes.
pub fn preset(chosen: &Move<PlaceId>) -> Marking {
    chosen.tokens().map(|place| (place, Count::ONE)).collect()
}
