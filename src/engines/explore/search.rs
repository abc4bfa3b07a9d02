//! The search itself: level by level, in rounds that all workers take part in.

use super::store::{Handle, hash};
use super::worker::{Findings, Outbox, Worker, owner};
use super::{End, Exploration, Options, Pump, State, StateGraph, StateKind};
use crate::base::limit::{Budget, Limit};
use crate::base::name::Numbered;
use crate::semantics::space::{Space, States};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// How long an open question keeps the search going in a net that is known to be unbounded, unless a limit is given.
const UNBOUNDED_STATES: usize = 1_000_000;

pub struct Search<'a, N: States + 'a> {
    options: &'a Options,
    budget: &'a Budget,
    workers: Vec<Worker<N::Space<'a>>>,
    outboxes: Vec<Outbox>,
    start: Handle,
    depth: u64,
    stuck: Option<Handle>,
    goal: Option<Handle>,
    pump: Option<Pump>,
    /// How many ancestors were compared in the search for a pump. It is kept in step with the number of states.
    compared: usize,
}

impl<'a, N: States> Search<'a, N> {
    pub fn run(net: &'a N, options: &'a Options, budget: &'a Budget) -> Exploration {
        let threads = options.threads;
        let mut workers: Vec<_> = (0..threads)
            .map(|shard| Worker::new(net.space(), shard, net.symbols().len() + 1))
            .collect();
        let mut first = Vec::new();
        workers[0].space.initial(&mut first);
        let start = workers[owner(hash(&first), threads)]
            .store
            .insert(&first, hash(&first), Handle::NONE, 1)
            .unwrap_or(Handle::NONE);
        let outboxes = (0..threads).map(|_| Outbox::new(threads, budget)).collect();
        let mut search = Self {
            options,
            budget,
            workers,
            outboxes,
            start,
            depth: 0,
            stuck: None,
            goal: None,
            pump: None,
            compared: 0,
        };
        let pool = (threads > 1)
            .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok())
            .flatten();
        let end = match pool {
            Some(pool) => pool.install(|| search.levels(true)),
            None => search.levels(false),
        };
        search.finish(end.unwrap_or_else(End::Limit))
    }

    fn states(&self) -> usize {
        self.workers.iter().map(|worker| worker.store.len).sum()
    }

    fn levels(&mut self, has_threads: bool) -> Result<End, Limit> {
        loop {
            self.workers.iter_mut().for_each(|worker| worker.level_end = worker.store.end());
            let waiting =
                self.states() - self.workers.iter().map(|worker| worker.done).sum::<usize>();
            while self.workers.iter().any(|worker| worker.next < worker.level_end) {
                let round = self.round(has_threads && waiting >= 16);
                self.note_findings();
                round?;
                if self.workers.iter().all(|worker| worker.next == worker.store.end()) {
                    return Ok(End::Complete);
                } else if let Some(end) = self.early_end() {
                    return Ok(end);
                }
            }
            self.depth += 1;
        }
    }

    fn round(&mut self, in_parallel: bool) -> Result<(), Limit> {
        let (options, budget, states) = (self.options, self.budget, self.states());
        let keeps_graph = states <= options.graph_states;
        let expand = |(worker, outbox): (&mut Worker<N::Space<'a>>, &mut Outbox)| {
            worker.expand(outbox, options, keeps_graph, budget)
        };
        match in_parallel {
            true => self.workers.par_iter_mut().zip(&mut self.outboxes).try_for_each(expand)?,
            false => self.workers.iter_mut().zip(&mut self.outboxes).try_for_each(expand)?,
        }
        let room = usize::try_from(options.max_states).unwrap_or(usize::MAX).saturating_sub(states);
        let collect = |(shard, worker): (usize, &mut Worker<N::Space<'a>>)| {
            let fitted = worker.collect(
                shard,
                &self.outboxes,
                worker.store.len.saturating_add(room),
                keeps_graph,
                budget,
            )?;
            if fitted { Ok(()) } else { Err(Limit::States(options.max_states)) }
        };
        match in_parallel {
            true => self.workers.par_iter_mut().enumerate().try_for_each(collect)?,
            false => self.workers.iter_mut().enumerate().try_for_each(collect)?,
        }
        if self.states() as u64 > options.max_states {
            return Err(Limit::States(options.max_states));
        }
        budget.progress(self.workers.iter().map(|worker| worker.done).sum(), self.states())
    }

    fn note_findings(&mut self) {
        self.stuck = self
            .stuck
            .or_else(|| self.workers.iter().find_map(|worker| worker.findings.first_stuck));
        self.goal =
            self.goal.or_else(|| self.workers.iter().find_map(|worker| worker.findings.first_goal));
        for shard in 0..self.workers.len() {
            let affordable = self.pump.is_none() && self.compared <= 4 * self.states() + 1_000_000;
            if let Some(grown) = self.workers[shard].findings.grew.take().filter(|_| affordable) {
                self.pump = self.find_pump(grown);
            }
        }
    }

    fn early_end(&self) -> Option<End> {
        let open = [
            self.options.goal.map(|_| self.goal.is_none()),
            self.options.seeks_stuck.then_some(self.stuck.is_none()),
        ];
        if open.contains(&Some(true)) {
            let is_enough =
                self.options.max_states == Options::MAX_STATES && self.states() >= UNBOUNDED_STATES;
            (self.pump.is_some() && is_enough).then_some(End::Unbounded)
        } else if self.pump.is_some() {
            Some(End::Unbounded)
        } else {
            (open.contains(&Some(false)) && self.states() as u64 >= Options::COURTESY_STATES)
                .then_some(End::Answered)
        }
    }

    fn state(&self, handle: Handle) -> &[u8] {
        self.workers[handle.shard()].store.state(handle)
    }

    /// From a state back to the start.
    fn ancestors(&self, handle: Handle) -> impl Iterator<Item = &[u8]> {
        std::iter::successors(Some(handle), |&at| self.workers[at.shard()].store.parent(at))
            .map(|at| self.state(at))
    }

    fn path(&self, handle: Handle) -> Vec<State> {
        let mut path: Vec<State> = self.ancestors(handle).map(Into::into).collect();
        path.reverse();
        path
    }

    /// The states of a path differ, so one that covers an earlier one has more tokens. By Dickson's lemma every long
    /// enough path has such a pair.
    fn find_pump(&mut self, handle: Handle) -> Option<Pump> {
        let mut path = self.path(handle);
        let ends = (1..path.len().min(64)).chain([path.len() - 1]);
        self.compared += ends.clone().sum::<usize>();
        let space = &self.workers[0].space;
        let (from, end) = ends.into_iter().find_map(|end| {
            Some(((0..end).rfind(|&from| space.covers(&path[end], &path[from]))?, end))
        })?;
        path.truncate(end + 1);
        Some(Pump { path, from })
    }

    fn growth(&mut self) -> Vec<(String, u64, u64)> {
        let Some(last) = self.workers.iter().find_map(|worker| worker.findings.last) else {
            return Vec::new();
        };
        let (far, half) = (
            State::from(self.state(last)),
            self.ancestors(last).take(self.depth as usize / 2 + 2).last().map(State::from),
        );
        let space = &mut self.workers[0].space;
        let before: FxHashMap<_, _> =
            half.map(|half| space.census(&half)).into_iter().flatten().collect();
        let counts = space
            .census(&far)
            .into_iter()
            .map(|(kind, count)| (before.get(&kind).copied().unwrap_or(0), kind, count));
        let mut grown: Vec<_> = counts
            .filter(|(before, _, now)| *now > before + 1)
            .map(|(before, kind, now)| (kind, before, now))
            .collect();
        grown.sort_by_key(|(_, before, now)| std::cmp::Reverse(now - before));
        grown
    }

    /// The kept part of the graph, numbered breadth first. The last states to be expanded may have lost edges to a limit.
    fn graph(&self, end: End) -> StateGraph {
        let mut out = FxHashMap::<Handle, (StateKind, Vec<_>)>::default();
        for &(state, finished) in self.workers.iter().flat_map(|worker| &worker.findings.expanded) {
            let kind = finished.map_or(StateKind::Live, |finished| {
                if finished { StateKind::Finished } else { StateKind::Stuck }
            });
            out.insert(state, (kind, Vec::new()));
        }
        for &(from, label, to) in self.workers.iter().flat_map(|worker| &worker.findings.graph) {
            out.entry(from).and_modify(|(_, edges)| edges.push((label, to)));
        }
        let cut_short: rustc_hash::FxHashSet<_> = self
            .outboxes
            .iter()
            .filter(|_| matches!(end, End::Limit(_)))
            .flat_map(Outbox::senders)
            .collect();
        let (mut order, mut graph) = (Numbered::from_iter([self.start]), StateGraph::default());
        while let Some(&state) =
            order.get_index(graph.states.len()).filter(|_| self.options.graph_states > 0)
        {
            let (kind, edges) = out.remove(&state).unwrap_or((StateKind::Open, Vec::new()));
            let from = graph.states.len() as u32;
            graph.edges.extend(
                edges.into_iter().map(|(label, to)| (from, label, order.insert_full(to).0 as u32)),
            );
            graph.states.push((
                self.state(state).into(),
                if cut_short.contains(&state) { StateKind::Open } else { kind },
            ));
        }
        graph
    }

    fn finish(mut self, end: End) -> Exploration {
        let growth = if matches!(end, End::Limit(_)) { self.growth() } else { Vec::new() };
        let total = |count: fn(&Findings) -> u64| {
            self.workers.iter().map(|worker| count(&worker.findings)).sum()
        };
        let bounds = self.workers.iter().map(|worker| worker.space.bounds());
        let labels = (0..self.workers[0].findings.labels.len())
            .map(|label| self.workers.iter().any(|worker| worker.findings.labels[label]));
        Exploration {
            end,
            states: self.states() as u64,
            edges: total(|findings| findings.edges),
            finished: total(|findings| findings.finished),
            stuck: total(|findings| findings.stuck),
            depth: self.depth,
            to_stuck: self.stuck.map(|handle| self.path(handle)),
            to_goal: self.goal.map(|handle| self.path(handle)),
            growth,
            bounds: bounds
                .reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect())
                .unwrap_or_default(),
            labels: labels.collect(),
            graph: self.graph(end),
            pump: self.pump,
        }
    }
}
