//! What `net` shows, and `check` of a plain net: places, transitions and the first marking.

use crate::analysis::net::{NetSummary, NetView, NodeName, ShownArc, ShownTransition};
use crate::base::id::ids;
use crate::base::json::JsonWriter;
use crate::base::multiplicity::Multiplicity;
use crate::base::text::{counted, joined, printable, shorten};
use crate::models::petri::write::{self, Naming};
use crate::models::petri::{ArcKind, PetriNet, PlaceId};
use crate::output::draw::Panel;
use crate::output::format::{Detail, Diagram, Format};
use crate::output::page::{Page, Sheet};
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

type Weights<'a> = BTreeMap<Cow<'a, str>, Multiplicity>;

#[derive(Serialize)]
struct TransitionRow<'a> {
    gives: Weights<'a>,
    id: Cow<'a, str>,
    name: Option<&'a str>,
    takes: Weights<'a>,
    #[serde(skip_serializing_if = "Weights::is_empty")]
    reads: Weights<'a>,
    #[serde(skip_serializing_if = "Weights::is_empty")]
    inhibited_by: Weights<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    resets: Vec<Cow<'a, str>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    silent: bool,
}

impl<'a> TransitionRow<'a> {
    fn new(net: NetView<'a>, transition: ShownTransition<'a>) -> Self {
        let weights = |kind| -> Weights {
            arcs_of(&transition, kind).map(|arc| (net.place(arc.place).id, arc.weight)).collect()
        };
        TransitionRow {
            gives: weights(ArcKind::Output),
            takes: weights(ArcKind::Input),
            reads: weights(ArcKind::Read),
            inhibited_by: weights(ArcKind::Inhibitor),
            resets: weights(ArcKind::Reset).into_keys().collect(),
            silent: transition.is_silent && matches!(net, NetView::Plain(_)),
            name: transition.name.name,
            id: transition.name.id,
        }
    }
}

fn arcs_of<'a>(
    transition: &'a ShownTransition,
    kind: ArcKind,
) -> impl Iterator<Item = &'a ShownArc> {
    transition.arcs.iter().filter(move |arc| arc.kind == kind)
}

fn place_rows(net: NetView<'_>) -> impl Iterator<Item = PlaceRow<'_>> {
    ids(0..net.place_count()).map(move |place| {
        let NodeName { id, name, .. } = net.place(place);
        PlaceRow { id, name, tokens: net.initial(place) }
    })
}

impl Render for NetSummary {
    fn text(&self, detail: Detail, out: &mut dyn Write) -> io::Result<()> {
        let net = self.view();
        let listed = if detail == Detail::Full { usize::MAX } else { NODES_LISTED };
        let [of_place, of_transition] = match net {
            NetView::Plain(_) => ["id", "id"],
            NetView::Molecules(_) => ["molecule", "step"],
        };
        writeln!(out, "{}: {}\n", printable(self.model.name()), notes(self).join("\n"))?;

        let places = ids(0..net.place_count()).take(listed).map(|place| place_cells(net, place));
        table::write(out, &["place", "tokens", of_place], places)?;
        writeln!(out)?;
        let transitions = net.transitions().take(listed).map(|step| transition_cells(net, &step));
        let headings = ["transition", of_transition, "takes", "gives", "reads", "unless", "resets"];
        table::write(out, &headings, transitions)?;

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
        json.list("places", place_rows(self.view()))?;
        json.list(
            "transitions",
            self.view().transitions().map(|step| TransitionRow::new(self.view(), step)),
        )?;
        json.list("warnings", self.model.warnings())?;
        json.end()
    }

    fn pictures(&self, _: Diagram) -> Vec<Panel> {
        let mut picture = pictures::net::picture(self.view()).picture;
        picture.graph.heading.title = printable(self.model.name()).into_owned();
        picture.graph.heading.notes = notes(self);
        vec![Panel::Net(picture)]
    }

    fn page(&self) -> Option<Page> {
        let panel = self.pictures(Diagram::Net).pop()?;
        let still = || Page::new(&panel.heading().title, vec![Sheet::picture(&panel)]);
        Some(Page::to_play(self, panel.heading()).unwrap_or_else(still))
    }

    fn pnml(&self, out: &mut dyn Write) -> io::Result<()> {
        let (net, _) = self.exported().ok_or_else(unsupported)?;
        write::pnml(net, &pictures::net::full_sketch(net), self.model.name(), out)
    }

    fn net_text(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let (net, naming) = self.exported().ok_or_else(unsupported)?;
        match format {
            Format::Tina => write::tina(net, self.model.name(), out),
            Format::Lola => write::lola(net, naming, out),
            _ => write::ll_net(net, naming, out),
        }
    }

    fn losses(&self, format: Format) -> Vec<&'static str> {
        let is_file = matches!(format, Format::Pnml | Format::LlNet | Format::Tina | Format::Lola);
        let Some((net, naming)) = self.exported().filter(|_| is_file) else { return Vec::new() };

        let mut losses =
            if format == Format::Pnml { Vec::new() } else { text_losses(net, naming, format) };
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
        losses
    }
}

/// What the formats that are not XML cannot say.
fn text_losses(net: &PetriNet, naming: Naming, format: Format) -> Vec<&'static str> {
    let mut losses = Vec::new();
    if !net.finals.is_empty() {
        losses.push("warning: this format has no final markings, so they may read as stuck");
    }
    if net.transitions.iter().any(|transition| transition.is_silent) {
        losses.push("warning: this format cannot mark a transition as silent");
    }
    let is_renamed = net.places.iter().any(|place| place.name.is_some())
        || net.transitions.iter().any(|transition| transition.name.is_some());
    if format != Format::Tina && naming == Naming::Ids && is_renamed {
        losses.push("warning: this format has one name for each node, so only the ids are written");
    }
    if format == Format::Lola && net.first_arc_among(&[ArcKind::Read]).is_some() {
        losses.push(
            "warning: LoLA has no read arcs, so each is written as an arc both ways; the states \
             are the same, but readers are no longer concurrent",
        );
    }
    losses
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

/// What a node is called in the tables, and what else is said of it. A molecule or a step is too
/// long to be repeated, so it goes by its id.
fn name_cells(net: NetView, node: NodeName) -> [String; 2] {
    let short = |text: &str| shorten(text, NAME_LENGTH).into_owned();
    match net {
        NetView::Plain(_) => {
            let is_plain = node.name != Some(node.title);
            [short(node.title), if is_plain { String::new() } else { short(&node.id) }]
        }
        NetView::Molecules(_) => [node.id.into(), short(node.name.unwrap_or(""))],
    }
}

fn place_cells(net: NetView, place: PlaceId) -> [String; 3] {
    let [name, other] = name_cells(net, net.place(place));
    [name, net.initial(place).to_string(), other]
}

fn transition_cells(net: NetView, transition: &ShownTransition) -> [String; 7] {
    let [mut name, other] = name_cells(net, transition.name.clone());
    if transition.is_silent && matches!(net, NetView::Plain(_)) {
        name += " (silent)";
    }
    let side = |kind, separator| {
        let summands = arcs_of(transition, kind).map(|arc| {
            let [place, _] = name_cells(net, net.place(arc.place));
            if arc.weight == Multiplicity::ONE { place } else { format!("{}*{place}", arc.weight) }
        });
        shorten(&joined(summands, separator), SIDE_LENGTH).into_owned()
    };
    let sum = |kind| Some(side(kind, " + ")).filter(|text| !text.is_empty()).unwrap_or("0".into());
    [
        name,
        other,
        sum(ArcKind::Input),
        sum(ArcKind::Output),
        side(ArcKind::Read, " + "),
        side(ArcKind::Inhibitor, " or "),
        side(ArcKind::Reset, ", "),
    ]
}
