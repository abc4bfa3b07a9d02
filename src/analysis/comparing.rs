//! `compare` on models of any kind.

use super::unfolding::{Request, Tokens};
use super::{Loaded, with_net};
use crate::algo::order::{Effort, Interleavings, Order};
use crate::analysis::view::compared::{Compared, Contrasted, RunFigures};
use crate::analysis::view::run::Story;
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Numbered, OrderedMap};
use crate::engines::explore;
use crate::engines::runs::{self as compare, Found, Options, contrast};
use crate::engines::simulate::Stop;
use crate::semantics::Describe;
use std::time::Duration;

/// The state graph and the prefix are side figures, and get this much.
const SIDE_STATES: u64 = 100_000;
const SIDE_EVENTS: u64 = 5_000;
const SIDE_TIME: Duration = Duration::from_secs(3);
/// How many runs are put into words.
const TOLD: usize = 24;

impl Loaded {
    fn story<N: Describe>(
        &self,
        net: &N,
        found: Found<N::Token>,
        budget: &Budget,
    ) -> Result<Story, Limit> {
        Story::recorded(
            net,
            found.record,
            if found.is_dead { Stop::Dead } else { Stop::Steps },
            &self.source,
            &budget.for_report(),
        )
    }

    pub fn compare(
        &self,
        options: Options,
        graph_states: usize,
        budget: &Budget,
    ) -> Result<Compared, Limit> {
        let (steps, limit, runs, told) = with_net!(self, net => {
            let all = compare::runs(net, options, budget);
            let mut limit = all.limit;
            let figures = |found: &Found<_>| {
                // Once the budget is gone, each count gets only the effort of a very small run.
                limit = limit.or(budget.check().err());
                let (order, effort) = (Order::new(found.record.causes()), if budget.check().is_ok() { 10 * Effort::RUN.0 } else { 1_000 });
                let interleavings = order.interleavings(&mut Effort(effort));
                let finished = found.is_dead.then(|| net.is_finished(&found.record.marking()));
                RunFigures { events: order.len(), height: order.height(), width: order.width(Effort::RUN), interleavings, finished }
            };
            let runs: Vec<_> = all.found.iter().map(figures).collect();
            (all.steps, limit, runs, all.found.into_iter().take(TOLD).map(|found| self.story(net, found, budget)).collect::<Result<_, _>>()?)
        });
        let budget = budget.for_report();
        let search = explore::Options {
            max_states: SIDE_STATES,
            graph_states,
            ..explore::Options::default()
        };
        let states = self.explore(&search, false, &budget.at_most(SIDE_TIME));
        let request = Request {
            max_events: Some(SIDE_EVENTS),
            depth: None,
            tokens: Tokens::Each,
            seeks_deadlock: false,
            is_shown: false,
        };
        let prefix = self
            .has_unfolding()
            .then(|| self.unfold(request, &budget.at_most(SIDE_TIME)).ok())
            .flatten();
        let interleavings = Interleavings::sum(runs.iter().map(|run| &run.interleavings));
        Ok(Compared {
            is_default_bound: options.steps != steps,
            steps,
            limit,
            interleavings,
            runs,
            told,
            states,
            prefix,
        })
    }
}

/// One model's labelled causal orders, each with a way to tell a run that has it.
type Orders<'a> = OrderedMap<Vec<u64>, Box<dyn FnOnce() -> Result<Story, Limit> + 'a>>;

fn orders<'a>(
    model: &'a Loaded,
    options: Options,
    labels: &mut Numbered<String>,
    budget: &'a Budget,
) -> Result<(Option<u64>, Orders<'a>), Limit> {
    with_net!(model, net => {
        let (all, mut orders) = (compare::runs(net, options, budget), Orders::default());
        all.limit.map_or(Ok(()), Err)?;
        for found in all.found {
            orders.entry(contrast::order_certificate(net, &found.record, labels)).or_insert_with(|| Box::new(move || model.story(net, found, budget)));
        }
        Ok((all.steps, orders))
    })
}

pub fn contrast(models: [&Loaded; 2], options: Options, budget: &Budget) -> Contrasted {
    let mut steps = options.steps;
    let mut labels = Numbered::default();
    let mut both = |steps| {
        Ok::<_, Limit>([
            orders(models[0], Options { steps, ..options }, &mut labels, budget)?,
            orders(models[1], Options { steps, ..options }, &mut labels, budget)?,
        ])
    };
    let mut sides = both(steps);
    // If only one of the two is endless, both get its bound.
    if let Ok([(first, _), (second, _)]) = &sides {
        steps = first.or(*second);
        sides = if first == second { sides } else { both(steps) };
    }
    let lone_orders = sides.and_then(|[(_, mut first), (_, mut second)]| {
        first.retain(|order, _| second.swap_remove(order).is_none());
        [first, second]
            .into_iter()
            .enumerate()
            .filter_map(|(side, orders)| {
                Some(orders.into_values().next()?().map(|story| (side, story)))
            })
            .collect()
    });
    let sequences = models.map(|model| with_net!(model, net => contrast::sequences(net, budget)));
    let lone_sequence = contrast::sequence_difference(sequences, steps.unwrap_or(u64::MAX));
    Contrasted { is_default_bound: options.steps != steps, steps, lone_sequence, lone_orders }
}
