//! Coverability, after Karp and Miller, for any net whose states are multisets of parts.
//!
//! More copies of a part allow more steps. So if a state is above one of its ancestors, the steps
//! between them can be repeated, and each count that has risen is *widened* to "as many as you
//! like". A state that is below a known one is dropped. The result is a finite set of limits of
//! reachable states, such that every reachable state is below one of them. It ends if the kinds of
//! part are finitely many.
//!
//! That decides a predicate that more tokens cannot make false. Any other is weakened to such a
//! one, which can only show that it never holds.
//!
//! Parts that inhibit or are reset are *fragile*: one state is above another only if they agree on
//! those. They must agree on their replications too, or endlessly many states could hide below one
//! that has ω. A widened count is played as a large number, and so differs from that ω.

use super::ceiling::Ceiling;
use super::parts::{LARGEST, MANY, changes, copies_in, number, support};
use super::pumping::{Effect, Gain, Plan, Stage};
use super::question::{Finding, Method, Outcome, Question};
use super::trail::{Ending, Trail};
use crate::base::budget::Budget;
use crate::base::id::{IndexVec, id_type};
use crate::base::limit::Limit;
use crate::base::multiplicity::Multiplicity;
use crate::engines::explore::State;
use crate::semantics::logic::formula::{Amount, Atoms, Facts, Predicate, Sum};
use crate::semantics::logic::gauge::Gauge;
use crate::semantics::net::Observed;
use crate::semantics::space::{Part, PartId, Reduction, Space, States, Successors};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BinaryHeap};

/// This many comparisons of states take about as long as one edge of a search.
const COMPARISONS_PER_EDGE: usize = 8;

id_type! {
    struct NodeId;
}

struct Node {
    parts: Vec<Part>,
    /// A bit for each part, by its number. It rules out most comparisons.
    support: u64,
    is_maximal: bool,
    way_in: Option<WayIn>,
}

struct WayIn {
    parent: NodeId,
    effect: Effect,
    /// Each with the ancestor that was exceeded.
    widenings: Vec<(NodeId, Vec<Gain>)>,
}

/// What the tree can say of one question.
enum Watch<'a> {
    Reach(Ceiling),
    Bound(&'a Sum, Amount),
    Finite,
    AllFire(&'a [Observed]),
}

pub struct Cover<'a, N: States> {
    net: &'a N,
    space: N::Space<'a>,
    gauge: Gauge,
    budget: &'a Budget,
    max_nodes: u64,
    nodes: IndexVec<NodeId, Node>,
    maximal: Vec<NodeId>,
    /// Those with the most widened counts come first, and then the newest.
    queue: BinaryHeap<(usize, NodeId)>,
    labels: FxHashSet<Observed>,
    /// Each with the position of its question.
    watches: Vec<(usize, Watch<'a>)>,
    pub is_infinite: bool,
    comparisons: usize,
}

impl<'a, N: States> Cover<'a, N> {
    /// `None` if the method does not suit the net.
    pub fn new(
        net: &'a N,
        atoms: &Atoms,
        questions: &'a [Question],
        max_nodes: u64,
        budget: &'a Budget,
    ) -> Option<Self> {
        let mut space = net.space();
        if !N::Space::HAS_PARTS || space.most_needed() >= LARGEST {
            return None;
        }
        space.tell_apart(&atoms.messages);
        let mut state = Vec::new();
        let mut start = Vec::new();
        space.initial(&mut state);
        space.read_parts(&state, &mut start);
        if start.iter().any(|part| part.copies.finite().is_some_and(|count| count >= LARGEST)) {
            return None;
        }

        let watch = |question: &'a Question| match question {
            Question::Reach(target) => Some(Watch::Reach(Ceiling::of(target))),
            Question::Bound(sum) => Some(Watch::Bound(sum, Amount::of(sum.constant))),
            Question::Finite => Some(Watch::Finite),
            Question::AllFire(steps) => Some(Watch::AllFire(steps)),
            Question::Live(_) | Question::Branching(_) | Question::Linear(_) => None,
        };
        let watches = questions.iter().enumerate();
        let mut cover = Cover {
            net,
            space,
            gauge: Gauge::new(atoms),
            budget,
            max_nodes,
            nodes: IndexVec::new(),
            maximal: Vec::new(),
            queue: BinaryHeap::new(),
            labels: FxHashSet::default(),
            watches: watches.filter_map(|(at, question)| Some((at, watch(question)?))).collect(),
            is_infinite: false,
            comparisons: 0,
        };
        cover.add(start, None);
        Some(cover)
    }

    pub fn work(&self) -> usize {
        self.comparisons / COMPARISONS_PER_EDGE
    }

    pub fn is_complete(&self) -> bool {
        self.queue.is_empty()
    }

    /// Whether it may yet answer one of the questions that have no outcome.
    pub fn is_of_use(&self, outcomes: &[Option<Outcome>]) -> bool {
        self.watches.iter().any(|&(at, _)| outcomes[at].is_none())
    }

    /// Goes on until it is complete, or its work has come to `until`.
    pub fn advance(&mut self, until: usize, outcomes: &mut [Option<Outcome>]) -> Result<(), Limit> {
        self.watches.retain(|&(at, _)| outcomes[at].is_none());
        while self.work() < until
            && let Some((_, node)) = self.queue.pop()
        {
            if self.nodes.len() as u64 > self.max_nodes {
                return Err(Limit::States(self.max_nodes));
            }
            if self.nodes[node].is_maximal {
                self.expand(node, outcomes)?;
            }
        }

        if self.is_complete() {
            for (at, watch) in self.watches.drain(..) {
                outcomes[at] = Some(by_coverability(match watch {
                    Watch::Reach(_) => Outcome::of(Finding::Answer(false)),
                    Watch::Bound(_, most) => Outcome::of(Finding::Most(most)),
                    Watch::Finite => Outcome::of(Finding::Answer(!self.is_infinite)),
                    Watch::AllFire(steps) => {
                        let unseen = steps.iter().filter(|step| !self.labels.contains(step));
                        Outcome::never_firing(unseen.copied().collect())
                    }
                }));
            }
        }
        Ok(())
    }

    fn bytes(&mut self, parts: &[Part]) -> Vec<u8> {
        let mut state = Vec::new();
        self.space.write_parts(parts, &mut state);
        state
    }

    /// Asks something of a state.
    fn ask<R>(
        &mut self,
        parts: &[Part],
        question: impl FnOnce(&mut dyn Facts) -> R,
    ) -> Result<R, Limit> {
        let state = self.bytes(parts);
        let mut edges = Successors::new(self.budget);
        self.space.successors(&state, Reduction::None, &mut edges)?;
        let labels = edges.edges.iter().map(|edge| edge.label);
        Ok(question(&mut self.gauge.read(self.net, &mut self.space, &state, labels)))
    }

    fn expand(&mut self, node: NodeId, outcomes: &mut [Option<Outcome>]) -> Result<(), Limit> {
        let parts = self.nodes[node].parts.clone();
        let state = self.bytes(&parts);
        let mut edges = Successors::new(self.budget);
        self.space.successors(&state, Reduction::None, &mut edges)?;
        self.observe(node, &state, &edges, outcomes)?;

        let mut next = Vec::new();
        for (label, target) in edges.iter() {
            self.budget.check()?;
            self.labels.insert(label);
            self.space.read_parts(target, &mut next);
            self.comparisons += COMPARISONS_PER_EDGE * (1 + next.len() / 4) + target.len() / 4;

            let changes = changes(&parts, &next);
            for part in next.iter_mut().filter(|part| !part.copies.is_omega()) {
                if copies_in(&parts, part.id) == MANY {
                    part.copies = MANY;
                } else if part.copies >= Multiplicity::of(LARGEST) {
                    return Err(Limit::Tokens(LARGEST));
                }
            }
            if !self.is_covered(&next) {
                let widenings = self.widen(&mut next, node);
                let way_in = WayIn { parent: node, effect: Effect { label, changes }, widenings };
                self.add(next.clone(), Some(way_in));
            }
        }
        Ok(())
    }

    fn observe(
        &mut self,
        node: NodeId,
        state: &[u8],
        edges: &Successors,
        outcomes: &mut [Option<Outcome>],
    ) -> Result<(), Limit> {
        let mut bounded = self.nodes[node].parts.clone();
        bounded.retain(|part| part.copies != MANY);
        let bounded = self.bytes(&bounded);
        let labels = edges.edges.iter().map(|edge| edge.label);

        for (at, mut watch) in std::mem::take(&mut self.watches) {
            let mut facts = self.gauge.read(self.net, &mut self.space, state, labels.clone());
            let outcome = match &mut watch {
                Watch::Reach(ceiling) if facts.holds(&ceiling.predicate) => {
                    drop(facts);
                    if !ceiling.is_exact {
                        continue;
                    }
                    Some(Outcome::shown_by(true, Some(self.trail_to(node, &ceiling.predicate))))
                }
                Watch::Bound(sum, most) => {
                    let here = facts.sum(sum);
                    drop(facts);
                    let rest = self
                        .gauge
                        .read(self.net, &mut self.space, &bounded, labels.clone())
                        .sum(sum);
                    *most = if here == rest { here.max(*most) } else { Amount::OMEGA };
                    (*most == Amount::OMEGA).then(|| Outcome::of(Finding::Most(Amount::OMEGA)))
                }
                Watch::Finite if self.is_infinite => {
                    drop(facts);
                    Some(Outcome::shown_by(false, self.first_pump().map(Ok)))
                }
                _ => None,
            };
            match outcome {
                Some(outcome) => outcomes[at] = Some(by_coverability(outcome)),
                None => self.watches.push((at, watch)),
            }
        }
        self.budget.check()
    }

    fn is_above(&self, large: &[Part], small: &[Part]) -> bool {
        let mut rest = large.iter();
        let mut is_matched = |own: &Part| {
            let other = rest.find(|other| other.id >= own.id);
            other.is_some_and(|other| other.id == own.id && other.copies >= own.copies)
        };
        let agrees = |part: &Part| {
            let must_agree = part.copies.is_omega() || self.space.is_fragile(part.id);
            !must_agree || copies_in(small, part.id) == part.copies
        };
        small.iter().all(&mut is_matched) && large.iter().all(agrees)
    }

    fn is_covered(&mut self, parts: &[Part]) -> bool {
        self.comparisons += self.maximal.len();
        let support = support(parts);
        let mut others = self.maximal.iter().rev().map(|&other| &self.nodes[other]);
        others.any(|other| support & !other.support == 0 && self.is_above(&other.parts, parts))
    }

    fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&child| Some(self.nodes[child].way_in.as_ref()?.parent))
    }

    fn widen(&mut self, parts: &mut [Part], parent: NodeId) -> Vec<(NodeId, Vec<Gain>)> {
        let mut widenings = Vec::new();
        let support = support(parts);
        let mut comparisons = 0;
        for ancestor in self.ancestors(parent) {
            comparisons += 1;
            let earlier = &self.nodes[ancestor];
            if earlier.support & !support != 0 || !self.is_above(parts, &earlier.parts) {
                continue;
            }
            let mut gains = Vec::new();
            for part in parts.iter_mut().filter(|part| part.copies < MANY) {
                let [present, before] =
                    [part.copies, copies_in(&earlier.parts, part.id)].map(number);
                if present > before {
                    gains.push(Gain { part: part.id, present, each_time: present - before });
                    part.copies = MANY;
                }
            }
            if !gains.is_empty() {
                widenings.push((ancestor, gains));
            }
        }
        self.comparisons += comparisons;
        self.is_infinite |= !widenings.is_empty();
        widenings
    }

    fn add(&mut self, parts: Vec<Part>, way_in: Option<WayIn>) {
        let support = support(&parts);
        let mut maximal = std::mem::take(&mut self.maximal);
        self.comparisons += maximal.len();
        maximal.retain(|&other| {
            let old = &self.nodes[other];
            let stays = old.support & !support != 0 || !self.is_above(&parts, &old.parts);
            self.nodes[other].is_maximal = stays;
            stays
        });

        let widened = parts.iter().filter(|part| part.copies == MANY).count();
        let node = self.nodes.push(Node { parts, support, is_maximal: true, way_in });
        maximal.push(node);
        self.maximal = maximal;
        self.queue.push((widened, node));
    }

    fn path_to(&self, node: NodeId) -> Vec<NodeId> {
        let mut path = Vec::from_iter(self.ancestors(node));
        path.reverse();
        path
    }

    /// The path to the first widening, on which all counts are real.
    fn first_pump(&mut self) -> Option<Trail> {
        let (node, way_in) = self.nodes.iter_enumerated().find_map(|(id, node)| {
            Some((id, node.way_in.as_ref().filter(|way| !way.widenings.is_empty())?))
        })?;
        let path = self.path_to(node);
        let from = path.iter().position(|&ancestor| ancestor == way_in.widenings[0].0)?;
        let mut all = Vec::from_iter(path.iter().map(|&id| self.nodes[id].parts.clone()));
        for gain in way_in.widenings.iter().flat_map(|(_, gains)| gains) {
            let part = all.last_mut()?.iter_mut().find(|part| part.id == gain.part)?;
            part.copies = Multiplicity::of(gain.present);
        }
        let states = all.iter().map(|parts| State::from(self.bytes(parts))).collect();
        Some(Trail::along(states, Ending::Pump(from)))
    }

    fn trail_to(&mut self, node: NodeId, goal: &Predicate) -> Result<Trail, Limit> {
        let path = self.path_to(node);
        let mut plan = Plan {
            start: self.nodes[path[0]].parts.clone(),
            effects: Vec::new(),
            stages: Vec::new(),
            demands: self.demands(node, goal)?,
            most_needed: self.space.most_needed() as i64,
        };
        for way_in in path.iter().filter_map(|&id| self.nodes[id].way_in.as_ref()) {
            plan.stages.push(Stage::Step(plan.effects.len()));
            plan.effects.push(way_in.effect.clone());
            for (ancestor, gains) in &way_in.widenings {
                let steps = path.partition_point(|id| id < ancestor)..plan.effects.len();
                plan.stages.push(Stage::Widening { steps, gains: gains.clone() });
                for gain in gains {
                    plan.demands.entry(gain.part).or_default();
                }
            }
        }
        plan.trail(&mut self.space)
    }

    /// For each widened count in turn, the least at which the goal still holds.
    fn demands(&mut self, node: NodeId, goal: &Predicate) -> Result<BTreeMap<PartId, i64>, Limit> {
        let mut parts = self.nodes[node].parts.clone();
        let mut demands = BTreeMap::new();
        for position in 0..parts.len() {
            if parts[position].copies != MANY {
                continue;
            }
            let mut doubtful = 0..number(MANY);
            while !doubtful.is_empty() {
                let middle = doubtful.start.midpoint(doubtful.end);
                parts[position].copies = Multiplicity::of(middle);
                if self.ask(&parts, |facts| facts.holds(goal))? {
                    doubtful.end = middle;
                } else {
                    doubtful.start = middle + 1;
                }
            }
            parts[position].copies = Multiplicity::of(doubtful.end);
            demands.insert(parts[position].id, doubtful.end as i64);
        }
        Ok(demands)
    }
}

fn by_coverability(outcome: Outcome) -> Outcome {
    Outcome { method: Method::Coverability, ..outcome }
}
