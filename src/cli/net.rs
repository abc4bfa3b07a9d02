//! `net`

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::FormatName::{self, LlNet, Lola, Pnml, Tina};
use super::shared::formats::{Forms, PICTURES, WORDS};
use super::shared::input::Input;
use super::shared::limits::Limits;
use super::shared::output::Output;
use crate::NetOptions;

const NET_FILES: &[FormatName] = &[Pnml, LlNet, Tina, Lola];
const FORMS: Forms = Forms { answer: "a net", formats: &[WORDS, PICTURES, NET_FILES] };

/// Show the reachable part of the net Mπ, or a plain net itself
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim net philosophers.pi -o philosophers.pnml")]
pub struct NetArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
    /// Cut a π model's net off at about this many places [default: 100; 10000 for a net file
    /// if no step makes a name]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_places: Option<u32>,
}

pub fn net(args: &NetArgs, console: &mut Console) -> Outcome {
    args.output.check(FORMS, &args.input.paths)?;
    let model = args.input.model(console)?;

    let mut options = NetOptions::default();
    if let Some(places) = args.max_places {
        options = options.max_places(places);
    }
    if args.output.wants(NET_FILES) {
        options = options.for_export();
    }

    let budget = args.limits.budget(console.host);
    let net = console.host.watch(&budget, "markings", || model.net(&options, &budget))?;
    args.output.emit(&net, console)?;
    Ok(Status::done_unless(net.limit()))
}
