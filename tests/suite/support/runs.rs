//! Runs through the library, and the events of their records.

use mpi_sim::{Model, Run, RunOptions};
use serde_json::Value;

/// A run of at most so many steps.
pub fn seeded_run(term: &str, steps: u64, seed: u64) -> Run {
    let options = RunOptions::default().steps(steps).seed(seed);
    Model::parse("test.pi", term).unwrap().run(&options).unwrap()
}

/// The label that the state graph gives an event: its channel, if that is global.
pub fn event_label(event: &Value) -> &str {
    match event["channel"].as_str() {
        Some(channel) if event["private"] == false => channel,
        _ => "τ",
    }
}
