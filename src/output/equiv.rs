//! What `equiv` shows.

use super::{Json, Report};
use crate::analysis::agents::Answer;
use crate::base::limit::Limit;
use crate::base::text::{counted, joined, printable, shorten};
use crate::engines::bisim::strategy::Round;
use serde_json::json;
use std::io::{self, Write};

/// How many lines of one play the text has.
const LINES: usize = 120;
const SIDES: [&str; 2] = ["left", "right"];

pub struct Question {
    /// What the two agents are called.
    pub names: [String; 2],
    /// Such as `weakly open bisimilar`.
    pub relation: String,
    pub answer: Answer,
}

pub struct EquivReport(pub Vec<Question>);

impl EquivReport {
    pub fn limit(&self) -> Option<Limit> {
        self.0.iter().find_map(|question| question.answer.refutation.as_ref().err().copied())
    }

    /// Whether all hold, if that is known.
    pub fn verdict(&self) -> Option<bool> {
        let fails = self.0.iter().any(|question| matches!(question.answer.refutation, Ok(Some(_))));
        (fails || self.limit().is_none()).then_some(!fails)
    }
}

fn replaced(pairs: &[[String; 2]]) -> String {
    joined(pairs.iter().map(|[name, by]| format!("{name} := {by}")), ", ")
}

/// A play with one answer to each attack stays at one indentation; only a real choice of answers goes deeper.
fn play(mut round: &Round, indent: usize, lines: &mut Vec<String>) {
    while lines.len() <= LINES {
        let mut say = |depth: usize, line: String| {
            lines.push(format!("{}{}", "  ".repeat(indent + depth), printable(&line)))
        };
        round
            .agents
            .iter()
            .zip(["left: ", "right:"])
            .for_each(|(agent, side)| say(1, format!("{side} {}", shorten(agent, 200))));
        if !round.substitution.is_empty() {
            say(0, format!("Substitute {}.", replaced(&round.substitution)));
        }
        let Some(attack) = &round.attack else {
            return say(0, "The play goes on from here, and the attacker wins it.".into());
        };
        let (own, other) = (SIDES[attack.side], SIDES[1 - attack.side]);
        let receiving = |received: &[[String; 2]]| {
            if received.is_empty() {
                String::new()
            } else {
                format!(", and then receive {}", replaced(received))
            }
        };
        match &attack.answers[..] {
            [] => {
                return say(0, format!("The {own} does {}, and the {other} cannot.", attack.action));
            }
            [only] => {
                say(
                    0,
                    format!(
                        "The {own} does {}. The {other} has one answer{}:",
                        attack.action,
                        receiving(&only.received)
                    ),
                );
                round = &only.then;
            }
            answers => {
                say(
                    0,
                    format!(
                        "The {own} does {}. The {other} has {}, and each fails.",
                        attack.action,
                        counted(answers.len(), "answer")
                    ),
                );
                for (answer, number) in answers.iter().zip(1..).take(LINES) {
                    lines.push(format!(
                        "{}Answer {number}{}:",
                        "  ".repeat(indent),
                        printable(&receiving(&answer.received))
                    ));
                    play(&answer.then, indent + 2, lines);
                }
                return;
            }
        }
    }
}

/// The definitions that a reader of the play would not find in the files.
fn rewritten_definitions(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    const SHOWN: usize = 12;
    let rewritten: Vec<_> =
        answer.definitions.iter().filter(|called| called.is_rewritten).collect();
    if !rewritten.is_empty() {
        writeln!(out, "\nIn this play:")?;
    }
    for called in rewritten.iter().take(SHOWN) {
        writeln!(out, "  {}", printable(&shorten(&called.text, 200)))?;
    }
    if rewritten.len() > SHOWN {
        writeln!(out, "  and {} more; `--format json` has them all", rewritten.len() - SHOWN)?;
    }
    Ok(())
}

impl Report for EquivReport {
    fn text(&self, out: &mut dyn Write, _: bool) -> io::Result<()> {
        for Question { names, relation, answer } in &self.0 {
            let [a, b] = names.each_ref().map(|name| printable(&shorten(name, 80)).into_owned());
            match &answer.refutation {
                Ok(None) => writeln!(
                    out,
                    "Yes: {a} and {b} are {relation} ({}).",
                    counted(answer.pairs, "pair")
                )?,
                Err(limit) => writeln!(
                    out,
                    "Not known whether {a} and {b} are {relation}: stopped by {limit}, after {}.",
                    counted(answer.pairs, "pair")
                )?,
                Ok(Some(round)) => {
                    let mut lines = Vec::new();
                    play(round, 0, &mut lines);
                    writeln!(
                        out,
                        "No: {a} and {b} are not {relation}. This play tells them apart:\n"
                    )?;
                    lines.iter().take(LINES).try_for_each(|line| writeln!(out, "{line}"))?;
                    if lines.len() > LINES {
                        writeln!(out, "… `--format json` has more of the play.")?;
                    }
                    rewritten_definitions(answer, out)?;
                }
            }
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |Question { names, relation, answer }: &Question| {
            let (holds, play) = (
                answer.refutation.as_ref().ok().map(Option::is_none),
                answer.refutation.iter().flatten().next(),
            );
            let mut row = json!({"left": names[0], "right": names[1], "relation": relation, "equivalent": holds, "states": answer.states, "pairs": answer.pairs, "play": play});
            if !answer.definitions.is_empty() {
                row["definitions"] =
                    answer.definitions.iter().map(|called| called.text.as_str()).collect();
            }
            row
        };
        Json::begin(out)?
            .key("equivalent", self.verdict())?
            .completeness(self.limit())?
            .list("queries", self.0.iter().map(row))?
            .end()
    }
}
