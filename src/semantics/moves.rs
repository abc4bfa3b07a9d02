//! All the moves of one marking, for the engines that need every one of them.

use super::{Firing, Input, MAX_TOKENS, Move, Net, Port, Rule};
use crate::base::deep;
use crate::base::limit::Limit;
use crate::base::name::{Fresh, OrderedMap};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::hash::Hash;

/// Fires a move whose tokens `token` looks up.
pub fn fire<'a, N: Net<Token: 'a>>(
    net: &N,
    chosen: &Move,
    token: impl Fn(u32) -> &'a N::Token,
    fresh: &mut Fresh,
) -> Result<Firing<N::Token>, Limit> {
    let inputs: SmallVec<[_; 2]> =
        chosen.inputs.iter().map(|input| (token(input.token), input.way)).collect();
    let mut firing = Firing::default();
    if net.fire(chosen.rule, &inputs, fresh, &mut firing) {
        Ok(firing)
    } else {
        Err(Limit::Tokens(MAX_TOKENS as u64))
    }
}

/// The marking after a firing of `chosen`, whose tokens are positions in `tokens`.
pub fn after<'a, N: Net>(
    net: &N,
    tokens: &[&'a N::Token],
    chosen: &Move,
    firing: &'a Firing<N::Token>,
) -> Vec<&'a N::Token> {
    let mut stays = vec![true; tokens.len()];
    chosen.inputs.iter().for_each(|input| {
        stays[input.token as usize] = net.is_source(tokens[input.token as usize])
    });
    let kept = tokens.iter().zip(stays).filter(|(_, stays)| *stays).map(|(token, _)| *token);
    kept.chain(firing.spare.iter().map(|(_, token)| token)).chain(&firing.made).collect()
}

/// Reports the moves among `tokens`, by position, until `each` returns false. Tokens that are equal and have the same
/// `kind` are interchangeable, and only one choice among them is reported.
pub fn each_move<N: Net, K: Hash + Eq>(
    net: &N,
    tokens: &[&N::Token],
    kind: impl Fn(usize) -> K,
    each: &mut dyn FnMut(Move) -> bool,
) {
    let mut classes = OrderedMap::<_, SmallVec<[u32; 2]>>::default();
    for (index, token) in tokens.iter().enumerate() {
        classes.entry((*token, kind(index))).or_default().push(index as u32);
    }
    let mut offering = FxHashMap::<Port, Vec<(usize, u32)>>::default();
    let mut rules = net.unconditional().to_vec();
    for (class, (token, _)) in classes.keys().enumerate() {
        net.offers(token, |port, ways| {
            let list = offering.entry(port).or_default();
            if list.is_empty() {
                net.rules(port, |rule| rules.push(rule));
            }
            list.push((class, ways));
        });
    }
    rules.sort_unstable();
    rules.dedup();
    let members: Vec<_> = classes.into_values().collect();
    let admits = net.admitter(tokens);
    let each = &mut |mut found: Move| !admits(&mut found) || each(found);
    let mut search =
        Search { used: vec![0; members.len()], members, chosen: Move::default(), each };
    for rule in rules {
        let needs: Option<SmallVec<[_; 2]>> =
            net.needs(rule).map(|(port, n)| Some((&offering.get(&port)?[..], n))).collect();
        if needs.is_some_and(|needs| !search.start(rule, &needs)) {
            return;
        }
    }
}

/// The classes that offer on a port, with their ways, and how many tokens are needed there.
type Need<'a> = (&'a [(usize, u32)], u64);

struct Search<'a> {
    members: Vec<SmallVec<[u32; 2]>>,
    used: Vec<usize>,
    chosen: Move,
    each: &'a mut dyn FnMut(Move) -> bool,
}

impl Search<'_> {
    fn start(&mut self, rule: Rule, needs: &[Need]) -> bool {
        self.chosen.rule = rule;
        needs.iter().any(|&need| !self.can_meet(need)) || self.fill((&[], 0), needs)
    }

    fn can_meet(&self, (classes, count): Need) -> bool {
        let mut left = count;
        classes.iter().any(|&(class, _)| {
            left = left.saturating_sub((self.members[class].len() - self.used[class]) as u64);
            left == 0
        })
    }

    /// Meets one need, taking classes in ascending order so that each multiset comes once, and then the rest.
    fn fill(&mut self, (classes, count): Need, rest: &[Need]) -> bool {
        if count == 0 {
            return match rest.split_first() {
                Some((&next, rest)) => self.fill(next, rest),
                None => (self.each)(self.chosen.clone()),
            };
        }
        for (at, &(class, ways)) in classes.iter().enumerate() {
            if !self.can_meet((&classes[at..], count)) {
                break;
            }
            let Some(&token) = self.members[class].get(self.used[class]) else { continue };
            for way in 0..ways {
                self.used[class] += 1;
                self.chosen.inputs.push(Input { token, way });
                let goes_on = deep(|| self.fill((&classes[at..], count - 1), rest));
                self.chosen.inputs.pop();
                self.used[class] -= 1;
                if !goes_on {
                    return false;
                }
            }
        }
        true
    }
}
