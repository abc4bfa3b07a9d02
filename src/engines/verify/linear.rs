//! The search for a run on which an LTL formula holds: Couvreur's, depth first through the product.
//!
//! It keeps the nodes whose components are not finished, and the root of each component so far. An
//! arc back to such a node merges all the components above it. A component in which no until is put
//! off by every arc has a run, so the search ends as soon as it has seen one such cycle. Where only
//! just runs count, the component is tested each time that it has doubled, and when it is finished.
//!
//! Going deep finds long witnesses, and may miss near ones in an infinite graph. So a small share
//! of the time goes to looking breadth first, and so does the first attempt at a witness.

use super::atlas::{Atlas, NEARBY_ARCS, Opened};
use super::automaton::{Automaton, MenuId, Pending};
use super::graph::Graph;
use super::justness::Runs;
use super::product::{Node, Product};
use super::question::{Finding, Outcome};
use super::ranks::{FINISHED, Rank, Ranks};
use super::trail::Trail;
use crate::base::limit::Limit;
use crate::semantics::space::States;

/// Looking breadth first gets one part in this many of the work, up to a number of arcs.
const DEPTH_PER_BREADTH: usize = 32;
const MOST_ARCS_IN_BREADTH: usize = 500_000;

const ARCS_PER_CHECK: usize = 1024;

struct Frame {
    rank: Rank,
    menu: MenuId,
    next_arc: u32,
}

struct Root {
    rank: Rank,
    /// How many nodes its component had when it was last found unjust.
    tested: u32,
    /// What all the arcs inside its component put off, and what the arc that led to it does.
    pending: Pending,
    way_in: Pending,
}

pub struct LinearSearch {
    product: Product,
    runs: Runs,
    ranks: Ranks,
    live: Vec<Node>,
    frames: Vec<Frame>,
    roots: Vec<Root>,
    arcs: usize,
    next_look: usize,
}

impl LinearSearch {
    pub fn new(automaton: Automaton, runs: Runs) -> LinearSearch {
        LinearSearch {
            product: Product::new(automaton),
            runs,
            ranks: Ranks::default(),
            live: Vec::new(),
            frames: Vec::new(),
            roots: Vec::new(),
            arcs: 0,
            next_look: NEARBY_ARCS,
        }
    }

    /// About how many arcs' worth of time it has taken.
    pub fn work(&self) -> usize {
        self.arcs + self.product.automaton.work
    }

    /// Goes on until it has the outcome, or its work has come to `until`.
    pub fn advance<N: States>(
        &mut self,
        graph: &mut Graph<N>,
        until: usize,
    ) -> Result<Option<Outcome>, Limit> {
        let found = match self.descend(graph, until) {
            Ok(found) => found,
            // The limit was met far from the start, where a witness may yet be.
            Err(limit) => {
                let trail = self.nearby(graph, NEARBY_ARCS).ok_or(limit)?;
                return Ok(Some(Outcome::shown_by(true, Some(Ok(trail)))));
            }
        };
        let trail = match found {
            Some(false) => return Ok(Some(Outcome::of(Finding::Answer(false)))),
            Some(true) => match self.nearby(graph, NEARBY_ARCS) {
                Some(trail) => Some(Ok(trail)),
                None => self.among_live_nodes(graph).transpose(),
            },
            None if self.arcs >= self.next_look => {
                self.next_look *= 4;
                let most = (self.arcs / DEPTH_PER_BREADTH).min(MOST_ARCS_IN_BREADTH);
                let Some(trail) = self.nearby(graph, most) else { return Ok(None) };
                Some(Ok(trail))
            }
            None => return Ok(None),
        };
        Ok(Some(Outcome::shown_by(true, trail)))
    }

    /// Whether there is such a run, once that is known.
    fn descend<N: States>(
        &mut self,
        graph: &mut Graph<N>,
        until: usize,
    ) -> Result<Option<bool>, Limit> {
        if self.arcs == 0 && self.live.is_empty() {
            let start = self.product.start();
            if self.enter(graph, start, Pending::MAX)? {
                return Ok(Some(true));
            }
        }

        while self.work() < until {
            self.arcs += 1;
            if self.arcs.is_multiple_of(ARCS_PER_CHECK) {
                graph.budget.check()?;
            }
            let Some(frame) = self.frames.last_mut() else { return Ok(Some(false)) };
            let from = self.live[frame.rank as usize].state;
            let link = self.product.link(graph, from, frame.menu, frame.next_arc);
            frame.next_arc += 1;

            let is_found = match link.map(|link| (link, self.ranks.get(link.to))) {
                None => self.leave(graph)?,
                Some((_, Some(FINISHED))) => false,
                Some((link, Some(rank))) => self.merge(graph, rank, link.pending)?,
                Some((link, None)) => self.enter(graph, link.to, link.pending)?,
            };
            if is_found {
                return Ok(Some(true));
            }
        }
        Ok(None)
    }

    /// Each of these three tells whether a run has been found.
    fn enter<N: States>(
        &mut self,
        graph: &mut Graph<N>,
        node: Node,
        way_in: Pending,
    ) -> Result<bool, Limit> {
        if let Some(bytes) = self.ranks.next_growth() {
            graph.budget.reserve(bytes)?;
        }
        let known_edges = graph.edge_count();
        let menu = self.product.open(graph, node)?;
        self.product.automaton.work += graph.edge_count() - known_edges;

        let rank = self.live.len() as Rank;
        self.ranks.set(node, rank);
        self.live.push(node);
        self.frames.push(Frame { rank, menu, next_arc: 0 });
        self.roots.push(Root { rank, tested: 0, pending: Pending::MAX, way_in });
        Ok(self.product.is_satisfied(menu))
    }

    fn merge<N: States>(
        &mut self,
        graph: &mut Graph<N>,
        rank: Rank,
        mut pending: Pending,
    ) -> Result<bool, Limit> {
        let mut tested = 0;
        while let Some(above) = self.roots.pop_if(|root| root.rank > rank) {
            pending &= above.pending & above.way_in;
            tested = tested.max(above.tested);
        }
        let Some(root) = self.roots.last_mut() else { return Ok(false) };
        root.pending &= pending;
        root.tested = root.tested.max(tested);
        let has_doubled = self.live.len() as Rank - root.rank > 2 * root.tested;
        Ok(root.pending == 0 && has_doubled && self.has_run(graph)?)
    }

    fn leave<N: States>(&mut self, graph: &mut Graph<N>) -> Result<bool, Limit> {
        let rank = self.frames.pop().map_or(0, |frame| frame.rank);
        let Some(root) = self.roots.last().filter(|root| root.rank == rank) else {
            return Ok(false);
        };
        let has_grown = self.live.len() as Rank - rank > root.tested;
        if root.pending == 0 && has_grown && self.has_run(graph)? {
            return Ok(true);
        }
        self.roots.pop();
        for node in self.live.drain(rank as usize..) {
            self.ranks.set(node, FINISHED);
        }
        Ok(false)
    }

    /// Whether the last component, which is accepting, has a run that counts.
    fn has_run<N: States>(&mut self, graph: &mut Graph<N>) -> Result<bool, Limit> {
        let Some(root) = self.roots.last_mut().filter(|_| self.runs == Runs::Just) else {
            return Ok(true);
        };
        root.tested = self.live.len() as Rank - root.rank;
        self.arcs += root.tested as usize;
        let rank = root.rank;
        self.live_atlas(graph, rank)?.has_just_run(graph)
    }

    /// The live nodes from this one on.
    fn live_atlas<N: States>(&mut self, graph: &mut Graph<N>, first: Rank) -> Result<Atlas, Limit> {
        let is_member =
            |node| self.ranks.get(node).is_some_and(|rank| (first..FINISHED).contains(&rank));
        let open = |node| open(&mut self.product, graph, node, is_member);
        Atlas::survey(self.live[first as usize], usize::MAX, open)
    }

    fn among_live_nodes<N: States>(
        &mut self,
        graph: &mut Graph<N>,
    ) -> Result<Option<Trail>, Limit> {
        self.live_atlas(graph, 0)?.trail(graph, self.runs)
    }

    fn nearby<N: States>(&mut self, graph: &mut Graph<N>, most: usize) -> Option<Trail> {
        // It stores few states, and may do so when the depths have taken all the room.
        let limit = graph.max_states;
        graph.max_states = limit + limit.min(most as u64);
        let start = self.product.start();
        let atlas =
            Atlas::survey(start, most, |node| open(&mut self.product, graph, node, |_| true));
        graph.max_states = limit;
        atlas.ok()?.trail(graph, self.runs).ok()?
    }
}

fn open<N: States>(
    product: &mut Product,
    graph: &mut Graph<N>,
    node: Node,
    is_member: impl Fn(Node) -> bool,
) -> Result<Opened<Node>, Limit> {
    graph.budget.check()?;
    let menu = product.open(graph, node)?;
    let links = (0..).map_while(|number| product.link(graph, node.state, menu, number));
    let links = links.filter(|link| is_member(link.to)).collect();
    Ok(Opened { state: node.state, is_goal: product.is_satisfied(menu), links })
}
