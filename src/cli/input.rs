//! Where models come from: files, standard input, `-e` and the built-in examples.

use super::{Console, Outcome, Status};
use crate::analysis::{Calculus, Loaded, Reading, examples};
use crate::base::decode::{self, decode};
use crate::base::diagnostic::Error;
use crate::base::source::Source;
use crate::base::text::{counted, nearest};
use crate::models::syntax::dialect::Dialect;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, clap::ValueEnum)]
enum CalculusName {
    Pi,
    Epsilon,
    EpsilonI,
    Spawn,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DialectName {
    Pi,
    #[value(alias = "abc")]
    Mwb,
    Pifra,
    #[value(alias = "jamesbound")]
    Stargazer,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Model")]
pub struct Input {
    // First, because each later field takes its values out of the matches.
    #[command(flatten)]
    order: Order,
    /// A model's file, `-` for standard input, or the name of a built-in example
    #[arg(value_name = "MODEL", help_heading = None)]
    pub paths: Vec<PathBuf>,
    /// A model given as text, in place of a file
    #[arg(short = 'e', long = "term", value_name = "TERM")]
    terms: Vec<String>,
    /// The definition to run, in place of `Main`
    #[arg(long, value_name = "NAME")]
    main: Option<String>,
    /// The net to read, by id or name, if a PNML file has several
    #[arg(long, value_name = "ID")]
    net: Option<String>,
    /// The calculus: π, van Breugel's πε and πεI, or spawn and sequence [default: by the ending or content]
    #[arg(long)]
    calculus: Option<CalculusName>,
    /// The syntax: ours, or that of the Mobility Workbench and ABC, of Pifra, or of Stargazer and James Bound
    #[arg(long)]
    dialect: Option<DialectName>,
}

/// Whether a term stands before a file on the command line.
struct Order {
    term_is_first: bool,
}

impl clap::FromArgMatches for Order {
    fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
        Ok(Order { term_is_first: matches.index_of("terms") < matches.index_of("paths") })
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|order| *self = order)
    }
}

impl clap::Args for Order {
    fn augment_args(command: clap::Command) -> clap::Command {
        command
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        command
    }
}

impl Input {
    pub fn reading(&self) -> Reading {
        let calculus = match self.calculus {
            None | Some(CalculusName::Pi) => Calculus::Pi,
            Some(CalculusName::Epsilon) => Calculus::Epsilon,
            Some(CalculusName::EpsilonI) => Calculus::EpsilonI,
            Some(CalculusName::Spawn) => Calculus::Spawn,
        };
        let dialect = self.dialect.map(|dialect| match dialect {
            DialectName::Pi => Dialect::Pi,
            DialectName::Mwb => Dialect::Mwb,
            DialectName::Pifra => Dialect::Pifra,
            DialectName::Stargazer => Dialect::Stargazer,
        });
        Reading { main: self.main.clone(), net: self.net.clone(), calculus, dialect }
    }

    /// The texts of the models, in the order given.
    pub fn sources(
        &self,
        wanted: RangeInclusive<usize>,
        console: &mut Console,
    ) -> Result<Vec<Source>, Error> {
        let given = self.paths.len() + self.terms.len();
        if !wanted.contains(&given) {
            let needed = if wanted.start() == wanted.end() {
                counted(wanted.end(), "model")
            } else {
                "one or two models".into()
            };
            let help = "give a file, `-` for standard input, or `-e TERM`; `mpi-sim examples` lists the built-in models";
            return Err(
                Error::plain(format!("this command takes {needed}, but got {given}")).help(help)
            );
        } else if self.paths.iter().filter(|path| path.as_os_str() == "-").count() > 1 {
            return Err(Error::plain("standard input can hold only one of the models"));
        }
        let mut sources =
            self.paths.iter().map(|path| read(path, console)).collect::<Result<Vec<_>, _>>()?;
        for (index, term) in self.terms.iter().enumerate() {
            let name = if self.terms.len() > 1 {
                format!("<term {}>", index + 1)
            } else {
                "<term>".into()
            };
            sources.push(Source::new(&name, term));
        }
        if self.order.term_is_first {
            sources.rotate_left(self.paths.len());
        }
        Ok(sources)
    }

    /// Reads a model and shows its warnings.
    pub fn load(&self, source: Source, console: &mut Console) -> Result<Loaded, Error> {
        let model = Loaded::read(source, &self.reading())?;
        console.warn(&model.warnings);
        Ok(model)
    }

    pub fn one(&self, console: &mut Console) -> Result<Loaded, Error> {
        let source = self.sources(1..=1, console)?.remove(0);
        self.load(source, console)
    }
}

pub fn read(path: &Path, console: &mut Console) -> Result<Source, Error> {
    let name = path.to_string_lossy();
    if name == "-" {
        let bytes = decode::read_all(&mut *console.input)
            .map_err(|cause| Error::plain(format!("cannot read standard input: {cause}")))?;
        return Ok(Source::new("<stdin>", &decode("<stdin>", &bytes)?));
    }
    let is_missing = path.symlink_metadata().is_err();
    if let Some(example) = examples::find(&name).filter(|_| is_missing) {
        console
            .say(&format!("note: there is no file {name} here, so this is the built-in example"));
        return Ok(Source::new(example.name, example.text));
    }
    let bytes = decode::read(path).map_err(|error| match near_example(&name) {
        Some(near) if is_missing => {
            error.help(format!("did you mean the built-in example {near}?"))
        }
        _ if is_missing && name.contains(['|', '<', '(']) => {
            error.help("to give a term, put `-e` before it")
        }
        _ => error,
    })?;
    Ok(Source::new(&name, &decode(&name, &bytes)?))
}

fn near_example(name: &str) -> Option<&'static str> {
    nearest(name, examples::ALL.iter().map(|example| example.name))
}

pub fn examples(name: Option<&str>, console: &mut Console) -> Outcome {
    match name.map(|name| (name, examples::find(name))) {
        None => console.print(|out| {
            examples::ALL
                .iter()
                .try_for_each(|each| writeln!(out, "{:<24}{}", each.name, each.summary()))
        })?,
        Some((_, Some(example))) => console.print(|out| out.write_all(example.text.as_bytes()))?,
        Some((name, None)) => {
            let help = near_example(name).map_or("`mpi-sim examples` lists them".into(), |near| {
                format!("did you mean {near}?")
            });
            return Err(Error::plain(format!("there is no example called {name}"))
                .help(help)
                .into());
        }
    }
    Ok(Status::Done)
}
