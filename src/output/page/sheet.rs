//! The things that a page can show: a still picture, or an occurrence net with its token game.

use super::data::{
    Actor, Channel, Companion, Condition, Drawing, GameData, Lattice, LegendItem, Molecule,
    NetEvent, Sheet, StuckReason, Words,
};
use crate::analysis::shared::actors::Actors;
use crate::analysis::shared::model::Model;
use crate::analysis::shared::occurrence::{Event, OccurrenceNet};
use crate::analysis::shared::summary::RunSummary;
use crate::base::id::{EventId, Idx, IndexSlice};
use crate::base::text::{printable, shorten};
use crate::engines::unfold;
use crate::output::draw::{Graph, svg};
use crate::output::format::Diagram;
use crate::output::pictures::{self, lattice::lattice};
use crate::output::{run_text, stuck_text};
use std::collections::BTreeMap;

/// How many events of one run or prefix a page shows.
pub const PAGE_EVENTS: usize = 3_000;
/// A run with more cuts than this gets no lattice.
const MAX_CUTS: usize = 200;
/// How many characters of a line of the model are shown.
const LINE_LENGTH: usize = 400;

impl Sheet {
    /// A picture with no token game.
    pub fn picture(graph: &Graph) -> Sheet {
        let mut legend = Vec::new();
        for (tint, name) in &graph.tints {
            legend.push(LegendItem { look: tint.class(), meaning: name.clone() });
        }
        for entry in graph.legend.iter().filter(|entry| graph.has(entry.look)) {
            legend.push(LegendItem {
                look: entry.look.class().into(),
                meaning: entry.meaning.into(),
            });
        }
        Sheet {
            title: graph.title.clone(),
            notes: graph.notes.clone(),
            legend,
            net: drawing(graph),
            game: None,
        }
    }

    /// `None` if the run was not recorded.
    pub fn run(title: &str, run: &RunSummary) -> Option<Sheet> {
        let recorded = run.recorded.as_ref()?;
        let mut picture = pictures::run::picture(title, run, Diagram::Net, PAGE_EVENTS)?;
        picture.notes.push(run_text::stop(run));
        let hasse = pictures::run::picture(title, run, Diagram::Hasse, PAGE_EVENTS)?;

        let mut game = game_data(&run.model, &recorded.net, &hasse);
        if let Some(actors) = &recorded.actors {
            add_actors(&mut game, actors);
        }
        // The reasons speak of the last cut, which a page that is cut off does not have.
        if recorded.net.events.len() <= PAGE_EVENTS {
            for sentence in stuck_text::sentences(recorded) {
                game.stuck.push(StuckReason {
                    text: sentence.text,
                    conditions: numbers(&sentence.conditions),
                });
            }
        }
        game.interleavings = Some(recorded.interleavings.to_string());
        game.lattice = lattice(&recorded.net.order, MAX_CUTS).map(|lattice| Lattice {
            cuts: lattice.cuts.iter().map(|cut| numbers(cut)).collect(),
            drawing: drawing(&lattice.graph),
        });
        Some(Sheet { game: Some(game), ..Sheet::picture(&picture) })
    }

    pub fn prefix(
        model: &Model,
        net: &OccurrenceNet,
        [picture, hasse]: [Graph; 2],
        companions: &IndexSlice<EventId, [Option<unfold::Companion>]>,
    ) -> Sheet {
        let mut game = game_data(model, net, &hasse);
        game.branches = !companions.is_empty();
        for (event, companion) in game.events.iter_mut().zip(companions) {
            event.companion = companion.map(|companion| match companion {
                unfold::Companion::Start => Companion::Start,
                unfold::Companion::Event(other) => Companion::Event(other.index()),
            });
        }
        Sheet { game: Some(game), ..Sheet::picture(&picture) }
    }
}

fn drawing(graph: &Graph) -> Drawing {
    let fragment = svg::drawing(graph);
    Drawing {
        markup: fragment.markup,
        width: fragment.size.x.into(),
        height: fragment.size.y.into(),
    }
}

fn numbers(ids: &[impl Idx]) -> Vec<usize> {
    ids.iter().map(|id| id.index()).collect()
}

fn game_data(model: &Model, net: &OccurrenceNet, hasse: &Graph) -> GameData {
    let events: Vec<NetEvent> =
        net.events.iter().take(PAGE_EVENTS).map(|event| event_data(net, event)).collect();

    let mut conditions = Vec::new();
    for condition in net.conditions_after(PAGE_EVENTS) {
        conditions.push(Condition {
            molecule: condition.molecule.index(),
            producer: condition.producer.map(Idx::index),
            source: condition.source.map(Idx::index),
            actor: None,
        });
    }
    // Molecules are numbered as their conditions come, so those in use are the first ones.
    let molecule_count =
        conditions.iter().map(|condition| condition.molecule + 1).max().unwrap_or(0);
    let mut molecules = Vec::new();
    for molecule in net.molecules.iter().take(molecule_count) {
        molecules.push(Molecule {
            text: molecule.text.to_string(),
            channels: numbers(&molecule.channels),
        });
    }

    let words = model.vocabulary();
    GameData {
        words: Words { token: words.token, marking: words.marking_at_cut, link: words.link },
        branches: false,
        hasse: drawing(hasse),
        channels: channels(net, &events, &molecules),
        lines: lines(model, &events),
        events,
        conditions,
        molecules,
        actors: Vec::new(),
        stuck: Vec::new(),
        interleavings: None,
        lattice: None,
    }
}

fn add_actors(game: &mut GameData, actors: &Actors) {
    for (event, parties) in game.events.iter_mut().zip(&actors.parties) {
        event.by = numbers(parties);
    }
    for (condition, holder) in game.conditions.iter_mut().zip(&actors.holders) {
        condition.actor = Some(holder.index());
    }

    // Actors are numbered as they start, so those of the page are the first ones.
    let last = game.conditions.iter().filter_map(|condition| condition.actor).max();
    for actor in actors.all.iter().take(last.map_or(0, |last| last + 1)) {
        game.actors.push(Actor {
            name: printable(&actor.name).into_owned(),
            parent: actor.parent.map(Idx::index),
            tint: pictures::actors::tint(actor).number(),
        });
    }
}

fn event_data(net: &OccurrenceNet, event: &Event) -> NetEvent {
    NetEvent {
        caption: net.caption(event),
        channel: event.channel.map(Idx::index),
        sent: numbers(&event.sent),
        preset: numbers(&event.preset),
        lines: numbers(&event.lines),
        by: Vec::new(),
        first: event.first.index(),
        companion: None,
    }
}

fn channels(
    net: &OccurrenceNet,
    events: &[NetEvent],
    molecules: &[Molecule],
) -> BTreeMap<usize, Channel> {
    let known = molecules.iter().flat_map(|molecule| &molecule.channels);
    let used = events.iter().flat_map(|event| event.sent.iter().chain(&event.channel));
    let mut channels = BTreeMap::new();
    for &number in known.chain(used) {
        let channel = &net.channels.raw[number];
        channels.entry(number).or_insert_with(|| Channel {
            name: channel.title().into(),
            private: channel.is_private,
        });
    }
    channels
}

fn lines(model: &Model, events: &[NetEvent]) -> BTreeMap<usize, String> {
    let source = model.source();
    let mut lines = BTreeMap::new();
    for &number in events.iter().flat_map(|event| &event.lines) {
        let line = source.text[source.line_range(number)].trim();
        lines.entry(number).or_insert_with(|| printable(&shorten(line, LINE_LENGTH)).into_owned());
    }
    lines
}
