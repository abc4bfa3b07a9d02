//! An occurrence net in words: a run, or the branching process of an unfolding.

use crate::algo::order::Order;
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Name, Namer, Numbered};
use crate::base::source::Source;
use crate::base::text::{joined, shorten};
use crate::semantics::record::{self, Record};
use crate::semantics::{Describe, Label};
use smallvec::SmallVec;

/// How many characters of one molecule are kept. A long chain of prefixes would otherwise cost its square.
pub const MOLECULE_LIMIT: usize = 10_000;

/// For how many molecules the channels are listed.
pub const LINKED_MOLECULES: usize = 60_000;

/// A channel, or a plain net's transition.
#[derive(Clone, Debug)]
pub struct Channel {
    pub spelling: Box<str>,
    /// What pictures call it, if not by its spelling.
    pub title: Option<Box<str>>,
    pub private: bool,
}

#[derive(Clone, Debug)]
pub struct Molecule {
    pub text: Box<str>,
    pub replicated: bool,
    /// Its free names. Only as many molecules as a picture can show have them.
    pub channels: Box<[u32]>,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub molecule: u32,
    pub producer: Option<u32>,
    /// In a branching process, this is known only for lent tokens.
    pub consumer: Option<u32>,
    pub source: Option<u32>,
}

/// A condition that an event took or borrowed from, and which of that token's offers it used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Take {
    pub condition: u32,
    pub offer: u32,
}

#[derive(Clone, Debug)]
pub struct Event {
    pub channel: Option<u32>,
    pub sent: SmallVec<[u32; 2]>,
    /// The conditions consumed.
    pub preset: SmallVec<[u32; 2]>,
    pub takes: SmallVec<[Take; 2]>,
    /// The lines of the model that its prefixes stand on.
    pub lines: SmallVec<[u32; 2]>,
    /// The first of the conditions that came to light with it.
    pub first: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Process {
    /// Whether it comes from a plain net.
    pub plain: bool,
    pub channels: Vec<Channel>,
    pub molecules: Vec<Molecule>,
    pub conditions: Vec<Condition>,
    pub events: Vec<Event>,
    pub order: Order,
}

/// The text of a token, within [`MOLECULE_LIMIT`].
pub fn token_text<N: Describe>(net: &N, token: &N::Token, namer: &Namer) -> Box<str> {
    shorten(&net.show(token, namer, 4 * MOLECULE_LIMIT), MOLECULE_LIMIT).into()
}

/// A step in a few characters: `x⟨a, b⟩`, `x` or `τ`.
pub fn caption<N: Describe>(net: &N, label: &Label, namer: &Namer) -> String {
    let channel =
        label.channel.map_or("τ", |name| net.title(name.symbol()).unwrap_or(namer.spell(name)));
    with_names(channel, label.sent.iter().map(|&name| namer.spell(name)))
}

fn with_names<'a>(channel: &str, sent: impl Iterator<Item = &'a str>) -> String {
    match joined(sent, ", ").as_str() {
        "" => channel.into(),
        sent => format!("{channel}⟨{sent}⟩"),
    }
}

/// Spellings for all the names of a record.
pub fn namer<'a, N: Describe>(net: &'a N, record: &Record<N::Token>) -> Namer<'a> {
    net.namer(record.conditions.iter().map(|condition| &condition.token))
}

impl Process {
    pub fn new<N: Describe>(
        net: &N,
        record: &Record<N::Token>,
        namer: &Namer,
        source: &Source,
        budget: &Budget,
    ) -> Result<Process, Limit> {
        let mut tokens = Numbered::default();
        let condition = |&record::Condition { ref token, producer, consumer, source }| Condition {
            molecule: tokens.insert_full(token).0 as u32,
            producer,
            consumer,
            source,
        };
        let conditions = record.conditions.iter().map(condition).collect();
        let mut names = Numbered::default();
        let molecule = |(index, token): (usize, &N::Token)| {
            if index % 1024 == 1023 {
                budget.reserve(0)?;
            }
            let mut channels = Numbered::default();
            if index < LINKED_MOLECULES {
                net.channels(token, &mut |name| {
                    _ = channels.insert(names.insert_full(name).0 as u32)
                });
            }
            Ok(Molecule {
                text: token_text(net, token, namer),
                replicated: net.is_source(token),
                channels: channels.into_iter().collect(),
            })
        };
        let molecules = tokens.into_iter().enumerate().map(molecule).collect::<Result<_, _>>()?;
        let events = (0..)
            .zip(&record.events)
            .map(|(id, event)| Event::new(net, record, (id, event), source, &mut names))
            .collect();
        let channel = |name: Name| Channel {
            spelling: namer.spell(name).into(),
            title: net.title(name.symbol()).map(Into::into),
            private: name.is_private(),
        };
        let channels = names.into_iter().map(channel).collect();
        Ok(Process {
            plain: N::PLAIN,
            channels,
            molecules,
            conditions,
            events,
            order: Order::new(record.causes()),
        })
    }

    pub fn molecule(&self, condition: u32) -> &Molecule {
        &self.molecules[self.conditions[condition as usize].molecule as usize]
    }

    pub fn channel(&self, event: &Event) -> Option<&Channel> {
        event.channel.map(|channel| &self.channels[channel as usize])
    }

    pub fn sent<'a>(&'a self, event: &'a Event) -> impl Iterator<Item = &'a str> {
        event.sent.iter().map(|&name| &*self.channels[name as usize].spelling)
    }

    /// What people call an event's channel or transition.
    pub fn title(&self, event: &Event) -> &str {
        self.channel(event)
            .map_or("τ", |channel| channel.title.as_ref().unwrap_or(&channel.spelling))
    }

    /// As [`caption`].
    pub fn caption(&self, event: &Event) -> String {
        with_names(self.title(event), self.sent(event))
    }
}

impl Event {
    fn new<N: Describe>(
        net: &N,
        record: &Record<N::Token>,
        (id, event): (u32, &record::Event),
        source: &Source,
        names: &mut Numbered<Name>,
    ) -> Event {
        let token = |condition: u32| &record.conditions[condition as usize].token;
        let ports = net
            .needs(event.cause.rule)
            .flat_map(|(port, count)| std::iter::repeat_n(port, count as usize));
        let take = |(input, port): (&crate::semantics::Input, _)| {
            let (mut offer, mut found) = (input.way, false);
            net.offers(token(input.token), |other, ways| {
                found |= other == port;
                offer += if found { 0 } else { ways };
            });
            Take { condition: input.token, offer }
        };
        let is_drawn = |condition: &u32| {
            record
                .conditions
                .get(*condition as usize)
                .is_some_and(|c| c.source.is_some() && c.consumer == Some(id))
        };
        let drawn: SmallVec<[u32; 2]> = (event.first
            ..record.events.get(id as usize + 1).map_or(u32::MAX, |next| next.first))
            .take_while(is_drawn)
            .collect();
        let consumed = |input: &crate::semantics::Input| {
            let lent = drawn.iter().copied().filter(|&condition| {
                record.conditions[condition as usize].source == Some(input.token)
            });
            lent.chain((!net.is_source(token(input.token))).then_some(input.token))
                .collect::<SmallVec<[u32; 2]>>()
        };
        let mut number = |name: Name| names.insert_full(name).0 as u32;
        Event {
            channel: event.label.channel.map(&mut number),
            sent: event.label.sent.iter().map(|&name| number(name)).collect(),
            preset: event.cause.inputs.iter().flat_map(consumed).collect(),
            takes: event.cause.inputs.iter().zip(ports).map(take).collect(),
            lines: event
                .label
                .origins
                .iter()
                .map(|&origin| source.line_of(origin) as u32)
                .collect(),
            first: event.first,
        }
    }
}
