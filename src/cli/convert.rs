//! `convert`

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::FormatName::{Json, Pi, Text};
use super::shared::formats::Forms;
use super::shared::input::Input;
use super::shared::output::Output;

const FORMS: Forms = Forms { answer: "`convert`", formats: &[&[Text, Json, Pi]] };

/// Print a model in another tool's syntax as .pi
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim convert --dialect pifra -e '$x.a<x>.0'")]
pub struct ConvertArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub fn convert(args: &ConvertArgs, console: &mut Console) -> Outcome {
    args.output.check(FORMS, &args.input.paths)?;
    let source = args.input.source(console)?;

    let converted = crate::convert(&source, &args.input.options())?;
    console.warn(converted.warnings());
    args.output.emit(&converted, console)?;
    Ok(Status::Done)
}
