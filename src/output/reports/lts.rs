//! What `lts` shows.

use crate::analysis::lts::{Renaming, TransitionSystem};
use crate::analysis::shared::graph::{GraphEdge, GraphStateId};
use crate::base::json::JsonWriter;
use crate::base::text::{counted, joined, printable, shorten};
use crate::output::aut::Automaton;
use crate::output::draw::Panel;
use crate::output::format::{Detail, Diagram, Format};
use crate::output::pictures::states::{self, Captions};
use crate::output::render::Render;
use crate::output::table;
use serde::Serialize;
use std::io::{self, Write};

/// How many states the text lists unless it is to be full.
const STATES_LISTED: usize = 40;
const TERM_LENGTH: usize = 400;

#[derive(Serialize)]
struct StateRow<'a> {
    id: GraphStateId,
    term: &'a str,
}

#[derive(Clone, Copy, Serialize)]
struct EdgeRow<'a> {
    from: GraphStateId,
    label: &'a str,
    names: Option<&'a Renaming>,
    to: GraphStateId,
}

impl EdgeRow<'_> {
    fn cells(self) -> [String; 3] {
        let names = self.names.into_iter().flatten().map(|name| name.as_deref().unwrap_or("_"));
        let names = joined(names, ", ");
        let to = self.to;
        let target = if names.is_empty() { format!("s{to}") } else { format!("s{to}[{names}]") };
        [self.label.into(), "→".into(), target]
    }
}

fn edge_rows(system: &TransitionSystem) -> impl Iterator<Item = EdgeRow<'_>> {
    let edges = system.graph.edges.iter().zip(&system.renamings);
    edges.map(|(GraphEdge { from, label, to }, names)| EdgeRow {
        from: *from,
        label,
        names: names.as_ref(),
        to: *to,
    })
}

impl Render for TransitionSystem {
    fn text(&self, detail: Detail, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}: {}.", printable(&self.title), size(self))?;

        let wanted = if detail == Detail::Full { usize::MAX } else { STATES_LISTED };
        let listed = self.graph.states.len().min(wanted);
        let mut edges = edge_rows(self).peekable();
        for (id, state) in self.graph.states.iter_enumerated().take(listed) {
            writeln!(out, "\ns{id} = {}", printable(&shorten(&state.text, TERM_LENGTH)))?;
            let mut rows = Vec::new();
            while let Some(edge) = edges.next_if(|edge| edge.from == id) {
                rows.push(edge.cells());
            }
            table::write(out, &[], rows.iter())?;
        }

        if self.renamings.iter().flatten().any(|names| !names.is_empty()) {
            let key = "s1[a, b] is s1 with a for its v1 and b for its v2; `_` stands for any name";
            writeln!(out, "\n{key}.")?;
        }
        if listed < self.states() {
            let advice = "`--format text` lists all";
            writeln!(out, "\nOnly the first {listed} states are listed; {advice}.")?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let states = self.graph.states.iter_enumerated();

        let mut json = JsonWriter::begin(out)?;
        json.key("states", self.states())?;
        json.key("edges", self.graph.edges.len())?;
        json.completeness(self.limit())?;
        json.list("graph_states", states.map(|(id, state)| StateRow { id, term: &state.text }))?;
        json.list("graph_edges", edge_rows(self))?;
        json.end()
    }

    fn pictures(&self, _: Diagram) -> Vec<Panel> {
        if self.graph.states.is_empty() && self.states() > 0 {
            return Vec::new();
        }
        let title = printable(&self.title).into_owned();
        let captions = Captions { title, size: size(self), finished: "no transitions" };
        vec![states::picture(captions, &self.graph).into()]
    }

    fn automaton(&self) -> Option<Automaton<'_>> {
        Some(Automaton {
            net: None,
            states: self.states(),
            edges: &self.graph.edges,
            silent: Some("τ"),
        })
    }

    fn losses(&self, format: Format) -> Vec<&'static str> {
        if format != Format::Aut || self.limit().is_none() {
            return Vec::new();
        }
        vec!["warning: the system is not complete, so the .aut graph is only a part of the whole"]
    }
}

fn size(system: &TransitionSystem) -> String {
    let states = counted(system.states(), "state");
    let transitions = counted(system.graph.edges.len(), "transition");
    match system.limit() {
        Some(limit) => format!("{states} and {transitions} so far; stopped by {limit}"),
        None => format!("{states} and {transitions}"),
    }
}
