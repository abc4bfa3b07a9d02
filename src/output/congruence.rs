//! What `congruent` and `normalize` show.

use super::check::{multiplicity, multiplicity_json};
use super::{Json, Report, table};
use crate::base::text::{printable, shorten};
use crate::models::pi::canon::text::Multiplicity;
use std::collections::BTreeMap;
use std::io::{self, Write};

const DIFFERENCES_SHOWN: usize = 10;

pub struct CongruenceReport<'a> {
    names: [&'a str; 2],
    /// The components that the two sides have in different numbers.
    differences: Vec<(String, [Multiplicity; 2])>,
}

impl<'a> CongruenceReport<'a> {
    /// Two solutions are congruent exactly when each component has the same multiplicity in both (Engelfriet and
    /// Gelsema, lemma 10).
    pub fn new(names: [&'a str; 2], components: [Vec<(String, Multiplicity)>; 2]) -> Self {
        let mut all = BTreeMap::new();
        for (side, components) in components.into_iter().enumerate() {
            components
                .into_iter()
                .for_each(|(text, count)| all.entry(text).or_insert([Some(0); 2])[side] = count);
        }
        CongruenceReport {
            names,
            differences: all.into_iter().filter(|(_, [a, b])| a != b).collect(),
        }
    }

    pub fn holds(&self) -> bool {
        self.differences.is_empty()
    }
}

impl Report for CongruenceReport<'_> {
    fn text(&self, out: &mut dyn Write, _: bool) -> io::Result<()> {
        let [a, b] = self.names.map(printable);
        if self.holds() {
            return writeln!(out, "Yes: {a} and {b} are structurally congruent.");
        }
        writeln!(
            out,
            "No: {a} and {b} are not structurally congruent.\nThey have different numbers of these connected components:\n"
        )?;
        let row = |(text, counts): &(String, [Multiplicity; 2])| {
            [multiplicity(counts[0]), multiplicity(counts[1]), shorten(text, 400).into_owned()]
        };
        table::write(
            out,
            &[&a, &b, "component"],
            self.differences.iter().take(DIFFERENCES_SHOWN).map(row),
        )?;
        match self.differences.len().saturating_sub(DIFFERENCES_SHOWN) {
            0 => Ok(()),
            more => writeln!(out, "  and {more} more"),
        }
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |(text, counts): &(String, [Multiplicity; 2])| serde_json::json!({"component": text, "multiplicities": counts.map(multiplicity_json)});
        Json::begin(out)?
            .key("congruent", self.holds())?
            .list("differences", self.differences.iter().map(row))?
            .end()
    }
}

/// A term or a file of definitions, as its own text.
pub struct TermReport {
    pub term: String,
    /// The term with the definitions that it calls, so that it reads back.
    pub file: Option<String>,
}

impl Report for TermReport {
    fn text(&self, out: &mut dyn Write, _: bool) -> io::Result<()> {
        writeln!(out, "{}", self.file.as_ref().unwrap_or(&self.term).trim_end())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        Json::begin(out)?.key("term", &self.term)?.optional("file", self.file.as_ref())?.end()
    }
}
