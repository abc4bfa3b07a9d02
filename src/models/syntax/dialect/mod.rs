//! Other tools' syntax, read into the same tree as ours. Names that `.pi` cannot spell are changed so that it can.

mod mwb;
mod pifra;
mod stargazer;

use super::ast::{Ident, Module};
use super::cursor::{Cursor, Parsed};
use super::parser::{is_keyword, is_process_name};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::unused_spelling;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    #[default]
    Pi,
    Mwb,
    Pifra,
    Stargazer,
}

impl Dialect {
    /// Reads a file, and returns what could be read with all the errors.
    pub fn parse(self, text: &str) -> (Module, Vec<Diagnostic>) {
        match self {
            Dialect::Pi => super::parser::parse(text),
            Dialect::Mwb => mwb::parse(text),
            Dialect::Pifra => pifra::parse(text),
            Dialect::Stargazer => stargazer::parse(text),
        }
    }

    /// For a text that is not `.pi`: the tool whose syntax it seems to be in, and the flag for that.
    pub fn guess(text: &str) -> Option<(&'static str, &'static str)> {
        let reads = |dialect: Dialect| text.len() < 1 << 20 && dialect.parse(text).1.is_empty();
        if text.lines().any(|line| line.trim_start().starts_with("agent ")) {
            Some(("the Mobility Workbench or ABC", "mwb"))
        } else if reads(Dialect::Pifra) {
            Some(("Pifra", "pifra"))
        } else {
            (text.contains(":=") || reads(Dialect::Stargazer)).then_some(("Stargazer", "stargazer"))
        }
    }
}

/// Takes a word, spelled as a channel or as a process.
fn name(p: &mut Cursor, is_process: bool) -> Parsed<Ident> {
    let ident = p.word(if is_process { "a process name" } else { "a name" })?;
    let (text, key) = (p.module.text(ident), (ident.symbol, is_process));
    if is_process_name(text) == is_process
        && !is_keyword(text)
        && !text.contains(['\'', '’', '′', '‘'])
    {
        return Ok(ident);
    } else if let Some(&symbol) = p.respelled.get(&key) {
        return Ok(Ident { symbol, ..ident });
    }
    let plain = text.replace(['\'', '’', '′', '‘'], "_");
    let wanted = match (is_process, is_process_name(&plain)) {
        (true, false) => format!("P_{plain}"),
        (false, true) => format!("_{plain}"),
        _ if is_keyword(&plain) => format!("{plain}_"),
        _ => plain,
    };
    let spelling = unused_spelling(&wanted, |text| p.module.symbols.find(text).is_some());
    let symbol = p.module.symbols.intern(&spelling);
    p.respelled.insert(key, symbol);
    Ok(Ident { symbol, ..ident })
}

/// Makes `body` the process that runs. A definition that is called `Main` already is called something else.
fn set_main(module: &mut Module, body: super::ast::TermId) {
    if let Some(taken) = module.symbols.find("Main") {
        let spelling = unused_spelling("Main", |text| module.symbols.find(text).is_some());
        let other = module.symbols.intern(&spelling);
        module.rename_process(taken, other);
    }
    module.add_main(body);
}
