//! The structure of a plain net: places, transitions, arcs and markings.
//!
//! A marking, like either side of a transition, is a list of [`Tokens`] in ascending order of
//! place, without the places that have none.

use crate::base::id::{IndexVec, id_type};
use crate::base::name::{Symbol, Symbols};
use crate::base::source::Offset;
use crate::base::text::joined;
use crate::semantics::net::{Port, Rule, Test};
use rustc_hash::FxHashMap;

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

/// In the token game, a place is the port with its number.
impl PlaceId {
    #[inline]
    pub(super) fn of(port: Port) -> PlaceId {
        PlaceId::new(port.0 as usize)
    }

    #[inline]
    pub fn port(self) -> Port {
        Port(self.raw().into())
    }
}

/// In the token game, a transition is the rule with its number.
impl TransitionId {
    #[inline]
    pub(super) fn of(rule: Rule) -> TransitionId {
        TransitionId::new(rule.0 as usize)
    }

    #[inline]
    pub fn rule(self) -> Rule {
        Rule(self.raw().into())
    }
}

/// A place or a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

/// What an arc is to its transition. All but an output start at the place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArcKind {
    Input,
    Output,
    Read,
    Inhibitor,
    Reset,
}

impl ArcKind {
    /// What it is called before "arc".
    pub fn word(self) -> &'static str {
        match self {
            ArcKind::Input => "input",
            ArcKind::Output => "output",
            ArcKind::Read => "read",
            ArcKind::Inhibitor => "inhibitor",
            ArcKind::Reset => "reset",
        }
    }
}

/// A read, inhibitor or reset arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PlaceTest {
    pub place: PlaceId,
    pub test: Test,
}

impl PlaceTest {
    /// Its kind and its weight. That of a reset arc is 1.
    pub fn as_arc(self) -> (ArcKind, u64) {
        match self.test {
            Test::AtLeast(least) => (ArcKind::Read, least),
            Test::Below(bound) => (ArcKind::Inhibitor, bound),
            Test::Reset => (ArcKind::Reset, 1),
        }
    }
}

/// A point of a drawing. `y` grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    pub x: f64,
    pub y: f64,
}

/// How a net is drawn. Any node or arc may be missing.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub positions: FxHashMap<Node, Position>,
    /// From the start of the arc to its end.
    pub bends: FxHashMap<ArcEnds, Vec<Position>>,
}

/// What an arc joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ArcEnds {
    pub place: PlaceId,
    pub transition: TransitionId,
    pub kind: ArcKind,
}

/// What the ordinary arcs of one transition do to one place.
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
    /// In ascending order, with at most one of each kind for a place.
    pub tests: Vec<PlaceTest>,
    /// Whether its author marked it as no activity of the system.
    pub is_silent: bool,
    /// Where it stands in its file.
    pub origin: Offset,
}

impl Transition {
    /// All its arcs, each with its place and its weight.
    pub fn arcs(&self) -> impl Iterator<Item = (ArcKind, Tokens)> + Clone {
        let inputs = self.pre.iter().map(|&arc| (ArcKind::Input, arc));
        let outputs = self.post.iter().map(|&arc| (ArcKind::Output, arc));
        let tests = self.tests.iter().map(|test| {
            let (kind, count) = test.as_arc();
            (kind, Tokens { place: test.place, count })
        });
        inputs.chain(tests).chain(outputs)
    }

    pub fn resets(&self, place: PlaceId) -> bool {
        self.tests.binary_search(&PlaceTest { place, test: Test::Reset }).is_ok()
    }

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
    /// The last place, if it is a workflow net. One token there and none elsewhere is an end too.
    pub sink: Option<PlaceId>,
    pub sketch: Sketch,
    /// What people call the nodes whose names repeat.
    pub(super) long_titles: FxHashMap<Symbol, Box<str>>,
    pub(super) nodes: IndexVec<Symbol, Node>,
    /// For each place, the transitions that take from it.
    pub(super) consumers: IndexVec<PlaceId, Vec<TransitionId>>,
    /// For each place, the transitions that give to it.
    pub(super) producers: IndexVec<PlaceId, Vec<TransitionId>>,
    /// For each place that is tested, the transitions that test it, and those of them that reset
    /// it.
    pub(super) testers: FxHashMap<PlaceId, Vec<TransitionId>>,
    pub(super) resetters: FxHashMap<PlaceId, Vec<TransitionId>>,
    /// The transitions that have no ordinary input arc.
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

    /// The transitions that have a read, inhibitor or reset arc from a place.
    pub fn testers(&self, place: PlaceId) -> &[TransitionId] {
        self.testers.get(&place).map_or(&[], Vec::as_slice)
    }

    pub fn resetters(&self, place: PlaceId) -> &[TransitionId] {
        self.resetters.get(&place).map_or(&[], Vec::as_slice)
    }

    /// The place or transition that has this id.
    pub fn node_with(&self, id: &str) -> Option<Node> {
        self.symbols.find(id).map(|symbol| self.nodes[symbol])
    }

    /// The name of a node, or else its id.
    pub fn name_of(&self, id: Symbol) -> &str {
        let name = match self.nodes[id] {
            Node::Place(place) => &self.places[place].name,
            Node::Transition(transition) => &self.transitions[transition].name,
        };
        name.as_deref().unwrap_or(&self.symbols[id])
    }

    /// What people call a node: its name, with its id if another has that name too.
    pub fn title_of(&self, id: Symbol) -> &str {
        self.long_titles.get(&id).map_or_else(|| self.name_of(id), AsRef::as_ref)
    }

    pub fn place_title(&self, place: PlaceId) -> &str {
        self.title_of(self.places[place].id)
    }

    pub fn transition_title(&self, transition: TransitionId) -> &str {
        self.title_of(self.transitions[transition].id)
    }

    /// How many arcs there are, whatever their kinds and weights.
    pub fn arc_count(&self) -> usize {
        self.transitions.iter().map(|transition| transition.arcs().count()).sum()
    }

    /// The first of these kinds that some arc has.
    pub fn first_arc_among(&self, kinds: &[ArcKind]) -> Option<ArcKind> {
        let arcs = self.transitions.iter().flat_map(Transition::arcs);
        kinds.iter().copied().find(|&wanted| arcs.clone().any(|(kind, _)| kind == wanted))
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
        sum_text(marking, |place| self.place_spelling(place))
    }

    /// The same by their titles.
    pub(super) fn titled_marking(&self, marking: &[Tokens]) -> String {
        sum_text(marking, |place| self.place_title(place))
    }

    /// Whether a marking is a proper end. Places that count room are not the user's, and so have
    /// no say in that.
    pub(super) fn is_final(&self, marking: &[Tokens]) -> bool {
        let proper = marking.iter().filter(|tokens| !self.places[tokens.place].is_room);
        let is_empty = proper.clone().next().is_none();
        let is_at_sink = |place| proper.clone().eq(&[Tokens { place, count: 1 }]);
        is_empty
            || self.sink.is_some_and(is_at_sink)
            || self.finals.iter().any(|wanted| proper.clone().eq(wanted))
    }
}

fn sum_text<'a>(marking: &[Tokens], word: impl Fn(PlaceId) -> &'a str) -> String {
    if marking.is_empty() {
        return "0".into();
    }
    let term = |&Tokens { place, count }: &Tokens| {
        if count == 1 { word(place).to_owned() } else { format!("{count}*{}", word(place)) }
    };
    joined(marking.iter().map(term), " + ")
}
