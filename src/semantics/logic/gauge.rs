//! The facts of a state, read off its bytes.
//!
//! Where a state is a multiset of parts, the offers of each part are worked out once. A state then
//! costs one pass over its parts, and no token is touched.

use super::formula::{Amount, Atoms, Counter, Facts, OfferId};
use super::steps::Steps;
use crate::base::id::IndexVec;
use crate::base::multiplicity::Multiplicity;
use crate::semantics::net::Observed;
use crate::semantics::space::{Part, PartId, Space, States};

/// How many tokens make each offer that any of them makes.
type Tally = Box<[(OfferId, Amount)]>;

/// Belongs to one thread.
pub struct Gauge {
    atoms: Atoms,
    tallies: IndexVec<PartId, Option<Tally>>,
    /// These two are of the state that was counted last.
    parts: Vec<Part>,
    counts: IndexVec<OfferId, Amount>,
}

impl Gauge {
    pub fn new(atoms: &Atoms) -> Gauge {
        Gauge {
            atoms: atoms.clone(),
            tallies: IndexVec::new(),
            parts: Vec::new(),
            counts: IndexVec::from_vec(vec![Amount::ZERO; atoms.offers.len()]),
        }
    }

    pub fn atoms(&self) -> &Atoms {
        &self.atoms
    }

    /// The facts of a state whose edges have these labels.
    #[inline]
    pub fn read<'a, N: States, S: Space<N::Token>, L: Iterator<Item = Observed> + Clone>(
        &'a mut self,
        net: &'a N,
        space: &'a mut S,
        state: &'a [u8],
        labels: L,
    ) -> impl Facts + use<'a, N, S, L> {
        Reading { gauge: self, net, space, state, labels, is_counted: false }
    }

    fn tally<N: States>(&self, net: &N, space: &mut impl Space<N::Token>, state: &[u8]) -> Tally {
        // One part, or a flat state, is never too large to be decoded.
        let tokens = space.decode(state).map(|sample| sample.tokens).unwrap_or_default();
        let mut tally = Vec::new();
        for (id, offer) in self.atoms.offers.iter_enumerated() {
            let mut count = Amount::ZERO;
            for token in tokens.iter().filter(|token| offer.is_made_by(net, token)) {
                count =
                    count.plus(if net.is_source(token) { Amount::OMEGA } else { Amount::of(1) });
            }
            if count != Amount::ZERO {
                tally.push((id, count));
            }
        }
        tally.into()
    }

    fn count_offers<N: States, S: Space<N::Token>>(
        &mut self,
        net: &N,
        space: &mut S,
        state: &[u8],
    ) {
        self.counts.raw.fill(Amount::ZERO);
        if !S::HAS_PARTS {
            for (offer, count) in self.tally(net, space, state) {
                self.counts[offer] = count;
            }
            return;
        }

        space.read_parts(state, &mut self.parts);
        for position in 0..self.parts.len() {
            let Part { id, copies } = self.parts[position];
            if self.tallies.get(id).is_none_or(Option::is_none) {
                self.learn(net, space, id);
            }
            for &(offer, count) in self.tallies[id].iter().flatten() {
                self.counts[offer] = self.counts[offer].plus(count.times(copies));
            }
        }
    }

    #[cold]
    fn learn<N: States>(&mut self, net: &N, space: &mut impl Space<N::Token>, id: PartId) {
        if self.tallies.len() <= id.index() {
            self.tallies.resize(id.index() + 1, None);
        }
        let mut alone = Vec::new();
        space.write_parts(&[Part { id, copies: Multiplicity::ONE }], &mut alone);
        self.tallies[id] = Some(self.tally(net, space, &alone));
    }
}

struct Reading<'a, N, S, L> {
    gauge: &'a mut Gauge,
    net: &'a N,
    space: &'a mut S,
    state: &'a [u8],
    labels: L,
    is_counted: bool,
}

impl<N: States, S: Space<N::Token>, L: Iterator<Item = Observed> + Clone> Facts
    for Reading<'_, N, S, L>
{
    #[inline]
    fn count(&mut self, counter: Counter) -> Amount {
        match counter {
            Counter::Tokens(port) => Amount::of(self.space.tokens_on(self.state, port)),
            Counter::Offers(offer) => {
                if !self.is_counted {
                    self.gauge.count_offers(self.net, self.space, self.state);
                    self.is_counted = true;
                }
                self.gauge.counts[offer]
            }
        }
    }

    fn is_enabled(&mut self, steps: &Steps) -> bool {
        self.labels.clone().any(|label| steps.has_edge(label, &self.gauge.atoms.messages))
    }

    fn is_dead(&mut self) -> bool {
        self.labels.clone().next().is_none()
    }

    fn is_proper_end(&mut self) -> bool {
        self.space.is_finished(self.state)
    }
}
