//! The structure of a plain net: places, transitions, arcs and markings.
//!
//! A marking, like either side of a transition, is a list of [`Tokens`] in ascending order of
//! place, without the places that have none.

use crate::base::id::{IndexVec, id_type};
use crate::base::name::{Symbol, Symbols};
use crate::base::source::Offset;
use crate::base::text::joined;
use crate::semantics::net::Rule;

/// The most tokens that a place can hold, and the largest weight. A word has room for the sum of
/// several such counts.
pub const MAX_COUNT: u64 = 1 << 60;

id_type! {
    /// A place of a [`PetriNet`].
    pub struct PlaceId;
}

id_type! {
    /// A transition of a [`PetriNet`].
    pub struct TransitionId;
}

/// In the token game, a transition is the rule with its number.
impl TransitionId {
    #[inline]
    pub(super) fn of(rule: Rule) -> TransitionId {
        TransitionId::new(rule.0 as usize)
    }

    #[inline]
    pub(super) fn rule(self) -> Rule {
        Rule(self.raw().into())
    }
}

/// A place or a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Place(PlaceId),
    Transition(TransitionId),
}

/// Some tokens on one place: a part of a marking, or what an arc moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tokens {
    pub place: PlaceId,
    pub count: u64,
}

/// Which way an arc points, as its transition sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArcDirection {
    Input,
    Output,
}

/// What an arc joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ArcEnds {
    pub place: PlaceId,
    pub transition: TransitionId,
    pub direction: ArcDirection,
}

/// What one firing does to one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effect {
    pub place: PlaceId,
    pub taken: u64,
    pub given: u64,
}

impl Effect {
    /// What becomes of a count that is large enough for the firing.
    #[inline]
    pub fn apply(self, count: u64) -> u64 {
        count - self.taken + self.given
    }
}

/// A place, and the tokens that it starts with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub id: Symbol,
    /// The name that people gave it, if that is not its id.
    pub name: Option<Box<str>>,
    pub initial: u64,
    /// Whether it was added to count the room that another place's capacity leaves.
    pub is_room: bool,
}

/// A transition, and its arcs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    pub id: Symbol,
    /// The name that people gave it, if that is not its id.
    pub name: Option<Box<str>>,
    /// What it takes, in ascending order of place.
    pub pre: Vec<Tokens>,
    /// What it gives, in ascending order of place.
    pub post: Vec<Tokens>,
    /// Where it stands in its file.
    pub origin: Offset,
}

impl Transition {
    /// Its effect on each place that it is joined to, in ascending order of place.
    pub(super) fn effects(&self) -> Vec<Effect> {
        let mut halves = Vec::with_capacity(self.pre.len() + self.post.len());
        for &Tokens { place, count } in &self.pre {
            halves.push(Effect { place, taken: count, given: 0 });
        }
        for &Tokens { place, count } in &self.post {
            halves.push(Effect { place, taken: 0, given: count });
        }
        halves.sort_unstable();

        let sum = |same: &[Effect]| Effect {
            place: same[0].place,
            taken: same.iter().map(|half| half.taken).sum(),
            given: same.iter().map(|half| half.given).sum(),
        };
        halves.chunk_by(|first, second| first.place == second.place).map(sum).collect()
    }
}

/// A finite place/transition net with a first marking.
#[derive(Clone, Debug, Default)]
pub struct PetriNet {
    /// The ids of the places and transitions, and nothing else.
    pub symbols: Symbols,
    pub places: IndexVec<PlaceId, Place>,
    pub transitions: IndexVec<TransitionId, Transition>,
    /// Markings that count as a proper end, beside the empty one.
    pub finals: Vec<Vec<Tokens>>,
    pub(super) nodes: IndexVec<Symbol, Node>,
    /// For each place, the transitions that take from it.
    pub(super) consumers: IndexVec<PlaceId, Vec<TransitionId>>,
    /// For each place, the transitions that give to it.
    pub(super) producers: IndexVec<PlaceId, Vec<TransitionId>>,
    /// The transitions that take nothing.
    pub(super) unconditional: Vec<Rule>,
}

impl PetriNet {
    /// The id of a place, as it is written.
    pub fn place_spelling(&self, place: PlaceId) -> &str {
        &self.symbols[self.places[place].id]
    }

    /// The id of a transition, as it is written.
    pub fn transition_spelling(&self, transition: TransitionId) -> &str {
        &self.symbols[self.transitions[transition].id]
    }

    /// The place that has this id.
    pub fn place_with(&self, id: Symbol) -> Option<PlaceId> {
        match self.nodes[id] {
            Node::Place(place) => Some(place),
            Node::Transition(_) => None,
        }
    }

    /// The transitions that take from a place.
    pub fn consumers(&self, place: PlaceId) -> &[TransitionId] {
        &self.consumers[place]
    }

    /// The transitions that give to a place.
    pub fn producers(&self, place: PlaceId) -> &[TransitionId] {
        &self.producers[place]
    }

    /// What people call a place.
    pub fn place_title(&self, place: PlaceId) -> &str {
        let place = &self.places[place];
        place.name.as_deref().unwrap_or(&self.symbols[place.id])
    }

    /// What people call a transition.
    pub fn transition_title(&self, transition: TransitionId) -> &str {
        let transition = &self.transitions[transition];
        transition.name.as_deref().unwrap_or(&self.symbols[transition.id])
    }

    /// How many arcs there are, whatever their weights.
    pub fn arc_count(&self) -> usize {
        self.transitions.iter().map(|transition| transition.pre.len() + transition.post.len()).sum()
    }

    /// The places that start with tokens, in ascending order.
    pub fn initial_marking(&self) -> Vec<Tokens> {
        let mut marking = Vec::new();
        for (place, &Place { initial, .. }) in self.places.iter_enumerated() {
            if initial > 0 {
                marking.push(Tokens { place, count: initial });
            }
        }
        marking
    }

    /// `p + 2*q`, by the places' ids.
    pub(super) fn marking_text(&self, marking: &[Tokens]) -> String {
        if marking.is_empty() {
            return "0".into();
        }
        let term = |&Tokens { place, count }: &Tokens| {
            let id = self.place_spelling(place);
            if count == 1 { id.to_owned() } else { format!("{count}*{id}") }
        };
        joined(marking.iter().map(term), " + ")
    }

    /// Whether a marking is a proper end. Places that count room are not the user's, and so have
    /// no say in that.
    pub(super) fn is_final(&self, marking: &[Tokens]) -> bool {
        let proper = marking.iter().filter(|tokens| !self.places[tokens.place].is_room);
        let is_empty = proper.clone().next().is_none();
        is_empty || self.finals.iter().any(|wanted| proper.clone().eq(wanted))
    }
}
