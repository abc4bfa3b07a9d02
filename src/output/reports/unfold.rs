//! What `unfold` shows.

use crate::analysis::shared::occurrence::OccurrenceNet;
use crate::analysis::shared::summary::AnyRecord;
use crate::analysis::shared::trace::{self, ConditionRow, EventRow};
use crate::analysis::shared::verdict::Verdict;
use crate::analysis::unfold::Unfolding;
use crate::base::id::{ConditionId, EventId};
use crate::base::json::JsonWriter;
use crate::base::text::{counted, grouped, listed, printable, shorten};
use crate::engines::unfold::Companion;
use crate::output::draw::Panel;
use crate::output::format::{Detail, Diagram};
use crate::output::page::{PAGE_EVENTS, Page, Sheet};
use crate::output::pictures::{self, occurrence::DRAWN_EVENTS};
use crate::output::render::{Render, unsupported};
use crate::output::{occurrence_pnml, run_text, table};
use serde_json::{Value, json};
use std::io::{self, Write};

/// Up to this many events, the text lists them.
const EVENTS_LISTED: usize = 60;
/// How many causes or rivals of an event are listed, and how many characters of its caption.
const NEIGHBOURS_LISTED: usize = 8;
const CAPTION_LENGTH: usize = 60;

impl Render for Unfolding {
    fn text(&self, detail: Detail, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}\n{}", title(self), notes(self).join("\n"))?;
        if let Some(net) = &self.net
            && (1..=EVENTS_LISTED).contains(&net.events.len())
        {
            writeln!(out)?;
            let rows = net.events.indices().map(|id| cells(net, id, self.companions[id]));
            table::write(out, &["event", "step", "after", "competes with", "cut-off, as"], rows)?;
        }

        if let Some(sentence) = deadlock_sentence(self, "this run") {
            writeln!(out, "\n{sentence}")?;
        }
        if let Some(witness) = self.witness() {
            writeln!(out)?;
            run_text::tell(witness.summary(), detail, out)?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut json = JsonWriter::begin(out)?;
        json.key("event_count", self.event_count())?;
        json.key("condition_count", self.condition_count())?;
        json.key("cutoff_count", self.cutoff_count())?;
        json.completeness(self.limit())?;
        json.optional("deadlock", self.deadlock().map(Verdict::known))?;
        json.key("tokens", if self.is_counted { "counted" } else { "each" })?;
        trace::write_witness(self.witness(), &mut json)?;

        if let Some(net) = &self.net {
            let events = net.events.indices();
            json.list("events", events.map(|id| event_row(net, id, self.companions[id])))?;
            json.list("conditions", net.conditions.indices().map(|id| condition_row(net, id)))?;
        }
        json.end()
    }

    fn usual_diagram(&self) -> Option<Diagram> {
        Some(Diagram::Net)
    }

    fn pictures(&self, diagram: Diagram) -> Vec<Panel> {
        // A prefix has no one cut whose links could be drawn, and no actors.
        let net = self.net.iter().filter(|_| matches!(diagram, Diagram::Net | Diagram::Hasse));
        net.map(|net| picture(self, net, diagram, DRAWN_EVENTS)).collect()
    }

    fn page(&self) -> Option<Page> {
        let net = self.net.as_ref()?;
        let diagrams = [Diagram::Net, Diagram::Hasse];
        let pictures = diagrams.map(|diagram| picture(self, net, diagram, PAGE_EVENTS));
        let board = self.model.net_beside();
        let record = self.record.as_ref().and_then(AnyRecord::get);
        let prefix = Sheet::prefix(&self.model, net, pictures, &self.companions);
        let mut sheets = vec![prefix.folded(board.as_ref(), net, record)];
        if let Some(witness) = self.witness() {
            let title = format!("A run to a dead state, in {} steps", grouped(witness.steps()));
            sheets.extend(Sheet::run(&title, witness.summary(), board.as_ref()));
        }

        let summary = deadlock_sentence(self, "a run").unwrap_or_default();
        Some(Page::new(&title(self), sheets).with_board(board.as_ref()).with_summary(summary))
    }

    fn pnml(&self, out: &mut dyn Write) -> io::Result<()> {
        occurrence_pnml::write(self.net.as_ref().ok_or_else(unsupported)?, &title(self), out)
    }
}

fn title(prefix: &Unfolding) -> String {
    format!("Unfolding of {}", printable(prefix.model.name()))
}

fn notes(prefix: &Unfolding) -> Vec<String> {
    let events = counted(prefix.event_count(), "event");
    let cutoffs = counted(prefix.cutoff_count(), "cut-off");
    let conditions = counted(prefix.condition_count(), "condition");
    let size = format!("{events} ({cutoffs}) and {conditions}");

    let mut notes = vec![match prefix.limit() {
        Some(limit) => format!("Not complete: stopped by {limit}, with {size}."),
        None => format!("A complete prefix of {size}."),
    }];
    if prefix.is_unbounded {
        let note =
            "The net is unbounded, so it has no finite complete prefix; `explore` shows why.";
        notes.push(note.into());
    }
    if prefix.is_counted {
        notes
            .push("Each condition is a place with its number of tokens (--tokens counted).".into());
    }
    notes
}

/// `run` is how the sentence refers to the witness.
fn deadlock_sentence(prefix: &Unfolding, run: &str) -> Option<String> {
    let sentence = match (prefix.deadlock()?, prefix.witness()) {
        (Verdict::Yes, Some(witness)) => {
            format!("A dead state is reachable, by {run} of {}.", counted(witness.steps(), "step"))
        }
        (Verdict::Yes, None) => "A dead state is reachable.".into(),
        (Verdict::No, _) => "No dead state is reachable.".into(),
        (Verdict::Unknown, _) => "Whether a dead state is reachable is not known.".into(),
    };
    Some(sentence)
}

fn picture(prefix: &Unfolding, net: &OccurrenceNet, diagram: Diagram, limit: usize) -> Panel {
    let mut graph = pictures::prefix::picture(prefix, net, diagram, limit);
    graph.heading.title = title(prefix);
    graph.heading.notes = notes(prefix);
    graph.into()
}

fn cells(net: &OccurrenceNet, id: EventId, companion: Option<Companion>) -> [String; 5] {
    let event = &net.events[id];
    let mut rivals = Vec::new();
    for (other_id, other) in net.events.iter_enumerated() {
        if other_id != id && event.preset.iter().any(|condition| other.preset.contains(condition)) {
            rivals.push(other_id);
        }
    }

    let names =
        |events: &[EventId]| listed(events.iter().map(|id| format!("e{id}")), NEIGHBOURS_LISTED);
    let companion = match companion {
        Some(Companion::Event(other)) => format!("e{other}"),
        Some(Companion::Start) => "the start".into(),
        None => String::new(),
    };
    let caption = shorten(&net.caption(event), CAPTION_LENGTH).into_owned();
    [format!("e{id}"), caption, names(&net.order.causes[id]), names(&rivals), companion]
}

/// As in a trace, with the keys that only a prefix has.
fn event_row(net: &OccurrenceNet, id: EventId, companion: Option<Companion>) -> Value {
    let mut row = json!(EventRow::new(net, id, None));
    row["preset"] = json!(net.events[id].preset[..]);
    row["cutoff"] = companion.is_some().into();
    row["companion"] = match companion {
        Some(Companion::Event(other)) => json!(other),
        Some(Companion::Start) | None => Value::Null,
    };
    row
}

/// As in a trace, but with no consumer: here a condition may have several.
fn condition_row(net: &OccurrenceNet, id: ConditionId) -> Value {
    let mut row = json!(ConditionRow::new(net, id));
    if let Some(keys) = row.as_object_mut() {
        keys.remove("consumer");
    }
    row
}
