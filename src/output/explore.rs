//! What `explore` shows.

use super::aut::Automaton;
use super::page::Sheet;
use super::views::View;
use super::{Json, Report, run, table};
use crate::analysis::view::explored::{Explored, Witness};
use crate::analysis::view::run::Story;
use crate::analysis::{AnyNet, Loaded};
use crate::base::text::{counted, grouped, listed, printable, shorten};
use crate::engines::explore::{End, Options, StateKind};
use crate::models::petri::PtNet;
use crate::output::draw::{Graph, Look, Node, Shape};
use crate::semantics::Observed;
use serde_json::json;
use std::io::{self, Write};

/// How many states a picture shows, and up to how many JSON has the graph unasked.
pub const DRAWN_STATES: usize = 300;
const DRAWN_EDGES: usize = 1_500;
const BOUNDS_SHOWN: usize = 12;

pub struct ExploreReport<'a> {
    pub model: &'a Loaded,
    pub options: &'a Options,
    pub explored: &'a Explored,
    /// The channel or place that was asked for.
    pub goal: Option<&'a str>,
}

pub fn state_graph(title: String, explored: &Explored) -> Graph {
    let size = format!(
        "{}, {}",
        counted(explored.counts.states, "state"),
        counted(explored.counts.edges, "edge")
    );
    draw_states(
        title,
        if explored.is_complete() {
            size
        } else {
            format!("{size} so far; the search was not finished")
        },
        &explored.states,
        &explored.edges,
    )
}

/// The states nearest the start. They are numbered breadth first, and the edges are in the order of their sources.
pub fn draw_states(
    title: String,
    size: String,
    states: &[(String, StateKind)],
    all_edges: &[(u32, Box<str>, u32)],
) -> Graph {
    let mut graph = Graph { title, notes: vec![size], ..Graph::default() };
    let edges = || {
        all_edges.iter().take(DRAWN_EDGES).take_while(|(_, _, to)| (*to as usize) < DRAWN_STATES)
    };
    let count = edges().map(|&(_, _, to)| to as usize + 1).max().unwrap_or(1).min(states.len());
    // Only states before the source of the first edge left out have all their edges.
    let whole = all_edges.get(edges().count()).map_or(count, |&(from, ..)| from as usize);
    for (id, (text, kind)) in states[..count].iter().enumerate() {
        let look = match kind {
            StateKind::Stuck => Look::Stuck,
            StateKind::Finished => Look::Finished,
            StateKind::Open => Look::Open,
            StateKind::Live if id >= whole => Look::Open,
            StateKind::Live if id == 0 => Look::Initial,
            StateKind::Live => Look::Plain,
        };
        let node = Node::new(format!("s{id}"), Shape::Pill, look, text);
        graph.add(if count <= 40 {
            node.detail(&format!("s{id}"))
        } else {
            Node { label: format!("s{id}"), ..node }
        });
    }
    edges()
        .for_each(|(from, label, to)| graph.link(*from as usize, *to as usize, Look::Plain, label));
    if graph.has(Look::Open) {
        graph.notes.push(format!("Only the first {} are drawn.", counted(count, "state")));
    }
    graph.legend = vec![
        (Shape::Pill, Look::Initial, "start"),
        (Shape::Pill, Look::Finished, "finished"),
        (Shape::Pill, Look::Stuck, "stuck"),
        (Shape::Pill, Look::Open, "has edges that are not drawn"),
    ];
    graph
}

impl ExploreReport<'_> {
    /// The run that answers what was asked: the way to the goal if there is one, else to a stuck state.
    pub fn witness(&self) -> Option<&Story> {
        if self.goal.is_some() { &self.explored.goal } else { &self.explored.stuck }
            .as_ref()?
            .story
            .as_ref()
            .ok()
    }

    fn name(&self) -> String {
        printable(&self.model.source.name).into_owned()
    }

    /// The net, if the search has seen enough of it to speak of bounds and dead transitions.
    fn whole_net(&self) -> Option<&PtNet> {
        match &self.model.net {
            AnyNet::Plain(net) if self.explored.is_complete() && !self.options.stubborn => {
                Some(net)
            }
            _ => None,
        }
    }

    fn bounds<'a>(&'a self, net: &'a PtNet) -> impl Iterator<Item = (&'a str, u64)> {
        net.places
            .iter()
            .zip(&self.explored.counts.bounds)
            .filter(|(place, _)| !place.is_room)
            .map(|(place, &bound)| (&net.symbols[place.id], bound))
    }

    fn never_fired<'a>(&'a self, net: &'a PtNet) -> impl Iterator<Item = &'a str> {
        net.transitions
            .iter()
            .filter(|transition| {
                !self.explored.counts.labels[Observed::of(transition.id).0 as usize]
            })
            .map(|transition| &net.symbols[transition.id])
    }

    fn summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let (counts, partial) =
            (&self.explored.counts, if self.explored.is_complete() { "" } else { " so far" });
        let reduced = if self.options.stubborn { " in the reduced graph" } else { "" };
        writeln!(
            out,
            "{}: {} and {}{reduced}{partial}.",
            self.name(),
            counted(counts.states, "state"),
            counted(counts.edges, "edge")
        )?;
        match counts.finished + counts.stuck {
            0 if self.explored.is_complete() => {
                writeln!(out, "No state is dead: something can always happen.")?
            }
            0 => writeln!(out, "No dead state among them, which says nothing of the rest.")?,
            dead => writeln!(
                out,
                "{}{partial}: {} finished, {} stuck.",
                counted(dead, "dead state"),
                grouped(counts.finished),
                grouped(counts.stuck)
            )?,
        }
        match counts.end {
            End::Limit(limit) => writeln!(
                out,
                "The search was stopped by {limit}, {} from the start.",
                counted(counts.depth, "step")
            )?,
            End::Answered => writeln!(out, "The search stopped once the question was answered.")?,
            End::Complete | End::Unbounded => {}
        }
        if let Some(pump) = &self.explored.unbounded {
            let start = if pump.first.is_empty() {
                "From the start".into()
            } else {
                format!("After {}", listed(&pump.first, 60))
            };
            let gains = listed(
                pump.gains
                    .iter()
                    .map(|(place, gain)| format!("{} to {place}", counted(gain, "token"))),
                12,
            );
            let sentence = format!(
                "{start}, the sequence {} can be repeated for ever. Each time it adds {gains}.",
                listed(&pump.repeated, 60)
            );
            writeln!(out, "\nThe net is unbounded.\n{}", printable(&sentence))?;
        } else if !counts.growth.is_empty() {
            writeln!(out, "\nThese keep growing, so there may be no end of states:")?;
            let row = |(kind, half, far): &(String, u64, u64)| {
                [
                    shorten(kind, 64).into_owned(),
                    format!("{} half way, {} at the farthest state", grouped(half), grouped(far)),
                ]
            };
            table::write(out, &[], counts.growth.iter().take(5).map(row))?;
        }
        self.whole_net().map_or(Ok(()), |net| self.net_summary(net, out))
    }

    fn net_summary(&self, net: &PtNet, out: &mut dyn Write) -> io::Result<()> {
        let mut by_bound = std::collections::BTreeMap::<u64, Vec<&str>>::new();
        self.bounds(net).for_each(|(place, bound)| by_bound.entry(bound).or_default().push(place));
        writeln!(
            out,
            "\nThe most tokens on each place{}:",
            if by_bound.keys().all(|&bound| bound <= 1) { " (the net is safe)" } else { "" }
        )?;
        table::write(
            out,
            &[],
            by_bound
                .iter()
                .rev()
                .map(|(bound, places)| [grouped(bound), listed(places, BOUNDS_SHOWN)]),
        )?;
        match listed(self.never_fired(net), 40).as_str() {
            "" => writeln!(out, "Every transition can fire."),
            never => writeln!(out, "These transitions never fire: {}.", printable(never)),
        }
    }
}

fn tell(heading: &str, witness: &Witness, brief: bool, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{heading} takes {}.\n", counted(witness.steps, "step"))?;
    match &witness.story {
        Ok(story) => run::tell(out, story, brief),
        Err(limit) => writeln!(out, "It cannot be shown as a run: that passes {limit}."),
    }
}

impl Report for ExploreReport<'_> {
    fn text(&self, out: &mut dyn Write, brief: bool) -> io::Result<()> {
        self.summary(out)?;
        if let Some(goal) = self.goal.map(printable) {
            let event = if self.explored.plain {
                format!("{goal} is marked")
            } else {
                format!("a send on {goal} is offered")
            };
            match &self.explored.goal {
                Some(witness) => {
                    tell(&format!("Yes: {event}. A shortest way there"), witness, brief, out)?
                }
                None if self.explored.is_complete() => {
                    writeln!(out, "\nNo: there is no reachable state in which {event}.")?
                }
                None => {
                    writeln!(out, "\nNot known: there is no state among these in which {event}.")?
                }
            }
        }
        let stuck = self
            .explored
            .stuck
            .as_ref()
            .filter(|_| self.goal.is_none() || self.options.seeks_stuck);
        stuck.map_or(Ok(()), |witness| tell("A shortest way to get stuck", witness, brief, out))
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (explored, counts, mut json) =
            (self.explored, &self.explored.counts, Json::begin(out)?);
        let dead = counts.finished + counts.stuck;
        json.key("states", counts.states)?.key("edges", counts.edges)?.key("dead_states", dead)?;
        json.key("finished_states", counts.finished)?
            .key("stuck_states", counts.stuck)?
            .key("deadlock", explored.verdict(dead > 0))?;
        json.key("complete", explored.is_complete())?.optional(
            "limit",
            if let End::Limit(limit) = counts.end { Some(limit.key()) } else { None },
        )?;
        json.key("depth", counts.depth)?
            .optional("reduced", self.options.stubborn.then_some(true))?;
        json.optional("reachable", self.goal.map(|_| explored.verdict(explored.goal.is_some())))?;
        let gains = |pump: &crate::analysis::view::explored::Unbounded| {
            serde_json::Map::from_iter(
                pump.gains.iter().map(|(place, gain)| (place.clone(), (*gain).into())),
            )
        };
        json.optional(
            "unbounded",
            explored
                .unbounded
                .as_ref()
                .map(|pump| json!({"first": pump.first, "repeated": pump.repeated, "gains": gains(pump)})),
        )?;
        json.optional(
            "growing",
            Some(Vec::from_iter(counts.growth.iter().take(5).map(|growth| &growth.0)))
                .filter(|kinds| !kinds.is_empty()),
        )?;
        if let Some(net) = self.whole_net() {
            json.key("bounds", std::collections::BTreeMap::from_iter(self.bounds(net)))?
                .key("never_fired", Vec::from_iter(self.never_fired(net)))?;
        }
        json.witness(self.model, self.witness())?;
        if explored.has_whole_graph() {
            let kind = |kind: &StateKind| match kind {
                StateKind::Finished => Some("finished"),
                StateKind::Stuck => Some("stuck"),
                StateKind::Live | StateKind::Open => None,
            };
            json.list(
                "graph_states",
                explored.states.iter().enumerate().map(
                    |(id, (text, dead))| json!({"id": id, "solution": text, "dead": kind(dead)}),
                ),
            )?;
            json.list(
                "graph_edges",
                explored
                    .edges
                    .iter()
                    .map(|(from, label, to)| json!({"from": from, "label": label, "to": to})),
            )?;
        }
        json.end()
    }

    fn pictures(&self, _: View) -> Vec<Graph> {
        vec![state_graph(format!("States of {}", self.name()), self.explored)]
    }

    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        let witnesses = [
            (&self.explored.goal, format!("A shortest way to {}", self.goal.unwrap_or(""))),
            (&self.explored.stuck, "A shortest way to get stuck".into()),
        ];
        let runs = witnesses.into_iter().filter_map(|(witness, title)| {
            Sheet::run(&title, witness.as_ref()?.story.as_ref().ok()?, &self.model.source)
        });
        let sheets = runs.chain(self.pictures(View::Net).iter().map(Sheet::picture)).collect();
        super::page::write(&self.name(), &super::to_string(|out| self.summary(out)), sheets, out)
    }

    fn automaton(&self) -> Option<Automaton<'_>> {
        // A plain net has no silent step, whatever its transitions are called.
        let silent = (!self.explored.plain).then_some("τ");
        Some(Automaton { states: self.explored.states.len(), edges: &self.explored.edges, silent })
    }
}
