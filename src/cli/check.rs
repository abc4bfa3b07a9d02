//! `check`

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::{Forms, WORDS};
use super::shared::input::Input;
use super::shared::output::Output;
use crate::Notation;

const FORMS: Forms = Forms { answer: "`check`", formats: &[WORDS] };

/// Read a model, warn of likely slips, and show its solution
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim check figure1.pi --paper")]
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
    args.output.check(FORMS, &args.input.paths)?;
    let model = args.input.model(console)?;

    let notation = if args.paper { Notation::Paper } else { Notation::Terms };
    args.output.emit(&model.check(notation)?, console)?;
    Ok(Status::Done)
}
