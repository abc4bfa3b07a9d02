//! What the net found so far might still lack, and which moves a search for it needs.
//!
//! A move is in *doubt* if its tokens might be there together and it has no instance that is sure
//! to serve. Whether tokens can get onto some places depends only on the moves that put them there,
//! on those that feed these, and so on. Every other move can be left out of a firing sequence: it
//! only takes tokens away from them. Where the very count on a place matters, the moves that take
//! from it are needed too.

use super::growing::{GrowingNet, MAX_INPUTS, MoveId, Purpose, TransitionId, preset};
use super::marking::{Count, Marking, PlaceId};
use super::pairs::Pairs;
use crate::base::budget::Budget;
use crate::base::id::IndexVec;
use crate::base::limit::Limit;
use crate::base::name::Name;
use crate::semantics::net::Move;
use index_vec::index_vec;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The moves that bear on some doubts, which share none with other doubts. Once a search with these
/// moves has found nothing new, the doubts are cleared for as long as their focus stays the same.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Focus {
    /// In ascending order.
    moves: Vec<MoveId>,
}

impl Focus {
    pub fn has_move(&self, id: MoveId) -> bool {
        self.moves.binary_search(&id).is_ok()
    }
}

/// The searches that would clear all doubts, the smallest first. The moves of the first marking
/// must be known.
pub fn foci(net: &GrowingNet, pairs: &Pairs, budget: &Budget) -> Result<Vec<Focus>, Limit> {
    let mut cone = Cone::new(net);

    let every_place: Marking =
        net.places.indices().map(|place| (place, Count::Finite(MAX_INPUTS))).collect();
    let interrupted = net.each_move(&every_place, &mut |candidate| {
        let taken = preset(&candidate);
        if pairs.allows(&taken) && !cone.has_instance_for_all_markings(&candidate, &taken, pairs) {
            cone.doubt_move(&candidate, &taken);
        }
        budget.check().map_or_else(ControlFlow::Break, ControlFlow::Continue)
    });
    if let ControlFlow::Break(limit) = interrupted {
        return Err(limit);
    }
    budget.check()?;

    if net.purpose == Purpose::Export {
        for (place, count) in net.transitions.iter().flat_map(|transition| transition.post.iter()) {
            if count == Count::Omega {
                cone.take_interest(place, Interest::Count, place);
            }
        }
    }

    let mut foci = cone.close();
    foci.sort_by_key(|focus| focus.moves.len());
    Ok(foci)
}

/// How much a search must know of a place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Interest {
    None,
    /// Whether tokens can get there.
    Supply,
    /// How many are there.
    Count,
}

/// A move that the group of a place needs.
struct Request {
    wanted: MoveId,
    anchor: PlaceId,
}

/// The moves and places that doubts depend on. Places that one move or doubt ties together are in
/// one group.
struct Cone<'n, 'a> {
    net: &'n GrowingNet<'a>,
    /// The moves that put tokens on each place, and those that take some.
    producers: IndexVec<PlaceId, Vec<MoveId>>,
    consumers: IndexVec<PlaceId, Vec<MoveId>>,
    /// The places whose molecules have each new name.
    holders: FxHashMap<Name, Vec<PlaceId>>,
    interests: IndexVec<PlaceId, Interest>,
    groups: UnionFind<usize>,
    /// For each move of the cone, a place of its group.
    anchors: BTreeMap<MoveId, PlaceId>,
    requests: Vec<Request>,
}

impl<'n, 'a> Cone<'n, 'a> {
    fn new(net: &'n GrowingNet<'a>) -> Self {
        let place_count = net.places.len();
        let mut producers: IndexVec<PlaceId, _> = index_vec![Vec::new(); place_count];
        let mut consumers: IndexVec<PlaceId, _> = index_vec![Vec::new(); place_count];
        for (id, instances) in net.instances.iter_enumerated() {
            for &instance in instances {
                let transition = &net.transitions[instance];
                for place in transition.post.places() {
                    producers[place].push(id);
                }
                for place in transition.pre.places() {
                    consumers[place].push(id);
                }
            }
        }

        let mut holders = FxHashMap::<Name, Vec<PlaceId>>::default();
        for place in net.places.indices() {
            for name in net.names_on(std::iter::once(place)) {
                holders.entry(name).or_default().push(place);
            }
        }

        Cone {
            net,
            producers,
            consumers,
            holders,
            interests: index_vec![Interest::None; place_count],
            groups: UnionFind::new(place_count),
            anchors: BTreeMap::new(),
            requests: Vec::new(),
        }
    }

    /// The places whose molecules have a name that the transition makes.
    fn holders_of(&self, transition: TransitionId) -> impl Iterator<Item = PlaceId> {
        let names = self.net.transitions[transition].names.iter();
        names.filter_map(|name| self.holders.get(name)).flatten().copied()
    }

    /// Whether the move has a transition whose new names are never in use when it is enabled.
    fn has_instance_for_all_markings(
        &self,
        candidate: &Move<PlaceId>,
        taken: &Marking,
        pairs: &Pairs,
    ) -> bool {
        for &instance in self.net.instances_of(candidate) {
            if self.net.transitions[instance].names.is_empty() {
                return true;
            }
            let beside = pairs.beside(taken);
            let is_empty = |place: PlaceId| {
                !beside.contains(place.index()) && taken.tokens_on(place) == Count::ZERO
            };
            if self.holders_of(instance).all(is_empty) {
                return true;
            }
        }
        false
    }

    fn doubt_move(&mut self, candidate: &Move<PlaceId>, taken: &Marking) {
        let varying = taken.places().find(|&place| !self.is_constant(place));
        let Some(anchor) = varying.or(taken.places().next()) else { return };
        for place in taken.places() {
            self.take_interest(place, Interest::Supply, anchor);
        }
        if let Some(wanted) = self.net.moves.find(candidate) {
            self.requests.push(Request { wanted, anchor });
        }
    }

    /// A place that starts with ω tokens keeps them, so it ties nothing together.
    fn is_constant(&self, place: PlaceId) -> bool {
        self.net.initial.tokens_on(place) == Count::Omega
    }

    /// Puts a place into the group of `anchor`, and asks for the moves that the interest needs.
    fn take_interest(&mut self, place: PlaceId, interest: Interest, anchor: PlaceId) {
        if self.is_constant(place) {
            return;
        }
        self.groups.union(place.index(), anchor.index());

        let before = self.interests[place];
        self.interests[place] = before.max(interest);
        let request = |&wanted: &MoveId| Request { wanted, anchor: place };
        if before == Interest::None {
            self.requests.extend(self.producers[place].iter().map(request));
        }
        if before < interest && interest == Interest::Count {
            self.requests.extend(self.consumers[place].iter().map(request));
        }
    }

    /// Adds all that the moves asked for depend on, and splits the cone into its groups.
    fn close(mut self) -> Vec<Focus> {
        let net = self.net;
        while let Some(Request { wanted, anchor }) = self.requests.pop() {
            if let Some(other) = self.anchors.get(&wanted) {
                self.groups.union(other.index(), anchor.index());
                continue;
            }

            self.anchors.insert(wanted, anchor);
            for &transition in &net.instances[wanted] {
                for place in net.transitions[transition].pre.places() {
                    self.take_interest(place, Interest::Supply, anchor);
                }
                // Which instance fires depends on which names are in use.
                for place in Vec::from_iter(self.holders_of(transition)) {
                    self.take_interest(place, Interest::Count, anchor);
                }
            }
        }

        let mut by_group = BTreeMap::<usize, Focus>::new();
        for (&id, anchor) in &self.anchors {
            by_group.entry(self.groups.find_mut(anchor.index())).or_default().moves.push(id);
        }
        by_group.into_values().collect()
    }
}
