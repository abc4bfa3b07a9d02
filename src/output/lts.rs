//! What `lts` shows.

use super::aut::Automaton;
use super::views::View;
use super::{Json, Report, explore, table};
use crate::base::limit::Limit;
use crate::base::text::{counted, printable, shorten};
use crate::engines::explore::StateKind;
use crate::output::draw::Graph;
use crate::semantics::lts::System;
use crate::semantics::lts::graph::Lts;
use serde_json::json;
use std::io::{self, Write};

/// How many states the text lists unless it is asked for by name.
const LISTED: usize = 40;

/// What the free variables of a target state are called at the source. `None` for one that no longer matters.
type Renaming = Vec<Option<String>>;

pub struct LtsReport {
    title: String,
    count: usize,
    /// The first states in words.
    states: Vec<(String, StateKind)>,
    edges: Vec<(u32, Box<str>, u32)>,
    /// For each edge whose target numbers its variables differently: what its `v1`, `v2`, … are called before it.
    renamings: Vec<Option<Renaming>>,
    limit: Option<Limit>,
}

impl LtsReport {
    /// Puts the first `worded` states into words.
    pub fn new(title: String, system: &mut System, lts: &Lts, worded: usize) -> LtsReport {
        let (mut has_edges, budget) = (vec![false; lts.states.len()], system.budget.for_report());
        lts.transitions.iter().for_each(|each| has_edges[each.from as usize] = true);
        let kind = |id: usize| {
            if id >= lts.expanded {
                StateKind::Open
            } else if has_edges[id] {
                StateKind::Live
            } else {
                StateKind::Finished
            }
        };
        let states = lts
            .states
            .iter()
            .take(worded)
            .enumerate()
            .map(|(id, state)| {
                (budget.words(|| shorten(&system.text(state), 100_000).into_owned()), kind(id))
            })
            .collect();
        let edge = |each: &crate::semantics::lts::graph::Transition| {
            let known = lts.states[each.from as usize].names.len() as u64;
            let is_same = each
                .names
                .iter()
                .zip(1..)
                .all(|(name, slot)| name.is_some_and(|name| name.serial() == slot));
            let renaming = (!is_same).then(|| {
                each.names.iter().map(|name| name.map(|name| system.spell(name))).collect()
            });
            (
                (
                    each.from,
                    each.action
                        .text(&|name| system.spell(name), |name| name.serial() > known)
                        .into(),
                    each.to,
                ),
                renaming,
            )
        };
        let (edges, renamings) = lts.transitions.iter().map(edge).unzip();
        LtsReport {
            title: printable(&title).into_owned(),
            count: lts.states.len(),
            states,
            edges,
            renamings,
            limit: lts.limit,
        }
    }

    fn size(&self) -> String {
        let size = format!(
            "{} and {}",
            counted(self.count, "state"),
            counted(self.edges.len(), "transition")
        );
        self.limit.map_or(size.clone(), |limit| format!("{size} so far; stopped by {limit}"))
    }
}

impl Report for LtsReport {
    fn text(&self, out: &mut dyn Write, brief: bool) -> io::Result<()> {
        writeln!(out, "{}: {}.", self.title, self.size())?;
        let (shown, mut edges) = (
            if brief { self.states.len().min(LISTED) } else { self.states.len() },
            self.edges.iter().zip(&self.renamings).peekable(),
        );
        for (id, (text, _)) in self.states[..shown].iter().enumerate() {
            writeln!(out, "\ns{id} = {}", printable(&shorten(text, 400)))?;
            let row = |((_, label, to), renaming): (&(_, Box<str>, u32), &Option<Renaming>)| {
                let names = renaming
                    .iter()
                    .flatten()
                    .map(|name| name.as_deref().unwrap_or("_"))
                    .collect::<Vec<_>>()
                    .join(", ");
                [
                    label.to_string(),
                    "→".into(),
                    if names.is_empty() { format!("s{to}") } else { format!("s{to}[{names}]") },
                ]
            };
            table::write(
                out,
                &[],
                std::iter::from_fn(|| edges.next_if(|((from, ..), _)| *from as usize == id))
                    .map(row)
                    .collect::<Vec<_>>()
                    .iter(),
            )?;
        }
        if self.renamings.iter().flatten().any(|names| !names.is_empty()) {
            writeln!(
                out,
                "\ns1[a, b] is s1 with a for its v1 and b for its v2; `_` stands for any name."
            )?;
        }
        if shown < self.count {
            writeln!(out, "\nOnly the first {shown} states are listed; `--format text` lists all.")
        } else {
            Ok(())
        }
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut json = Json::begin(out)?;
        json.key("states", self.count)?.key("edges", self.edges.len())?.completeness(self.limit)?;
        json.list(
            "graph_states",
            self.states.iter().enumerate().map(|(id, (text, _))| json!({"id": id, "term": text})),
        )?;
        let edge = |((from, label, to), names): (&(u32, Box<str>, u32), _)| json!({"from": from, "label": label, "to": to, "names": names});
        json.list("graph_edges", self.edges.iter().zip(&self.renamings).map(edge))?.end()
    }

    fn pictures(&self, _: View) -> Vec<Graph> {
        let mut graph =
            explore::draw_states(self.title.clone(), self.size(), &self.states, &self.edges);
        graph
            .legend
            .iter_mut()
            .filter(|entry| entry.1 == crate::output::draw::Look::Finished)
            .for_each(|entry| entry.2 = "no transitions");
        vec![graph]
    }

    fn automaton(&self) -> Option<Automaton<'_>> {
        Some(Automaton { states: self.count, edges: &self.edges, silent: Some("τ") })
    }
}
