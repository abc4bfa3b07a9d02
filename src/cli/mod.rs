//! The command line. Only this module prints, opens files or decides an exit status.

mod agents;
mod args;
mod compare;
mod files;
mod input;
mod output;
mod play;
mod search;
mod step;
mod terms;
mod watch;

use crate::base::diagnostic::Error;
use crate::base::limit::Limit;
use anstyle::{AnsiColor, Style};
use args::{Arguments, Command};
use clap::Parser;
use std::ffi::OsString;
use std::io::{self, BufRead, Write};

/// The exit status of a command that ran.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Done = 0,
    No = 1,
    Limit = 3,
}

impl Status {
    fn unless(limit: Option<Limit>) -> Status {
        if limit.is_some() { Status::Limit } else { Status::Done }
    }
}

/// Why a command has no result to show.
enum Failure {
    Input(Error),
    Limit(Limit),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Input(error)
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Failure {
        Failure::Limit(limit)
    }
}

type Outcome = Result<Status, Failure>;

/// The three standard streams.
struct Console<'a> {
    input: &'a mut dyn BufRead,
    out: &'a mut dyn Write,
    messages: &'a mut dyn Write,
}

impl Console<'_> {
    /// Writes a message, colouring the words `error` and `warning` that start a line.
    fn say(&mut self, message: &str) {
        let styles = [
            ("error", AnsiColor::Red),
            ("warning", AnsiColor::Yellow),
            ("note", AnsiColor::Cyan),
            ("help", AnsiColor::Cyan),
        ];
        for line in message.lines() {
            let found = styles
                .iter()
                .find_map(|&(word, colour)| Some((word, colour, line.strip_prefix(word)?)));
            let _ = match found {
                Some((word, colour, rest)) => {
                    let style = Style::new().bold().fg_color(Some(colour.into()));
                    writeln!(self.messages, "{style}{word}{style:#}{rest}")
                }
                None => writeln!(self.messages, "{line}"),
            };
        }
    }

    fn warn(&mut self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.say(&format!("{warning}\n\n")));
    }

    /// Writes to standard output. A reader that has gone away is no error.
    fn print(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        match files::buffered(self.out, write) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(Error::plain(format!("cannot write the output: {cause}")))
            }
            _ => Ok(()),
        }
    }
}

/// Runs one `mpi-sim` command line, whose first word is the program's name, and returns its exit status.
///
/// This is all that the `mpi-sim` program does, so every command is at hand without starting a process. `messages`
/// gets errors and warnings with ANSI colours.
///
/// ```
/// let mut out = Vec::new();
/// let words = ["mpi-sim", "run", "-e", "a<> | a()", "--format", "json"];
/// let status = mpi_sim::run_command(words, &mut std::io::empty(), &mut out, &mut std::io::sink());
/// assert_eq!(status, 0);
/// assert!(String::from_utf8_lossy(&out).contains(r#""steps": 1"#));
/// ```
pub fn run_command(
    words: impl IntoIterator<Item = impl Into<OsString>>,
    input: &mut dyn BufRead,
    out: &mut dyn Write,
    messages: &mut dyn Write,
) -> u8 {
    let mut console = Console { input, out, messages };
    let outcome = match Arguments::try_parse_from(words.into_iter().map(Into::into)) {
        Ok(arguments) => dispatch(arguments.command, &mut console),
        Err(usage) if usage.use_stderr() => {
            console.say(&usage.render().to_string());
            return 2;
        }
        Err(help) => console
            .print(|out| write!(out, "{}", help.render()))
            .map(|()| Status::Done)
            .map_err(Failure::Input),
    };
    let (message, status) = match outcome {
        Ok(status) => return status as u8,
        Err(Failure::Input(error)) => (error.to_string(), 2),
        Err(Failure::Limit(limit)) => {
            (format!("error: stopped by {limit}, with no result to show"), Status::Limit as u8)
        }
    };
    console.say(&message);
    status
}

fn dispatch(command: Command, console: &mut Console) -> Outcome {
    match command {
        Command::Check(args) => terms::check(&args, console),
        Command::Run(args) => play::run(&args, console),
        Command::Step(args) => step::step(&args, console),
        Command::Replay(args) => play::replay(&args, console),
        Command::Congruent(args) => terms::congruent(&args, console),
        Command::Normalize(args) => terms::normalize(&args, console),
        Command::Explore(args) => search::explore(&args, console),
        Command::Net(args) => search::net(&args, console),
        Command::Unfold(args) => search::unfold(&args, console),
        Command::Compare(args) => compare::compare(&args, console),
        Command::Lts(args) => agents::lts(&args, console),
        Command::Equiv(args) => agents::equiv(&args, console),
        Command::Convert(args) => terms::convert(&args, console),
        Command::Examples { name } => input::examples(name.as_deref(), console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut <Arguments as clap::CommandFactory>::command(),
                "mpi-sim",
                &mut script,
            );
            console.print(|out| out.write_all(&script))?;
            Ok(Status::Done)
        }
    }
}
