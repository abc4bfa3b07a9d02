//! CTL on the part of the graph that is known so far.
//!
//! A state that is not expanded may be anything. So each subformula gets two sets: the states where
//! it *must* hold, whatever the rest is, and those where it *may*. Negation swaps them. If the start
//! is in the one or outside the other, that is the answer, and else the graph has to grow.
//!
//! Every finite path goes on to a just run, so justness changes only `EG`.

use super::atlas::{Atlas, Link, NEARBY_ARCS, Opened};
use super::graph::{Edge, Graph, StateId};
use super::justness::Runs;
use super::question::{Finding, Outcome};
use super::region::{Components, shortest_path};
use super::trail::{Ending, Step, Trail};
use crate::base::id::{IndexVec, ids};
use crate::base::limit::Limit;
use crate::semantics::logic::formula::Facts;
use crate::semantics::logic::shape::{Ctl, CtlId, CtlNode};
use crate::semantics::space::States;
use fixedbitset::FixedBitSet;

const STATES_PER_CHECK: usize = 1024;

type StateSet = FixedBitSet;

fn complement(set: &StateSet) -> StateSet {
    let mut rest = set.clone();
    rest.toggle_range(..);
    rest
}

/// The graph as it stands, backwards.
pub struct Snapshot {
    /// Where each state's predecessors end.
    ends: IndexVec<StateId, usize>,
    predecessors: Vec<StateId>,
    unexpanded: StateSet,
}

impl Snapshot {
    pub fn of<N: States>(graph: &Graph<N>) -> Result<Snapshot, Limit> {
        graph.budget.reserve(graph.edge_count() * size_of::<StateId>())?;
        let mut ends = IndexVec::from_vec(vec![0; graph.len()]);
        let mut known = StateSet::with_capacity(graph.len());
        for &state in graph.expanded() {
            known.insert(state.index());
            for edge in graph.edges(state) {
                ends[edge.to] += 1;
            }
        }

        // Each entry becomes the start of its list, and is counted up to the end as that fills.
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut predecessors = vec![StateId::START; total];
        for &state in graph.expanded() {
            for edge in graph.edges(state) {
                predecessors[ends[edge.to]] = state;
                ends[edge.to] += 1;
            }
        }
        Ok(Snapshot { ends, predecessors, unexpanded: complement(&known) })
    }

    fn predecessors(&self, state: usize) -> impl Iterator<Item = usize> {
        let start = state.checked_sub(1).map_or(0, |before| self.ends.raw[before]);
        self.predecessors[start..self.ends.raw[state]].iter().map(|state| state.index())
    }

    fn until(&self, before: &StateSet, goal: &StateSet) -> StateSet {
        let mut reached = goal.clone();
        let mut stack = Vec::from_iter(goal.ones());
        while let Some(state) = stack.pop() {
            for earlier in self.predecessors(state) {
                if before[earlier] && !reached.put(earlier) {
                    stack.push(earlier);
                }
            }
        }
        reached
    }

    /// Takes out, one by one, the states that have edges but none into what is left.
    fn always<N: States>(&self, graph: &Graph<N>, inside: &StateSet) -> StateSet {
        let mut ways = Vec::from_iter(ids(0..graph.len()).map(|state| graph.edges(state).len()));
        let mut left = inside.clone();
        let mut stack = Vec::from_iter(inside.zeroes());
        while let Some(state) = stack.pop() {
            for earlier in self.predecessors(state) {
                ways[earlier] -= 1;
                if ways[earlier] == 0 && left[earlier] {
                    left.remove(earlier);
                    stack.push(earlier);
                }
            }
        }
        left
    }

    fn justly_always<N: States>(
        &self,
        graph: &mut Graph<N>,
        inside: &StateSet,
    ) -> Result<StateSet, Limit> {
        let inside = self.always(graph, inside);
        let edges = inside.ones().flat_map(|from| {
            let targets = graph.edges(StateId::new(from)).iter().map(|edge| edge.to.index());
            targets.filter(|&to| inside[to]).map(move |to| [from, to])
        });
        let Components { members, of } = Components::new(graph.len(), edges);

        let mut ends = StateSet::with_capacity(graph.len());
        for entry in members.iter().map(|own| own[0]).filter(|&entry| inside[entry]) {
            let is_member = |state: StateId| of[state.index()] == of[entry];
            let edges = graph.edges(StateId::new(entry));
            if edges.is_empty() {
                ends.insert(entry);
            } else if edges.iter().any(|edge| is_member(edge.to)) {
                let atlas = survey(graph, StateId::new(entry), usize::MAX, is_member)?;
                ends.set(entry, atlas.has_just_run(graph)?);
            }
        }
        Ok(self.until(&inside, &ends))
    }
}

/// The states that are reached through members alone. A dead one is a goal.
fn survey<N: States>(
    graph: &Graph<N>,
    start: StateId,
    most: usize,
    is_member: impl Fn(StateId) -> bool,
) -> Result<Atlas, Limit> {
    Atlas::survey(start, most, |state| {
        graph.budget.check()?;
        let edges = graph.edges(state).iter().filter(|edge| is_member(edge.to));
        let links = edges.map(|edge| Link { label: Some(edge.label), to: edge.to, pending: 0 });
        Ok(Opened { state, is_goal: graph.edges(state).is_empty(), links: links.collect() })
    })
}

#[derive(Clone, Copy)]
enum Side {
    Must,
    May,
}

/// For each subformula, its sets by [`Side`].
type Sets = IndexVec<CtlId, [StateSet; 2]>;

pub struct BranchingCheck {
    ctl: Ctl,
    runs: Runs,
    /// For each predicate, where it holds among the first `read` expanded states.
    predicates: IndexVec<CtlId, StateSet>,
    read: usize,
}

impl BranchingCheck {
    pub fn new(ctl: Ctl, runs: Runs) -> BranchingCheck {
        let predicates = ctl.nodes.iter().map(|_| StateSet::new()).collect();
        BranchingCheck { ctl, runs, predicates, read: 0 }
    }

    /// About how many passes over the graph an attempt takes.
    pub fn size(&self) -> usize {
        self.ctl.nodes.len()
    }

    /// `None` if the graph is too small to tell.
    pub fn attempt<N: States>(
        &mut self,
        graph: &mut Graph<N>,
        snapshot: &Snapshot,
    ) -> Result<Option<Outcome>, Limit> {
        self.read_predicates(graph)?;
        graph.budget.reserve(self.size() * graph.len() / 4)?;
        let mut sets = Sets::new();
        for id in self.ctl.nodes.indices() {
            graph.budget.check()?;
            let must = self.set_of(graph, snapshot, &sets, id, Side::Must)?;
            let may = if snapshot.unexpanded.is_clear() {
                must.clone()
            } else {
                self.set_of(graph, snapshot, &sets, id, Side::May)?
            };
            sets.push([must, may]);
        }

        let [must, may] = sets[self.ctl.root].each_ref().map(|set| set[StateId::START.index()]);
        if must != may {
            return Ok(None);
        }
        let mut guide = Guide { check: self, sets, graph, steps: Vec::new(), at: StateId::START };
        let trail = match guide.explain(self.ctl.root, must) {
            Ok(ending) => ending.map(|ending| Ok(Trail { steps: guide.steps, ending })),
            Err(limit) => Some(Err(limit)),
        };
        Ok(Some(Outcome { trail, ..Outcome::of(Finding::Answer(must)) }))
    }

    fn read_predicates<N: States>(&mut self, graph: &mut Graph<N>) -> Result<(), Limit> {
        let mut predicates = Vec::new();
        for (node, set) in self.ctl.nodes.iter().zip(&mut self.predicates) {
            if let CtlNode::Now(predicate) = node {
                set.grow(graph.len());
                predicates.push((predicate, set));
            }
        }
        while let Some(&state) = graph.expanded().get(self.read) {
            if self.read.is_multiple_of(STATES_PER_CHECK) {
                graph.budget.check()?;
            }
            let mut facts = graph.facts(state);
            for (predicate, set) in &mut predicates {
                set.set(state.index(), facts.holds(predicate));
            }
            self.read += 1;
        }
        Ok(())
    }

    fn set_of<N: States>(
        &self,
        graph: &mut Graph<N>,
        snapshot: &Snapshot,
        sets: &Sets,
        id: CtlId,
        side: Side,
    ) -> Result<StateSet, Limit> {
        let of = |part: &CtlId| &sets[*part][side as usize];
        let none = StateSet::with_capacity(graph.len());
        let mut set = match &self.ctl.nodes[id] {
            CtlNode::Now(_) => self.predicates[id].clone(),
            CtlNode::Not(inner) => complement(&sets[*inner][1 - side as usize]),
            CtlNode::All(parts) => {
                parts.iter().fold(complement(&none), |all, part| &all & of(part))
            }
            CtlNode::Any(parts) => parts.iter().fold(none, |any, part| &any | of(part)),
            CtlNode::Next(inner) => {
                let mut earlier = none;
                earlier.extend(of(inner).ones().flat_map(|state| snapshot.predecessors(state)));
                earlier
            }
            CtlNode::Until([before, goal]) => snapshot.until(of(before), of(goal)),
            CtlNode::Always(inner) if self.runs == Runs::All => snapshot.always(graph, of(inner)),
            CtlNode::Always(inner) => snapshot.justly_always(graph, of(inner))?,
        };
        if matches!(side, Side::May) {
            set.union_with(&snapshot.unexpanded);
        }
        Ok(set)
    }
}

/// Follows a formula from the start, for as long as its value is due to one path.
struct Guide<'a, 'g, N: States> {
    check: &'a BranchingCheck,
    sets: Sets,
    graph: &'a mut Graph<'g, N>,
    steps: Vec<Step>,
    at: StateId,
}

impl<N: States> Guide<'_, '_, N> {
    fn has_value(&self, id: CtlId, value: bool, state: StateId) -> bool {
        let side = if value { Side::Must } else { Side::May };
        self.sets[id][side as usize][state.index()] == value
    }

    fn walk(&mut self, path: impl IntoIterator<Item = Edge>) {
        for Edge { label, to } in path {
            self.steps.push(Step { label: Some(label), state: self.graph.bytes(to).into() });
            self.at = to;
        }
    }

    /// `None` if no path shows why the formula has this value here.
    fn explain(&mut self, id: CtlId, value: bool) -> Result<Option<Ending>, Limit> {
        let goal = match &self.check.ctl.nodes[id] {
            CtlNode::Not(inner) => return self.explain(*inner, !value),
            CtlNode::All(parts) | CtlNode::Any(parts) => {
                for &part in parts {
                    if self.has_value(part, value, self.at)
                        && let Some(ending) = self.explain(part, value)?
                    {
                        return Ok(Some(ending));
                    }
                }
                return Ok(None);
            }
            CtlNode::Next(inner) if value => {
                let mut edges = self.graph.edges(self.at).iter().copied();
                self.walk(edges.find(|edge| self.has_value(*inner, true, edge.to)));
                *inner
            }
            CtlNode::Until([_, goal]) if value => {
                if !self.has_value(*goal, true, self.at) {
                    let edges = |state| {
                        let edges = self.graph.edges(state).iter().map(|&edge| (edge, edge.to));
                        edges.filter(|&(_, to)| self.has_value(id, true, to))
                    };
                    let is_there = |edge: &Edge| self.has_value(*goal, true, edge.to);
                    self.walk(shortest_path(self.at, edges, is_there).unwrap_or_default());
                }
                *goal
            }
            CtlNode::Always(_) if value => return self.stay(id),
            _ => return Ok(None),
        };
        Ok(Some(self.explain(goal, true)?.unwrap_or(Ending::There)))
    }

    fn stay(&mut self, id: CtlId) -> Result<Option<Ending>, Limit> {
        for most in [NEARBY_ARCS, usize::MAX] {
            let atlas = survey(self.graph, self.at, most, |state| self.has_value(id, true, state))?;
            if let Some(trail) = atlas.trail(self.graph, self.check.runs)? {
                self.steps.extend(trail.steps);
                return Ok(Some(trail.ending));
            }
        }
        Ok(None)
    }
}
