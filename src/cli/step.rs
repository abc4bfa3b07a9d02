//! `step`: a person chooses each transition. The dialogue goes to standard error, and the finished run to the output.

use super::output::{Format, Output};
use super::{Console, Outcome, Status};
use crate::analysis::view::process::{self, token_text};
use crate::analysis::view::run::Story;
use crate::analysis::{Loaded, with_net};
use crate::base::diagnostic::Error;
use crate::base::limit::{Budget, Limit};
use crate::base::name::Fresh;
use crate::base::text::{counted, joined, printable, shorten};
use crate::engines::simulate::Dice;
use crate::output::run::RunReport;
use crate::semantics::record::Record;
use crate::semantics::{Describe, Input, Move, moves};
use rustc_hash::FxHashSet;
use std::path::Path;
use std::time::Duration;

/// How many transitions are offered at once.
const OFFERED: usize = 500;
const HELP: &str = "Type a number to fire it, r for a random one, u to undo, s FILE to save (.json, .html, .svg, …), q to quit.";

#[derive(clap::Args)]
pub struct StepArgs {
    #[command(flatten)]
    input: super::input::Input,
    #[command(flatten)]
    output: Output,
}

pub fn step(args: &StepArgs, console: &mut Console) -> Outcome {
    args.output.check("a run", Format::RUN, &args.input.paths)?;
    if args.input.paths.iter().any(|path| path.as_os_str() == "-") {
        return Err(Error::plain(
            "`step` reads your choices from standard input, so the model must be a file or `-e TERM`",
        )
        .into());
    }
    let model = args.input.one(console)?;
    let story = with_net!(model, net => {
        let mut fresh = Fresh::default();
        Session { model: &model, net, record: Record::start(net, &mut fresh)?, fresh, earlier: Vec::new() }.talk(args, console)?
    });
    args.output.emit(&RunReport { model: &model, story: &story }, console)?;
    Ok(Status::Done)
}

struct Session<'a, N: Describe> {
    model: &'a Loaded,
    net: &'a N,
    record: Record<N::Token>,
    fresh: Fresh,
    /// The supply of names before each event.
    earlier: Vec<Fresh>,
}

impl<N: Describe> Session<'_, N> {
    fn story(&self) -> Result<Story, Limit> {
        Story::chosen(
            self.net,
            self.record.clone(),
            &self.model.source,
            &Budget::new(Duration::MAX, Budget::MEBIBYTES << 20),
        )
    }

    /// Lists the enabled moves and returns them.
    fn offer(&self, console: &mut Console) -> Result<Vec<Move>, Limit> {
        let (namer, mut enabled) = (process::namer(self.net, &self.record), Vec::new());
        self.record.moves(self.net, |found| (enabled.push(found), enabled.len() < OFFERED).1);
        let marking = self.net.show_marking(&self.record.marking(), &namer);
        console.say(&format!(
            "\nAfter {}: {}",
            counted(self.record.events.len(), "step"),
            printable(&shorten(&marking, 600))
        ));
        // Tokens that read the same and have one producer are interchangeable.
        let (is_cut_off, mut seen) = (enabled.len() == OFFERED, FxHashSet::default());
        enabled.retain(|chosen| {
            let party = |input: &Input| {
                let condition = &self.record.conditions[input.token as usize];
                (self.net.show(&condition.token, &namer, usize::MAX), condition.producer, input.way)
            };
            seen.insert((chosen.rule, Vec::from_iter(chosen.inputs.iter().map(party))))
        });
        for (chosen, number) in enabled.iter().zip(1..) {
            let condition = |id: u32| &self.record.conditions[id as usize];
            let label =
                moves::fire(self.net, chosen, |id| &condition(id).token, &mut self.fresh.clone())?
                    .label;
            let party = |input: &Input| {
                let (text, cause) = (
                    token_text(self.net, &condition(input.token).token, &namer),
                    condition(input.token).producer,
                );
                format!(
                    "{}{}",
                    shorten(&text, 44),
                    cause.map(|event| format!(" (from e{event})")).unwrap_or_default()
                )
            };
            let line = format!(
                "{number:>4}  {:<14}  {}",
                process::caption(self.net, &label, &namer),
                joined(chosen.inputs.iter().take(6).map(party), "  with  ")
            );
            console.say(&printable(&line));
        }
        match enabled.len() {
            0 => console.say(if self.net.is_finished(&self.record.marking()) {
                "Finished."
            } else {
                "Stuck: nothing more can happen."
            }),
            count if is_cut_off => console.say(&format!("Only the first {count} are offered.")),
            _ => {}
        }
        Ok(enabled)
    }

    fn talk(mut self, args: &StepArgs, console: &mut Console) -> Result<Story, Limit> {
        console.say(HELP);
        let (mut enabled, mut dice) = (self.offer(console)?, Dice::new(rand::random()));
        loop {
            let mut line = Vec::new();
            let _ = write!(console.messages, "> ").and_then(|()| console.messages.flush());
            if console.input.read_until(b'\n', &mut line).unwrap_or(0) == 0 {
                return self.story();
            }
            let line = String::from_utf8_lossy(&line);
            let (word, rest) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
            let number = if matches!(word, "r" | "random") {
                Some(dice.below(enabled.len()) + 1)
            } else {
                word.parse::<usize>().ok()
            };
            match (word, number.and_then(|number| enabled.get(number.checked_sub(1)?))) {
                (_, Some(chosen)) => {
                    self.earlier.push(self.fresh.clone());
                    self.record.fire(self.net, chosen.clone(), &mut self.fresh)?;
                    enabled = self.offer(console)?;
                }
                _ if number.is_some() => console.say(&match enabled.len() {
                    0 => "Nothing can fire; u undoes the last step.".into(),
                    count => format!("The transitions are numbered from 1 to {count}."),
                }),
                ("u" | "undo", _) => match self.earlier.pop() {
                    Some(fresh) => {
                        self.fresh = fresh;
                        self.record.undo();
                        enabled = self.offer(console)?;
                    }
                    None => console.say("There is nothing to undo."),
                },
                ("s" | "save", _) if !rest.is_empty() => {
                    let (path, story) = (Path::new(rest.trim()), self.story()?);
                    let saved =
                        super::output::check_file(path, "a run", Format::RUN, &args.input.paths)
                            .and_then(|()| {
                                args.output.save(
                                    path,
                                    &RunReport { model: self.model, story: &story },
                                    console,
                                )
                            });
                    saved.err().into_iter().for_each(|error| console.say(&error.to_string()));
                }
                ("q" | "quit", _) => return self.story(),
                ("s" | "save", _) => console.say("Name the file, as in `s run.json`."),
                ("" | "?" | "h" | "help", _) => console.say(HELP),
                _ => console
                    .say(&format!("`{}` is no command. {HELP}", printable(&shorten(word, 40)))),
            }
        }
    }
}
