//! What `compare` shows of one model: the interleaving view beside the partial orders.

use super::page::{self, Sheet};
use super::views::View;
use super::{Json, Report, explore, picture, table, trace};
use crate::analysis::Loaded;
use crate::analysis::view::compared::{Compared, RunFigures};
use crate::base::text::{counted, grouped, printable};
use crate::engines::explore::End;
use crate::output::draw::Graph;
use serde_json::json;
use std::io::{self, Write};

const RUNS_LISTED: usize = 40;
const RUNS_DRAWN: usize = 8;

pub struct CompareReport<'a> {
    pub model: &'a Loaded,
    pub compared: &'a Compared,
}

/// Which runs were looked at.
pub fn scope(steps: Option<u64>, is_default: bool) -> String {
    match steps {
        None => "every run, to its end".into(),
        Some(steps) if is_default => {
            format!(
                "runs of up to {}, the default where a run can pass 1,000; --steps changes it",
                counted(steps, "event")
            )
        }
        Some(steps) => format!("runs of up to {}", counted(steps, "event")),
    }
}

fn ending(run: &RunFigures) -> &'static str {
    run.finished.map_or("goes on", |finished| if finished { "finished" } else { "stuck" })
}

impl CompareReport<'_> {
    fn summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let Compared { states, prefix, limit, .. } = self.compared;
        writeln!(
            out,
            "{}: {}\n",
            printable(&self.model.source.name),
            scope(self.compared.steps, self.compared.is_default_bound)
        )?;
        let graph = |count: u64| match states.counts.end {
            End::Complete => grouped(count),
            End::Unbounded => "unbounded".into(),
            _ => format!("too large: {}+", grouped(count)),
        };
        let size = |count: fn(&crate::analysis::view::unfolded::Unfolded) -> usize| match prefix {
            Some(prefix) if prefix.limit.is_none() => grouped(count(prefix)),
            Some(prefix) => format!("too large: {}+", grouped(count(prefix))),
            None => if self.model.has_unfolding() { "too large" } else { "none in πε" }.into(),
        };
        let more = if limit.is_some() { "+" } else { "" };
        let rows = [
            [
                "states".into(),
                graph(states.counts.states),
                "prefix conditions".into(),
                size(|prefix| prefix.conditions),
            ],
            [
                "edges".into(),
                graph(states.counts.edges),
                "prefix events".into(),
                size(|prefix| prefix.events),
            ],
            [
                "interleavings".into(),
                format!(
                    "{}{}",
                    self.compared.interleavings,
                    self.compared.interleavings.exact().map_or("", |_| more)
                ),
                "runs".into(),
                format!("{}{more}", grouped(self.compared.runs.len())),
            ],
        ];
        table::write(out, &["Interleaving", "", "Partial order", ""], rows.iter())?;
        limit
            .iter()
            .try_for_each(|limit| writeln!(out, "\nThe search for runs was stopped by {limit}."))
    }

    fn run_title(&self, index: usize) -> String {
        format!(
            "Run {} of {}: {}",
            index + 1,
            grouped(self.compared.runs.len()),
            ending(&self.compared.runs[index])
        )
    }

    fn states(&self) -> Graph {
        explore::state_graph(
            format!("Interleavings of {}", printable(&self.model.source.name)),
            &self.compared.states,
        )
    }
}

impl Report for CompareReport<'_> {
    fn text(&self, out: &mut dyn Write, _: bool) -> io::Result<()> {
        self.summary(out)?;
        writeln!(out)?;
        let row = |(index, run): (usize, &RunFigures)| {
            let width = run.width.exact().map_or(format!("{}+", run.width.at_least), grouped);
            [
                grouped(index + 1),
                grouped(run.events),
                grouped(run.height),
                width,
                run.interleavings.to_string(),
                ending(run).into(),
            ]
        };
        table::write(
            out,
            &["run", "events", "height", "width", "interleavings", "end"],
            self.compared.runs.iter().take(RUNS_LISTED).enumerate().map(row),
        )?;
        match self.compared.runs.len().saturating_sub(RUNS_LISTED) {
            0 => Ok(()),
            more => writeln!(out, "  and {} more; `--format json` has them all", grouped(more)),
        }
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (Compared { states, prefix, .. }, mut json) = (self.compared, Json::begin(out)?);
        json.key("steps", self.compared.steps)?.key("runs", self.compared.runs.len())?;
        trace::interleavings(&mut json, &self.compared.interleavings)?;
        let (graph, prefix) = (
            states.is_complete().then_some(&states.counts),
            prefix.as_ref().filter(|prefix| prefix.limit.is_none()),
        );
        json.completeness(self.compared.limit)?
            .key("states", graph.map(|graph| graph.states))?
            .key("edges", graph.map(|graph| graph.edges))?;
        json.key("event_count", prefix.map(|prefix| prefix.events))?
            .key("condition_count", prefix.map(|prefix| prefix.conditions))?;
        let row = |run: &RunFigures| {
            let (stopped, count) = (
                if run.finished.is_some() { "dead" } else { "steps" },
                run.interleavings.exact().map(ToString::to_string),
            );
            json!({"steps": run.events, "height": run.height, "width": run.width.exact(), "interleavings": count, "stopped": stopped, "finished": run.finished})
        };
        json.list("run_list", self.compared.runs.iter().map(row))?.end()
    }

    fn has_views(&self) -> bool {
        true
    }

    fn pictures(&self, view: View) -> Vec<Graph> {
        let runs = self.compared.told.iter().take(RUNS_DRAWN).enumerate();
        let runs = runs.filter_map(|(index, story)| {
            Some(picture::run(
                self.run_title(index),
                story.recorded.as_ref()?,
                view,
                picture::MAX_EVENTS,
            ))
        });
        [self.states()].into_iter().chain(runs).collect()
    }

    fn default_view(&self) -> View {
        View::Hasse
    }

    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        let runs = self.compared.told.iter().enumerate().filter_map(|(index, story)| {
            Sheet::run(&self.run_title(index), story, &self.model.source)
        });
        page::write(
            &self.model.source.name,
            &super::to_string(|out| self.summary(out)),
            runs.chain([Sheet::picture(&self.states())]).collect(),
            out,
        )
    }
}
