//! What `step` shows before each choice.

use crate::analysis::step::{Party, Stepper};
use crate::base::text::{counted, joined, printable, shorten};
use std::fmt;

const SOLUTION_LENGTH: usize = 600;
const MOLECULE_LENGTH: usize = 44;

/// The present solution, and the choices numbered from 1.
impl fmt::Display for Stepper<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let solution = shorten(self.solution(), SOLUTION_LENGTH);
        writeln!(out, "After {}: {}", counted(self.steps(), "step"), printable(&solution))?;
        for (choice, number) in self.choices().iter().zip(1..) {
            let parties = joined(choice.parties.iter().map(party_text), "  with  ");
            let line = format!("{number:>4}  {:<14}  {parties}", choice.caption());
            writeln!(out, "{}", printable(&line))?;
        }

        if self.menu.is_finished {
            writeln!(out, "Finished.")?;
        } else if self.choices().is_empty() {
            writeln!(out, "Stuck: nothing more can happen.")?;
        } else if self.menu.is_cut_off {
            writeln!(out, "Only the first {} are offered.", self.choices().len())?;
        }
        Ok(())
    }
}

fn party_text(party: &Party) -> String {
    let molecule = shorten(&party.molecule, MOLECULE_LENGTH);
    match party.producer {
        Some(event) => format!("{molecule} (from e{event})"),
        None => molecule.into_owned(),
    }
}
