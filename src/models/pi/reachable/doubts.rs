//! What the net found so far might still lack, and which moves a search for it needs.
//!
//! Whether tokens can get onto some places depends only on the moves that put them there, on those that feed these, and
//! so on. Every other move can be left out of a firing sequence: it only takes tokens away from them. Where the very
//! count on a place matters, the moves that take from it are needed too.

use super::Purpose;
use super::growing::{GrowingNet, preset};
use super::marking::{Marking, OMEGA, places_of, tokens_on};
use super::pairs::Pairs;
use crate::base::limit::{Budget, Limit};
use crate::base::name::Name;
use crate::semantics::Move;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The moves that bear on some doubts, which share none with other doubts. Once a search with these moves has found
/// nothing new, the doubts are cleared for as long as their focus stays the same.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Focus {
    /// Positions among the net's moves, in ascending order.
    moves: Vec<usize>,
}

impl Focus {
    pub fn has_move(&self, index: usize) -> bool {
        self.moves.binary_search(&index).is_ok()
    }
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

/// The moves and places that doubts depend on. Places that one move or doubt ties together are in one group.
struct Cone<'n, 'a> {
    net: &'n GrowingNet<'a>,
    /// By place: the positions of the moves that put tokens there, and of those that take some.
    producers: Vec<Vec<usize>>,
    consumers: Vec<Vec<usize>>,
    holders: FxHashMap<Name, Vec<u32>>,
    interests: Vec<Interest>,
    groups: UnionFind<u32>,
    /// For each move of the cone, a place of its group.
    moves: BTreeMap<usize, u32>,
    /// Moves that a place has asked for.
    asked: Vec<(usize, u32)>,
}

/// The searches that would clear all doubts, the smallest first. The moves of the first marking must be known.
pub fn foci(net: &GrowingNet, pairs: &Pairs, budget: &Budget) -> Result<Vec<Focus>, Limit> {
    let mut cone = Cone::new(net);

    let every_place: Marking = (0..net.places.len() as u32).map(|place| (place, 2)).collect();
    net.each_move(&every_place, &mut |candidate| {
        let taken = preset(&candidate);
        if pairs.allows(&taken) && !cone.has_instance_for_all_markings(&candidate, &taken, pairs) {
            cone.doubt_move(&candidate, &taken);
        }
        budget.check().is_ok()
    });
    budget.check()?;

    if net.purpose == Purpose::Export {
        for &(place, count) in net.transitions.iter().flat_map(|transition| &transition.post) {
            if count == OMEGA {
                cone.take_interest(place, Interest::Count, place);
            }
        }
    }

    let mut foci = cone.close();
    foci.sort_by_key(|focus| focus.moves.len());
    Ok(foci)
}

impl<'n, 'a> Cone<'n, 'a> {
    fn new(net: &'n GrowingNet<'a>) -> Self {
        let count = net.places.len();
        let mut producers = vec![Vec::new(); count];
        let mut consumers = vec![Vec::new(); count];
        for (index, instances) in net.instances.values().enumerate() {
            for transition in instances.iter().map(|&instance| &net.transitions[instance]) {
                for place in places_of(&transition.post) {
                    producers[place as usize].push(index);
                }
                for place in places_of(&transition.pre) {
                    consumers[place as usize].push(index);
                }
            }
        }

        let mut holders = FxHashMap::<Name, Vec<u32>>::default();
        for place in 0..count as u32 {
            for name in net.names_on(std::iter::once(place)) {
                holders.entry(name).or_default().push(place);
            }
        }
        Cone {
            net,
            producers,
            consumers,
            holders,
            interests: vec![Interest::None; count],
            groups: UnionFind::new(count),
            moves: BTreeMap::new(),
            asked: Vec::new(),
        }
    }

    /// The places whose molecules have a name that the transition makes.
    fn holders_of(&self, transition: usize) -> impl Iterator<Item = u32> {
        let names = self.net.transitions[transition].names.iter();
        names.filter_map(|name| self.holders.get(name)).flatten().copied()
    }

    /// Whether the move has a transition whose new names are never in use when it is enabled.
    fn has_instance_for_all_markings(
        &self,
        candidate: &Move,
        taken: &Marking,
        pairs: &Pairs,
    ) -> bool {
        self.net.instances.get(candidate).into_iter().flatten().any(|&transition| {
            if self.net.transitions[transition].names.is_empty() {
                return true;
            }
            let beside = pairs.beside(taken);
            self.holders_of(transition)
                .all(|place| !beside.contains(place as usize) && tokens_on(taken, place) == 0)
        })
    }

    fn doubt_move(&mut self, candidate: &Move, taken: &Marking) {
        let anchor = places_of(taken).find(|&place| !self.is_constant(place)).unwrap_or(taken[0].0);
        for place in places_of(taken) {
            self.take_interest(place, Interest::Supply, anchor);
        }
        if let Some(index) = self.net.instances.get_index_of(candidate) {
            self.asked.push((index, anchor));
        }
    }

    /// A place that starts with ω tokens keeps them, so it ties nothing together.
    fn is_constant(&self, place: u32) -> bool {
        tokens_on(&self.net.initial, place) == OMEGA
    }

    /// Puts a place into the group of `anchor`, and asks for the moves that the interest needs.
    fn take_interest(&mut self, place: u32, interest: Interest, anchor: u32) {
        if self.is_constant(place) {
            return;
        }
        self.groups.union(place, anchor);

        let before = self.interests[place as usize];
        self.interests[place as usize] = before.max(interest);
        if before == Interest::None {
            self.asked.extend(self.producers[place as usize].iter().map(|&index| (index, place)));
        }
        if before < interest && interest == Interest::Count {
            self.asked.extend(self.consumers[place as usize].iter().map(|&index| (index, place)));
        }
    }

    /// Adds all that the moves asked for depend on, and splits the cone into its groups.
    fn close(mut self) -> Vec<Focus> {
        let net = self.net;
        while let Some((index, anchor)) = self.asked.pop() {
            if let Some(&other) = self.moves.get(&index) {
                self.groups.union(other, anchor);
                continue;
            }
            self.moves.insert(index, anchor);
            for &transition in &net.instances[index] {
                for place in places_of(&net.transitions[transition].pre) {
                    self.take_interest(place, Interest::Supply, anchor);
                }
                // Which instance fires depends on which names are in use.
                for place in self.holders_of(transition).collect::<Vec<_>>() {
                    self.take_interest(place, Interest::Count, anchor);
                }
            }
        }

        let mut foci = BTreeMap::<u32, Focus>::new();
        for (&index, &anchor) in &self.moves {
            foci.entry(self.groups.find_mut(anchor)).or_default().moves.push(index);
        }
        foci.into_values().collect()
    }
}
