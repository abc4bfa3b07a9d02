//! A part of a graph, written out breadth first, in which the nearest witness is looked for.

use super::automaton::Pending;
use super::graph::{Graph, StateId};
use super::justness::{Runs, has_just_run};
use super::position::Player;
use super::region::{Arc, Components, Region, Spot, SpotId};
use super::trail::{COURTESY_POSITIONS, Ending, Step, Trail};
use crate::base::id::{IndexVec, Interner, id_type};
use crate::base::limit::Limit;
use crate::semantics::net::Observed;
use crate::semantics::space::States;
use std::hash::Hash;

/// How many arcs near the start are looked at for a short witness.
pub const NEARBY_ARCS: usize = 50_000;

/// Where any run would do, this many regions are tried for a just one.
const COURTESY_REGIONS: usize = 16;

#[derive(Clone, Copy)]
pub struct Link<V> {
    /// `None` where a dead state repeats.
    pub label: Option<Observed>,
    pub to: V,
    pub pending: Pending,
}

/// What is learnt of a vertex by opening it.
pub struct Opened<V> {
    pub state: StateId,
    /// Whether a run that comes here is a witness already.
    pub is_goal: bool,
    pub links: Vec<Link<V>>,
}

id_type! {
    struct VertexId;
}

pub struct Atlas {
    /// Links may lead beyond them, to vertices that were not opened.
    opened: IndexVec<VertexId, Opened<VertexId>>,
    /// For each vertex but the first, where it was found from.
    ways_in: IndexVec<VertexId, Option<(VertexId, Option<Observed>)>>,
}

impl Atlas {
    /// Opens vertices until it has a goal, `most` links, or all.
    pub fn survey<V: Copy + Eq + Hash>(
        start: V,
        most: usize,
        mut open: impl FnMut(V) -> Result<Opened<V>, Limit>,
    ) -> Result<Atlas, Limit> {
        let mut vertices = Interner::<VertexId, V>::default();
        vertices.intern(start);
        let mut atlas = Atlas { opened: IndexVec::new(), ways_in: IndexVec::from_vec(vec![None]) };
        let mut size = 0;
        while let Some(&vertex) = vertices.get(atlas.opened.next_idx())
            && size < most
            && atlas.opened.last().is_none_or(|last| !last.is_goal)
        {
            let Opened { state, is_goal, links } = open(vertex)?;
            size += links.len();
            let mut own = Vec::with_capacity(links.len());
            for Link { label, to, pending } in links {
                let to = vertices.intern(to);
                if to == atlas.ways_in.next_idx() {
                    atlas.ways_in.push(Some((atlas.opened.next_idx(), label)));
                }
                own.push(Link { label, to, pending });
            }
            atlas.opened.push(Opened { state, is_goal, links: own });
        }
        Ok(atlas)
    }

    /// The way to a goal, or else to the nearest region that a run may stay in.
    pub fn trail<N: States>(
        &self,
        graph: &mut Graph<N>,
        runs: Runs,
    ) -> Result<Option<Trail>, Limit> {
        if self.opened.last().is_some_and(|last| last.is_goal) {
            return Ok(Some(self.way_to(graph, self.opened.last_idx(), Ending::There)));
        }

        let mut nearest = None;
        for (tried, members) in self.accepting_components().into_iter().enumerate() {
            let entry = VertexId::new(members[0]);
            if graph.edges(self.opened[entry].state).is_empty() {
                return Ok(Some(self.way_to(graph, entry, Ending::There)));
            }
            if runs == Runs::All && tried >= COURTESY_REGIONS {
                continue;
            }

            let region = self.region(graph, &members);
            let is_just = match runs {
                Runs::Just => is_just(graph, &region, usize::MAX)?,
                Runs::All => is_just(graph, &region, COURTESY_POSITIONS).unwrap_or(false),
            };
            if is_just {
                return Ok(Some(self.way_to(graph, entry, Ending::Loop(region))));
            }
            if runs == Runs::All && nearest.is_none() {
                nearest = Some(self.way_to(graph, entry, Ending::Loop(region)));
            }
        }
        Ok(nearest)
    }

    /// Whether a just run can stay in the atlas, which is strongly connected and has a link.
    pub fn has_just_run<N: States>(&self, graph: &mut Graph<N>) -> Result<bool, Limit> {
        is_just(graph, &self.region(graph, &Vec::from_iter(0..self.opened.len())), usize::MAX)
    }

    /// Those with a link, in which no until is put off by every link. The nearest is first.
    fn accepting_components(&self) -> Vec<Vec<usize>> {
        let count = self.opened.len();
        let links = self.opened.iter().enumerate().flat_map(|(from, opened)| {
            let inner = opened.links.iter().filter(move |link| link.to.index() < count);
            inner.map(move |link| ([from, link.to.index()], link.pending))
        });
        let Components { members, of } =
            Components::new(count, links.clone().map(|(ends, _)| ends));

        let mut always_pending = vec![Pending::MAX; members.len()];
        for ([from, to], pending) in links {
            if of[from] == of[to] {
                always_pending[of[from]] &= pending;
            }
        }
        let all = members.into_iter().zip(always_pending);
        all.filter(|&(_, pending)| pending == 0).map(|(own, _)| own).collect()
    }

    fn region<N: States>(&self, graph: &Graph<N>, members: &[usize]) -> Region {
        let arc = |link: &Link<VertexId>| {
            let to = SpotId::new(members.binary_search(&link.to.index()).ok()?);
            Some(Arc { label: link.label?, to, pending: link.pending })
        };
        let spot = |&member: &usize| {
            let Opened { state, links, .. } = &self.opened[VertexId::new(member)];
            Spot { state: graph.bytes(*state).into(), arcs: links.iter().filter_map(arc).collect() }
        };
        Region { spots: members.iter().map(spot).collect() }
    }

    fn way_to<N: States>(&self, graph: &Graph<N>, mut vertex: VertexId, ending: Ending) -> Trail {
        let mut steps = Vec::new();
        while let Some((parent, label)) = self.ways_in[vertex] {
            if label.is_some() {
                steps.push(Step { label, state: graph.bytes(self.opened[vertex].state).into() });
            }
            vertex = parent;
        }
        steps.reverse();
        Trail { steps, ending }
    }
}

fn is_just<N: States>(graph: &mut Graph<N>, region: &Region, most: usize) -> Result<bool, Limit> {
    let messages = graph.atoms().messages.clone();
    let Graph { net, space, budget, .. } = graph;
    has_just_run(&mut Player { net: *net, space, messages: &messages, budget }, region, most)
}
