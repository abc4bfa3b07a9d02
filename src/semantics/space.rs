//! The states of a net, each a flat run of bytes that is equal only for the same state.

use super::moves::{after, each_move, fire};
use super::record::Record;
use super::{Describe, Observed};
use crate::algo::label::{Structure, Word};
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, Name, Symbol};

/// A net whose markings have a canonical form.
pub trait States: Describe {
    /// One thread's tools for states. Several of them agree on every state's bytes.
    type Space<'a>: Space<Self::Token> + Send
    where
        Self: 'a;

    fn space(&self) -> Self::Space<'_>;

    /// Marks some tokens such that no move of the others, now or later, can affect the moves among them, and some move
    /// among them is enabled. Every maximal run can then start with one of those moves. `None` if none is found.
    fn persistent(&self, _tokens: &[&Self::Token]) -> Option<Vec<bool>> {
        None
    }
}

/// The edges out of some states, and the bytes of their targets.
pub struct Successors {
    /// One state can have very many edges, so the budget is checked as they come.
    pub budget: Budget,
    pub bytes: Vec<u8>,
    /// Each edge's label and the end of its target in `bytes`.
    pub edges: Vec<(Observed, u32)>,
}

impl Successors {
    pub fn new(budget: &Budget) -> Successors {
        Successors { budget: budget.clone(), bytes: Vec::new(), edges: Vec::new() }
    }

    /// Ends the target that was last written to `bytes`.
    #[inline]
    pub fn finish(&mut self, label: Observed) -> Result<(), Limit> {
        let end = u32::try_from(self.bytes.len()).map_err(|_| Limit::Memory(1 << 32))?;
        self.edges.push((label, end));
        if self.edges.len().is_multiple_of(64) { self.budget.check() } else { Ok(()) }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Observed, &[u8])> {
        let starts = std::iter::once(0).chain(self.edges.iter().map(|&(_, end)| end));
        self.edges
            .iter()
            .zip(starts)
            .map(|(&(label, end), start)| (label, &self.bytes[start as usize..end as usize]))
    }
}

pub trait Space<T> {
    /// Whether [`Self::successors`] never gives one edge twice.
    const DISTINCT: bool = false;

    fn initial(&mut self, out: &mut Vec<u8>);

    /// Adds the bytes of a marking to `out`.
    fn encode(&mut self, tokens: &[&T], out: &mut Vec<u8>);

    /// Whether two markings of one state are still equal if the names that `is_fixed` accepts may not be renamed. A
    /// wrong no is allowed.
    fn are_equal_fixing(&mut self, markings: [&[&T]; 2], is_fixed: &dyn Fn(Name) -> bool) -> bool;

    /// Some marking of the state, and a supply of names that it does not have.
    fn decode(&mut self, state: &[u8]) -> Result<(Vec<T>, Fresh), Limit>;

    /// With `stubborn`, only enough edges to keep every dead state within reach.
    fn successors(
        &mut self,
        state: &[u8],
        stubborn: bool,
        out: &mut Successors,
    ) -> Result<(), Limit>;

    /// Whether a dead state is a proper end.
    fn is_finished(&mut self, state: &[u8]) -> bool;

    /// Whether the state offers a send on this global channel, or marks this place.
    fn shows(&mut self, state: &[u8], target: Symbol) -> bool;

    /// The state as text.
    fn text(&mut self, state: &[u8]) -> String;

    /// The kinds of token in the state, with their numbers.
    fn census(&mut self, state: &[u8]) -> Vec<(String, u64)>;

    /// Takes the state into [`Self::bounds`], and tells whether one of them grew.
    fn measure(&mut self, _state: &[u8]) -> bool {
        false
    }

    /// For each place of a plain net, the most tokens that it had in a measured state.
    fn bounds(&self) -> Vec<u64> {
        Vec::new()
    }

    /// Whether `large` is known to have all the tokens of `small`.
    fn covers(&self, _large: &[u8], _small: &[u8]) -> bool {
        false
    }

    /// Adds atoms for the conditions of a run, such that the result is isomorphic exactly for equal runs. The first
    /// vertices of `structure` are the run's events.
    fn outline(&mut self, record: &Record<T>, structure: &mut Structure);
}

/// In [`Space::outline`], an event, or the start.
pub fn event_word(event: Option<u32>) -> Word {
    event.map_or(Word::constant(1), Word::of_vertex)
}

/// The edges of a state, found by playing on one of its markings.
pub fn successors_by_moves<N: States>(
    net: &N,
    space: &mut impl Space<N::Token>,
    state: &[u8],
    stubborn: bool,
    out: &mut Successors,
) -> Result<(), Limit> {
    let (tokens, fresh) = space.decode(state)?;
    let tokens: Vec<_> = tokens.iter().collect();
    let chosen = if stubborn { net.persistent(&tokens) } else { None };
    let mut result = Ok(());
    each_move(net, &tokens, |index| chosen.as_ref().map(|chosen| chosen[index]), &mut |found| {
        if chosen
            .as_ref()
            .is_none_or(|chosen| found.inputs.iter().all(|input| chosen[input.token as usize]))
        {
            result = fire(net, &found, |index| tokens[index as usize], &mut fresh.clone())
                .and_then(|firing| {
                    space.encode(&after(net, &tokens, &found, &firing), &mut out.bytes);
                    out.finish(firing.label.observed()).and_then(|()| out.budget.check())
                });
        }
        result.is_ok()
    });
    result
}

/// [`Space::shows`] for the tokens of a calculus.
pub fn offers_send<N: Describe>(net: &N, tokens: &[N::Token], channel: Symbol) -> bool {
    let mut found = false;
    tokens.iter().for_each(|token| {
        net.waits(token, &mut |wait| found |= wait.sends && wait.channel == Name::global(channel))
    });
    found
}

/// [`Space::census`] for tokens with their numbers. Tokens that differ only in which copy of a name they have are of
/// one kind.
pub fn census_of<'a, N: Describe<Token: 'a>>(
    net: &N,
    tokens: impl Iterator<Item = (&'a N::Token, u64)>,
) -> Vec<(String, u64)> {
    let (namer, mut counts) =
        (net.namer([]), crate::base::name::OrderedMap::<String, u64>::default());
    tokens.for_each(|(token, count)| {
        *counts.entry(net.show(token, &namer, 200)).or_default() += count
    });
    counts.into_iter().collect()
}
