//! `compare` on a saved run: the orders in which its events can fire.

use super::shared::summary::Run;
use crate::algo::order::Order;
use crate::base::budget::Budget;
use crate::base::collections::Numbered;
use crate::base::diagnostic::Error;
use crate::base::id::EventId;
use crate::engines::simulate::SeededRng;

/// How many random orders are drawn for each one that is wanted, since some come twice.
const DRAWS_PER_ORDER: usize = 20;

/// All the interleavings of a run, or a sample of them.
#[derive(Clone, Debug)]
pub struct Orders {
    pub(crate) run: Run,
    pub(crate) orders: Vec<Vec<EventId>>,
    is_whole: bool,
}

impl Orders {
    /// Each order, as the numbers of its events.
    pub fn iter(&self) -> impl Iterator<Item = Vec<usize>> {
        self.orders.iter().map(|order| order.iter().map(|event| event.index()).collect())
    }

    /// Whether these are all that there are.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }
}

impl Run {
    /// All its interleavings if they are at most `count`, and otherwise about that many different
    /// ones. The sample is not uniform: each step picks among the enabled events.
    ///
    /// ```
    /// use mpi_sim::{Budget, Model, RunOptions};
    ///
    /// let run = Model::parse("two.pi", "tau | tau")?.run(&RunOptions::default())?;
    /// let orders = run.orders(20, 0, &Budget::unlimited())?;
    /// assert_eq!(Vec::from_iter(orders.iter()), [[0, 1], [1, 0]]);
    /// # Ok::<(), mpi_sim::Error>(())
    /// ```
    pub fn orders(&self, count: usize, seed: u64, budget: &Budget) -> Result<Orders, Error> {
        let order = &self.recorded().net.order;
        // The sample and its set each hold the orders.
        budget
            .reserve(order.len().saturating_mul(count).saturating_mul(2 * size_of::<EventId>()))?;

        let all = order.all_interleavings(count);
        let is_whole = all.is_some();
        let orders = all.unwrap_or_else(|| sample(order, count, seed));
        Ok(Orders { run: self.clone(), orders, is_whole })
    }
}

fn sample(order: &Order, count: usize, seed: u64) -> Vec<Vec<EventId>> {
    let mut random = SeededRng::new(seed);
    let mut different = Numbered::default();
    for _ in 0..DRAWS_PER_ORDER.saturating_mul(count) {
        if different.len() == count {
            break;
        }
        different.insert(order.interleaving(|enabled| random.below(enabled)));
    }
    different.into_iter().collect()
}
