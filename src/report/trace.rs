//! A run as JSON. `docs/trace-format.md` describes the keys.

use super::Json;
use crate::game::Stop;
use crate::model::{Loaded, Reading};
use crate::order::Interleavings;
use crate::view::process::{Process, Take};
use crate::view::run::Story;
use serde::Serialize;
use smallvec::SmallVec;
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

pub fn write<'j, 'a>(json: &'j mut Json<'a>, model: &Loaded, story: &Story) -> io::Result<&'j mut Json<'a>> {
    let (stopped, limit) = match story.stop {
        Stop::Dead => ("dead", None),
        Stop::Steps => ("steps", None),
        Stop::Limit(limit) => ("limit", Some(limit)),
    };
    json.key("seed", story.seed)?.key("steps", story.steps)?.key("stopped", stopped)?.completeness(limit)?;
    json.optional("finished", (story.stop == Stop::Dead).then_some(story.ending.finished))?;
    if let Some(recorded) = &story.recorded {
        let width = recorded.width;
        json.key("height", recorded.height)?.key("width", width.exact())?;
        json.optional("width_between", width.exact().is_none().then_some([width.at_least, width.at_most]))?;
        interleavings(json, &recorded.interleavings)?;
        net(json, &recorded.process, story)?;
    }
    json.key("final", &story.ending.text)?.list("waiting", &story.ending.waiting)?;
    let saved = SavedModel { name: &model.source.name, reading: &model.reading, text: &model.source.text };
    json.optional("model", story.recorded.as_ref().map(|_| saved))
}

pub fn interleavings(json: &mut Json, count: &Interleavings) -> io::Result<()> {
    json.key("interleavings", count.exact().map(ToString::to_string))?;
    if let Interleavings::AtLeast(power) = count {
        json.key("interleavings_at_least", format!("1e{power}"))?;
    }
    Ok(())
}

fn net(json: &mut Json, process: &Process, story: &Story) -> io::Result<()> {
    let events = process.events.iter().enumerate().map(|(id, event)| EventRow {
        id,
        channel: process.channel(event).map(|channel| &*channel.spelling),
        private: process.channel(event).is_some_and(|channel| channel.private),
        sent: process.sent(event).collect(),
        causes: SmallVec::as_slice(&process.order.causes[id]),
        takes: &event.takes,
        round: story.round(id),
    });
    let conditions = (0..).zip(&process.conditions).map(|(id, condition)| ConditionRow {
        id,
        molecule: &process.molecule(id).text,
        producer: condition.producer,
        consumer: condition.consumer,
        replicated: process.molecule(id).replicated,
        copy_of: condition.source,
    });
    json.list("events", events)?.list("conditions", conditions).map(drop)
}
