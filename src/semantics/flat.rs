//! States for the calculi whose tokens are flat: each is a row of tags and names, with no law of
//! its own inside it.
//!
//! A marking becomes a structure with an atom for each token and a vertex for each new name. Two
//! markings are one state exactly when their structures are isomorphic, so a state is looked up by
//! the certificate of its canonical labelling, and its bytes are its number in the table.

use super::describe::Describe;
use super::logic::steps::Messages;
use super::lts::StateId;
use super::net::{Label, Observed};
use super::record::Record;
use super::space::{
    Census, Reduction, Sample, Space, States, Successors, census_of, event_word, offers_send,
    successors_by_moves,
};
use crate::algo::label::{Structure, Vertex, Word, label};
use crate::base::id::Interner;
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name, Symbol};
use crate::base::varint;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// One part of a token's row.
pub enum Piece {
    Tag(u64),
    Name(Name),
}

/// A net whose tokens are rows of tags and names.
pub trait Flat: Describe {
    fn table(&self) -> &StateTable<Self::Token>;

    /// Reports a row that is equal only for equal tokens.
    fn pieces(&self, token: &Self::Token, each: &mut dyn FnMut(Piece));

    fn renamed(&self, token: &Self::Token, rename: &mut dyn FnMut(Name) -> Name) -> Self::Token;
}

/// The states met so far, each with one marking. One table serves all threads.
pub struct StateTable<T> {
    /// Free new names are numbered from 1, and the others from above [`Name::LAST_VARIABLE`].
    samples: boxcar::Vec<Sample<T>>,
    by_certificate: Mutex<FxHashMap<Vec<u64>, StateId>>,
}

impl<T> Default for StateTable<T> {
    fn default() -> Self {
        StateTable { samples: boxcar::Vec::new(), by_certificate: Mutex::default() }
    }
}

/// Adds a token as one atom, after `owners`. Its new names are vertices in the order of `names`,
/// with `offset` other vertices before them.
pub fn add_atom<N: Flat>(
    net: &N,
    token: &N::Token,
    owners: &[Word],
    names: &mut Interner<Vertex, Name>,
    offset: usize,
    structure: &mut Structure,
) {
    let mut words = owners.to_vec();
    // The lowest bit of a constant tells global names from tags.
    net.pieces(token, &mut |piece| {
        words.push(match piece {
            Piece::Tag(tag) => Word::constant(tag << 1),
            Piece::Name(name) if name.is_private() => Word::of_vertex(names.intern(name) + offset),
            Piece::Name(name) => Word::constant(name.0 << 1 | 1),
        });
    });
    structure.add_atom(words);
}

/// A state, and the names that a marking has in its slots.
#[derive(PartialEq, Eq)]
pub struct Instance {
    pub state: StateId,
    pub slots: Vec<Name>,
}

/// The state of a marking under a restriction of the names that `is_local` accepts.
pub fn intern<N: Flat>(net: &N, tokens: &[&N::Token], is_local: impl Fn(Name) -> bool) -> Instance {
    let settled = net.settled(tokens);
    let tokens = match &settled {
        Some(settled) => settled.iter().collect(),
        None => tokens.to_vec(),
    };

    let mut names = Interner::default();
    let mut structure = Structure::default();
    for token in &tokens {
        add_atom(net, token, &[], &mut names, 0, &mut structure);
    }
    structure.colours.extend(names.iter().map(|&name| u64::from(is_local(name))));
    let labels = label(&structure).labels;
    let mut slots: Vec<Name> = names.iter().copied().filter(|&name| !is_local(name)).collect();
    slots.sort_by_key(|name| names.find(name).map(|vertex| labels[vertex]));

    let mut rename = |name: Name| {
        let Some(vertex) = names.find(&name) else { return name };
        let serial = match slots.iter().position(|&slot| slot == name) {
            Some(slot) => slot as u64 + 1,
            None => Name::LAST_VARIABLE + 1 + vertex.index() as u64,
        };
        Name::private(serial, name.symbol())
    };
    let table = net.table();
    let mut by_certificate = table.by_certificate.lock().unwrap_or_else(PoisonError::into_inner);
    let state = *by_certificate.entry(structure.certificate(&labels)).or_insert_with(|| {
        let tokens = tokens.iter().map(|token| net.renamed(token, &mut rename)).collect();
        let fresh = Fresh::after(Name::LAST_VARIABLE + names.len() as u64);
        StateId::new(table.samples.push(Sample { tokens, fresh }))
    });
    Instance { state, slots }
}

/// A marking of the state, with `names` in its first slots.
pub fn open<N: Flat>(net: &N, state: StateId, names: &[Name]) -> Sample<N::Token> {
    let sample = &net.table().samples[state.index()];
    let mut rename = |name: Name| match (name.serial() as usize).checked_sub(1) {
        Some(slot) if slot < names.len() => names[slot],
        _ => name,
    };
    let tokens = sample.tokens.iter().map(|token| net.renamed(token, &mut rename)).collect();
    Sample { tokens, fresh: sample.fresh.clone() }
}

/// The [`Space`] of a flat net.
pub struct FlatSpace<'a, N> {
    net: &'a N,
    messages: Arc<Messages>,
}

impl<'a, N: Flat> FlatSpace<'a, N> {
    pub fn new(net: &'a N) -> Self {
        FlatSpace { net, messages: Arc::default() }
    }

    fn sample(&self, mut state: &[u8]) -> &Sample<N::Token> {
        &self.net.table().samples[varint::take(&mut state).unwrap_or(0) as usize]
    }

    fn tokens(&self, state: &[u8]) -> Vec<&N::Token> {
        self.sample(state).tokens.iter().collect()
    }
}

impl<N: Flat + States> Space<N::Token> for FlatSpace<'_, N> {
    fn tell_apart(&mut self, messages: &Arc<Messages>) {
        self.messages = messages.clone();
    }

    fn edge_label(&self, label: &Label) -> Observed {
        self.messages.label(label)
    }

    fn initial(&mut self, out: &mut Vec<u8>) {
        let tokens = self.net.initial(&mut Fresh::default()).unwrap_or_default();
        self.encode(&Vec::from_iter(&tokens), out);
    }

    fn encode(&mut self, tokens: &[&N::Token], out: &mut Vec<u8>) {
        let instance = intern(self.net, tokens, Name::is_private);
        varint::put(instance.state.index() as u64, out);
    }

    fn are_equal_fixing(
        &mut self,
        markings: [&[&N::Token]; 2],
        is_fixed: &dyn Fn(Name) -> bool,
    ) -> bool {
        let [first, second] =
            markings.map(|tokens| intern(self.net, tokens, |name| !is_fixed(name)));
        first == second
    }

    fn decode(&mut self, state: &[u8]) -> Result<Sample<N::Token>, Limit> {
        Ok(self.sample(state).clone())
    }

    fn successors(
        &mut self,
        state: &[u8],
        reduction: Reduction,
        out: &mut Successors,
    ) -> Result<(), Limit> {
        successors_by_moves(self.net, self, state, reduction, out)
    }

    fn is_finished(&mut self, state: &[u8]) -> bool {
        self.net.is_finished(&self.tokens(state))
    }

    fn shows(&mut self, state: &[u8], target: Symbol) -> bool {
        offers_send(self.net, &self.sample(state).tokens, target)
    }

    fn text(&mut self, state: &[u8]) -> String {
        self.net.show_marking(&self.tokens(state), &self.net.namer(self.tokens(state)))
    }

    fn census(&mut self, state: &[u8]) -> Census {
        census_of(self.net, self.tokens(state).into_iter().map(|token| (token, 1)))
    }

    fn outline(&mut self, record: &Record<N::Token>, structure: &mut Structure) {
        /// No event has this colour.
        const NAME: u64 = u64::MAX;

        let events = structure.colours.len();
        let mut names = Interner::default();
        for condition in &record.conditions {
            let ends = [event_word(condition.producer), event_word(condition.consumer)];
            add_atom(self.net, &condition.token, &ends, &mut names, events, structure);
        }
        structure.colours.resize(events + names.len(), NAME);
    }
}
