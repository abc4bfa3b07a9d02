//! `--witness`: the run that shows an answer, saved by itself.

use super::console::Console;
use super::files;
use super::formats::{FIGURES, FormatName, RUN};
use super::output::Output;
use crate::{Error, Report, Run};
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
        output.picture.check(&self.formats())
    }

    fn formats(&self) -> Vec<FormatName> {
        self.witnesses.iter().filter_map(|path| FormatName::of(path)).collect()
    }

    /// Writes an answer, and then its witness.
    pub fn emit(
        &self,
        answer: &dyn Report,
        run: Option<&Run>,
        output: &Output,
        console: &mut Console,
    ) -> Result<(), Error> {
        if !self.is_wanted() {
            output.emit(answer, console)?;
            if run.is_some() && output.picture.has_view() && output.wants(FIGURES) {
                console.say("note: `--witness FILE` draws the run that shows the answer");
            }
            return Ok(());
        }
        output.emit_beside_witness(answer, console)?;
        if let Some(run) = run {
            output.warn(run, &self.formats(), console);
        }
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
