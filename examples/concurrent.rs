//! Parses a model, runs it, asks which events are concurrent, and draws the run.
//!
//! `cargo run --example concurrent > run.svg`

use mpi_sim::{Error, Model, RunOptions};

fn main() -> Result<(), Error> {
    let model = Model::parse(
        "breakfast.pi",
        "tea<>.ready<> | toast<>.ready<> | tea() | toast() | ready().ready()",
    )?;
    let run = model.run(&RunOptions::default().seed(1))?;
    let name = |event| format!("e{event} ({})", run.channel(event).unwrap_or("tau"));
    for late in 0..run.steps() {
        for early in (0..late).filter(|&early| run.concurrent(early, late)) {
            eprintln!("{} is concurrent with {}", name(early), name(late));
        }
    }
    print!("{}", run.to_svg());
    Ok(())
}
