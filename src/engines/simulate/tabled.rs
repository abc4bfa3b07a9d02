//! A net with its tokens numbered and its firings remembered. A model that makes no names as it runs often has few
//! different tokens, and then a step is one look in a table. The same seed plays the same run on either net.

use crate::base::name::{Fresh, Numbered};
use crate::semantics::{Firing, Net, Port, Rule};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

/// The table gives up when it holds this many tokens and firings.
const CAPACITY: usize = 1 << 17;
/// Stands for the port of a token that is a source, or does not offer in exactly one way.
const SEVERAL: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Numeral {
    number: u32,
    port: u32,
}

/// A rule, and the number and the way of each of its two tokens.
type Key = (u64, u64, u64);

pub struct Tabled<'a, N: Net> {
    net: &'a N,
    tokens: RefCell<Numbered<N::Token>>,
    /// Where in `made` the tokens of each firing stand.
    firings: RefCell<FxHashMap<Key, (u32, u32)>>,
    made: RefCell<Vec<Numeral>>,
    /// Whether a firing was refused that the net itself may allow.
    pub gave_up: Cell<bool>,
}

impl<'a, N: Net> Tabled<'a, N> {
    pub fn new(net: &'a N) -> Self {
        let (tokens, firings, made) = Default::default();
        Tabled { net, tokens, firings, made, gave_up: Cell::new(false) }
    }

    pub fn token(&self, numeral: Numeral) -> N::Token {
        self.tokens.borrow()[numeral.number as usize].clone()
    }

    fn numeral(&self, token: N::Token) -> Numeral {
        let (mut last, mut all_ways) = (0, if self.net.is_source(&token) { 2 } else { 0 });
        self.net
            .offers(&token, |port, ways| (last, all_ways) = (port.0, all_ways + u64::from(ways)));
        let port = u32::try_from(last).ok().filter(|_| all_ways == 1).unwrap_or(SEVERAL);
        Numeral { number: self.tokens.borrow_mut().insert_full(token).0 as u32, port }
    }

    /// Fires on the net itself, unless that makes a name or opens a copy with more to it.
    #[cold]
    fn learn(
        &self,
        rule: Rule,
        inputs: &[(&Numeral, u32)],
        fresh: &mut Fresh,
    ) -> Option<(u32, u32)> {
        let tokens = Vec::from_iter(inputs.iter().map(|(numeral, _)| self.token(**numeral)));
        let inputs =
            Vec::from_iter(tokens.iter().zip(inputs).map(|(token, (_, way))| (token, *way)));
        let (older, mut firing, mut made) =
            (fresh.mark(), Firing::default(), self.made.borrow_mut());
        let is_plain = self.net.fire(rule, &inputs, fresh, &mut firing) && fresh.mark() == older;
        let start = made.len();
        made.extend(firing.made.into_iter().map(|token| self.numeral(token)));
        let fits = made.len() + self.firings.borrow().len() <= CAPACITY;
        (is_plain && fits && firing.spare.is_empty()).then_some((start as u32, made.len() as u32))
    }
}

impl<N: Net> Net for Tabled<'_, N> {
    type Token = Numeral;

    fn initial(&self, fresh: &mut Fresh) -> Option<Vec<Numeral>> {
        Some(self.net.initial(fresh)?.into_iter().map(|token| self.numeral(token)).collect())
    }

    #[inline(always)]
    fn is_source(&self, token: &Numeral) -> bool {
        token.port == SEVERAL && self.net.is_source(&self.tokens.borrow()[token.number as usize])
    }

    #[inline(always)]
    fn offers(&self, token: &Numeral, mut each: impl FnMut(Port, u32)) {
        match token.port {
            SEVERAL => self.net.offers(
                &self.tokens.borrow()[token.number as usize],
                &mut each as &mut dyn FnMut(_, _),
            ),
            port => each(Port(port.into()), 1),
        }
    }

    #[inline(always)]
    fn rules(&self, port: Port, each: impl FnMut(Rule)) {
        self.net.rules(port, each);
    }

    #[inline(always)]
    fn needs(&self, rule: Rule) -> impl Iterator<Item = (Port, u64)> {
        self.net.needs(rule)
    }

    fn dense(&self) -> usize {
        self.net.dense()
    }

    #[inline(always)]
    fn fire(
        &self,
        rule: Rule,
        inputs: &[(&Numeral, u32)],
        fresh: &mut Fresh,
        out: &mut Firing<Numeral>,
    ) -> bool {
        let word = |at: usize| {
            inputs.get(at).map_or(0, |(token, way)| u64::from(*way) << 32 | u64::from(token.number))
        };
        let key = (rule.0, word(0), word(1));
        let known = self.firings.borrow().get(&key).copied();
        let remember = |span: &(u32, u32)| _ = self.firings.borrow_mut().insert(key, *span);
        let Some((start, end)) =
            known.or_else(|| self.learn(rule, inputs, fresh).inspect(remember))
        else {
            self.gave_up.set(true);
            return false;
        };
        for &token in &self.made.borrow()[start as usize..end as usize] {
            out.made.push(token);
        }
        true
    }
}
