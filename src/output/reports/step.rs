//! What `step` shows before each choice.

use crate::analysis::step::{Party, Stepper};
use crate::base::text::{counted, printable, shorten};
use std::fmt;

const SOLUTION_LENGTH: usize = 600;
const PARTY_INDENT: &str = "        ";
/// What is left of a terminal of 80 columns after the deepest indent.
const TEXT_WIDTH: usize = 79 - PARTY_INDENT.len();
const ACTOR_LENGTH: usize = 24;

/// The present solution, and the choices numbered from 1.
impl fmt::Display for Stepper<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "After {}:", counted(self.steps(), "step"))?;
        let solution = self.menu.title.as_deref().unwrap_or(self.solution());
        let separator = if self.menu.title.is_some() { " + " } else { " | " };
        for line in wrapped(&printable(&shorten(solution, SOLUTION_LENGTH)), separator) {
            writeln!(out, "  {line}")?;
        }
        for (choice, number) in self.choices().iter().zip(1..) {
            writeln!(out, "{number:>4}  {}", printable(&shorten(choice.caption(), TEXT_WIDTH)))?;
            for party in &choice.parties {
                writeln!(out, "{PARTY_INDENT}{}", printable(&party_text(party)))?;
            }
        }

        if self.is_finished() {
            writeln!(out, "Finished.")?;
        } else if self.choices().is_empty() {
            writeln!(out, "Stuck: nothing more can happen.")?;
        } else if self.menu.is_cut_off {
            writeln!(out, "Only the first {} are offered.", self.choices().len())?;
        }
        Ok(())
    }
}

/// `P: x<y> (from e0)`
fn party_text(party: &Party) -> String {
    let who = match &party.actor {
        Some(actor) if *actor != party.molecule => format!("{}: ", shorten(actor, ACTOR_LENGTH)),
        _ => String::new(),
    };
    let cause = party.producer.map(|event| format!(" (from e{event})")).unwrap_or_default();
    let room = TEXT_WIDTH - who.chars().count() - cause.len();
    format!("{who}{}{cause}", shorten(&party.molecule, room))
}

/// A solution in lines, which break between its parts.
fn wrapped(solution: &str, separator: &str) -> Vec<String> {
    let mut lines = vec![String::new()];
    for part in solution.split_inclusive(separator) {
        let part = shorten(part, TEXT_WIDTH);
        match lines.last_mut() {
            Some(line) if line.chars().count() + part.chars().count() <= TEXT_WIDTH => {
                *line += &part;
            }
            _ => lines.push(part.into_owned()),
        }
    }
    lines.iter().map(|line| line.trim_end().into()).collect()
}
