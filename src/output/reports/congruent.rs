//! What `congruent` shows.

use crate::analysis::congruent::{Congruence, Difference};
use crate::analysis::shared::model::Model;
use crate::base::json::JsonWriter;
use crate::base::text::{printable, shorten};
use crate::output::format::Detail;
use crate::output::render::Render;
use crate::output::table;
use std::io::{self, Write};

const DIFFERENCES_LISTED: usize = 10;
const COMPONENT_LENGTH: usize = 400;

impl Render for Congruence {
    fn text(&self, _: Detail, out: &mut dyn Write) -> io::Result<()> {
        let [first, second] = Model::names_of(&self.models).map(printable);
        if self.holds() {
            return writeln!(out, "Yes: {first} and {second} are structurally congruent.");
        }

        writeln!(out, "No: {first} and {second} are not structurally congruent.")?;
        writeln!(out, "They have different numbers of these connected components:\n")?;
        let rows = self.differences.iter().take(DIFFERENCES_LISTED).map(cells);
        table::write(out, &[&first, &second, "component"], rows)?;
        if self.differences.len() > DIFFERENCES_LISTED {
            writeln!(out, "  and {} more", self.differences.len() - DIFFERENCES_LISTED)?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut json = JsonWriter::begin(out)?;
        json.key("congruent", self.holds())?;
        json.list("differences", &self.differences)?;
        json.end()
    }
}

fn cells(difference: &Difference) -> [String; 3] {
    let [in_first, in_second] = difference.multiplicities.map(|count| count.to_string());
    [in_first, in_second, shorten(&difference.component, COMPONENT_LENGTH).into_owned()]
}
