//! The ways through a state graph that are the interleavings of one run.
//!
//! Each cut of the run has a marking, and so a state. The cuts are searched from the start, as far
//! as their states are in the graph.

use super::graph::{GraphStateId, WordedGraph};
use super::summary::RunSummary;
use crate::base::id::{EventId, IndexVec, Interner, id_type};
use crate::models::any::with_net;
use crate::semantics::space::{Space, States};
use rustc_hash::FxHashMap;

/// The search ends after this many cuts, or when it has looked at this many conditions.
const MAX_CUTS: usize = 2_000;
const EFFORT: usize = 2_000_000;

id_type! {
    /// A cut of a run. The first is its start.
    pub struct CutId;
}

#[derive(Clone, Copy, Debug)]
pub struct Stride {
    pub event: EventId,
    pub to: CutId,
    /// The position of its edge in the graph, if the graph has it.
    pub edge: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Cut {
    /// `None` if the graph does not have it. Then the cut has no strides.
    pub state: Option<GraphStateId>,
    pub strides: Vec<Stride>,
}

#[derive(Clone, Debug)]
pub struct Walks {
    pub cuts: IndexVec<CutId, Cut>,
    /// Whether they are all the cuts of the run, and each has its state.
    pub is_whole: bool,
}

impl RunSummary {
    /// `graph` must be that of the run's model. `None` if the run is too long.
    pub(crate) fn walks(&self, graph: &WordedGraph) -> Option<Walks> {
        with_net!(self.model.any_net(), walks(self, graph))
    }
}

fn walks<N: States>(net: &N, run: &RunSummary, graph: &WordedGraph) -> Option<Walks> {
    let record = run.record::<N>()?;
    let order = record.order(net);
    let states: FxHashMap<_, _> =
        graph.states.iter_enumerated().map(|(id, state)| (&*state.bytes, id)).collect();
    let mut space = net.space();
    let mut state_of = |is_fired: &IndexVec<EventId, bool>| {
        let marking: Vec<_> = record.cut_after(is_fired).map(|id| record.token(id)).collect();
        let mut bytes = Vec::new();
        space.encode(&marking, &mut bytes);
        states.get(&*bytes).copied()
    };

    let start = IndexVec::from_vec(vec![false; order.len()]);
    let max_cuts = MAX_CUTS.min(EFFORT / (1 + record.conditions.len()));
    let first = Cut { state: state_of(&start), strides: Vec::new() };
    let mut walks = Walks { cuts: IndexVec::from_vec(vec![first]), is_whole: true };
    let mut seen = Interner::<CutId, _>::from_iter([start]);
    let mut from = CutId::new(0);
    while let Some(is_fired) = seen.get(from).cloned() {
        for (event, causes) in order.causes.iter_enumerated() {
            if is_fired[event] || !causes.iter().all(|&cause| is_fired[cause]) {
                continue;
            }
            let mut after = is_fired.clone();
            after[event] = true;
            let is_new = seen.find(&after).is_none();
            if walks.cuts[from].state.is_none() || is_new && seen.len() >= max_cuts {
                walks.is_whole = false;
                continue;
            }

            if is_new {
                walks.cuts.push(Cut { state: state_of(&after), strides: Vec::new() });
            }
            let to = seen.intern(after);
            let label = record.events[event].label.observed().text(net.symbols());
            let edge = find_edge(graph, [from, to].map(|cut| walks.cuts[cut].state), label);
            walks.is_whole &= edge.is_some();
            walks.cuts[from].strides.push(Stride { event, to, edge });
        }
        from += 1;
    }
    Some(walks)
}

/// In πε a step may have another label in a run than in a state, so any edge will do at need.
fn find_edge(graph: &WordedGraph, ends: [Option<GraphStateId>; 2], label: &str) -> Option<usize> {
    let [from, to] = [ends[0]?, ends[1]?];
    let edges = &graph.edges;
    let first = edges.partition_point(|edge| edge.from < from);
    let leaving = (first..edges.len()).take_while(|&position| edges[position].from == from);
    let mut between = leaving.filter(|&position| edges[position].to == to);
    between.clone().find(|&position| *edges[position].label == *label).or(between.next())
}
