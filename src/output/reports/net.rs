//! What `net` shows, and `check` of a plain net: places, transitions and the first marking.

use crate::analysis::net::{NetSummary, NodeName, ShownArc, ShownTransition};
use crate::base::id::ids;
use crate::base::json::JsonWriter;
use crate::base::multiplicity::Multiplicity;
use crate::base::text::{counted, joined, printable, shorten};
use crate::models::petri::{PlaceId, write};
use crate::output::draw::Panel;
use crate::output::format::{Detail, Diagram, Format};
use crate::output::render::{Render, unsupported};
use crate::output::{pictures, table};
use serde::Serialize;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Write};

/// How many places and transitions the text lists unless it is to be full.
const NODES_LISTED: usize = 30;
/// How many characters a cell has: for a name, and for one side of a transition.
const NAME_LENGTH: usize = 90;
const SIDE_LENGTH: usize = 60;

#[derive(Serialize)]
struct PlaceRow<'a> {
    id: Cow<'a, str>,
    name: Option<&'a str>,
    tokens: Multiplicity,
}

impl<'a> PlaceRow<'a> {
    fn new(net: &'a NetSummary, place: PlaceId) -> Self {
        let NodeName { id, name } = net.place(place);
        PlaceRow { id, name, tokens: net.initial(place) }
    }

    fn cells(self) -> [String; 3] {
        [self.id.into(), self.tokens.to_string(), name_cell(self.name)]
    }
}

type Weights<'a> = BTreeMap<Cow<'a, str>, Multiplicity>;

#[derive(Serialize)]
struct TransitionRow<'a> {
    gives: Weights<'a>,
    id: Cow<'a, str>,
    name: Option<&'a str>,
    takes: Weights<'a>,
}

impl<'a> TransitionRow<'a> {
    fn new(net: &'a NetSummary, transition: ShownTransition<'a>) -> Self {
        let ShownTransition { name: NodeName { id, name }, pre, post } = transition;
        TransitionRow { gives: weights(net, &post), id, name, takes: weights(net, &pre) }
    }
}

fn weights<'a>(net: &'a NetSummary, arcs: &[ShownArc]) -> Weights<'a> {
    arcs.iter().map(|arc| (net.place(arc.place).id, arc.weight)).collect()
}

fn place_rows(net: &NetSummary) -> impl Iterator<Item = PlaceRow<'_>> + Clone {
    ids(0..net.place_count()).map(|place| PlaceRow::new(net, place))
}

impl Render for NetSummary {
    fn text(&self, detail: Detail, out: &mut dyn Write) -> io::Result<()> {
        let listed = if detail == Detail::Full { usize::MAX } else { NODES_LISTED };
        let [place_name, transition_name] = self.name_headings();
        writeln!(out, "{}: {}\n", printable(self.model.name()), notes(self).join("\n"))?;

        let places = place_rows(self).take(listed).map(PlaceRow::cells);
        table::write(out, &["place", "tokens", place_name], places)?;
        writeln!(out)?;
        let transitions = self.transitions().take(listed).map(|step| transition_cells(self, step));
        table::write(out, &["transition", transition_name, "takes", "gives"], transitions)?;

        if self.place_count().max(self.transition_count()) > listed {
            let advice = "`--format text` lists all";
            writeln!(out, "\nOnly the first {listed} of each are listed; {advice}.")?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut json = JsonWriter::begin(out)?;
        json.key("place_count", self.place_count())?;
        json.key("transition_count", self.transition_count())?;
        json.key("arc_count", self.arc_count())?;
        json.completeness(self.limit())?;
        json.list("places", place_rows(self))?;
        json.list("transitions", self.transitions().map(|step| TransitionRow::new(self, step)))?;
        json.list("warnings", self.model.warnings())?;
        json.end()
    }

    fn pictures(&self, _: Diagram) -> Vec<Panel> {
        let mut graph = pictures::net::picture(self);
        graph.heading.title = printable(self.model.name()).into_owned();
        graph.heading.notes = notes(self);
        vec![graph.into()]
    }

    fn pnml(&self, out: &mut dyn Write) -> io::Result<()> {
        let (net, _) = self.exported().ok_or_else(unsupported)?;
        write::pnml(net, self.model.name(), out)
    }

    fn ll_net(&self, out: &mut dyn Write) -> io::Result<()> {
        let (net, naming) = self.exported().ok_or_else(unsupported)?;
        write::ll_net(net, naming, out)
    }

    fn losses(&self, format: Format) -> Vec<&'static str> {
        let mut losses = Vec::new();
        let (Format::Pnml | Format::LlNet, Some((net, _))) = (format, self.exported()) else {
            return losses;
        };

        if self.has_replicated_place() {
            losses.push(
                "note: a plain net has no ω, so a replicated molecule is one token on a place \
                 `p…_omega`, which each firing puts back",
            );
        }
        if net.places.iter().any(|place| place.is_room) {
            losses.push(
                "warning: a capacity is written as one more place, whose tokens make a finished \
                 state read as stuck",
            );
        }
        if format == Format::LlNet && !net.finals.is_empty() {
            losses.push("warning: .ll_net has no final markings, so they will read as stuck");
        }
        losses
    }
}

fn notes(net: &NetSummary) -> Vec<String> {
    let places = counted(net.place_count(), "place");
    let transitions = counted(net.transition_count(), "transition");
    let mut notes = vec![format!("{places}, {transitions}, {}", counted(net.arc_count(), "arc"))];
    if let Some(limit) = net.limit() {
        notes.push(format!("Cut off by {limit}: the reachable net goes on."));
    }
    notes
}

fn name_cell(name: Option<&str>) -> String {
    shorten(name.unwrap_or(""), NAME_LENGTH).into_owned()
}

fn transition_cells(net: &NetSummary, transition: ShownTransition) -> [String; 4] {
    let ShownTransition { name: NodeName { id, name }, pre, post } = transition;
    [id.into(), name_cell(name), side_cell(net, &pre), side_cell(net, &post)]
}

/// `p + 2*q`
fn side_cell(net: &NetSummary, arcs: &[ShownArc]) -> String {
    if arcs.is_empty() {
        return "0".into();
    }
    let summands = arcs.iter().map(|arc| match arc.weight {
        Multiplicity::ONE => net.place(arc.place).id,
        weight => format!("{weight}*{}", net.place(arc.place).id).into(),
    });
    shorten(&joined(summands, " + "), SIDE_LENGTH).into_owned()
}
