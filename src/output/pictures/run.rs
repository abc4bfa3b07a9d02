//! Any diagram of a run, with its title and figures.

use super::{links, occurrence};
use crate::analysis::shared::summary::RunSummary;
use crate::output::draw::Graph;
use crate::output::format::Diagram;
use crate::output::run_text;

/// The first `limit` events. `None` if the run was not recorded.
pub fn picture(title: &str, run: &RunSummary, diagram: Diagram, limit: usize) -> Option<Graph> {
    let recorded = run.recorded.as_ref()?;
    let net = &recorded.net;
    let actors = recorded.actors.as_ref();
    let words = run.model.vocabulary();
    let mut graph = match diagram {
        Diagram::Net => occurrence::with_conditions(net, actors, words, limit),
        Diagram::Hasse => occurrence::hasse(net, actors, limit),
        Diagram::Links(fired) => {
            links::picture(net, words, fired.unwrap_or(usize::MAX).min(net.events.len()))
        }
    };
    graph.title = title.into();
    graph.notes.insert(0, run_text::figures(recorded));
    Some(graph)
}
