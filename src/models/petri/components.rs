//! The sequential components of a net: the processes that it is made of.
//!
//! A component is a set of places of which every transition takes one token and gives one, or
//! touches none. So its tokens stay in it and never meet: each is a sequential process. Just one of
//! its places is marked at the start.
//!
//! A component is grown from one place. While a transition has a member on one side only, a place
//! of the other side is tried, with backtracking. The problem is hard in general, so the search has
//! a fixed amount of work, and may miss components. Those that it finds are right.

use super::net::{PetriNet, PlaceId, Tokens, TransitionId};
use crate::base::deep;
use crate::base::id::IndexVec;
use index_vec::index_vec;

/// How many arcs may be looked at: for the whole net, and for the component of one place.
const EFFORT: usize = 5_000_000;
const EFFORT_PER_SEED: usize = 200_000;

#[derive(Clone, Debug)]
pub struct Component {
    /// The place that it was grown from comes first.
    pub places: Vec<PlaceId>,
}

impl PetriNet {
    /// Components that cover as many places as they can. They may overlap. Those that have most of
    /// their places to themselves come first: they are the processes, and the others are what those
    /// share, such as locks.
    pub fn components(&self) -> Vec<Component> {
        let mut search = Search::new(self);
        let mut covers: IndexVec<PlaceId, usize> = index_vec![0; self.places.len()];
        let mut components = Vec::new();

        let (marked, empty): (Vec<_>, Vec<_>) =
            self.places.indices().partition(|&place| self.places[place].initial > 0);
        for seed in marked.into_iter().chain(empty) {
            if covers[seed] == 0
                && let Some(places) = search.grown_from(seed)
            {
                for &place in &places {
                    covers[place] += 1;
                }
                components.push(Component { places });
            }
        }

        let own_share = |Component { places }: &Component| {
            places.iter().filter(|&&place| covers[place] == 1).count() as f64 / places.len() as f64
        };
        components.sort_by(|first, second| own_share(second).total_cmp(&own_share(first)));
        components
    }
}

/// Which sides of a transition have a member.
#[derive(Clone, Copy, Default)]
struct Sides {
    takes: bool,
    gives: bool,
}

struct Search<'a> {
    net: &'a PetriNet,
    members: Vec<PlaceId>,
    is_marked: bool,
    sides: IndexVec<TransitionId, Sides>,
    /// The transitions around the members, in the order in which they were met.
    met: Vec<TransitionId>,
    effort: usize,
    /// The search from the present seed ends when `effort` has come down to this.
    reserve: usize,
}

impl<'a> Search<'a> {
    fn new(net: &'a PetriNet) -> Self {
        Search {
            net,
            members: Vec::new(),
            is_marked: false,
            sides: index_vec![Sides::default(); net.transitions.len()],
            met: Vec::new(),
            effort: EFFORT,
            reserve: 0,
        }
    }

    fn grown_from(&mut self, seed: PlaceId) -> Option<Vec<PlaceId>> {
        self.reserve = self.effort.saturating_sub(EFFORT_PER_SEED);
        self.with_member(seed, 0)
    }

    /// A component that has the members and `place`. The first `settled` transitions that were met
    /// have a member on both sides. The search is left as it was found.
    fn with_member(&mut self, place: PlaceId, settled: usize) -> Option<Vec<PlaceId>> {
        if self.effort <= self.reserve || !self.admits(place) {
            return None;
        }
        let met_before = self.met.len();
        self.members.push(place);
        self.set_member(place, true);
        self.met.extend(self.net.consumers(place).iter().chain(self.net.producers(place)));

        let found = deep(|| self.completed(settled));

        self.met.truncate(met_before);
        self.set_member(place, false);
        self.members.pop();
        found
    }

    fn completed(&mut self, settled: usize) -> Option<Vec<PlaceId>> {
        for position in settled..self.met.len() {
            let id = self.met[position];
            let transition = &self.net.transitions[id];
            let other_side = match self.sides[id] {
                Sides { takes: true, gives: true } => continue,
                Sides { takes: true, .. } => &transition.post,
                Sides { .. } => &transition.pre,
            };
            return other_side.iter().find_map(|arc| self.with_member(arc.place, position + 1));
        }
        self.is_marked.then(|| self.members.clone())
    }

    /// Whether a place would be the only member on each side that it is on, and with weight 1.
    fn admits(&mut self, place: PlaceId) -> bool {
        let net = self.net;
        let arc_count = net.consumers(place).len() + net.producers(place).len();
        self.effort = self.effort.saturating_sub(1 + arc_count);
        if (self.is_marked && net.places[place].initial > 0) || !net.resetters(place).is_empty() {
            return false;
        }

        let is_single = |arcs: &[Tokens]| arcs.binary_search(&Tokens { place, count: 1 }).is_ok();
        let may_take =
            |&id: &TransitionId| !self.sides[id].takes && is_single(&net.transitions[id].pre);
        let may_give =
            |&id: &TransitionId| !self.sides[id].gives && is_single(&net.transitions[id].post);
        net.consumers(place).iter().all(may_take) && net.producers(place).iter().all(may_give)
    }

    fn set_member(&mut self, place: PlaceId, is_member: bool) {
        if self.net.places[place].initial > 0 {
            self.is_marked = is_member;
        }
        for &transition in self.net.consumers(place) {
            self.sides[transition].takes = is_member;
        }
        for &transition in self.net.producers(place) {
            self.sides[transition].gives = is_member;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::base::collections::sorted_unique;
    use crate::models::petri::samples;

    fn components(marking: &str, transitions: &[&str]) -> Vec<String> {
        let net = samples::net(marking, transitions);
        let text = |places: Vec<_>| {
            let names = places.into_iter().map(|place| net.place_spelling(place));
            sorted_unique(names.collect()).join(" ")
        };
        net.components().into_iter().map(|component| text(component.places)).collect()
    }

    #[test]
    fn processes_come_before_the_lock_that_they_share() {
        let users = ["a m -> b", "b -> a m", "c m -> d", "d -> c m"];
        assert_eq!(components("m a c", &users), ["a b", "c d", "b d m"]);
    }

    #[test]
    fn each_branch_of_a_fork_has_a_component() {
        assert_eq!(components("s", &["s -> a b", "a b -> e"]), ["a e s", "b e s"]);
    }

    #[test]
    fn a_buffer_and_a_weighted_place_are_in_none() {
        assert_eq!(components("p c", &["p -> p b", "c b -> c"]), ["p", "c"]);
        assert_eq!(components("a a", &["a a -> b", "b -> a a"]), [""; 0]);
    }
}
