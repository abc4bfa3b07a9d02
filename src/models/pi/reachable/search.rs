//! Karp and Miller's search of the markings, which ends even where tokens pile up without bound.

use super::doubts::Focus;
use super::growing::GrowingNet;
use super::marking::{Marking, accelerate, places_of};
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Numbered, OrderedMap};
use crate::semantics::Move;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::collections::hash_map::Entry;

/// How many markings the first search visits. Small nets are numbered breadth first this way, which reads best.
const FIRST_MARKINGS: usize = 1_000;
/// How many markings a search for doubts visits after its last discovery, besides one for each transition, before the
/// doubts are worked out anew.
const PATIENCE: usize = 200;
/// How many steps the walk takes for each transition. Each marking is compared with all before it on its path.
const WALK_ROUNDS: usize = 4;

#[derive(PartialEq, Eq)]
pub enum End {
    Exhausted,
    Paused,
}

/// A firing whose result has yet to be visited.
struct Edge {
    from: usize,
    transition: usize,
}

/// The markings of one search.
struct Tree {
    /// Each marking with the position of the one that it was found from.
    markings: OrderedMap<Marking, Option<usize>>,
    edges: VecDeque<Edge>,
}

impl Tree {
    fn new(net: &GrowingNet) -> Tree {
        Tree {
            markings: OrderedMap::from_iter([(net.initial.clone(), None)]),
            edges: VecDeque::new(),
        }
    }

    /// Follows edges until one leads to a new marking, and tells whether one did.
    fn advance(&mut self, net: &GrowingNet, budget: &Budget) -> Result<bool, Limit> {
        while let Some(edge) = self.edges.pop_front() {
            budget.progress(self.markings.len(), self.markings.len() + self.edges.len())?;
            let mut ancestor = self.markings.get_index(edge.from);
            let Some((source, _)) = ancestor else { continue };
            let mut target = net.transitions[edge.transition].fire(source);
            if self.markings.contains_key(&target) {
                continue;
            }

            while let Some((marking, parent)) = ancestor {
                accelerate(&mut target, marking);
                ancestor = parent.and_then(|parent| self.markings.get_index(parent));
            }
            if !self.markings.contains_key(&target) {
                self.markings.insert(target, Some(edge.from));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The edges from the newest marking, for the moves that `is_wanted` accepts.
    fn newest_edges(
        &self,
        net: &mut GrowingNet,
        is_wanted: impl Fn(&GrowingNet, &Move) -> bool,
    ) -> Result<Vec<Edge>, Limit> {
        let Some((marking, _)) = self.markings.last() else { return Ok(Vec::new()) };
        let mut moves = Vec::new();
        net.each_move(marking, &mut |found| {
            if is_wanted(net, &found) {
                moves.push(found);
            }
            true
        });

        let in_use = net.names_on(places_of(marking));
        let from = self.markings.len() - 1;
        moves
            .iter()
            .map(|chosen| Ok(Edge { from, transition: net.transition(chosen, &in_use)? }))
            .collect()
    }
}

/// The order of a search for doubts. What is missing may lie deep, and breadth first would never get there. So the
/// search starts as one long walk that gives every transition its turn, and tries each transition once before the rest.
#[derive(Default)]
struct Agenda {
    /// For each transition that has been enabled, how often the walk has taken it.
    turns: FxHashMap<usize, usize>,
}

impl Agenda {
    fn schedule(&mut self, mut edges: Vec<Edge>, tree: &mut Tree) {
        let is_walking = tree.markings.len() <= WALK_ROUNDS * self.turns.len();
        let turns = |at: &usize| self.turns.get(&edges[*at].transition).copied().unwrap_or(0);
        let step = (0..edges.len())
            .min_by_key(turns)
            .filter(|_| is_walking)
            .map(|at| edges.swap_remove(at));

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
}

pub struct Search<'a> {
    pub net: GrowingNet<'a>,
    /// What all the searches have visited.
    pub markings: Numbered<Marking>,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    pub fn new(net: GrowingNet<'a>, budget: &'a Budget) -> Self {
        Search { markings: Numbered::from_iter([net.initial.clone()]), net, budget }
    }

    /// Searches the first markings breadth first, with every move.
    pub fn everywhere(&mut self) -> Result<End, Limit> {
        let mut tree = Tree::new(&self.net);
        let end = loop {
            let edges = tree.newest_edges(&mut self.net, |_, _| true)?;
            tree.edges.extend(edges);
            if self.net.is_hopeless() || !tree.advance(&self.net, self.budget)? {
                break End::Exhausted;
            }
            if tree.markings.len() > FIRST_MARKINGS {
                break End::Paused;
            }
        };
        self.markings.extend(tree.markings.into_keys());
        Ok(end)
    }

    /// Searches with every move, for as long as that discovers something.
    pub fn roam(&mut self) -> Result<(), Limit> {
        self.follow(|_, _| true, self.patience())
    }

    /// Searches with the moves of a focus and with any new ones. Unless it discovers something, it leaves none of their
    /// markings out.
    pub fn within(&mut self, focus: &Focus) -> Result<(), Limit> {
        let known_moves = self.net.instances.len();
        let is_wanted = |net: &GrowingNet, found: &Move| {
            net.instances
                .get_index_of(found)
                .is_none_or(|index| index >= known_moves || focus.has_move(index))
        };
        self.follow(is_wanted, usize::MAX)
    }

    fn patience(&self) -> usize {
        PATIENCE + self.net.transitions.len()
    }

    /// `pause_at` is how many markings are visited if nothing is discovered.
    fn follow(
        &mut self,
        is_wanted: impl Fn(&GrowingNet, &Move) -> bool + Copy,
        mut pause_at: usize,
    ) -> Result<(), Limit> {
        let mut tree = Tree::new(&self.net);
        let mut agenda = Agenda::default();
        loop {
            let discoveries = self.net.discoveries;
            let edges = tree.newest_edges(&mut self.net, is_wanted)?;
            agenda.schedule(edges, &mut tree);
            if self.net.discoveries > discoveries {
                pause_at = tree.markings.len() + self.patience();
            }
            if self.net.is_hopeless()
                || tree.markings.len() >= pause_at
                || !tree.advance(&self.net, self.budget)?
            {
                break;
            }
        }
        self.markings.extend(tree.markings.into_keys());
        Ok(())
    }
}
