//! What `equiv` shows.

use crate::analysis::equiv::{Answer, Called, Equivalence, Outcome};
use crate::base::json::JsonWriter;
use crate::base::text::{counted, joined, printable, shorten};
use crate::engines::bisim::Side;
use crate::engines::bisim::strategy::{self, Round};
use crate::output::format::Detail;
use crate::output::render::Render;
use serde_json::{Value, json};
use std::io::{self, Write};

/// How many lines of one play the text has, and how many definitions after it.
const PLAY_LINES: usize = 120;
const DEFINITIONS_LISTED: usize = 12;
/// How many characters are shown of an agent's name, and of a term.
const NAME_LENGTH: usize = 80;
const TERM_LENGTH: usize = 200;

impl Render for Equivalence {
    fn text(&self, _: Detail, out: &mut dyn Write) -> io::Result<()> {
        for answer in &self.answers {
            tell(answer, out)?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut json = JsonWriter::begin(out)?;
        json.key("equivalent", self.verdict().known())?;
        json.completeness(self.limit())?;
        json.list("queries", self.answers.iter().map(query_row))?;
        json.end()
    }
}

fn query_row(answer: &Answer) -> Value {
    let play = match &answer.game.outcome {
        Outcome::Refuted(play) => Some(play),
        Outcome::Bisimilar | Outcome::Stopped(_) => None,
    };
    let mut row = json!({
        "equivalent": answer.verdict().known(),
        "left": answer.names[0],
        "pairs": answer.game.pairs,
        "play": play,
        "relation": answer.relation,
        "right": answer.names[1],
        "states": answer.game.states,
    });
    if !answer.definitions.is_empty() {
        row["definitions"] = answer.definitions.iter().map(|called| called.text.as_str()).collect();
    }
    row
}

fn tell(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let [left, right] = answer.names.each_ref().map(|name| shorten(name, NAME_LENGTH));
    let both = format!("{} and {}", printable(&left), printable(&right));
    let relation = &answer.relation;
    let pairs = counted(answer.game.pairs, "pair");

    match &answer.game.outcome {
        Outcome::Bisimilar => writeln!(out, "Yes: {both} are {relation} ({pairs})."),
        Outcome::Stopped(limit) => {
            let cause = format!("stopped by {limit}, after {pairs}");
            writeln!(out, "Not known whether {both} are {relation}: {cause}.")
        }
        Outcome::Refuted(first_round) => {
            writeln!(out, "No: {both} are not {relation}. This play tells them apart:\n")?;
            let mut play = PlayText::default();
            play.rounds(first_round, 0);
            play.write(out)?;
            rewritten_definitions(&answer.definitions, out)
        }
    }
}

#[derive(Default)]
struct PlayText {
    lines: Vec<String>,
}

impl PlayText {
    fn say(&mut self, indent: usize, line: &str) {
        self.lines.push(format!("{}{}", "  ".repeat(indent), printable(line)));
    }

    /// A play with one answer to each attack stays at one indentation. Only a real choice of
    /// answers goes deeper.
    fn rounds(&mut self, mut round: &Round, indent: usize) {
        while self.lines.len() <= PLAY_LINES {
            for (side, agent) in ["left: ", "right:"].into_iter().zip(&round.agents) {
                self.say(indent + 1, &format!("{side} {}", shorten(agent, TERM_LENGTH)));
            }
            if !round.substitution.is_empty() {
                self.say(indent, &format!("Substitute {}.", replacements(&round.substitution)));
            }
            let Some(attack) = &round.attack else {
                return self.say(indent, "The play goes on from here, and the attacker wins it.");
            };

            let deed = format!("The {} does {}", side_name(attack.side), attack.action);
            let other = side_name(attack.side.other());
            match &attack.answers[..] {
                [] => return self.say(indent, &format!("{deed}, and the {other} cannot.")),
                [only] => {
                    let receipt = receipt(only);
                    self.say(indent, &format!("{deed}. The {other} has one answer{receipt}:"));
                    round = &only.then;
                }
                answers => {
                    let count = counted(answers.len(), "answer");
                    self.say(indent, &format!("{deed}. The {other} has {count}, and each fails."));
                    return self.answers(answers, indent);
                }
            }
        }
    }

    fn answers(&mut self, answers: &[strategy::Answer], indent: usize) {
        for (answer, number) in answers.iter().zip(1..).take(PLAY_LINES) {
            self.say(indent, &format!("Answer {number}{}:", receipt(answer)));
            self.rounds(&answer.then, indent + 2);
        }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for line in self.lines.iter().take(PLAY_LINES) {
            writeln!(out, "{line}")?;
        }
        if self.lines.len() > PLAY_LINES {
            writeln!(out, "… `--format json` has more of the play.")?;
        }
        Ok(())
    }
}

fn side_name(side: Side) -> &'static str {
    match side {
        Side::Left => "left",
        Side::Right => "right",
    }
}

fn replacements(pairs: &[[String; 2]]) -> String {
    joined(pairs.iter().map(|[name, by]| format!("{name} := {by}")), ", ")
}

fn receipt(answer: &strategy::Answer) -> String {
    if answer.received.is_empty() {
        return String::new();
    }
    format!(", and then receive {}", replacements(&answer.received))
}

/// The definitions that a reader of the play would not find in the files.
fn rewritten_definitions(definitions: &[Called], out: &mut dyn Write) -> io::Result<()> {
    let rewritten: Vec<_> = definitions.iter().filter(|called| called.is_rewritten).collect();
    if !rewritten.is_empty() {
        writeln!(out, "\nIn this play:")?;
    }
    for called in rewritten.iter().take(DEFINITIONS_LISTED) {
        writeln!(out, "  {}", printable(&shorten(&called.text, TERM_LENGTH)))?;
    }
    if rewritten.len() > DEFINITIONS_LISTED {
        let more = rewritten.len() - DEFINITIONS_LISTED;
        writeln!(out, "  and {more} more; `--format json` has them all")?;
    }
    Ok(())
}
