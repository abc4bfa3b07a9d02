//! Where models come from: files, standard input, `-e` and the built-in examples.

use super::console::Console;
use super::open::read_stream;
use crate::{Calculus, Dialect, Error, Example, Model, OpenModel, ReadOptions, Source};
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
    /// The net to read, by id, name or number, if a PNML file has several
    #[arg(long, value_name = "ID")]
    net: Option<String>,
    /// A marking of a Petri net that is a proper end, as `p,2*q`; may be repeated
    #[arg(long = "final", value_name = "PLACES")]
    endings: Vec<String>,
    /// Lay a Petri net out anew, and not as its file has it
    #[arg(long)]
    new_layout: bool,
    /// The calculus: π, van Breugel's πε and πεI, or spawn and sequence [default: by the ending or
    /// content]
    #[arg(long)]
    calculus: Option<CalculusName>,
    /// The syntax: ours, or that of the Mobility Workbench and ABC, of Pifra, or of Stargazer and
    /// James Bound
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
        *self = Self::from_arg_matches(matches)?;
        Ok(())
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
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default().calculus(match self.calculus {
            None | Some(CalculusName::Pi) => Calculus::Pi,
            Some(CalculusName::Epsilon) => Calculus::Epsilon,
            Some(CalculusName::EpsilonI) => Calculus::EpsilonI,
            Some(CalculusName::Spawn) => Calculus::Spawn,
        });
        if let Some(dialect) = self.dialect {
            options = options.dialect(match dialect {
                DialectName::Pi => Dialect::Pi,
                DialectName::Mwb => Dialect::Mwb,
                DialectName::Pifra => Dialect::Pifra,
                DialectName::Stargazer => Dialect::Stargazer,
            });
        }
        if let Some(main) = &self.main {
            options = options.main(main);
        }
        if let Some(net) = &self.net {
            options = options.net(net);
        }
        for ending in &self.endings {
            options = options.final_marking(ending);
        }
        if self.new_layout { options.without_layout() } else { options }
    }

    /// The text of the only model.
    pub fn source(&self, console: &mut Console) -> Result<Source, Error> {
        Ok(self.sources(&[1], "1 model", console)?.remove(0))
    }

    /// The texts of exactly two models.
    pub fn two_sources(&self, console: &mut Console) -> Result<(Source, Source), Error> {
        let mut sources = self.sources(&[2], "2 models", console)?;
        Ok((sources.remove(0), sources.remove(0)))
    }

    pub fn one_or_two_sources(
        &self,
        console: &mut Console,
    ) -> Result<(Source, Option<Source>), Error> {
        let mut sources = self.sources(&[1, 2], "one or two models", console)?;
        Ok((sources.remove(0), sources.pop()))
    }

    /// Reads the only model, and shows its warnings.
    pub fn model(&self, console: &mut Console) -> Result<Model, Error> {
        let source = self.source(console)?;
        self.load(source, console)
    }

    /// The same, for its labelled transitions.
    pub fn open_model(&self, console: &mut Console) -> Result<OpenModel, Error> {
        let source = self.source(console)?;
        self.load_open(source, console)
    }

    pub fn load(&self, source: Source, console: &mut Console) -> Result<Model, Error> {
        let model = Model::read(source, &self.options())?;
        console.warn(model.warnings());
        Ok(model)
    }

    pub fn load_open(&self, source: Source, console: &mut Console) -> Result<OpenModel, Error> {
        let model = OpenModel::read(source, &self.options())?;
        console.warn(&model.warnings());
        Ok(model)
    }

    /// The texts of the models, in the order given. `needed` puts the `counts` into words.
    fn sources(
        &self,
        counts: &[usize],
        needed: &str,
        console: &mut Console,
    ) -> Result<Vec<Source>, Error> {
        let given = self.paths.len() + self.terms.len();
        if !counts.contains(&given) {
            let help = "give a file, `-` for standard input, or `-e TERM`; `mpi-sim examples` \
                        lists the built-in models";
            let error = Error::new(format!("this command takes {needed}, but got {given}"));
            return Err(error.help(help));
        }
        if self.paths.iter().filter(|path| is_standard_input(path)).count() > 1 {
            return Err(Error::new("standard input can hold only one of the models"));
        }

        let mut sources = Vec::new();
        for path in &self.paths {
            sources.push(read(path, console)?);
        }
        for (term, number) in self.terms.iter().zip(1..) {
            let name = if self.terms.len() > 1 { &format!("<term {number}>") } else { "<term>" };
            sources.push(Source::new(name, term));
        }
        if self.order.term_is_first {
            sources.rotate_left(self.paths.len());
        }
        Ok(sources)
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file, standard input, or else the built-in example of that name.
pub fn read(path: &Path, console: &mut Console) -> Result<Source, Error> {
    if is_standard_input(path) {
        return match read_stream(&mut *console.input) {
            Ok(bytes) => Source::decode("<stdin>", &bytes),
            Err(cause) => Err(Error::new(format!("cannot read standard input: {cause}"))),
        };
    }
    if path.symlink_metadata().is_ok() {
        return Source::open(path);
    }

    let name = path.to_string_lossy();
    if let Some(example) = Example::find(&name) {
        console
            .say(&format!("note: there is no file {name} here, so this is the built-in example"));
        return Ok(example.source());
    }
    Source::open(path).map_err(|error| with_guess(error, &name))
}

/// Adds what the name of a missing file was probably meant to be.
fn with_guess(error: Error, name: &str) -> Error {
    if let Some(example) = Example::nearest(name) {
        error.help(format!("did you mean the built-in example {}?", example.name()))
    } else if name.contains(['|', '<', '(']) {
        error.help("to give a term, put `-e` before it")
    } else {
        error
    }
}
