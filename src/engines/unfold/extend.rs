//! The concurrency relation on conditions, and the search for the events that new conditions make possible.

use super::sparse::Sparse;
use crate::base::deep;
use crate::base::table::Table;
use crate::semantics::{Input, Move, Net, Port, Rule};
use smallvec::SmallVec;
use std::ops::Range;

/// The slots that offer on a port, with their ways, the new ones first; and how many tokens are needed there.
type Need<'a> = (&'a [(u32, u32)], u64);

#[derive(Default)]
pub struct Concurrency {
    /// For each slot, the slots that can be marked with it. A source is concurrent with itself.
    with: Vec<Sparse>,
    /// For each slot, its ports by their number here, with the ways.
    offers: Vec<SmallVec<[(u32, u32); 2]>>,
    ports: Table,
    /// By port: the candidates of the current search, and whether that search wants any.
    candidates: Vec<Vec<(u32, u32)>>,
    is_wanted: Vec<bool>,
}

impl Concurrency {
    pub fn new(dense: usize) -> Concurrency {
        Concurrency { ports: Table::new(dense), ..Concurrency::default() }
    }

    #[inline]
    fn port(&mut self, port: Port) -> usize {
        if let Some(index) = self.ports.get(port.0) {
            return index as usize;
        }
        self.ports.set(port.0, self.candidates.len() as u32);
        self.candidates.push(Vec::new());
        self.is_wanted.push(false);
        self.candidates.len() - 1
    }

    /// The slots that are concurrent with all of `preset`. Only the start has an empty preset.
    pub fn common(&self, preset: &[u32]) -> Sparse {
        let Some(&shortest) = preset.iter().min_by_key(|&&slot| self.with[slot as usize].blocks())
        else {
            return Sparse::default();
        };
        let mut common = self.with[shortest as usize].clone();
        preset
            .iter()
            .filter(|&&slot| slot != shortest)
            .for_each(|&slot| common.intersect(&self.with[slot as usize]));
        common
    }

    /// Adds the slots of one event, which are concurrent with each other and with `common`. A permit has no token.
    /// Then reports every move that uses one of them, until `found` returns false. Tells whether a new slot shares a
    /// port with a concurrent one.
    pub fn add<N: Net>(
        &mut self,
        net: &N,
        tokens: &[Option<&N::Token>],
        common: &Sparse,
        found: &mut dyn FnMut(&Move) -> bool,
    ) -> bool {
        let new = self.with.len() as u32..(self.with.len() + tokens.len()) as u32;
        let (mut batch, mut wanted, mut rules) = (Sparse::default(), Vec::new(), Vec::new());
        new.clone().for_each(|slot| batch.push(slot));
        for (slot, token) in new.clone().zip(tokens) {
            let mut with = common.followed_by(&batch);
            if !token.is_some_and(|token| net.is_source(token)) {
                with.remove(slot);
            }
            self.with.push(with);
            let mut offers = SmallVec::new();
            token.iter().for_each(|token| {
                net.offers(token, |port, ways| {
                    let index = self.port(port);
                    if self.candidates[index].is_empty() {
                        net.rules(port, |rule| rules.push(rule));
                        wanted.push(index);
                    }
                    self.candidates[index].push((slot, ways));
                    offers.push((index as u32, ways));
                });
            });
            self.offers.push(offers);
        }
        let own = wanted.len();
        wanted.iter().for_each(|&port| self.is_wanted[port] = true);
        rules.sort_unstable();
        rules.dedup();
        for (port, _) in rules.iter().flat_map(|&rule| net.needs(rule)) {
            let index = self.port(port);
            wanted.extend((!std::mem::replace(&mut self.is_wanted[index], true)).then_some(index));
        }
        common.each(|slot| {
            self.with[slot as usize].append(&batch);
            for &(port, ways) in
                self.offers[slot as usize].iter().filter(|(port, _)| self.is_wanted[*port as usize])
            {
                self.candidates[port as usize].push((slot, ways));
            }
        });
        let is_shared = wanted[..own].iter().any(|&port| self.candidates[port].len() > 1);
        let _ = rules.into_iter().all(|rule| self.search(net, rule, &new, found));
        for port in wanted {
            self.is_wanted[port] = false;
            self.candidates[port].clear();
        }
        is_shared
    }

    fn search<N: Net>(
        &self,
        net: &N,
        rule: Rule,
        new: &Range<u32>,
        found: &mut dyn FnMut(&Move) -> bool,
    ) -> bool {
        let mut needs = SmallVec::<[(Need, usize); 8]>::new();
        let mut position = 0;
        for (port, count) in net.needs(rule) {
            let candidates =
                self.ports.get(port.0).map_or(&[][..], |index| &self.candidates[index as usize]);
            if (candidates.len() as u64) < count {
                return true;
            }
            needs.push(((candidates, count), position));
            position += count as usize;
        }
        // Needs that a new slot can meet come first, and then those with the least choice.
        needs.sort_by_key(|((candidates, _), _)| {
            (!new.contains(&candidates[0].0), candidates.len())
        });
        let chosen =
            Move { rule, inputs: smallvec::smallvec![Input { token: 0, way: 0 }; position] };
        Search { with: &self.with, new, chosen, taken: SmallVec::new(), found }.fill(
            (&[], 0),
            0,
            &needs,
            false,
        )
    }
}

struct Search<'a> {
    with: &'a [Sparse],
    new: &'a Range<u32>,
    chosen: Move,
    /// The slots chosen so far, in the order of choosing.
    taken: SmallVec<[u32; 8]>,
    found: &'a mut dyn FnMut(&Move) -> bool,
}

impl Search<'_> {
    fn fits(&self, slot: u32) -> bool {
        let is_new = |slot: &u32| self.new.contains(slot);
        self.taken.iter().all(|other| {
            *other != slot
                && (is_new(other)
                    || is_new(&slot)
                    || self.with[slot.max(*other) as usize].contains(slot.min(*other)))
        })
    }

    /// Meets one need from `position` on, and then the rest.
    fn fill(
        &mut self,
        (candidates, count): Need,
        position: usize,
        rest: &[(Need, usize)],
        has_new: bool,
    ) -> bool {
        if count == 0 {
            return match rest.split_first() {
                Some((&(next, position), rest)) => self.fill(next, position, rest, has_new),
                None => (self.found)(&self.chosen),
            };
        }
        let is_last_chance =
            !has_new && rest.first().is_none_or(|((next, _), _)| !self.new.contains(&next[0].0));
        for (at, &(token, ways)) in
            candidates[..=candidates.len() - count as usize].iter().enumerate()
        {
            let is_new = self.new.contains(&token);
            if is_last_chance && !is_new {
                break;
            } else if !self.fits(token) {
                continue;
            }
            self.taken.push(token);
            let goes_on = (0..ways).all(|way| {
                self.chosen.inputs[position] = Input { token, way };
                deep(|| {
                    self.fill(
                        (&candidates[at + 1..], count - 1),
                        position + 1,
                        rest,
                        has_new || is_new,
                    )
                })
            });
            self.taken.pop();
            if !goes_on {
                return false;
            }
        }
        true
    }
}
