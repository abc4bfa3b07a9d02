//! The formats of nets, and how a file shows which it is in.

use super::reading::{Edition, ReadNet};
use super::text::{lola, ndr, stg, tina};
use super::{ll_net, pnml};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NetFormat {
    /// With TAPAAL's dialect of it.
    Pnml,
    LlNet,
    Tina,
    /// Tina's, with positions.
    Ndr,
    Lola,
    /// A signal transition graph.
    Stg,
}

impl NetFormat {
    pub fn by_ending(ending: &str) -> Option<NetFormat> {
        match ending {
            "tapn" => Some(NetFormat::Pnml),
            "net" => Some(NetFormat::Tina),
            "ndr" => Some(NetFormat::Ndr),
            "lola" | "llnet" => Some(NetFormat::Lola),
            "g" | "astg" | "stg" => Some(NetFormat::Stg),
            _ => None,
        }
    }

    /// By the first words after any comments.
    pub fn by_content(text: &str) -> Option<NetFormat> {
        if lola::is_at_start(text) {
            return Some(NetFormat::Lola);
        }
        let mut lines = text.lines().map(str::trim);
        let line = lines.find(|line| !line.is_empty() && !line.starts_with('#'))?;
        let mut words = line.split_whitespace();
        let [first, second] = [words.next()?, words.next().unwrap_or("")];
        let is_name = |letter: char| letter.is_alphanumeric() || matches!(letter, '{' | '_');
        match first {
            "net" | "tr" | "pl" | "lb" | "nt" if second.starts_with(is_name) => {
                Some(NetFormat::Tina)
            }
            "p" | "t" | "n" if second.parse::<f64>().is_ok() => Some(NetFormat::Ndr),
            _ => stg::HEADINGS.contains(&first).then_some(NetFormat::Stg),
        }
    }

    /// `wanted` chooses among the nets of a PNML file.
    pub fn read(
        self,
        source: &Source,
        wanted: Option<&str>,
        edition: Edition,
    ) -> Result<ReadNet, Vec<Diagnostic>> {
        let draft = match self {
            NetFormat::Pnml => return pnml::read(source, wanted, edition),
            NetFormat::LlNet => return ll_net::read(source, edition),
            NetFormat::Tina => tina::read(source.text()),
            NetFormat::Ndr => ndr::read(source.text()),
            NetFormat::Lola => lola::read(source.text()),
            NetFormat::Stg => stg::read(source.text()),
        };
        draft.map_err(|error| vec![error])?.finish()
    }
}
