//! What `unfold` shows.

use super::page::{self, Sheet};
use super::views::{self, View};
use super::{Json, Report, picture, run, table, trace};
use crate::analysis::Loaded;
use crate::analysis::view::process::Process;
use crate::analysis::view::unfolded::Unfolded;
use crate::base::text::{counted, grouped, joined, listed, printable, shorten};
use crate::engines::unfold::Companion;
use crate::output::draw::{Graph, Look, Shape};
use serde_json::json;
use std::io::{self, Write};

/// Up to this many events, the text lists them.
const LISTED: usize = 60;

pub struct UnfoldReport<'a> {
    pub model: &'a Loaded,
    pub unfolded: &'a Unfolded,
}

fn companion_text(companion: Companion) -> String {
    if let Companion::Event(id) = companion { format!("e{id}") } else { "the start".into() }
}

/// For each of the first `count` events, the earlier ones that want one of its conditions; for each condition the last.
fn rivals(process: &Process, count: usize) -> Vec<Vec<u32>> {
    let mut last = rustc_hash::FxHashMap::default();
    let of = |(id, event): (u32, &crate::analysis::view::process::Event)| {
        let mut rivals: Vec<u32> =
            event.preset.iter().filter_map(|&condition| last.insert(condition, id)).collect();
        rivals.sort_unstable();
        rivals.dedup();
        rivals
    };
    (0..).zip(&process.events).take(count).map(of).collect()
}

impl UnfoldReport<'_> {
    fn title(&self) -> String {
        format!("Unfolding of {}", printable(&self.model.source.name))
    }

    fn notes(&self) -> Vec<String> {
        let Unfolded { events, conditions, limit, .. } = *self.unfolded;
        let size = format!(
            "{} ({}) and {}",
            counted(events, "event"),
            counted(self.unfolded.cutoffs(), "cut-off"),
            counted(conditions, "condition")
        );
        let mut notes = vec![limit.map_or(format!("A complete prefix of {size}."), |limit| {
            format!("Not complete: stopped by {limit}, with {size}.")
        })];
        notes.extend(self.unfolded.is_unbounded.then(|| {
            "The net is unbounded, so it has no finite complete prefix; `explore` shows why.".into()
        }));
        notes.extend(self.unfolded.is_counted.then(|| {
            "Each condition is a place with its number of tokens (--tokens counted).".into()
        }));
        notes
    }

    fn picture(&self, process: &Process, view: View, limit: usize) -> Graph {
        let mut graph = if view == View::Hasse {
            views::hasse(process, limit)
        } else {
            picture::occurrence_net(process, limit)
        };
        let count = process.events.len().min(limit);
        for (id, (companion, rivals)) in
            self.unfolded.companions.iter().zip(rivals(process, count)).enumerate()
        {
            rivals.into_iter().for_each(|rival| graph.link(rival as usize, id, Look::Conflict, ""));
            let Some(companion) = *companion else { continue };
            (graph.nodes[id].look, graph.nodes[id].detail) = (
                Look::Cutoff,
                format!("e{id} ≈ {}", companion_text(companion).replace("the ", "")),
            );
            if let Companion::Event(companion) = companion {
                graph.edges.extend(((companion as usize) < count).then(|| {
                    crate::output::draw::Edge {
                        from: id,
                        to: companion as usize,
                        look: Look::Companion,
                        label: String::new(),
                    }
                }));
            }
        }
        graph.legend.extend([
            (Shape::Box, Look::Cutoff, "cut-off: its state was seen before"),
            (Shape::Box, Look::Companion, "to its companion"),
            (Shape::Box, Look::Conflict, "in conflict"),
        ]);
        Graph { title: self.title(), notes: [self.notes(), graph.notes].concat(), ..graph }
    }

    fn verdict(&self) -> Option<String> {
        Some(match (self.unfolded.deadlock?, &self.unfolded.witness) {
            (_, Some(witness)) => {
                format!(
                    "A dead state is reachable, by this run of {}.",
                    counted(witness.steps, "step")
                )
            }
            (Some(true), None) => "A dead state is reachable.".into(),
            (Some(false), None) => "No dead state is reachable.".into(),
            (None, None) => "Whether a dead state is reachable is not known.".into(),
        })
    }
}

impl Report for UnfoldReport<'_> {
    fn text(&self, out: &mut dyn Write, brief: bool) -> io::Result<()> {
        writeln!(out, "{}\n{}", self.title(), self.notes().join("\n"))?;
        if let Some(process) = self
            .unfolded
            .process
            .as_ref()
            .filter(|process| (1..=LISTED).contains(&process.events.len()))
        {
            let ids = |events: &[u32]| listed(events.iter().map(|id| format!("e{id}")), 8);
            let competes = |a: usize, b: usize| {
                a != b
                    && process.events[a]
                        .preset
                        .iter()
                        .any(|condition| process.events[b].preset.contains(condition))
            };
            let rows = process.events.iter().enumerate().map(|(id, event)| {
                let rivals = Vec::from_iter(
                    (0..process.events.len() as u32).filter(|&other| competes(id, other as usize)),
                );
                let companion =
                    self.unfolded.companions[id].map(companion_text).unwrap_or_default();
                [
                    format!("e{id}"),
                    shorten(&process.caption(event), 60).into_owned(),
                    ids(&process.order.causes[id]),
                    ids(&rivals),
                    companion,
                ]
            });
            writeln!(out)?;
            table::write(out, &["event", "step", "after", "competes with", "cut-off, as"], rows)?;
        }
        self.verdict().iter().try_for_each(|verdict| writeln!(out, "\n{verdict}"))?;
        self.unfolded
            .witness
            .iter()
            .try_for_each(|witness| writeln!(out).and_then(|()| run::tell(out, witness, brief)))
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (unfolded, mut json) = (self.unfolded, Json::begin(out)?);
        json.key("event_count", unfolded.events)?
            .key("condition_count", unfolded.conditions)?
            .key("cutoff_count", unfolded.cutoffs())?;
        json.completeness(unfolded.limit)?
            .optional("deadlock", unfolded.deadlock)?
            .key("tokens", if unfolded.is_counted { "counted" } else { "each" })?;
        json.witness(self.model, unfolded.witness.as_ref())?;
        if let Some(process) = &unfolded.process {
            let event = |(id, companion): (usize, &Option<Companion>)| {
                let mut row = json!(trace::event_row(process, id, None));
                (row["preset"], row["cutoff"]) =
                    (json!(process.events[id].preset[..]), companion.is_some().into());
                row["companion"] = if let Some(Companion::Event(id)) = companion {
                    json!(id)
                } else {
                    json!(null)
                };
                row
            };
            let condition = |id: u32| {
                let mut row = json!(trace::condition_row(process, id));
                row.as_object_mut().map(|row| row.remove("consumer"));
                row
            };
            json.list("events", unfolded.companions.iter().enumerate().map(event))?
                .list("conditions", (0..process.conditions.len() as u32).map(condition))?;
        }
        json.end()
    }

    fn has_views(&self) -> bool {
        true
    }

    fn pictures(&self, view: View) -> Vec<Graph> {
        self.unfolded
            .process
            .iter()
            .map(|process| self.picture(process, view, picture::MAX_EVENTS))
            .collect()
    }

    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        let prefix = self.unfolded.process.iter().map(|process| {
            let [net, hasse] =
                [View::Net, View::Hasse].map(|view| self.picture(process, view, page::MAX_EVENTS));
            Sheet::process(process, [&net, &hasse], &self.unfolded.companions, &self.model.source)
        });
        let title = |steps: u64| format!("A run to a dead state, in {} steps", grouped(steps));
        let witness = self
            .unfolded
            .witness
            .iter()
            .filter_map(|story| Sheet::run(&title(story.steps), story, &self.model.source));
        page::write(
            &self.title(),
            &joined(self.verdict(), "").replace("this run", "a run"),
            prefix.chain(witness).collect(),
            out,
        )
    }

    fn pnml(&self, out: &mut dyn Write) -> io::Result<()> {
        self.unfolded
            .process
            .iter()
            .try_for_each(|process| super::net::occurrence_pnml(process, &self.title(), out))
    }
}
