//! `unfold`

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::{FIGURES, FormatName, Forms, NET_DRAWINGS, PICTURES, WORDS};
use super::shared::input::Input;
use super::shared::limits::Limits;
use super::shared::output::Output;
use super::shared::witness::Witness;
use crate::{Conditions, Error, UnfoldOptions};

const FORMS: Forms =
    Forms { answer: "an unfolding", formats: &[WORDS, PICTURES, &[FormatName::Pnml]] };

#[derive(Clone, Copy, clap::ValueEnum)]
enum TokensName {
    /// Each token by itself, unless that gives an unsafe net more than 10,000 events
    Auto,
    /// Each token by itself
    Each,
    /// A place with its number of tokens
    Counted,
}

/// Build a finite complete prefix of the unfolding
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim unfold philosophers.pi --deadlock -o prefix.html")]
pub struct UnfoldArgs {
    /// Decide on the prefix whether a dead state is reachable
    #[arg(long)]
    deadlock: bool,
    /// What a condition of a plain net's prefix stands for
    #[arg(long, default_value = "auto")]
    tokens: TokensName,
    /// Put the whole prefix into JSON, however large it is
    #[arg(long)]
    graph: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    witness: Witness,
    #[command(flatten)]
    limits: Limits,
    /// Leave out events that end a causal chain longer than this
    #[arg(long, value_name = "N", help_heading = "Limits")]
    depth: Option<u64>,
    /// Stop after this many events [default: 10000; 1000000 for a plain net]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u64).range(..=UnfoldOptions::MAX_EVENTS))]
    max_events: Option<u64>,
}

impl UnfoldArgs {
    fn options(&self) -> UnfoldOptions {
        let mut options = UnfoldOptions::default().conditions(match self.tokens {
            TokensName::Auto => Conditions::Auto,
            TokensName::Each => Conditions::Tokens,
            TokensName::Counted => Conditions::Counts,
        });
        if let Some(events) = self.max_events {
            options = options.max_events(events);
        }
        if let Some(depth) = self.depth {
            options = options.depth(depth);
        }
        if self.deadlock || self.witness.is_wanted() {
            options = options.deadlock();
        }
        if !self.graph && !self.output.wants(NET_DRAWINGS) {
            options = options.size_only();
        }
        options
    }
}

pub fn unfold(args: &UnfoldArgs, console: &mut Console) -> Outcome {
    args.output.check(FORMS, &args.input.paths)?;
    if args.output.picture.is_lanes() && args.output.wants(FIGURES) {
        let error = Error::new("an unfolding has no actors to draw the lanes of");
        return Err(error.help("a run has: try `--witness FILE.svg`, or `mpi-sim run`"));
    }
    if args.output.picture.is_links() {
        let error = Error::new("an unfolding has no one cut to draw the links of");
        return Err(error.help("its page shows them at any cut"));
    }
    args.witness.check(&args.output, &args.input.paths)?;
    let model = args.input.model(console)?;

    let budget = args.limits.budget(console.host);
    let prefix =
        console.host.watch(&budget, "events", || model.unfold(&args.options(), &budget))?;
    args.witness.emit(&prefix, prefix.witness(), &args.output, console)?;
    Ok(Status::done_unless(prefix.limit()))
}
