//! How the particles of one marking hang together by their names.
//!
//! Each bound name has one *source*: the particle that binds it or, once that has received, the
//! record of its value. A particle hangs on the sources of the names that it uses. Those are the
//! prefixes that it could not be moved out of, so the ties have no cycle.
//!
//! A sender and a receiver can communicate if records lead their channels to one name, and nothing
//! that is sent hangs on the receiver. The communication reads the records without which either
//! condition would fail, and no others, so that its causes are the necessary ones.

use super::particle::{Particle, Supply};
use crate::base::collections::Numbered;
use crate::base::deep;
use crate::base::name::Name;
use crate::semantics::net::{TokenIndex, Tokens};
use rustc_hash::FxHashMap;

/// Which ties are followed from a record.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Follow {
    /// Only the one to its value, which is all that binds now.
    Present,
    /// Also the one to the channel that the value came on, which its input had.
    PresentAndPast,
}

pub struct Ties<'a> {
    tokens: &'a Tokens<'a, Particle>,
    /// For each bound name, the particle that binds it or the record of its value.
    sources: FxHashMap<Name, TokenIndex>,
}

impl<'a> Ties<'a> {
    pub fn new(tokens: &'a [&'a Particle]) -> Ties<'a> {
        let tokens = Tokens::new(tokens);
        let mut sources = FxHashMap::default();
        for (index, particle) in tokens.iter_enumerated() {
            if let Some(supply) = particle.supply() {
                sources.insert(supply.variable, index);
            }
            for &name in particle.bound() {
                sources.insert(name, index);
            }
        }
        Ties { tokens, sources }
    }

    /// The marking.
    pub fn tokens(&self) -> &'a Tokens<'a, Particle> {
        self.tokens
    }

    /// The particle that binds a name, or the record of its value.
    pub fn source(&self, name: Name) -> Option<TokenIndex> {
        self.sources.get(&name).copied()
    }

    /// The name, its value, that one's value, and so on.
    fn values(&self, name: Name) -> impl Iterator<Item = Name> {
        let next = |&name: &Name| Some(self.tokens[self.source(name)?].supply()?.value);
        std::iter::successors(Some(name), next)
    }

    /// What a name stands for, after all the records.
    pub fn value(&self, name: Name) -> Name {
        self.values(name).last().unwrap_or(name)
    }

    /// Adds to `scope` the particles that bind `names`, each after those that bind its channel:
    /// the extended scope.
    pub fn extend_scope(&self, names: &[Name], scope: &mut Numbered<TokenIndex>) {
        for binder in names.iter().filter_map(|&name| self.source(name)) {
            if !scope.contains(&binder) {
                deep(|| self.extend_scope(self.tokens[binder].used(), scope));
                scope.insert(binder);
            }
        }
    }

    /// The particles that `names` hang on: their sources, the sources of those binders' channels,
    /// and so on.
    fn above(&self, names: &[Name], follow: Follow) -> Numbered<TokenIndex> {
        let mut found = Numbered::default();
        let mut waiting = names.to_vec();
        while let Some(name) = waiting.pop() {
            let Some(source) = self.source(name) else { continue };
            if !found.insert(source) {
                continue;
            }

            let particle = self.tokens[source];
            if let Some(Supply { channel, value, .. }) = particle.supply() {
                waiting.push(value);
                if follow == Follow::PresentAndPast {
                    waiting.push(channel);
                }
            } else {
                waiting.extend(particle.used());
            }
        }
        found
    }

    /// The first name that the values of two names have in common.
    fn meeting(&self, ours: Name, theirs: Name) -> Option<Name> {
        // Most pairs differ, and this finds that out in linear time.
        if self.value(ours) != self.value(theirs) {
            return None;
        }
        self.values(ours).find(|&name| self.values(theirs).any(|other| other == name))
    }

    /// Whether a token is the record of an input that hung on `receiver`.
    fn had_blocked(&self, token: TokenIndex, receiver: TokenIndex) -> bool {
        let Some(supply) = self.tokens[token].supply() else { return false };
        self.above(&[supply.channel], Follow::PresentAndPast).contains(&receiver)
    }

    /// If a sender and a receiver can communicate: the records without which they could not.
    pub fn needed_records(
        &self,
        sender: TokenIndex,
        receiver: TokenIndex,
    ) -> Option<Numbered<TokenIndex>> {
        let channels = [self.tokens[sender].channel(), self.tokens[receiver].channel()];
        let meeting = self.meeting(channels[0], channels[1])?;

        // A name cannot be sent to the very input that it is waiting for.
        let above_sent = self.above(self.tokens[sender].free_objects(), Follow::Present);
        if above_sent.contains(&receiver) {
            return None;
        }

        let mut records = Numbered::default();
        for channel in channels {
            // Each name before the meeting has a value, so its source is a record.
            let variables = self.values(channel).take_while(|&name| name != meeting);
            records.extend(variables.filter_map(|variable| self.source(variable)));
        }
        records.extend(above_sent.into_iter().filter(|&token| self.had_blocked(token, receiver)));
        Some(records)
    }
}

#[cfg(test)]
mod tests {
    use super::super::particle::ParticleKind::{self, New, Receive, Record, Send};
    use super::*;

    // The ties go by which particle binds a name, whatever the name is like.
    const A: Name = Name(1);
    const B: Name = Name(2);
    const X: Name = Name(3);
    const Y: Name = Name(4);
    const Z: Name = Name(5);

    fn particle(kind: ParticleKind, names: &[Name]) -> Particle {
        Particle::new(kind, names, Default::default())
    }

    /// The positions of the records that the first two particles need in order to communicate.
    fn needed(particles: &[Particle]) -> Option<Vec<usize>> {
        let tokens = Vec::from_iter(particles);
        let records = Ties::new(&tokens).needed_records(TokenIndex::new(0), TokenIndex::new(1))?;
        Some(records.into_iter().map(TokenIndex::index).collect())
    }

    #[test]
    fn records_are_read_only_as_far_as_the_channels_differ() {
        // y := x and x := a
        let on = |ours, theirs| {
            needed(&[
                particle(Send, &[ours]),
                particle(Receive, &[theirs]),
                particle(Record, &[B, Y, X]),
                particle(Record, &[B, X, A]),
            ])
        };
        assert_eq!(on(Y, Y), Some(vec![]));
        assert_eq!(on(Y, X), Some(vec![2]));
        assert_eq!(on(A, Y), Some(vec![2, 3]));
        assert_eq!(on(Y, B), None);
    }

    #[test]
    fn a_name_is_not_sent_to_the_input_that_it_hangs_on() {
        // a(x).x(y).a<y>
        let chain =
            [particle(Send, &[A, Y]), particle(Receive, &[A, X]), particle(Receive, &[X, Y])];
        assert_eq!(needed(&chain), None);
    }

    #[test]
    fn the_record_that_freed_a_name_is_read() {
        // The same, after y has received b. Only on the channel x had y hung on the receiver.
        let after_receiving_on = |channel| {
            needed(&[
                particle(Send, &[A, Y]),
                particle(Receive, &[A, X]),
                particle(Record, &[channel, Y, B]),
            ])
        };
        assert_eq!(after_receiving_on(X), Some(vec![2]));
        assert_eq!(after_receiving_on(B), Some(vec![]));
    }

    #[test]
    fn a_binder_comes_after_the_binder_of_its_channel() {
        let particles = [particle(Receive, &[X, Y]), particle(New, &[Z]), particle(New, &[X])];
        let tokens = Vec::from_iter(&particles);
        let mut scope = Numbered::default();
        Ties::new(&tokens).extend_scope(&[Y], &mut scope);
        assert_eq!(Vec::from_iter(scope.into_iter().map(TokenIndex::index)), [2, 0]);
    }
}
