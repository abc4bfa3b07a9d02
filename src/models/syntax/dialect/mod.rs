//! Other tools' syntax, read into the same tree as ours. Names that `.pi` cannot spell are changed
//! so that it can.

mod ccs;
mod common;
mod mwb;
mod pifra;
mod queries;
mod replication;
mod script;
mod stargazer;

use super::cursor::ParsedFile;
use super::parser;
use crate::base::edition::Edition;

/// A text of this many bytes is not read again just to give a hint.
const TOO_LONG_TO_TRY: usize = 1 << 20;

/// The syntax that a process is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// This tool's own, that of `.pi` files.
    #[default]
    Pi,
    /// That of the Mobility Workbench and ABC: a script of `agent` definitions and queries.
    Mwb,
    /// That of Pifra, which writes a restriction as `$x.P`.
    Pifra,
    /// That of Stargazer and James Bound, which write a definition as `A[x] := P`.
    Stargazer,
    /// CCS, as CAAL and the Concurrency Workbench write it.
    Ccs,
}

/// The dialect that a text seems to be in, as a hint names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guess {
    /// The tool that has this syntax.
    pub tool: &'static str,
    /// The value for `--dialect`.
    pub flag: &'static str,
}

impl Dialect {
    /// Reads a file, and returns what could be read with all the errors.
    pub(crate) fn parse(self, text: &str, edition: Edition) -> ParsedFile {
        match self {
            Dialect::Pi => parser::parse(text, edition),
            Dialect::Mwb => script::parse(text, edition),
            Dialect::Ccs => ccs::parse(text),
            Dialect::Pifra => pifra::parse(text),
            Dialect::Stargazer => stargazer::parse(text),
        }
    }

    /// What a text that is not `.pi` seems to be.
    pub(crate) fn guess(text: &str) -> Option<Guess> {
        let has_ccs_signs = text.contains(['\\', '*']) || text.contains("agent ");
        if has_ccs_signs && text.contains(';') && Dialect::Ccs.reads(text) {
            Some(Guess { tool: "CCS", flag: "ccs" })
        } else if text.lines().any(|line| line.trim_start().starts_with("agent ")) {
            Some(Guess { tool: "the Mobility Workbench or ABC", flag: "mwb" })
        } else if Dialect::Pifra.reads(text) {
            Some(Guess { tool: "Pifra", flag: "pifra" })
        } else if text.contains("] :=") || text.contains("]:=") || Dialect::Stargazer.reads(text) {
            Some(Guess { tool: "Stargazer", flag: "stargazer" })
        } else {
            None
        }
    }

    fn reads(self, text: &str) -> bool {
        text.len() < TOO_LONG_TO_TRY && self.parse(text, Edition::Current).errors.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_tool_is_known_by_its_syntax() {
        let flag = |text| Dialect::guess(text).map(|guess| guess.flag);
        assert_eq!(flag("(* A cell *)\n agent A = t.A"), Some("mwb"));
        assert_eq!(flag("$x.a'<x>.0"), Some("pifra"));
        assert_eq!(flag("*a?x.x!"), Some("stargazer"));
        assert_eq!(flag("a<b | |"), None);
    }
}
