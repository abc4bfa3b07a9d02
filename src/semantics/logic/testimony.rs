//! What a recorded run shows of a formula. This looks only at the run's own tokens and firings, and
//! shares nothing with the searches but the meaning of predicates. So it is a check on them.

use super::formula::{Amount, Atoms, Counter, Facts, Formula, Predicate, Sum};
use super::steps::Steps;
use crate::base::budget::Budget;
use crate::base::collections::sorted_unique;
use crate::base::id::{ConditionId, EventId};
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::semantics::describe::Describe;
use crate::semantics::moves::{each_move, port_of, preview};
use crate::semantics::net::{Label, Move, TokenIndex};
use crate::semantics::record::{Event, Record};
use std::ops::ControlFlow;

/// The conditions that are there after the first `fired` events, and have come to light.
pub fn cut_at<T: Clone + Eq + std::hash::Hash>(
    record: &Record<T>,
    fired: usize,
) -> Vec<ConditionId> {
    let next = EventId::new(fired);
    let lit = record.conditions.indices().take(record.batch(next).start.index());
    lit.filter(|&id| record.conditions[id].consumer.is_none_or(|event| event >= next)).collect()
}

/// Reports each event from `first` on, with the cut after it.
pub fn each_cut<T: Clone + Eq + std::hash::Hash>(
    record: &Record<T>,
    first: usize,
    budget: &Budget,
    mut each: impl FnMut(&Event, &[ConditionId]),
) -> Result<(), Limit> {
    let mut cut = cut_at(record, first);
    for (id, event) in record.events.iter_enumerated().skip(first) {
        budget.check()?;
        cut.extend(record.batch(id).iter());
        cut.retain(|&condition| record.conditions[condition].consumer != Some(id));
        each(event, &cut);
    }
    Ok(())
}

/// The marking at one cut of a run.
pub struct Moment<'a, N: Describe> {
    net: &'a N,
    atoms: &'a Atoms,
    ids: Vec<ConditionId>,
    tokens: Vec<N::Token>,
    /// Worked out when first needed.
    moves: Option<Vec<(Label, Move<TokenIndex>)>>,
}

impl<'a, N: Describe> Moment<'a, N> {
    pub fn new(
        net: &'a N,
        atoms: &'a Atoms,
        record: &Record<N::Token>,
        cut: &[ConditionId],
    ) -> Self {
        let marking = Vec::from_iter(cut.iter().map(|&id| record.token(id)));
        let mut ids = cut.to_vec();
        let settled = net.settled(&marking);
        if settled.is_some() {
            ids.retain(|&id| !net.is_source(record.token(id)));
        }
        let tokens = settled.unwrap_or_else(|| marking.into_iter().cloned().collect());
        Moment { net, atoms, ids, tokens, moves: None }
    }

    fn moves(&mut self) -> &[(Label, Move<TokenIndex>)] {
        self.moves.get_or_insert_with(|| {
            let tokens = Vec::from_iter(&self.tokens);
            let mut moves = Vec::new();
            let _: ControlFlow<()> = each_move(self.net, &tokens, |_| (), &mut |found| {
                // Only the label matters, in which no new name is mistaken for a global one.
                let token = |index: TokenIndex| tokens[index.index()];
                let firing = preview(self.net, &found, token, &Fresh::default());
                moves.push((firing.map(|firing| firing.label).unwrap_or_default(), found));
                ControlFlow::Continue(())
            });
            moves
        })
    }

    /// The positions of the tokens that a counter counts.
    fn counted(&self, counter: Counter) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(move |&position| match counter {
            Counter::Tokens(port) => port_of(self.net, &self.tokens[position]) == Some(port),
            Counter::Offers(id) => {
                self.atoms.offers[id].is_made_by(self.net, &self.tokens[position])
            }
        })
    }

    /// The tokens by which a predicate holds. What holds for lack of tokens has none.
    pub fn support(&mut self, predicate: &Predicate) -> Vec<ConditionId> {
        let mut positions = Vec::new();
        self.add_support(predicate, true, &mut positions);
        sorted_unique(positions.into_iter().map(|position| self.ids[position]).collect())
    }

    fn add_support(&mut self, predicate: &Predicate, value: bool, out: &mut Vec<usize>) {
        match predicate {
            Predicate::AtMost(left, right) if value => self.add_enough(right, left, 0, out),
            Predicate::AtMost(left, right) => self.add_enough(left, right, 1, out),
            Predicate::Enabled(steps) if value => {
                let found = self.moves().iter().find(|(label, _)| steps.has_firing(label));
                out.extend(found.iter().flat_map(|(_, step)| step.tokens()).map(TokenIndex::index));
            }
            Predicate::Not(inner) => self.add_support(inner, !value, out),
            Predicate::All(parts) | Predicate::Any(parts) => {
                let needs_all = matches!(predicate, Predicate::All(_)) == value;
                for part in parts {
                    if self.holds(part) == value {
                        self.add_support(part, value, out);
                        if !needs_all {
                            break;
                        }
                    }
                }
            }
            _ => {}
        }
    }

    /// Adds as many of the tokens of `large` as it needs to be `margin` above `small`.
    fn add_enough(&mut self, large: &Sum, small: &Sum, margin: i64, out: &mut Vec<usize>) {
        let wanted = self.sum(small).plus(Amount::of(margin));
        let mut total = Amount::of(large.constant);
        for position in large.counters.iter().flat_map(|&counter| self.counted(counter)) {
            if total >= wanted {
                break;
            }
            total = total.plus(self.weight(position));
            out.push(position);
        }
    }

    fn weight(&self, position: usize) -> Amount {
        if self.net.is_source(&self.tokens[position]) { Amount::OMEGA } else { Amount::of(1) }
    }
}

impl<N: Describe> Facts for Moment<'_, N> {
    fn count(&mut self, counter: Counter) -> Amount {
        self.counted(counter).map(|position| self.weight(position)).fold(Amount::ZERO, Amount::plus)
    }

    fn is_enabled(&mut self, steps: &Steps) -> bool {
        self.moves().iter().any(|(label, _)| steps.has_firing(label))
    }

    fn is_dead(&mut self) -> bool {
        self.moves().is_empty()
    }

    fn is_proper_end(&mut self) -> bool {
        self.net.is_finished(&Vec::from_iter(&self.tokens))
    }
}

/// In the order of Kleene's logic, where `and` is the least and `or` the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Truth {
    False,
    Open,
    True,
}

impl Truth {
    fn of(holds: bool) -> Truth {
        if holds { Truth::True } else { Truth::False }
    }
}

/// Whether a formula with no quantifier holds on a run whose events from `loop_start` on repeat.
/// With no loop, the run is dead, or else the formula must hold however it goes on.
pub fn bears_out<N: Describe>(
    net: &N,
    atoms: &Atoms,
    record: &Record<N::Token>,
    formula: &Formula,
    loop_start: Option<usize>,
    budget: &Budget,
) -> Result<bool, Limit> {
    let mut leaves = Vec::new();
    add_leaves(formula, &mut leaves);
    let mut columns = vec![Vec::new(); leaves.len()];
    let mut note = |moment: &mut Option<Moment<N>>, fired: Option<&Label>| {
        for (leaf, column) in leaves.iter().zip(&mut columns) {
            column.push(match (leaf, &mut *moment) {
                (Formula::Now(Predicate::Constant(value)), _) => Truth::of(*value),
                (Formula::Now(predicate), Some(moment)) => Truth::of(moment.holds(predicate)),
                (Formula::Fired(steps), Some(_)) => {
                    Truth::of(fired.is_some_and(|label| steps.has_firing(label)))
                }
                _ => Truth::Open,
            });
        }
    };

    let moment = |cut: &[ConditionId]| Moment::new(net, atoms, record, cut);
    note(&mut Some(moment(&cut_at(record, 0))), None);
    each_cut(record, 0, budget, |event, cut| note(&mut Some(moment(cut)), Some(&event.label)))?;
    if loop_start.is_none() {
        note(&mut record.is_dead(net).then(|| moment(&record.cut().raw)), None);
    }

    let after_last = loop_start.unwrap_or(record.events.len()) + 1;
    Ok(values(formula, &mut columns.into_iter(), after_last)[0] == Truth::True)
}

fn add_leaves<'a>(formula: &'a Formula, leaves: &mut Vec<&'a Formula>) {
    if matches!(formula, Formula::Now(_) | Formula::Fired(_)) {
        leaves.push(formula);
    }
    for part in formula.parts() {
        add_leaves(part, leaves);
    }
}

/// The formula's value at each position. `columns` has those of its leaves, in their order.
fn values(
    formula: &Formula,
    columns: &mut impl Iterator<Item = Vec<Truth>>,
    after_last: usize,
) -> Vec<Truth> {
    let mut parts = Vec::new();
    for part in formula.parts() {
        parts.push(values(part, columns, after_last));
    }
    let Some(length) = parts.first().map(Vec::len) else {
        return columns.next().unwrap_or_default();
    };
    let next = |at: usize| if at + 1 < length { at + 1 } else { after_last };

    let mut own = vec![Truth::False; length];
    // The second pass carries an until round the loop.
    for at in (0..length).rev().chain((0..length).rev()) {
        let here = parts.iter().map(|part| part[at]);
        own[at] = match formula {
            Formula::All(_) => here.fold(Truth::True, Truth::min),
            Formula::Any(_) => here.fold(Truth::False, Truth::max),
            Formula::Next(_) => parts[0][next(at)],
            Formula::Until(_) => parts[1][at].max(parts[0][at].min(own[next(at)])),
            Formula::Not(_) if parts[0][at] != Truth::Open => {
                Truth::of(parts[0][at] == Truth::False)
            }
            _ => Truth::Open,
        };
    }
    own
}
