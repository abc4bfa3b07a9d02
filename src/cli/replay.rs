//! `replay`

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::RUN;
use super::shared::input;
use super::shared::limits::Limits;
use super::shared::output::Output;
use crate::Run;
use std::path::PathBuf;

const EXAMPLE: &str = "\
Example:
  mpi-sim run fishing.pi -o run.json
  mpi-sim replay run.json -o run.html";

/// Check a saved run against the model inside it, and show it again
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct ReplayArgs {
    /// A run that was saved as JSON, or `-` for standard input
    trace: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

pub fn replay(args: &ReplayArgs, console: &mut Console) -> Outcome {
    args.output.check(RUN, std::slice::from_ref(&args.trace))?;
    let trace = input::read(&args.trace, console)?;

    let run = Run::replay(&trace, &args.limits.budget(console.host))?;
    console.warn(run.warnings());
    args.output.emit(&run, console)?;
    Ok(Status::Done)
}
