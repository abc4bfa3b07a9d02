//! `normalize`

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::FormatName::{Json, Pi, Spawn, Text};
use super::shared::formats::Forms;
use super::shared::input::Input;
use super::shared::limits::Limits;
use super::shared::output::Output;
use crate::{Calculus, Error, NormalForm, Term};

const PI_FORMS: Forms = Forms { answer: "this normal form", formats: &[&[Text, Json, Pi]] };
const SPAWN_FORMS: Forms = Forms { formats: &[&[Text, Json, Spawn]], ..PI_FORMS };

/// Print the canonical term
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim normalize -e 'new x. a(y).x<y> | !!b<> | b<>'")]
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
    let term = if args.head { head_form(args, console)? } else { congruent_form(args, console)? };
    args.output.emit(&term, console)?;
    Ok(Status::Done)
}

fn head_form(args: &NormalizeArgs, console: &mut Console) -> Result<Term, Error> {
    args.output.check(PI_FORMS, &args.input.paths)?;
    let model = args.input.open_model(console)?;

    let budget = args.limits.budget(console.host);
    console.host.watch(&budget, "states", || model.head_normal_form(&budget))
}

fn congruent_form(args: &NormalizeArgs, console: &mut Console) -> Result<Term, Error> {
    // The ending that its file may have depends on the model.
    let model = args.input.model(console)?;
    let is_spawn = model.calculus() == Some(Calculus::Spawn);
    args.output.check(if is_spawn { SPAWN_FORMS } else { PI_FORMS }, &args.input.paths)?;

    let form = if args.subconnected { NormalForm::Subconnected } else { NormalForm::Canonical };
    let budget = args.limits.budget(console.host);
    if is_spawn {
        console.host.watch(&budget, "states", || model.normalize(form, &budget))
    } else {
        // Only the spawn calculus searches for its normal form, and so has progress to show.
        model.normalize(form, &budget)
    }
}
