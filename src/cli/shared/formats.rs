//! Formats by their names and file endings, and which ones an answer has.

use super::files;
use crate::{Error, Format};
use clap::ValueEnum;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FormatName {
    Text,
    Json,
    Dot,
    Svg,
    Pdf,
    Png,
    Tikz,
    Html,
    Mermaid,
    Shiviz,
    Aut,
    Pnml,
    #[value(name = "ll_net")]
    LlNet,
    #[value(alias = "net")]
    Tina,
    Lola,
    // The text of a term is a model, so its file may have a model's ending.
    #[value(hide = true)]
    Pi,
    #[value(hide = true)]
    Spawn,
}

use FormatName::{
    Aut, Dot, Html, Json, LlNet, Lola, Mermaid, Pdf, Pi, Png, Pnml, Shiviz, Spawn, Svg, Text, Tikz,
    Tina,
};

pub const WORDS: &[FormatName] = &[Text, Json];
/// The pictures that stand still, and all of them.
pub const FIGURES: &[FormatName] = &[Dot, Svg, Pdf, Png, Tikz];
pub const PICTURES: &[FormatName] = &[Dot, Svg, Pdf, Png, Tikz, Html];
/// The formats that need every event in words.
pub const NET_DRAWINGS: &[FormatName] = &[Dot, Svg, Pdf, Png, Tikz, Html, Pnml, Mermaid, Shiviz];

pub const RUN: Forms = Forms { answer: "a run", formats: &[WORDS, NET_DRAWINGS] };

impl FormatName {
    pub fn format(self) -> Format {
        match self {
            Text | Pi | Spawn => Format::Text,
            Json => Format::Json,
            Dot => Format::Dot,
            Svg => Format::Svg,
            Pdf => Format::Pdf,
            Png => Format::Png,
            Tikz => Format::Tikz,
            Html => Format::Html,
            Mermaid => Format::Mermaid,
            Shiviz => Format::Shiviz,
            Aut => Format::Aut,
            Pnml => Format::Pnml,
            LlNet => Format::LlNet,
            Tina => Format::Tina,
            Lola => Format::Lola,
        }
    }

    /// The format that a file's ending names.
    pub fn of(path: &Path) -> Option<FormatName> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Text),
            "gv" => Some(Dot),
            "tex" => Some(Tikz),
            "mmd" => Some(Mermaid),
            "htm" => Some(Html),
            ending => FormatName::from_str(ending, false).ok(),
        }
    }

    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    fn ending(self) -> String {
        match self {
            Text => ".txt".into(),
            Mermaid => ".mmd".into(),
            Tina => ".net".into(),
            _ => format!(".{}", self.name()),
        }
    }
}

/// The formats that one kind of answer has.
#[derive(Clone, Copy)]
pub struct Forms {
    /// What messages call the answer.
    pub answer: &'static str,
    /// In groups.
    pub formats: &'static [&'static [FormatName]],
}

impl Forms {
    pub fn check(self, format: FormatName) -> Result<(), Error> {
        if self.formats.concat().contains(&format) {
            return Ok(());
        }
        let error = Error::new(format!("{} has no {} form", self.answer, format.name()));
        Err(error.help(format!("its formats are {}", self.listed(FormatName::name))))
    }

    /// Refuses a file that the answer cannot be written to, or that is one of the `inputs`.
    pub fn check_file(self, path: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
        let Some(format) = FormatName::of(path) else {
            let error = files::cannot_write(path, "its ending names no format");
            return Err(error.help(format!("use one of {}", self.listed(FormatName::ending))));
        };
        self.check(format)?;
        files::check(path, inputs)
    }

    fn listed(self, word: fn(FormatName) -> String) -> String {
        self.formats.concat().into_iter().map(word).collect::<Vec<_>>().join(", ")
    }
}
