//! The commands that look at a model without running it.

use super::input::Input;
use super::output::{Format, Output};
use super::watch::{Limits, watch};
use super::{Console, Outcome, Status};
use crate::analysis::agents::Agents;
use crate::analysis::terms::Terms;
use crate::analysis::{AnyNet, Calculus, Language};
use crate::base::diagnostic::Error;
use crate::models::pi::canon::text;
use crate::output::check::CheckReport;
use crate::output::congruence::{CongruenceReport, TermReport};
use crate::output::net::NetReport;
use crate::semantics::lts::head::head_normal_form;

#[derive(clap::Args)]
pub struct CheckArgs {
    /// Show the solution in the paper's notation, with numbers for received names
    #[arg(long)]
    paper: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub fn check(args: &CheckArgs, console: &mut Console) -> Outcome {
    args.output.check("`check`", Format::WORDS, &args.input.paths)?;
    let model = args.input.one(console)?;
    match &model.net {
        AnyNet::Plain(_) | AnyNet::Epsilon(_) | AnyNet::Spawn(_) if args.paper => {
            return Err(model.lacks("solution in Engelfriet's notation").into());
        }
        AnyNet::Plain(net) => {
            args.output.emit(
                &NetReport { model: &model, net, exported: None, is_molecular: false, limit: None },
                console,
            )?;
        }
        _ => args.output.emit(&CheckReport::new(&model, args.paper), console)?,
    }
    Ok(Status::Done)
}

#[derive(clap::Args)]
pub struct CongruentArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub fn congruent(args: &CongruentArgs, console: &mut Console) -> Outcome {
    args.output.check("`congruent`", Format::WORDS, &args.input.paths)?;
    let models = args
        .input
        .sources(2..=2, console)?
        .into_iter()
        .map(|source| args.input.load(source, console))
        .collect::<Result<Vec<_>, _>>()?;
    let report = CongruenceReport::new(
        [&models[0].source.name, &models[1].source.name],
        [models[0].components(false)?, models[1].components(false)?],
    );
    console.warn(&models[0].namesake_warnings(&models[1]));
    args.output.emit(&report, console)?;
    Ok(if report.holds() { Status::Done } else { Status::No })
}

#[derive(clap::Args)]
pub struct NormalizeArgs {
    /// Print the subconnected form: each restriction has one name, and its body is connected
    #[arg(long)]
    subconnected: bool,
    /// Print the head normal form: a sum of prefixes, by the expansion law
    #[arg(long, conflicts_with = "subconnected")]
    head: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

pub fn normalize(args: &NormalizeArgs, console: &mut Console) -> Outcome {
    let (source, budget) = (args.input.sources(1..=1, console)?.remove(0), args.limits.budget());
    let (reading, mut file) = (args.input.reading(), None);
    let language = reading.language(&source)?;
    let own = if language == Language::Spawn { Format::Spawn } else { Format::Pi };
    args.output.check("this normal form", &[Format::Text, Format::Json, own], &args.input.paths)?;
    let term = if args.head {
        let (agents, arena) = super::agents::alone(&args.input, &source, console)?;
        if matches!(agents, Agents::Spawn) || args.input.reading().calculus != Calculus::Pi {
            return Err(Error::plain("only the π-calculus has a head normal form").into());
        }
        let (mut system, [start, _]) = arena.system(u64::MAX, &budget);
        head_normal_form(&mut system, &start)?
    } else {
        let model = args.input.load(source.clone(), console)?;
        match &model.net {
            AnyNet::Spawn(net) if !args.subconnected && !net.is_basic() => {
                let term = net.structural_normal_form();
                file = Some(net.with_definitions(&term));
                term
            }
            AnyNet::Spawn(net) if !args.subconnected && net.is_recursive() => {
                return Err(Error::plain(
                    "a recursive term has no basic normal form; only a finite one has",
                )
                .into());
            }
            AnyNet::Spawn(net) if !args.subconnected => {
                watch(&budget, "states", || net.basic_normal_form(&budget))?
            }
            _ => text::term(&model.components(args.subconnected)?),
        }
    };
    if let Language::Terms(dialect) = language {
        file = Some(Terms::read(&source, dialect, &reading)?.with_definitions(&term));
    }
    args.output.emit(&TermReport { term, file }, console)?;
    Ok(Status::Done)
}

#[derive(clap::Args)]
pub struct ConvertArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub fn convert(args: &ConvertArgs, console: &mut Console) -> Outcome {
    args.output.check("`convert`", &[Format::Text, Format::Json, Format::Pi], &args.input.paths)?;
    let (source, reading) = (args.input.sources(1..=1, console)?.remove(0), args.input.reading());
    let Language::Terms(dialect) = reading.language(&source)? else {
        let error = Error::plain(format!(
            "{} is not in the π-calculus, so it has no .pi form",
            source.name
        ));
        let is_plain = reading.language(&source)? != Language::Spawn;
        return Err(if is_plain {
            error.help("`mpi-sim net` converts between PNML and .ll_net")
        } else {
            error
        }
        .into());
    };
    let terms = Terms::read(&source, dialect, &reading)?;
    console.warn(&terms.notes(&source));
    args.output.emit(&TermReport { term: terms.converted()?, file: None }, console)?;
    Ok(Status::Done)
}
