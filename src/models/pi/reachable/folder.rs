//! Which place of the reachable net each condition of a run lies on, and which transition each
//! event is.
//!
//! The net uses a name again once it is free, where a run makes a new one. So each name of the run
//! gets that of the net which the same transition makes, and a token lies on the place that it is
//! congruent to under that renaming. An event is a transition only if all its tokens fit.

use super::complete::Reachable;
use super::marking::{Count, Marking, PlaceId};
use crate::base::collections::sorted_unique;
use crate::base::id::{ConditionId, EventId, IndexVec};
use crate::base::name::Name;
use crate::models::pi::canon::{Canon, Form};
use crate::models::pi::item::Item;
use crate::models::pi::model::Pi;
use crate::semantics::record::Record;
use rustc_hash::FxHashMap;

/// Follows a run, event by event.
pub struct Folder<'a> {
    net: &'a Reachable,
    canon: Canon<'a>,
    forms: IndexVec<PlaceId, Option<Form>>,
    by_preset: FxHashMap<&'a Marking, Vec<usize>>,
    /// The net's name for each of the run's.
    names: FxHashMap<Name, Name>,
    /// For the conditions so far. A token that is drawn has the place of its source.
    pub places: IndexVec<ConditionId, PlaceId>,
}

impl<'a> Folder<'a> {
    /// Before the first event. `None` if the first tokens are not the net's.
    pub fn new(model: &'a Pi, net: &'a Reachable, record: &Record<Item>) -> Option<Self> {
        let mut canon = model.canon();
        let forms = net.places.iter().map(|item| form_of(&mut canon, item)).collect();
        let mut by_preset = FxHashMap::<_, Vec<usize>>::default();
        for (number, transition) in net.transitions.iter().enumerate() {
            by_preset.entry(&transition.pre).or_default().push(number);
        }
        let names = FxHashMap::default();
        let mut folder = Folder { net, canon, forms, by_preset, names, places: IndexVec::new() };

        let count =
            record.events.first().map_or(record.conditions.len(), |event| event.first.index());
        let items = Vec::from_iter(record.conditions.iter().take(count).map(|first| &first.token));
        // Both were made from the same supply.
        let own = folder.new_names(&items).into_iter().map(|name| (name, name)).collect();
        folder.places = folder.fit(&items, &own, &net.markings[0])?.into();
        folder.names = own;
        Some(folder)
    }

    /// Takes in the next event, and returns the number of its transition. That must be one that
    /// `is_wanted` accepts. If there is none, nothing changes.
    pub fn follow(
        &mut self,
        record: &Record<Item>,
        id: EventId,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let batch = record.conditions[record.batch(id).start..record.batch(id).end].iter();
        let drawn = batch.clone().take_while(|lent| lent.consumer == Some(id));
        let lenders: Vec<ConditionId> = drawn.filter_map(|lent| lent.source).collect();
        let added = Vec::from_iter(batch.skip(lenders.len()).map(|given| &given.token));

        let event = &record.events[id];
        let mut preset = Vec::new();
        for input in event.cause.tokens() {
            let count = match record.token(input) {
                Item::Generator(source) if source.locals.is_empty() => {
                    lenders.iter().filter(|&&lender| lender == input).count()
                }
                Item::Generator(_) | Item::Molecule(_) => 1,
            };
            preset.push((*self.places.get(input)?, Count::Finite(count.max(1) as u64)));
        }

        let net = self.net;
        let new_names = self.new_names(&added);
        let candidates = self.by_preset.get(&Marking::from_iter(preset))?.clone();
        for number in candidates.into_iter().filter(|&number| is_wanted(number)) {
            let transition = &net.transitions[number];
            let images = sorted_unique(transition.names.clone());
            let renaming = new_names.iter().copied().zip(images).collect();
            if transition.label.observed() == event.label.observed()
                && let Some(places) = self.fit(&added, &renaming, &transition.post)
            {
                let sources = Vec::from_iter(lenders.iter().map(|&lender| self.places[lender]));
                self.places.extend(sources.into_iter().chain(places));
                self.names.extend(renaming);
                return Some(number);
            }
        }
        None
    }

    /// The private names that have no image yet, oldest first.
    fn new_names(&self, items: &[&Item]) -> Vec<Name> {
        let mut names = Vec::new();
        for item in items {
            item.each_name(&mut |name| names.push(name));
        }
        names.retain(|name| name.is_private() && !self.names.contains_key(name));
        sorted_unique(names)
    }

    /// The place of each item, if together they are just the tokens of `marking`.
    fn fit(
        &mut self,
        items: &[&Item],
        renaming: &FxHashMap<Name, Name>,
        marking: &Marking,
    ) -> Option<Vec<PlaceId>> {
        let mut left = Vec::from_iter(marking.iter());
        let mut places = Vec::new();
        for item in items {
            let mut image = |name| *renaming.get(&name).or(self.names.get(&name)).unwrap_or(&name);
            let form = form_of(&mut self.canon, &item.renamed(&mut image));
            let is_free = |&&mut (place, count): &&mut (PlaceId, Count)| {
                count != Count::ZERO && self.forms[place] == form
            };
            let (place, count) = left.iter_mut().find(is_free)?;
            if let Count::Finite(count) = count {
                *count -= 1;
            }
            places.push(*place);
        }
        left.iter().all(|(_, count)| !matches!(count, Count::Finite(1..))).then_some(places)
    }
}

/// ω copies of one molecule lie on that molecule's place.
fn form_of(canon: &mut Canon, item: &Item) -> Option<Form> {
    let item = match item {
        Item::Generator(generator) if generator.locals.is_empty() => &generator.items[0],
        Item::Generator(_) | Item::Molecule(_) => item,
    };
    let mut form = canon.solution(&[item], &|_| false).into_iter().next()?;
    canon.settle(&mut form);
    Some(form)
}
