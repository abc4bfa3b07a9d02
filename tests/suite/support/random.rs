//! Seeded random choices and terms.
//!
//! The order of the draws decides which cases a seed gives. Tests that count their interesting
//! cases rely on those, so a change to a generator may call for new bounds there.

use crate::reference::term::{Action, Comparison, Term, fresh, fresh_names};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub struct Random {
    pub seed: u64,
    generator: ChaCha8Rng,
}

/// One generator for each of `count` seeds. `MORE_CASES=50` gives fifty times as many.
pub fn cases(count: u64) -> impl Iterator<Item = Random> {
    let times = std::env::var("MORE_CASES").map_or(1, |times| times.parse().unwrap());
    (0..count * times).map(|seed| Random { seed, generator: ChaCha8Rng::seed_from_u64(seed) })
}

/// Which constructs a term may have.
#[derive(Clone, Copy)]
pub struct Constructs {
    pub replication: bool,
    pub restriction: bool,
    pub mismatch: bool,
    /// Whether any process may be a summand, as in `lts` and `equiv`.
    pub open_sums: bool,
}

/// All that every command accepts.
pub const ANY: Constructs =
    Constructs { replication: true, restriction: true, mismatch: true, open_sums: false };
pub const FINITE: Constructs = Constructs { replication: false, ..ANY };
/// The finite agents of Milner, Parrow and Walker.
pub const AGENT: Constructs = Constructs { open_sums: true, ..FINITE };

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        (self.generator.next_u64() % bound as u64) as usize
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// A few parallel processes, on so few channels that they meet.
    pub fn system(&mut self, allowed: Constructs) -> Term {
        let mut private = Vec::new();
        if allowed.restriction && self.one_in(2) {
            private.push(fresh());
        }
        let names = [vec!["a".into(), "b".into()], private.clone()].concat();

        let mut parts = Vec::new();
        for _ in 0..3 + self.below(3) {
            parts.push(self.term(3, &names, allowed));
        }
        Term::Par(parts).restricted(&private)
    }

    /// A small process on the channels `a` and `b`.
    pub fn agent(&mut self, depth: u32, allowed: Constructs) -> Term {
        self.term(depth, &["a".into(), "b".into()], allowed)
    }

    /// A process whose free names are among `names`.
    pub fn term(&mut self, depth: u32, names: &[String], allowed: Constructs) -> Term {
        if depth == 0 {
            return Term::nil();
        }
        match self.below(14) {
            0 | 1 => {
                let left = self.term(depth - 1, names, allowed);
                let right = self.term(depth - 1, names, allowed);
                Term::Par(vec![left, right])
            }
            2 if allowed.open_sums => {
                let left = self.term(depth - 1, names, allowed);
                let right = self.term(depth, names, allowed);
                Term::Sum(vec![left, right])
            }
            2 | 3 => {
                let left = self.prefix(depth, names, allowed);
                let right = self.prefix(depth - 1, names, allowed);
                Term::Sum(vec![left, right])
            }
            4 | 5 if allowed.restriction => {
                // The new name is listed twice, so that it is picked more often.
                let name = fresh();
                let inner = [names, &[name.clone(), name.clone()]].concat();
                self.term(depth, &inner, allowed).restricted(&[name])
            }
            6 if allowed.replication => self.term(depth - 1, names, allowed).replicated(),
            7 => self.matched_prefix(depth, names, allowed),
            _ => self.prefix(depth, names, allowed),
        }
    }

    fn matched_prefix(&mut self, depth: u32, names: &[String], allowed: Constructs) -> Term {
        let comparison = if allowed.mismatch {
            self.pick(&[Comparison::Equal, Comparison::Different])
        } else {
            Comparison::Equal
        };
        let left = self.pick(names);
        let right = self.pick(names);
        let body = self.prefix(depth, names, allowed);
        Term::Match { left, comparison, right, body: body.into() }
    }

    fn prefix(&mut self, depth: u32, names: &[String], allowed: Constructs) -> Term {
        let channel = self.pick(names);
        // Most actions carry one name, so that most outputs fit most inputs.
        let arity = self.pick(&[0, 1, 1, 1, 1, 1, 1, 2]);
        let action = match self.below(9) {
            0 => Action::Tau,
            1..5 => Action::Send { channel, sent: (0..arity).map(|_| self.pick(names)).collect() },
            _ => Action::Receive { channel, binders: fresh_names(arity) },
        };

        let inner = [names, action.binders()].concat();
        let next = self.term(depth.saturating_sub(1), &inner, allowed);
        Term::Prefix(action, next.into())
    }
}
