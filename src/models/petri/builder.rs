//! Putting a net together.
//!
//! A capacity becomes a second place, which counts the room that is left. Every transition that
//! changes the count of the one changes that of the other by the opposite amount, so the two always
//! add up to the capacity, and a firing that would overfill the place finds too little room.

use super::net::{
    ArcEnds, ArcKind, Effect, MAX_COUNT, Node, PetriNet, Place, PlaceId, PlaceTest, Position,
    Tokens, Transition, TransitionId,
};
use super::sheets::Sheets;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::IndexVec;
use crate::base::name::{Symbol, Symbols};
use crate::base::source::{Offset, Span};
use crate::base::spelling::unused_spelling;
use crate::semantics::net::Test;
use rustc_hash::FxHashMap;

/// A net under construction. Places and transitions are each numbered from 0 as they are added,
/// and an arc may name a place that is still to come.
#[derive(Default)]
pub struct Builder {
    net: PetriNet,
    /// The most tokens that some places may hold, in ascending order of place.
    capacities: Vec<Tokens>,
    /// For each id that was asked for twice, the last number added to it.
    repeats: FxHashMap<Symbol, usize>,
    sheets: Sheets,
}

impl Builder {
    /// Adds a place. It gets the id, or one like it if that is taken.
    pub fn place(&mut self, id: &str, name: Option<&str>, initial: u64) -> PlaceId {
        let id = self.register(id, Node::Place(self.net.places.next_idx()));
        let name = self.name_beside(id, name);
        self.net.places.push(Place { id, name, initial, is_room: false })
    }

    /// Adds a transition. It gets the id, or one like it if that is taken.
    pub fn transition(&mut self, id: &str, name: Option<&str>, origin: Offset) -> TransitionId {
        let id = self.register(id, Node::Transition(self.net.transitions.next_idx()));
        let name = self.name_beside(id, name);
        self.net.transitions.push(Transition {
            id,
            name,
            pre: Vec::new(),
            post: Vec::new(),
            tests: Vec::new(),
            is_silent: false,
            origin,
        })
    }

    /// Sets the tokens that a place starts with.
    pub(super) fn mark(&mut self, place: PlaceId, count: u64) {
        self.net.places[place].initial = count;
    }

    pub(super) fn rename(&mut self, node: Node, name: &str) {
        match node {
            Node::Place(place) => {
                self.net.places[place].name =
                    self.name_beside(self.net.places[place].id, Some(name));
            }
            Node::Transition(transition) => {
                let name = self.name_beside(self.net.transitions[transition].id, Some(name));
                self.net.transitions[transition].name = name;
            }
        }
    }

    pub fn silence(&mut self, transition: TransitionId) {
        self.net.transitions[transition].is_silent = true;
    }

    /// The positions from now on have their own origin.
    pub(super) fn start_sheet(&mut self) {
        self.sheets.start();
    }

    pub(super) fn position(&mut self, node: Node, position: Option<Position>) {
        if let Some(position) = position {
            self.sheets.put(node, position);
        }
    }

    pub(super) fn bends(&mut self, ends: ArcEnds, bends: Vec<Position>) {
        self.sheets.bend(ends, bends);
    }

    /// Lets a transition take `weight` more tokens from a place.
    pub fn input_arc(&mut self, place: PlaceId, transition: TransitionId, weight: u64) {
        if weight > 0 {
            self.net.transitions[transition].pre.push(Tokens { place, count: weight });
        }
    }

    /// Lets a transition give `weight` more tokens to a place.
    pub fn output_arc(&mut self, transition: TransitionId, place: PlaceId, weight: u64) {
        if weight > 0 {
            self.net.transitions[transition].post.push(Tokens { place, count: weight });
        }
    }

    pub(super) fn arc(&mut self, ArcEnds { place, transition, kind }: ArcEnds, weight: u64) {
        let test = match kind {
            ArcKind::Input => return self.input_arc(place, transition, weight),
            ArcKind::Output => return self.output_arc(transition, place, weight),
            ArcKind::Read if weight == 0 => return,
            ArcKind::Read => Test::AtLeast(weight),
            ArcKind::Inhibitor => Test::Below(weight),
            ArcKind::Reset => Test::Reset,
        };
        self.net.transitions[transition].tests.push(PlaceTest { place, test });
    }

    /// Lets no firing leave more than `capacity` tokens on the place that was added last.
    pub(super) fn capacity(
        &mut self,
        place: PlaceId,
        capacity: u64,
        span: Span,
    ) -> Result<(), Diagnostic> {
        // Rooms are then in the order of their places, and so arcs to them are in order too.
        debug_assert_eq!(place, self.net.places.last_idx());

        let initial = self.net.places[place].initial;
        if initial > capacity {
            let message = format!(
                "this place starts with {initial} tokens, more than its capacity of {capacity}"
            );
            return Err(Diagnostic::new(span, message));
        }
        self.capacities.push(Tokens { place, count: capacity });
        Ok(())
    }

    /// Lets a marking count as a proper end.
    pub(super) fn final_marking(&mut self, mut marking: Vec<Tokens>) {
        marking.retain(|tokens| tokens.count > 0);
        add_up_by_place(&mut marking);
        self.net.finals.push(marking);
    }

    /// How many places were added.
    pub fn place_count(&self) -> usize {
        self.net.places.len()
    }

    /// How many transitions were added.
    pub fn transition_count(&self) -> usize {
        self.net.transitions.len()
    }

    /// Adds up parallel arcs, and gives each place with a capacity a complement that counts its
    /// free room.
    pub fn finish(mut self) -> Result<PetriNet, Diagnostic> {
        let room_of = self.add_rooms();
        let mut net = self.net;
        net.sketch = self.sheets.stacked();
        if net.symbols.len() > Symbols::MAX {
            let message = format!("a net may have at most {} nodes", Symbols::MAX);
            return Err(Diagnostic::new(Span::default(), message));
        }

        for transition in &mut net.transitions {
            add_up_by_place(&mut transition.pre);
            add_up_by_place(&mut transition.post);
            keep_strictest(&mut transition.tests);
            check_weights(transition)?;
            if !room_of.is_empty() {
                join_to_rooms(transition, &room_of);
            }
        }
        index_arcs(&mut net);
        Ok(net)
    }

    /// Gives a node the id. Those that ask for it again get `id_2`, `id_3`, …, if these are free.
    fn register(&mut self, id: &str, node: Node) -> Symbol {
        self.net.nodes.push(node);
        let symbols = &mut self.net.symbols;
        let Some(taken) = symbols.find(id) else { return symbols.intern(id) };

        let number = self.repeats.entry(taken).or_insert(1);
        *number += 1;
        let unique = unused_spelling(&format!("{id}_{number}"), |text| symbols.contains(text));
        symbols.intern(&unique)
    }

    /// The name, if it says more than the id.
    fn name_beside(&self, id: Symbol, name: Option<&str>) -> Option<Box<str>> {
        name.filter(|&name| !name.is_empty() && name != &self.net.symbols[id]).map(Into::into)
    }

    /// Adds a place for the room in each place with a capacity, and tells which is whose, and how
    /// much room there is in all.
    fn add_rooms(&mut self) -> FxHashMap<PlaceId, Tokens> {
        let mut room_of = FxHashMap::default();
        for Tokens { place, count: capacity } in std::mem::take(&mut self.capacities) {
            let id = format!("room_in_{}", self.net.place_spelling(place));
            let room = self.place(&id, None, capacity - self.net.places[place].initial);
            self.net.places[room].is_room = true;
            room_of.insert(place, Tokens { place: room, count: capacity });
        }
        room_of
    }
}

/// Sorts a marking or one side of a transition, and leaves one entry for each place.
pub(super) fn add_up_by_place(arcs: &mut Vec<Tokens>) {
    arcs.sort_unstable();
    arcs.dedup_by(|next, kept| {
        let is_parallel = next.place == kept.place;
        if is_parallel {
            kept.count = kept.count.saturating_add(next.count);
        }
        is_parallel
    });
}

/// Sorts tests, and leaves one of each kind for each place.
fn keep_strictest(tests: &mut Vec<PlaceTest>) {
    tests.sort_unstable();
    tests.dedup_by(|next, kept| {
        let is_parallel = next.place == kept.place && next.as_arc().0 == kept.as_arc().0;
        if is_parallel && matches!(next.test, Test::AtLeast(_)) {
            *kept = *next;
        }
        is_parallel
    });
}

fn check_weights(transition: &Transition) -> Result<(), Diagnostic> {
    if transition.pre.iter().chain(&transition.post).any(|arc| arc.count > MAX_COUNT) {
        return Err(Diagnostic::new(
            Span::at(transition.origin),
            "the weights of this transition's arcs add up to more than the limit of 2^60",
        ));
    }
    Ok(())
}

/// Lets a transition take the room that it fills, and give back the room that it frees.
fn join_to_rooms(transition: &mut Transition, room_of: &FxHashMap<PlaceId, Tokens>) {
    for Effect { place, taken, given } in transition.effects() {
        let Some(room) = room_of.get(&place).filter(|_| !transition.resets(place)) else {
            continue;
        };
        if given > taken {
            transition.pre.push(Tokens { place: room.place, count: given - taken });
        } else if taken > given {
            transition.post.push(Tokens { place: room.place, count: taken - given });
        }
    }

    // A reset leaves all the room but what the outputs fill.
    for PlaceTest { place, test } in transition.tests.clone() {
        let Some(room) = room_of.get(&place).filter(|_| test == Test::Reset) else { continue };
        let given =
            transition.post.iter().find(|arc| arc.place == place).map_or(0, |arc| arc.count);
        transition.tests.push(PlaceTest { place: room.place, test });
        if given > room.count {
            transition.pre.push(Tokens { count: given, ..*room });
        } else if given < room.count {
            transition.post.push(Tokens { count: room.count - given, ..*room });
        }
    }
    transition.pre.sort_unstable();
    transition.post.sort_unstable();
}

/// Lists the transitions around each place, and those that take nothing.
fn index_arcs(net: &mut PetriNet) {
    net.consumers = IndexVec::from_vec(vec![Vec::new(); net.places.len()]);
    net.producers = IndexVec::from_vec(vec![Vec::new(); net.places.len()]);
    for (transition, Transition { pre, post, tests, .. }) in net.transitions.iter_enumerated() {
        for arc in pre {
            net.consumers[arc.place].push(transition);
        }
        for arc in post {
            net.producers[arc.place].push(transition);
        }
        for of_place in tests.chunk_by(|one, next| one.place == next.place) {
            let PlaceTest { place, test } = of_place[of_place.len() - 1];
            net.testers.entry(place).or_default().push(transition);
            if test == Test::Reset {
                net.resetters.entry(place).or_default().push(transition);
            }
        }
        if pre.is_empty() {
            net.unconditional.push(transition.rule());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_id_is_numbered_and_stays_as_the_name() {
        let mut builder = Builder::default();
        let places = ["p", "p_3", "p", "p"].map(|id| builder.place(id, Some(id), 0));
        let net = builder.finish().unwrap();
        assert_eq!(places.map(|place| net.place_spelling(place)), ["p", "p_3", "p_2", "p_3_1"]);
        assert_eq!(places.map(|place| net.name_of(net.places[place].id)), ["p", "p_3", "p", "p"]);
    }

    #[test]
    fn a_final_marking_may_name_a_place_twice() {
        let mut builder = Builder::default();
        let place = builder.place("p", None, 3);
        builder.final_marking(vec![Tokens { place, count: 1 }, Tokens { place, count: 2 }]);
        let net = builder.finish().unwrap();
        assert!(net.is_final(&net.initial_marking()));
    }

    #[test]
    fn a_reset_frees_all_the_room() {
        let mut builder = Builder::default();
        let place = builder.place("p", None, 2);
        builder.capacity(place, 3, Span::default()).unwrap();
        let transition = builder.transition("t", None, Offset::default());
        builder.arc(ArcEnds { place, transition, kind: ArcKind::Reset }, 1);
        builder.output_arc(transition, place, 1);

        let net = builder.finish().unwrap();
        assert!(net.places.indices().all(|place| net.transitions[transition].resets(place)));
        assert_eq!(net.marking_text(&net.transitions[transition].post), "p + 2*room_in_p");
    }

    #[test]
    fn a_transition_takes_only_the_room_that_it_fills() {
        let mut builder = Builder::default();
        let place = builder.place("p", None, 2);
        builder.capacity(place, 7, Span::default()).unwrap();
        let transition = builder.transition("t", None, Offset::default());
        builder.input_arc(place, transition, 1);
        builder.output_arc(transition, place, 2);
        builder.output_arc(transition, place, 2);

        let net = builder.finish().unwrap();
        assert_eq!(net.marking_text(&net.initial_marking()), "2*p + 5*room_in_p");
        assert_eq!(net.marking_text(&net.transitions[transition].pre), "p + 3*room_in_p");
        assert_eq!(net.marking_text(&net.transitions[transition].post), "4*p");
    }
}
