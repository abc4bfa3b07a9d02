//! Why a run of a plain net is stuck: which transitions its tokens wait at, and what those lack.

use super::occurrence::OccurrenceNet;
use crate::base::collections::{OrderedMap, sorted_unique};
use crate::base::id::ConditionId;
use crate::models::petri::components::Component;
use crate::models::petri::{PetriNet, PlaceId, TransitionId};
use crate::semantics::net::Test;

/// How many marked places are explained, and how many transitions after each.
const MAX_PLACES: usize = 500;
const MAX_TRANSITIONS: usize = 6;

/// A token at a transition that has too few tokens on some place, or too many.
#[derive(Clone, Debug)]
pub struct Shortage {
    pub token: ConditionId,
    pub transition: Box<str>,
    /// The first such place, what is asked of it, and how many tokens it has.
    pub place: Box<str>,
    pub test: Test,
    pub present: usize,
    /// The transitions that give to that place or, if it has too many, take from it.
    pub givers: Vec<Box<str>>,
    /// A token of a sequential component that the place is in. The place gains one only when such
    /// a token moves.
    pub holder: Option<ConditionId>,
}

/// The tokens on each marked place.
type Marking = OrderedMap<PlaceId, Vec<ConditionId>>;

/// The run must be dead.
pub fn shortages(petri: &PetriNet, run: &OccurrenceNet) -> Vec<Shortage> {
    let mut marking = Marking::default();
    for (id, condition) in run.conditions.iter_enumerated() {
        if condition.consumer.is_none()
            && let Some(place) = run.molecule(id).place.and_then(|id| petri.place_with(id))
        {
            marking.entry(place).or_default().push(id);
        }
    }
    if marking.len() > MAX_PLACES {
        return Vec::new();
    }

    let inquiry = Inquiry { petri, marking: &marking, components: petri.components() };
    let mut shortages = Vec::new();
    for &place in marking.keys().filter(|&&place| !petri.places[place].is_room) {
        for &transition in petri.consumers(place).iter().take(MAX_TRANSITIONS) {
            shortages.extend(inquiry.shortage(place, transition));
        }
    }
    shortages
}

struct Inquiry<'a> {
    petri: &'a PetriNet,
    marking: &'a Marking,
    components: Vec<Component>,
}

impl Inquiry<'_> {
    fn count(&self, place: PlaceId) -> usize {
        self.marking.get(&place).map_or(0, Vec::len)
    }

    fn shortage(&self, marked: PlaceId, transition: TransitionId) -> Option<Shortage> {
        let petri = self.petri;
        let own = &petri.transitions[transition];
        let inputs = own.pre.iter().map(|arc| (arc.place, Test::AtLeast(arc.count)));
        let mut tests = inputs.chain(own.tests.iter().map(|arc| (arc.place, arc.test)));
        let (place, test) = tests.find(|&(place, test)| !test.passes(self.count(place) as u64))?;

        let (givers, holder) = if matches!(test, Test::AtLeast(_)) {
            (petri.producers(place).to_vec(), self.holder(place, marked))
        } else {
            let takers = [petri.consumers(place), petri.resetters(place)].concat();
            let inhibiting = self.marking.get(&place).filter(|_| place != marked);
            (sorted_unique(takers), inhibiting.map(|tokens| tokens[0]))
        };
        Some(Shortage {
            token: self.marking[&marked][0],
            transition: petri.transition_title(transition).into(),
            place: petri.place_title(place).into(),
            test,
            present: self.count(place),
            givers: givers.iter().map(|&giver| petri.transition_title(giver).into()).collect(),
            holder,
        })
    }

    /// A token that could come to `wanted`, and that is not the one that waits on `marked`.
    fn holder(&self, wanted: PlaceId, marked: PlaceId) -> Option<ConditionId> {
        let around = self.components.iter().filter(|component| component.places.contains(&wanted));
        let mut places = around.flat_map(|component| &component.places);
        let held = places.find(|&&place| place != marked && self.count(place) > 0)?;
        Some(self.marking[held][0])
    }
}
