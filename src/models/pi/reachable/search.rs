//! Karp and Miller's search of the markings, which ends even where tokens pile up without bound.
//!
//! Each new marking is compared with those on its path, and accelerated where it covers one. By
//! Dickson's lemma every endless path has such a pair, so over finitely many places the tree is
//! finite. A move is enabled somewhere in it exactly if some reachable marking enables it.

use super::doubts::Focus;
use super::growing::{GrowingNet, TransitionId};
use super::marking::{Marking, PlaceId};
use crate::base::budget::Budget;
use crate::base::collections::Numbered;
use crate::base::id::{IndexVec, Interner, id_type};
use crate::base::limit::Limit;
use crate::semantics::net::Move;
use index_vec::index_vec;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::ops::ControlFlow;

/// How many markings the first search visits. Small nets are numbered breadth first this way, which
/// reads best.
const FIRST_MARKINGS: usize = 1_000;
/// How many markings a search for doubts visits after its last discovery, besides one for each
/// transition, before the doubts are worked out anew.
const PATIENCE: usize = 200;
/// How many steps the walk takes for each transition. Each marking is compared with all before it
/// on its path.
const WALK_ROUNDS: usize = 4;

/// Why a search ended.
#[derive(PartialEq, Eq)]
pub enum End {
    Exhausted,
    Paused,
}

id_type! {
    /// A marking of one tree.
    struct NodeId;
}

/// A firing whose result has yet to be visited.
struct Edge {
    from: NodeId,
    transition: TransitionId,
}

/// The markings of one search.
struct Tree {
    markings: Interner<NodeId, Marking>,
    /// The marking that each was found from.
    parents: IndexVec<NodeId, Option<NodeId>>,
    edges: VecDeque<Edge>,
}

impl Tree {
    fn new(net: &GrowingNet) -> Tree {
        Tree {
            markings: Interner::from_iter([net.initial.clone()]),
            parents: index_vec![None],
            edges: VecDeque::new(),
        }
    }

    /// Follows edges until one leads to a new marking. `None` if none does.
    fn advance(&mut self, net: &GrowingNet, budget: &Budget) -> Result<Option<NodeId>, Limit> {
        while let Some(edge) = self.edges.pop_front() {
            budget.progress(self.markings.len(), self.markings.len() + self.edges.len())?;
            let mut target = net.transitions[edge.transition].fire(&self.markings[edge.from]);
            if self.markings.find(&target).is_some() {
                continue;
            }

            for ancestor in std::iter::successors(Some(edge.from), |&node| self.parents[node]) {
                target.accelerate(&self.markings[ancestor]);
            }
            if self.markings.intern(target) == self.parents.next_idx() {
                return Ok(Some(self.parents.push(Some(edge.from))));
            }
        }
        Ok(None)
    }

    /// The edges from the newest marking, for the moves that `is_wanted` accepts.
    fn newest_edges(
        &self,
        net: &mut GrowingNet,
        is_wanted: impl Fn(&GrowingNet, &Move<PlaceId>) -> bool,
    ) -> Result<Vec<Edge>, Limit> {
        let from = self.parents.last_idx();
        let marking = &self.markings[from];
        let mut moves = Vec::new();
        let _: ControlFlow<()> = net.each_move(marking, &mut |found| {
            if is_wanted(net, &found) {
                moves.push(found);
            }
            ControlFlow::Continue(())
        });

        let in_use = net.names_on(marking.places());
        let mut edges = Vec::with_capacity(moves.len());
        for chosen in &moves {
            edges.push(Edge { from, transition: net.transition(chosen, &in_use)? });
        }
        Ok(edges)
    }
}

/// The order of a search for doubts. What is missing may lie deep, and breadth first would never
/// get there. So the search starts as one long walk that gives every transition its turn, and tries
/// each transition once before the rest.
#[derive(Default)]
struct Agenda {
    /// For each transition that has been enabled, how often the walk has taken it.
    turns: FxHashMap<TransitionId, usize>,
}

impl Agenda {
    fn schedule(&mut self, mut edges: Vec<Edge>, tree: &mut Tree) {
        let is_walking = tree.markings.len() <= WALK_ROUNDS * self.turns.len();
        let step = if is_walking { self.take_least_walked(&mut edges) } else { None };

        for edge in edges {
            if let Entry::Vacant(first_time) = self.turns.entry(edge.transition) {
                first_time.insert(0);
                tree.edges.push_front(edge);
            } else {
                tree.edges.push_back(edge);
            }
        }
        if let Some(step) = step {
            *self.turns.entry(step.transition).or_default() += 1;
            tree.edges.push_front(step);
        }
    }

    fn take_least_walked(&self, edges: &mut Vec<Edge>) -> Option<Edge> {
        let turns = |edge: &Edge| self.turns.get(&edge.transition).copied().unwrap_or(0);
        let position = (0..edges.len()).min_by_key(|&position| turns(&edges[position]))?;
        Some(edges.swap_remove(position))
    }
}

/// Searches of one net, which grows by what they fire.
pub struct CoverabilitySearch<'a> {
    pub net: GrowingNet<'a>,
    /// What all the searches have visited.
    pub markings: Numbered<Marking>,
    budget: &'a Budget,
}

impl<'a> CoverabilitySearch<'a> {
    pub fn new(net: GrowingNet<'a>, budget: &'a Budget) -> Self {
        CoverabilitySearch { markings: Numbered::from_iter([net.initial.clone()]), net, budget }
    }

    /// Searches the first markings breadth first, with every move.
    pub fn everywhere(&mut self) -> Result<End, Limit> {
        let mut tree = Tree::new(&self.net);
        let end = loop {
            let edges = tree.newest_edges(&mut self.net, |_, _| true)?;
            tree.edges.extend(edges);
            if self.net.is_hopeless() || tree.advance(&self.net, self.budget)?.is_none() {
                break End::Exhausted;
            }
            if tree.markings.len() > FIRST_MARKINGS {
                break End::Paused;
            }
        };
        self.markings.extend(tree.markings.into_values());
        Ok(end)
    }

    /// Searches with every move, for as long as that discovers something.
    pub fn roam(&mut self) -> Result<(), Limit> {
        self.follow(|_, _| true, self.patience())
    }

    /// Searches with the moves of a focus and with any new ones. Unless it discovers something, it
    /// leaves none of their markings out.
    pub fn within(&mut self, focus: &Focus) -> Result<(), Limit> {
        let first_new = self.net.instances.next_idx();
        let is_wanted = |net: &GrowingNet, found: &Move<PlaceId>| {
            net.moves.find(found).is_none_or(|id| id >= first_new || focus.has_move(id))
        };
        self.follow(is_wanted, usize::MAX)
    }

    fn patience(&self) -> usize {
        PATIENCE + self.net.transitions.len()
    }

    /// `pause_at` is how many markings are visited if nothing is discovered.
    fn follow(
        &mut self,
        is_wanted: impl Fn(&GrowingNet, &Move<PlaceId>) -> bool + Copy,
        mut pause_at: usize,
    ) -> Result<(), Limit> {
        let mut tree = Tree::new(&self.net);
        let mut agenda = Agenda::default();
        loop {
            let known = self.net.discoveries;
            let edges = tree.newest_edges(&mut self.net, is_wanted)?;
            agenda.schedule(edges, &mut tree);
            if self.net.discoveries > known {
                pause_at = tree.markings.len() + self.patience();
            }

            if self.net.is_hopeless() || tree.markings.len() >= pause_at {
                break;
            }
            if tree.advance(&self.net, self.budget)?.is_none() {
                break;
            }
        }
        self.markings.extend(tree.markings.into_values());
        Ok(())
    }
}
