//! `compare` on a saved run: the orders in which its events can fire.

use super::shared::summary::Run;
use crate::algo::order::Order;
use crate::base::budget::Budget;
use crate::base::collections::Numbered;
use crate::base::diagnostic::Error;
use crate::base::id::EventId;
use crate::base::limit::Limit;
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
    /// The most that are listed.
    pub const MAX_COUNT: usize = 100_000;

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
    /// A count above [`Orders::MAX_COUNT`] is taken as that.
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
        let count = count.min(Orders::MAX_COUNT);
        budget.check()?;
        // The sample and its set each hold the orders.
        budget
            .reserve(order.len().saturating_mul(count).saturating_mul(2 * size_of::<EventId>()))?;

        let all = order.all_interleavings(count);
        let is_whole = all.is_some();
        let orders = match all {
            Some(all) => all,
            None => sample(order, count, seed, budget)?,
        };
        Ok(Orders { run: self.clone(), orders, is_whole })
    }
}

fn sample(
    order: &Order,
    count: usize,
    seed: u64,
    budget: &Budget,
) -> Result<Vec<Vec<EventId>>, Limit> {
    let mut random = SeededRng::new(seed);
    let mut different = Numbered::default();
    for _ in 0..DRAWS_PER_ORDER.saturating_mul(count) {
        if different.len() == count {
            break;
        }
        budget.progress(different.len(), count)?;
        different.insert(order.interleaving(|enabled| random.below(enabled)));
    }
    Ok(different.into_iter().collect())
}
