//! Parses a model, runs it, asks which events are concurrent, and draws the run.
//!
//! `cargo run --example concurrent > run.svg`

use mpi_sim::{Error, Model, Run, RunOptions};

/// Tea and toast are made independently, and then each reports that it is ready.
const BREAKFAST: &str = "tea<>.ready<> | toast<>.ready<> | tea() | toast() | ready().ready()";

fn main() -> Result<(), Error> {
    let model = Model::parse("breakfast.pi", BREAKFAST)?;
    let run = model.run(&RunOptions::default().seed(1))?;

    // Events are numbered in the order in which they fired.
    for late in 0..run.steps() {
        for early in 0..late {
            if run.concurrent(early, late) {
                eprintln!("{} is concurrent with {}", describe(&run, early), describe(&run, late));
            }
        }
    }

    print!("{}", run.to_svg());
    Ok(())
}

/// An event's number and its channel. A silent step has none.
fn describe(run: &Run, event: usize) -> String {
    let channel = run.channel(event).unwrap_or("tau");
    format!("e{event} ({channel})")
}
