//! The commands that look at a model without running it.

use super::input::Input;
use super::output::{Format, Output};
use super::{Console, Outcome, Status};
use crate::model::AnyNet;
use crate::pi::canon::text;
use crate::report::check::CheckReport;
use crate::report::congruence::{CongruenceReport, TermReport};
use crate::report::net::NetReport;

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
        AnyNet::Pi(net) => args.output.emit(&CheckReport::pi(&model, net, args.paper), console)?,
        _ if args.paper => return Err(model.lacks("solution in Engelfriet's notation").into()),
        AnyNet::Plain(net) => {
            args.output.emit(
                &NetReport {
                    model: &model,
                    net,
                    exported: None,
                    is_molecular: false,
                    limit: None,
                    is_always_brief: true,
                },
                console,
            )?;
        }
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
    args.output.emit(&report, console)?;
    Ok(if report.holds() { Status::Done } else { Status::No })
}

#[derive(clap::Args)]
pub struct NormalizeArgs {
    /// Print the subconnected form: each restriction has one name, and its body is connected
    #[arg(long)]
    subconnected: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub fn normalize(args: &NormalizeArgs, console: &mut Console) -> Outcome {
    args.output.check("`normalize`", Format::WORDS, &args.input.paths)?;
    let model = args.input.one(console)?;
    args.output.emit(&TermReport(text::term(&model.components(args.subconnected)?)), console)?;
    Ok(Status::Done)
}
