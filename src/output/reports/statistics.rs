//! What `run --runs` shows: how many runs ended in each way.

use crate::analysis::statistics::{RunGroup, RunStatistics};
use crate::base::json::JsonWriter;
use crate::base::text::{counted, grouped, printable, shorten};
use crate::engines::simulate::Stop;
use crate::output::format::Detail;
use crate::output::render::Render;
use crate::output::table;
use serde::Serialize;
use std::io::{self, Write};

const GROUPS_LISTED: usize = 20;
const STATE_LENGTH: usize = 70;

#[derive(Serialize)]
struct GroupRow<'a> {
    end: &'static str,
    #[serde(rename = "final")]
    last_solution: Option<&'a str>,
    #[serde(skip)]
    title: Option<&'a str>,
    runs: u64,
    seed: u64,
    steps: u64,
}

impl<'a> GroupRow<'a> {
    fn new(group: &'a RunGroup) -> Self {
        let end = match group.stop {
            Stop::Dead if group.is_finished => "finished",
            Stop::Dead => "stuck",
            Stop::Steps => "goes on",
            Stop::Limit(_) => "too large",
        };
        let RunGroup { runs, seed, steps, .. } = *group;
        let last_solution = group.last_solution.as_deref();
        GroupRow { end, last_solution, title: group.title.as_deref(), runs, seed, steps }
    }

    fn cells(self, all_runs: u64) -> [String; 6] {
        [
            grouped(self.runs),
            format!("{:.1}%", 100.0 * self.runs as f64 / all_runs as f64),
            self.end.into(),
            self.seed.to_string(),
            grouped(self.steps),
            shorten(self.title.or(self.last_solution).unwrap_or(""), STATE_LENGTH).into_owned(),
        ]
    }
}

impl Render for RunStatistics {
    fn text(&self, _: Detail, out: &mut dyn Write) -> io::Result<()> {
        let name = printable(self.model.name());
        let runs = self.runs();
        if let (0, Some(limit)) = (runs, self.limit()) {
            return writeln!(out, "{name}: no run came to its end before {limit}.");
        }
        writeln!(out, "{name}: {}, with seeds from {}\n", counted(runs, "run"), self.first_seed)?;

        let groups = self.groups();
        let rows = groups.iter().take(GROUPS_LISTED).map(|group| GroupRow::new(group).cells(runs));
        table::write(out, &["runs", "share", "end", "seed", "its steps", "last state"], rows)?;
        if groups.len() > GROUPS_LISTED {
            let more = counted(groups.len() - GROUPS_LISTED, "more ending");
            writeln!(out, "  and {more}; `--format json` has them all")?;
        }

        if let Some(limit) = self.limit() {
            writeln!(out, "\nThe rest were stopped by {limit}.")?;
        }
        let advice = "`--seed` plays it again";
        writeln!(out, "\nEach seed is that of a shortest run with that end; {advice}.")
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut json = JsonWriter::begin(out)?;
        json.key("seed", self.first_seed)?;
        json.key("runs", self.runs())?;
        json.completeness(self.limit())?;
        json.list("endings", self.groups().iter().map(GroupRow::new))?;
        json.end()
    }
}
