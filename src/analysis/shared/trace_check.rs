//! What a saved trace says, against the trace of its replay. A key that the saved one lacks inside
//! a row may be newer than it, and is no contradiction.

use crate::base::text::shorten;
use serde_json::Value;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// The keys that a replay must bear out, in the order in which they are checked.
const CHECKED_KEYS: [&str; 10] = [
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
];
/// The keys that every release has written for a condition.
const REQUIRED_OF_ROWS: [&str; 3] = ["molecule", "producer", "consumer"];

/// Actors are worked out anew, so that better names for them never cost a stored run.
const UNCHECKED_IN_ROWS: [&str; 3] = ["by", "actor", "actors"];

/// The figures of a run with this many events are within the reach of every release.
const ALWAYS_EXACT: u64 = 10;
const SHOWN_LENGTH: usize = 100;

/// The keys of a document, with their values not yet parsed: a long run is mostly rows that are
/// equal byte for byte.
struct Document<'a>(BTreeMap<String, &'a RawValue>);

impl<'a> Document<'a> {
    fn new(text: &'a str) -> Self {
        Document(serde_json::from_str(text).unwrap_or_default())
    }

    fn value(&self, key: &str) -> Option<Value> {
        self.0.get(key).map(|raw| parsed(raw))
    }
}

fn parsed(raw: &RawValue) -> Value {
    serde_json::from_str(raw.get()).unwrap_or_default()
}

/// The first thing that `saved` says and `replayed` does not bear out.
pub fn contradiction(saved: &str, replayed: &str) -> Option<String> {
    let saved = Document::new(saved);
    let replayed = Document::new(replayed);
    let is_cut_short = saved.value("stopped").is_some_and(|stopped| stopped == "limit");
    if saved.value("complete").is_some_and(|complete| complete != !is_cut_short) {
        return Some("`complete` contradicts `stopped`".into());
    }
    CHECKED_KEYS.into_iter().find_map(|key| in_key(key, &saved, &replayed))
}

fn in_key(key: &str, saved: &Document, replayed: &Document) -> Option<String> {
    let Some(said) = saved.0.get(key) else {
        // Only a dead run has `finished`, and `stopped` has been compared.
        return (key != "finished").then(|| format!("it has no `{key}`"));
    };
    let found = replayed.0.get(key)?;
    if found.get().starts_with('[') {
        return in_rows(key, said, found);
    }

    let said = parsed(said);
    let found = parsed(found);
    let is_long = saved.value("steps").is_some_and(|steps| steps.as_u64() > Some(ALWAYS_EXACT));
    let is_costly_figure = matches!(key, "width" | "interleavings");
    // A figure that one side could not afford, and a limit that ended the run, contradict nothing.
    let is_unknown = is_costly_figure && (found.is_null() || said.is_null() && is_long);
    if is_unknown || said == "limit" && found == "steps" {
        return None;
    }
    difference(key, &said, &found)
}

fn in_rows(key: &str, said: &RawValue, found: &RawValue) -> Option<String> {
    let said: Vec<&RawValue> = serde_json::from_str(said.get()).unwrap_or_default();
    let found: Vec<&RawValue> = serde_json::from_str(found.get()).unwrap_or_default();
    for (index, (said, found)) in said.iter().zip(&found).enumerate() {
        if said.get() != found.get()
            && let Some(cause) =
                difference(&format!("{key}[{index}]"), &parsed(said), &parsed(found))
        {
            return Some(cause);
        }
    }
    let differ = said.len() != found.len();
    differ.then(|| format!("it has {} `{key}`, but the model gives {}", said.len(), found.len()))
}

fn difference(place: &str, said: &Value, found: &Value) -> Option<String> {
    let (Value::Object(said), Value::Object(found)) = (said, found) else {
        let shown = |value: &Value| shorten(&value.to_string(), SHOWN_LENGTH).into_owned();
        let message =
            || format!("`{place}` is {}, but the model gives {}", shown(said), shown(found));
        return (said != found).then(message);
    };

    for (key, value) in said.iter().filter(|(key, _)| !UNCHECKED_IN_ROWS.contains(&key.as_str())) {
        let other = found.get(key).unwrap_or(&Value::Null);
        if let Some(cause) = difference(&format!("{place}.{key}"), value, other) {
            return Some(cause);
        }
    }
    let is_missing = |key: &&str| found.contains_key(*key) && !said.contains_key(*key);
    REQUIRED_OF_ROWS.into_iter().find(is_missing).map(|key| format!("`{place}` has no `{key}`"))
}
