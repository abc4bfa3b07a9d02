//! `examples`

use super::shared::console::{Console, Outcome, Status};
use crate::{Error, Example};
use std::io::{self, Write};

/// List the built-in models, or print one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim examples handover.pi")]
pub struct ExamplesArgs {
    /// The model to print
    name: Option<String>,
}

pub fn examples(args: &ExamplesArgs, console: &mut Console) -> Outcome {
    match &args.name {
        Some(name) => {
            let source = find(name)?.source();
            console.print(|out| out.write_all(source.text().as_bytes()))?;
        }
        None => console.print(list)?,
    }
    Ok(Status::Done)
}

fn list(out: &mut dyn Write) -> io::Result<()> {
    for example in Example::all() {
        writeln!(out, "{:<24}{}", example.name(), example.summary())?;
    }
    Ok(())
}

fn find(name: &str) -> Result<&'static Example, Error> {
    if let Some(example) = Example::find(name) {
        return Ok(example);
    }
    let help = match Example::nearest(name) {
        Some(near) => format!("did you mean {}?", near.name()),
        None => "`mpi-sim examples` lists them".into(),
    };
    Err(Error::new(format!("there is no example called {name}")).help(help))
}
