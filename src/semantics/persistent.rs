//! Persistent sets for calculi, where a token can come to use a channel only if it has the name or is sent it.

use super::Describe;
use super::moves::each_move;
use crate::base::name::Name;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many tokens are tried as the start of a set.
const SEEDS: usize = 32;

/// Closes a set under: whoever has the name of a channel that a member waits on is a member. Outsiders can then never
/// talk to a member before some member moves, since only members could tell them the name.
pub fn by_names<N: Describe>(net: &N, tokens: &[&N::Token]) -> Option<Vec<bool>> {
    let mut holders = FxHashMap::<Name, Vec<usize>>::default();
    tokens.iter().enumerate().for_each(|(index, token)| {
        net.channels(token, &mut |name| holders.entry(name).or_default().push(index))
    });
    let mut seeds = crate::base::name::Numbered::default();
    each_move(net, tokens, |_| (), &mut |found| {
        seeds.extend(found.inputs.first().map(|input| input.token as usize));
        seeds.len() < SEEDS
    });
    let close = |seed: usize| {
        let (mut members, mut channels, mut stack) =
            (vec![false; tokens.len()], FxHashSet::default(), vec![seed]);
        while let Some(next) = stack.pop() {
            if !std::mem::replace(&mut members[next], true) {
                net.waits(tokens[next], &mut |wait| {
                    stack.extend(
                        holders
                            .get(&wait.channel)
                            .filter(|_| channels.insert(wait.channel))
                            .into_iter()
                            .flatten(),
                    )
                });
            }
        }
        members
    };
    seeds
        .into_iter()
        .map(close)
        .min_by_key(|members| members.iter().filter(|&&member| member).count())
}
