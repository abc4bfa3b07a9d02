//! How the particles of one marking hang together by their names.

use super::{Kind, Particle};
use crate::base::name::{Name, Numbered};
use crate::semantics::Input;
use rustc_hash::FxHashMap;

pub struct Ties<'a> {
    tokens: &'a [&'a Particle],
    /// For each bound name, the particle that binds it or the record of its value.
    source: FxHashMap<Name, usize>,
}

impl<'a> Ties<'a> {
    pub fn new(tokens: &'a [&'a Particle]) -> Ties<'a> {
        let given = |particle: &'a Particle| {
            if particle.kind == Kind::Supplied { &particle.names[1..2] } else { particle.bound() }
        };
        Ties {
            tokens,
            source: tokens
                .iter()
                .enumerate()
                .flat_map(|(at, particle)| given(particle).iter().map(move |&name| (name, at)))
                .collect(),
        }
    }

    pub fn binder(&self, name: Name) -> Option<usize> {
        self.source.get(&name).copied()
    }

    fn record(&self, name: Name) -> Option<usize> {
        self.binder(name).filter(|&at| self.tokens[at].kind == Kind::Supplied)
    }

    /// The name, its value, that one's value, and so on.
    pub fn values(&self, name: Name) -> impl Iterator<Item = Name> {
        std::iter::successors(Some(name), |&name| Some(self.tokens[self.record(name)?].names[2]))
    }

    pub fn value(&self, name: Name) -> Name {
        self.values(name).last().unwrap_or(name)
    }

    /// The particles that `names` hang on: their binders, the binders of those binders' channels, and so on. A record
    /// leads to its value, and if `through_past` also to the channel that it came on.
    fn above(&self, names: &[Name], through_past: bool) -> Numbered<usize> {
        let (mut found, mut stack) = (Numbered::default(), names.to_vec());
        while let Some(name) = stack.pop() {
            match self.binder(name).filter(|&at| found.insert(at)).map(|at| self.tokens[at]) {
                Some(record) if record.kind == Kind::Supplied => stack.extend(
                    [record.names[2]].into_iter().chain(through_past.then_some(record.names[0])),
                ),
                binder => stack.extend(binder.iter().flat_map(|binder| binder.used())),
            }
        }
        found
    }

    /// Whether a sender and a receiver can communicate, and if so the records without which they could not.
    pub fn needs(&self, sender: usize, receiver: usize) -> Option<Vec<Input>> {
        let [sends, receives] = [sender, receiver].map(|at| self.tokens[at]);
        let (ours, theirs) = (sends.names[0], receives.names[0]);
        let meeting = (self.value(ours) == self.value(theirs)).then(|| {
            self.values(ours).find(|&name| self.values(theirs).any(|other| other == name))
        })??;
        // A name cannot be sent to the very input that it is waiting for.
        let sent = &sends.used()[1..];
        let present = self.above(sent, false);
        if present.contains(&receiver) {
            return None;
        }
        let to_meeting = [ours, theirs]
            .into_iter()
            .flat_map(|name| self.values(name).take_while(|&name| name != meeting))
            .filter_map(|name| self.record(name));
        let had_blocked = |&at: &usize| {
            self.tokens[at].kind == Kind::Supplied
                && self.above(&self.tokens[at].names[..1], true).contains(&receiver)
        };
        let records: Numbered<usize> =
            to_meeting.chain(present.into_iter().filter(had_blocked)).collect();
        Some(records.into_iter().map(|at| Input { token: at as u32, way: 0 }).collect())
    }
}
