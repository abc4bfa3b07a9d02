//! `run`: one seeded game.

use super::shared::ending::Ending;
use super::shared::model::Model;
use super::shared::summary::{Run, RunSummary};
use crate::base::budget::Budget;
use crate::base::diagnostic::Error;
use crate::base::limit::Limit;
use crate::engines::simulate::{self, Plan, Recording, Scheduler, Stop};
use crate::models::any::with_net;
use crate::semantics::describe::Describe;

/// What run to play. The default is 100 steps with seed 0, one transition at a time.
#[derive(Clone, Debug)]
pub struct RunOptions {
    steps: u64,
    seed: u64,
    scheduler: Scheduler,
}

impl Default for RunOptions {
    fn default() -> Self {
        RunOptions { steps: 100, seed: 0, scheduler: Scheduler::Random }
    }
}

impl RunOptions {
    /// Stops after this many events.
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        RunOptions { steps, ..self }
    }

    /// The same seed gives the same run.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        RunOptions { seed, ..self }
    }

    /// How transitions are chosen.
    #[must_use]
    pub fn scheduler(self, scheduler: Scheduler) -> Self {
        RunOptions { scheduler, ..self }
    }

    pub(crate) fn plan(&self, recording: Recording) -> Plan {
        Plan { steps: self.steps, seed: self.seed, scheduler: self.scheduler, recording }
    }
}

impl Model {
    /// Plays the token game and records the run. Fails if the model or the run does not fit in
    /// memory, which with the `cli` feature means 4 GiB more than the process has now.
    pub fn run(&self, options: &RunOptions) -> Result<Run, Error> {
        let budget = Budget::unlimited();
        #[cfg(feature = "cli")]
        let budget = budget.memory(4 << 30);

        let passed = |limit: Limit| Error::new(format!("the run passed {limit}")).because_of(limit);
        let summary =
            self.play(options, &budget).map_err(|error| error.limit().map_or(error, passed))?;
        let limit = summary.limit().unwrap_or(Limit::Interrupt);
        summary.into_run().ok_or_else(|| passed(limit))
    }

    /// The same within a budget. A run that is too large to put into words still tells how it
    /// ended.
    pub fn play(&self, options: &RunOptions, budget: &Budget) -> Result<RunSummary, Error> {
        self.play_plan(options.plan(Recording::On), budget)
    }

    /// Plays the same run in flat memory, and records nothing.
    ///
    /// ```
    /// use mpi_sim::{Budget, Model, RunOptions, Stop};
    ///
    /// let model = Model::parse("clock.pi", "Tick = tau.Tick; Main = Tick")?;
    /// let options = RunOptions::default().steps(100_000);
    /// let summary = model.play_unrecorded(&options, &Budget::unlimited())?;
    /// assert_eq!((summary.steps(), summary.stop()), (100_000, Stop::Steps));
    /// # Ok::<(), mpi_sim::Error>(())
    /// ```
    pub fn play_unrecorded(
        &self,
        options: &RunOptions,
        budget: &Budget,
    ) -> Result<RunSummary, Error> {
        self.play_plan(options.plan(Recording::Off), budget)
    }

    fn play_plan(&self, plan: Plan, budget: &Budget) -> Result<RunSummary, Error> {
        let summary = with_net!(self.any_net(), play(self, plan, budget))?;
        if summary.limit() == Some(Limit::Fault) {
            return Err(self.fault_in_run(plan, summary.steps(), budget));
        }
        Ok(summary)
    }
}

fn play<N: Describe>(
    net: &N,
    model: &Model,
    plan: Plan,
    budget: &Budget,
) -> Result<RunSummary, Limit> {
    let played = simulate::play(net, plan, budget)?;
    let unrecorded = |stop: Stop| {
        RunSummary::of_ending(model, Ending::of_marking(net, &played.marking), played.steps, stop)
    };
    let summary = match played.record {
        Some(record) => RunSummary::of_record(net, model, record, played.stop, budget)
            .unwrap_or_else(|limit| unrecorded(Stop::Limit(limit))),
        None => unrecorded(played.stop),
    };
    Ok(RunSummary { seed: Some(plan.seed), rounds: played.rounds, ..summary })
}
