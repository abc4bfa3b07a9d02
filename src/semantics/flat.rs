//! States for the calculi whose tokens are flat: each is a row of tags and names, with no law of its own inside it.

use super::Describe;
use super::record::Record;
use super::space::{
    Space, States, Successors, census_of, event_word, offers_send, successors_by_moves,
};
use crate::algo::label::{Structure, Word, label};
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name, Numbered, Symbol};
use crate::base::varint;
use rustc_hash::FxHashMap;
use std::sync::{Mutex, PoisonError};

pub enum Piece {
    Tag(u64),
    Name(Name),
}

pub trait Flat: Describe {
    fn table(&self) -> &Table<Self::Token>;

    /// Reports a row that is equal only for equal tokens.
    fn pieces(&self, token: &Self::Token, each: &mut dyn FnMut(Piece));

    fn renamed(&self, token: &Self::Token, rename: &mut dyn FnMut(Name) -> Name) -> Self::Token;
}

/// The states met so far, each with one marking. One table serves all threads.
pub struct Table<T> {
    /// Free new names are numbered from 1, and the others from above [`Name::LAST_VARIABLE`].
    markings: boxcar::Vec<(Vec<T>, Fresh)>,
    index: Mutex<FxHashMap<Vec<u64>, u32>>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table { markings: boxcar::Vec::new(), index: Mutex::default() }
    }
}

/// Adds a token as one atom after `owners`. Its new names are vertices, in the order of `names`, from `first` on.
pub fn add_atom<N: Flat>(
    net: &N,
    token: &N::Token,
    owners: &[Word],
    names: &mut Numbered<Name>,
    first: usize,
    structure: &mut Structure,
) {
    let mut words = owners.to_vec();
    net.pieces(token, &mut |piece| {
        words.push(match piece {
            Piece::Tag(tag) => Word::constant(tag << 1),
            Piece::Name(name) if name.is_private() => {
                Word::of_vertex((first + names.insert_full(name).0) as u32)
            }
            Piece::Name(name) => Word::constant(name.0 << 1 | 1),
        });
    });
    structure.add_atom(words);
}

/// The state of a marking under a restriction of the names that `is_local` accepts, and the names in its slots.
pub fn intern<N: Flat>(
    net: &N,
    tokens: &[&N::Token],
    is_local: impl Fn(Name) -> bool,
) -> (u32, Vec<Name>) {
    let settled = net.settled(tokens);
    let tokens = settled.as_ref().map_or(tokens.to_vec(), |settled| settled.iter().collect());
    let (mut names, mut structure) = (Numbered::default(), Structure::default());
    tokens.iter().for_each(|token| add_atom(net, token, &[], &mut names, 0, &mut structure));
    structure.colours.extend(names.iter().map(|&name| u64::from(is_local(name))));
    let labels = label(&structure).labels;
    let mut slots: Vec<_> = names.iter().copied().filter(|&name| !is_local(name)).collect();
    slots.sort_by_key(|name| names.get_index_of(name).map(|vertex| labels[vertex]));
    let mut rename =
        |name: Name| match (slots.iter().position(|&slot| slot == name), names.get_index_of(&name))
        {
            (Some(slot), _) => Name::private(slot as u64 + 1, name.symbol()),
            (None, Some(vertex)) => {
                Name::private(Name::LAST_VARIABLE + 1 + vertex as u64, name.symbol())
            }
            (None, None) => name,
        };
    let (table, fresh) = (net.table(), Fresh::after(Name::LAST_VARIABLE + names.len() as u64));
    let mut index = table.index.lock().unwrap_or_else(PoisonError::into_inner);
    let entry = index.entry(structure.certificate(&labels));
    let state = *entry.or_insert_with(|| {
        table
            .markings
            .push((tokens.iter().map(|token| net.renamed(token, &mut rename)).collect(), fresh))
            as u32
    });
    (state, slots)
}

/// A marking of the state, with `names` in its slots.
pub fn open<N: Flat>(net: &N, state: u32, names: &[Name]) -> (Vec<N::Token>, Fresh) {
    let (tokens, fresh) = &net.table().markings[state as usize];
    let mut rename =
        |name: Name| names.get((name.serial() as usize).wrapping_sub(1)).copied().unwrap_or(name);
    (tokens.iter().map(|token| net.renamed(token, &mut rename)).collect(), fresh.clone())
}

pub struct FlatSpace<'a, N>(pub &'a N);

impl<N: Flat> FlatSpace<'_, N> {
    fn marking(&self, mut state: &[u8]) -> &(Vec<N::Token>, Fresh) {
        &self.0.table().markings[varint::take(&mut state).unwrap_or(0) as usize]
    }

    fn tokens(&self, state: &[u8]) -> Vec<&N::Token> {
        self.marking(state).0.iter().collect()
    }
}

impl<N: Flat + States> Space<N::Token> for FlatSpace<'_, N> {
    fn initial(&mut self, out: &mut Vec<u8>) {
        self.encode(
            &self.0.initial(&mut Fresh::default()).unwrap_or_default().iter().collect::<Vec<_>>(),
            out,
        );
    }

    fn encode(&mut self, tokens: &[&N::Token], out: &mut Vec<u8>) {
        varint::put(intern(self.0, tokens, Name::is_private).0.into(), out);
    }

    fn are_equal_fixing(
        &mut self,
        markings: [&[&N::Token]; 2],
        is_fixed: &dyn Fn(Name) -> bool,
    ) -> bool {
        let [first, second] = markings.map(|tokens| intern(self.0, tokens, |name| !is_fixed(name)));
        first == second
    }

    fn decode(&mut self, state: &[u8]) -> Result<(Vec<N::Token>, Fresh), Limit> {
        Ok(self.marking(state).clone())
    }

    fn successors(
        &mut self,
        state: &[u8],
        stubborn: bool,
        out: &mut Successors,
    ) -> Result<(), Limit> {
        successors_by_moves(self.0, self, state, stubborn, out)
    }

    fn is_finished(&mut self, state: &[u8]) -> bool {
        self.0.is_finished(&self.tokens(state))
    }

    fn shows(&mut self, state: &[u8], target: Symbol) -> bool {
        offers_send(self.0, &self.marking(state).0, target)
    }

    fn text(&mut self, state: &[u8]) -> String {
        self.0.show_marking(&self.tokens(state), &self.0.namer(self.tokens(state)))
    }

    fn census(&mut self, state: &[u8]) -> Vec<(String, u64)> {
        census_of(self.0, self.tokens(state).into_iter().map(|token| (token, 1)))
    }

    fn outline(&mut self, record: &Record<N::Token>, structure: &mut Structure) {
        let (mut names, events) = (Numbered::default(), structure.colours.len());
        for condition in &record.conditions {
            add_atom(
                self.0,
                &condition.token,
                &[event_word(condition.producer), event_word(condition.consumer)],
                &mut names,
                events,
                structure,
            );
        }
        structure.colours.resize(events + names.len(), u64::MAX);
    }
}
