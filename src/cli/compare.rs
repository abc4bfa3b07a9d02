//! `compare`: one model, two models, or a saved run.

use super::input::Input;
use super::output::{Format, Output};
use super::watch::{Limits, watch};
use super::{Console, Outcome, Status, play};
use crate::base::name::Numbered;
use crate::base::source::Source;
use crate::compare::Options;
use crate::game::Dice;
use crate::model::{comparing, replay};
use crate::report::compare::CompareReport;
use crate::report::contrast::ContrastReport;
use crate::report::explore::DRAWN_STATES;
use crate::report::interleavings::InterleavingsReport;
use crate::report::run::RunReport;

#[derive(clap::Args)]
pub struct CompareArgs {
    /// Cut runs at this many events [default: none if every run ends, else 6]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// For a saved run: list its interleavings if they are at most this many, else sample this many
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    samples: u32,
    /// For a saved run: the seed of the sample
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
    /// Stop after this many runs
    #[arg(long, value_name = "N", default_value_t = 100_000, help_heading = "Limits")]
    max_runs: u64,
}

pub fn compare(args: &CompareArgs, console: &mut Console) -> Outcome {
    args.output.check(
        "a comparison",
        &[Format::Text, Format::Json, Format::Dot, Format::Svg, Format::Html],
        &args.input.paths,
    )?;
    let sources = args.input.sources(1..=2, console)?;
    if let [source] = &sources[..]
        && replay::is_trace(source)
    {
        return trace(args, source, console);
    }
    let models = sources.into_iter().map(|source| args.input.load(source, console)).collect::<Result<Vec<_>, _>>()?;
    let (options, budget) = (Options { steps: args.steps, max_runs: args.max_runs }, args.limits.budget());
    if let [a, b] = &models[..] {
        let contrasted = watch(&budget, "runs", || comparing::contrast([a, b], options, &budget));
        args.output.emit(&ContrastReport { models: [a, b], contrasted: &contrasted }, console)?;
        return Ok(Status::unless(contrasted.limit()));
    }
    let compared = watch(&budget, "runs", || models[0].compare(options, DRAWN_STATES, &budget))?;
    args.output.emit(&CompareReport { model: &models[0], compared: &compared }, console)?;
    Ok(Status::unless(compared.limit))
}

fn trace(args: &CompareArgs, source: &Source, console: &mut Console) -> Outcome {
    let budget = args.limits.budget();
    let (model, story) = play::checked(source, &budget)?;
    let Some(recorded) = &story.recorded else { return Ok(Status::Done) };
    let (order, mut dice) = (&recorded.process.order, Dice::new(args.seed));
    budget.reserve(order.len() * args.samples as usize * 8)?;
    let all = order.all_interleavings(args.samples as usize);
    let is_whole = all.is_some();
    let orders = all.unwrap_or_else(|| {
        Vec::from_iter(Numbered::from_iter((0..args.samples).map(|_| order.interleaving(|count| dice.below(count)))))
    });
    args.output.emit(
        &InterleavingsReport { run: RunReport { model: &model, story: &story }, recorded, orders, is_whole },
        console,
    )?;
    Ok(Status::Done)
}
