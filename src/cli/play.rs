//! `run` and `replay`.

use super::input::Input;
use super::output::{Format, Output};
use super::watch::{Limits, positive, watch};
use super::{Console, Outcome, Status};
use crate::analysis::view::run::Story;
use crate::analysis::{AnyNet, Loaded, replay};
use crate::base::diagnostic::Error;
use crate::base::limit::Budget;
use crate::base::source::Source;
use crate::engines::simulate::{Plan, Scheduler, Stop};
use crate::models::spawn::Wording;
use crate::output::run::RunReport;
use crate::output::survey::SurveyReport;
use std::path::PathBuf;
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

pub fn run(args: &RunArgs, console: &mut Console) -> Outcome {
    let (what, formats) = match (args.runs, args.no_trace) {
        (Some(_), _) => ("the report of --runs", Format::WORDS),
        (None, true) => ("a run with --no-trace", Format::WORDS),
        (None, false) => ("a run", Format::RUN),
    };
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
    let (plan, budget) = (
        Plan { steps: args.steps, seed, scheduler, records: !args.no_trace },
        args.limits.budget_or(Duration::MAX),
    );
    if let Some(runs) = args.runs {
        let survey = watch(&budget, "runs", || model.survey(plan, runs, &budget))?;
        args.output
            .emit(&SurveyReport { model: &model, first_seed: seed, survey: &survey }, console)?;
        return Ok(Status::unless(survey.limit));
    }
    let story = watch(&budget, "steps", || model.run(plan, &budget))?;
    if let (None, Stop::Limit(limit), true) = (
        &story.recorded,
        story.stop,
        args.output.wants(&[Format::Dot, Format::Svg, Format::Html, Format::Pnml]),
    ) {
        return Err(limit.into());
    }
    args.output.emit(&RunReport { model: &model, story: &story }, console)?;
    Ok(Status::unless(if let Stop::Limit(limit) = story.stop { Some(limit) } else { None }))
}

#[derive(clap::Args)]
pub struct ReplayArgs {
    /// A run that was saved as JSON, or `-` for standard input
    trace: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

/// Plays a saved run again, and refuses it if anything that it says is not so.
pub fn checked(
    source: &Source,
    budget: &Budget,
    console: &mut Console,
) -> Result<(Loaded, Story), Error> {
    let (model, story) = replay::replay(source, Wording::Exact, budget)?;
    let contradiction =
        |model: &Loaded, story: &Story| RunReport { model, story }.contradiction(&source.text);
    let is_only_worded_naively = || {
        matches!(model.net, AnyNet::Spawn(_))
            && replay::replay(source, Wording::Naive, budget)
                .is_ok_and(|(model, story)| contradiction(&model, &story).is_none())
    };
    match contradiction(&model, &story) {
        Some(cause) if !is_only_worded_naively() => {
            Err(replay::refusal(source, cause).help("the file was changed after it was saved"))
        }
        // A seed is no part of the run, so a wrong one is no reason to lose the run.
        _ if !replay::follows_its_seed(&model, &story, budget) => {
            console.say("warning: the seed in the trace does not give this run, so it is left out");
            Ok((model, Story { seed: None, ..story }))
        }
        _ => Ok((model, story)),
    }
}

pub fn replay(args: &ReplayArgs, console: &mut Console) -> Outcome {
    args.output.check("a run", Format::RUN, std::slice::from_ref(&args.trace))?;
    let (model, story) =
        checked(&super::input::read(&args.trace, console)?, &args.limits.budget(), console)?;
    args.output.emit(&RunReport { model: &model, story: &story }, console)?;
    Ok(Status::Done)
}
