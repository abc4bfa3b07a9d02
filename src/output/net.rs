//! What `net` shows, and `check` of a plain net: places, transitions and the first marking.

use super::views::View;
use super::{Json, Report, table};
use crate::analysis::Loaded;
use crate::base::limit::Limit;
use crate::base::text::{counted, grouped, joined, printable, shorten};
use crate::models::petri::{PtNet, write};
use crate::output::draw::{Graph, Look, Node, Shape};
use serde_json::{Value, json};
use std::io::{self, Write};

/// How many transitions a picture shows.
const DRAWN: usize = 600;
/// How many places and transitions a brief text lists.
const LISTED: usize = 30;

pub struct NetReport<'a> {
    pub model: &'a Loaded,
    pub net: &'a PtNet,
    /// The ordinary net that is written as PNML or `.ll_net`.
    pub exported: Option<&'a PtNet>,
    /// Whether the places are molecules, and counts may be ω.
    pub is_molecular: bool,
    pub limit: Option<Limit>,
}

impl NetReport<'_> {
    fn is_omega(&self, count: u64) -> bool {
        self.is_molecular && count == PtNet::OMEGA
    }

    fn count(&self, count: u64) -> String {
        if self.is_omega(count) { "ω".into() } else { grouped(count) }
    }

    fn id(&self, place: u32) -> &str {
        &self.net.symbols[self.net.places[place as usize].id]
    }

    fn notes(&self) -> Vec<String> {
        let sizes = [
            counted(self.net.places.len(), "place"),
            counted(self.net.transitions.len(), "transition"),
            counted(self.net.arc_count(), "arc"),
        ];
        let cut = self.limit.map(|limit| format!("Cut off by {limit}: the reachable net goes on."));
        [sizes.join(", ")].into_iter().chain(cut).collect()
    }
}

impl Report for NetReport<'_> {
    fn text(&self, out: &mut dyn Write, brief: bool) -> io::Result<()> {
        let (net, shown) = (self.net, if brief { LISTED } else { usize::MAX });
        writeln!(out, "{}: {}\n", printable(&self.model.source.name), self.notes().join("\n"))?;
        let name =
            |name: &Option<Box<str>>| shorten(name.as_deref().unwrap_or(""), 90).into_owned();
        let places = net.places.iter().take(shown).map(|place| {
            [net.symbols[place.id].into(), self.count(place.initial), name(&place.name)]
        });
        table::write(
            out,
            &["place", "tokens", if self.is_molecular { "molecule" } else { "name" }],
            places,
        )?;
        writeln!(out)?;
        let term = |&(place, weight): &(u32, u64)| {
            if weight == 1 {
                self.id(place).into()
            } else {
                format!("{}*{}", self.count(weight), self.id(place))
            }
        };
        let side = |arcs: &[(u32, u64)]| {
            if arcs.is_empty() {
                "0".into()
            } else {
                shorten(&joined(arcs.iter().map(term), " + "), 60).into_owned()
            }
        };
        let transitions = net.transitions.iter().take(shown).map(|each| {
            [net.symbols[each.id].into(), name(&each.name), side(&each.pre), side(&each.post)]
        });
        table::write(
            out,
            &["transition", if self.is_molecular { "step" } else { "name" }, "takes", "gives"],
            transitions,
        )?;
        if net.places.len().max(net.transitions.len()) > shown {
            writeln!(
                out,
                "\nOnly the first {shown} of each are listed; `--format text` lists all."
            )?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let count =
            |count: u64| if self.is_omega(count) { Value::from("omega") } else { count.into() };
        let arcs = |arcs: &[(u32, u64)]| {
            serde_json::Map::from_iter(
                arcs.iter().map(|&(place, weight)| (self.id(place).into(), count(weight))),
            )
        };
        let (net, mut json) = (self.net, Json::begin(out)?);
        json.key("place_count", net.places.len())?
            .key("transition_count", net.transitions.len())?
            .key("arc_count", net.arc_count())?
            .completeness(self.limit)?;
        json.list(
            "places",
            net.places
                .iter()
                .map(|place| json!({"id": net.symbols[place.id], "name": place.name, "tokens": count(place.initial)})),
        )?;
        json.list("transitions", net.transitions.iter().map(|each| json!({"id": net.symbols[each.id], "name": each.name, "takes": arcs(&each.pre), "gives": arcs(&each.post)})))?;
        json.list("warnings", &self.model.warnings)?.end()
    }

    fn pictures(&self, _: View) -> Vec<Graph> {
        let (net, mut graph) = (
            self.net,
            Graph {
                title: printable(&self.model.source.name).into_owned(),
                notes: self.notes(),
                ..Graph::default()
            },
        );
        let transitions = &net.transitions[..net.transitions.len().min(DRAWN)];
        // Marked places come first, so that the picture starts from them.
        let marked = net.initial_marking().into_iter().map(|(place, _)| place).take(DRAWN);
        let joined = transitions
            .iter()
            .flat_map(|each| each.pre.iter().chain(&each.post))
            .map(|&(place, _)| place);
        let places: crate::base::name::Numbered<u32> =
            marked.chain(joined).chain(0..net.places.len().min(DRAWN) as u32).collect();
        for &place in &places {
            let (look, tokens) = match net.places[place as usize].initial {
                0 => (Look::Plain, String::new()),
                count if self.is_omega(count) => (Look::Source, "ω".into()),
                count @ 1..=4 => (Look::Initial, "●".repeat(count as usize)),
                count => (Look::Initial, format!("{} ●", grouped(count))),
            };
            graph.add(
                Node::new(format!("p{place}"), Shape::Oval, look, net.place_title(place))
                    .detail(&tokens),
            );
        }
        for (index, each) in transitions.iter().enumerate() {
            let node = graph.add(Node::new(
                format!("t{index}"),
                Shape::Box,
                Look::Event,
                each.name.as_deref().unwrap_or(&net.symbols[each.id]),
            ));
            for (into, &(place, weight)) in each
                .pre
                .iter()
                .map(|arc| (true, arc))
                .chain(each.post.iter().map(|arc| (false, arc)))
            {
                let (place, label) = (
                    places.get_index_of(&place).unwrap_or(0),
                    if weight == 1 { String::new() } else { self.count(weight) },
                );
                if into {
                    graph.link(place, node, Look::Plain, &label)
                } else {
                    graph.link(node, place, Look::Plain, &label)
                }
            }
        }
        if transitions.len() < net.transitions.len() || places.len() < net.places.len() {
            graph.notes.push(format!(
                "Only {} and {} are drawn.",
                counted(transitions.len(), "transition"),
                counted(places.len(), "place")
            ));
        }
        graph.legend = vec![
            (Shape::Oval, Look::Initial, "marked at the start"),
            (Shape::Oval, Look::Source, "ω tokens"),
            (Shape::Box, Look::Event, "transition"),
        ];
        vec![graph]
    }

    fn pnml(&self, out: &mut dyn Write) -> io::Result<()> {
        write::pnml(self.exported.unwrap_or(self.net), &self.model.source.name, out)
    }

    fn ll_net(&self, out: &mut dyn Write) -> io::Result<()> {
        write::ll_net(self.exported.unwrap_or(self.net), self.is_molecular, out)
    }
}

/// An occurrence net as PNML. A source is a place that no transition takes from; its copies are places of their own.
pub fn occurrence_pnml(
    process: &crate::analysis::view::process::Process,
    title: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut builder = crate::models::petri::Builder::default();
    for (id, event) in process.events.iter().enumerate() {
        let transition = builder.transition(&format!("e{id}"), Some(&process.caption(event)), 0);
        event.preset.iter().for_each(|&condition| builder.arc(condition, transition, true, 1));
    }
    for (id, condition) in (0..).zip(&process.conditions) {
        builder.place(
            &format!("c{id}"),
            Some(&process.molecule(id).text),
            condition.producer.is_none().into(),
        );
        condition.producer.into_iter().for_each(|event| builder.arc(id, event, false, 1));
    }
    write::pnml(&builder.finish().map_err(|error| io::Error::other(error.message))?, title, out)
}
