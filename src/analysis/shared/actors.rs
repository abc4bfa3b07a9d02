//! The actors of a run: who holds each token, and who takes part in each event.

use crate::base::id::{ConditionId, EventId, IndexVec, id_type};
use rustc_hash::FxHashMap;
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
    /// How many bytes of the name it shares with like actors.
    pub stem_length: usize,
    /// The actor that started or lent it.
    pub parent: Option<ActorId>,
    pub family: Option<FamilyId>,
}

impl Actor {
    /// Its name without what tells it from like actors.
    pub fn stem(&self) -> &str {
        &self.name[..self.stem_length]
    }
}

/// A call that an actor is at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub definition: Box<str>,
    /// One that is never used is `_`.
    pub args: Vec<Box<str>>,
}

impl std::fmt::Display for Call {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.args.is_empty() {
            return out.write_str(&self.definition);
        }
        write!(out, "{}({})", self.definition, self.args.join(", "))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Actors {
    pub all: IndexVec<ActorId, Actor>,
    /// The actor that each family is called after.
    pub families: IndexVec<FamilyId, ActorId>,
    pub holders: IndexVec<ConditionId, ActorId>,
    /// For the early tokens that came straight from a call: the innermost one.
    pub calls: FxHashMap<ConditionId, Call>,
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
