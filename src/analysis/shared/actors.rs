//! The actors of a run: who holds each token, and who takes part in each event.

use crate::base::id::{ConditionId, EventId, IndexVec, id_type};
use smallvec::SmallVec;

id_type! {
    pub struct ActorId;
}

id_type! {
    /// An actor with all the copies that it lends. Only those that hold a token are numbered.
    pub struct FamilyId;
}

#[derive(Clone, Debug)]
pub struct Actor {
    /// No other actor of the run has it.
    pub name: Box<str>,
    /// The actor that started or lent it.
    pub parent: Option<ActorId>,
    pub family: Option<FamilyId>,
}

#[derive(Clone, Debug, Default)]
pub struct Actors {
    pub all: IndexVec<ActorId, Actor>,
    /// The actor that each family is called after.
    pub families: IndexVec<FamilyId, ActorId>,
    pub holders: IndexVec<ConditionId, ActorId>,
    /// The sender first.
    pub parties: IndexVec<EventId, SmallVec<[ActorId; 2]>>,
}

impl Actors {
    pub fn holder(&self, condition: ConditionId) -> &Actor {
        &self.all[self.holders[condition]]
    }

    pub fn by(&self, event: EventId) -> impl Iterator<Item = &str> {
        self.parties[event].iter().map(|&actor| &*self.all[actor].name)
    }
}
