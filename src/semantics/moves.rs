//! All the moves of one marking, for the engines that need every one of them.
//!
//! Interchangeable tokens form a class. For each rule, a backtracking search meets the needs one by
//! one, taking classes in ascending order within a need, so each multiset of classes comes just
//! once.

use super::net::{
    Firing, Halt, Input, Move, Net, Port, Rule, Test, TokenIndex, Tokens, Way, WayCount,
};
use crate::base::collections::{OrderedMap, sorted_unique};
use crate::base::deep;
use crate::base::id::{IndexVec, id_type, ids};
use crate::base::name::Fresh;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::hash::Hash;
use std::ops::ControlFlow;

/// Fires a move whose tokens `token` looks up.
pub fn fire<'a, N: Net<Token: 'a>, I: Copy>(
    net: &N,
    chosen: &Move<I>,
    token: impl Fn(I) -> &'a N::Token,
    fresh: &mut Fresh,
) -> Result<Firing<N::Token>, Halt> {
    let mut firing = Firing::default();
    net.fire(chosen.rule, &chosen.map_tokens(token).inputs, fresh, &mut firing)?;
    Ok(firing)
}

/// The same, for a move that is only shown. So a fault in what it releases does not matter.
pub fn preview<'a, N: Net<Token: 'a>, I: Copy>(
    net: &N,
    chosen: &Move<I>,
    token: impl Fn(I) -> &'a N::Token,
    fresh: &Fresh,
) -> Result<Firing<N::Token>, Halt> {
    let mut firing = Firing::default();
    match net.fire(chosen.rule, &chosen.map_tokens(token).inputs, &mut fresh.clone(), &mut firing) {
        Ok(()) | Err(Halt::Fault) => Ok(firing),
        Err(halt) => Err(halt),
    }
}

/// Fires a move among `tokens`, and leaves the supply of names as it is.
pub fn try_out<N: Net>(
    net: &N,
    tokens: &[&N::Token],
    chosen: &Move<TokenIndex>,
    fresh: &Fresh,
) -> Result<Firing<N::Token>, Halt> {
    fire(net, chosen, |index| tokens[index.index()], &mut fresh.clone())
}

/// The marking after a firing of a move among `tokens`.
pub fn after<'a, N: Net>(
    net: &N,
    tokens: &[&'a N::Token],
    chosen: &Move<TokenIndex>,
    firing: &'a Firing<N::Token>,
) -> Vec<&'a N::Token> {
    let mut stays = vec![true; tokens.len()];
    for index in chosen.tokens() {
        stays[index.index()] = net.is_source(tokens[index.index()]);
    }

    let mut marking = Vec::with_capacity(tokens.len() + firing.spare.len() + firing.made.len());
    for (&token, stays) in tokens.iter().zip(stays) {
        if stays {
            marking.push(token);
        }
    }
    marking.extend(firing.spare.iter().map(|loan| &loan.token));
    marking.extend(&firing.made);
    marking
}

/// The tokens of a marking that a rule's reset arcs sweep away. `None` if one of its tests fails.
pub fn swept<'a, N: Net<Token: 'a>, I>(
    net: &N,
    rule: Rule,
    marking: impl Iterator<Item = (I, &'a N::Token)> + Clone,
) -> Option<Vec<I>> {
    let mut swept = Vec::new();
    for arc in net.test_arcs(rule) {
        let there = marking.clone().filter(|(_, token)| port_of(net, token) == Some(arc.port));
        if arc.test == Test::Reset {
            swept.extend(there.map(|(id, _)| id));
        } else if !arc.test.passes(there.count() as u64) {
            return None;
        }
    }
    Some(swept)
}

/// The port of a token that has only one, as those of a plain net have.
pub fn port_of<N: Net>(net: &N, token: &N::Token) -> Option<Port> {
    let mut found = None;
    net.offers(token, |port, _| found = Some(port));
    found
}

impl<I: Copy + Eq + Hash> Move<I> {
    /// The move that also takes those of the swept tokens that it does not take yet.
    #[inline]
    pub fn sweeping(mut self, swept: &[I]) -> Move<I> {
        if !swept.is_empty() {
            let taken: FxHashSet<I> = self.tokens().collect();
            let others = swept.iter().filter(|token| !taken.contains(token));
            self.inputs.extend(others.map(|&token| Input { token, way: Way::FIRST }));
        }
        self
    }
}

id_type! {
    /// A class of interchangeable tokens.
    struct ClassId;
}

/// A class that offers on some port.
#[derive(Clone, Copy)]
struct Offer {
    class: ClassId,
    ways: WayCount,
}

/// How many tokens are still needed from the classes that offer on one port.
#[derive(Clone, Copy)]
struct Demand<'a> {
    offers: &'a [Offer],
    count: u64,
}

/// Reports the moves among `tokens` until `each` breaks, and returns what it broke with. Tokens
/// that are equal and have the same `kind` are interchangeable, and only one choice among them is
/// reported.
pub fn each_move<N: Net, K: Hash + Eq, B>(
    net: &N,
    tokens: &[&N::Token],
    kind: impl Fn(TokenIndex) -> K,
    each: &mut dyn FnMut(Move<TokenIndex>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let tokens = Tokens::new(tokens);
    let mut classes = OrderedMap::<_, SmallVec<[TokenIndex; 2]>>::default();
    for (index, &token) in tokens.iter_enumerated() {
        classes.entry((token, kind(index))).or_default().push(index);
    }

    let mut offers_by_port = FxHashMap::<Port, Vec<Offer>>::default();
    let mut rules = net.unconditional().to_vec();
    for (class, &(token, _)) in ids(0..classes.len()).zip(classes.keys()) {
        net.offers(token, |port, ways| {
            let offers = offers_by_port.entry(port).or_default();
            if offers.is_empty() {
                net.rules(port, |rule| rules.push(rule));
            }
            offers.push(Offer { class, ways });
        });
    }

    let admits = net.admitter(tokens);
    let mut chooser = Chooser {
        used: IndexVec::from_vec(vec![0; classes.len()]),
        members: classes.into_values().collect(),
        chosen: Move { rule: Default::default(), inputs: SmallVec::new() },
        swept: Vec::new(),
        each: &mut |mut found| {
            if admits(&mut found) { each(found) } else { ControlFlow::Continue(()) }
        },
    };
    for rule in sorted_unique(rules) {
        let demands = net.needs(rule).map(|need| {
            Some(Demand { offers: offers_by_port.get(&need.port)?, count: need.count })
        });
        let Some(demands) = demands.collect::<Option<SmallVec<[Demand; 2]>>>() else { continue };
        let marking = tokens.iter_enumerated().map(|(index, &token)| (index, token));
        if demands.iter().all(|&demand| chooser.can_meet(demand))
            && let Some(swept) = swept(net, rule, marking)
        {
            chooser.chosen.rule = rule;
            chooser.swept = swept;
            chooser.meet_all(&demands)?;
        }
    }
    ControlFlow::Continue(())
}

/// [`each_move`] for a visitor that may fail.
pub fn try_each_move<N: Net, K: Hash + Eq, E>(
    net: &N,
    tokens: &[&N::Token],
    kind: impl Fn(TokenIndex) -> K,
    mut each: impl FnMut(Move<TokenIndex>) -> Result<(), E>,
) -> Result<(), E> {
    let outcome = each_move(net, tokens, kind, &mut |found| match each(found) {
        Ok(()) => ControlFlow::Continue(()),
        Err(error) => ControlFlow::Break(error),
    });
    outcome.break_value().map_or(Ok(()), Err)
}

/// All the moves that [`each_move`] would report.
#[cfg(test)]
pub fn all_moves<N: Net, K: Hash + Eq>(
    net: &N,
    tokens: &[&N::Token],
    kind: impl Fn(TokenIndex) -> K,
) -> Vec<Move<TokenIndex>> {
    let mut moves = Vec::new();
    let Ok(()) = try_each_move(net, tokens, kind, |found| {
        moves.push(found);
        Ok::<(), std::convert::Infallible>(())
    });
    moves
}

/// Chooses the tokens of one rule in every way.
struct Chooser<'a, B> {
    members: IndexVec<ClassId, SmallVec<[TokenIndex; 2]>>,
    /// How many members of each class `chosen` has taken.
    used: IndexVec<ClassId, usize>,
    chosen: Move<TokenIndex>,
    swept: Vec<TokenIndex>,
    each: &'a mut dyn FnMut(Move<TokenIndex>) -> ControlFlow<B>,
}

impl<B> Chooser<'_, B> {
    fn can_meet(&self, demand: Demand) -> bool {
        let mut available = 0;
        for offer in demand.offers {
            available += (self.members[offer.class].len() - self.used[offer.class]) as u64;
            if available >= demand.count {
                return true;
            }
        }
        false
    }

    fn meet_all(&mut self, demands: &[Demand]) -> ControlFlow<B> {
        match demands.split_first() {
            Some((&first, rest)) => self.meet(first, rest),
            None => (self.each)(self.chosen.clone().sweeping(&self.swept)),
        }
    }

    /// Meets one demand, and then the rest.
    fn meet(&mut self, demand: Demand, rest: &[Demand]) -> ControlFlow<B> {
        if demand.count == 0 {
            return self.meet_all(rest);
        }
        for (position, offer) in demand.offers.iter().enumerate() {
            let offers = &demand.offers[position..];
            if !self.can_meet(Demand { offers, ..demand }) {
                break;
            }
            let Some(&token) = self.members[offer.class].get(self.used[offer.class]) else {
                continue;
            };

            for way in ids::<Way>(0..offer.ways as usize) {
                self.used[offer.class] += 1;
                self.chosen.inputs.push(Input { token, way });
                deep(|| self.meet(Demand { offers, count: demand.count - 1 }, rest))?;
                self.chosen.inputs.pop();
                self.used[offer.class] -= 1;
            }
        }
        ControlFlow::Continue(())
    }
}
