//! `--witness`: the run that shows an answer, saved by itself.

use super::console::Console;
use super::files;
use super::formats::RUN;
use super::output::Output;
use crate::{Error, Run};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Witness {
    /// Save the witness as a run, in the format that the ending names; may be repeated
    #[arg(long = "witness", value_name = "PATH", help_heading = "Output")]
    witnesses: Vec<PathBuf>,
}

impl Witness {
    pub fn is_wanted(&self) -> bool {
        !self.witnesses.is_empty()
    }

    pub fn check(&self, output: &Output, inputs: &[PathBuf]) -> Result<(), Error> {
        for path in &self.witnesses {
            if output.files.iter().any(|other| files::is_same(path, other)) {
                return Err(files::cannot_write(path, "both -o and --witness name it"));
            }
            RUN.check_file(path, inputs)?;
        }
        Ok(())
    }

    pub fn emit(
        &self,
        run: Option<&Run>,
        output: &Output,
        console: &mut Console,
    ) -> Result<(), Error> {
        for path in &self.witnesses {
            match run {
                Some(run) => output.save(path, run, console)?,
                None => console.say_printable(&format!(
                    "note: no state of the kind sought was found, so {} was not written",
                    path.display()
                )),
            }
        }
        Ok(())
    }
}
