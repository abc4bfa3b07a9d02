//! Aldebaran's `.aut`. Its readers know the silent step only by its label, and differ on that.

use super::format::AutReader;
use crate::analysis::shared::graph::GraphEdge;
use crate::base::collections::OrderedMap;
use crate::base::spelling::unused_spelling;
use crate::base::text::{listed, printable};
use crate::models::petri::PetriNet;
use crate::semantics::describe::Describe;
use rustc_hash::FxHashSet;
use std::io::{self, Write};

/// How many changed labels a warning lists.
const CHANGES_LISTED: usize = 5;

impl AutReader {
    fn silent_label(self) -> &'static str {
        match self {
            AutReader::Mcrl2 => "tau",
            AutReader::Cadp => "i",
        }
    }

    /// Whether the reader may take a label for the silent step. Some drop white space first.
    fn takes_as_silent(self, label: &str) -> bool {
        let compact: String = label.split_whitespace().collect();
        compact.is_empty() || compact == self.silent_label()
    }

    /// A label in the characters that the reader accepts between quotes.
    fn spell(self, label: &str) -> String {
        let mut spelling = String::new();
        for character in printable(label).chars() {
            if character == '"' {
                spelling.push('\'');
            } else if self == AutReader::Cadp && !character.is_ascii() {
                spelling += &format!("_u{:04X}_", u32::from(character));
            } else {
                spelling.push(character);
            }
        }
        spelling
    }
}

/// A graph whose first state is the start.
pub struct Automaton<'a> {
    pub states: usize,
    pub edges: &'a [GraphEdge],
    /// The label of the silent edges, if the model can have any.
    pub silent: Option<&'a str>,
    /// The plain net whose transitions' ids the labels are.
    pub net: Option<&'a PetriNet>,
}

impl Automaton<'_> {
    /// What is seen of an edge. `None` if it is silent.
    fn action<'a>(&'a self, label: &'a str) -> Option<&'a str> {
        let Some(net) = self.net else { return Some(label).filter(|_| self.silent != Some(label)) };
        let id = net.symbols.find(label)?;
        (!net.is_silent(id)).then(|| net.name_of(id))
    }

    /// The visible labels that must be written otherwise. They stay visible, and different ones
    /// stay different.
    fn respelled(&self, reader: AutReader) -> OrderedMap<&str, String> {
        let mut labels = FxHashSet::default();
        let mut respelled = OrderedMap::default();
        for label in self.edges.iter().filter_map(|edge| self.action(&edge.label)) {
            if labels.insert(label) {
                let spelling = reader.spell(label);
                if spelling != label || reader.takes_as_silent(label) {
                    respelled.insert(label, spelling);
                }
            }
        }

        let mut given = FxHashSet::default();
        for spelling in respelled.values_mut() {
            let is_taken = |text: &str| {
                labels.contains(text) || given.contains(text) || reader.takes_as_silent(text)
            };
            *spelling = unused_spelling(spelling, is_taken);
            given.insert(spelling.clone());
        }
        respelled
    }

    pub fn warning(&self, reader: AutReader) -> Option<String> {
        let respelled = self.respelled(reader);
        if respelled.is_empty() {
            return None;
        }
        let changes = respelled.iter().map(|(label, written)| format!("`{label}` as `{written}`"));
        let changes = listed(changes, CHANGES_LISTED);
        Some(format!(
            "warning: so that it is not misread, the .aut graph writes {}",
            printable(&changes)
        ))
    }

    pub fn write(&self, reader: AutReader, out: &mut dyn Write) -> io::Result<()> {
        let respelled = self.respelled(reader);
        writeln!(out, "des (0, {}, {})", self.edges.len(), self.states)?;
        for GraphEdge { from, label, to } in self.edges {
            let written = match self.action(label) {
                Some(label) => respelled.get(label).map_or(label, String::as_str),
                None => reader.silent_label(),
            };
            writeln!(out, "({from}, \"{written}\", {to})")?;
        }
        Ok(())
    }
}
