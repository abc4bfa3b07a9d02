//! The commands that look at a model without running it.

use super::input::Input;
use super::output::{Format, Output};
use super::{Console, Outcome, Status};
use crate::model::AnyNet;
use crate::report::check::CheckReport;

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
    let AnyNet::Pi(net) = &model.net;
    args.output.emit(&CheckReport::pi(&model, net, args.paper), console)?;
    Ok(Status::Done)
}
