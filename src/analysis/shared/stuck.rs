//! Why a run is stuck: who waits for what, and who could ever supply it.
//!
//! The model says what each token that is left may ever offer, and errs only by saying too much. So
//! "no one could" is certain, and so is "only these could".

use super::occurrence::token_text;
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
    pub blockages: Vec<Blockage>,
    /// Tokens of which each waits for the next, and the last for the first. It may be empty.
    pub circle: Vec<ConditionId>,
}

/// A token of the last cut.
struct Left {
    id: ConditionId,
    waits: Vec<Wait>,
    names: FxHashSet<Name>,
    prospects: FxHashSet<Prospect>,
}

impl Left {
    fn new<N: Describe>(net: &N, id: ConditionId, token: &N::Token) -> Left {
        let mut left = Left {
            id,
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
    let cut = record.cut();
    if N::RULES != RuleShape::Channels || cut.len() > MAX_TOKENS {
        return Stuck::default();
    }
    let all: Vec<Left> = cut.iter().map(|&id| Left::new(net, id, record.token(id))).collect();
    let inquiry = Inquiry { net, record, namer, all: &all };

    let mut blockages = Vec::new();
    for left in &all {
        // A replicated input is a service, which is meant to wait.
        let is_source = net.is_source(record.token(left.id));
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
    Stuck { circle: circle(&blockages), blockages }
}

struct Inquiry<'a, N: Describe> {
    net: &'a N,
    record: &'a Record<N::Token>,
    namer: &'a Namer<'a>,
    all: &'a [Left],
}

impl<N: Describe> Inquiry<'_, N> {
    fn cause(&self, left: &Left, wait: Wait) -> Cause {
        let channel = wait.channel;
        let direction = wait.direction.opposite();
        let others = self.all.iter().filter(|other| other.id != left.id);
        for other in others.clone() {
            let mut ready = other.waits.iter();
            if let Some(ready) =
                ready.find(|ready| (ready.channel, ready.direction) == (channel, direction))
            {
                return Cause::Arity { partner: other.id, arity: ready.arity };
            }
        }

        let may_learn = self.all.iter().any(|holder| holder.may_pass(channel));
        let able =
            others.clone().filter(|other| other.may_offer(Wait { direction, ..wait }, may_learn));
        let suppliers: Vec<_> = able.map(|other| other.id).collect();
        let token = self.record.token(left.id);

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
        let mut is_send = false;
        self.net.waits(token, &mut |wait| is_send = wait.direction == Direction::Send);
        is_send && matches!(&self.net.branches(token, self.namer)[..], [only] if !only.goes_on)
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

/// Follows the first supplier of each token until one comes round again.
fn circle(blockages: &[Blockage]) -> Vec<ConditionId> {
    let mut awaited = FxHashMap::default();
    for blockage in blockages {
        if let Cause::Suppliers(suppliers) = &blockage.cause {
            awaited.entry(blockage.token).or_insert(suppliers[0]);
        }
    }

    for blockage in blockages {
        let mut path = vec![blockage.token];
        // What has been followed once leads into no circle, so it is not followed again.
        while let Some(next) = path.last().and_then(|last| awaited.remove(last)) {
            if let Some(start) = path.iter().position(|&token| token == next) {
                return path.split_off(start);
            }
            path.push(next);
        }
    }
    Vec::new()
}
