//! `step`. The dialogue goes to standard error, and the finished run to the output.

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::RUN;
use super::shared::input::{Input, is_standard_input};
use super::shared::limits::default_memory_budget;
use super::shared::output::Output;
use crate::{Error, Run, Stepper};
use std::ops::ControlFlow;
use std::path::Path;

const HELP: &str = "\
Type a number to fire that step, r [N] for N random ones, u [N] to undo N,
s FILE to save (.json, .html, .svg, …), or q to quit.";
const NOTHING_CAN_FIRE: &str = "Nothing can fire; u undoes the last step.";
/// Each step lists the next ones anew, so very many at once would take too long.
const MAX_REPEATS: usize = 1_000;
/// How many characters of an unknown command are repeated.
const WORD_LENGTH: usize = 40;

/// Choose each transition yourself, with undo
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim step fishing.pi -o mine.json")]
pub struct StepArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub fn step(args: &StepArgs, console: &mut Console) -> Outcome {
    args.output.check(RUN, &args.input.paths)?;
    if args.input.paths.iter().any(|path| is_standard_input(path)) {
        return Err(Error::new(
            "`step` reads your choices from standard input, so the model must be a file or \
             `-e TERM`",
        ));
    }
    let model = args.input.model(console)?;

    let run = Dialogue { args, stepper: model.stepper()?, console }.hold()?;
    args.output.emit(&run, console)?;
    Ok(Status::Done)
}

struct Dialogue<'a, 'streams> {
    args: &'a StepArgs,
    stepper: Stepper<'a>,
    console: &'a mut Console<'streams>,
}

impl Dialogue<'_, '_> {
    fn hold(mut self) -> Result<Run, Error> {
        self.console.say(HELP);
        self.offer();
        while let Some(line) = self.ask() {
            match self.obey(line.trim()) {
                Ok(ControlFlow::Break(())) => break,
                Ok(ControlFlow::Continue(())) => {}
                // The run can still be saved, or be taken another way.
                Err(error) if error.limit().is_none() => {
                    self.console.say(&error.to_string());
                    self.offer();
                }
                Err(error) => return Err(error),
            }
        }
        self.run()
    }

    fn run(&self) -> Result<Run, Error> {
        self.stepper.run(&default_memory_budget(self.console.host))
    }

    fn offer(&mut self) {
        self.console.say(&format!("\n{}", self.stepper));
    }

    /// The next line, unless the input has ended.
    fn ask(&mut self) -> Option<String> {
        // The choices still count if the prompt cannot be shown.
        let _ = write!(self.console.messages, "> ").and_then(|()| self.console.messages.flush());

        let mut line = Vec::new();
        let length = self.console.input.read_until(b'\n', &mut line).ok()?;
        (length > 0).then(|| String::from_utf8_lossy(&line).into_owned())
    }

    fn obey(&mut self, line: &str) -> Result<ControlFlow<()>, Error> {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        match word {
            "q" | "quit" => return Ok(ControlFlow::Break(())),
            "r" | "random" => self.repeat(rest, Self::fire_at_random)?,
            "u" | "undo" => self.repeat(rest, Self::undo)?,
            "s" | "save" if rest.is_empty() => {
                self.console.say("Name the file, as in `s run.json`.");
            }
            "s" | "save" => self.save(Path::new(rest.trim()))?,
            "" | "?" | "h" | "help" => self.console.say(HELP),
            _ => match word.parse() {
                Ok(number) if rest.is_empty() => self.fire(number)?,
                Ok(_) => {
                    self.console.say("Give one number at a time: each step changes the list.");
                }
                Err(_) => {
                    self.console.say_printable(&format!("`{word:.WORD_LENGTH$}` is no command."));
                    self.console.say(HELP);
                }
            },
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The menu numbers its choices from 1.
    fn fire(&mut self, number: usize) -> Result<(), Error> {
        let count = self.stepper.choices().len();
        if count == 0 {
            self.console.say(NOTHING_CAN_FIRE);
        } else if (1..=count).contains(&number) {
            self.stepper.fire(number - 1)?;
            self.offer();
        } else {
            self.console.say(&format!("The transitions are numbered from 1 to {count}."));
        }
        Ok(())
    }

    /// Does something as often as `count` says, or until it cannot be done, and offers what is
    /// next.
    fn repeat(
        &mut self,
        count: &str,
        action: fn(&mut Self) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        let count = if count.is_empty() { Ok(1) } else { count.trim().parse() };
        let Ok(count @ 1..=MAX_REPEATS) = count else {
            self.console.say(&format!("The count must be a number from 1 to {MAX_REPEATS}."));
            return Ok(());
        };

        let before = self.stepper.steps();
        for _ in 0..count {
            if action(self)?.is_break() {
                break;
            }
        }
        if self.stepper.steps() != before {
            self.offer();
        }
        Ok(())
    }

    fn fire_at_random(&mut self) -> Result<ControlFlow<()>, Error> {
        let count = self.stepper.choices().len();
        if count == 0 {
            self.console.say(NOTHING_CAN_FIRE);
            return Ok(ControlFlow::Break(()));
        }
        self.stepper.fire(rand::random_range(0..count)).map(ControlFlow::Continue)
    }

    fn undo(&mut self) -> Result<ControlFlow<()>, Error> {
        if self.stepper.steps() == 0 {
            self.console.say("There is nothing to undo.");
            return Ok(ControlFlow::Break(()));
        }
        self.stepper.undo().map(ControlFlow::Continue)
    }

    /// A file that cannot be written does not end the dialogue.
    fn save(&mut self, path: &Path) -> Result<(), Error> {
        let run = self.run()?;
        let checked = RUN.check_file(path, &self.args.input.paths);
        if let Err(error) = checked.and_then(|()| self.args.output.save(path, &run, self.console)) {
            self.console.say(&error.to_string());
        }
        Ok(())
    }
}
