//! From a path of states to an ordinary run.
//!
//! A state forgets which token is which, so the run is found by playing the token game again. At
//! each step any move will do that has the edge's label and leads to a marking of the next state:
//! all the markings of a state have the same futures, so no choice needs to be taken back.

use super::exploration::State;
use crate::base::budget::Budget;
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::semantics::moves::{after, each_move, try_out};
use crate::semantics::net::{Halt, Move, Net, Observed, RuleShape, TokenIndex};
use crate::semantics::record::Record;
use crate::semantics::space::{Reduction, Space, States, Successors};
use std::ops::ControlFlow;

/// The labels along a path.
pub fn labels<N: States>(net: &N, path: &[State], budget: &Budget) -> Result<Vec<Observed>, Limit> {
    let mut space = net.space();
    let mut labels = Vec::new();
    for (from, to) in path.iter().zip(path.iter().skip(1)) {
        let mut edges = Successors::new(budget);
        space.successors(from, Reduction::None, &mut edges)?;
        let edge = edges.iter().find(|&(_, target)| *target == **to);
        labels.push(edge.map_or(Observed::SILENT, |(label, _)| label));
    }
    Ok(labels)
}

/// Plays the token game along a path that starts at the first state.
pub fn run<N: States>(net: &N, path: &[State], budget: &Budget) -> Result<Record<N::Token>, Limit> {
    let mut space = net.space();
    let mut bytes = Vec::new();
    along(net, &labels(net, path, budget)?, budget, |step, marking| {
        bytes.clear();
        space.encode(marking, &mut bytes);
        *bytes == *path[step + 1]
    })
}

/// Plays moves with the given labels, each time the first whose marking `fits`. That is also told
/// the number of the step, from 0.
pub fn along<N: States>(
    net: &N,
    labels: &[Observed],
    budget: &Budget,
    mut fits: impl FnMut(usize, &[&N::Token]) -> bool,
) -> Result<Record<N::Token>, Limit> {
    let mut fresh = Fresh::default();
    let mut record = Record::start(net, &mut fresh)?;
    let mut cut = record.cut();

    for (step, &label) in labels.iter().enumerate() {
        let tokens: Vec<_> = cut.iter().map(|&condition| record.token(condition)).collect();
        let chosen = first_move(net, &tokens, budget, |candidate| {
            let Ok(firing) = try_out(net, &tokens, candidate, &fresh) else { return false };
            // In a contextual net a label may be known by another name in a run than in a state.
            let has_label = N::RULES == RuleShape::Contextual || firing.label.observed() == label;
            has_label && fits(step, &after(net, &tokens, candidate, &firing))
        })?;
        // Each edge stands for some move, which can fail only by making too many tokens.
        let chosen = chosen.ok_or(Halt::TooManyTokens)?;

        record.fire_on(net, &mut cut, &chosen, &mut fresh)?;
    }
    Ok(record)
}

/// The first move among `tokens` that is wanted.
fn first_move<N: Net>(
    net: &N,
    tokens: &[&N::Token],
    budget: &Budget,
    mut is_wanted: impl FnMut(&Move<TokenIndex>) -> bool,
) -> Result<Option<Move<TokenIndex>>, Limit> {
    let outcome = each_move(net, tokens, |_| (), &mut |candidate| {
        if is_wanted(&candidate) {
            ControlFlow::Break(Some(candidate))
        } else if budget.check().is_err() {
            ControlFlow::Break(None)
        } else {
            ControlFlow::Continue(())
        }
    });
    budget.check()?;
    Ok(outcome.break_value().flatten())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::simulate::test_net::TestNet;

    #[test]
    fn the_run_follows_the_states_where_labels_are_alike() {
        let net = TestNet::new("a d", &["s: a -> b", "s: a -> c", "t: c d -> e"]);
        let path = ["a d", "c d", "e"].map(|state| State::from(state.as_bytes()));
        let record = run(&net, &path, &Budget::unlimited()).unwrap();
        assert_eq!(net.word(&record), "st");
        assert_eq!(record.marking(), ["e"]);
    }
}
