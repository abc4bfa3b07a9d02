//! `explore`, `net` and `unfold`.

use super::input::Input;
use super::output::{Format, Output, Witness};
use super::watch::{Limits, positive, watch};
use super::{Console, Outcome, Status};
use crate::analysis::unfolding::{Request, Tokens};
use crate::analysis::{AnyNet, Loaded, molecules, with_net};
use crate::base::diagnostic::Error;
use crate::base::name::Symbol;
use crate::base::text::nearest;
use crate::engines::explore::{self, End};
use crate::models::pi::reachable::{OMEGA, Purpose, reachable};
use crate::output::explore::{DRAWN_STATES, ExploreReport};
use crate::output::net::NetReport;
use crate::output::unfold::UnfoldReport;
use crate::semantics::Describe;
use Format::{Aut, Dot, Html, Json, LlNet, Pnml, Svg, Text};

#[derive(clap::Args)]
pub struct ExploreArgs {
    /// Ask whether a send on this global channel is ever offered, or this place is ever marked
    #[arg(long, value_name = "CHANNEL")]
    reach: Option<String>,
    /// Exit with status 1 if a stuck state is reachable
    #[arg(long)]
    deny_stuck: bool,
    /// Look only for dead states, in a reduced graph that has them all
    #[arg(long, conflicts_with = "reach")]
    stubborn: bool,
    /// Search on this many threads
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=explore::MAX_THREADS as i64))]
    threads: u8,
    /// Put the whole state graph into JSON, however large it is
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
    /// Stop after this many states
    #[arg(long, value_name = "N", default_value_t = explore::Options::MAX_STATES, help_heading = "Limits", value_parser = positive)]
    max_states: u64,
}

/// The global channel or the place that `--reach` names.
fn goal(model: &Loaded, wanted: &str) -> Result<Symbol, Error> {
    let candidates: Vec<(&str, Symbol)> = match &model.net {
        AnyNet::Plain(net) => {
            let names =
                net.places.iter().filter_map(|place| Some((place.name.as_deref()?, place.id)));
            let ids = net.places.iter().map(|place| (&net.symbols[place.id], place.id));
            if net
                .symbols
                .find(wanted)
                .is_some_and(|id| net.places.iter().any(|place| place.id == id))
            {
                ids.collect()
            } else {
                ids.chain(names).collect()
            }
        }
        _ => {
            with_net!(model, net => net.symbols().iter().zip((0..).map(Symbol)).filter(|&(_, symbol)| net.is_global(symbol)).collect())
        }
    };
    let noun = if matches!(model.net, AnyNet::Plain(_)) { "place" } else { "global channel" };
    match candidates.iter().filter(|(text, _)| *text == wanted).collect::<Vec<_>>()[..] {
        [&(_, symbol)] => Ok(symbol),
        [] => {
            let error = Error::plain(format!("{} has no {noun} `{wanted}`", model.source.name));
            Err(nearest(wanted, candidates.iter().map(|(text, _)| *text))
                .into_iter()
                .fold(error, |error, near| error.help(format!("did you mean `{near}`?"))))
        }
        _ => Err(Error::plain(format!("several places are called `{wanted}`"))
            .help("give the id of one; `mpi-sim net` lists them")),
    }
}

pub fn explore(args: &ExploreArgs, console: &mut Console) -> Outcome {
    args.output.check("a state graph", &[Text, Json, Dot, Svg, Html, Aut], &args.input.paths)?;
    args.witness.check(&args.output, &args.input.paths)?;
    let model = args.input.one(console)?;
    let options = explore::Options {
        max_states: args.max_states,
        threads: args.threads.into(),
        stubborn: args.stubborn,
        goal: args.reach.as_deref().map(|wanted| goal(&model, wanted)).transpose()?,
        seeks_stuck: args.deny_stuck,
        graph_states: match () {
            () if args.graph || args.output.wants(&[Aut]) => usize::MAX,
            () if args.output.wants(&[Json, Dot, Svg, Html]) => DRAWN_STATES,
            () => 0,
        },
    };
    let budget = args.limits.budget();
    let explored = watch(&budget, "states", || model.explore(&options, true, &budget));
    let report = ExploreReport {
        model: &model,
        options: &options,
        explored: &explored,
        goal: args.reach.as_deref(),
    };
    let partial = !explored.is_complete();
    if partial && args.output.wants(&[Aut]) {
        console.say(
            "warning: the search is not complete, so the .aut graph is only a part of the whole",
        );
    }
    args.output.emit(&report, console)?;
    args.witness.emit(&model, report.witness(), &args.output, console)?;
    let is_answered =
        explored.counts.end == End::Answered || explored.goal.is_some() && !args.deny_stuck;
    Ok(match () {
        () if args.deny_stuck && explored.counts.stuck > 0 => Status::No,
        () if partial && !is_answered => Status::Limit,
        () => Status::Done,
    })
}

#[derive(clap::Args)]
pub struct NetArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
    /// Cut a π model's net off at about this many places [default: 100; 10000 for PNML and .ll_net if no step makes a name]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_places: Option<u32>,
}

pub fn net(args: &NetArgs, console: &mut Console) -> Outcome {
    args.output.check("a net", &[Text, Json, Dot, Svg, Html, Pnml, LlNet], &args.input.paths)?;
    let (model, budget, exports) =
        (args.input.one(console)?, args.limits.budget(), args.output.wants(&[Pnml, LlNet]));
    let report = |net, exported, limit| NetReport {
        model: &model,
        net,
        exported,
        is_molecular: !matches!(model.net, AnyNet::Plain(_)),
        limit,
    };
    match &model.net {
        AnyNet::Plain(net) => {
            if exports && net.places.iter().any(|place| place.is_room) {
                console.say("warning: a capacity is written as one more place, whose tokens make a finished state read as stuck");
            }
            if args.output.wants(&[LlNet]) && !net.finals.is_empty() {
                console.say("warning: .ll_net has no final markings, so they will read as stuck");
            }
            args.output
                .emit(&report(net, None, None), console)
                .map(|()| Status::Done)
                .map_err(Into::into)
        }
        AnyNet::Epsilon(_) | AnyNet::Spawn(_) => Err(model.lacks("net Mπ").into()),
        AnyNet::Pi(pi) => {
            let purpose = if exports { Purpose::Export } else { Purpose::Show };
            let found =
                watch(&budget, "markings", || reachable(pi, args.max_places, purpose, &budget));
            match exports.then(|| molecules::exported(pi, &found)).transpose() {
                Ok(exported) => {
                    if exports && found.markings.iter().flatten().any(|entry| entry.1 == OMEGA) {
                        console.say("note: a plain net has no ω, so a replicated molecule is one token on a place `p…_omega`, which each firing puts back");
                    }

                    args.output.emit(
                        &report(&molecules::shown(pi, &found), exported.as_ref(), found.limit),
                        console,
                    )?
                }
                Err(reason) => {
                    console.say(
                        &Error::plain(format!(
                            "{} cannot be written as a plain net: {reason}",
                            model.source.name
                        ))
                        .to_string(),
                    );
                    return Ok(Status::Limit);
                }
            }
            Ok(Status::unless(found.limit))
        }
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TokensName {
    /// Each token by itself, unless that gives an unsafe net more than 10,000 events
    Auto,
    /// Each token by itself
    Each,
    /// A place with its number of tokens
    Counted,
}

#[derive(clap::Args)]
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
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = clap::value_parser!(u64).range(..=100_000_000))]
    max_events: Option<u64>,
}

pub fn unfold(args: &UnfoldArgs, console: &mut Console) -> Outcome {
    args.output.check("an unfolding", Format::RUN, &args.input.paths)?;
    args.output.refuse_links("an unfolding")?;
    args.witness.check(&args.output, &args.input.paths)?;
    let (model, budget) = (args.input.one(console)?, args.limits.budget());
    if !model.has_unfolding() {
        return Err(model.lacks("unfolding").help("`compare` lists its runs").into());
    }
    let tokens = match args.tokens {
        TokensName::Auto => Tokens::Auto,
        TokensName::Each => Tokens::Each,
        TokensName::Counted if matches!(model.net, AnyNet::Plain(_)) => Tokens::Counted,
        TokensName::Counted => return Err(model.lacks("places to count tokens on").into()),
    };
    let is_shown = args.graph || args.output.wants(&[Dot, Svg, Html, Pnml]);
    let request = Request {
        max_events: args.max_events,
        depth: args.depth,
        tokens,
        seeks_deadlock: args.deadlock || args.witness.is_wanted(),
        is_shown,
    };
    let unfolded = watch(&budget, "events", || model.unfold(request, &budget))?;
    args.output.emit(&UnfoldReport { model: &model, unfolded: &unfolded }, console)?;
    args.witness.emit(&model, unfolded.witness.as_ref(), &args.output, console)?;
    Ok(Status::unless(unfolded.limit))
}
