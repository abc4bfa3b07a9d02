//! Persistent sets for calculi, where a token can come to use a channel only if it has the name or
//! is sent it.
//!
//! A set is closed under: whoever has the name of a channel that a member waits on is a member.
//! Outsiders can then never talk to a member before some member moves, since only members could
//! tell them the name. A token with expressions counts as having every number and member.

use super::describe::Describe;
use super::moves::each_move;
use super::net::{Move, TokenIndex, Tokens};
use crate::base::collections::Numbered;
use crate::base::id::IndexVec;
use crate::base::name::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::ControlFlow;

/// How many tokens are tried as the start of a set.
const SEEDS: usize = 32;

/// Some tokens of a marking such that no move of the others, now or later, can affect the moves
/// among them, and some move among them is enabled. Every maximal run can start with one of those
/// moves.
pub struct PersistentSet {
    pub is_member: IndexVec<TokenIndex, bool>,
}

impl PersistentSet {
    pub fn holds(&self, found: &Move<TokenIndex>) -> bool {
        found.tokens().all(|token| self.is_member[token])
    }

    fn len(&self) -> usize {
        self.is_member.iter().filter(|&&is_member| is_member).count()
    }
}

/// The smallest of the sets that start from the first tokens that can move.
pub fn by_names<N: Describe>(net: &N, tokens: &[&N::Token]) -> Option<PersistentSet> {
    let mut seeds = Numbered::default();
    let _ = each_move(net, tokens, |_| (), &mut |found| {
        seeds.extend(found.tokens().next());
        if seeds.len() < SEEDS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });

    let tokens = Tokens::new(tokens);
    let mut holders = FxHashMap::<Name, Vec<TokenIndex>>::default();
    for (index, token) in tokens.iter_enumerated() {
        net.channels(token, &mut |name| holders.entry(name).or_default().push(index));
    }
    let computing = Vec::from_iter(tokens.indices().filter(|&index| net.computes(tokens[index])));
    seeds
        .into_iter()
        .map(|seed| closure(net, tokens, &holders, &computing, seed))
        .min_by_key(PersistentSet::len)
}

fn closure<N: Describe>(
    net: &N,
    tokens: &Tokens<N::Token>,
    holders: &FxHashMap<Name, Vec<TokenIndex>>,
    mut computing: &[TokenIndex],
    seed: TokenIndex,
) -> PersistentSet {
    let mut is_member = IndexVec::from_vec(vec![false; tokens.len()]);
    let mut awaited = FxHashSet::default();
    let mut waiting = vec![seed];
    while let Some(next) = waiting.pop() {
        if is_member[next] {
            continue;
        }
        is_member[next] = true;
        net.waits(tokens[next], &mut |wait| {
            if awaited.insert(wait.channel) {
                waiting.extend(holders.get(&wait.channel).into_iter().flatten());
                if !computing.is_empty() && net.is_value(wait.channel) {
                    waiting.extend(std::mem::take(&mut computing));
                }
            }
        });
    }
    PersistentSet { is_member }
}
