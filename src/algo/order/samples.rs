//! Orders for the unit tests of this folder.

use super::poset::Order;
use crate::base::id::{EventId, ids};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The order of `count` events whose direct causes `is_cause` accepts. It is asked only about an
/// earlier and a later number, in that order.
pub fn order(count: usize, mut is_cause: impl FnMut(usize, usize) -> bool) -> Order {
    let causes = |event| ids(0..event).filter(|id: &EventId| is_cause(id.index(), event)).collect();
    Order::new((0..count).map(causes).collect())
}

/// Two chains of `length` events, each event of the second caused by its partner in the first.
pub fn ladder(length: usize) -> Order {
    order(2 * length, |early, late| late == early + 2 || (late == early + 1 && early % 2 == 0))
}

/// Orders of every size up to `max_events`, from sparse to dense. They are the same on every call.
pub fn random_orders(max_events: usize) -> Vec<Order> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut orders = Vec::new();
    for count in 0..=max_events {
        for percent in 15..55 {
            orders.push(order(count, |_, _| rng.random_ratio(percent, 100)));
        }
    }
    orders
}
