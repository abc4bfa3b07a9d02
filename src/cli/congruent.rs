//! `congruent`

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::{Forms, WORDS};
use super::shared::input::Input;
use super::shared::output::Output;

const FORMS: Forms = Forms { answer: "`congruent`", formats: &[WORDS] };

/// Decide whether two models are structurally congruent
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim congruent -e '!(a<> | b<>)' -e '!a<> | !b<> | a<>'")]
pub struct CongruentArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub fn congruent(args: &CongruentArgs, console: &mut Console) -> Outcome {
    args.output.check(FORMS, &args.input.paths)?;
    let (first, second) = args.input.two_sources(console)?;
    let [first, second] = args.input.load_both([first, second], console)?;

    let congruence = first.congruent(&second)?;
    console.warn(congruence.warnings());
    args.output.emit(&congruence, console)?;
    Ok(if congruence.holds() { Status::Done } else { Status::No })
}
