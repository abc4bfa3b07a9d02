//! `run --runs`: many seeded runs on all cores, sorted by how they end.

use super::run::RunOptions;
use super::shared::model::Model;
use crate::base::budget::Budget;
use crate::base::diagnostic::Error;
use crate::base::limit::Limit;
use crate::base::threads::{cores, with_threads};
use crate::engines::simulate::{self, Plan, Recording, Stop};
use crate::models::any::with_net;
use crate::semantics::space::{Space, States};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The runs that end in one dead state, or all those that do not end.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunGroup {
    /// Why they ended.
    pub stop: Stop,
    /// How many there are.
    pub runs: u64,
    /// The least seed among the shortest of them.
    pub seed: u64,
    /// The length of that seed's run.
    pub steps: u64,
    /// Whether their dead state is a proper end.
    pub is_finished: bool,
    /// Their dead state.
    pub last_solution: Option<String>,
    /// The same for people, if that differs.
    pub(crate) title: Option<String>,
}

/// How many runs ended in each way.
#[derive(Clone, Debug)]
pub struct RunStatistics {
    pub(crate) model: Model,
    pub(crate) first_seed: u64,
    groups: Vec<RunGroup>,
    limit: Option<Limit>,
}

impl RunStatistics {
    /// How many runs were played.
    pub fn runs(&self) -> u64 {
        self.groups.iter().map(|group| group.runs).sum()
    }

    /// The endings, the most frequent first.
    pub fn groups(&self) -> &[RunGroup] {
        &self.groups
    }

    /// The limit that kept the other runs from being played.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }
}

impl Model {
    /// Plays `runs` unrecorded runs on all cores, with the seeds from that of `options` on.
    ///
    /// ```
    /// use mpi_sim::{Budget, Model, RunOptions};
    ///
    /// let coin = Model::parse("coin.pi", "tau.heads<> + tau.tails<>")?;
    /// let statistics = coin.play_many(&RunOptions::default(), 50, &Budget::unlimited())?;
    /// assert_eq!((statistics.runs(), statistics.groups().len()), (50, 2));
    /// # Ok::<(), mpi_sim::Error>(())
    /// ```
    pub fn play_many(
        &self,
        options: &RunOptions,
        runs: u64,
        budget: &Budget,
    ) -> Result<RunStatistics, Error> {
        let batch =
            Batch { first: options.plan(Recording::Off), runs, next: AtomicU64::new(0), budget };
        let statistics = with_net!(self.any_net(), gather(self, &batch))?;
        match statistics.groups.iter().find(|group| group.stop == Stop::Limit(Limit::Fault)) {
            Some(&RunGroup { seed, steps, .. }) => {
                Err(self.fault_in_run(Plan { seed, ..batch.first }, steps, budget))
            }
            None => Ok(statistics),
        }
    }
}

/// What the runs of one group have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Dead(Vec<u8>),
    GoesOn,
    TooLarge,
    Fault,
}

#[derive(Default)]
struct Tally {
    groups: BTreeMap<Fate, RunGroup>,
    limit: Option<Limit>,
}

impl Tally {
    fn add(&mut self, fate: Fate, mut group: RunGroup) {
        if let Some(known) = self.groups.remove(&fate) {
            let runs = known.runs + group.runs;
            group = std::cmp::min_by_key(known, group, |group| (group.steps, group.seed));
            group.runs = runs;
        }
        self.groups.insert(fate, group);
    }
}

/// The runs that the threads share out among themselves.
struct Batch<'a> {
    first: Plan,
    runs: u64,
    next: AtomicU64,
    budget: &'a Budget,
}

impl Batch<'_> {
    /// Plays runs until none is left, or the budget is gone.
    fn work<N: States>(&self, net: &N, tally: &mut Tally) -> Result<(), Limit> {
        let quiet = self.budget.quiet();
        let mut space = net.space();
        loop {
            let index = self.next.fetch_add(1, Relaxed);
            if index >= self.runs {
                return Ok(());
            }
            let seed = self.first.seed.wrapping_add(index);
            let played = simulate::play(net, Plan { seed, ..self.first }, &quiet)?;

            let fate = match (self.budget.progress(index as usize, self.runs as usize), played.stop)
            {
                (Err(limit), _) | (_, Stop::Limit(limit @ Limit::Memory(_))) => {
                    tally.limit = Some(limit);
                    return Ok(());
                }
                (_, Stop::Dead) => {
                    let mut state = Vec::new();
                    space.encode(&Vec::from_iter(&played.marking), &mut state);
                    Fate::Dead(state)
                }
                (_, Stop::Steps) => Fate::GoesOn,
                (_, Stop::Limit(Limit::Fault)) => Fate::Fault,
                (_, Stop::Limit(_)) => Fate::TooLarge,
            };
            let stop = played.stop;
            let steps = played.steps;
            tally.add(
                fate,
                RunGroup {
                    stop,
                    runs: 1,
                    seed,
                    steps,
                    is_finished: false,
                    last_solution: None,
                    title: None,
                },
            );
        }
    }

    /// Puts a dead state into words from the group's own run, so that the words do not depend on
    /// which thread met it first.
    fn describe<N: States>(&self, net: &N, group: &mut RunGroup, budget: &Budget) {
        if group.stop == Stop::Dead
            && let Ok(played) = simulate::play(net, Plan { seed: group.seed, ..self.first }, budget)
            && played.stop == Stop::Dead
        {
            let tokens = Vec::from_iter(&played.marking);
            group.is_finished = net.is_finished(&tokens);
            group.title = net.marking_title(&tokens);
            group.last_solution = Some(net.show_marking(&tokens, &net.namer(&played.marking)));
        }
    }
}

fn gather<N: States>(net: &N, model: &Model, batch: &Batch) -> Result<RunStatistics, Limit> {
    let mut tallies: Vec<Tally> = std::iter::repeat_with(Tally::default).take(cores()).collect();
    with_threads(tallies.len(), |crew| {
        crew.try_each(tallies.iter_mut(), |tally| batch.work(net, tally))
    })?;

    let mut whole = Tally::default();
    for tally in tallies {
        whole.limit = whole.limit.or(tally.limit);
        for (fate, group) in tally.groups {
            whole.add(fate, group);
        }
    }

    let mut groups: Vec<RunGroup> = whole.groups.into_values().collect();
    let for_report = batch.budget.for_report();
    for group in &mut groups {
        batch.describe(net, group, &for_report);
    }
    groups.sort_by_key(|group| (std::cmp::Reverse(group.runs), group.seed));
    Ok(RunStatistics {
        model: model.clone(),
        first_seed: batch.first.seed,
        groups,
        limit: whole.limit,
    })
}
