//! Why a run is stuck: who waits for what, and who could ever supply it.
//!
//! The model says what each token that is left may ever offer, and errs only by saying too much. So
//! "no one could" is certain, and so is "only these could".

use super::occurrence::{Nature, last_cut, token_text};
use super::shortage::Shortage;
use crate::base::id::ConditionId;
use crate::base::name::Name;
use crate::base::spelling::Namer;
use crate::semantics::describe::{Describe, Prospect, Wait};
use crate::semantics::net::{Direction, RuleShape};
use crate::semantics::record::Record;
use rustc_hash::{FxHashMap, FxHashSet};

/// Each wait is held against every token, so a larger marking is not explained.
const MAX_TOKENS: usize = 500;
/// How many waits of one token are looked at.
const MAX_WAITS: usize = 6;

/// Why one wait gets no partner.
#[derive(Clone, Debug)]
pub enum Cause {
    /// A partner is ready, but for another number of names.
    Arity { partner: ConditionId, arity: usize },
    /// A partner is ready, but what would be sent has to come through that very input first.
    Entangled { partner: ConditionId },
    /// The channel is a name that this token has yet to receive.
    Unreceived { binder: ConditionId },
    /// These could come to be its partner, but they wait too.
    Suppliers(Vec<ConditionId>),
    /// No other token has the private name.
    Secret,
    /// It is a send on a global channel with nothing after it, which no one will take.
    Message(Box<str>),
    /// No one else will ever be at the other end. A private name with the same spelling in the
    /// source may be what was meant.
    NoPartner { namesake: Option<Box<str>> },
}

#[derive(Clone, Debug)]
pub struct Blockage {
    pub token: ConditionId,
    pub channel: Box<str>,
    pub direction: Direction,
    pub arity: usize,
    pub cause: Cause,
}

#[derive(Clone, Debug, Default)]
pub struct Stuck {
    /// A calculus has these, and a plain net has shortages.
    pub blockages: Vec<Blockage>,
    pub shortages: Vec<Shortage>,
    /// Tokens of which each waits for the next, and the last for the first. It may be empty. Each
    /// is given by the position of its blockage or shortage.
    pub circle: Vec<usize>,
}

impl Stuck {
    pub fn of_shortages(shortages: Vec<Shortage>) -> Stuck {
        let waits = shortages.iter().map(|shortage| (shortage.token, shortage.holder));
        Stuck { circle: circle(waits.collect()), shortages, blockages: Vec::new() }
    }

    fn of_blockages(blockages: Vec<Blockage>) -> Stuck {
        let waits = blockages.iter().map(|blockage| match &blockage.cause {
            Cause::Suppliers(suppliers) => (blockage.token, Some(suppliers[0])),
            Cause::Unreceived { binder } => (blockage.token, Some(*binder)),
            _ => (blockage.token, None),
        });
        Stuck { circle: circle(waits.collect()), blockages, shortages: Vec::new() }
    }
}

/// A token of the last cut.
struct Left<'a, T> {
    id: ConditionId,
    token: &'a T,
    waits: Vec<Wait>,
    names: FxHashSet<Name>,
    prospects: FxHashSet<Prospect>,
}

impl<'a, T> Left<'a, T> {
    fn new<N: Describe<Token = T>>(net: &N, id: ConditionId, token: &'a T) -> Self {
        let mut left = Left {
            id,
            token,
            waits: Vec::new(),
            names: FxHashSet::default(),
            prospects: FxHashSet::default(),
        };
        net.waits(token, &mut |wait| left.waits.push(wait));
        net.channels(token, &mut |name| {
            left.names.insert(name);
        });
        net.prospects(token, &mut |prospect| {
            left.prospects.insert(prospect);
        });
        left
    }

    fn may(&self, prospect: Prospect) -> bool {
        self.prospects.contains(&prospect) || self.prospects.contains(&Prospect::Anything)
    }

    fn binds(&self, name: Name) -> bool {
        self.prospects.contains(&Prospect::Binds(name))
    }

    fn may_pass(&self, name: Name) -> bool {
        self.names.contains(&name) && self.may(Prospect::Passes(name))
    }

    /// `may_learn` says whether someone may yet pass the channel on.
    fn may_offer(&self, wait: Wait, may_learn: bool) -> bool {
        let Wait { channel, direction, arity } = wait;
        let by_own_name = self.names.contains(&channel) && self.may(Prospect::Offers(wait));
        by_own_name || may_learn && self.may(Prospect::OffersOnReceived { direction, arity })
    }
}

/// The run must be dead.
pub fn explain<N: Describe>(net: &N, record: &Record<N::Token>, namer: &Namer) -> Stuck {
    if N::RULES == RuleShape::Transitions || record.cut().len() > MAX_TOKENS {
        return Stuck::default();
    }
    let cut = last_cut(net, record);
    let acting = cut.iter().filter(|(_, token)| !net.is_binding(token));
    let mut all: Vec<_> = acting.map(|(id, token)| Left::new(net, *id, token)).collect();
    note_variables(&mut all);
    let inquiry = Inquiry { net, record, namer, all: &all };

    let mut blockages = Vec::new();
    for left in &all {
        // A replicated input is a service, which is meant to wait.
        let is_source = net.is_source(left.token);
        let mut seen = FxHashSet::default();
        for &wait in left.waits.iter().take(MAX_WAITS) {
            let Wait { channel, direction, arity } = wait;
            if !(is_source && direction == Direction::Receive) && seen.insert(wait) {
                let cause = inquiry.cause(left, wait);
                blockages.push(Blockage {
                    token: left.id,
                    channel: namer.spell(channel).into(),
                    direction,
                    arity,
                    cause,
                });
            }
        }
    }
    Stuck::of_blockages(blockages)
}

/// A token whose channel another has yet to receive may come to offer on any name.
fn note_variables<T>(all: &mut [Left<T>]) {
    for position in 0..all.len() {
        for Wait { channel, direction, arity } in all[position].waits.clone() {
            if all.iter().any(|binder| binder.binds(channel)) {
                all[position].prospects.insert(Prospect::OffersOnReceived { direction, arity });
            }
        }
    }
}

struct Inquiry<'a, N: Describe> {
    net: &'a N,
    record: &'a Record<N::Token>,
    namer: &'a Namer<'a>,
    all: &'a [Left<'a, N::Token>],
}

impl<N: Describe> Inquiry<'_, N> {
    fn cause(&self, left: &Left<N::Token>, wait: Wait) -> Cause {
        let channel = wait.channel;
        let direction = wait.direction.opposite();
        let others = self.all.iter().filter(|other| other.id != left.id);
        for other in others.clone() {
            let mut ready = other.waits.iter();
            if let Some(ready) =
                ready.find(|ready| (ready.channel, ready.direction) == (channel, direction))
            {
                if ready.arity == wait.arity {
                    return Cause::Entangled { partner: other.id };
                }
                return Cause::Arity { partner: other.id, arity: ready.arity };
            }
        }
        if let Some(binder) = others.clone().find(|other| other.binds(channel)) {
            return Cause::Unreceived { binder: binder.id };
        }

        let may_learn = self.all.iter().any(|holder| holder.may_pass(channel));
        let able =
            others.clone().filter(|other| other.may_offer(Wait { direction, ..wait }, may_learn));
        let suppliers: Vec<_> = able.map(|other| other.id).collect();
        let token = left.token;

        if channel.is_private() && others.clone().all(|other| !other.names.contains(&channel)) {
            Cause::Secret
        } else if !suppliers.is_empty() {
            Cause::Suppliers(suppliers)
        } else if !channel.is_private() && self.is_message(token) {
            Cause::Message(token_text(self.net, token, self.namer))
        } else {
            Cause::NoPartner { namesake: self.namesake(channel) }
        }
    }

    fn is_message(&self, token: &N::Token) -> bool {
        Nature::of(self.net, token, &self.net.branches(token, self.namer)) == Nature::Message
    }

    /// Another name that the run has used as a channel, and that the source spells the same.
    fn namesake(&self, channel: Name) -> Option<Box<str>> {
        let mut used = self.record.events.iter().rev().filter_map(|event| event.label.channel);
        let other = used.find(|&other| {
            other != channel && other.is_private() && other.symbol() == channel.symbol()
        })?;
        Some(self.namer.spell(other).into())
    }
}

/// Follows the first wait of each token until one comes round again. `waits` has tokens with those
/// that they wait for, and the result has positions in it.
fn circle(waits: Vec<(ConditionId, Option<ConditionId>)>) -> Vec<usize> {
    let mut first_waits = FxHashMap::default();
    for (position, &(token, awaited)) in waits.iter().enumerate() {
        if let Some(awaited) = awaited {
            first_waits.entry(token).or_insert((position, awaited));
        }
    }

    for &(start, _) in &waits {
        let mut path = Vec::new();
        let mut token = start;
        // What has been followed once leads into no circle, so it is not followed again.
        while let Some((position, next)) = first_waits.remove(&token) {
            path.push(position);
            if let Some(start) = path.iter().position(|&earlier| waits[earlier].0 == next) {
                return path.split_off(start);
            }
            token = next;
        }
    }
    Vec::new()
}
