//! What `compare` shows of two models.

use super::page::{self, Sheet};
use super::views::View;
use super::{Json, Report, compare, picture, run};
use crate::analysis::Loaded;
use crate::analysis::view::compared::Contrasted;
use crate::analysis::view::run::Story;
use crate::base::text::{listed, printable};
use crate::output::draw::Graph;
use serde_json::json;
use std::io::{self, Write};

pub struct ContrastReport<'a> {
    pub models: [&'a Loaded; 2],
    pub contrasted: &'a Contrasted,
}

impl ContrastReport<'_> {
    fn name(&self, side: usize) -> String {
        printable(&self.models[side].source.name).into_owned()
    }

    fn same_sequences(&self) -> Option<bool> {
        self.contrasted.lone_sequence.as_ref().ok().map(Option::is_none)
    }

    fn same_orders(&self) -> Option<bool> {
        // Equal orders have equal sequences, so a difference there settles this too.
        self.contrasted
            .lone_orders
            .as_ref()
            .ok()
            .map(Vec::is_empty)
            .or(self.same_sequences().filter(|same| !same))
    }

    /// Each witness with its side and its title.
    fn orders(&self) -> impl Iterator<Item = (usize, String, &Story)> {
        self.contrasted.lone_orders.iter().flatten().map(|(side, story)| {
            (*side, format!("Only {} has this causal order", self.name(*side)), story)
        })
    }

    fn summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let word = |same: Option<bool>| {
            same.map_or("not known", |same| if same { "the same" } else { "different" })
        };
        writeln!(
            out,
            "{} against {}: {}\n",
            self.name(0),
            self.name(1),
            compare::scope(self.contrasted.steps, self.contrasted.is_default_bound)
        )?;
        writeln!(
            out,
            "  Label sequences:  {}\n  Causal orders:    {}",
            word(self.same_sequences()),
            word(self.same_orders())
        )?;
        self.contrasted
            .limit()
            .iter()
            .try_for_each(|limit| writeln!(out, "\nThe comparison was stopped by {limit}."))?;
        if let Ok(Some(lone)) = &self.contrasted.lone_sequence {
            let labels = if lone.labels.is_empty() {
                "no step at all".into()
            } else {
                printable(&listed(&lone.labels, 200)).into_owned()
            };
            writeln!(
                out,
                "\nOnly {} can {} {labels}.",
                self.name(lone.side),
                if lone.ends { "be dead after" } else { "do" }
            )?;
        }
        Ok(())
    }
}

impl Report for ContrastReport<'_> {
    fn text(&self, out: &mut dyn Write, _: bool) -> io::Result<()> {
        self.summary(out)?;
        self.orders().try_for_each(|(_, title, story)| {
            writeln!(out, "\n{title}:\n").and_then(|()| run::events(out, story))
        })
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let order = |(side, _, story): (usize, String, &Story)| {
            let events = story.recorded.iter().flat_map(|recorded| {
                (0..recorded.process.events.len())
                    .map(|id| super::trace::event_row(&recorded.process, id, None))
            });
            json!({"model": side, "events": Vec::from_iter(events)})
        };
        let lone = self.contrasted.lone_sequence.iter().flatten().next();
        let mut json = Json::begin(out)?;
        json.key("steps", self.contrasted.steps)?
            .key("same_sequences", self.same_sequences())?
            .key("same_orders", self.same_orders())?
            .completeness(self.contrasted.limit())?;
        json.optional(
            "lone_sequence",
            lone.map(|lone| json!({"model": lone.side, "labels": lone.labels, "ends": lone.ends})),
        )?;
        json.list("lone_orders", self.orders().map(order))?.end()
    }

    fn has_views(&self) -> bool {
        true
    }

    fn pictures(&self, view: View) -> Vec<Graph> {
        let summary = super::to_string(|out| self.summary(out));
        let mut lines =
            summary.lines().map(|line| line.trim().to_owned()).filter(|line| !line.is_empty());
        let verdict = Graph {
            title: lines.next().unwrap_or_default(),
            notes: lines.collect(),
            ..Graph::default()
        };
        let orders = self.orders().filter_map(|(_, title, story)| {
            Some(picture::run(title, story.recorded.as_ref()?, view, picture::MAX_EVENTS))
        });
        Some(Vec::from_iter(orders)).filter(|orders| !orders.is_empty()).unwrap_or(vec![verdict])
    }

    fn default_view(&self) -> View {
        View::Hasse
    }

    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut sheets: Vec<_> = self
            .orders()
            .filter_map(|(side, title, story)| Sheet::run(&title, story, &self.models[side].source))
            .collect();
        if sheets.is_empty() {
            sheets.extend(self.pictures(View::Hasse).iter().map(Sheet::picture));
        }
        page::write(
            &format!("{} against {}", self.name(0), self.name(1)),
            &super::to_string(|out| self.summary(out)),
            sheets,
            out,
        )
    }
}
