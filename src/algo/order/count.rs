//! The number of interleavings of an order.
//!
//! Counting them is #P-complete, so the order is taken apart first.
//!
//! - Independent parts give the product of their counts, times the ways to merge their sequences.
//! - Parts that follow each other give the product of their counts.
//! - A tree gives the hook formula: n! over the product of the sizes of all its subtrees.
//!
//! Only what will not come apart is counted by its cuts, in `count_small` or `count_cuts`.

use super::count_cuts::count_by_cuts;
use super::count_small::{MAX_SMALL_EVENTS, count_small};
use super::decompose::{Part, consecutive_parts, independent_parts};
use super::effort::{Effort, Exhausted};
use super::interleavings::Interleavings;
use super::poset::{Neighbours, Order};
use crate::base::deep;
use crate::base::id::{EventId, IndexVec};
use index_vec::index_vec;
use num_bigint::BigUint;

/// No number with more digits than this is worked out.
const MAX_DIGITS: f64 = 100_000.0;
/// Taken off a sum of logarithms, so that rounding cannot lift a lower bound above the truth.
const ROUNDING_MARGIN: f64 = 1e-6;
/// The hook formula works out n! however small the result, so a larger tree is taken apart instead.
const MAX_TREE_EVENTS: usize = 20_000;

/// The effort of taking an order apart, for each event.
const STEPS_PER_EVENT: usize = 8;
/// The effort of one factor in a product of big numbers.
const STEPS_PER_FACTOR: usize = 100;

impl Order {
    /// In how many sequences the events can fire, or a lower bound if `effort` runs out.
    pub fn interleavings(&self, effort: &mut Effort) -> Interleavings {
        // Firing layer by layer, in any order within each, gives this many digits at least.
        let mut digits = 0.0;
        for layer in self.layers() {
            for factor in 2..=layer.len() {
                digits += (factor as f64).log10();
            }
        }

        if digits < MAX_DIGITS
            && let Ok(count) = count(self, effort)
        {
            return Interleavings::Exact(count);
        }
        Interleavings::AtLeast((digits - ROUNDING_MARGIN).max(0.0) as u64)
    }
}

fn count(order: &Order, effort: &mut Effort) -> Result<BigUint, Exhausted> {
    if order.len() <= 1 {
        return Ok(BigUint::ONE);
    }
    effort.spend(STEPS_PER_EVENT * order.len())?;

    let parts = independent_parts(order);
    if parts.len() > 1 {
        let merges = count_merges(&parts, effort)?;
        return multiply_by_parts(vec![merges], order, &parts, effort);
    }
    if let Some(count) = count_tree(order, effort)? {
        return Ok(count);
    }

    let parts = consecutive_parts(order);
    if parts.len() > 1 {
        multiply_by_parts(Vec::new(), order, &parts, effort)
    } else if order.len() <= MAX_SMALL_EVENTS {
        count_small(order, effort)
    } else {
        count_by_cuts(order, effort)
    }
}

/// The product of `factors` and of the counts of all the parts.
fn multiply_by_parts(
    mut factors: Vec<BigUint>,
    order: &Order,
    parts: &[Part],
    effort: &mut Effort,
) -> Result<BigUint, Exhausted> {
    for part in parts {
        if part.len() > 1 {
            factors.push(deep(|| count(&order.among(part), effort))?);
        }
    }
    Ok(product(factors))
}

/// The ways to merge one sequence of each part: a multinomial coefficient. The factorial of the
/// longest is cancelled beforehand.
fn count_merges(parts: &[Part], effort: &mut Effort) -> Result<BigUint, Exhausted> {
    let mut lengths: Vec<usize> = parts.iter().map(Part::len).collect();
    lengths.sort_unstable();
    let total: usize = lengths.iter().sum();
    let longest = lengths.pop().unwrap_or(0);
    effort.spend(STEPS_PER_FACTOR * (total - longest))?;

    let repeats = product(lengths.into_iter().map(factorial).collect());
    Ok(product_of_numbers(longest + 1..=total) / repeats)
}

/// The count of a connected order, if it is a tree that branches only forwards or only backwards.
fn count_tree(order: &Order, effort: &mut Effort) -> Result<Option<BigUint>, Exhausted> {
    let never_joins = order.causes.iter().all(|causes| causes.len() <= 1);
    let never_forks = order.effects.iter().all(|effects| effects.len() <= 1);
    if never_joins && never_forks {
        return Ok(Some(BigUint::ONE));
    }
    let is_tree = never_joins || never_forks;
    if !is_tree || order.len() > MAX_TREE_EVENTS {
        return Ok(None);
    }
    effort.spend(STEPS_PER_FACTOR * order.len())?;

    let sizes = if never_joins {
        subtree_sizes(&order.causes, order.events().rev())
    } else {
        subtree_sizes(&order.effects, order.events())
    };
    Ok(Some(factorial(order.len()) / product_of_numbers(sizes)))
}

fn subtree_sizes(
    parents: &IndexVec<EventId, Neighbours>,
    children_first: impl Iterator<Item = EventId>,
) -> IndexVec<EventId, usize> {
    let mut sizes = index_vec![1; parents.len()];
    for event in children_first {
        for &parent in &parents[event] {
            sizes[parent] += sizes[event];
        }
    }
    sizes
}

/// Multiplies in pairs, since big numbers multiply fastest when they are of like size.
fn product(mut factors: Vec<BigUint>) -> BigUint {
    while factors.len() > 1 {
        factors = factors.chunks(2).map(|pair| pair.iter().product()).collect();
    }
    factors.pop().unwrap_or(BigUint::ONE)
}

fn product_of_numbers(numbers: impl IntoIterator<Item = usize>) -> BigUint {
    product(numbers.into_iter().map(BigUint::from).collect())
}

fn factorial(number: usize) -> BigUint {
    product_of_numbers(2..=number)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algo::order::samples::{ladder, order, random_orders};

    /// Tries every event that can fire next.
    fn brute_force(order: &Order, fired: &mut Vec<EventId>) -> u64 {
        if fired.len() == order.len() {
            return 1;
        }
        let mut total = 0;
        for (event, causes) in order.causes.iter_enumerated() {
            if !fired.contains(&event) && causes.iter().all(|cause| fired.contains(cause)) {
                fired.push(event);
                total += brute_force(order, fired);
                fired.pop();
            }
        }
        total
    }

    fn ample() -> Effort {
        Effort::RUN
    }

    #[test]
    fn every_method_agrees_with_brute_force() {
        for order in random_orders(7).iter().filter(|order| order.len() > 0) {
            let expected = BigUint::from(brute_force(order, &mut Vec::new()));
            for method in [count, count_small, count_by_cuts] {
                assert_eq!(method(order, &mut ample()).unwrap(), expected, "{order:?}");
            }
        }
    }

    #[test]
    fn ladders_give_the_catalan_numbers() {
        // Without its first and last event, a ladder of length 65 is the largest small order.
        for length in [0, 5, 65, 66] {
            let catalan = factorial(2 * length) / factorial(length) / factorial(length + 1);
            assert_eq!(ladder(length).interleavings(&mut ample()), Interleavings::Exact(catalan));
        }
    }

    #[test]
    fn too_little_effort_gives_a_lower_bound() {
        // 10! is 3,628,800.
        let concurrent = order(10, |_, _| false);
        assert_eq!(concurrent.interleavings(&mut Effort(1)), Interleavings::AtLeast(6));
    }
}
