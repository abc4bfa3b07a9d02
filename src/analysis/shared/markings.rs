//! How the unfolder is to compare the markings of a model.

use crate::base::varint;
use crate::engines::unfold::Markings;
use crate::models::petri::Tokens;
use crate::models::petri::counted::Counted;
use crate::semantics::space::{Space, States};
use rustc_hash::FxHashSet;

/// As the explorer compares them.
pub struct ByState<'a, N: States> {
    net: &'a N,
    space: N::Space<'a>,
}

impl<'a, N: States> ByState<'a, N> {
    pub fn new(net: &'a N) -> Self {
        ByState { net, space: net.space() }
    }
}

impl<N: States> Markings<N::Token> for ByState<'_, N> {
    fn encode(&mut self, tokens: &[&N::Token], out: &mut Vec<u8>) {
        self.space.encode(tokens, out);
    }

    fn are_equal_around(&mut self, markings: [&[&N::Token]; 2], pinned: &[&N::Token]) -> bool {
        let mut fixed = FxHashSet::default();
        for token in pinned {
            self.net.names(token, &mut |name| {
                if name.is_private() {
                    fixed.insert(name);
                }
            });
        }
        // Tokens with no private name are components by themselves, and cancel on both sides.
        fixed.is_empty() || self.space.are_equal_fixing(markings, &|name| fixed.contains(&name))
    }
}

/// For a net whose conditions are places with their counts.
pub struct ByCounts;

impl Markings<Tokens> for ByCounts {
    fn encode(&mut self, tokens: &[&Tokens], out: &mut Vec<u8>) {
        for Tokens { place, count } in Counted::marking(tokens) {
            varint::put(place.index() as u64, out);
            varint::put(count, out);
        }
    }

    fn are_equal_around(&mut self, _: [&[&Tokens]; 2], _: &[&Tokens]) -> bool {
        true
    }
}
