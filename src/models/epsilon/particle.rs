//! Particles: prefixes and restrictions without their continuations, and records of what was sent.

use crate::base::name::Name;
use crate::base::source::Offset;
use crate::base::text::joined;
use crate::semantics::net::Direction;
use smallvec::SmallVec;

/// Canonical terms depend on the order of the kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ParticleKind {
    /// Has the channel and the names sent.
    Send,
    /// πεI's bound output. Has the channel and the names that it binds.
    SendNew,
    /// Has the channel and the names that it binds.
    Receive,
    /// Has the name that it binds.
    New,
    /// What a communication leaves. Has the names of a [`Supply`], in their order.
    Record,
}

/// What a record says.
#[derive(Clone, Copy)]
pub struct Supply {
    /// The channel that the value was received on.
    pub channel: Name,
    pub variable: Name,
    pub value: Name,
}

/// A token of πε.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Particle {
    pub kind: ParticleKind,
    pub names: SmallVec<[Name; 3]>,
    /// Where it stands in the source.
    pub origin: Offset,
    /// Whether any particle uses a name that this one binds. If none does, it need leave no record.
    pub is_awaited: bool,
}

impl Particle {
    /// A particle that nothing awaits.
    pub fn new(kind: ParticleKind, names: &[Name], origin: Offset) -> Particle {
        Particle { kind, names: names.into(), origin, is_awaited: false }
    }

    pub fn record(supply: Supply, origin: Offset) -> Particle {
        let Supply { channel, variable, value } = supply;
        Particle::new(ParticleKind::Record, &[channel, variable, value], origin)
    }

    pub fn is_record(&self) -> bool {
        self.kind == ParticleKind::Record
    }

    /// What it says, if it is a record.
    pub fn supply(&self) -> Option<Supply> {
        if !self.is_record() {
            return None;
        }
        Some(Supply { channel: self.names[0], variable: self.names[1], value: self.names[2] })
    }

    /// Which end of its channel it is at, if it is a prefix.
    pub fn direction(&self) -> Option<Direction> {
        match self.kind {
            ParticleKind::Send | ParticleKind::SendNew => Some(Direction::Send),
            ParticleKind::Receive => Some(Direction::Receive),
            ParticleKind::New | ParticleKind::Record => None,
        }
    }

    /// The channel of a prefix.
    pub fn channel(&self) -> Name {
        self.names[0]
    }

    /// The names after the channel.
    pub fn objects(&self) -> &[Name] {
        &self.names[1..]
    }

    pub fn bound(&self) -> &[Name] {
        match self.kind {
            ParticleKind::SendNew | ParticleKind::Receive => self.objects(),
            ParticleKind::New => &self.names,
            ParticleKind::Send | ParticleKind::Record => &[],
        }
    }

    /// The names that it uses and does not bind.
    pub fn used(&self) -> &[Name] {
        &self.names[..self.names.len() - self.bound().len()]
    }

    /// The names that a prefix sends and does not bind.
    pub fn free_objects(&self) -> &[Name] {
        &self.used()[1..]
    }

    pub fn renamed(&self, rename: impl FnMut(Name) -> Name) -> Particle {
        Particle { names: self.names.iter().copied().map(rename).collect(), ..*self }
    }

    pub fn text<'a>(&self, spell: &dyn Fn(Name) -> &'a str) -> String {
        let first = spell(self.names[0]);
        let objects = || joined(self.objects().iter().map(|&name| spell(name)), ", ");
        match self.kind {
            ParticleKind::Send => format!("{first}<{}>", objects()),
            ParticleKind::SendNew => format!("{first}<new {}>", objects()),
            ParticleKind::Receive => format!("{first}({})", objects()),
            ParticleKind::New => format!("new {first}"),
            ParticleKind::Record => format!("{} := {}", spell(self.names[1]), spell(self.names[2])),
        }
    }
}
