//! The number of interleavings of an order. Counting them is #P-complete, so the order is taken apart first: into
//! independent parts, and into parts that follow each other. Only what will not come apart is counted by its cuts.

use super::{Effort, Neighbours, Order};
use crate::base::deep;
use num_bigint::BigUint;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Clone, Debug, PartialEq)]
pub enum Interleavings {
    Exact(BigUint),
    /// The effort ran out. The number is at least ten to this power.
    AtLeast(u64),
}

impl Interleavings {
    pub fn sum<'a>(counts: impl Iterator<Item = &'a Interleavings> + Clone) -> Interleavings {
        let power = |count: &Interleavings| match count {
            Interleavings::Exact(count) => count.to_string().len() as u64 - 1,
            Interleavings::AtLeast(power) => *power,
        };
        let exact: Option<BigUint> = counts.clone().map(Interleavings::exact).sum();
        exact.map_or_else(
            || Interleavings::AtLeast(counts.map(power).max().unwrap_or(0)),
            Interleavings::Exact,
        )
    }

    pub fn exact(&self) -> Option<&BigUint> {
        match self {
            Interleavings::Exact(count) => Some(count),
            Interleavings::AtLeast(_) => None,
        }
    }
}

impl std::fmt::Display for Interleavings {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Interleavings::AtLeast(power) => write!(f, "at least 10^{power}"),
            Interleavings::Exact(count) => match count.to_string() {
                digits if digits.len() <= 24 => write!(f, "{}", crate::base::text::grouped(digits)),
                digits => {
                    write!(f, "about {}.{} × 10^{}", &digits[..1], &digits[1..3], digits.len() - 1)
                }
            },
        }
    }
}

/// No number with more digits than this is worked out.
const MAX_DIGITS: f64 = 100_000.0;

impl Order {
    pub fn interleavings(&self, effort: &mut Effort) -> Interleavings {
        // Firing layer by layer, in any order within each, gives this many at least.
        let digits: f64 = self
            .layers()
            .iter()
            .flat_map(|layer| 2..=layer.len())
            .map(|n| (n as f64).log10())
            .sum();
        let exact = if digits < MAX_DIGITS { count(self, effort) } else { None };
        exact.map_or(Interleavings::AtLeast((digits - 1e-6).max(0.0) as u64), Interleavings::Exact)
    }

    /// Sets of events with no order between them.
    fn independent_parts(&self) -> Vec<Vec<u32>> {
        let mut sets = UnionFind::<u32>::new(self.len());
        (0..).zip(&self.causes).for_each(|(event, causes)| {
            causes.iter().for_each(|&cause| _ = sets.union(event, cause))
        });
        let mut events: Vec<_> = sets.into_labeling().into_iter().zip(0..).collect();
        events.sort_unstable();
        events
            .chunk_by(|a, b| a.0 == b.0)
            .map(|part| part.iter().map(|&(_, event)| event).collect())
            .collect()
    }

    /// Sets of events, each wholly before the next. The order parts where every last event of the front is a direct
    /// cause of every first event of the rest.
    fn consecutive_parts(&self) -> Vec<Vec<u32>> {
        let mut waiting: Vec<_> = self.causes.iter().map(|causes| causes.len()).collect();
        let mut is_last = vec![false; self.len()];
        let (mut lasts, mut firsts, mut links) =
            (0, waiting.iter().filter(|&&n| n == 0).count(), 0);
        let mut parts = vec![Vec::new()];
        for event in 0..self.len() {
            let ready = |waiting: &[usize], of: usize| {
                self.effects[of]
                    .iter()
                    .filter(|&&e| e as usize >= event && waiting[e as usize] == 0)
                    .count()
            };
            for cause in self.causes[event].iter().map(|&cause| cause as usize) {
                if std::mem::take(&mut is_last[cause]) {
                    (lasts, links) = (lasts - 1, links - ready(&waiting, cause));
                }
            }
            (is_last[event], lasts, firsts) = (true, lasts + 1, firsts - 1);
            for effect in self.effects[event].iter().map(|&effect| effect as usize) {
                waiting[effect] -= 1;
                if waiting[effect] == 0 {
                    firsts += 1;
                    links += self.causes[effect]
                        .iter()
                        .filter(|&&cause| is_last[cause as usize])
                        .count();
                }
            }
            parts.last_mut().into_iter().for_each(|part| part.push(event as u32));
            parts.extend((firsts > 0 && links == lasts * firsts).then(Vec::new));
        }
        parts
    }
}

fn product(factors: &mut Vec<BigUint>) -> BigUint {
    while factors.len() > 1 {
        *factors = factors.chunks(2).map(|pair| pair.iter().product()).collect();
    }
    factors.pop().unwrap_or(1u32.into())
}

fn factorial(n: usize) -> BigUint {
    product(&mut (2..=n).map(BigUint::from).collect())
}

/// The ways to merge independent sequences of these lengths.
fn merges(mut lengths: Vec<usize>) -> BigUint {
    lengths.sort_unstable();
    let (total, longest) = (lengths.iter().sum(), lengths.pop().unwrap_or(0));
    product(&mut (longest + 1..=total).map(BigUint::from).collect())
        / product(&mut lengths.into_iter().map(factorial).collect())
}

fn count(order: &Order, effort: &mut Effort) -> Option<BigUint> {
    if order.len() <= 1 {
        return Some(1u32.into());
    }
    effort.spend(8 * order.len())?;
    let (mut parts, mut factors) = (order.independent_parts(), Vec::new());
    if parts.len() > 1 {
        effort.spend(100 * (order.len() - parts.iter().map(Vec::len).max()?))?;
        factors.push(merges(parts.iter().map(Vec::len).collect()));
    } else if let Some(count) = count_tree(&order.causes, &order.effects, effort) {
        return Some(count);
    } else {
        parts = order.consecutive_parts();
    }
    if parts.len() == 1 {
        return if order.len() <= 128 {
            Small::new(order, effort).count(u128::MAX >> (128 - order.len()))
        } else {
            count_by_cuts(order, effort)
        };
    }
    for part in parts.iter().filter(|part| part.len() > 1) {
        factors.push(deep(|| count(&order.among(part), effort))?);
    }
    Some(product(&mut factors))
}

/// The hook formula, if the order is a tree that branches forwards or backwards.
fn count_tree(
    causes: &[Neighbours],
    effects: &[Neighbours],
    effort: &mut Effort,
) -> Option<BigUint> {
    let [forwards, backwards] =
        [causes, effects].map(|side| side.iter().all(|links| links.len() <= 1));
    if forwards == backwards {
        return forwards.then(|| 1u32.into());
    } else if causes.len() > 20_000 {
        return None;
    }
    effort.spend(100 * causes.len())?;
    let mut sizes = vec![1usize; causes.len()];
    for step in 0..causes.len() {
        let (event, parents) =
            if forwards { (causes.len() - 1 - step, causes) } else { (step, effects) };
        parents[event].iter().for_each(|&parent| sizes[parent as usize] += sizes[event]);
    }
    Some(factorial(causes.len()) / product(&mut sizes.into_iter().map(BigUint::from).collect()))
}

/// Goes through the cuts size by size, each known by the events that it enables. Good for long, narrow orders.
fn count_by_cuts(order: &Order, effort: &mut Effort) -> Option<BigUint> {
    type Cut = (SmallVec<[u32; 8]>, SmallVec<[u32; 8]>);
    // A cut: the events enabled, and for each cause that has fired, the events that still wait for others.
    let first =
        (0..order.len() as u32).filter(|&event| order.causes[event as usize].is_empty()).collect();
    let mut cuts = FxHashMap::<Cut, BigUint>::from_iter([((first, SmallVec::new()), 1u32.into())]);
    for _ in 0..order.len() {
        let mut next = FxHashMap::<Cut, BigUint>::default();
        for ((enabled, half), ways) in &cuts {
            effort.spend(
                enabled.len() * (20 + enabled.len() + half.len() + ways.bits() as usize / 256),
            )?;
            for (at, &event) in enabled.iter().enumerate() {
                let (mut enabled, mut half) = (enabled.clone(), half.clone());
                enabled.remove(at);
                for &effect in &order.effects[event as usize] {
                    let (from, to) = (
                        half.partition_point(|&e| e < effect),
                        half.partition_point(|&e| e <= effect),
                    );
                    if to - from + 1 == order.causes[effect as usize].len() {
                        half.drain(from..to);
                        enabled.insert(enabled.partition_point(|&e| e < effect), effect);
                    } else {
                        half.insert(from, effect);
                    }
                }
                *next.entry((enabled, half)).or_default() += ways;
            }
        }
        cuts = next;
    }
    cuts.into_values().next()
}

/// For orders of up to 128 events: takes off a first or last event in every way, and splits what is left again.
struct Small<'a> {
    /// For each event, its direct causes and its direct effects.
    sides: [Vec<u128>; 2],
    known: FxHashMap<u128, BigUint>,
    effort: &'a mut Effort,
}

fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

impl<'a> Small<'a> {
    fn new(order: &Order, effort: &'a mut Effort) -> Small<'a> {
        let sets = |side: &Vec<Neighbours>| {
            side.iter().map(|links| links.iter().fold(0, |set, &e| set | 1u128 << e)).collect()
        };
        let mut sides: [Vec<u128>; 2] = [sets(&order.causes), sets(&order.effects)];
        // Always from the same end, so that few different sets arise: the end with fewer events.
        sides.sort_by_key(|side| side.iter().filter(|&&links| links == 0).count());
        Small { sides, known: FxHashMap::default(), effort }
    }

    fn count(&mut self, set: u128) -> Option<BigUint> {
        if set.count_ones() <= 1 {
            return Some(1u32.into());
        } else if let Some(known) = self.known.get(&set) {
            return Some(known.clone());
        }
        self.effort.spend(60 + set.count_ones() as usize)?;
        let (mut part, mut edge) = (0, 1u128 << set.trailing_zeros());
        while edge != 0 {
            part |= edge;
            edge = members(edge).fold(0, |next, e| next | self.sides[0][e] | self.sides[1][e])
                & set
                & !part;
        }
        let mut total = BigUint::default();
        if part == set {
            for end in members(set) {
                if self.sides[0][end] & set == 0 {
                    total += self.count(set & !(1 << end))?;
                }
            }
        } else {
            let (n, k) = (set.count_ones(), part.count_ones().min((set & !part).count_ones()));
            total = (0..k).fold(self.count(part)? * self.count(set & !part)?, |ways, i| {
                ways * (n - i) / (i + 1)
            });
        }
        self.known.insert(set, total.clone());
        Some(total)
    }
}
