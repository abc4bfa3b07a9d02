//! What kind of model a text holds.

use crate::base::diagnostic::Error;
use crate::base::source::Source;

/// How to read a model. A saved run keeps these beside the model's text.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Reading {
    /// The definition that runs, if not `Main`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub main: Option<String>,
    /// Which net of a PNML file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub net: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Terms,
    Pnml,
    LlNet,
}

impl Reading {
    /// By the content where that is plain to see, else by the ending. Refuses flags that the language has no use for.
    pub fn language(&self, source: &Source) -> Result<Language, Error> {
        let ending = source.name.rsplit_once('.').map(|(_, ending)| ending.to_lowercase()).unwrap_or_default();
        let text = source.text.trim_start();
        let language = match ending.as_str() {
            _ if super::replay::is_trace(source) => {
                return Err(Error::plain(format!("{} is JSON, not a model", source.name))
                    .help("`mpi-sim replay` reads a saved run"));
            }
            _ if text.starts_with('<') => Language::Pnml,
            _ if text.split_once('\n').is_some_and(|(first, _)| first.trim() == "PEP") => Language::LlNet,
            "pnml" | "xml" => Language::Pnml,
            "ll_net" => Language::LlNet,
            _ => Language::Terms,
        };
        let misplaced = [
            (self.net.is_some() && language != Language::Pnml, "--net chooses among the nets of a PNML file"),
            (self.main.is_some() && language != Language::Terms, "--main chooses a definition"),
        ];
        match misplaced.into_iter().find(|(is_misplaced, _)| *is_misplaced) {
            Some((_, purpose)) => Err(Error::plain(format!("{purpose}, and {} has none", source.name))),
            None => Ok(language),
        }
    }
}
