//! Saved runs: the model inside is read again, and each event is fired again on it.

use super::{AnyNet, Loaded, Reading, with_net};
use crate::analysis::view::process::Take;
use crate::analysis::view::run::Story;
use crate::base::diagnostic::Error;
use crate::base::limit::{Budget, Limit};
use crate::base::name::Fresh;
use crate::base::source::Source;
use crate::engines::simulate::{self as game, Plan, Scheduler};
use crate::models::spawn::Wording;
use crate::semantics::record::Record;
use crate::semantics::{Describe, Input, Move};
use serde::Deserialize;

/// The newest version of the trace format, and of every JSON document.
pub const VERSION: u32 = 1;

#[derive(Deserialize)]
struct SavedModel {
    name: String,
    text: String,
    #[serde(flatten)]
    reading: Reading,
}

#[derive(Deserialize)]
struct SavedEvent {
    channel: Option<String>,
    takes: Vec<Take>,
    round: Option<u32>,
}

/// What a replay needs. The other keys are checked against its result.
#[derive(Deserialize)]
struct Saved {
    seed: Option<u64>,
    events: Vec<SavedEvent>,
    model: SavedModel,
}

/// Whether the text is JSON rather than a model.
pub fn is_trace(source: &Source) -> bool {
    let mut start = source.text.trim_start().strip_prefix('{').map(str::trim_start);
    source.name.to_lowercase().ends_with(".json")
        || start.take_if(|rest| rest.starts_with('"')).is_some()
}

pub fn refusal(source: &Source, cause: impl std::fmt::Display) -> Error {
    Error::plain(format!("{} is not a sound trace: {cause}", source.name))
}

/// The model of a trace, and the run as it plays now.
pub fn replay(
    source: &Source,
    wording: Wording,
    budget: &Budget,
) -> Result<(Loaded, Story), Error> {
    #[derive(Deserialize)]
    struct Head {
        version: u32,
        events: Option<serde::de::IgnoredAny>,
    }
    let malformed = |error: serde_json::Error| {
        let (place, text) = (
            format!("{}:{}:{}", source.name, error.line(), error.column().max(1)),
            error.to_string(),
        );
        let cause = if error.is_eof() {
            "it is cut short"
        } else {
            text.split(" at line ").next().unwrap_or("")
        };
        let error = Error::plain(format!("{place}: this is not a sound trace: {cause}"));
        if is_trace(source) {
            error
        } else {
            error.help("a trace is JSON; to play a model, use `mpi-sim run`")
        }
    };
    match serde_json::from_str(&source.text).map_err(malformed)? {
        Head { version, .. } if version != VERSION => {
            return Err(refusal(
                source,
                format!("it has version {version}, and this mpi-sim reads version {VERSION}"),
            ));
        }
        Head { events: None, .. } => {
            return Err(refusal(source, "it has no events").help(
                "save one with `run -o run.json` (without --no-trace), or `--witness run.json`",
            ));
        }
        _ => {}
    }
    let saved: Saved = serde_json::from_str(&source.text).map_err(malformed)?;
    let mut model =
        Loaded::read(Source::new(&saved.model.name, &saved.model.text), &saved.model.reading)
            .map_err(|error| {
                error.help(format!("this model is the one kept inside {}", source.name))
            })?;
    if let AnyNet::Spawn(net) = &mut model.net {
        net.wording = wording;
    }
    let story = with_net!(model, net => play(net, &saved.events, &model.source, budget))
        .map_err(|cause| refusal(source, cause))?;
    let starts_round = |&id: &usize| {
        saved.events[id].round.is_some()
            && (id == 0 || saved.events[id - 1].round != saved.events[id].round)
    };
    let rounds = (0..saved.events.len()).filter(starts_round).map(|id| id as u32).collect();
    Ok((model, Story { seed: saved.seed, rounds, ..story }))
}

/// Whether the story's seed, if it has one, plays its events.
pub fn follows_its_seed(model: &Loaded, story: &Story, budget: &Budget) -> bool {
    let (Some(seed), Some(recorded)) = (story.seed, &story.recorded) else { return true };
    let scheduler = if story.rounds.is_empty() { Scheduler::Random } else { Scheduler::Maximal };
    let plan = Plan { steps: story.steps, seed, scheduler, records: true };
    with_net!(model, net => {
        let record = game::play(net, plan, budget).ok().and_then(|played| played.record);
        let consumers = |record: Record<_>| record.conditions.into_iter().map(|condition| condition.consumer);
        record.is_some_and(|record| consumers(record).eq(recorded.process.conditions.iter().map(|each| each.consumer)))
    })
}

fn play<N: Describe>(
    net: &N,
    events: &[SavedEvent],
    source: &Source,
    budget: &Budget,
) -> Result<Story, String> {
    let (mut fresh, passed) =
        (Fresh::default(), |limit: Limit| format!("playing it passes {limit}"));
    let mut record = Record::start(net, &mut fresh).map_err(passed)?;
    for (id, event) in events.iter().enumerate() {
        let chosen =
            find_move(net, &record, event).map_err(|cause| format!("event {id} {cause}"))?;
        record.fire(net, chosen, &mut fresh).and_then(|_| budget.check()).map_err(passed)?;
    }
    Story::chosen(net, record, source, budget).map_err(passed)
}

fn find_move<N: Describe>(
    net: &N,
    record: &Record<N::Token>,
    event: &SavedEvent,
) -> Result<Move, String> {
    let (mut ports, mut inputs) = (Vec::new(), smallvec::SmallVec::new());
    if let Some(twice) = crate::base::name::first_repeat(&event.takes, |take| take.condition) {
        return Err(format!("takes condition {} twice", twice.condition));
    }
    for &Take { condition: id, offer } in &event.takes {
        let condition = record
            .conditions
            .get(id as usize)
            .ok_or(format!("takes condition {id}, which is not there yet"))?;
        if let Some(consumer) = condition.consumer {
            return Err(format!("takes condition {id}, which event {consumer} has consumed"));
        }
        let (mut way, mut found) = (offer, None);
        net.offers(&condition.token, |port, ways| match found {
            None if way < ways => found = Some(port),
            None => way -= ways,
            Some(_) => {}
        });
        ports.push(
            found
                .ok_or(format!("uses offer {offer} of condition {id}, which has no such offer"))?,
        );
        inputs.push(Input { token: id, way });
    }
    let mut rules = net.unconditional().to_vec();
    ports.first().into_iter().for_each(|&port| net.rules(port, |rule| rules.push(rule)));
    let fits = |chosen: &Move| {
        let needed = net
            .needs(chosen.rule)
            .flat_map(|(port, count)| std::iter::repeat_n(port, count as usize));
        needed.eq(ports.iter().copied())
            && net.rule_id(chosen.rule).is_none_or(|id| event.channel.as_deref() == Some(id))
    };
    rules
        .into_iter()
        .map(|rule| Move { rule, inputs: inputs.clone() })
        .find(fits)
        .and_then(|chosen| record.admitted(net, chosen))
        .ok_or("is no step that its conditions can take together".into())
}
