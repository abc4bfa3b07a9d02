//! `compare`: one model, two models, or a saved run.

use super::input::Input;
use super::output::{Format, Output};
use super::watch::{Limits, watch};
use super::{Console, Outcome, Status, play};
use crate::analysis::{comparing, replay};
use crate::base::diagnostic::Error;
use crate::base::name::Numbered;
use crate::base::source::Source;
use crate::engines::runs::Options;
use crate::engines::simulate::Dice;
use crate::output::compare::CompareReport;
use crate::output::contrast::ContrastReport;
use crate::output::explore::DRAWN_STATES;
use crate::output::interleavings::InterleavingsReport;
use crate::output::run::RunReport;

#[derive(clap::Args)]
pub struct CompareArgs {
    /// Cut runs at this many events [default: none if every run ends within 1,000, else 6]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// For a saved run: list its interleavings if they are at most this many, else sample this many [default: 20]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    samples: Option<u32>,
    /// For a saved run: the seed of the sample [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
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
    } else if sources.iter().any(replay::is_trace) {
        return Err(
            Error::plain("`compare` takes one saved run by itself, or one or two models").into()
        );
    } else if args.samples.is_some() || args.seed.is_some() {
        console.say("note: --samples and --seed matter only for a saved run");
    }
    let models = sources
        .into_iter()
        .map(|source| args.input.load(source, console))
        .collect::<Result<Vec<_>, _>>()?;
    let (options, budget) =
        (Options { steps: args.steps, max_runs: args.max_runs }, args.limits.budget());
    if let [a, b] = &models[..] {
        let contrasted = watch(&budget, "runs", || comparing::contrast([a, b], options, &budget));
        args.output.emit(&ContrastReport { models: [a, b], contrasted: &contrasted }, console)?;
        return Ok(Status::unless(contrasted.limit()));
    }
    let drawn =
        if args.output.wants(&[Format::Dot, Format::Svg, Format::Html]) { DRAWN_STATES } else { 0 };
    let compared = watch(&budget, "runs", || models[0].compare(options, drawn, &budget))?;
    args.output.emit(&CompareReport { model: &models[0], compared: &compared }, console)?;
    Ok(Status::unless(compared.limit))
}

fn trace(args: &CompareArgs, source: &Source, console: &mut Console) -> Outcome {
    if args.steps.is_some() {
        console.say("note: a saved run is taken whole, whatever --steps says");
    }
    let (budget, samples) = (args.limits.budget(), args.samples.unwrap_or(20) as usize);
    let (model, story) = play::checked(source, &budget, console)?;
    let Some(recorded) = &story.recorded else { return Ok(Status::Done) };
    let (order, mut dice) = (&recorded.process.order, Dice::new(args.seed.unwrap_or(0)));
    budget.reserve(order.len() * samples * 8)?;
    let all = order.all_interleavings(samples);
    let is_whole = all.is_some();
    let orders = all.unwrap_or_else(|| {
        let mut different = Numbered::default();
        for _ in 0..20 * samples {
            if different.len() < samples {
                different.insert(order.interleaving(|count| dice.below(count)));
            }
        }
        Vec::from_iter(different)
    });
    args.output.emit(
        &InterleavingsReport {
            run: RunReport { model: &model, story: &story },
            recorded,
            orders,
            is_whole,
        },
        console,
    )?;
    Ok(Status::Done)
}
