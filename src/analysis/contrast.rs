//! `compare` on two models: their label sequences, and their labelled causal orders.

use super::compare::{Bound, CompareOptions, word_run};
use super::shared::model::Model;
use super::shared::summary::Run;
use super::shared::verdict::Verdict;
use crate::base::budget::Budget;
use crate::base::collections::{Numbered, OrderedMap};
use crate::base::diagnostic::Error;
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::engines::runs::contrast::{self, LoneSequence};
use crate::engines::runs::{self, Options};
use crate::models::any::with_net;
use crate::semantics::record::Record;
use crate::semantics::space::States;

/// A run whose labelled causal order only one of the models has.
#[derive(Clone, Debug)]
pub struct LoneOrder {
    /// 0 or 1.
    pub side: usize,
    pub run: Run,
}

/// How two models differ, on their runs up to a bound.
#[derive(Clone, Debug)]
pub struct Contrast {
    pub(crate) models: [Model; 2],
    pub(crate) bound: Bound,
    pub(crate) lone_sequence: Result<Option<LoneSequence>, Limit>,
    /// One for each side that has any.
    pub(crate) lone_orders: Result<Vec<LoneOrder>, Limit>,
    warnings: Vec<String>,
}

const NOTHING_HAPPENS: &str = "warning: nothing happens in either model, so this says little\n\
    help: `compare` runs closed systems, where a prefix needs a partner; `equiv` compares what two \
    agents offer to the outside";

impl Contrast {
    /// Says so if nothing happens in either model.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether they have the same sequences of labels.
    pub fn same_sequences(&self) -> Verdict {
        match &self.lone_sequence {
            Ok(lone) => Verdict::of(lone.is_none()),
            Err(_) => Verdict::Unknown,
        }
    }

    /// Whether they have the same labelled causal orders.
    pub fn same_orders(&self) -> Verdict {
        match &self.lone_orders {
            Ok(lone) => Verdict::of(lone.is_empty()),
            // Equal orders have equal sequences, so a difference there settles this too.
            Err(_) if self.same_sequences() == Verdict::No => Verdict::No,
            Err(_) => Verdict::Unknown,
        }
    }

    /// The length at which runs were cut, if they were. The verdicts speak only of runs up to it.
    pub fn bound(&self) -> Option<u64> {
        self.bound.steps()
    }

    /// The limit that ended a part of the comparison.
    pub fn limit(&self) -> Option<Limit> {
        self.lone_orders.as_ref().err().or(self.lone_sequence.as_ref().err()).copied()
    }
}

impl Model {
    /// Compares the runs of two models, which may be of different kinds.
    ///
    /// ```
    /// use mpi_sim::{Budget, CompareOptions, Model, Verdict};
    ///
    /// let together = Model::parse("together.pi", "a<> | b<> | a() | b()")?;
    /// let in_turn = Model::parse("in-turn.pi", "a<> | b<> | a().b() + b().a()")?;
    /// let found = together.contrast(&in_turn, &CompareOptions::default(), &Budget::unlimited())?;
    /// assert_eq!(found.same_sequences(), Verdict::Yes);
    /// assert_eq!(found.same_orders(), Verdict::No);
    /// # Ok::<(), mpi_sim::Error>(())
    /// ```
    pub fn contrast(
        &self,
        other: &Model,
        options: &CompareOptions,
        budget: &Budget,
    ) -> Result<Contrast, Error> {
        let models = [self, other];
        let mut finder =
            OrderFinder { options: options.for_engine(), labels: Numbered::default(), budget };
        let lone_orders = finder.with_one_bound(models).and_then(lone_orders);

        let steps = finder.options.steps;
        let sequences = models.map(|model| with_net!(model.any_net(), contrast::sequences(budget)));
        let lone_sequence = contrast::sequence_difference(sequences, steps.unwrap_or(u64::MAX));
        if [lone_orders.as_ref().err(), lone_sequence.as_ref().err()].contains(&Some(&Limit::Fault))
        {
            // The one whose runs come to the fault is the one to be searched.
            let limit = with_net!(self.any_net(), limit_of_runs(finder.options, budget));
            self.refuse_fault(limit, budget)?;
            other.refuse_fault(Some(Limit::Fault), budget)?;
        }

        let mut warnings = Vec::new();
        if models.iter().all(|model| with_net!(model.any_net(), is_dead_at_start())) {
            warnings.push(NOTHING_HAPPENS.into());
        }
        Ok(Contrast {
            warnings,
            models: models.map(Model::clone),
            bound: options.bound(steps),
            lone_sequence,
            lone_orders,
        })
    }
}

fn limit_of_runs<N: States>(net: &N, options: Options, budget: &Budget) -> Option<Limit> {
    runs::runs(net, options, budget).limit
}

fn is_dead_at_start<N: States>(net: &N) -> bool {
    let start = Record::start(net, &mut Fresh::default());
    start.is_ok_and(|record| record.enabled_moves(net, 1).is_empty())
}

/// Puts one run into words, which is done only if its order turns out to be lone.
type Teller<'a> = Box<dyn FnOnce() -> Result<Run, Limit> + 'a>;

/// One model's labelled causal orders.
struct LabelledOrders<'a> {
    steps: Option<u64>,
    by_certificate: OrderedMap<Vec<u64>, Teller<'a>>,
}

struct OrderFinder<'a> {
    options: Options,
    /// Numbers the labels of both models.
    labels: Numbered<String>,
    budget: &'a Budget,
}

impl<'a> OrderFinder<'a> {
    /// If only one of the two is endless, both get its bound, which is left in the options.
    fn with_one_bound(&mut self, models: [&'a Model; 2]) -> Result<[LabelledOrders<'a>; 2], Limit> {
        let [first, second] = self.of_both(models)?;
        self.options.steps = first.steps.or(second.steps);
        if first.steps == second.steps { Ok([first, second]) } else { self.of_both(models) }
    }

    fn of_both(
        &mut self,
        [first, second]: [&'a Model; 2],
    ) -> Result<[LabelledOrders<'a>; 2], Limit> {
        let of_first = with_net!(first.any_net(), orders_of(first, self))?;
        let of_second = with_net!(second.any_net(), orders_of(second, self))?;
        Ok([of_first, of_second])
    }
}

fn orders_of<'a, N: States>(
    net: &'a N,
    model: &'a Model,
    finder: &mut OrderFinder<'a>,
) -> Result<LabelledOrders<'a>, Limit> {
    let budget = finder.budget;
    let all = runs::runs(net, finder.options, budget);
    if let Some(limit) = all.limit {
        return Err(limit);
    }

    let mut by_certificate = OrderedMap::<_, Teller>::default();
    for found in all.found {
        let certificate = contrast::order_certificate(net, &found.record, &mut finder.labels);
        by_certificate
            .entry(certificate)
            .or_insert(Box::new(move || word_run(net, model, found, budget)));
    }
    Ok(LabelledOrders { steps: all.steps, by_certificate })
}

fn lone_orders(sides: [LabelledOrders; 2]) -> Result<Vec<LoneOrder>, Limit> {
    let [mut first, mut second] = sides.map(|side| side.by_certificate);
    // What both have leaves both.
    first.retain(|certificate, _| second.swap_remove(certificate).is_none());

    let mut lone = Vec::new();
    for (side, orders) in [first, second].into_iter().enumerate() {
        if let Some(tell) = orders.into_values().next() {
            lone.push(LoneOrder { side, run: tell()? });
        }
    }
    Ok(lone)
}
