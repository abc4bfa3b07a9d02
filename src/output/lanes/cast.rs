//! Whose each token is, in the first events of a run.
//!
//! A calculus has its actors. In a plain net the sequential components stand in for them: a place
//! belongs to the first that has it. A place that none has is an actor by itself, unless it is a
//! buffer between components, whose tokens are messages.

use crate::analysis::shared::actors::{Actor, ActorId, Actors, FamilyId};
use crate::analysis::shared::occurrence::{Nature, OccurrenceNet};
use crate::analysis::shared::summary::RunSummary;
use crate::base::collections::sorted_unique;
use crate::base::id::{ConditionId, EventId, IndexVec, ids};
use crate::models::kind::NetForm;
use crate::models::petri::{PetriNet, PlaceId, TransitionId};
use index_vec::index_vec;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

pub struct Cast<'a> {
    pub net: &'a OccurrenceNet,
    pub actors: Cow<'a, Actors>,
    /// Whether it is the run of a plain net, whose events have no sender and receiver.
    pub is_plain: bool,
    /// For each event that is told: the length of the longest chain before it.
    pub rows: IndexVec<EventId, usize>,
    /// For each condition that has come to light with those events.
    pub natures: IndexVec<ConditionId, Nature>,
}

impl<'a> Cast<'a> {
    /// The first `limit` events. `None` if the run was not recorded.
    pub fn new(run: &'a RunSummary, limit: usize) -> Option<Cast<'a>> {
        let recorded = run.recorded.as_ref()?;
        let net = &recorded.net;
        let mut rows = IndexVec::<EventId, usize>::new();
        for causes in net.order.causes.iter().take(limit) {
            let row = causes.iter().map(|&cause| rows[cause] + 1).max().unwrap_or(0);
            rows.push(row);
        }
        let seen = ids(0..net.conditions_after(limit).len());
        let natures = seen.map(|id| net.molecule(id).nature).collect();

        let actors = recorded.actors.as_ref().map(Cow::Borrowed);
        let is_plain = actors.is_none();
        let mut cast = Cast { net, actors: actors.unwrap_or_default(), is_plain, rows, natures };
        if is_plain {
            let Some(NetForm::Plain(petri)) = run.model.kind().net_form() else { return None };
            cast.cast_components(petri);
        }
        Some(cast)
    }

    pub fn events(&self) -> impl Iterator<Item = EventId> + Clone + use<> {
        ids(0..self.rows.len())
    }

    pub fn conditions(&self) -> impl Iterator<Item = ConditionId> + Clone + use<> {
        ids(0..self.natures.len())
    }

    pub fn holder(&self, condition: ConditionId) -> ActorId {
        self.actors.holders[condition]
    }

    /// The event that consumes a condition, if that is told.
    pub fn consumer(&self, condition: ConditionId) -> Option<EventId> {
        self.net.conditions[condition].consumer.filter(|event| event.index() < self.rows.len())
    }

    /// The conditions that an event makes.
    pub fn made(&self, event: EventId) -> impl Iterator<Item = ConditionId> + Clone {
        self.net.batch(event).iter().filter(|&id| self.net.conditions[id].source.is_none())
    }

    pub fn is_initial(&self, condition: ConditionId) -> bool {
        let condition = &self.net.conditions[condition];
        condition.producer.is_none() && condition.source.is_none()
    }

    /// The tokens of the sender and of the receiver, if the event is a communication.
    pub fn ends(&self, event: EventId) -> Option<[ConditionId; 2]> {
        let &[sender, receiver] = &self.actors.parties[event][..] else { return None };
        let preset = self.net.events[event].preset.iter().copied();
        let mut acting = preset.filter(|&id| !self.is_plain && self.natures[id] != Nature::Binding);
        let first = acting.clone().find(|&id| self.holder(id) == sender)?;
        Some([first, acting.find(|&id| id != first && self.holder(id) == receiver)?])
    }

    fn cast_components(&mut self, petri: &PetriNet) {
        let mut actors = Actors::default();
        let owners = owners(petri, &mut actors);
        let mut loners = FxHashMap::default();
        for id in self.conditions() {
            let molecule = self.net.molecule(id);
            let place = molecule.place.and_then(|place| petri.place_with(place));
            let holder = match (place, self.net.conditions[id].producer) {
                (Some(place), _) if owners[place].is_some() => owners[place],
                (Some(place), Some(producer)) if is_buffer(petri, &owners, place) => {
                    self.natures[id] = Nature::Message;
                    let mut taken = self.net.events[producer].preset.iter();
                    let sender = taken.find(|&&token| self.natures[token] == Nature::Process);
                    sender.map(|&token| actors.holders[token])
                }
                _ => None,
            };
            let holder = holder.unwrap_or_else(|| {
                let loner = loners.entry(self.net.conditions[id].molecule);
                *loner.or_insert_with(|| add_actor(&mut actors, &molecule.text))
            });
            actors.holders.push(holder);
        }

        for event in self.events() {
            let tokens = self.net.events[event].preset.iter().copied().chain(self.made(event));
            let acting = tokens.filter(|&id| self.natures[id] == Nature::Process);
            let parties = sorted_unique(acting.map(|id| actors.holders[id]).collect());
            actors.parties.push(parties.into());
        }
        // A transition with no arcs has no token to stand by.
        if actors.parties.iter().any(|parties| parties.is_empty()) {
            let nobody = add_actor(&mut actors, "no place");
            for parties in actors.parties.iter_mut().filter(|parties| parties.is_empty()) {
                parties.push(nobody);
            }
        }
        self.actors = Cow::Owned(actors);
    }
}

type Owners = IndexVec<PlaceId, Option<ActorId>>;

/// Adds an actor for each component, called after the first place that is its own.
fn owners(petri: &PetriNet, actors: &mut Actors) -> Owners {
    let mut owners: Owners = index_vec![None; petri.places.len()];
    for mut component in petri.components() {
        component.places.retain(|&place| owners[place].is_none());
        let Some(&first) = component.places.first() else { continue };
        let actor = add_actor(actors, petri.place_title(first));
        for place in component.places {
            owners[place] = Some(actor);
        }
    }
    owners
}

/// Whether a place starts empty, and only transitions of components use it.
fn is_buffer(petri: &PetriNet, owners: &Owners, place: PlaceId) -> bool {
    let is_owned = |&id: &TransitionId| {
        petri.transitions[id].pre.iter().any(|arc| owners[arc.place].is_some())
    };
    let mut users = petri.producers(place).iter().chain(petri.consumers(place));
    petri.places[place].initial == 0 && users.all(is_owned)
}

fn add_actor(actors: &mut Actors, name: &str) -> ActorId {
    let family = Some(FamilyId::new(actors.all.len()));
    actors.all.push(Actor { name: name.into(), stem_length: name.len(), parent: None, family })
}
