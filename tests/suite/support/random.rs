//! Seeded random terms.

use crate::reference::term::{Action, Term, fresh};
use rand::{Rng, SeedableRng};

pub struct Random(rand_chacha::ChaCha8Rng);

/// One generator for each of `count` seeds. `MORE_CASES=50` gives fifty times as many.
pub fn cases(count: u64) -> impl Iterator<Item = Random> {
    let times = std::env::var("MORE_CASES").map_or(1, |times| times.parse().unwrap());
    (0..count * times).map(|seed| Random(rand_chacha::ChaCha8Rng::seed_from_u64(seed)))
}

/// Which constructs a term may have.
#[derive(Clone, Copy)]
pub struct Kind {
    pub replication: bool,
    pub restriction: bool,
    pub mismatch: bool,
    /// Whether any process may be a summand, as in `lts` and `equiv`.
    pub open_sums: bool,
}

pub const ANY: Kind =
    Kind { replication: true, restriction: true, mismatch: true, open_sums: false };
pub const FINITE: Kind = Kind { replication: false, ..ANY };

impl Random {
    pub fn below(&mut self, n: usize) -> usize {
        (self.0.next_u64() % n as u64) as usize
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }

    /// A few parallel processes, on so few channels that they meet.
    pub fn system(&mut self, kind: Kind) -> Term {
        let private = (kind.restriction && self.below(2) == 0).then(fresh);
        let names = [vec!["a".into(), "b".into()], Vec::from_iter(private.clone())].concat();
        let body = Term::Par((0..3 + self.below(3)).map(|_| self.term(3, &names, kind)).collect());
        private.into_iter().fold(body, |body, name| Term::New(name, body.into()))
    }

    /// A small process on the channels `a` and `b`.
    pub fn agent(&mut self, depth: u32, kind: Kind) -> Term {
        self.term(depth, &["a".into(), "b".into()], kind)
    }

    pub fn term(&mut self, depth: u32, names: &[String], kind: Kind) -> Term {
        if depth == 0 {
            return Term::nil();
        }
        match self.below(14) {
            0 | 1 => Term::Par(vec![
                self.term(depth - 1, names, kind),
                self.term(depth - 1, names, kind),
            ]),
            2 if kind.open_sums => {
                Term::Sum(vec![self.term(depth - 1, names, kind), self.term(depth, names, kind)])
            }
            2 | 3 => Term::Sum(vec![
                self.prefix(depth, names, kind),
                self.prefix(depth - 1, names, kind),
            ]),
            4 | 5 if kind.restriction => {
                let name = fresh();
                let body = self.term(depth, &[names, &[name.clone(), name.clone()]].concat(), kind);
                Term::New(name, body.into())
            }
            6 if kind.replication => Term::Bang(self.term(depth - 1, names, kind).into()),
            7 => {
                let equal = !kind.mismatch || self.below(2) == 0;
                Term::Match(
                    self.pick(names),
                    self.pick(names),
                    equal,
                    self.prefix(depth, names, kind).into(),
                )
            }
            _ => self.prefix(depth, names, kind),
        }
    }

    pub fn prefix(&mut self, depth: u32, names: &[String], kind: Kind) -> Term {
        let (channel, arity) = (self.pick(names), self.pick(&[0, 1, 1, 1, 1, 1, 1, 2]));
        let action = match self.below(9) {
            0 => Action::Tau,
            1..5 => Action::Send(channel, (0..arity).map(|_| self.pick(names)).collect()),
            _ => Action::Receive(channel, (0..arity).map(|_| fresh()).collect()),
        };
        let next = self.term(depth.saturating_sub(1), &[names, action.binders()].concat(), kind);
        Term::Prefix(action, next.into())
    }
}
