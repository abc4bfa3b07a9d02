//! The standard streams, and the exit status.

use super::files;
use super::host::Host;
use crate::{Error, Limit, Verdict, printable};
use anstyle::{AnsiColor, Style};
use std::io::{self, BufRead, Write};

/// The words that are coloured at the start of a line.
const COLOURED_WORDS: [(&str, AnsiColor); 4] = [
    ("error", AnsiColor::Red),
    ("warning", AnsiColor::Yellow),
    ("note", AnsiColor::Cyan),
    ("help", AnsiColor::Cyan),
];

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    No = 1,
    Refused = 2,
    Limit = 3,
}

impl Status {
    pub fn done_unless(limit: Option<Limit>) -> Status {
        if limit.is_some() { Status::Limit } else { Status::Done }
    }

    pub fn of(verdict: Verdict) -> Status {
        match verdict {
            Verdict::Yes => Status::Done,
            Verdict::No => Status::No,
            Verdict::Unknown => Status::Limit,
        }
    }
}

/// How a command ended. It fails if it has no result to show.
pub type Outcome = Result<Status, Error>;

pub struct Console<'a> {
    pub input: &'a mut dyn BufRead,
    pub out: &'a mut dyn Write,
    pub messages: &'a mut dyn Write,
    pub host: Host,
}

impl Console<'_> {
    /// Writes a message that is safe for a terminal already.
    pub fn say(&mut self, message: &str) {
        for line in message.lines() {
            // There is nowhere left to report that messages cannot be written.
            let _ = write_coloured(line, self.messages);
        }
    }

    /// Writes a line that holds the user's text, such as a path.
    pub fn say_printable(&mut self, line: &str) {
        self.say(&printable(line));
    }

    pub fn warn(&mut self, warnings: &[String]) {
        for warning in warnings {
            self.say(&format!("{warning}\n\n"));
        }
    }

    /// Writes to standard output. A reader that has gone away is no error.
    pub fn print(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        match files::buffered(self.out, write) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(Error::new(format!("cannot write the output: {cause}")))
            }
            _ => Ok(()),
        }
    }
}

fn write_coloured(line: &str, out: &mut dyn Write) -> io::Result<()> {
    for (word, colour) in COLOURED_WORDS {
        if let Some(rest) = line.strip_prefix(word) {
            let style = Style::new().bold().fg_color(Some(colour.into()));
            return writeln!(out, "{style}{word}{style:#}{rest}");
        }
    }
    writeln!(out, "{line}")
}
