//! What `check` shows: the first solution of a model.

use crate::analysis::check::{Checked, FirstSolution, Start};
use crate::base::json::JsonWriter;
use crate::base::multiplicity::Multiplicity;
use crate::base::text::{counted, grouped, printable, shorten};
use crate::models::kind::Component;
use crate::output::format::Detail;
use crate::output::render::Render;
use crate::output::{run_text, table};
use serde::Serialize;
use std::io::{self, Write};

const COMPONENTS_LISTED: usize = 40;
const COMPONENT_LENGTH: usize = 100;

#[derive(Serialize)]
struct ComponentRow<'a> {
    multiplicity: Multiplicity,
    term: &'a str,
}

impl Render for Checked {
    fn text(&self, detail: Detail, out: &mut dyn Write) -> io::Result<()> {
        match &self.0 {
            Start::Solution(first) => text(first, out),
            Start::Net(net) => net.text(detail, out),
        }
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.0 {
            Start::Solution(first) => json(first, out),
            Start::Net(net) => net.json(out),
        }
    }
}

fn text(first: &FirstSolution, out: &mut dyn Write) -> io::Result<()> {
    let warnings = match first.model.warnings().len() {
        0 => String::new(),
        count => format!(", with {}", counted(count, "warning")),
    };
    writeln!(out, "{} is well-formed{warnings}.\n", printable(first.model.name()))?;

    if let Some(paper) = &first.paper {
        writeln!(out, "Solution, in the paper's notation:\n  {paper}")?;
    } else if first.solution.waiting.is_empty() {
        writeln!(out, "The solution is empty.")?;
    } else {
        writeln!(out, "Solution:")?;
        run_text::molecules(&first.solution.waiting, out)?;
    }

    let components = &first.components;
    if !components.is_empty() {
        writeln!(out, "\nConnected components, in canonical form:")?;
        table::write(out, &[], components.iter().take(COMPONENTS_LISTED).map(cells))?;
    }
    if components.len() > COMPONENTS_LISTED {
        writeln!(out, "  and {} more", grouped(components.len() - COMPONENTS_LISTED))?;
    }

    match first.model.kind().remark() {
        Some(remark) => writeln!(out, "{remark}"),
        None => writeln!(out, "Copy-width: {}", first.copy_width()),
    }
}

fn cells((term, multiplicity): &Component) -> [String; 2] {
    [format!("{multiplicity} ×"), shorten(term, COMPONENT_LENGTH).into_owned()]
}

fn json(first: &FirstSolution, out: &mut dyn Write) -> io::Result<()> {
    let components = first.components.iter();
    let rows = components.map(|(term, count)| ComponentRow { multiplicity: *count, term });

    let mut json = JsonWriter::begin(out)?;
    json.key("solution", &first.solution.text)?;
    json.optional("paper", first.paper.as_ref())?;
    json.list("molecules", &first.solution.waiting)?;
    json.list("components", rows)?;
    json.key("copy_width", first.copy_width())?;
    json.list("warnings", first.model.warnings())?;
    json.end()
}
