//! `lts` and `equiv`.

use super::input::Input;
use super::output::{Format, Output};
use super::watch::{Limits, positive, watch};
use super::{Console, Outcome, Status};
use crate::analysis::agents::{Agents, Apart, Arena};
use crate::base::diagnostic::Error;
use crate::base::source::Source;
use crate::engines::bisim::{Relation, minimize::minimize};
use crate::output::equiv::{EquivReport, Question};
use crate::output::explore::DRAWN_STATES;
use crate::output::lts::LtsReport;
use crate::semantics::lts::graph::{self, Timing};

fn read(input: &Input, source: &Source, console: &mut Console) -> Result<Agents, Error> {
    let agents = Agents::read(source, &input.reading())?;
    if let Agents::Terms(terms) = &agents {
        console.warn(&terms.notes(source));
    }
    Ok(agents)
}

/// One model on both sides.
pub fn alone(
    input: &Input,
    source: &Source,
    console: &mut Console,
) -> Result<(Agents, Arena), Error> {
    let agents = read(input, source, console)?;
    let arena = match &agents {
        Agents::Terms(terms) => {
            console.warn(&terms.unasked(source));
            Arena::of_terms(
                [terms.root(terms.main); 2],
                input.reading().calculus,
                Relation::Late,
                Apart::FromAll(&[]),
            )?
        }
        Agents::Spawn => Arena::of_spawn([source; 2])?,
    };
    Ok((agents, arena))
}

#[derive(clap::Args)]
pub struct LtsArgs {
    /// Give the early system: an input has a transition for each name that it could receive
    #[arg(long)]
    early: bool,
    /// Merge strongly bisimilar states
    #[arg(long)]
    minimize: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
    /// Stop after this many states
    #[arg(long, value_name = "N", default_value_t = 100_000, help_heading = "Limits", value_parser = positive)]
    max_states: u64,
}

pub fn lts(args: &LtsArgs, console: &mut Console) -> Outcome {
    args.output.check(
        "a transition system",
        &[Format::Text, Format::Json, Format::Dot, Format::Svg, Format::Html, Format::Aut],
        &args.input.paths,
    )?;
    let source = args.input.sources(1..=1, console)?.remove(0);
    let ((agents, arena), budget) = (alone(&args.input, &source, console)?, args.limits.budget());
    let is_spawn = matches!(agents, Agents::Spawn);
    if is_spawn && args.early {
        return Err(Error::plain("the spawn calculus has no early transition system").into());
    }
    let (mut system, [start, _]) = arena.system(args.max_states, &budget);
    let (lts, is_minimal) = watch(&budget, "states", || {
        let whole = graph::build(
            &mut system,
            &start,
            if args.early { Timing::Early } else { Timing::Late },
        );
        system.max_states = u64::MAX;
        match (args.minimize && whole.limit.is_none()).then(|| minimize(&mut system, &whole)) {
            Some(Ok(least)) => (least, true),
            Some(Err(limit)) => (graph::Lts { limit: Some(limit), ..whole }, false),
            None => (whole, false),
        }
    });
    let kind =
        [(is_minimal, "minimal "), (args.early, "early "), (!args.early && !is_spawn, "late ")]
            .map(|(applies, word)| if applies { word } else { "" })
            .concat();
    if lts.limit.is_some() && args.minimize {
        console.say("warning: the limit came first, so no states were merged");
    }
    if lts.limit.is_some() && args.output.wants(&[Format::Aut]) {
        console.say(
            "warning: the system is not complete, so the .aut graph is only a part of the whole",
        );
    }
    let worded = if args.output.wants(Format::WORDS) { usize::MAX } else { DRAWN_STATES };
    args.output.emit(
        &LtsReport::new(
            format!("The {kind}transition system of {}", source.name),
            &mut system,
            &lts,
            worded,
        ),
        console,
    )?;
    Ok(Status::unless(lts.limit))
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RelationName {
    /// One answer must do for every name that an input may receive
    Late,
    /// The answer may depend on the name received
    Early,
    /// Names may be identified at every step
    Open,
    /// Late, under every substitution of the free names
    Full,
}

#[derive(clap::Args)]
pub struct EquivArgs {
    /// Which bisimilarity [default: late]
    #[arg(long, value_name = "R")]
    relation: Option<RelationName>,
    /// Let silent steps go unanswered: weak bisimilarity, not its congruence
    #[arg(long)]
    weak: bool,
    /// Free names that `open` and `full` must keep distinct from each other
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    distinct: Vec<String>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
    /// Stop after this many states, or pairs of them
    #[arg(long, value_name = "N", default_value_t = 1_000_000, help_heading = "Limits", value_parser = positive)]
    max_states: u64,
}

/// What to call the two agents, what is asked of them, whether weakly, and where to ask it.
type Asked = ([String; 2], &'static str, bool, Arena);

fn of_two(args: &EquivArgs, sources: [&Source; 2], agents: [&Agents; 2]) -> Result<Asked, Error> {
    let (relation, words) = match args.relation.unwrap_or(RelationName::Late) {
        RelationName::Late => (Relation::Late, "late bisimilar"),
        RelationName::Early => (Relation::Early, "early bisimilar"),
        RelationName::Open => (Relation::Open, "open bisimilar"),
        RelationName::Full => (Relation::Full, "late bisimilar under every substitution"),
    };
    let (names, distinct) = (
        sources.map(|source| source.name.clone()),
        Vec::from_iter(args.distinct.iter().map(|name| name.trim().to_owned())),
    );
    match agents {
        [Agents::Terms(a), Agents::Terms(b)] => Ok((
            names,
            words,
            args.weak,
            Arena::of_terms(
                [a.root(a.main), b.root(b.main)],
                args.input.reading().calculus,
                relation,
                Apart::FromEachOther(&distinct),
            )?,
        )),
        [Agents::Spawn, Agents::Spawn] if relation == Relation::Late && distinct.is_empty() => {
            Ok((names, "bisimilar", args.weak, Arena::of_spawn(sources)?))
        }
        [Agents::Spawn, Agents::Spawn] => Err(Error::plain(
            "the spawn calculus has one bisimilarity, with termination, so it takes no --relation or --distinct",
        )),
        _ => Err(Error::plain(format!("{} and {} are in different calculi", names[0], names[1]))),
    }
}

/// The queries of a Workbench file.
fn of_file(args: &EquivArgs, source: &Source, agents: &Agents) -> Result<Vec<Asked>, Error> {
    let terms = match agents {
        Agents::Terms(terms) if !terms.module.queries.is_empty() => terms,
        _ => {
            return Err(Error::plain(format!("{} has no `eq` or `weq` query", source.name))
                .help("`equiv` takes two models, or one Workbench file with queries"));
        }
    };
    if args.relation.is_some_and(|relation| !matches!(relation, RelationName::Open))
        || args.weak
        || !args.distinct.is_empty()
    {
        return Err(Error::plain(
            "a file's queries say themselves what they ask, so they take no --relation, --weak or --distinct",
        ));
    }
    let ask = |query: &crate::models::syntax::ast::Query| {
        let names = query.sides.map(|side| {
            source.text[terms.module.definitions[side].name.span.range()].replace("\\\n", "")
        });
        let distinct = Vec::from_iter(
            query.distinct.iter().map(|&name| terms.module.symbols[name].to_owned()),
        );
        Ok((
            names,
            "open bisimilar",
            query.weak,
            Arena::of_terms(
                query.sides.map(|side| terms.root(side)),
                args.input.reading().calculus,
                Relation::Open,
                Apart::FromAll(&distinct),
            )?,
        ))
    };
    terms.module.queries.iter().map(ask).collect()
}

pub fn equiv(args: &EquivArgs, console: &mut Console) -> Outcome {
    args.output.check("`equiv`", Format::WORDS, &args.input.paths)?;
    let sources = args.input.sources(1..=2, console)?;
    let agents = sources
        .iter()
        .map(|source| read(&args.input, source, console))
        .collect::<Result<Vec<_>, _>>()?;
    let asked = match (&sources[..], &agents[..]) {
        ([a, b], [left, right]) => {
            for (source, agents) in sources.iter().zip(&agents) {
                if let Agents::Terms(terms) = agents {
                    console.warn(&terms.unasked(source));
                }
            }
            vec![of_two(args, [a, b], [left, right])?]
        }
        _ => of_file(args, &sources[0], &agents[0])?,
    };
    let budget = args.limits.budget();
    let answer = |(names, words, weak, arena): Asked| Question {
        names,
        relation: format!("{} {words}", if weak { "weakly" } else { "strongly" }),
        answer: arena.decide(weak, args.max_states, &budget),
    };
    let report = EquivReport(watch(&budget, "pairs", || asked.into_iter().map(answer).collect()));
    args.output.emit(&report, console)?;
    Ok(report
        .verdict()
        .map_or(Status::Limit, |holds| if holds { Status::Done } else { Status::No }))
}
