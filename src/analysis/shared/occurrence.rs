//! An occurrence net in words: a run, or the branching process of an unfolding.

use crate::algo::order::Order;
use crate::base::budget::Budget;
use crate::base::collections::Numbered;
use crate::base::id::{ConditionId, EventId, IdRange, IndexVec, Interner, id_type};
use crate::base::limit::Limit;
use crate::base::name::{Name, Symbol};
use crate::base::source::{Offset, Source};
use crate::base::spelling::Namer;
use crate::base::text::{joined, shorten};
use crate::semantics::describe::{BranchText, Describe};
use crate::semantics::net::{Direction, Input, Label, Net, Port, Rule, WayCount};
use crate::semantics::record::Record;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

/// How many characters of one molecule are kept. A long chain of prefixes would otherwise cost its
/// square.
pub const MOLECULE_LENGTH: usize = 10_000;

/// For how many molecules the channels are listed: as many as a picture can show.
pub const LINKED_MOLECULES: usize = 60_000;

/// For how many the branches are: a picture with more is too large to be read by its labels.
const BRANCHED_MOLECULES: usize = 10_000;

const MOLECULES_PER_MEMORY_CHECK: usize = 1024;

id_type! {
    pub struct ChannelId;
}

id_type! {
    /// Equal tokens have one molecule.
    pub struct MoleculeId;
}

id_type! {
    /// A line of the model's text, from 1.
    pub struct LineNumber;
}

/// A channel, or a plain net's transition.
#[derive(Clone, Debug)]
pub struct Channel {
    pub spelling: Box<str>,
    /// What pictures call it, if not by its spelling.
    title: Option<Box<str>>,
    pub is_private: bool,
    /// Only a transition can be.
    pub is_silent: bool,
}

impl Channel {
    /// What people call it.
    pub fn title(&self) -> &str {
        self.title.as_ref().unwrap_or(&self.spelling)
    }
}

/// What a token is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    Process,
    /// A send with nothing after it.
    Message,
    /// It says what a name stands for, and never acts.
    Binding,
}

impl Nature {
    pub fn of<N: Describe>(net: &N, token: &N::Token, branches: &[BranchText]) -> Nature {
        let mut is_send = false;
        if matches!(branches, [only] if !only.goes_on) {
            net.waits(token, &mut |wait| is_send = wait.direction == Direction::Send);
        }
        if is_send {
            Nature::Message
        } else if net.is_binding(token) {
            Nature::Binding
        } else {
            Nature::Process
        }
    }
}

#[derive(Clone, Debug)]
pub struct Molecule {
    pub text: Box<str>,
    /// What JSON calls it, if not by its text.
    pub json_text: Option<Box<str>>,
    /// Past the first [`BRANCHED_MOLECULES`], a message counts as a process.
    pub nature: Nature,
    /// The id of a plain net's place.
    pub place: Option<Symbol>,
    pub is_replicated: bool,
    /// Its free names, if it is one of the first [`LINKED_MOLECULES`].
    pub channels: Box<[ChannelId]>,
    /// What it offers next, if it is one of the first [`BRANCHED_MOLECULES`].
    pub branches: Box<[BranchText]>,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub molecule: MoleculeId,
    pub producer: Option<EventId>,
    /// In a branching process, this is known only for lent tokens.
    pub consumer: Option<EventId>,
    pub source: Option<ConditionId>,
}

/// A condition that an event took or borrowed from, and which of that token's offers it used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Take {
    pub condition: ConditionId,
    /// The position of the way among all the token's ways, port after port.
    pub offer: WayCount,
}

#[derive(Clone, Debug)]
pub struct Event {
    pub channel: Option<ChannelId>,
    pub sent: SmallVec<[ChannelId; 2]>,
    /// The conditions consumed.
    pub preset: SmallVec<[ConditionId; 2]>,
    pub takes: SmallVec<[Take; 2]>,
    /// Where its prefixes are written, and the lines that they stand on.
    pub origins: SmallVec<[Offset; 2]>,
    pub lines: SmallVec<[LineNumber; 2]>,
    /// The first of the conditions that came to light with it.
    pub first: ConditionId,
}

/// Two events that are in order because one tests a place that the other changes.
#[derive(Clone, Debug)]
pub struct Precedence {
    pub earlier: EventId,
    pub later: EventId,
    pub place: Arc<str>,
}

#[derive(Clone, Debug)]
pub struct OccurrenceNet {
    pub channels: IndexVec<ChannelId, Channel>,
    pub molecules: IndexVec<MoleculeId, Molecule>,
    pub conditions: IndexVec<ConditionId, Condition>,
    pub events: IndexVec<EventId, Event>,
    /// By their later events.
    pub precedences: Vec<Precedence>,
    pub order: Order,
}

/// The text of a token, within [`MOLECULE_LENGTH`].
pub fn token_text<N: Describe>(net: &N, token: &N::Token, namer: &Namer) -> Box<str> {
    let text = net.show(token, namer, char::MAX_LEN_UTF8 * MOLECULE_LENGTH);
    shorten(&text, MOLECULE_LENGTH).into()
}

/// A step in a few characters: `x⟨a, b⟩`, `x` or `τ`.
pub fn caption<N: Describe>(net: &N, label: &Label, namer: &Namer) -> String {
    let channel = match label.channel {
        Some(name) => net.title(name.symbol()).unwrap_or(namer.spell(name)),
        None => "τ",
    };
    with_names(channel, label.sent.iter().map(|&name| namer.spell(name)))
}

fn with_names<'a>(channel: &str, sent: impl Iterator<Item = &'a str>) -> String {
    let sent = joined(sent, ", ");
    if sent.is_empty() { channel.into() } else { format!("{channel}⟨{sent}⟩") }
}

/// Spellings for all the names of a record.
pub fn namer<'a, N: Describe>(net: &'a N, record: &Record<N::Token>) -> Namer<'a> {
    net.namer(record.conditions.iter().map(|condition| &condition.token))
}

/// The conditions that no event has consumed, each with its token as it stands now.
pub fn last_cut<N: Describe>(net: &N, record: &Record<N::Token>) -> Vec<(ConditionId, N::Token)> {
    let cut = record.cut().into_iter();
    match net.settled(&record.marking()) {
        Some(settled) => cut.filter(|&id| !net.is_source(record.token(id))).zip(settled).collect(),
        None => cut.map(|id| (id, record.token(id).clone())).collect(),
    }
}

/// The port of each of a rule's inputs.
pub fn input_ports<N: Net>(net: &N, rule: Rule) -> impl Iterator<Item = Port> {
    net.needs(rule).flat_map(|need| std::iter::repeat_n(need.port, need.count as usize))
}

impl OccurrenceNet {
    pub fn new<N: Describe>(
        net: &N,
        record: &Record<N::Token>,
        namer: &Namer,
        source: &Source,
        budget: &Budget,
    ) -> Result<OccurrenceNet, Limit> {
        let mut tokens = Interner::<MoleculeId, _>::default();
        let conditions = record.conditions.iter().map(|condition| Condition {
            molecule: tokens.intern(&condition.token),
            producer: condition.producer,
            consumer: condition.consumer,
            source: condition.source,
        });
        let conditions = conditions.collect();

        let mut wording = Wording { net, record, namer, source, names: Interner::default() };
        let mut molecules = IndexVec::with_capacity(tokens.len());
        for token in tokens.into_values() {
            if (molecules.len() + 1).is_multiple_of(MOLECULES_PER_MEMORY_CHECK) {
                budget.reserve(0)?;
            }
            molecules.push(wording.molecule(molecules.next_idx(), token));
        }
        let events = record.events.indices().map(|id| wording.event(id)).collect();

        let channels = wording.names.iter().map(|&name| wording.channel(name)).collect();
        let found = record.precedences(net);
        let order = record.order_with(&found);
        let mut titles = FxHashMap::<Port, Arc<str>>::default();
        let mut precedences = Vec::with_capacity(found.len());
        for pair in found {
            let title = || net.port_title(pair.port).unwrap_or_default().into();
            let place = Arc::clone(titles.entry(pair.port).or_insert_with(title));
            precedences.push(Precedence { earlier: pair.earlier, later: pair.later, place });
        }
        Ok(OccurrenceNet { channels, molecules, conditions, events, precedences, order })
    }

    /// The precedences among the first `events`.
    pub fn precedences_among(&self, events: usize) -> &[Precedence] {
        &self.precedences[..self.precedences.partition_point(|pair| pair.later.index() < events)]
    }

    pub fn molecule(&self, condition: ConditionId) -> &Molecule {
        &self.molecules[self.conditions[condition].molecule]
    }

    pub fn channel(&self, event: &Event) -> Option<&Channel> {
        event.channel.map(|channel| &self.channels[channel])
    }

    pub fn is_on_private_channel(&self, event: &Event) -> bool {
        self.channel(event).is_some_and(|channel| channel.is_private)
    }

    pub fn sent<'a>(&'a self, event: &'a Event) -> impl Iterator<Item = &'a str> {
        event.sent.iter().map(|&name| &*self.channels[name].spelling)
    }

    /// What people call an event's channel or transition.
    pub fn title(&self, event: &Event) -> &str {
        self.channel(event).map_or("τ", Channel::title)
    }

    /// As [`caption`].
    pub fn caption(&self, event: &Event) -> String {
        with_names(self.title(event), self.sent(event))
    }

    /// The conditions that came to light with an event.
    pub fn batch(&self, event: EventId) -> IdRange<ConditionId> {
        let end = self.events.get(event + 1).map_or(self.conditions.next_idx(), |next| next.first);
        IdRange { start: self.events[event].first, end }
    }

    /// The conditions that have come to light after the first `events`.
    pub fn conditions_after(&self, events: usize) -> &[Condition] {
        let end =
            self.events.raw.get(events).map_or(self.conditions.len(), |next| next.first.index());
        &self.conditions.raw[..end]
    }
}

/// Puts the parts of a record into words, and numbers its names as they come.
struct Wording<'a, N: Describe> {
    net: &'a N,
    record: &'a Record<N::Token>,
    namer: &'a Namer<'a>,
    source: &'a Source,
    names: Interner<ChannelId, Name>,
}

impl<N: Describe> Wording<'_, N> {
    fn molecule(&mut self, id: MoleculeId, token: &N::Token) -> Molecule {
        let mut channels = Numbered::default();
        if id.index() < LINKED_MOLECULES {
            self.net.channels(token, &mut |name| {
                channels.insert(self.names.intern(name));
            });
        }
        let is_branched = id.index() < BRANCHED_MOLECULES;
        let branches = if is_branched { self.net.branches(token, self.namer) } else { Vec::new() };
        Molecule {
            text: token_text(self.net, token, self.namer),
            json_text: self.net.json_text(token).map(Into::into),
            nature: Nature::of(self.net, token, &branches),
            place: self.net.place(token),
            is_replicated: self.net.is_source(token),
            channels: channels.into_iter().collect(),
            branches: branches.into(),
        }
    }

    fn channel(&self, name: Name) -> Channel {
        Channel {
            spelling: self.namer.spell(name).into(),
            title: self.net.title(name.symbol()).map(Into::into),
            is_private: name.is_private(),
            is_silent: self.net.is_silent(name.symbol()),
        }
    }

    fn event(&mut self, id: EventId) -> Event {
        let event = &self.record.events[id];
        let channel = event.label.channel.map(|name| self.names.intern(name));
        let sent = event.label.sent.iter().map(|&name| self.names.intern(name)).collect();

        let inputs = event.cause.inputs.iter().zip(input_ports(self.net, event.cause.rule));
        let takes = inputs.map(|(&input, port)| self.take(input, port)).collect();
        let origins = event.label.origins.iter();
        let lines = origins.map(|&origin| LineNumber::new(self.source.line_of(origin))).collect();
        Event {
            channel,
            sent,
            preset: self.preset(id),
            takes,
            origins: event.label.origins.clone(),
            lines,
            first: event.first,
        }
    }

    fn take(&self, input: Input<ConditionId>, port: Port) -> Take {
        let mut offer = input.way.raw();
        let mut has_reached_port = false;
        self.net.offers(self.record.token(input.token), |other, ways| {
            has_reached_port |= other == port;
            if !has_reached_port {
                offer += ways;
            }
        });
        Take { condition: input.token, offer }
    }

    /// The event's inputs, with the tokens that it drew in place of each source.
    fn preset(&self, id: EventId) -> SmallVec<[ConditionId; 2]> {
        let conditions = &self.record.conditions;
        let is_drawn = |&lent: &ConditionId| {
            conditions[lent].source.is_some() && conditions[lent].consumer == Some(id)
        };
        let drawn = self.record.batch(id).iter().take_while(is_drawn);

        let mut preset = SmallVec::new();
        for input in self.record.events[id].cause.tokens() {
            if self.net.is_source(&conditions[input].token) {
                preset.extend(drawn.clone().filter(|&lent| conditions[lent].source == Some(input)));
            } else {
                preset.push(input);
            }
        }
        preset
    }
}
