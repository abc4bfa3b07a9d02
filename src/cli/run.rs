//! `run`

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::{Forms, NET_DRAWINGS, RUN, WORDS};
use super::shared::input::Input;
use super::shared::limits::{Limits, positive};
use super::shared::output::Output;
use crate::{RunOptions, Scheduler, Stop};

const STATISTICS: Forms = Forms { answer: "the report of --runs", formats: &[WORDS] };
const UNRECORDED: Forms = Forms { answer: "a run with --no-trace", formats: &[WORDS] };

/// A random seed is below this, so that it is easy to type again.
const RANDOM_SEEDS: u64 = 1_000_000;

#[derive(Clone, Copy, clap::ValueEnum)]
enum SchedulerName {
    /// One transition at a time
    Random,
    /// Rounds, each a maximal set of concurrent transitions
    Maximal,
}

/// Play the token game, and record the run as a partial order
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim run fishing.pi --steps 50 -o fishing.svg")]
pub struct RunArgs {
    /// Stop after this many events
    #[arg(long, value_name = "N", default_value_t = 100)]
    steps: u64,
    /// The same seed gives the same run [default: a random one, which is printed]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// How transitions are chosen
    #[arg(long, default_value = "random")]
    scheduler: SchedulerName,
    /// Record nothing and run in flat memory; show only how the run ends
    #[arg(long)]
    no_trace: bool,
    /// Play this many seeds on all cores, and report how the runs end
    #[arg(long, value_name = "N", value_parser = positive)]
    runs: Option<u64>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

impl RunArgs {
    fn forms(&self) -> Forms {
        if self.runs.is_some() {
            STATISTICS
        } else if self.no_trace {
            UNRECORDED
        } else {
            RUN
        }
    }

    fn options(&self, console: &mut Console) -> RunOptions {
        let seed = self.seed.unwrap_or_else(|| rand::random_range(0..RANDOM_SEEDS));
        if self.seed.is_none() && !self.output.prints_words() {
            console.say(&format!("note: the seed is {seed}"));
        }
        let scheduler = match self.scheduler {
            SchedulerName::Random => Scheduler::Random,
            SchedulerName::Maximal => Scheduler::Maximal,
        };
        RunOptions::default().steps(self.steps).seed(seed).scheduler(scheduler)
    }
}

pub fn run(args: &RunArgs, console: &mut Console) -> Outcome {
    args.output.check(args.forms(), &args.input.paths)?;
    let model = args.input.model(console)?;
    let options = args.options(console);
    let host = console.host;
    let budget = args.limits.patient_budget(host);

    if let Some(runs) = args.runs {
        let statistics =
            host.watch(&budget, "runs", || model.play_many(&options, runs, &budget))?;
        args.output.emit(&statistics, console)?;
        return Ok(Status::done_unless(statistics.limit()));
    }

    let summary = if args.no_trace {
        host.watch(&budget, "steps", || model.play_unrecorded(&options, &budget))?
    } else {
        host.watch(&budget, "steps", || model.play(&options, &budget))?
    };
    let Stop::Limit(limit) = summary.stop() else {
        args.output.emit(&summary, console)?;
        return Ok(Status::Done);
    };

    if !summary.is_recorded() && args.output.wants(NET_DRAWINGS) {
        return Err(limit.into());
    }
    args.output.emit(&summary, console)?;
    Ok(Status::Limit)
}
