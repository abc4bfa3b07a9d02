//! `run`.

use super::input::Input;
use super::output::{Format, Output};
use super::watch::{Limits, watch};
use super::{Console, Outcome, Status};
use crate::game::{Plan, Scheduler, Stop};
use crate::report::run::RunReport;
use std::time::Duration;

#[derive(Clone, Copy, clap::ValueEnum)]
enum SchedulerName {
    /// One transition at a time
    Random,
    /// Rounds, each a maximal set of concurrent transitions
    Maximal,
}

#[derive(clap::Args)]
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
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &RunArgs, console: &mut Console) -> Outcome {
    let (what, formats) = if args.no_trace { ("a run with --no-trace", Format::WORDS) } else { ("a run", Format::RUN) };
    args.output.check(what, formats, &args.input.paths)?;
    let model = args.input.one(console)?;
    let seed = args.seed.unwrap_or_else(|| rand::random::<u64>() % 1_000_000);
    if args.seed.is_none() && !args.output.prints_words() {
        console.say(&format!("note: the seed is {seed}"));
    }
    let scheduler = match args.scheduler {
        SchedulerName::Random => Scheduler::Random,
        SchedulerName::Maximal => Scheduler::Maximal,
    };
    let (plan, budget) =
        (Plan { steps: args.steps, seed, scheduler, records: !args.no_trace }, args.limits.budget_or(Duration::MAX));
    let story = watch(&budget, "steps", || model.run(plan, &budget))?;
    args.output.emit(&RunReport { model: &model, story: &story }, console)?;
    Ok(Status::unless(if let Stop::Limit(limit) = story.stop { Some(limit) } else { None }))
}
