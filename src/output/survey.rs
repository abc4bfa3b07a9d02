//! What `run --runs` shows: how many runs ended in each way.

use super::{Json, Report, table};
use crate::analysis::Loaded;
use crate::analysis::survey::{Kind, Survey};
use crate::base::text::{counted, grouped, printable, shorten};
use crate::engines::simulate::Stop;
use std::io::{self, Write};

const KINDS_SHOWN: usize = 20;

pub struct SurveyReport<'a> {
    pub model: &'a Loaded,
    pub first_seed: u64,
    pub survey: &'a Survey,
}

fn ending(kind: &Kind) -> &'static str {
    match kind.stop {
        Stop::Dead if kind.finished => "finished",
        Stop::Dead => "stuck",
        Stop::Steps => "goes on",
        Stop::Limit(_) => "too large",
    }
}

impl Report for SurveyReport<'_> {
    fn text(&self, out: &mut dyn Write, _: bool) -> io::Result<()> {
        let Survey { runs, kinds, limit } = self.survey;
        if let (0, Some(limit)) = (runs, limit) {
            return writeln!(
                out,
                "{}: no run came to its end before {limit}.",
                printable(&self.model.source.name)
            );
        }
        writeln!(
            out,
            "{}: {}, with seeds from {}\n",
            printable(&self.model.source.name),
            counted(runs, "run"),
            self.first_seed
        )?;
        let row = |kind: &Kind| {
            let (share, last) = (
                format!("{:.1}%", 100.0 * kind.runs as f64 / *runs as f64),
                shorten(kind.last.as_deref().unwrap_or(""), 70).into_owned(),
            );
            [
                grouped(kind.runs),
                share,
                ending(kind).into(),
                kind.seed.to_string(),
                grouped(kind.steps),
                last,
            ]
        };
        table::write(
            out,
            &["runs", "share", "end", "seed", "its steps", "last state"],
            kinds.iter().take(KINDS_SHOWN).map(row),
        )?;
        if kinds.len() > KINDS_SHOWN {
            writeln!(
                out,
                "  and {}; `--format json` has them all",
                counted(kinds.len() - KINDS_SHOWN, "more ending")
            )?;
        }
        limit.iter().try_for_each(|limit| writeln!(out, "\nThe rest were stopped by {limit}."))?;
        writeln!(
            out,
            "\nEach seed is that of a shortest run with that end; `--seed` plays it again."
        )
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |kind: &Kind| serde_json::json!({"end": ending(kind), "runs": kind.runs, "seed": kind.seed, "steps": kind.steps, "final": kind.last});
        let mut json = Json::begin(out)?;
        json.key("seed", self.first_seed)?
            .key("runs", self.survey.runs)?
            .completeness(self.survey.limit)?
            .list("endings", self.survey.kinds.iter().map(row))?
            .end()
    }
}
