//! A run as JSON. `docs/trace-format.md` describes the keys.

use super::Json;
use crate::algo::order::Interleavings;
use crate::analysis::view::process::{Process, Take};
use crate::analysis::view::run::Story;
use crate::analysis::{Loaded, Reading};
use crate::engines::simulate::Stop;
use serde::Serialize;
use serde_json::{Value, value::RawValue};
use std::io;

#[derive(Serialize)]
struct EventRow<'a> {
    id: usize,
    channel: Option<&'a str>,
    private: bool,
    sent: Vec<&'a str>,
    causes: &'a [u32],
    takes: &'a [Take],
    #[serde(skip_serializing_if = "Option::is_none")]
    round: Option<usize>,
}

#[derive(Serialize)]
struct ConditionRow<'a> {
    id: u32,
    molecule: &'a str,
    producer: Option<u32>,
    consumer: Option<u32>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    replicated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    copy_of: Option<u32>,
}

#[derive(Serialize)]
struct SavedModel<'a> {
    name: &'a str,
    #[serde(flatten)]
    reading: &'a Reading,
    text: &'a str,
}

pub fn write<'j, 'a>(
    json: &'j mut Json<'a>,
    model: &Loaded,
    story: &Story,
) -> io::Result<&'j mut Json<'a>> {
    let (stopped, limit) = match story.stop {
        Stop::Dead => ("dead", None),
        Stop::Steps => ("steps", None),
        Stop::Limit(limit) => ("limit", Some(limit)),
    };
    json.key("seed", story.seed)?
        .key("steps", story.steps)?
        .key("stopped", stopped)?
        .completeness(limit)?;
    json.optional("finished", (story.stop == Stop::Dead).then_some(story.ending.finished))?;
    if let Some(recorded) = &story.recorded {
        let width = recorded.width;
        json.key("height", recorded.height)?.key("width", width.exact())?;
        json.optional(
            "width_between",
            width.exact().is_none().then_some([width.at_least, width.at_most]),
        )?;
        interleavings(json, &recorded.interleavings)?;
        let process = &recorded.process;
        json.list(
            "events",
            (0..process.events.len()).map(|id| event_row(process, id, story.round(id))),
        )?;
        json.list(
            "conditions",
            (0..process.conditions.len() as u32).map(|id| condition_row(process, id)),
        )?;
    }
    json.key("final", &story.ending.text)?.list("waiting", &story.ending.waiting)?;
    let saved =
        SavedModel { name: &model.source.name, reading: &model.reading, text: &model.source.text };
    json.optional("model", story.recorded.as_ref().map(|_| saved))
}

pub fn interleavings(json: &mut Json, count: &Interleavings) -> io::Result<()> {
    json.key("interleavings", count.exact().map(ToString::to_string))?;
    if let Interleavings::AtLeast(power) = count {
        json.key("interleavings_at_least", format!("1e{power}"))?;
    }
    Ok(())
}

pub fn event_row(process: &Process, id: usize, round: Option<usize>) -> impl Serialize {
    let event = &process.events[id];
    EventRow {
        id,
        channel: process.channel(event).map(|channel| &*channel.spelling),
        private: process.channel(event).is_some_and(|channel| channel.private),
        sent: process.sent(event).collect(),
        causes: &process.order.causes[id],
        takes: &event.takes,
        round,
    }
}

pub fn condition_row(process: &Process, id: u32) -> impl Serialize {
    let (condition, molecule) = (&process.conditions[id as usize], process.molecule(id));
    ConditionRow {
        id,
        molecule: &molecule.text,
        producer: condition.producer,
        consumer: condition.consumer,
        replicated: molecule.replicated && condition.consumer.is_none(),
        copy_of: condition.source,
    }
}

/// The figures of a run with this many events are within the reach of every release.
const ALWAYS_EXACT: u64 = 10;

/// The first thing that `saved` says and `replayed` does not bear out. Keys that `saved` lacks may be newer than it.
pub fn contradiction(saved: &str, replayed: &str) -> Option<String> {
    type Keys<'a> = std::collections::BTreeMap<String, &'a RawValue>;
    let [saved, replayed] =
        [saved, replayed].map(|text| serde_json::from_str::<Keys>(text).unwrap_or_default());
    let value = |raw: &RawValue| serde_json::from_str::<Value>(raw.get()).unwrap_or_default();
    let rows = |raw| serde_json::from_str::<Vec<&RawValue>>(RawValue::get(raw)).unwrap_or_default();
    let is_cut_off = saved.get("stopped").is_some_and(|stopped| value(stopped) == "limit");
    if saved.get("complete").is_some_and(|complete| value(complete) != !is_cut_off) {
        return Some("`complete` contradicts `stopped`".into());
    }
    [
        "steps",
        "events",
        "conditions",
        "final",
        "stopped",
        "height",
        "width",
        "interleavings",
        "finished",
        "waiting",
    ]
    .into_iter()
    .find_map(|key| {
        let (Some(&said), Some(&found)) = (saved.get(key), replayed.get(key)) else {
            return (!saved.contains_key(key) && key != "finished")
                .then(|| format!("it has no `{key}`"));
        };
        if found.get().starts_with('[') {
            let (said, found) = (rows(said), rows(found));
            let row = |(index, (said, found)): (usize, (&&RawValue, &&RawValue))| {
                (said.get() != found.get())
                    .then(|| difference(&format!("{key}[{index}]"), &value(said), &value(found)))?
            };
            let count = (said.len() != found.len()).then(|| {
                format!("it has {} `{key}`, but the model gives {}", said.len(), found.len())
            });
            return said.iter().zip(&found).enumerate().find_map(row).or(count);
        }
        // A figure that one side could not afford, and a limit that ended the run, contradict nothing.
        let (said, found) = (value(said), value(found));
        let is_costly =
            || saved.get("steps").is_some_and(|steps| value(steps).as_u64() > Some(ALWAYS_EXACT));
        let is_open = matches!(key, "width" | "interleavings")
            && (said.is_null() && is_costly() || found.is_null())
            || said == "limit" && found == "steps";
        difference(key, &said, &found).filter(|_| !is_open)
    })
}

fn difference(place: &str, said: &Value, found: &Value) -> Option<String> {
    if let (Value::Object(said), Value::Object(found)) = (said, found) {
        let missing = ["molecule", "producer", "consumer"]
            .into_iter()
            .find(|key| found.contains_key(*key) && !said.contains_key(*key));
        let differing = said.iter().find_map(|(key, said)| {
            difference(&format!("{place}.{key}"), said, found.get(key).unwrap_or(&Value::Null))
        });
        return differing.or(missing.map(|key| format!("`{place}` has no `{key}`")));
    }
    let [shown_said, shown_found] =
        [said, found].map(|value| crate::base::text::shorten(&value.to_string(), 100).into_owned());
    (said != found).then(|| format!("`{place}` is {shown_said}, but the model gives {shown_found}"))
}
