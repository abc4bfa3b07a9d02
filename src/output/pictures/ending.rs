//! How a run ends, in its pictures: who is stuck, who waits for whom, and what a witness is about.

use super::occurrence::entry;
use crate::analysis::shared::stuck::Cause;
use crate::analysis::shared::summary::{Recorded, RunSummary};
use crate::base::id::{ConditionId, EventId};
use crate::output::draw::{Graph, LegendEntry, Look, Node, NodeId, Scene, Shape, ring};
use crate::output::pictures::actors::tint;
use crate::output::stuck_text;
use rustc_hash::FxHashMap;

/// A larger circle is not drawn by itself.
const MAX_CIRCLE: usize = 12;

/// `None` unless the first `limit` events are the whole run.
fn whole(run: &RunSummary, limit: usize) -> Option<&Recorded> {
    run.recorded.as_ref().filter(|recorded| recorded.net.events.len() <= limit)
}

/// The tokens that stand out at the end of a picture of the first `limit` events.
pub fn last_looks(run: &RunSummary, limit: usize) -> FxHashMap<ConditionId, Look> {
    let mut looks = FxHashMap::default();
    let Some(Recorded { stuck, net, .. }) = whole(run, limit) else { return looks };
    for blockage in &stuck.blockages {
        if !matches!(blockage.cause, Cause::Message(_))
            && !net.molecule(blockage.token).is_replicated
        {
            looks.insert(blockage.token, Look::Stuck);
        }
    }
    looks.extend(stuck.shortages.iter().map(|shortage| (shortage.token, Look::Stuck)));
    let idle =
        run.repeat().into_iter().flat_map(|repeat| repeat.ignored.iter().chain(&repeat.starved));
    looks.extend(idle.map(|&id| (id, Look::Stuck)));
    looks.extend(run.claim.iter().flat_map(|claim| &claim.tokens).map(|&id| (id, Look::Goal)));
    looks
}

/// The look of an event of a witness's loop, and otherwise its own.
pub fn event_look(run: &RunSummary, event: EventId, own: Look) -> Look {
    if run.repeat().is_some_and(|repeat| repeat.has(event)) { Look::Loop } else { own }
}

/// `shape` is that of events.
pub fn loop_entry(shape: Shape) -> LegendEntry {
    entry(shape, Look::Loop, "repeats for ever")
}

/// Each token at the end of a loop, with the one that it takes the place of.
pub fn returns(run: &RunSummary, limit: usize) -> &[[ConditionId; 2]] {
    run.repeat().filter(|_| whole(run, limit).is_some()).map_or(&[], |repeat| &repeat.returns)
}

/// Each token of the circle of waits, with the one that it waits for.
pub fn waits(run: &RunSummary, limit: usize) -> Vec<[ConditionId; 2]> {
    let circle = whole(run, limit).map(stuck_text::circle).unwrap_or_default();
    let next = circle.iter().cycle().skip(1);
    circle.iter().zip(next).map(|(waiter, awaited)| [waiter.token, awaited.token]).collect()
}

/// `shape` is that of tokens.
pub fn legend(shape: Shape) -> [LegendEntry; 3] {
    [
        entry(shape, Look::Goal, "what the run shows"),
        entry(shape, Look::Stuck, "waits for ever"),
        entry(shape, Look::Waits, "waits for"),
    ]
}

/// The circle of waits by itself, if there is one.
pub fn circle(recorded: &Recorded) -> Option<Scene> {
    let circle = stuck_text::circle(recorded);
    if !(2..=MAX_CIRCLE).contains(&circle.len()) {
        return None;
    }
    let mut graph = Graph::default();
    for waiter in &circle {
        let node = Node::new(format!("c{}", waiter.token), Shape::Pill, Look::Plain, &waiter.name);
        let tint = recorded.actors.as_ref().map(|actors| tint(actors.holder(waiter.token)));
        let node = graph.add(Node { tint, ..node.detail(&waiter.wait) });
        graph.link(node, NodeId::new((node.index() + 1) % circle.len()), Look::Waits, "");
    }
    Some(Scene::of_layout(&graph, ring(&graph)))
}
