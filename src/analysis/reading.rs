//! What kind of model a text holds.

use crate::base::diagnostic::Error;
use crate::base::source::Source;
use crate::models::syntax::dialect::Dialect;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Calculus {
    #[default]
    Pi,
    Epsilon,
    EpsilonI,
    Spawn,
}

impl Calculus {
    fn is_default(&self) -> bool {
        *self == Calculus::default()
    }
}

/// How to read a model. A saved run keeps these beside the model's text.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Reading {
    /// The definition that runs, if not `Main`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub main: Option<String>,
    /// Which net of a PNML file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub net: Option<String>,
    #[serde(default, skip_serializing_if = "Calculus::is_default")]
    pub calculus: Calculus,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dialect: Option<Dialect>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Terms(Dialect),
    Spawn,
    Pnml,
    LlNet,
}

impl Reading {
    /// By the content where that is plain to see, else by the flags, else by the ending. Refuses flags that the
    /// language has no use for.
    pub fn language(&self, source: &Source) -> Result<Language, Error> {
        let ending = source
            .name
            .rsplit_once('.')
            .map(|(_, ending)| ending.to_lowercase())
            .unwrap_or_default();
        let text = source.text.trim_start();
        let language = match (ending.as_str(), self.dialect) {
            _ if super::replay::is_trace(source) => {
                return Err(Error::plain(format!("{} is JSON, not a model", source.name))
                    .help("`mpi-sim replay` reads a saved run"));
            }
            _ if text.starts_with('<') => Language::Pnml,
            _ if text.split_once('\n').is_some_and(|(first, _)| first.trim() == "PEP") => {
                Language::LlNet
            }
            ("pnml" | "xml", _) => Language::Pnml,
            ("ll_net", _) => Language::LlNet,
            ("spawn", _) => Language::Spawn,
            _ if self.calculus == Calculus::Spawn => Language::Spawn,
            (_, Some(dialect)) => Language::Terms(dialect),
            ("mwb" | "abc", _) => Language::Terms(Dialect::Mwb),
            ("pi", _) => Language::Terms(Dialect::Pi),
            _ if is_spawn(text) => Language::Spawn,
            _ => Language::Terms(Dialect::Pi),
        };
        let (is_terms, is_plain) = (
            matches!(language, Language::Terms(_)),
            matches!(language, Language::Pnml | Language::LlNet),
        );
        let misplaced = [
            (
                self.net.is_some() && language != Language::Pnml,
                "--net chooses among the nets of a PNML file",
            ),
            (self.main.is_some() && !is_terms, "--main chooses a definition of a π-calculus file"),
            (self.dialect.is_some() && !is_terms, "--dialect names a syntax of the π-calculus"),
            (
                self.calculus == Calculus::Spawn && is_plain
                    || matches!(self.calculus, Calculus::Epsilon | Calculus::EpsilonI) && !is_terms,
                "this --calculus needs a file of its own terms",
            ),
        ];
        match misplaced.into_iter().find(|(is_misplaced, _)| *is_misplaced) {
            Some((_, purpose)) => Err(Error::plain(format!(
                "{purpose}, but {} is another kind of model",
                source.name
            ))),
            None => Ok(language),
        }
    }
}

/// Whether a text reads in the spawn calculus and not as `.pi`.
fn is_spawn(text: &str) -> bool {
    text.contains(['!', '?', ';', '{'])
        && crate::models::spawn::syntax::parse(text, &mut Default::default()).is_ok()
        && !Dialect::Pi.parse(text).1.is_empty()
}
